//! Named numbers, one to a line.

use super::text::rows;
use crate::data::number::{in_words, significant};
use crate::data::shown;

pub fn figures(figures: impl Iterator<Item = (String, f64)>) -> String {
    let line = |(name, value): (String, f64)| {
        let (words, unit) = in_words(&name);
        let (unit, factor) = shown::unit(unit);
        let value = if value.abs() < 1e-9 { 0.0 } else { factor * value };
        vec![
            words,
            if value.abs() < 1e4 { significant(value, 4) } else { format!("{value:.0}") },
            unit.into(),
        ]
    };
    rows(&figures.map(line).collect::<Vec<_>>(), &[1])
}
