//! The feeds of a helix, from any two of its slope, its axial feed and its feed along the orbit.

use std::f64::consts::TAU;

use cutforce_api::{Problem, Speeds, Values};

/// The axial and the tangential feed, per revolution.
pub fn read(
    values: &Values,
    speeds: &Speeds,
    teeth: usize,
    offset: f64,
) -> Result<(f64, f64), Problem> {
    let per_revolution = |whole: &str, per_tooth: &str| {
        values.get(whole).or(values.get(per_tooth).map(|feed| feed * teeth as f64))
    };
    let (axial, orbit) = (per_revolution("axial_feed", "axial_feed_per_tooth"), TAU * offset);
    let pitch =
        values.get("pitch").or(values.angle("ramp_angle").ok().map(|ramp| orbit * ramp.tan()));
    let tangential = match (speeds.feed(values, teeth).ok(), axial, pitch) {
        (Some(path), None, Some(pitch)) => Some(path * orbit / orbit.hypot(pitch)),
        (Some(path), Some(axial), _) if path > axial => Some((path * path - axial * axial).sqrt()),
        (Some(path), Some(_), _) => {
            return Err(Problem::new(format!(
                "the feed along the helix, {path:.4} mm/rev, is no more than its axial part"
            ))
            .cure("lower `axial_feed`, or give `ramp_angle` in its place"));
        }
        _ => per_revolution("tangential_feed", "tangential_feed_per_tooth"),
    };
    match (axial, tangential, pitch) {
        (Some(axial), Some(tangential), Some(pitch))
            if (orbit * axial / tangential / pitch - 1.0).abs() > 1e-3 =>
        {
            let message = format!(
                "the feeds contradict each other: the axial and tangential feed make a pitch of {:.4} mm",
                orbit * axial / tangential
            );
            Err(Problem::at("pitch", message)
                .cure("give only two of `axial_feed`, `tangential_feed` and `pitch`"))
        }
        (Some(axial), Some(tangential), _) => Ok((axial, tangential)),
        (Some(axial), None, Some(pitch)) => Ok((axial, orbit * axial / pitch)),
        (None, Some(tangential), Some(pitch)) => Ok((pitch * tangential / orbit, tangential)),
        _ => Err(Problem::new("a feed is missing")
            .cure("give two of `axial_feed`, `tangential_feed` and `pitch`")),
    }
}
