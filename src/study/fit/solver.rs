//! Least squares: directly where the model is linear in its parameters, and else by iteration.

use std::cell::RefCell;

use basin::{
    BoxBounds, ConstraintDescription, ConstraintSet, CostFunction, DenseMatrix, Executor, Jacobian,
    Residual, TrustRegionReflective,
};
use nalgebra::{DMatrix, DVector};

use super::problem::Problem;
use crate::io::error::{Error, Result};
use crate::io::progress::Progress;

const ITERATIONS: u64 = 100;
/// Each round starts afresh from the last one's result, with the scales that it has.
const ROUNDS: usize = 5;

pub struct Solution {
    pub values: Vec<f64>,
    pub is_linear: bool,
    pub has_converged: bool,
}

/// Starts from the model's values. Where those lead nowhere or to a poor fit, it also finds its own.
pub fn solve(problem: &mut Problem<'_>) -> Result<Solution> {
    let own: Vec<f64> = problem.parameters.iter().map(|parameter| parameter.start).collect();
    let first = solve_from(problem, own);
    let judge = |problem: &mut Problem<'_>, solved: &Result<Solution>| {
        solved.as_ref().map_or(f64::INFINITY, |solution| cost(problem, &solution.values))
    };
    let (so_far, enough) =
        (judge(problem, &first), 0.05_f64.powi(2) * problem.weights.len() as f64);
    if first.as_ref().is_ok_and(|first| first.is_linear || (first.has_converged && so_far < enough))
    {
        return first;
    }
    let start = scout(problem);
    let second = solve_from(problem, start);
    if judge(problem, &second) < so_far * (1.0 - 1e-6) { second } else { first }
}

fn cost(problem: &mut Problem<'_>, values: &[f64]) -> f64 {
    problem.residuals(values).map_or(f64::INFINITY, |residuals| residuals.norm_squared())
}

/// The best of a coarse search from typical values, one parameter at a time.
fn scout(problem: &mut Problem<'_>) -> Vec<f64> {
    let mut best: Vec<f64> = problem.parameters.iter().map(|parameter| parameter.typical).collect();
    let mut least = cost(problem, &best);
    for index in (0..2).flat_map(|_| 0..problem.parameters.len()).collect::<Vec<_>>() {
        let ([low, high], from) = (problem.parameters[index].bounds, best[index]);
        for factor in [0.03, 0.1, 0.3, 0.6, 1.7, 3.0, 10.0, 30.0] {
            let mut tried = best.clone();
            tried[index] = from * factor;
            if (low..=high).contains(&tried[index])
                && let lower = cost(problem, &tried)
                && lower < least
            {
                (best, least) = (tried, lower);
            }
        }
    }
    best
}

fn solve_from(problem: &mut Problem<'_>, mut values: Vec<f64>) -> Result<Solution> {
    let residuals = problem.residuals(&values)?;
    if let Some(values) = direct(problem, &values, &residuals) {
        return Ok(Solution { values, is_linear: true, has_converged: true });
    }
    let (mut cost, progress) =
        (residuals.norm_squared(), Progress::new("fit", ITERATIONS as usize));
    for _ in 0..ROUNDS {
        values = iterate(problem, &values, &progress)?;
        let before = std::mem::replace(&mut cost, problem.residuals(&values)?.norm_squared());
        if before - cost <= 1e-9 * cost + 1e-20 {
            return Ok(Solution { values, is_linear: false, has_converged: true });
        }
    }
    Ok(Solution { values, is_linear: false, has_converged: false })
}

/// `matrix` with columns of length 1, and their lengths. A column of zeros stays.
pub fn normalised(matrix: &DMatrix<f64>) -> (DMatrix<f64>, DVector<f64>) {
    let lengths = DVector::from_iterator(
        matrix.ncols(),
        matrix
            .column_iter()
            .map(|column| Some(column.norm()).filter(|&length| length > 0.0).unwrap_or(1.0)),
    );
    (matrix * DMatrix::from_diagonal(&lengths.map(f64::recip)), lengths)
}

