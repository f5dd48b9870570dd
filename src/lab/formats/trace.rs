//! A file's columns of numbers, before it is known which are time and which are channels.

use std::io;

use super::names::{self, Nature};
use super::statement::{Statement, Subject};
use crate::data::statistics::median;
use crate::data::table::{Column, Table};
use crate::data::units;
use crate::io::error::{Error, Result, Warning};
use crate::io::limits;

#[derive(Clone, Default)]
pub struct Trace {
    /// Empty if the file gives none.
    pub name: String,
    pub unit: String,
    pub values: Vec<f64>,
    /// What the values run over, if the format states it as a first value and a step.
    pub axis: Option<Axis>,
    /// Whether the format itself marks it as the time.
    pub is_time: bool,
    /// The part of the file that holds it, such as a TDMS group or a MAT struct; else empty.
    pub group: String,
    /// Of a response: where the motion was measured, and where the hammer hit.
    pub spots: [Spot; 2],
}

#[derive(Clone, Default, PartialEq)]
pub struct Axis {
    pub start: f64,
    pub step: f64,
    /// Empty if the file gives none.
    pub unit: String,
    /// The moment from which `start` counts, in seconds on a clock that the whole file shares.
    pub origin: Option<f64>,
}

impl Axis {
    pub fn new(start: f64, step: f64, unit: &str) -> Option<Self> {
        let is_sound = start.is_finite() && (1e-12..1e9).contains(&step);
        is_sound.then(|| Self { start, step, unit: unit.into(), origin: None })
    }
}

/// A place and a direction on a structure, as far as a file states them.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Spot {
    pub point: Option<String>,
    /// 0, 1 and 2 are along x, y and z, and 3 to 5 about them.
    pub direction: Option<usize>,
}

impl Trace {
    /// Its unit, which may be part of its name.
    pub fn own_unit(&self) -> &str {
        if self.unit.is_empty() {
            units::split_name(&self.name).1.unwrap_or_default()
        } else {
            &self.unit
        }
    }

    pub fn nature(&self) -> Nature {
        names::nature(&self.name, self.own_unit())
    }

    fn rises(&self) -> bool {
        self.values.is_sorted()
            && (self.values.len() < 2 || self.values.first() < self.values.last())
    }

    pub fn is_stated_time(&self) -> bool {
        self.is_time
            || (names::is_time(&self.name) || units::are_alike(self.own_unit(), "s"))
                && self.rises()
    }

    /// Whether nothing tells what it is, and it rises as a time does: evenly, or so but for rounding.
    pub fn could_be_time(&self) -> bool {
        let (values, count) = (&self.values, self.values.len());
        if !(self.nature() == Nature::Unknown
            && self.own_unit().is_empty()
            && count > 2
            && self.rises())
        {
            return false;
        }
        let step = usual_step(values).unwrap_or_default();
        let even =
            values.array_windows().filter(|[a, b]| (b - a - step).abs() < 0.5 * step).count();
        3 * even >= 2 * (count - 1) || (count >= 20 && is_straight(values))
    }
}

/// Tells which of `all` lie in the part of the file that `statement` is about, and are not another channel.
pub fn scope<'a>(statement: &'a Statement, all: &[Trace]) -> impl Fn(&Trace) -> bool + use<'a> {
    let is_named = |trace: &Trace| statement.names(units::split_name(&trace.name).0);
    // `X unit: s` is about the time, and `X unit: kN` about a channel `X`.
    let is_about_axis = statement.subject() == Subject::Axis && !statement.gives_load_unit();
    let names_channel =
        !statement.channel.is_empty() || (!is_about_axis && all.iter().any(is_named));
    let is_about_values = statement.subject() != Subject::Other;
    move |trace| {
        let rest = trace.group.strip_prefix(&statement.group);
        let is_in_group = statement.group.is_empty()
            || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'));
        is_in_group && if names_channel { is_named(trace) } else { is_about_values }
    }
}

/// What a file is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Real numbers over time.
    Signals,
    /// Frequency responses, as real and imaginary parts.
    Responses,
}

pub struct Traces {
    pub purpose: Purpose,
    pub list: Vec<Trace>,
    /// All else that the file says.
    pub statements: Vec<Statement>,
    /// The part of the file that is being read.
    pub group: String,
    pub notes: Vec<String>,
    pub warnings: Vec<Warning>,
    /// How many more values the file may hold.
    pub room: usize,
}

impl Traces {
    /// Compression packs at most about a thousand bytes into one.
    pub fn for_file_of(bytes: u64) -> Self {
        let room = bytes.saturating_mul(1100).min(limits::RECORDED_VALUES as u64) as usize;
        Self {
            purpose: Purpose::Signals,
            list: Vec::new(),
            statements: Vec::new(),
            group: String::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            room,
        }
    }

