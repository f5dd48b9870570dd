//! Measurements that have the dynamometer's sign, and not Cutforce's.

use super::problem::Problem;
use crate::io::error::{Error, Result, Warning};

fn cure(output: &str) -> String {
    format!(
        "Cutforce gives the loads on the tool; turn the sign round, as in --channels '{output}=-NAME'"
    )
}

/// The outputs that every test has with the other sign than the model at `values`.
fn reversed(problem: &mut Problem<'_>, values: &[f64]) -> Vec<String> {
    let Ok(predicted) = problem.predict(values) else { return Vec::new() };
    let is_reversed = |output: usize| {
        let mut own = problem
            .tests
            .observations
            .iter()
            .zip(&predicted)
            .filter(|(observation, _)| observation.output == output);
        own.all(|(observation, predicted)| {
            observation.value * predicted < 0.0 && predicted.abs() > 0.01 * observation.value.abs()
        })
    };
    problem
        .tests
        .outputs
        .iter()
        .enumerate()
        .filter(|(output, _)| is_reversed(*output))
        .map(|(_, name)| name.clone())
        .collect()
}

/// Refuses what no cut can give, and gives the other outputs whose signs differ from the model's own.
pub fn check(problem: &mut Problem<'_>) -> Result<Vec<String>> {
    let is_negative =
        |output: usize| problem.tests.measured(output).iter().all(|&value| value < 0.0);
    let is_work = |name: &str| {
        ["cutting_n", "torque_nm", "power_w"].contains(&name.trim_start_matches("mean."))
    };
    if let Some((_, name)) = problem
        .tests
        .outputs
        .iter()
        .enumerate()
        .find(|(output, name)| is_work(name) && is_negative(*output))
    {
        return Err(Error::input(format!(
            "`{name}` is negative in every test, so its sign looks reversed"
        ))
        .cure(cure(name)));
    }
    let start: Vec<f64> = problem.parameters.iter().map(|parameter| parameter.start).collect();
    Ok(reversed(problem, &start))
}

pub fn explain(error: Error, suspects: &[String]) -> Error {
    suspects.first().map_or(error.clone(), |name| {
        error.about(format!("the sign of `{name}` looks reversed")).cure(cure(name))
    })
}

/// Of suspects that the fit has not met, or has met only by turning a parameter's sign round.
pub fn warning(problem: &mut Problem<'_>, suspects: &[String], values: &[f64]) -> Option<Warning> {
    let has_turned = problem.parameters.iter().zip(values).any(|(parameter, value)| {
        parameter.start * value < 0.0 || parameter.bounds.contains(value)
    });
    let still = reversed(problem, values);
    let name = suspects.iter().find(|name| has_turned || still.contains(name))?;
    Some(Warning::new(
        "reversed_sign",
        format!(
            "the sign of `{name}` looks reversed: every test has the other sign than the model had"
        ),
        cure(name),
    ))
}
