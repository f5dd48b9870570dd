//! A file's columns of numbers, before it is known which are time and which are channels.

use std::io;

use crate::data::table::{Column, Table};
use crate::data::units;
use crate::io::error::{Error, Result, Warning};
use crate::io::limits;

#[derive(Default)]
pub struct Trace {
    /// Empty if the file gives none.
    pub name: String,
    pub unit: String,
    pub values: Vec<f64>,
    /// The first time and the step in seconds, if the file states them.
    pub clock: Option<[f64; 2]>,
    /// Whether the format itself marks it as the time.
    pub is_time: bool,
}

/// What a file is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Real numbers over time.
    Signals,
    /// A frequency response, as its real and its imaginary part. Of several, that along this axis is preferred.
    Response(Option<usize>),
}

pub struct Traces {
    pub purpose: Purpose,
    pub list: Vec<Trace>,
    /// Single numbers, such as a sampling rate, by name.
    pub scalars: Vec<(String, f64)>,
    pub notes: Vec<String>,
    pub warnings: Vec<Warning>,
    /// How many more values the file may hold.
    room: usize,
}

impl Traces {
    /// Compression packs at most about a thousand bytes into one.
    pub fn for_file_of(bytes: u64) -> Self {
        let room = bytes.saturating_mul(1100).min(limits::RECORDED_VALUES as u64) as usize;
        Self {
            purpose: Purpose::Signals,
            list: Vec::new(),
            scalars: Vec::new(),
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
            if let Some(row) = values.iter().position(|value| !value.is_finite()) {
                return Err(Error::input(format!(
                    "`{title}` has no finite number in row {}",
                    row + 1
                ))
                .cure("fill that cell, or drop the row or the column"));
            }
            let (name, unit) =
                units::split_header(if title.parse::<usize>().is_ok() { "" } else { title });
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
            self.warnings.push(Warning::new(format!("`{name}` is left out: {why}"), cure));
        }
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
            return self.scalars.push((name.into(), only));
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
            self.list.insert(first, Trace { name, values: own, ..Trace::default() });
        }
    }
}

const MOST_COLUMNS: usize = 1000;

/// Adds a value. Doubling would reserve far more than the largest files need.
#[inline]
pub fn push(values: &mut Vec<f64>, value: f64) {
    if values.len() == values.capacity() {
        values.reserve_exact(values.len() / 8 + 64);
    }
    values.push(value);
}
