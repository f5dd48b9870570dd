//! Standard errors, confidence intervals and the quality of a fit.
//!
//! Each output has a scatter of its own, so the covariance is a sandwich, and each parameter's
//! degrees of freedom are Satterthwaite's. With one output, these are the textbook formulas.

use nalgebra::{DMatrix, DVector};
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::problem::Problem;
use super::solver::normalised;
use crate::data::number::short;
use crate::data::statistics::{mean, root_mean_square};
use crate::io::error::Warning;

pub struct Estimate {
    pub path: String,
    pub unit: String,
    pub start: f64,
    pub value: f64,
    /// The standard error, and half the width of the 95 % interval. None without spare tests.
    pub error: Option<[f64; 2]>,
}

/// How well one output is met.
pub struct Quality {
    /// Whether any fitted parameter moves it.
    pub is_used: bool,
    pub count: usize,
    pub r_squared: Option<f64>,
    pub rms_error: f64,
    /// The same, with each test predicted by a fit without it.
    pub leave_one_out: Option<f64>,
}

pub struct Inference {
    pub estimates: Vec<Estimate>,
    pub covariance: Option<DMatrix<f64>>,
    pub qualities: Vec<Quality>,
    pub warnings: Vec<Warning>,
}

/// The observations of one output.
struct Group {
    rows: Vec<usize>,
    /// Their number, less their share of the parameters.
    freedom: f64,
    squares: f64,
}

pub fn infer(
    problem: &Problem<'_>,
    values: &[f64],
    jacobian: &DMatrix<f64>,
    predicted: &[f64],
    is_used: &[bool],
) -> Inference {
    let observations = &problem.tests.observations;
    let residuals = DVector::from_fn(predicted.len(), |row, _| {
        (predicted[row] - observations[row].value) * problem.weights[row]
    });
    let (unit, lengths) = normalised(jacobian);
    // How each parameter answers to each observation.
    let gain = DMatrix::from_diagonal(&lengths.map(f64::recip))
        * unit.pseudo_inverse(0.0).unwrap_or_else(|_| jacobian.transpose() * 0.0);
    let rows_of = |output: usize| {
        (0..observations.len())
            .filter(|&row| observations[row].output == output)
            .collect::<Vec<usize>>()
    };
    let group = |rows: Vec<usize>| {
        let freedom =
            rows.iter().map(|&row| 1.0 - jacobian.row(row).tr_dot(&gain.column(row))).sum();
        Group { freedom, squares: rows.iter().map(|&row| residuals[row].powi(2)).sum(), rows }
    };
    let mut groups: Vec<Group> =
        (0..is_used.len()).filter(|&output| is_used[output]).map(rows_of).map(group).collect();
    if groups.iter().any(|group| group.freedom < 1.5) {
        // Too few tests to tell the outputs' scatter apart.
        groups = vec![group(groups.into_iter().flat_map(|group| group.rows).collect())];
    }
    let parts: Vec<DMatrix<f64>> = groups
        .iter()
        .map(|group| {
            let own = gain.select_columns(&group.rows);
            &own * own.transpose() * (group.squares / group.freedom)
        })
        .collect();
    let covariance = parts
        .iter()
        .cloned()
        .reduce(|a, b| a + b)
        .filter(|_| groups.iter().all(|group| group.freedom > 0.5));

    let estimate = |(index, parameter): (usize, &super::problem::Parameter)| {
        let error = covariance.as_ref().map(|covariance| {
            let variance = covariance[(index, index)];
            let freedom = 1.0
                / parts
                    .iter()
                    .zip(&groups)
                    .map(|(part, group)| (part[(index, index)] / variance).powi(2) / group.freedom)
                    .sum::<f64>();
            let quantile = StudentsT::new(0.0, 1.0, freedom)
                .map_or(0.0, |distribution| distribution.inverse_cdf(0.975));
            [variance.sqrt(), quantile * variance.sqrt()]
        });
        Estimate {
            path: parameter.path.clone(),
            unit: parameter.unit.clone(),
            start: parameter.start,
            value: values[index],
            error,
        }
    };
    let estimates: Vec<Estimate> = problem.parameters.iter().enumerate().map(estimate).collect();

    let left_out = leave_one_out(problem, jacobian, &gain, &residuals);
    let quality = |(output, &is_used): (usize, &bool)| {
        let rows = rows_of(output);
        let (measured, errors): (Vec<f64>, Vec<f64>) = rows
            .iter()
            .map(|&row| (observations[row].value, predicted[row] - observations[row].value))
            .unzip();
        let (level, rms_error) = (mean(&measured), root_mean_square(&errors));
        let spread =
            root_mean_square(&measured.iter().map(|value| value - level).collect::<Vec<_>>());
        let unseen = left_out.as_ref().map(|left_out| {
            root_mean_square(
                &rows.iter().map(|&row| left_out[row] / problem.weights[row]).collect::<Vec<_>>(),
            )
        });
        let r_squared =
            (is_used && spread > 1e-12 * level.abs()).then(|| 1.0 - (rms_error / spread).powi(2));
        Quality {
            is_used,
            count: rows.len(),
            r_squared,
            rms_error,
            leave_one_out: unseen.filter(|_| is_used),
        }
    };
    let qualities: Vec<Quality> = is_used.iter().enumerate().map(quality).collect();
    let warnings = warnings(problem, &estimates, &qualities);
    Inference { estimates, covariance, qualities, warnings }
}

