//! The parameters that belong to no plugin.

use cutforce_api::{Description, Param};

use crate::io::limits;

/// Under `tool`, beside the keys of its type.
pub fn stiffness() -> Description {
    let params = vec![
        Param::number(
            "stiffness",
            "N/µm",
            "Sideways, at the tip; without it or an overhang, the tool is rigid",
        )
        .within(1e-6, 1e12),
        Param::number("overhang", "mm", "Free length of the tool, taken as a clamped round beam")
            .within(0.01, 1e4),
        Param::number("modulus", "N/mm²", "Young's modulus of that beam")
            .within(1.0, 1e12)
            .usually(5e4, 1.2e6),
        Param::number(
            "beam_diameter",
            "mm",
            "Of that beam, or in % of the tool's; by default 80 %, an assumed allowance for flutes",
        )
        .within(0.001, 1e4)
        .or_percent_of("tool_diameter"),
    ];
    let params = params.into_iter().map(Param::optional).collect();
    Description::new("tool", "How any rotating tool bends", "", params)
        .one_of(&["stiffness", "overhang"])
}

fn thickness() -> Param {
    Param::number("thickness", "mm", "Along the hole's axis").within(1e-4, 1e6)
}

pub fn workpiece() -> Description {
    let params = vec![
        thickness().optional(),
        Param::number(
            "pilot_diameter",
            "mm",
            "Of a hole that is already there, through all layers",
        )
        .within(0.0, 1e4)
        .or(0.0),
        Param::number("entry_angle", "°", "Tilt of the top face about y; it rises towards +x")
            .within(-80.0, 80.0)
            .or(0.0),
    ];
    Description::new(
        "workpiece",
        "One plate, or `layers: [{thickness, law}]` from the top down",
        "",
        params,
    )
}

pub fn layer() -> Vec<Param> {
    vec![thickness()]
}

pub fn resolution() -> Description {
    let params = vec![
        Param::integer("elements", "Per tooth, on the part of the edge that can cut")
            .within(1.0, limits::ELEMENTS as f64)
            .or(100.0),
        Param::integer("steps", "Per revolution; by default 360, or 120 for a flexible tool")
            .within(4.0, limits::STEPS as f64)
            .optional(),
    ];
    Description::new("resolution", "How finely the edge and the revolution are divided", "", params)
}
