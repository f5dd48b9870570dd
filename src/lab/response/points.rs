//! One response as points, by all that its file states about its frequencies, units and scale.

use std::f64::consts::TAU;

use nalgebra::Complex;

use super::columns::{Pair, has};
use super::unit::{self, Unit};
use super::{FEWEST_POINTS, Point, no_response};
use crate::data::number::short;
use crate::data::units;
use crate::io::error::{Error, Result, Warning};
use crate::lab::formats::names;
use crate::lab::formats::statement::{Statement, Subject, Topic};
use crate::lab::formats::trace::{Trace, usual_step};

/// Below this, in Hz, a column without a name is not the frequency of a tool's response.
const LOWEST_END: f64 = 20.0;

/// A response, and the statements that hold for it.
pub struct Stated<'a> {
    pub pair: Pair<'a>,
    pub statements: Vec<&'a Statement>,
}

/// The size of a unit of frequency, in Hz.
fn hertz(unit: &str) -> Result<f64> {
    let (factor, unit) = units::split_factor(unit);
    let size = match unit.to_lowercase().replace(' ', "").as_str() {
        "" | "-" | "1/s" | "cps" => 1.0,
        "rad/s" | "rad/sec" | "rads-1" | "rad·s⁻¹" => 1.0 / TAU,
        "cpm" => 1.0 / 60.0,
        _ if units::are_alike(unit, "rpm") => units::factor(unit, "rev/s")?,
        _ if units::are_alike(unit, "s") => return Err(no_response("it runs over time")),
        _ => units::factor(unit, "Hz").map_err(|_| {
            Error::input(format!("`{unit}` is no unit of frequency")).cure("give Hz, kHz or rad/s")
        })?,
    };
    Ok(factor * size)
}

