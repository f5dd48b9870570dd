//! The tests that a model is fitted to, and how their errors count.

use std::path::PathBuf;

use crate::io::error::{Result, unknown};
use crate::lab::test_series::{Reading, TestSeries};
use crate::model::Model;
use crate::study::measure::{Data, Treatment};

/// How a fit scales its residuals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// Each output's residuals are divided by the root mean square of its measurements.
    #[default]
    Absolute,
    /// Each residual is divided by its measurement.
    Relative,
}

impl Loss {
    /// Each with its name and what it does.
    pub(crate) const ALL: [(Self, &str, &str); 2] = [
        (
            Self::Absolute,
            "absolute",
            "Each output's residuals are divided by the root mean square of its measurements",
        ),
        (Self::Relative, "relative", "Each residual is divided by its measurement"),
    ];

    pub(crate) fn named(name: &str) -> Result<Self> {
        let loss = Self::ALL.iter().find(|(_, known, _)| known.eq_ignore_ascii_case(name));
        loss.map(|&(loss, ..)| loss)
            .ok_or_else(|| unknown("loss", name, Self::ALL.map(|(_, name, _)| name)))
    }
}

/// What [`Model::calibrate`] fits to: a table with one test in each row, or one recording.
#[derive(Clone)]
#[must_use]
pub struct Tests {
    data: Data,
    channels: String,
    treatment: Treatment,
    pub(super) loss: Loss,
    /// What the names of recordings in a table in memory are relative to.
    pub(crate) folder: PathBuf,
    /// Whether a cure names the options as the command has them.
    pub(crate) is_for_command: bool,
}

impl Tests {
    /// Columns are named by the model's paths, such as `process.feed`, and by outputs, such as `thrust_n`.
    pub fn new(data: impl Into<Data>) -> Self {
        Self {
            data: data.into(),
            channels: String::new(),
            treatment: Treatment::default(),
            loss: Loss::default(),
            folder: PathBuf::new(),
            is_for_command: false,
        }
    }

    /// Which channel or column is which output, as in `thrust_n=-Fz,torque_nm=0.5*Mz`.
    pub fn channels(self, map: &str) -> Self {
        Self { channels: map.into(), ..self }
    }

    /// How the recordings are read.
    pub fn treatment(self, treatment: Treatment) -> Self {
        Self { treatment, ..self }
    }

    /// By default it is absolute.
    pub fn loss(self, loss: Loss) -> Self {
        Self { loss, ..self }
    }

    pub(super) fn read(&self, model: &Model) -> Result<TestSeries> {
        self.treatment.check()?;
        let (Treatment { settings, hints }, model) = (self.treatment.clone(), model.check()?);
        let reading = Reading {
            channels: self.channels.clone(),
            settings,
            hints,
            is_for_script: !self.is_for_command,
        };
        match &self.data {
            Data::File(path) => TestSeries::read(path, &model, &reading),
            Data::Table(table) => TestSeries::from_table(table, &self.folder, &model, &reading),
        }
    }
}
