//! The law's keys in a model file.

use cutforce_api::{Description, Param, Plugin, Problem, Values};

use super::{Correction, Force, Kienzle, LETTERS};

pub fn plugin() -> Plugin {
    let constant = |name, meaning| {
        Param::number(name, "N/mm²", meaning).within(0.0, 1e6).usually(10.0, 10_000.0)
    };
    let exponent = |name, meaning| Param::number(name, "", meaning).within(-1.0, 1.5);
    let mut params = vec![
        constant("kc11", "Specific cutting force at h = 1 mm").above(0.0),
        exponent("mc", "Its exponent").usually(-0.1, 0.7),
        constant("kf11", "Specific feed force at h = 1 mm").optional(),
        exponent("mf", "Its exponent").or(0.0),
        constant("kp11", "Specific passive force at h = 1 mm, along the edge").or(0.0),
        exponent("mp", "Its exponent").or(0.0),
        Param::number("reference_rake", "°", "The rake at which the constants hold")
            .within(-90.0, 90.0)
            .or(0.0),
    ];
    for letter in LETTERS {
        for (name, what) in [
            (format!("k{letter}"), format!("k{letter}11")),
            (format!("m{letter}"), format!("1 − m{letter}")),
        ] {
            for (angle, per) in
                [("rake", "rake below the reference"), ("inclination", "inclination")]
            {
                let meaning = format!("Rise of {what} per degree of {per}");
                params.push(
                    Param::number(&format!("{name}_{angle}"), "%/°", &meaning)
                        .within(-20.0, 20.0)
                        .or(0.0),
                );
            }
        }
    }
    params.extend([
        Param::choice(
            "inclination",
            &["local", "crossover"],
            "Each element's own λ, or for the whole zone the λ where it equals γ",
        ),
        Param::choice(
            "feed_direction",
            &["normal", "axial"],
            "Ff acts normal to the cut surface, or along the axis",
        ),
        Param::number("min_thickness", "mm", "Below it, the specific force stops growing")
            .within(0.0, 10.0)
            .or(0.0),
        Param::number(
            "speed_exponent",
            "",
            "All forces scale with (speed/reference_speed) to this power",
        )
        .within(-2.0, 2.0)
        .or(0.0),
        Param::number("reference_speed", "m/min", "The speed at which the constants hold")
            .within(1e-3, 1e6)
            .optional(),
    ]);
    let about = Description::new(
        "kienzle",
        "Fc = kc11 b h^(1 − mc), and likewise Ff and Fl",
        crate::BOEIRA,
        params,
    );
    Plugin::law(about, read)
}

fn read(values: &Values) -> Result<Kienzle, Problem> {
    let correction = |name: String| {
        let rake = values.number(&format!("{name}_rake"))?;
        Ok(Correction { rake, inclination: values.number(&format!("{name}_inclination"))? })
    };
    let [cutting, feed, passive] = LETTERS.map(|letter| {
        Ok::<_, Problem>(Force {
            k11: values.get(&format!("k{letter}11")).unwrap_or(0.0),
            m: values.number(&format!("m{letter}"))?,
            c_k: correction(format!("k{letter}"))?,
            c_m: correction(format!("m{letter}"))?,
        })
    });
    let (speed_exponent, reference_speed) =
        (values.number("speed_exponent")?, values.get("reference_speed"));
    if speed_exponent != 0.0 && reference_speed.is_none() {
        return Err(Problem::at("speed_exponent", "`speed_exponent` needs a `reference_speed`")
            .cure("add the cutting speed at which the constants were measured"));
    }
    Ok(Kienzle {
        forces: [cutting?, feed?, passive?],
        has_feed_force: values.get("kf11").is_some(),
        reference_rake: values.angle("reference_rake")?,
        crossover: values.text("inclination") == Some("crossover"),
        axial_feed_force: values.text("feed_direction") == Some("axial"),
        min_thickness: values.number("min_thickness")?,
        speed_exponent,
        reference_speed: reference_speed.unwrap_or(1.0),
    })
}
