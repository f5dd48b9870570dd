//! One model, simulated once.

use cutforce_api::Frame;

use crate::data::results::outcome::Outcome;
use crate::data::results::series::{Collected, Interval};
use crate::data::table::Table;
pub use crate::engine::Recorded;
use crate::engine::{Detail, Runner, Series, Wanted};
use crate::io::error::{Result, Warning};
use crate::model::Model;
use crate::model::checked::Checked;

/// What to simulate besides the steady cuts.
#[derive(Clone, Copy, Default)]
pub struct Simulation {
    /// Of fx and fy; by default the process's own.
    pub frame: Option<Frame>,
    pub hole: bool,
    /// So many revolutions of a vibrating tool, and whether their loads are kept.
    pub transient: Option<(usize, bool)>,
}

impl Simulation {
    /// Gives the outcome, and the motion of a transient.
    pub fn run(self, model: Checked, series: Series<'_>) -> Result<(Outcome, Option<Recorded>)> {
        let Self { frame, hole, transient } = self;
        let vibration = transient
            .map_or(Detail::Advice, |(revolutions, loads)| Detail::Transient(revolutions, loads));
        let wanted =
            Wanted { frame, hole, figures: true, checks: true, vibration, ..Wanted::default() };
        let mut runner = Runner::new(model);
        let findings = runner.evaluate(wanted, series)?;
        Ok((Outcome { warnings: runner.warnings, ..findings.outcome }, findings.recorded))
    }

    /// The loads against time: of the hole, or else of one revolution.
    pub fn series(self, model: &Model, interval: Interval) -> Result<(Table, Vec<Warning>)> {
        let mut rows = Collected::default();
        let (outcome, _) = self.run(model.check()?, Some((&mut rows, interval)))?;
        Ok((rows.into_table(), outcome.warnings))
    }
}

/// Gives what `work` gives, with the warnings that it has drawn.
pub(super) fn with_runner<T>(
    model: &Model,
    work: impl FnOnce(&mut Runner) -> Result<T>,
) -> Result<(T, Vec<Warning>)> {
    let mut runner = Runner::new(model.check()?);
    Ok((work(&mut runner)?, runner.warnings))
}

impl Model {
    /// Simulates a steady revolution in each layer, and checks the whole cut.
    pub fn simulate(&self) -> Result<Outcome> {
        Ok(Simulation::default().run(self.check()?, None)?.0)
    }

    /// Does the same, and also makes the whole hole.
    pub fn simulate_hole(&self) -> Result<Outcome> {
        Ok(Simulation { hole: true, ..Simulation::default() }.run(self.check()?, None)?.0)
    }

    /// The distribution along the edge.
    pub(crate) fn edge(&self) -> Result<(Table, Vec<Warning>)> {
        with_runner(self, Runner::edge)
    }

    /// The chip of one tooth at one angle, in radians.
    pub(crate) fn chip_section(&self, tooth: usize, angle: f64) -> Result<(Table, Vec<Warning>)> {
        with_runner(self, |runner| runner.chip_section(tooth, angle))
    }
}
