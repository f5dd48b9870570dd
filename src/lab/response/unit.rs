//! What a response is a ratio of.

use std::f64::consts::TAU;
use std::fmt;

use nalgebra::Complex;

use super::Point;
use crate::data::statistics::{median, quantile, sorted};
use crate::data::units;
use crate::io::error::{Error, Result};
use crate::lab::formats::trace::Trace;

const GRAVITY: f64 = 9.806_65;

#[derive(Clone)]
pub struct Unit {
    /// Whether the sizes are levels in dB above this unit.
    pub is_level: bool,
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

/// The motions and the forces, each with its spellings as [`words`] leaves them, and its size in m or N.
const LENGTHS: [(&str, f64); 9] = [
    ("m meter meters metre metres", 1.0),
    ("cm", 1e-2),
    ("mm", 1e-3),
    ("um micron microns", 1e-6),
    ("nm", 1e-9),
    ("in inch inches", 0.0254),
    ("mil mils thou", 2.54e-5),
    ("ft", 0.3048),
    ("g gs gn", GRAVITY),
];
const FORCES: &str = "n newton newtons kn dan lbf lb lbs kgf kp";
/// Other words that a unit may have.
const JOINTS: &str =
    "1 per s sec s1 s2 sec2 ms1 ms2 db re ref rel lin linear peak rms real imag im";

fn is_in(names: &str, word: &str) -> bool {
    names.split(' ').any(|name| name == word)
}

/// The product of the factors in a title, such as `1e-6` or the 20 of `dB re 20 µm/N`, and the title without them.
fn without_factors(title: &str) -> (f64, String) {
    let (mut product, mut rest) = (1.0, Vec::new());
    let spaced = title.replace(['[', ']', '(', ')'], " ").replace('×', " ×");
    let parts: Vec<&str> = spaced.split_whitespace().collect();
    for (at, part) in parts.iter().enumerate() {
        let follows_unit = parts[..at].iter().any(|earlier| earlier.contains('/'));
        let (glued, unit) = units::split_factor(part);
        let precedes_unit = parts.get(at + 1).is_some_and(|next| {
            next.contains('/') || parts.get(at + 2).is_some_and(|slash| slash.starts_with('/'))
        });
        let is_marked = part.parse::<u32>().is_err()
            || (precedes_unit
                // In `Real 2 [µm/N]` it numbers the column.
                && !["[", "("].iter().any(|bracket| title.contains(&format!(" {part} {bracket}")) && !title.contains(&format!("re {part}")))
                && (at == 0
                    || !parts[at - 1].ends_with(char::is_alphabetic)
                    || is_in(JOINTS, &parts[at - 1].to_lowercase())));
        match units::multiplier(part).filter(|factor| {
            is_marked && !part.starts_with("**") && (*factor <= 1.0 || !follows_unit)
        }) {
            Some(factor) if part.starts_with(['x', 'X']) && factor.log10().fract() != 0.0 => {
                rest.push(*part)
            }
            Some(factor) => product *= factor,
            None if *part == "x" && follows_unit => {}
            None if unit.contains('/') => {
                product *= glued;
                rest.push(unit);
            }
            None => rest.push(*part),
        }
    }
    (product, rest.join(" "))
}

/// Whether a phase is in degrees. `stated` is the header's unit for it.
pub fn is_in_degrees(phase: &Trace, stated: Option<&str>) -> Result<bool> {
    let unit = Some(phase.unit.as_str()).filter(|unit| !["", "-"].contains(unit)).or(stated);
    let named = |starts: &[&str]| {
        words(&phase.name).iter().any(|word| starts.iter().any(|start| word.starts_with(start)))
    };
    match unit {
        Some(unit) if units::are_alike(unit, "°") => Ok(units::factor(unit, "°")? == 1.0),
        // Some programs give both columns the response's unit.
        Some(unit) if Unit::within(unit).is_none() => {
            Err(Error::input(format!("`{unit}` is no unit of a phase"))
                .cure("give degrees or radians"))
        }
        _ => Ok(named(&["deg", "°", "grad"])
            || (!named(&["rad"]) && phase.values.iter().any(|x| x.abs() > TAU + 0.1))),
    }
}

impl Unit {
    /// The unit within a title, such as `Real (m/s²)/N`, `(1/N)*(mm)` or `1e-6 m/N`.
    pub fn within(title: &str) -> Option<Self> {
        let (factor, title) = without_factors(title);
        let words = words(&title);
        let force_at = words.iter().rposition(|word| is_in(FORCES, word))?;
        let length_of = |word: &str| {
            let word = if ["ms1", "ms2"].contains(&word) { "m" } else { word };
            LENGTHS.into_iter().find(|(names, _)| is_in(names, word))
        };
        let at = words.iter().rposition(|word| length_of(word).is_some())?;
        let (lengths, metres) = length_of(&words[at])?;
        let length = lengths.split(' ').next()?.replace("um", "µm");
        let is_inverse = force_at < at && !words.iter().any(|word| word == "1");
        let seconds = |word: &String| match word.as_str() {
            "s" | "sec" | "s1" | "ms1" => 1,
            "s2" | "sec2" | "ms2" => 2,
            _ => 0,
        };
        let order =
            words[at..].iter().map(seconds).sum::<i32>() + if length == "g" { 2 } else { 0 };
        let force = match words[force_at].as_str() {
            "n" | "newton" | "newtons" => "N",
            "kn" => "kN",
            "dan" => "daN",
            other => other,
        };
        let name = match order {
            1 => format!("({length}/s)/{force}"),
            2 if length != "g" => format!("({length}/s²)/{force}"),
            _ => format!("{length}/{force}"),
        };
        let name = if factor == 1.0 { name } else { format!("{factor:e} {name}") };
        let size = 1e6 * factor * metres / units::factor(force, "N").ok()?;
        (order <= 2 && !is_inverse).then_some(Self {
            name,
            order,
            size,
            is_level: words.iter().any(|word| word == "db"),
        })
    }

