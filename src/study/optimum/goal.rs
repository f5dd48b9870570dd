//! What an optimum is asked for.

use super::task::Variable;
use crate::data::results::limit::Limit;
use crate::data::results::output::Output;

/// What `Model::optimize` seeks, what it may vary, and the limits that it keeps.
#[derive(Clone, Debug)]
#[must_use]
pub struct Goal {
    pub(super) objective: Output,
    pub(super) is_least: bool,
    pub(super) variables: Vec<Variable>,
    pub(super) limits: Vec<Limit>,
}

impl Goal {
    /// The least value of an output, named by its path in `simulate --json`.
    pub fn minimize(output: &str) -> Self {
        Self {
            objective: Output::new(output),
            is_least: true,
            variables: Vec::new(),
            limits: Vec::new(),
        }
    }

    /// The greatest value of an output.
    pub fn maximize(output: &str) -> Self {
        Self { is_least: false, ..Self::minimize(output) }
    }

    /// Lets the number at `path` vary from `least` to `greatest`.
    pub fn over(mut self, path: &str, least: f64, greatest: f64) -> Self {
        self.variables.push(Variable { path: path.into(), bounds: [least, greatest] });
        self
    }

    /// Adds a limit to those of the model's machine, and to that against chatter.
    pub fn within(mut self, limit: Limit) -> Self {
        self.limits.push(limit);
        self
    }
}