impl Stated<'_> {
    fn about(&self, topic: Topic, subject: Subject) -> Option<&Statement> {
        self.statements
            .iter()
            .copied()
            .find(|own| own.topic() == Some(topic) && own.subject() == subject)
    }

    /// The header's unit for `subject`. A line of one unit for each column starts with the frequency's.
    fn unit_of(&self, subject: Subject) -> Option<&str> {
        let own = self.about(Topic::Unit, subject).map(|statement| &statement.values);
        let listed = self.about(Topic::Unit, Subject::Values).map(|statement| &statement.values);
        let is_frequency = |unit: &&String| hertz(names::bare(unit)).is_ok();
        let unit =
            match subject {
                Subject::Values => own?.iter().find(|unit| {
                    !is_frequency(unit) && !["si", "metric"].contains(&unit.to_lowercase().as_str())
                }),
                Subject::Axis => own
                    .and_then(|values| values.first())
                    .or(listed.and_then(|values| values.iter().find(is_frequency))),
                Subject::Phase => own.and_then(|values| values.first()).or(listed
                    .and_then(|values| values.iter().find(|unit| units::are_alike(unit, "°")))),
                _ => own?.first(),
            };
        unit.map(|unit| names::bare(unit))
    }

    /// A stated frequency or step, in Hz.
    fn frequency(&self, topic: Topic) -> Result<Option<f64>> {
        let Some(statement) = self.about(topic, Subject::Values) else { return Ok(None) };
        let (number, unit) = statement.quantity(&statement.values[0]).unwrap_or_default();
        let unit =
            if unit.is_empty() { self.unit_of(Subject::Axis).unwrap_or_default() } else { &unit };
        Ok(Some(
            number
                * hertz(unit).map_err(|_| {
                    statement.refusal("which is no frequency").cure("give it in Hz")
                })?,
        ))
    }

    /// In Hz, for each row.
    fn frequencies(&self, warnings: &mut Vec<Warning>) -> Result<Vec<f64>> {
        let first = self.pair.parts[0];
        let count = first.values.len();
        let (step, last) =
            (self.frequency(Topic::FrequencyStep)?, self.frequency(Topic::LastFrequency)?);
        let Some(column) = self.pair.frequency else {
            let start = self.frequency(Topic::FirstFrequency)?.unwrap_or(0.0);
            let step = step.or(last.map(|last| (last - start) / (count as f64 - 1.0)));
            let (start, step) = match (&first.axis, step) {
                (Some(axis), None)
                    if axis.unit.is_empty()
                        && first.spots == <[_; 2]>::default()
                        && axis.step < 0.01 =>
                {
                    return Err(no_response("it runs over time"));
                }
                (Some(axis), _) => {
                    (axis.start * hertz(&axis.unit)?, axis.step * hertz(&axis.unit)?)
                }
                (None, Some(step)) => (start, step),
                (None, None) if self.about(Topic::Rate, Subject::Values).is_some() => {
                    return Err(no_response("it states a sampling rate, and so runs over time"));
                }
                (None, None) => {
                    return Err(no_response(
                        "it has no column of rising frequencies, and states no step such as `df`",
                    ));
                }
            };
            return Ok((0..count).map(|row| start + step * row as f64).collect());
        };
        let by_name = [("khz", "kHz"), ("hz", "Hz"), ("rad", "rad/s"), ("rpm cpm", "rpm")];
        let by_name =
            by_name.into_iter().find(|(words, _)| has(&column.name, words)).map(|(_, unit)| unit);
        let own = Some(column.own_unit())
            .filter(|unit| !unit.is_empty() && (!column.unit.is_empty() || by_name.is_none()));
        let size = match own.or(by_name).or(self.unit_of(Subject::Axis)) {
            Some(unit) => hertz(unit)?,
            None => bare_size(column, step, last, warnings)?,
        };
        Ok(column.values.iter().map(|value| size * value).collect())
    }

    /// The unit of one part, if the file states one.
    fn unit(&self, part: &Trace) -> Result<Option<Unit>> {
        if let Some(unit) = Unit::of_column(&part.name, &part.unit)? {
            return Ok(Some(unit));
        }
        let (motion, force) = (
            self.unit_of(Subject::Motion).or(self.unit_of(Subject::Values)),
            self.unit_of(Subject::Force),
        );
        let text = match (motion, force) {
            (Some(motion), Some(force)) if Unit::within(motion).is_none() => {
                format!("({motion})/({force})")
            }
            (Some(whole), _) => whole.into(),
            (None, Some(force)) if force != "N" => format!("unknown/{force}"),
            (None, _) => return Ok(None),
        };
        Unit::of_column("", &text)
    }

    /// What the header multiplies the response by. `has_unit` tells that its unit is known.
    fn scale(&self, has_unit: bool) -> Result<f64> {
        let mut scale = 1.0;
        for statement in self.statements.iter().filter(|own| own.topic() == Some(Topic::Scale)) {
            let (number, unit) = statement.quantity(&statement.values[0]).unwrap_or_default();
            // A sensor's sensitivity or an amplifier's gain has gone into a response that has a unit.
            let is_of_sensor = unit.contains('/')
                || statement.subject() != Subject::Values
                || statement.has("gain sensitivity");
            if statement.has("db") {
                scale *= number;
            } else if !(is_of_sensor && has_unit) && number != 1.0 {
                let why = "and it is not clear whether that has gone into the numbers";
                return Err(statement.refusal(why).cure(
                    "give the unit of the numbers as they stand with `--unit`, as in `1e-6 m/N`",
                ));
            }
        }
        Ok(scale)
    }

    /// The points by rising frequency, and their unit if it is known. The user's `given` unit goes before the file's.
    pub fn points(
        &self,
        given: Option<Unit>,
        notes: &mut Vec<String>,
        warnings: &mut Vec<Warning>,
    ) -> Result<(Vec<Point>, Option<Unit>)> {
        let Pair { parts: [first, second], is_polar, .. } = self.pair;
        let frequencies = self.frequencies(warnings)?;
        let (unit, mut scales) = match given {
            Some(unit) => (Some(unit), [1.0; 2]),
            None => {
                let unit = self.unit(first)?;
                let other = if is_polar { None } else { self.unit(second)? };
                let ratio = unit
                    .as_ref()
                    .zip(other.as_ref())
                    .map_or(Ok(1.0), |(unit, other)| other.size_in(unit))?;
                let unit = unit.or(other);
                let scale = self.scale(unit.is_some())?;
                (unit, [scale, scale * ratio])
            }
        };
        let title = |part: &Trace| format!("{} {}", part.name, part.unit);
        let in_decibels = has(&title(first), "db")
            || unit.as_ref().is_some_and(|unit| unit.is_level)
            || self.unit_of(Subject::Values).is_some_and(|unit| has(unit, "db"));
        if has(&title(first), "log lg ln log10") && !in_decibels {
            return Err(Error::input(format!(
                "`{}` is a logarithm of an unknown kind",
                first.name
            ))
            .cure("export the size itself, or in dB"));
        }
        let is_polar = is_polar || in_decibels;
        let mut reading = Pair { is_polar, ..self.pair }.reading();
        if is_polar {
            let in_degrees = unit::is_in_degrees(second, self.unit_of(Subject::Phase))?;
            scales[1] = if in_degrees { 1_f64.to_radians() } else { 1.0 };
            reading += if in_degrees { " in degrees" } else { " in radians" };
        }
        let value = |a: f64, b: f64| match is_polar {
            true => Complex::from_polar(
                scales[0] * if in_decibels { 10_f64.powf(a / 20.0) } else { a },
                scales[1] * b,
            ),
            false => Complex::new(scales[0] * a, scales[1] * b),
        };
        let values = first.values.iter().zip(&second.values).map(|(&a, &b)| value(a, b));
        let mut points: Vec<Point> = frequencies.into_iter().zip(values).collect();
        points.retain(|(frequency, value)| (1e-6..1e9).contains(frequency) && value.is_finite());
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points.dedup_by(|next, kept| next.0 == kept.0);
        if points.len() < FEWEST_POINTS {
            return Err(Error::input(format!(
                "a response of {} frequencies is too short to fit",
                points.len()
            ))
            .cure(format!("give at least {FEWEST_POINTS}")));
        }
        notes.push(format!("Read as frequency, {reading}."));
        Ok((points, unit))
    }
}

