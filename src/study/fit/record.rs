//! A fit as tables, as JSON and as a model file.

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::Fit;
use super::inference::{Estimate, Quality};
use super::request::Loss;
use crate::data::table::{Column, SIGNS, Table};
use crate::io::error::{Result, Warning, unknown};
use crate::lab::test_series::{Observation, TestSeries};
use crate::model::Model;
use crate::model::document::node::Node;
use crate::model::document::yaml;

/// A model file lists the measured values if there are no more than this.
const RECORDED_OBSERVATIONS: usize = 2000;

/// One row for each measured value, with the conditions of its test.
pub fn residuals(tests: &TestSeries, predicted: &[f64]) -> Table {
    let observations = &tests.observations;
    let column = |value: fn(&Observation, f64) -> f64| {
        observations
            .iter()
            .zip(predicted)
            .map(|(observation, &predicted)| value(observation, predicted))
            .collect::<Column>()
    };
    let mut table =
        Table::from_iter([("test", column(|observation, _| observation.test as f64 + 1.0))]);
    for (path, (cells, unit)) in conditions(tests) {
        table.set(
            path,
            cells
                .pick(&observations.iter().map(|observation| observation.test).collect::<Vec<_>>()),
        );
        table.units.insert(path.into(), unit);
    }
    table.set(
        "output",
        observations.iter().map(|observation| tests.outputs[observation.output].clone()).collect(),
    );
    table.set("measured", column(|observation, _| observation.value));
    table.set("predicted", column(|_, predicted| predicted));
    table.set("residual", column(|observation, predicted| observation.value - predicted));
    let percent = |observation: &Observation, predicted: f64| {
        Some(100.0 * (predicted / observation.value - 1.0))
            .filter(|percent| percent.is_finite())
            .unwrap_or(f64::NAN)
    };
    table.set("error_percent", column(percent));
    table
}

/// Each condition by test, as the table gave it: as numbers, with their unit, if they share one.
fn conditions(tests: &TestSeries) -> IndexMap<&str, (Column, String)> {
    let mut texts = IndexMap::<&str, Vec<String>>::new();
    for (index, test) in tests.tests.iter().enumerate() {
        for (path, node) in &test.conditions {
            texts.entry(path).or_insert_with(|| vec![String::new(); tests.tests.len()])[index] =
                node.as_text().unwrap_or_default().into();
        }
    }
    let column = |texts: Vec<String>| {
        let unit = texts
            .iter()
            .find_map(|text| crate::data::units::quantity(text).ok())
            .map(|(_, unit)| unit)
            .unwrap_or_default();
        let number = |text: &String| {
            if text.is_empty() {
                Some(f64::NAN)
            } else {
                crate::data::units::quantity(text)
                    .ok()
                    .filter(|(_, own)| *own == unit)
                    .map(|(number, _)| number)
            }
        };
        texts.iter().map(number).collect::<Option<Column>>().map_or_else(
            || (texts.iter().cloned().collect(), String::new()),
            |numbers| (numbers, unit.clone()),
        )
    };
    texts.into_iter().map(|(path, texts)| (path, column(texts))).collect()
}

impl Estimate {
    pub fn interval(&self) -> Option<[f64; 2]> {
        self.error.map(|[_, half]| [self.value - half, self.value + half])
    }
}

impl Fit {
    fn all_residuals(&self) -> Table {
        residuals(&self.tests, &self.predicted)
    }

    /// The fitted value at a parameter's whole path.
    pub fn value(&self, path: &str) -> Result<f64> {
        let estimate = self.estimates.iter().find(|estimate| estimate.path == path);
        let paths = self.estimates.iter().map(|estimate| &estimate.path);
        estimate
            .map(|estimate| estimate.value)
            .ok_or_else(|| unknown("fitted parameter", path, paths))
    }

    /// Every reason to doubt it.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Each measured value beside its prediction, for the outputs that a fitted parameter moves.
    pub fn residuals(&self) -> Table {
        let is_used = |row: &usize| self.qualities[self.tests.observations[*row].output].is_used;
        self.all_residuals().pick_rows((0..self.predicted.len()).filter(is_used).collect())
    }

    /// One row for each parameter: its value, its standard error and its 95 % interval.
    pub fn estimates(&self) -> Table {
        let column = |value: fn(&Estimate) -> Option<f64>| {
            self.estimates
                .iter()
                .map(|estimate| value(estimate).unwrap_or(f64::NAN))
                .collect::<Column>()
        };
        Table::from_iter([
            ("parameter", self.estimates.iter().map(|estimate| estimate.path.clone()).collect()),
            ("value", column(|estimate| Some(estimate.value))),
            ("std_error", column(|estimate| Some(estimate.error?[0]))),
            ("ci95_low", column(|estimate| Some(estimate.interval()?[0]))),
            ("ci95_high", column(|estimate| Some(estimate.interval()?[1]))),
            ("unit", self.estimates.iter().map(|estimate| estimate.unit.clone()).collect()),
        ])
    }

