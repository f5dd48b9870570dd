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
        let values = details.iter().filter(|detail| detail.name == name).map(|own| &own.values);
        let chips = values.flatten().copied().zip(shares.iter().copied());
        chips.filter(|(value, _)| value.is_finite()).collect::<Vec<(f64, f64)>>()
    };
    let (nearness_to_melting, times_metal) =
        (column("homologous_temperature"), column("times_metal"));
    let solved: f64 = nearness_to_melting.iter().map(|(_, share)| share).sum();
    let too_high: f64 =
        times_metal.iter().filter(|(times, _)| *times > TOO_HIGH).map(|(_, share)| share).sum();
    let compared: f64 = times_metal.iter().map(|(_, share)| share).sum();
    let by_metal: f64 = times_metal.iter().map(|(times, share)| share / times).sum();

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
    } else if nearness_to_melting.iter().any(|(nearness, _)| *nearness >= 0.999) {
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
