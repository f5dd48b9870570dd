//! An optimum's objective and limits, as functions of its variables.

use std::cmp::Ordering;

use crate::data::results::limit::Limit;
use crate::data::results::outcome::Outcome;
use crate::data::results::output::Output;
use crate::engine::{Findings, Sampling, Wanted};
use crate::io::error::Result;
use crate::model::Model;
use crate::study::response::Response;

/// A limit counts as kept within this share of it.
pub const SLACK: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Variable {
    pub path: String,
    pub bounds: [f64; 2],
}

pub struct Task<'a> {
    pub model: &'a Model,
    pub objective: &'a Output,
    /// 1 to minimise, −1 to maximise.
    pub sign: f64,
    pub variables: &'a [Variable],
    pub limits: Vec<Limit>,
    /// For the objective and each limit, what turns a rough output into that of the whole hole.
    pub corrections: Vec<f64>,
}

/// A place in the cube of the variables, from 0 to 1, and what the model gives there.
#[derive(Clone)]
pub struct Point {
    pub place: Vec<f64>,
    /// The objective, and then the output of each limit.
    pub outputs: Vec<f64>,
    /// The objective, to be made small.
    pub cost: f64,
    /// By how much the worst limit is broken, or 0.
    pub breach: f64,
    /// Whether its peaks are only estimates.
    pub is_rough: bool,
}

impl Point {
    /// The better comes first.
    pub fn order(&self, other: &Self) -> Ordering {
        self.breach.total_cmp(&other.breach).then(self.cost.total_cmp(&other.cost))
    }
}

impl Task<'_> {
    pub fn response(&self) -> Result<Response> {
        Response::new(self.model, [], self.variables.iter().map(|variable| &variable.path))
    }

    pub fn values(&self, place: &[f64]) -> Vec<f64> {
        let value = |(Variable { bounds: [low, high], .. }, share): (&Variable, &f64)| {
            (low + share * (high - low)).clamp(*low, *high)
        };
        self.variables.iter().zip(place).map(value).collect()
    }

    /// From single revolutions, which is quick enough for a search.
    pub fn estimate(&self, response: &mut Response, place: &[f64]) -> Result<Point> {
        response.runner.warnings.clear();
        let wanted = Wanted { sampling: Sampling::Rough(None), ..Wanted::default() };
        Ok(self.evaluate(response, place, wanted, &self.corrections)?.0)
    }

    /// As `simulate` finds it, with its checks and its warnings.
    pub fn verify(&self, place: &[f64]) -> Result<(Point, Outcome)> {
        let (mut response, wanted) =
            (self.response()?, Wanted { checks: true, limits: &self.limits, ..Wanted::default() });
        let (point, outcome) = self.evaluate(&mut response, place, wanted, &[])?;
        Ok((point, Outcome { warnings: response.runner.warnings, ..outcome }))
    }

    fn evaluate(
        &self,
        response: &mut Response,
        place: &[f64],
        wanted: Wanted<'_>,
        corrections: &[f64],
    ) -> Result<(Point, Outcome)> {
        let place: Vec<f64> = place.iter().map(|share| share.clamp(0.0, 1.0)).collect();
        response.set(self.values(&place))?;
        let wanted = response.to_study(wanted, std::slice::from_ref(self.objective));
        let wanted =
            self.limits.iter().fold(wanted, |wanted, limit| wanted.with(&limit.output, true));
        let Findings { outcome, failure, is_rough, .. } = response.runner.evaluate(wanted, None)?;
        if let Some(failure) = failure.filter(|_| wanted.peaks) {
            return Err(failure.about("the peaks of the hole are not known"));
        }
        let mut outputs =
            vec![response.value(&outcome, self.objective, outcome.studied(self.objective))?];
        for limit in &self.limits {
            outputs.push(response.value(&outcome, &limit.output, outcome.bounded(limit))?);
        }
        outputs.iter_mut().zip(corrections).for_each(|(output, factor)| *output *= factor);
        let excesses = self
            .limits
            .iter()
            .zip(&outputs[1..])
            .map(|(limit, &value)| limit.excess(value) - SLACK);
        let breach = excesses.fold(0.0, f64::max);
        Ok((Point { place, cost: self.sign * outputs[0], outputs, breach, is_rough }, outcome))
    }
}
