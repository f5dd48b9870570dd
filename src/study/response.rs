//! A model as a function: numbers in at some paths, outputs out.

use crate::data::outcome::Outcome;
use crate::engine::Runner;
use crate::io::error::Result;
use crate::model::Model;
use crate::model::node::Node;

pub struct Response {
    pub runner: Runner,
    /// What each slot holds; NaN if it is not known.
    filled: Vec<f64>,
}

impl Response {
    /// `model` with the overrides `fixed`, and with the numbers at `paths` left open.
    pub fn new<'a>(
        model: &Model,
        fixed: impl IntoIterator<Item = (String, Node)>,
        paths: impl IntoIterator<Item = &'a String>,
    ) -> Result<Self> {
        let slots: Vec<(String, Node)> = Model::slots(paths).collect();
        let filled = vec![f64::NAN; slots.len()];
        Ok(Self {
            runner: Runner::new(model.variant(fixed.into_iter().chain(slots))?.check()?),
            filled,
        })
    }

    pub fn set(&mut self, numbers: impl IntoIterator<Item = f64>) -> Result<()> {
        for (slot, (filled, x)) in self.filled.iter_mut().zip(numbers).enumerate() {
            if *filled != x {
                *filled = f64::NAN;
                self.runner.set(slot, x)?;
                *filled = x;
            }
        }
        Ok(())
    }

    /// Makes the next `set` fill in every slot, and so raise its warnings again.
    pub fn forget(&mut self) {
        self.filled.fill(f64::NAN);
    }

    /// The outputs at `paths`, or the parameters there. It simulates no more than they need, and keeps the warnings.
    pub fn outputs(&mut self, paths: &[String]) -> Result<Vec<f64>> {
        if paths.iter().all(|path| is_total(path)) {
            let totals = self.runner.totals()?;
            if let Some(values) = paths.iter().map(|path| totals.get(path)).collect() {
                return Ok(values);
            }
        }
        let outcome = self.outcome(paths.iter().any(|path| needs_hole(path)))?;
        paths
            .iter()
            .map(|path| self.runner.model().number(path).map_or_else(|| outcome.get(path), Ok))
            .collect()
    }

    /// All outputs. The warnings stay with the runner.
    pub fn outcome(&mut self, hole: bool) -> Result<Outcome> {
        let mut outcome = self.runner.outcome(None, hole)?;
        self.runner.warnings.append(&mut outcome.warnings);
        Ok(outcome)
    }
}

fn is_total(path: &str) -> bool {
    !["process.", "zones.", "hole.", "edge.", "material."].iter().any(|part| path.starts_with(part))
}

pub fn needs_hole(path: &str) -> bool {
    path.starts_with("hole.")
}
