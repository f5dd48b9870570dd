//! What a response is a ratio of.

use std::f64::consts::TAU;
use std::fmt;

use nalgebra::Complex;

use super::Point;
use crate::data::statistics::{median, quantile, sorted};
use crate::data::units;
use crate::io::error::{Error, Result};

const GRAVITY: f64 = 9.806_65;

#[derive(Clone)]
pub struct Unit {
    pub name: String,
    /// How often the displacement was differentiated.
    order: i32,
    /// In µm, N and s.
    size: f64,
}

/// The words of a title, in lower case and without what joins them.
pub fn words(title: &str) -> Vec<String> {
    let title = title
        .to_lowercase()
        .replace(['µ', 'μ'], "u")
        .replace('²', "2")
        .replace("**", "")
        .replace(['^', '⁻', '-'], "")
        .replace('¹', "1");
    title
        .split(|c: char| !c.is_alphanumeric() && c != '°')
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

impl Unit {
    fn new(length: &str, order: i32, force: &str) -> Option<Self> {
        let metres = if length == "g" { GRAVITY } else { units::factor(length, "m").ok()? };
        let (shown, force_name) = (length.replace("um", "µm"), force.replace('n', "N"));
        let name = match order {
            1 => format!("({shown}/s)/{force_name}"),
            2 if length != "g" => format!("({shown}/s²)/{force_name}"),
            _ => format!("{shown}/{force_name}"),
        };
        Some(Self { name, order, size: 1e6 * metres / units::factor(force, "N").ok()? })
    }

    /// The unit within a title, such as `Real (m/s²)/N` or `(1/N)*(mm)`.
    pub fn within(title: &str) -> Option<Self> {
        let words = words(title);
        let force =
            words.iter().rfind(|word| ["n", "kn", "lbf", "lb", "kgf"].contains(&word.as_str()))?;
        let is_length = |word: &String| {
            ["m", "mm", "um", "in", "mil", "g", "ms2", "ms1"].contains(&word.as_str())
        };
        let at = words.iter().rposition(is_length)?;
        let is_inverse = words[..at].last() == Some(force) && !words.iter().any(|word| word == "1");
        let seconds = |word: &String| match word.as_str() {
            "s" | "sec" | "s1" | "ms1" => 1,
            "s2" | "sec2" | "ms2" | "g" => 2,
            _ => 0,
        };
        let length = if words[at].starts_with("ms") { "m" } else { &words[at] };
        Self::new(length, words[at..].iter().map(seconds).sum(), force)
            .filter(|unit| unit.order <= 2 && !is_inverse)
    }

    pub fn given(text: &str) -> Result<Self> {
        Self::within(text).ok_or_else(|| {
            Error::input(format!("`{text}` is no unit of a frequency response"))
                .cure("give one such as m/N, µm/N, (m/s)/N, (m/s²)/N or g/N")
        })
    }

    /// By the phase at the peaks, the slope below them, and their size.
    pub fn guess(points: &[Point]) -> Self {
        let sizes: Vec<f64> = points.iter().map(|point| point.1.norm()).collect();
        let peak = quantile(&sorted(&sizes), 0.998);
        let strong = || points.iter().filter(|point| point.1.norm() >= 0.6 * peak);
        let sum: Complex<f64> = strong().map(|point| point.1).sum();
        let near = |share: f64| {
            let at = share * strong().next().map_or(0.0, |point| point.0);
            median(
                &points
                    .iter()
                    .zip(&sizes)
                    .filter(|(point, _)| (at..1.5 * at).contains(&point.0))
                    .map(|(_, &size)| size)
                    .collect::<Vec<_>>(),
            )
        };
        let rises_with_square = near(0.15) > 5.0 * near(0.05);
        let (length, order, size) = match peak {
            _ if sum.re.abs() > sum.im.abs() => ("(m/s)/N", 1, 1e6),
            ..5e-5 => ("m/N", 0, 1e6),
            ..2e-2 => ("mm/N", 0, 1e3),
            _ if sum.im > 0.0 || rises_with_square => ("(m/s²)/N", 2, 1e6),
            _ => ("µm/N", 0, 1.0),
        };
        Self { name: length.into(), order, size }
    }

    /// Whether a file without a unit can hardly mean another.
    pub fn is_usual(&self) -> bool {
        self.name == "m/N"
    }

    /// In µm/N.
    pub fn to_receptance(&self, (frequency, value): Point) -> Complex<f64> {
        value * self.size / Complex::new(0.0, TAU * frequency).powi(self.order)
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} over force, in {}",
            ["displacement", "velocity", "acceleration"][self.order as usize],
            self.name
        )
    }
}

#[cfg(test)]
mod tests {
    use super::Unit;

    #[test]
    fn reads_what_analysers_write() {
        for (title, order, size) in [
            ("Real [m/N]", 0, 1e6),
            ("Re in µm/N", 0, 1.0),
            ("real_mm_per_n", 0, 1e3),
            ("Receptance (m/s)/N", 1, 1e6),
            ("(1/N)*(m/s²)", 2, 1e6),
            ("m·s⁻²/N", 2, 1e6),
            ("m/s^2/kN", 2, 1e3),
            ("g/lbf", 2, 9.806_65e6 / 4.448_221_615),
            ("in/lb", 0, 25_400.0 / 4.448_221_615),
        ] {
            let unit = Unit::within(title).unwrap();
            assert!(
                unit.order == order && (unit.size / size - 1.0).abs() < 1e-9,
                "{title} is {unit}"
            );
        }
        assert!(["N/m", "Real", "V/V", "m/s"].iter().all(|title| Unit::within(title).is_none()));
    }
}