/// The size in Hz of a column of frequencies without a unit. A stated `step` or `last` frequency tells it best.
fn bare_size(
    column: &Trace,
    step: Option<f64>,
    last: Option<f64>,
    warnings: &mut Vec<Warning>,
) -> Result<f64> {
    let top = column.values.iter().copied().fold(0.0, f64::max);
    let agrees = |own: f64, stated: Option<f64>| {
        stated.is_some_and(|stated| (own / stated - 1.0).abs() < 0.01)
    };
    let own_step = usual_step(&column.values).unwrap_or_default().abs();
    if let Some(size) = [1.0, 1.0 / TAU, 1e3]
        .into_iter()
        .find(|size| agrees(size * own_step, step) || agrees(size * top, last))
    {
        return Ok(size);
    }
    if has(&column.name, "omega ω") {
        return Ok(1.0 / TAU);
    }
    if has(&column.name, "w") {
        let message =
            format!("`{}` has no unit, and is taken as an angular frequency in rad/s", column.name);
        warnings.push(Warning::new(
            "assumed_unit",
            message,
            "name it `omega`, or `f` if it is in Hz",
        ));
        return Ok(1.0 / TAU);
    }
    if top < LOWEST_END && !has(&column.name, "f freq* fréq* frec*") {
        return Err(Error::input(format!("its first column ends at {}, so these seem to be signals over time, and no frequency response", short(top)))
            .cure("export the response that the analyser works out from the blows; if the column is in kHz, name it `f [kHz]`"));
    }
    Ok(1.0)
}
