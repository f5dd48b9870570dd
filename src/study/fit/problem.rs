//! The model's predictions for all tests, as a function of the fitted parameters.

use cutforce_api::{Kind, Param, Presence, Range, Value};
use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use super::request::Loss;
use crate::data::results::output::Output;
use crate::data::statistics::root_mean_square;
use crate::io::context::Context;
use crate::io::digest::Digest;
use crate::io::error::{Error, Result, Warning};
use crate::lab::columns;
use crate::lab::test_series::{Test, TestSeries};
use crate::model::Model;
use crate::model::checked::Checked;
use crate::study::response::Response;

pub struct Parameter {
    pub path: String,
    pub unit: String,
    pub start: f64,
    /// The least and the greatest value that the model takes.
    pub bounds: [f64; 2],
    /// A size that stands in for the value's own where that is near zero.
    least_scale: f64,
    /// A value to start from, where the model's own is of no use.
    pub typical: f64,
}

fn typical(param: &Param) -> f64 {
    let usual = match (&param.presence, param.unit.as_str()) {
        (Presence::Default(Value::Number(default)), _) if *default != 0.0 => *default,
        (_, "N/mm²") => 1000.0,
        (_, "N/mm" | "°") => 20.0,
        (_, "m/min") => 100.0,
        _ => 0.3,
    };
    let Range { min, max, .. } = param.range;
    match () {
        () if param.range.contains(usual) => usual,
        () if min > 0.0 && max.is_finite() => (min * max).sqrt(),
        () if min.is_finite() && max.is_finite() => (min + max) / 2.0,
        () => {
            if min.is_finite() {
                min + min.abs().max(1.0)
            } else {
                max - max.abs().max(1.0)
            }
        }
    }
}

impl Parameter {
    fn new(model: &Checked, name: &str) -> Result<Self> {
        let path = columns::parameter(model, name)?;
        let (param, start) = match model.find(&path) {
            Some((param, Some(Value::Number(start))))
                if matches!(param.kind, Kind::Number | Kind::Numbers) =>
            {
                (param, start)
            }
            Some((param, None)) if matches!(param.kind, Kind::Number) => (param, typical(param)),
            _ => {
                return Err(Error::input(format!("`{path}` cannot be fitted"))
                    .cure("fit numbers that need not be whole"));
            }
        };
        let Range { min, max, min_open, max_open } = param.range;
        let least_scale = 0.01 * (max - min).min(100.0);
        let inset = |is_open: bool| if is_open { 1e-6 * least_scale } else { 0.0 };
        Ok(Self {
            path,
            unit: param.unit.clone(),
            start,
            bounds: [min + inset(min_open), max - inset(max_open)],
            least_scale,
            typical: typical(param),
        })
    }

    pub fn scale(&self, value: f64) -> f64 {
        value.abs().max(self.least_scale)
    }

    /// The bound on which `value` lies, if any.
    pub fn bound_at(&self, value: f64) -> Option<f64> {
        self.bounds.into_iter().find(|bound| (bound - value).abs() < 1e-4 * self.scale(value))
    }

    /// The places on both sides of `value` at which a slope is taken.
    pub fn around(&self, value: f64) -> [f64; 2] {
        let step = 1e-4 * self.scale(value);
        [(value - step).max(self.bounds[0]), (value + step).min(self.bounds[1])]
    }
}

pub struct Problem<'a> {
    pub model: &'a Model,
    pub tests: &'a TestSeries,
    pub parameters: Vec<Parameter>,
    /// What each observation's residual is multiplied by.
    pub weights: DVector<f64>,
    /// For each test, its model and the outputs that it measures.
    pub responses: Vec<(Response, Vec<Output>)>,
}

impl<'a> Problem<'a> {
    pub fn new(
        model: &'a Model,
        tests: &'a TestSeries,
        names: &[String],
        loss: Loss,
    ) -> Result<Self> {
        let checked = model.check()?;
        let parameters =
            names.iter().map(|name| Parameter::new(&checked, name)).collect::<Result<Vec<_>>>()?;
        for (index, Parameter { path, .. }) in parameters.iter().enumerate() {
            if parameters[..index].iter().any(|earlier| earlier.path == *path)
                || tests
                    .tests
                    .iter()
                    .flat_map(|test| &test.conditions)
                    .any(|(given, _)| given == path)
            {
                return Err(Error::input(format!(
                    "`{path}` is named twice, or is both fitted and a column of the tests"
                ))
                .cure("name it once"));
            }
        }
        let mut problem = Self {
            model,
            tests,
            parameters,
            weights: weights(tests, loss)?,
            responses: Vec::new(),
        };
        problem.responses = tests
            .tests
            .iter()
            .map(|test| Ok((problem.response(test)?, Vec::new())))
            .collect::<Result<_>>()?;
        for observation in &tests.observations {
            problem.responses[observation.test]
                .1
                .push(Output::new(&tests.outputs[observation.output]));
        }
        Ok(problem)
    }

