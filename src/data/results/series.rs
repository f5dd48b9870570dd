//! Loads against time, as rows that are handed on one by one.

use crate::data::table::{Column, Table};
use crate::io::error::{Error, Result};

/// Takes the rows of a series as they are worked out.
pub trait SeriesSink {
    /// Gets the names of the columns and the number of rows to come.
    fn start(&mut self, columns: &[String], rows: usize) -> Result<()>;
    fn row(&mut self, values: &[f64]) -> Result<()>;
}

/// How often a series has a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interval {
    Step,
    /// The means of each revolution, and its greatest side force.
    Revolution,
}

/// Collects a series in memory.
#[derive(Default)]
pub struct Collected(Vec<(String, Vec<f64>)>);

impl Collected {
    /// A series in memory takes at most this many numbers.
    const CELLS: usize = 40_000_000;

    pub fn into_table(self) -> Table {
        self.0.into_iter().map(|(name, values)| (name, Column::Numbers(values.into()))).collect()
    }
}

impl SeriesSink for Collected {
    fn start(&mut self, columns: &[String], rows: usize) -> Result<()> {
        if rows * columns.len() > Self::CELLS {
            return Err(Error::input(format!("a series of {rows} rows is too long to hold")).cure(
                "take one row for each revolution, lower `resolution.steps`, or write it to a \
                 file with `simulate --series`",
            ));
        }
        self.0 = columns.iter().map(|name| (name.clone(), Vec::with_capacity(rows))).collect();
        Ok(())
    }

    fn row(&mut self, values: &[f64]) -> Result<()> {
        self.0.iter_mut().zip(values).for_each(|((_, column), &value)| column.push(value));
        Ok(())
    }
}
