//! The keys that rotating tools share: runout, pitch and margins.

use std::f64::consts::TAU;

use crate::{Kind, Margin, Param, Problem, Values};

/// `runout`, `runout_angle` and `pitch_angles`.
pub fn params() -> [Param; 3] {
    [
        Param::number(
            "runout",
            "mm",
            "Of the tool's axis from the spindle's: half the indicator reading",
        )
        .within(0.0, 10.0)
        .usually(0.0, 0.3)
        .or(0.0),
        Param::number(
            "runout_angle",
            "°",
            "Direction of the runout, counter-clockwise from the first tooth",
        )
        .within(-360.0, 360.0)
        .or(0.0),
        Param::numbers(
            "pitch_angles",
            "°",
            "From each tooth to the one that follows it; by default even",
        )
        .within(1.0, 360.0)
        .optional(),
    ]
}

/// Of a tool with this `radius`.
pub fn runout(values: &Values, radius: f64) -> Result<f64, Problem> {
    match values.get("runout").unwrap_or(0.0) {
        runout if runout <= 0.1 * radius => Ok(runout),
        _ => Err(Problem::at("runout", "the runout is over a tenth of the tool's radius")
            .cure("give it in mm, or add `µm`")),
    }
}

/// Where each tooth stands, counted from the first.
pub fn angles(values: &Values, teeth: usize) -> Result<Vec<f64>, Problem> {
    let Some(pitches) = values.numbers("pitch_angles") else {
        return Ok((0..teeth).map(|tooth| TAU * tooth as f64 / teeth as f64).collect());
    };
    let sum: f64 = pitches.iter().sum();
    if pitches.len() != teeth || (sum - 360.0).abs() > 0.1 {
        return Err(Problem::at(
            "pitch_angles",
            format!("these are {} angles that add up to {sum}°", pitches.len()),
        )
        .cure(format!("give {teeth} that add up to 360°")));
    }
    Ok((0..teeth).map(|tooth| pitches[..tooth].iter().sum::<f64>().to_radians()).collect())
}

/// The group `margin`.
pub fn margin_param() -> Param {
    let factor = |name, meaning| Param::number(name, "", meaning).within(0.0, 1.0).or(0.0);
    let factors = vec![
        factor("cutting_factor", "Share of the summed cutting force, at the tool's radius"),
        factor("thrust_factor", "Share of the thrust"),
    ];
    Param::new("margin", Kind::Group(factors), "Rubbing at the wall; adds the zone `margin`")
        .optional()
}

/// As in Boeira's equation 1.
pub fn margin(values: &Values) -> Result<Option<Margin>, Problem> {
    let read = |margin: &Values| {
        Ok(Margin {
            cutting_factor: margin.number("cutting_factor")?,
            thrust_factor: margin.number("thrust_factor")?,
        })
    };
    values.group("margin").map(read).transpose()
}
