//! The best value of an output within bounds and limits.

use std::cell::RefCell;

use basin::{
    Cobyla, ConstraintDescription, ConstraintSet, ConstraintSolveError, CostFunction,
    EvaluationKind, Executor, NoBounds, NoLinearConstraints, NoNonlinearBlock, NonlinearBlock,
    NonlinearBlocks, NonlinearInequalityValues, SelectedState,
};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::limit::Limit;
use super::response::Response;
use crate::data::number::short;
use crate::data::vibration::GROWTH;
use crate::io::context::Context;
use crate::io::error::{Error, Result, Warning};
use crate::io::progress::Progress;
use crate::model::Model;

/// The search starts from the best few of this many points for each parameter.
const SCOUTS: usize = 24;
/// Lobes make many small pockets.
const SCOUTS_AMONG_LOBES: usize = 200;
const STARTS: usize = 4;
/// A limit counts as kept within this share of it, and as binding within a thousand times that.
const SLACK: f64 = 1e-6;

pub struct Variable {
    pub path: String,
    pub bounds: [f64; 2],
}

pub struct Task {
    pub objective: String,
    /// 1 to minimise, −1 to maximise.
    pub sign: f64,
    pub variables: Vec<Variable>,
    pub limits: Vec<Limit>,
}

pub struct Optimum {
    pub values: Vec<f64>,
    /// The objective, and then the output of each limit.
    pub outputs: Vec<f64>,
    /// For each variable, and then for each limit, whether it holds the optimum back.
    pub is_binding: Vec<bool>,
    pub warnings: Vec<Warning>,
}

/// A place in the cube of the variables, from 0 to 1, and what the model gives there.
#[derive(Clone)]
struct Point {
    place: Vec<f64>,
    outputs: Vec<f64>,
    /// The objective, to be made small.
    cost: f64,
    /// By how much the worst limit is broken, or 0.
    breach: f64,
}

impl Point {
    fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.breach.total_cmp(&other.breach).then(self.cost.total_cmp(&other.cost))
    }
}

impl Task {
    fn values(&self, place: &[f64]) -> Vec<f64> {
        self.variables
            .iter()
            .zip(place)
            .map(|(Variable { bounds: [low, high], .. }, share)| {
                (low + share * (high - low)).clamp(*low, *high)
            })
            .collect()
    }

    fn evaluate(&self, response: &mut Response, place: &[f64]) -> Result<Point> {
        let place: Vec<f64> = place.iter().map(|share| share.clamp(0.0, 1.0)).collect();

        response.runner.warnings.clear();
        response.set(self.values(&place))?;
        let outputs = response.studied(std::slice::from_ref(&self.objective), &self.limits)?;
        let breach = self
            .limits
            .iter()
            .zip(&outputs[1..])
            .map(|(limit, &value)| limit.excess(value) - SLACK)
            .fold(0.0, f64::max);
        Ok(Point { place, cost: self.sign * outputs[0], outputs, breach })
    }

