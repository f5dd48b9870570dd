//! The units in which text and plots show numbers. Files and JSON stay metric.

use super::units;
use crate::io::context;

const INCH: [(&str, &str); 16] = [
    ("mm", "in"),
    ("µm", "thou"),
    ("mm²", "in²"),
    ("mm³", "in³"),
    ("cm³/min", "in³/min"),
    ("mm/rev", "ipr"),
    ("mm/tooth", "ipt"),
    ("mm/min", "ipm"),
    ("m/min", "sfm"),
    ("N", "lbf"),
    ("N·m", "lbf·in"),
    ("J", "lbf·ft"),
    ("W", "hp"),
    ("N/mm", "lbf/in"),
    ("N/µm", "lbf/in"),
    ("N/mm²", "ksi"),
];

/// The unit that is shown for `metric`, and what turns a number into it.
pub fn unit(metric: &str) -> (&str, f64) {
    let Some((_, inch)) = INCH
        .iter()
        .find(|(known, _)| *known == metric && context::setting(|call| call.shows_inches))
    else {
        return (metric, 1.0);
    };
    let factor = match metric {
        "mm²" => units::factor("mm", "in").map(|length| length.powi(2)),
        "mm³" => units::factor("mm", "in").map(|length| length.powi(3)),
        "cm³/min" => units::factor("cm", "in").map(|length| length.powi(3)),
        "J" => units::factor("N·m", inch),
        _ => units::factor(metric, inch),
    };
    factor.map_or((metric, 1.0), |factor| (inch, factor))
}

/// The same for a label that ends in its unit, such as `thrust [N]`.
pub fn label(label: &str) -> (String, f64) {
    match label.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')) {
        Some((words, metric)) => {
            let (unit, factor) = unit(metric);
            (format!("{words}[{unit}]"), factor)
        }
        None => (label.into(), 1.0),
    }
}
