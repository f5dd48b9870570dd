//! Forces and temperatures from a metal's flow stress, by Oxley's theory.
//!
//! `theory` has the equations, and `solution` the search for the shear angle. `table` keeps what
//! has been solved, and `binding` turns it into forces on an oblique edge. `review` tells the
//! user where the theory does not suit a cut.

mod binding;
mod review;
mod search;
mod solution;
mod table;
#[cfg(test)]
mod tests;
mod theory;

use cutforce_api::{Description, Param, Plugin, Presence, Problem, Values};

use self::binding::Oxley;
use self::table::{Fallback, Table};
use self::theory::Material;

/// `oxley`, which hands over to the law `metal` where its theory has no solution.
pub fn plugins(metal: Plugin) -> Vec<Plugin> {
    let stress = |name, meaning| Param::number(name, "N/mm²", meaning).within(1.0, 1e4);
    let celsius = |name, meaning| Param::number(name, "°C", meaning).within(-273.0, 4000.0);
    let edge = |name, meaning| {
        Param::number(name, "N/mm", meaning).within(0.0, 1e4).usually(0.0, 500.0).or(0.0)
    };
    let mut params = vec![
        stress("a", "Johnson and Cook's yield stress"),
        stress("b", "Their hardening"),
        Param::number("n", "", "Its exponent").within(0.01, 1.0),
        Param::number("c", "", "Their sensitivity to the strain rate").within(0.0, 0.3),
        Param::number("m", "", "Their exponent of thermal softening").within(0.1, 5.0),
        Param::number("reference_strain_rate", "1/s", "At which a and b hold")
            .within(1e-6, 1e6)
            .or(1.0),
        celsius("reference_temperature", "At which a and b hold").or(20.0),
        celsius("melting_temperature", "At which the flow stress is gone"),
        Param::number("density", "kg/m³", "ρ").within(100.0, 25_000.0),
        Param::number("conductivity", "W/(m·K)", "K at 0 °C").within(0.1, 1000.0),
        Param::number("conductivity_slope", "", "What each degree adds to it")
            .within(-1.0, 1.0)
            .or(0.0),
        Param::number("heat_capacity", "J/(kg·K)", "cp at 0 °C").within(50.0, 5000.0),
        Param::number("heat_capacity_slope", "", "What each degree adds to it")
            .within(-5.0, 5.0)
            .or(0.0),
        celsius("temperature", "Of the workpiece").or(25.0),
        edge("kte", "Edge force along the cut; the theory's edge is sharp"),
        edge("kfe", "Edge force normal to the cut"),
    ];
    for mut param in metal.description().params.iter().cloned() {
        param.meaning = "As in `metal`, which takes over where the theory has no solution".into();
        params.push(if matches!(param.presence, Presence::Required) {
            param.optional()
        } else {
            param
        });
    }
    let about = Description::new(
        "oxley",
        "Forces and temperatures from the flow stress; some materials supply its values",
        "Oxley's theory with Johnson and Cook's flow stress, after Lalwani et al. 2009",
        params,
    );
    vec![Plugin::law(about, move |values| read(values, &metal))]
}

fn material(values: &Values) -> Result<Material, Problem> {
    let number = |key| values.number(key);
    let material = Material {
        a: 1e6 * number("a")?,
        b: 1e6 * number("b")?,
        n: number("n")?,
        c: number("c")?,
        m: number("m")?,
        reference_rate: number("reference_strain_rate")?,
        reference_temperature: number("reference_temperature")?,
        melting: number("melting_temperature")?,
        density: number("density")?,
        conductivity: [number("conductivity")?, number("conductivity_slope")?],
        heat_capacity: [number("heat_capacity")?, number("heat_capacity_slope")?],
        temperature: number("temperature")?,
    };
    if material.melting < 50.0 + material.temperature.max(material.reference_temperature) {
        return Err(Problem::at(
            "melting_temperature",
            "it is not well above the workpiece's and the reference temperature",
        )
        .cure("give all three in °C"));
    }
    for (key, [at_zero, slope]) in [
        ("conductivity_slope", material.conductivity),
        ("heat_capacity_slope", material.heat_capacity),
    ] {
        if [material.temperature, material.melting]
            .iter()
            .any(|temperature| at_zero + slope * temperature <= 0.0)
        {
            return Err(Problem::at(
                key,
                "with this slope, the value falls to 0 before the metal melts",
            )
            .cure("give a gentler one"));
        }
    }
    Ok(material)
}

fn fallback(values: &Values, material: &Material, metal: &Plugin) -> Result<Fallback, Problem> {
    match metal {
        Plugin::Law(about, build) if values.get("kc11").or(values.get("mc")).is_some() => {
            let own = Values(
                values
                    .0
                    .iter()
                    .filter(|(key, _)| about.params.iter().any(|param| param.name == *key))
                    .cloned()
                    .collect(),
            );
            Ok(Fallback::Metal(build(&own)?, own))
        }
        _ => solution::easy(material).map(Fallback::Nearest).ok_or_else(|| {
            Problem::new("with these values the theory has no solution even for a fast, thick chip")
                .cure("check them and their units, or give `kc11` and `mc` to hand over to")
        }),
    }
}

fn read(values: &Values, metal: &Plugin) -> Result<Oxley, Problem> {
    let material = material(values)?;
    Ok(Oxley {
        table: Table::shared(material, fallback(values, &material, metal)?),
        edge: [values.number("kte")?, values.number("kfe")?],
    })
}
