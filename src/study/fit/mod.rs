//! Fits a model's parameters to tests, and says how well the tests fix them.

mod coverage;
mod identifiability;
mod inference;
mod problem;
mod record;
mod request;
mod signs;
mod solver;

use nalgebra::DMatrix;

use self::coverage::Coverage;
use self::inference::{Estimate, Quality};
use self::problem::Problem;
pub use self::request::{Loss, Tests};
use crate::data::number::short;
use crate::data::table::Table;
use crate::io::error::{Error, Result, Warning};
use crate::lab::columns;
use crate::lab::test_series::TestSeries;
use crate::model::Model;

/// The result of [`Model::calibrate`].
pub struct Fit {
    /// The model with the fitted values.
    model: Model,
    pub(crate) tests: TestSeries,
    loss: Loss,
    pub(crate) is_linear: bool,
    pub(crate) estimates: Vec<Estimate>,
    covariance: Option<DMatrix<f64>>,
    /// For each observation.
    predicted: Vec<f64>,
    qualities: Vec<Quality>,
    /// What the tests covered, by quantity.
    ranges: Vec<(String, [f64; 2])>,
    warnings: Vec<Warning>,
}

impl Model {
    /// Fits the parameters at `paths` to tests. A path may be its last key alone, where that is clear.
    pub fn calibrate(&self, tests: &Tests, paths: &[impl AsRef<str>]) -> Result<Fit> {
        let paths: Vec<String> = paths.iter().map(|path| path.as_ref().into()).collect();
        fit(self, tests.read(self)?, &paths, tests.loss)
    }

    /// The model's prediction beside each measurement.
    pub(crate) fn compare(&self, tests: &Tests) -> Result<(Table, Vec<Warning>)> {
        let tests = tests.read(self)?;
        let (predicted, mut warnings) =
            Problem::new(self, &tests, &[], Loss::Absolute)?.predict_with_warnings(&[])?;
        warnings.extend(tests.warnings.iter().cloned());
        Ok((record::residuals(&tests, &predicted), warnings))
    }
}

fn fit(model: &Model, tests: TestSeries, paths: &[String], loss: Loss) -> Result<Fit> {
    let checked = model.check()?;
    let full: Vec<String> =
        paths.iter().map(|name| columns::parameter(&checked, name)).collect::<Result<_>>()?;
    let open = model.variant(Model::slots(&full)).and_then(|open| open.check());
    let model = model
        .without_calibration()
        .variant(open.as_ref().map(coverage::lifted).unwrap_or_default())?;
    let mut problem = Problem::new(&model, &tests, paths, loss)?;
    let (count, wanted) = (tests.observations.len(), problem.parameters.len());
    if wanted == 0 {
        return Err(
            Error::input("there is nothing to fit").cure("name a parameter, such as `law.kc11`")
        );
    }
    if count < wanted {
        return Err(too_few(count, wanted));
    }
    let suspects = signs::check(&mut problem)?;
    let solution = solver::solve(&mut problem)?;
    let at_bounds = at_bounds(&problem, &solution.values);
    let say_first = |error: Error| {
        at_bounds.iter().fold(error, |error, bound| bound.clone().into_failure().and(error))
    };
    let jacobian = problem.jacobian(&solution.values)?;
    let is_used = problem.touched(&jacobian);
    let used = tests.observations.iter().filter(|observation| is_used[observation.output]).count();
    if (1..wanted).contains(&used) {
        return Err(too_few(used, wanted));
    }
    // A column that was left out may be the very one that tells the parameters apart.
    identifiability::check(&problem, &solution.values, &jacobian).map_err(|error| {
        let error = say_first(signs::explain(error, &suspects));
        tests
            .warnings
            .iter()
            .fold(error, |error, warning| error.also(&format!("Note that {}", warning.brief())))
    })?;
    if !solution.has_converged {
        let error = Error::failed("the fit does not converge")
            .cure("start from values nearer to the truth, or fit fewer parameters");
        return Err(say_first(signs::explain(error, &suspects)));
    }
    let (predicted, of_model) = problem.predict_with_warnings(&solution.values)?;
    let mut warnings: Vec<Warning> =
        at_bounds.into_iter().map(|error| error.into_warning("fit_on_bound")).collect();
    let inference = inference::infer(&problem, &solution.values, &jacobian, &predicted, &is_used);
    warnings.extend(tests.warnings.iter().cloned().chain(of_model).chain(inference.warnings));
    warnings.extend(signs::warning(&mut problem, &suspects, &solution.values));
    let Coverage { ranges, validity } = Coverage::of(&mut problem)?;
    let fitted = model
        .with_numbers(problem.parameters.iter().map(|parameter| &parameter.path), &solution.values)?
        .variant(validity)?;
    Ok(Fit {
        model: fitted,
        loss,
        is_linear: solution.is_linear,
        estimates: inference.estimates,
        covariance: inference.covariance,
        predicted,
        qualities: inference.qualities,
        ranges,
        warnings,
        tests,
    })
}

/// Names each parameter that has ended on its bound. That is the likely cause of all else that looks wrong.
fn at_bounds(problem: &Problem<'_>, values: &[f64]) -> Vec<Error> {
    let bounds = problem
        .parameters
        .iter()
        .zip(values)
        .filter_map(|(parameter, value)| Some((&parameter.path, parameter.bound_at(*value)?)));
    let error = |(path, bound)| {
        Error::input(format!(
            "`{path}` has run to its limit of {}, so the fit is not to be trusted",
            short(bound)
        ))
        .cure("check the signs and units of the tests, or leave it out of the fit")
    };
    bounds.map(error).collect()
}

fn too_few(values: usize, parameters: usize) -> Error {
    Error::failed(format!(
        "too few tests: {values} measured values cannot fix {parameters} parameters"
    ))
    .cure("add tests at other conditions, or fit fewer parameters")
}
