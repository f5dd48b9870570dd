//! The law's keys in a model file.

use std::f64::consts::FRAC_PI_2;

use cutforce_api::{Description, Param, Plugin, Problem, Values};

use super::Merchant;

pub fn plugin() -> Plugin {
    let ratio = |name, meaning| Param::number(name, "", meaning);
    let edge = |name, meaning| {
        Param::number(name, "N/mm", meaning).within(0.0, 1e5).usually(0.0, 2000.0).or(0.0)
    };
    let params = vec![
        Param::number("tau0", "N/mm²", "Shear stress at zero pressure")
            .above(0.0)
            .at_most(1e5)
            .usually(10.0, 3000.0),
        ratio("pressure_factor", "Rise of the shear stress with normal stress (Bridgman)")
            .within(-1.0, 2.0)
            .or(0.0),
        Param::number(
            "a1",
            "°",
            "Shear angle φ = a1 + a2 (γ − β); by default arccot(pressure_factor)/2",
        )
        .above(0.0)
        .below(90.0)
        .usually(5.0, 80.0)
        .optional(),
        ratio("a2", "Slope of the shear angle").within(-1.0, 2.0).or(0.5),
        ratio("friction", "Friction coefficient μ = tan β, at friction_speed").within(0.0, 5.0),
        ratio("friction_exponent", "μ scales with (sliding speed/friction_speed) to this power")
            .within(-1.0, 1.0)
            .or(0.0),
        Param::number("friction_speed", "m/min", "The sliding speed at which `friction` holds")
            .within(1e-3, 1e6)
            .optional(),
        ratio("friction_min", "Least μ").within(0.0, 5.0).or(0.0),
        ratio("friction_max", "Greatest μ").within(0.0, 5.0).or(5.0),
        ratio("sliding_ratio", "Sliding speed over the chip's speed")
            .above(0.0)
            .at_most(10.0)
            .or(1.0),
        ratio("chip_flow", "Chip flow angle over inclination; 1 is Stabler's rule")
            .within(0.0, 2.0)
            .or(1.0),
        edge("kte", "Ploughing: cutting force per edge width"),
        edge("kfe", "Ploughing: feed force per edge width"),
    ];
    let about = Description::new(
        "merchant",
        "Oblique cutting on a shear plane, from stress and friction",
        "Naisson's modified Merchant model of drilling, in the standard forms of Merchant, \
         Bridgman, Stabler and Oxley",
        params,
    );
    Plugin::law(about, read)
}

fn read(values: &Values) -> Result<Merchant, Problem> {
    let pressure_factor = values.number("pressure_factor")?;
    let (friction_exponent, friction_speed) =
        (values.number("friction_exponent")?, values.get("friction_speed"));
    if friction_exponent != 0.0 && friction_speed.is_none() {
        return Err(Problem::at(
            "friction_exponent",
            "`friction_exponent` needs a `friction_speed`",
        )
        .cure("add the sliding speed at which `friction` was measured"));
    }
    let friction_range = [values.number("friction_min")?, values.number("friction_max")?];
    if friction_range[0] > friction_range[1] {
        return Err(
            Problem::at("friction_min", "`friction_min` is above `friction_max`").cure("swap them")
        );
    }
    Ok(Merchant {
        tau0: values.number("tau0")?,
        pressure_factor,
        a1: values.angle("a1").unwrap_or((FRAC_PI_2 - pressure_factor.atan()) / 2.0),
        a2: values.number("a2")?,
        friction: values.number("friction")?,
        friction_exponent,
        friction_speed: friction_speed.unwrap_or(1.0),
        friction_range,
        sliding_ratio: values.number("sliding_ratio")?,
        chip_flow: values.number("chip_flow")?,
        kte: values.number("kte")?,
        kfe: values.number("kfe")?,
    })
}
