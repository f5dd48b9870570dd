//! Whether the theory suits a cut, judged by how much of it is solved and by the `metal` law.

use cutforce_api::{Detail, Problem};

/// The theory should solve at least this share of the cutting force.
const LEAST_SOLVED: f64 = 0.33;
/// A chip that takes over this many times what `metal` does is doubtful.
const TOO_HIGH: f64 = 1.6;
/// Such chips may carry this share of the cutting force.
const MOST_TOO_HIGH: f64 = 0.25;
/// The solved chips together should take at least this share of what `metal` does.
const TOO_LOW: f64 = 0.55;
const UNSUITED: &str = "its theory does not suit this metal at this speed and feed";

/// The gravest doubt about a cut, from its chips' details and their `shares` of the cutting force.
pub fn doubt(details: &[Detail], shares: &[f64]) -> Option<Problem> {
    let column = |name: &str| {
        let values =
            details.iter().find(|detail| detail.name == name).map_or(&[][..], |own| &own.values);
        values.iter().zip(shares).filter(|(value, _)| value.is_finite())
    };
    let (mut solved, mut melts) = (0.0, false);
    for (nearness_to_melting, share) in column("homologous_temperature") {
        solved += share;
        melts |= *nearness_to_melting >= 0.999;
    }
    let (mut too_high, mut compared, mut by_metal) = (0.0, 0.0, 0.0);
    for (&times_metal, &share) in column("times_metal") {
        too_high += if times_metal > TOO_HIGH { share } else { 0.0 };
        compared += share;
        by_metal += share / times_metal;
    }

    let (message, cure) = if solved < LEAST_SOLVED {
        (
            format!(
                "its theory has a solution for only {:.0} % of the cutting force; the rest is \
                 handed over, and has no temperature",
                100.0 * solved + 0.0
            ),
            "it needs faster and thicker chips, above all in a metal that conducts well; for the \
             forces alone, take the `metal` law",
        )
    } else if too_high > MOST_TOO_HIGH {
        (
            format!(
                "{UNSUITED}: for {:.0} % of the cutting force it takes over {TOO_HIGH} times what \
                 `metal` does",
                100.0 * too_high
            ),
            "take the forces from the `metal` law, and the temperature as an upper bound",
        )
    } else if compared < TOO_LOW * by_metal {
        (
            format!(
                "{UNSUITED}: it takes only {:.0} % of what `metal` does",
                100.0 * compared / by_metal
            ),
            "take the forces from the `metal` law, and the temperature as a trend only",
        )
    } else if melts {
        (
            "the temperature reaches the melting point, and is held there; the theory overstates \
             it on a sharp, fast edge"
                .into(),
            "take it as an upper bound",
        )
    } else {
        return None;
    };
    Some(Problem::new(message).cure(cure))
}
