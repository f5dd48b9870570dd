//! A model as a function: numbers in at some paths, outputs out.

use super::limit::Limit;
use crate::data::outcome::{Outcome, Stats};
use crate::data::vibration::{GROWTH, Vibration};
use crate::engine::{Detail, Runner};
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

    /// The outputs at `paths` as `simulate` gives them, or the parameters there. It simulates no more than they need, and keeps the warnings.
    pub fn outputs(&mut self, paths: &[String]) -> Result<Vec<f64>> {
        if paths.iter().all(|path| is_total(path)) {
            let totals = self.runner.totals()?;
            if let Some(values) = paths.iter().map(|path| totals.get(path)).collect() {
                return Ok(values);
            }
        }
        if let Some(at) = paths.iter().position(|path| path == GROWTH) {
            let mut others = paths.to_vec();
            others.remove(at);
            let mut values = if others.is_empty() { Vec::new() } else { self.outputs(&others)? };
            values.insert(at, self.runner.stability()?.growth);
            return Ok(values);
        }
        let outcome = self.outcome(paths)?;
        paths
            .iter()
            .map(|path| self.runner.model().number(path).map_or_else(|| outcome.get(path), Ok))
            .collect()
    }

    /// The totals that a study shows: in a stack or with stages, the worst of the whole hole.
    pub fn totals(&mut self) -> Result<Stats> {
        if self.runner.is_varied() {
            Ok(self.runner.verdict()?.loads)
        } else {
            self.runner.totals()
        }
    }

    /// As [`Runner::totals_at_feeds`], for further `numbers` in the last slot.
    pub fn totals_together(&mut self, numbers: &[f64], take: impl FnMut(Stats)) -> bool {
        let Some((filled, earlier)) = self.filled.split_last_mut() else { return false };
        let all = || std::iter::once(&*filled).chain(numbers);
        if !(all().is_sorted() || all().rev().is_sorted()) {
            return false;
        }
        *filled = f64::NAN;
        self.runner.totals_at_feeds(earlier.len(), numbers, take)
    }

    /// The outputs at `paths` as a study shows them, and then those of `limits`, which are judged
    /// on the whole hole.
    pub fn studied(&mut self, paths: &[String], limits: &[Limit]) -> Result<Vec<f64>> {
        let (is_varied, has_hole) = (self.runner.is_varied(), self.runner.has_hole());
        let limited = |limit: &Limit| {
            (if has_hole { limit.in_hole() } else { limit.output.clone() }, has_hole || is_varied)
        };
        let wanted: Vec<(String, bool)> = paths
            .iter()
            .map(|path| (path.clone(), is_varied))
            .chain(limits.iter().map(limited))
            .collect();
        let needs_verdict = |(path, is_whole): &(String, bool)| {
            (*is_whole && is_total(path))
                || ["machine.load.", "hole.delamination."].iter().any(|part| path.starts_with(part))
        };
        let verdict =
            wanted.iter().any(needs_verdict).then(|| self.runner.verdict()).transpose()?;
        let found: Vec<Option<f64>> = wanted
            .iter()
            .map(|each| {
                let verdict = verdict.as_ref().filter(|_| needs_verdict(each))?;
                verdict.loads.get(&each.0).or_else(|| verdict.find(&each.0))
            })
            .collect();
        let names = paths.iter().chain(limits.iter().map(|limit| &limit.output));
        let rest: Vec<String> = names
            .zip(&found)
            .filter(|(_, found)| found.is_none())
            .map(|(name, _)| name.clone())
            .collect();
        let mut rest = if rest.is_empty() { Vec::new() } else { self.outputs(&rest)? }.into_iter();
        Ok(found.into_iter().filter_map(|found| found.or_else(|| rest.next())).collect())
    }

    /// With the hole and the vibration only if `paths` lie in them. The warnings stay with the runner.
    pub fn outcome(&mut self, paths: &[String]) -> Result<Outcome> {
        let needs = |part: &str| {
            paths.iter().any(|path| path.split_once('.').is_some_and(|(first, _)| first == part))
        };
        self.runner.detail =
            if Vibration::KEYS.into_iter().any(needs) { Detail::Figures } else { Detail::None };
        let mut outcome = self.runner.outcome(None, needs("hole"))?;
        self.runner.warnings.append(&mut outcome.warnings);
        Ok(outcome)
    }
}

fn is_total(path: &str) -> bool {
    path.split_once('.').is_none_or(|(first, _)| ["mean", "min", "max"].contains(&first))
}