    pub fn response(&self, test: &Test) -> Result<Response> {
        Response::new(
            self.model,
            test.conditions.iter().cloned(),
            self.parameters.iter().map(|parameter| &parameter.path),
        )
    }

    /// One number for each observation.
    pub fn predict(&mut self, values: &[f64]) -> Result<DVector<f64>> {
        let context = Context::current();
        let each = self.responses.par_iter_mut().zip(&self.tests.tests).enumerate().map(
            |(index, ((response, outputs), test))| {
                response.runner.warnings = response.runner.model().warnings();
                let predicted = response
                    .set(values.iter().copied())
                    .and_then(|()| context.run(|| response.simulated(outputs)));
                predicted.map_err(|error| {
                    error.about(format!("in test {}", index + 1)).at(test.place.as_ref())
                })
            },
        );
        let each: Vec<Result<Vec<f64>>> = each.collect();
        Ok(each.into_iter().collect::<Result<Vec<_>>>()?.concat().into())
    }

    pub fn predict_with_warnings(&mut self, values: &[f64]) -> Result<(Vec<f64>, Vec<Warning>)> {
        self.responses.iter_mut().for_each(|(response, _)| response.forget());
        let (predicted, mut digest) = (self.predict(values)?, Digest::default());
        for (index, (response, _)) in self.responses.iter_mut().enumerate() {
            response
                .runner
                .warnings
                .drain(..)
                .for_each(|warning| digest.add(warning, || format!("in test {}", index + 1)));
        }
        Ok((predicted.data.into(), digest.into_warnings()))
    }

    /// The weighted excess of each prediction over its measurement.
    pub fn residuals(&mut self, values: &[f64]) -> Result<DVector<f64>> {
        let measured = DVector::from_iterator(
            self.weights.len(),
            self.tests.observations.iter().map(|observation| observation.value),
        );
        Ok((self.predict(values)? - measured).component_mul(&self.weights))
    }

    /// The slopes of the residuals, by central differences where the model allows both sides.
    pub fn jacobian(&mut self, values: &[f64]) -> Result<DMatrix<f64>> {
        let mut columns = Vec::new();
        for index in 0..values.len() {
            let ends = self.parameters[index].around(values[index]).map(|moved| {
                let mut shifted = values.to_vec();
                shifted[index] = moved;
                self.residuals(&shifted)
                    .map(|residuals| (moved, residuals))
                    .or_else(|_| Ok::<_, Error>((values[index], self.residuals(values)?)))
            });
            let [low, high] = ends;
            let (low, high) = (low?, high?);
            let change = &high.1 - low.1;
            // A change within rounding is none.
            let is_real = change.amax() > 1e-13 * (1.0 + high.1.amax());
            columns.push(if is_real { change / (high.0 - low.0) } else { change * 0.0 });
        }
        Ok(DMatrix::from_columns(&columns))
    }

    /// For each output, whether any fitted parameter moves it.
    pub fn touched(&self, jacobian: &DMatrix<f64>) -> Vec<bool> {
        let mut is_touched = vec![false; self.tests.outputs.len()];
        for column in jacobian.column_iter() {
            let noise = 1e-8 * column.amax();
            self.tests.observations.iter().zip(&column).for_each(|(observation, slope)| {
                is_touched[observation.output] |= slope.abs() > noise
            });
        }
        is_touched
    }
}

fn weights(tests: &TestSeries, loss: Loss) -> Result<DVector<f64>> {
    let size = |output: usize| root_mean_square(&tests.measured(output));
    let sizes: Vec<f64> = (0..tests.outputs.len()).map(size).collect();
    let greatest = sizes.iter().copied().fold(1e-9, f64::max);
    let weight = |observation: &crate::lab::test_series::Observation| match loss {
        // An output that is zero in every test has no size of its own.
        Loss::Absolute => Ok(1.0
            / if sizes[observation.output] > 1e-9 * greatest {
                sizes[observation.output]
            } else {
                greatest
            }),
        Loss::Relative if observation.value.abs() > 1e-100 => Ok(1.0 / observation.value.abs()),
        Loss::Relative => Err(Error::input(format!(
            "`{}` is zero here, so it has no relative error",
            tests.outputs[observation.output]
        ))
        .at(tests.tests[observation.test].place.as_ref())
        .cure("leave the cell empty, or use the absolute loss")),
    };
    Ok(tests.observations.iter().map(weight).collect::<Result<Vec<f64>>>()?.into())
}