    /// The outputs that a fitted parameter moves.
    pub(crate) fn used(&self) -> impl Iterator<Item = (&String, &Quality)> {
        self.tests.outputs.iter().zip(&self.qualities).filter(|(_, quality)| quality.is_used)
    }

    /// One row for each output: how well the fitted model meets its tests.
    pub fn qualities(&self) -> Table {
        let column = |value: fn(&Quality) -> Option<f64>| {
            self.used().map(|(_, quality)| value(quality).unwrap_or(f64::NAN)).collect::<Column>()
        };
        Table::from_iter([
            ("output", self.used().map(|(name, _)| name.clone()).collect()),
            ("tests", column(|quality| Some(quality.count as f64))),
            ("r_squared", column(|quality| quality.r_squared)),
            ("rms_error", column(|quality| Some(quality.rms_error))),
            ("leave_one_out_error", column(|quality| quality.leave_one_out)),
        ])
    }

    pub(crate) fn untouched(&self) -> Vec<&str> {
        self.tests
            .outputs
            .iter()
            .zip(&self.qualities)
            .filter(|(_, quality)| !quality.is_used)
            .map(|(name, _)| name.as_str())
            .collect()
    }

    pub(crate) fn loss_name(&self) -> &'static str {
        if self.loss == Loss::Relative { "relative" } else { "absolute" }
    }

    /// What both the JSON and the model file say of the fit.
    fn record(&self) -> Value {
        let parameter = |estimate: &Estimate| {
            let Estimate { path, unit, start, value, error } = estimate;
            let mut fields = json!({"value": value, "std_error": error.map(|error| error[0]), "ci95": estimate.interval(), "start": start});
            if !unit.is_empty() {
                fields["unit"] = json!(unit);
            }
            (path.clone(), fields)
        };
        let outputs = self.used().map(|(name, quality)| {
            (name, json!({"tests": quality.count, "r_squared": quality.r_squared, "rms_error": quality.rms_error, "leave_one_out_error": quality.leave_one_out}))
        });
        json!({
            "tests": self.tests.name,
            "loss": self.loss_name(),
            "method": if self.is_linear { "direct" } else { "iterative" },
            "parameters": self.estimates.iter().map(parameter).collect::<Value>(),
            "covariance": self.covariance.as_ref().map(|matrix| matrix.row_iter().map(|row| row.iter().copied().collect::<Value>()).collect::<Value>()),
            "outputs": outputs.collect::<Value>(),
            "ranges": self.ranges.iter().map(|(quantity, range)| (quantity, json!(range))).collect::<Value>(),
        })
    }

    pub(crate) fn to_json(&self) -> Value {
        let mut document = json!({"format": 1});
        let mut add = |key: &str, value: Value| document[key] = value;
        self.record()
            .as_object()
            .into_iter()
            .flatten()
            .for_each(|(key, value)| add(key, value.clone()));
        add("untouched_outputs", json!(self.untouched()));
        add("columns", self.tests.columns.iter().cloned().collect());
        add("notes", json!(self.tests.notes));
        add("signs", SIGNS.into_iter().collect());
        add("residuals", self.all_residuals().to_json());
        add("warnings", self.warnings.iter().map(Warning::brief).collect());
        document
    }

    /// The fitted model as a file that runs as it is, with the tests and the fit behind it.
    pub fn to_yaml(&self) -> Result<String> {
        let mut model = self.model.check()?.to_pinned_json();
        let paths: Vec<&str> =
            self.estimates.iter().map(|estimate| estimate.path.as_str()).collect();
        let before = model["source"]
            .as_str()
            .map(|source| format!(" The other values: {source}"))
            .unwrap_or_default();
        model["source"] =
            json!(format!("Fitted to {}: {}.{before}", self.tests.name, paths.join(", ")));
        model["calibration"] = self.record();
        if self.predicted.len() <= RECORDED_OBSERVATIONS {
            let mut data = self.all_residuals();
            for (path, unit) in data.units.clone().into_iter().filter(|(_, unit)| !unit.is_empty())
            {
                let numbers = data.get(&path)?;
                data.set(
                    &path,
                    (0..numbers.len())
                        .map(|row| {
                            format!("{} {unit}", numbers.cell(row, crate::data::number::exact))
                        })
                        .collect(),
                );
            }
            let kept: Vec<String> = data
                .columns()
                .map(|(name, _)| name.clone())
                .filter(|name| name != "residual" && name != "error_percent")
                .collect();
            model["calibration"]["data"] = data.pick_columns(&kept)?.to_json();
        }
        yaml::to_text(&model)
    }

    /// The model with the fitted values. It knows the range of the tests and the scatter of the fit.
    pub fn model(&self) -> Result<Model> {
        let mut root: Node =
            yaml::parse(&crate::io::error::Source::new("the fitted model", self.to_yaml()?))?;
        root.mark(&|origin| origin.place = None);
        Ok(self.model.with_root(root))
    }
}
