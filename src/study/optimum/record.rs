//! An optimum, as its users read it.

use crate::data::number::short;
use crate::data::results::checks::{Check, Checks, Verdict};
use crate::data::table::{Column, Table};
use crate::io::error::Warning;
use crate::model::Model;

/// The result of [`Model::optimize`].
#[derive(Clone, Debug)]
pub struct Optimum {
    pub(super) model: Model,
    pub(super) objective: Quantity,
    pub(super) variables: Vec<Quantity>,
    pub(super) limits: Vec<Quantity>,
    pub(crate) checks: Checks,
    pub(super) warnings: Vec<Warning>,
}

/// The objective, a variable or a limited output, at the optimum.
#[derive(Clone, Debug)]
pub(super) struct Quantity {
    pub path: String,
    pub value: f64,
    pub unit: String,
    /// Such as `least`, `0.1 to 0.3` or `at most 400`.
    pub allowed: String,
    /// Whether it holds the optimum back.
    pub binds: bool,
}

impl Optimum {
    /// Of the goal's output.
    pub fn value(&self) -> f64 {
        self.objective.value
    }

    /// Each varied path, with its best value.
    pub fn at(&self) -> impl Iterator<Item = (&str, f64)> {
        self.variables.iter().map(|variable| (variable.path.as_str(), variable.value))
    }

    /// The paths of the variables and limits that hold the optimum back.
    pub fn binding(&self) -> impl Iterator<Item = &str> {
        self.variables
            .iter()
            .chain(&self.limits)
            .filter(|own| own.binds)
            .map(|own| own.path.as_str())
    }

    /// The model with the best values.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Those of the model at the optimum, and one for each limit of the goal.
    pub fn checks(&self) -> &[Check] {
        &self.checks.0
    }

    /// The worst that any check says.
    pub fn verdict(&self) -> Verdict {
        self.checks.verdict()
    }

    /// Every reason to doubt it.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// One row for the goal, for each variable and for each limit.
    pub fn table(&self) -> Table {
        let rows = || [&self.objective].into_iter().chain(&self.variables).chain(&self.limits);
        Table::from_iter([
            ("quantity", rows().map(|row| row.path.clone()).collect::<Column>()),
            ("value", rows().map(|row| row.value).collect()),
            ("unit", rows().map(|row| row.unit.clone()).collect()),
            ("allowed", rows().map(|row| row.allowed.clone()).collect()),
            ("binds", rows().map(|row| String::from(if row.binds { "yes" } else { "" })).collect()),
        ])
    }

    /// What it is, and what binds.
    pub(crate) fn sentence(&self) -> String {
        let (Quantity { path, value, allowed, .. }, binding) =
            (&self.objective, Vec::from_iter(self.binding()));
        let held = if binding.is_empty() {
            "No limit binds.".into()
        } else {
            format!("What binds: {}.", binding.join(", "))
        };
        format!("The {allowed} {path} is {}. {held}", short(*value))
    }
}