    /// The unit that a column states in its name or beside it. One that is not wholly understood is refused.
    pub fn of_column(name: &str, unit: &str) -> Result<Option<Self>> {
        let title = format!("{name} {unit}");
        // Round brackets without a slash or a known unit hold a remark.
        let in_name =
            name.find(['[', '(']).map(|at| &name[at..]).filter(|rest| rest.contains(['/', '[']));
        let stated = format!("{} {unit}", in_name.unwrap_or_default());
        let stated = words(&without_factors(&stated).1);
        let is_part = |word: &String| {
            is_in(FORCES, word) || LENGTHS.iter().any(|(names, _)| is_in(names, word))
        };
        let is_understood =
            stated.iter().all(|word| is_part(word) || is_in(JOINTS, word) || is_in("x y z", word));
        let has_ratio = name.contains('/') && words(name).iter().any(|word| is_in(FORCES, word));
        let has_factor = without_factors(&title).0 != 1.0;
        match Self::within(&title) {
            Some(own) if is_understood => Ok(Some(own)),
            None if is_understood && !stated.iter().any(is_part) && !has_ratio && !has_factor => {
                Ok(None)
            }
            _ => {
                let shown = if unit.is_empty() { name } else { unit };
                Err(Error::input(format!("this is no frequency response in a unit that is known: `{shown}` is not a motion over a force"))
                    .cure("export motion over force; if it is that, say in which unit with `--unit`, as in µm/N or g/N"))
            }
        }
    }

    pub fn given(text: &str) -> Result<Self> {
        Self::of_column("", text).ok().flatten().ok_or_else(|| {
            Error::input(format!("`{text}` is no unit of a frequency response"))
                .cure("give one such as m/N, µm/N, (m/s)/N, (m/s²)/N or g/N")
        })
    }

    /// How many of `other` it is.
    pub fn size_in(&self, other: &Self) -> Result<f64> {
        if self.order != other.order {
            return Err(Error::input(format!(
                "its parts are in {} and in {}",
                other.name, self.name
            ))
            .cure("give both in one unit"));
        }
        Ok(self.size / other.size)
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
        Self { name: length.into(), order, size, is_level: false }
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
            ("Real [nm/N]", 0, 1e-3),
            ("[1e-7 m/N]", 0, 0.1),
            ("Real x10^-6 (m/N)", 0, 1.0),
            ("m/N × 10⁻⁹", 0, 1e-3),
            ("0.1 µm/N", 0, 0.1),
            ("Real 2 [µm/N]", 0, 1.0),
            ("dB re 20 µm/N", 0, 20.0),
            ("(m/s**2)/N", 2, 1e6),
            ("in/lb", 0, 25_400.0 / 4.448_221_615),
        ] {
            let unit = Unit::within(title).unwrap();
            assert!(
                unit.order == order && (unit.size / size - 1.0).abs() < 1e-9,
                "{title} is {unit}"
            );
        }
        assert!(["N/m", "Real", "V/V", "m/s"].iter().all(|title| Unit::within(title).is_none()));
        for unit in ["N/µm", "V/V", "m/s²", "g/g", "rad/Nm", "pm/N", "m/MN", "m/N x 10^6", "mV/N"]
        {
            assert!(Unit::of_column("Real", unit).is_err(), "{unit}");
        }
    }
}
