//! A dynamometer's recording, and how it is treated.

use std::path::{Path, PathBuf};

use crate::data::table::Table;
use crate::io::error::{Error, Result};
use crate::lab::recording::measurement::{Measurement, Settings};
use crate::lab::recording::{self, Hints, Recording};

/// Measured data: a file, or a table in memory. A path or a [`Table`] converts into it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Data {
    /// In any format that `cutforce measure` or `cutforce calibrate` reads.
    File(PathBuf),
    /// With the columns that such a file would have.
    Table(Table),
}

impl<P: AsRef<Path>> From<P> for Data {
    fn from(path: P) -> Self {
        Self::File(path.as_ref().into())
    }
}

impl From<Table> for Data {
    fn from(table: Table) -> Self {
        Self::Table(table)
    }
}

/// How a recording is read. By default the window is found in it, and its offset and drift are taken off.
#[derive(Clone, Default)]
#[must_use]
pub struct Treatment {
    pub(crate) settings: Settings,
    pub(crate) hints: Hints,
}

impl Treatment {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the steady cut from `from` to `to`, in seconds.
    pub fn window(mut self, from: f64, to: f64) -> Self {
        self.settings.window = [Some(from), Some(to)];
        self
    }

    /// Leaves offset, drift and corrupt samples in.
    pub fn no_drift(mut self) -> Self {
        self.settings.raw = true;
        self
    }

    /// Filters out what is faster than `hz`.
    pub fn low_pass(mut self, hz: f64) -> Self {
        self.settings.low_pass = Some(hz);
        self
    }

    /// The sampling rate, for a file that does not tell the time.
    pub fn rate(mut self, hz: f64) -> Self {
        self.hints.rate = Some(hz);
        self
    }

    /// Which sheet of a workbook, or which test of a file with several.
    pub fn sheet(mut self, name: &str) -> Self {
        self.hints.sheet = Some(name.into());
        self
    }

    /// Leaves out a column, a channel or a line of the header.
    pub fn ignore(mut self, name: &str) -> Self {
        self.hints.ignored.push(name.into());
        self
    }

    pub(crate) fn check(&self) -> Result<()> {
        for (what, hz) in
            [("a sampling rate", self.hints.rate), ("a low pass", self.settings.low_pass)]
        {
            if hz.is_some_and(|hz| !(1e-9..1e12).contains(&hz)) {
                return Err(Error::input(format!("{what} must be above 0")).cure("give it in Hz"));
            }
        }
        if self.settings.window.iter().flatten().any(|end| !end.is_finite()) {
            return Err(
                Error::input("an end of the window is no finite number").cure("give it in seconds")
            );
        }
        Ok(())
    }

    fn recordings(&self, data: Data) -> Result<Vec<Recording>> {
        self.check()?;
        match data {
            Data::File(path) => recording::read_all(&path, &self.hints),
            Data::Table(table) => Ok(vec![recording::of_table(&table, &self.hints)?]),
        }
    }

    /// The same as [`measure`], for data that must hold one test.
    pub(crate) fn measure_one(&self, data: Data) -> Result<Measurement> {
        Measurement::new(recording::only_test(self.recordings(data)?, &[])?, &self.settings, &[])
    }
}

/// Reads a recording, and sums up its steady cut. Gives one measurement for each test in it.
pub fn measure(data: impl Into<Data>, treatment: &Treatment) -> Result<Vec<Measurement>> {
    let tests = treatment.recordings(data.into())?.into_iter();
    tests.map(|test| Measurement::new(test, &treatment.settings, &[])).collect()
}
