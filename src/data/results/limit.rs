//! A user's bound on an output.

use super::checks::{Check, TEMPERATURE};
use super::heat::HOTTEST;
use super::loads::Statistic;
use super::output::Output;
use crate::data::number::short;
use crate::io::error::{Error, Result};

/// A bound on an output, for `Model::plan` and `Goal::within`.
///
/// The output has the path that it has in `simulate --json`, and the bound is in its unit. In a hole, a
/// bare load such as `thrust_n` is bounded at its peak, and `mean.thrust_n` in each revolution.
#[derive(Clone, Debug)]
pub struct Limit {
    pub(crate) output: Output,
    pub(crate) value: f64,
    pub(crate) is_upper: bool,
}

impl Limit {
    /// The output must not be above `value`.
    pub fn at_most(output: &str, value: f64) -> Self {
        Self { output: Output::new(output), value, is_upper: true }
    }

    /// The output must not be below `value`.
    pub fn at_least(output: &str, value: f64) -> Self {
        Self { is_upper: false, ..Self::at_most(output, value) }
    }

    pub(crate) fn check_value(&self) -> Result<()> {
        let message = format!("the limit on `{}` is no finite number", self.output.path);
        if self.value.is_finite() {
            Ok(())
        } else {
            Err(Error::input(message).cure("give one, or leave the limit out"))
        }
    }

    /// The lowest of the upper `limits` on the output at `path`.
    pub(crate) fn upper(limits: &[Self], path: &str) -> Option<f64> {
        let own = limits.iter().filter(|limit| limit.is_upper && limit.output.path == path);
        own.map(|limit| limit.value).reduce(f64::min)
    }

    /// What it bounds of a load whose path names no statistic.
    pub(crate) fn statistic(&self, is_hole: bool) -> Statistic {
        if is_hole && self.is_upper { Statistic::Max } else { Statistic::Mean }
    }

    /// By which share of it `value` breaks it; below 0 if it is kept.
    pub(crate) fn excess(&self, value: f64) -> f64 {
        let beyond = if self.is_upper { value - self.value } else { self.value - value };
        beyond / if self.value == 0.0 { 1.0 } else { self.value.abs() }
    }

    /// `value` is None if the output is not known.
    pub(crate) fn check(&self, value: Option<f64>) -> Check {
        let name = match (self.output.path.as_str(), self.is_upper) {
            (HOTTEST, true) => TEMPERATURE.into(),
            (path, true) => path.into(),
            (path, false) => format!("least {path}"),
        };
        let value = value.unwrap_or(f64::NAN);
        let is_inverse = !self.is_upper && value > 0.0 && self.value > 0.0;
        let share = if is_inverse { self.value / value } else { 1.0 + self.excess(value) };
        Check::new(name, value, self.value).with_share(share)
    }

    /// Such as `at most 400`.
    pub(crate) fn words(&self) -> String {
        format!("at {} {}", if self.is_upper { "most" } else { "least" }, short(self.value))
    }
}