/// The solution, if long steps show the model to be linear and the solution is within bounds.
fn direct(problem: &mut Problem<'_>, start: &[f64], residuals: &DVector<f64>) -> Option<Vec<f64>> {
    let step = |index: usize| {
        let (parameter, from) = (&problem.parameters[index], start[index]);
        let [down, up] = parameter.bounds.map(|bound| (bound - from) / 2.0);
        (if up >= -down { up } else { down }).clamp(-parameter.scale(from), parameter.scale(from))
    };
    let steps = DVector::from_fn(start.len(), |index, _| step(index));
    let mut moved = |by: &DVector<f64>| {
        problem
            .residuals((by + DVector::from_column_slice(start)).as_slice())
            .ok()
            .map(|moved| moved - residuals)
    };
    let columns = (0..start.len()).map(|index| {
        Some(
            moved(&DVector::from_fn(
                start.len(),
                |row, _| if row == index { steps[index] } else { 0.0 },
            ))? / steps[index],
        )
    });
    let slopes = DMatrix::from_columns(&columns.collect::<Option<Vec<_>>>()?);
    let (unit, lengths) = normalised(&slopes);
    let change = -unit
        .try_svd(true, true, f64::EPSILON, 10_000)?
        .solve(residuals, 1e-10)
        .ok()?
        .component_div(&lengths);
    let mixed =
        DVector::from_fn(start.len(), |index, _| steps[index] * (0.3 + 0.4 * (index % 2) as f64));
    let mut is_foreseen = |by: &DVector<f64>| {
        moved(by)
            .is_some_and(|moved| (moved - &slopes * by).norm() <= 1e-9 * (1.0 + residuals.norm()))
    };
    (is_foreseen(&mixed) && is_foreseen(&change))
        .then(|| start.iter().zip(&change).map(|(start, change)| start + change).collect())
}

/// The problem in units of each parameter's scale.
struct Scaled<'a, 'p> {
    problem: RefCell<&'a mut Problem<'p>>,
    scales: Vec<f64>,
    bounds: [Vec<f64>; 2],
    progress: &'a Progress,
}

impl Scaled<'_, '_> {
    fn values(&self, scaled: &[f64]) -> Vec<f64> {
        let problem = self.problem.borrow();
        let value = |(index, x): (usize, &f64)| {
            (x * self.scales[index])
                .clamp(problem.parameters[index].bounds[0], problem.parameters[index].bounds[1])
        };
        scaled.iter().enumerate().map(value).collect()
    }
}

impl basin::Constraints for Scaled<'_, '_> {
    type Set = ConstraintSet<BoxBounds<Vec<f64>>>;

    fn constraints(&self) -> <Self::Set as ConstraintDescription>::Borrowed<'_> {
        ConstraintSet::new()
            .with_bounds(BoxBounds::new(Some(&self.bounds[0]), Some(&self.bounds[1])))
    }
}

impl Residual for Scaled<'_, '_> {
    type Param = Vec<f64>;
    type Output = Vec<f64>;
    type Error = Error;

    /// Where the model refuses the values, the residuals are huge, and the solver steps back.
    fn residual(&self, scaled: &Vec<f64>) -> Result<Vec<f64>> {
        let values = self.values(scaled);
        let problem = &mut *self.problem.borrow_mut();
        Ok(problem
            .residuals(&values)
            .map_or_else(|_| vec![1e50; problem.weights.len()], |residuals| residuals.data.into()))
    }
}

impl CostFunction for Scaled<'_, '_> {
    type Param = Vec<f64>;
    type Output = f64;
    type Error = Error;

    fn cost(&self, scaled: &Vec<f64>) -> Result<f64> {
        Ok(self.residual(scaled)?.iter().map(|residual| residual * residual / 2.0).sum())
    }
}

impl Jacobian for Scaled<'_, '_> {
    type Jacobian = DenseMatrix;

    fn jacobian(&self, scaled: &Vec<f64>) -> Result<DenseMatrix> {
        let values = self.values(scaled);
        let slopes = self.problem.borrow_mut().jacobian(&values)?;
        self.progress.advance(1);
        Ok(DenseMatrix::from_fn(slopes.nrows(), slopes.ncols(), |row, column| {
            slopes[(row, column)] * self.scales[column]
        }))
    }
}

fn iterate(problem: &mut Problem<'_>, start: &[f64], progress: &Progress) -> Result<Vec<f64>> {
    let scales: Vec<f64> = problem
        .parameters
        .iter()
        .zip(start)
        .map(|(parameter, &value)| parameter.scale(value))
        .collect();
    let bounds = [0, 1].map(|end| {
        problem
            .parameters
            .iter()
            .zip(&scales)
            .map(|(parameter, scale)| parameter.bounds[end] / scale)
            .collect::<Vec<f64>>()
    });
    let from = start.iter().zip(&scales).map(|(value, scale)| value / scale).collect::<Vec<f64>>();
    let limits: Vec<[f64; 2]> =
        problem.parameters.iter().map(|parameter| parameter.bounds).collect();
    let scaled =
        Scaled { problem: RefCell::new(problem), scales: scales.clone(), bounds, progress };
    let solver = TrustRegionReflective::new().with_absolute_scaled_gradient_tolerance(1e-13);
    let result = Executor::from_start(scaled, solver, from)
        .max_iter(ITERATIONS)
        .run()
        .map_err(|cause| Error::failed(format!("the solver failed: {cause:?}")))?;
    Ok(result
        .param()
        .iter()
        .zip(scales)
        .zip(limits)
        .map(|((x, scale), [low, high])| (x * scale).clamp(low, high))
        .collect())
}
