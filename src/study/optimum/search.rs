//! The search for an optimum: scouts over the whole range, and COBYLA from the best of them.

use std::cell::RefCell;

use basin::{
    Cobyla, ConstraintDescription, ConstraintSet, ConstraintSolveError, CostFunction,
    EvaluationKind, Executor, NoBounds, NoLinearConstraints, NoNonlinearBlock, NonlinearBlock,
    NonlinearBlocks, NonlinearInequalityValues, SelectedState,
};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::task::{Point, Task};
use crate::data::results::limit::Limit;
use crate::data::results::vibration::GROWTH;
use crate::io::context::Context;
use crate::io::error::{Error, Result};
use crate::io::progress::Progress;
use crate::study::response::Response;

/// The search starts from the best few of this many points for each parameter.
const SCOUTS: usize = 24;
/// Lobes make many small pockets.
const SCOUTS_AMONG_LOBES: usize = 200;
const STARTS: usize = 4;

pub struct Found {
    pub best: Point,
    /// How far the cost varies over the range.
    pub scale: f64,
    /// Why the first scout that failed did so.
    pub refusal: Option<Error>,
}

impl Task<'_> {
    /// Each variable's range is cut into even strata, and each stratum is tried once.
    fn scouts(&self) -> Vec<Vec<f64>> {
        let has_lobes = self.objective.path == GROWTH
            || self.limits.iter().any(|limit| limit.output.path == GROWTH);
        let count = self.variables.len() * if has_lobes { SCOUTS_AMONG_LOBES } else { SCOUTS };
        let (mut random, mut places) = (ChaCha8Rng::seed_from_u64(0), vec![Vec::new(); count]);
        for _ in self.variables {
            let mut strata: Vec<usize> = (0..count).collect();
            strata.sort_by_cached_key(|_| random.random::<u64>());
            for (place, stratum) in places.iter_mut().zip(strata) {
                place.push(stratum as f64 / (count - 1) as f64);
            }
        }
        places
    }

    pub fn search(&self) -> Result<Found> {
        let (progress, context) = (Progress::new("optimum", STARTS + 1), Context::current());
        let scout = |place: &Vec<f64>| context.run(|| self.estimate(&mut self.response()?, place));
        let scouts: Vec<Result<Point>> = self.scouts().par_iter().map(scout).collect();
        let refusal = scouts.iter().find_map(|scout| scout.as_ref().err()).cloned();
        let mut scouts: Vec<Point> = scouts.into_iter().flatten().collect();
        scouts.sort_by(Point::order);
        progress.advance(1);
        let scale =
            scouts.iter().map(|scout| (scout.cost - scouts[0].cost).abs()).fold(1e-300, f64::max);
        let polish = |start: &Point| {
            context
                .run(|| Ok(self.polish(self.response()?, start, scale)))
                .inspect(|_| progress.advance(1))
        };
        let polished = scouts[..scouts.len().min(STARTS)]
            .par_iter()
            .map(polish)
            .collect::<Result<Vec<Point>>>()?;
        match polished.into_iter().min_by(Point::order) {
            Some(best) => Ok(Found { best, scale, refusal }),
            None => Err(refusal.unwrap_or(Error::input("there is nothing to vary"))),
        }
    }

    /// The best point that COBYLA meets on its way from `start`.
    pub fn polish(&self, response: Response, start: &Point, scale: f64) -> Point {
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
    task: &'a Task<'a>,
    state: &'a RefCell<State>,
    origin: f64,
    scale: f64,
}

impl Search<'_> {
    /// None where the model refuses the values.
    fn point(&self, place: &[f64]) -> Option<Point> {
        let State { response, last, best } = &mut *self.state.borrow_mut();
        if last.as_ref().is_none_or(|last| last.place != place) {
            *last = self.task.estimate(response, place).ok();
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