    pub fn solve(&self, model: &Model) -> Result<Optimum> {
        let (count, response) = (self.variables.len(), || {
            Response::new(model, [], self.variables.iter().map(|variable| &variable.path))
        });
        let progress = Progress::new("optimum", STARTS + 1);
        let has_lobes =
            self.objective == GROWTH || self.limits.iter().any(|limit| limit.output == GROWTH);
        let tried = count * if has_lobes { SCOUTS_AMONG_LOBES } else { SCOUTS };
        let mut random = ChaCha8Rng::seed_from_u64(0);
        // Each variable's range is cut into even strata, and each is tried once.
        let strata: Vec<Vec<usize>> = (0..count)
            .map(|_| {
                let mut order: Vec<usize> = (0..tried).collect();
                order.sort_by_cached_key(|_| random.random::<u64>());
                order
            })
            .collect();
        let place = |scout: usize| {
            strata
                .iter()
                .map(|order| order[scout] as f64 / (tried - 1) as f64)
                .collect::<Vec<f64>>()
        };
        let context = Context::current();
        let scouts: Vec<Result<Point>> = (0..tried)
            .into_par_iter()
            .map(|scout| context.run(|| self.evaluate(&mut response()?, &place(scout))))
            .collect();
        let refusal = scouts.iter().find_map(|scout| scout.as_ref().err()).cloned();
        let mut scouts: Vec<Point> = scouts.into_iter().flatten().collect();
        scouts.sort_by(Point::order);
        progress.advance(1);
        let scale =
            scouts.iter().map(|scout| (scout.cost - scouts[0].cost).abs()).fold(1e-300, f64::max);
        let polish = |start: &Point| {
            context
                .run(|| Ok(self.polish(response()?, start, scale)))
                .inspect(|_| progress.advance(1))
        };
        let polished = scouts[..scouts.len().min(STARTS)]
            .par_iter()
            .map(polish)
            .collect::<Result<Vec<Point>>>()?;
        let best = polished
            .into_iter()
            .min_by(Point::order)
            .ok_or_else(|| refusal.clone().unwrap_or(Error::input("there is nothing to vary")))?;

        let values = self.values(&best.place);
        if best.breach > 0.0 {
            let at: Vec<String> = self
                .variables
                .iter()
                .zip(&values)
                .map(|(variable, &value)| format!("{} = {}", variable.path, short(value)))
                .collect();
            let broken = self
                .limits
                .iter()
                .zip(&best.outputs[1..])
                .filter(|(limit, value)| limit.excess(**value) > SLACK);
            let broken: Vec<String> = broken
                .map(|(limit, &value)| format!("{} (it is {})", limit.words(), short(value)))
                .collect();
            let message = format!(
                "nothing is feasible: the nearest point found, {}, still breaks {}",
                at.join(", "),
                broken.join(" and ")
            );
            return Err(Error::failed(message).cure("relax a limit, or widen the bounds"));
        }
        let mut last = response()?;
        self.evaluate(&mut last, &best.place)?;
        let refused = refusal.map(|error| {
            error.about("part of the search's range is not valid").into_warning("invalid_range")
        });
        let at_bounds = best.place.iter().map(|share| !(1e-5..=1.0 - 1e-5).contains(share));
        let at_limits = self
            .limits
            .iter()
            .zip(&best.outputs[1..])
            .map(|(limit, &value)| limit.excess(value) > -1e3 * SLACK);
        let warnings = last
            .runner
            .model()
            .warnings()
            .into_iter()
            .chain(last.runner.warnings)
            .chain(refused)
            .collect();
        Ok(Optimum {
            values,
            is_binding: at_bounds.chain(at_limits).collect(),
            outputs: best.outputs,
            warnings,
        })
    }

    /// The best point that COBYLA meets on its way from `start`.
    fn polish(&self, response: Response, start: &Point, scale: f64) -> Point {
        let state =
            RefCell::new(State { response, last: Some(start.clone()), best: start.clone() });
        let search = Search { task: self, state: &state, origin: start.cost, scale };
        let solver = Cobyla::new().with_initial_radius(0.1).with_final_radius(1e-8);
        let budget = 200 * (self.variables.len() as u64 + 1);
        // However the solver ends, the best point that it has met is a true one.
        let _ = Executor::new(search, solver, SelectedState::new(start.place.clone()))
            .max_evaluations(EvaluationKind::Cost, budget)
            .run();
        state.into_inner().best
    }
}

struct State {
    response: Response,
    last: Option<Point>,
    best: Point,
}

struct Search<'a> {
    task: &'a Task,
    state: &'a RefCell<State>,
    origin: f64,
    scale: f64,
}

impl Search<'_> {
    /// None where the model refuses the values.
    fn point(&self, place: &[f64]) -> Option<Point> {
        let State { response, last, best } = &mut *self.state.borrow_mut();
        if last.as_ref().is_none_or(|last| last.place != place) {
            *last = self.task.evaluate(response, place).ok();
        }
        last.clone().inspect(|point| {
            if point.order(best).is_lt() {
                *best = point.clone()
            }
        })
    }
}

impl basin::Constraints for Search<'_> {
    type Set = ConstraintSet<
        NoBounds,
        NoLinearConstraints,
        NonlinearBlocks<NoNonlinearBlock, NonlinearBlock>,
    >;

    fn constraints(&self) -> <Self::Set as ConstraintDescription>::Borrowed<'_> {
        ConstraintSet::new()
            .with_nonlinear_inequalities(2 * self.task.variables.len() + self.task.limits.len())
    }
}

impl CostFunction for Search<'_> {
    type Param = Vec<f64>;
    type Output = f64;
    type Error = std::convert::Infallible;

    fn cost(&self, place: &Vec<f64>) -> Result<f64, Self::Error> {
        Ok(self.point(place).map_or(10.0, |point| (point.cost - self.origin) / self.scale))
    }
}

impl NonlinearInequalityValues for Search<'_> {
    type Param = Vec<f64>;
    type Values = Vec<f64>;
    type Error = std::convert::Infallible;

    fn nonlinear_inequalities(
        &self,
        place: &Vec<f64>,
    ) -> Result<Vec<f64>, ConstraintSolveError<Self::Error>> {
        let point = self.point(place);
        let excess = |(index, limit): (usize, &Limit)| {
            point.as_ref().map_or(1.0, |point| limit.excess(point.outputs[index + 1]))
        };
        Ok(place
            .iter()
            .flat_map(|share| [-share, share - 1.0])
            .chain(self.task.limits.iter().enumerate().map(excess))
            .collect())
    }
}