/// Each residual as it would be if its whole test were left out of the fit. This is exact for a
/// linear model, and else one Gauss–Newton step. None if some test cannot be spared.
fn leave_one_out(
    problem: &Problem<'_>,
    jacobian: &DMatrix<f64>,
    gain: &DMatrix<f64>,
    residuals: &DVector<f64>,
) -> Option<Vec<f64>> {
    let mut left_out = Vec::new();
    for test in problem.tests.observations.chunk_by(|a, b| a.test == b.test) {
        let (first, count) = (left_out.len(), test.len());
        let rest = DMatrix::identity(count, count)
            - jacobian.rows(first, count) * gain.columns(first, count);
        let inverse = rest.try_inverse().filter(|inverse| inverse.amax() < 1e6)?;
        left_out.extend(&(inverse * residuals.rows(first, count)));
    }
    Some(left_out)
}

fn warnings(problem: &Problem<'_>, estimates: &[Estimate], qualities: &[Quality]) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if estimates.iter().any(|estimate| estimate.error.is_none()) {
        warnings.push(Warning::new(
            "exact_fit",
            "there are only as many measured values as parameters, so the fit is exact and its \
             error unknown",
            "add tests to get standard errors",
        ));
    }
    for (Estimate { path, value, error, .. }, parameter) in
        estimates.iter().zip(&problem.parameters)
    {
        if parameter.bound_at(*value).is_none()
            && error.is_some_and(|[error, _]| error > parameter.scale(*value))
        {
            warnings.push(Warning::new(
                "loose_fit",
                format!(
                    "the tests hardly fix `{path}`: its standard error is greater than its value"
                ),
                "test over a wider range, or leave it out of the fit",
            ));
        }
    }
    for (output, (name, quality)) in problem
        .tests
        .outputs
        .iter()
        .zip(qualities)
        .enumerate()
        .filter(|(_, (_, quality))| quality.is_used)
    {
        let size = root_mean_square(&problem.tests.measured(output));
        if quality.rms_error > 0.3 * size + 1e-6 {
            let message = format!(
                "the fitted model misses `{name}` by {}, against measurements of about {}",
                short(quality.rms_error),
                short(size)
            );
            warnings.push(Warning::new(
                "poor_fit",
                message,
                "check its sign, unit and frame, or fit other parameters",
            ));
        }
    }
    warnings
}
