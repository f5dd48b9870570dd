//! Words and numbers on a plot.

use std::sync::Arc;

use kuva::prelude::TickFormat;

use crate::data::number::significant;

/// Text that the library does not take for mathematics, and that XML can hold.
pub fn literal(text: &str) -> String {
    text.chars()
        .take(200)
        .filter(|c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}'))
        .collect::<String>()
        .replace('$', "\\$")
}

pub fn ticks() -> TickFormat {
    TickFormat::Custom(Arc::new(|x| significant(if x.abs() < 1e-12 { 0.0 } else { x }, 8)))
}
