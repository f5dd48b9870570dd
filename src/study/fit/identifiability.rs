//! Whether the tests can tell the parameters apart, and if not, which test would.

use nalgebra::{DMatrix, DVector};

use super::problem::Problem;
use super::solver::normalised;
use crate::data::number::significant;
use crate::data::results::output::Output;
use crate::io::error::{Error, Result};
use crate::lab::test_series::Test;
use crate::model::document::node::Node;

/// Below this singular value of the normalised Jacobian, a combination counts as having no effect.
const SINGULAR: f64 = 1e-6;

pub fn check(problem: &Problem<'_>, values: &[f64], jacobian: &DMatrix<f64>) -> Result<()> {
    let blind = blind_directions(jacobian);
    let Some(first) = blind.first() else { return Ok(()) };
    let combination = |direction: &DVector<f64>| {
        let parts: Vec<(&str, f64)> = problem
            .parameters
            .iter()
            .zip(direction)
            .filter(|(_, part)| **part != 0.0)
            .map(|(parameter, &part)| (parameter.path.as_str(), part))
            .collect();
        match parts[..] {
            [(path, _)] => format!("`{path}` changes no measured value"),
            _ => {
                let changes: Vec<String> = parts
                    .iter()
                    .map(|(path, part)| {
                        format!("`{path}` by {}", significant(part / parts[0].1, 3))
                    })
                    .collect();
                format!("changing {} leaves every prediction the same", changes.join(" and "))
            }
        }
    };
    let listed: String =
        blind.iter().map(|direction| format!("\n- {}", combination(direction))).collect();
    let remedies = remedies(problem, values, first);
    let cure = if remedies.is_empty() {
        "test another tool or process".into()
    } else {
        remedies.join(", or ")
    };
    Err(Error::failed(format!(
        "the parameters are not identifiable: the tests cannot separate them{listed}"
    ))
    .cure(format!("{cure}; or leave one parameter of each line out of the fit")))
}

/// Changes of the parameters that change no residual, each of as few parameters as can be.
fn blind_directions(jacobian: &DMatrix<f64>) -> Vec<DVector<f64>> {
    let (unit, lengths) = normalised(jacobian);
    let (mut independent, mut blind) = (Vec::<usize>::new(), Vec::new());
    for index in 0..unit.ncols() {
        let earlier = unit.select_columns(&independent);
        let column = unit.column(index).into_owned();
        let mix = if independent.is_empty() {
            None
        } else {
            earlier.clone().svd(true, true).solve(&column, 0.0).ok()
        };
        let rest = mix.as_ref().map_or(column.norm(), |mix| (&earlier * mix - &column).norm());
        if rest > SINGULAR {
            independent.push(index);
            continue;
        }
        let mut direction = DVector::zeros(unit.ncols());
        direction[index] = -1.0;
        independent
            .iter()
            .zip(mix.iter().flatten())
            .filter(|(_, part)| part.abs() > 1e-4)
            .for_each(|(&other, &part)| direction[other] = part);
        blind.push(direction.component_div(&lengths));
    }
    blind
}

/// Tries other outputs and other conditions, and names those that `direction` does change.
fn remedies(problem: &Problem<'_>, values: &[f64], direction: &DVector<f64>) -> Vec<String> {
    let Some((first, Ok(mut response))) =
        problem.tests.tests.first().map(|test| (test, problem.response(test)))
    else {
        return Vec::new();
    };
    let size = problem
        .parameters
        .iter()
        .zip(values)
        .zip(direction)
        .map(|((parameter, &value), part)| part.abs() / parameter.scale(value))
        .fold(0.0, f64::max);
    let shows = |test: &Test, outputs: &[String]| {
        let mut response = problem.response(test).ok()?;
        let outputs: Vec<Output> = outputs.iter().map(|path| Output::new(path)).collect();
        let mut at = |share: f64| {
            let moved = problem.parameters.iter().zip(values).zip(direction).map(
                |((parameter, value), part)| {
                    (value + share * part / size).clamp(parameter.bounds[0], parameter.bounds[1])
                },
            );
            response.set(moved).and_then(|()| response.simulated(&outputs)).ok()
        };
        Some(at(-1e-3)?.iter().zip(at(1e-3)?).any(|(a, b)| (a - b).abs() > 1e-6 * a.abs() + 1e-9))
    };
    let measured = &problem.tests.outputs;
    let names = response
        .set(values.iter().copied())
        .and_then(|()| response.runner.totals())
        .map_or(&[][..], |totals| totals.mean.names());
    let is_derived = |name: &str| {
        ["power_w", "lateral_n"].contains(&name)
            || (name == "cutting_n" && names.contains(&"torque_nm"))
    };
    let unmeasured = names.iter().filter(|name| !is_derived(name));
    let outputs = unmeasured
        .filter(|name| shows(first, &[name.to_string()]) == Some(true))
        .map(|name| format!("measure `{name}` too"));

    let diameter =
        response.simulated(&[Output::new("process.hole_diameter_mm")]).ok().map(|found| found[0]);
    let model = response.runner.model();
    let others = model.numeric_paths().into_iter().filter(|path| {
        !path.starts_with("law")
            && !path.starts_with("resolution")
            && !problem.parameters.iter().any(|parameter| parameter.path == *path)
    });
    let mut others: Vec<String> = others.take(200).collect();
    others.sort_by_key(|path| {
        (!path.starts_with("process"), !path.starts_with("workpiece"), !path.contains("rake"))
    });
    let conditions = others.into_iter().filter(|path| {
        let value = model.number(path).unwrap_or(0.0);
        let other = match diameter {
            Some(diameter) if path.ends_with("pilot_diameter") => value / 2.0 + 0.3 * diameter,
            _ if value == 0.0 => 5.0,
            _ => 0.7 * value,
        };
        let conditions = first
            .conditions
            .iter()
            .filter(|(given, _)| given != path)
            .cloned()
            .chain([(path.clone(), Node::number(other))]);
        shows(&Test { conditions: conditions.collect(), place: None }, measured) == Some(true)
    });
    outputs
        .take(2)
        .chain(conditions.take(3).map(|path| format!("add tests with another `{path}`")))
        .collect()
}