    /// The numbers of a table. A column that is only numbered has no name.
    pub fn of_table(table: &Table) -> Result<Self> {
        let mut traces = Self::for_file_of(0);
        for (title, column) in table.columns() {
            let Column::Numbers(values) = column else {
                traces.notes.push(format!("`{title}` is left out, since it holds text."));
                continue;
            };
            // A shorter column is padded at its end.
            let end = values.iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1);
            if let Some(row) = values[..end].iter().position(|value| !value.is_finite()) {
                return Err(Error::input(format!(
                    "`{title}` has no finite number in row {}",
                    row + 1
                ))
                .cure("fill that cell, or drop the row or the column"));
            }
            let (name, unit) =
                names::split(if title.parse::<usize>().is_ok() { "" } else { title });
            let unit = unit.or(table.units.get(title).map(String::as_str)).unwrap_or_default();
            traces.list.push(Trace {
                name: name.into(),
                unit: unit.into(),
                values: values.to_vec(),
                ..Trace::default()
            });
        }
        Ok(traces)
    }

    /// Call it before `count` values are read.
    pub fn make_room(&mut self, count: u64) -> io::Result<usize> {
        let left = usize::try_from(count).ok().and_then(|count| self.room.checked_sub(count));
        self.room = left.ok_or_else(|| {
            io::Error::other(
                "it claims more values than its size allows, or than the limit of 100 million",
            )
        })?;
        Ok(count as usize)
    }

    pub fn longest(&self) -> usize {
        self.list.iter().map(|trace| trace.values.len()).max().unwrap_or(0)
    }

    pub fn leave_out(&mut self, name: &str, why: &str, cure: &str) {
        if self.warnings.len() < 20 {
            self.warnings.push(Warning::new(
                "left_out",
                format!("`{name}` is left out: {why}"),
                cure,
            ));
        }
    }

    /// Notes a single number or text of the part that is being read.
    pub fn state(&mut self, key: &str, value: String) {
        self.statements.push(Statement::new(key, vec![value], &self.group));
    }

    /// Adds the real and the imaginary part of a matrix.
    pub fn add_complex(&mut self, name: &str, rows: usize, [real, imaginary]: [Vec<f64>; 2]) {
        self.add_matrix(&format!("{name} real"), rows, real);
        self.add_matrix(&format!("{name} imaginary"), rows, imaginary);
    }

    /// Adds a matrix that is stored column by column. Its samples run along its longer side.
    pub fn add_matrix(&mut self, name: &str, rows: usize, mut values: Vec<f64>) {
        let columns = values.len() / rows.max(1);
        let (samples, count) = (rows.max(columns), rows.min(columns));
        if let [only] = values[..] {
            return self.state(name, only.to_string());
        }
        if count > MOST_COLUMNS {
            return self.leave_out(
                name,
                "it is a matrix of too many columns",
                "save the channels that are needed",
            );
        }
        let first = self.list.len();
        for column in (0..count).rev() {
            let own = if rows >= columns || count == 1 {
                if column == 0 {
                    std::mem::take(&mut values)
                } else {
                    values.split_off(column * samples)
                }
            } else {
                values.iter().skip(column).step_by(count).copied().collect()
            };
            values.shrink_to_fit();
            let name = if count == 1 { name.into() } else { format!("{name}_{}", column + 1) };
            self.list.insert(
                first,
                Trace { name, values: own, group: self.group.clone(), ..Trace::default() },
            );
        }
    }
}

const MOST_COLUMNS: usize = 1000;

/// The median step from one value to the next.
pub fn usual_step(values: &[f64]) -> Option<f64> {
    let steps: Vec<f64> =
        values.array_windows().step_by(values.len() / 5000 * 2 + 1).map(|[a, b]| b - a).collect();
    (!steps.is_empty()).then(|| median(&steps))
}

/// Whether rising values keep within 1 % of their span of the line from the first to the last.
pub fn is_straight(values: &[f64]) -> bool {
    let span = values[values.len() - 1] - values[0];
    let step = span / (values.len() - 1) as f64;
    values
        .iter()
        .enumerate()
        .all(|(row, value)| (value - values[0] - row as f64 * step).abs() <= 0.01 * span)
}

/// Adds a value. Doubling would reserve far more than the largest files need.
#[inline]
pub fn push(values: &mut Vec<f64>, value: f64) {
    if values.len() == values.capacity() {
        values.reserve_exact(values.len() / 8 + 64);
    }
    values.push(value);
}
