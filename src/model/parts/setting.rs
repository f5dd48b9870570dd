//! The parameters that belong to no plugin.

use cutforce_api::{Description, Kind, Param, teeth};

use super::dynamics;
use super::wear;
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

/// Under `tool`, as far as its type has no such keys of its own.
pub fn mounting() -> Description {
    let params = teeth::params().map(Param::optional).into();
    Description::new("tool", "How the teeth of any rotating tool stand", "", params)
}

/// Under a `process` that makes holes, beside the keys of its type.
pub fn cycle(cutting_keys: &[Param]) -> Description {
    let depth = |meaning| Param::number("depth", "mm", meaning).within(-1e6, 1e6);
    let stage = [depth("Of the tip, from which the stage's feed and speed hold")]
        .into_iter()
        .chain(cutting_keys.iter().cloned());
    let params = vec![
        depth("Of the tip, at which the feed stops; by default the hole goes through")
            .above(0.0)
            .optional(),
        Param::new(
            "stages",
            Kind::Rows(stage.collect()),
            "Changes of any feed or speed of the process, by rising depth",
        )
        .optional(),
    ];
    Description::new("process", "How deep a hole goes, and where its feed changes", "", params)
}

fn laminate() -> Param {
    let params = vec![
        Param::numbers(
            "plies",
            "°",
            "Directions of the fibres from +x, from the top down; they repeat",
        )
        .within(-360.0, 360.0)
        .optional(),
        Param::number("ply_thickness", "mm", "Of one ply").within(1e-3, 100.0).usually(0.01, 2.0),
        Param::number("modulus", "N/mm²", "Young's modulus, for delamination")
            .within(1.0, 1e7)
            .usually(2e3, 1e6)
            .optional(),
        Param::number("poisson", "", "Poisson's ratio; the default is assumed")
            .within(0.0, 0.9)
            .or(0.3),
        Param::number(
            "toughness",
            "N/mm",
            "Energy that parts the plies in mode I, for delamination; also in J/m²",
        )
        .above(0.0)
        .at_most(1e4)
        .usually(0.02, 10.0)
        .optional(),
    ];
    Param::new("laminate", Kind::Group(params), "Plies of fibres").optional()
}

/// `is_curve` tells whether a key is given over speed.
pub fn machine(is_curve: impl Fn(&str) -> bool) -> Description {
    let speed = |meaning| Param::number("spindle_speed", "rpm", meaning).within(0.0, 1e7);
    let rated = |value: Param| match is_curve(&value.name) {
        true => {
            let (name, meaning) = (value.name.clone(), value.meaning.clone());
            Param::new(
                &name,
                Kind::Rows(vec![speed("Rising").alias("speed"), value.within(0.0, 1e9)]),
                &meaning,
            )
        }
        false => value.above(0.0).at_most(1e9),
    };
    let params = vec![
        rated(
            Param::number("power", "W", "Of the motor; or rows of `[spindle_speed, power]`")
                .usually(50.0, 1e6),
        )
        .optional(),
        Param::number("efficiency", "", "The share of that power that reaches the tool")
            .above(0.0)
            .at_most(1.0)
            .or(1.0),
        rated(Param::number(
            "torque",
            "N·m",
            "At the spindle; or rows of `[spindle_speed, torque]`",
        ))
        .optional(),
        Param::number("thrust", "N", "Along the spindle; in turning, the feed force")
            .above(0.0)
            .at_most(1e9)
            .usually(50.0, 1e7)
            .optional(),
        speed("The greatest").above(0.0).optional(),
    ];
    Description::new("machine", "What the machine has to give", "", params)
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
        laminate(),
    ];
    Description::new(
        "workpiece",
        "One plate, or `layers` from the top down, each with a `thickness` and perhaps its own `name`, `material`, `law`, `laminate`, feed and speed",
        "",
        params,
    )
}

pub fn layer(cutting_keys: &[Param]) -> Vec<Param> {
    [thickness(), laminate()].into_iter().chain(cutting_keys.iter().cloned()).collect()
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

/// Each under the name that `describe` knows it by.
pub fn all() -> [(&'static str, Description); 10] {
    [
        ("stiffness", stiffness()),
        ("runout", mounting()),
        ("stages", cycle(&[])),
        ("workpiece", workpiece()),
        ("machine", machine(|_| false)),
        ("wear", wear::description()),
        ("dynamics", dynamics::description()),
        ("mode", dynamics::mode(false)),
        ("response", dynamics::response()),
        ("resolution", resolution()),
    ]
}
