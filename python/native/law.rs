//! A force law that is a Python function on NumPy columns.

use std::sync::Arc;

use cutforce::api::{
    Abilities, BoundLaw, Chips, Description, Detail, Elements, ForceLaw, Forces, Param, Plugin,
    Problem,
};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::worker::Raised;

/// A call costs as much as some thousand chips.
const BATCH: usize = 16_384;

/// A parameter's name, unit, meaning, range and default.
type Declared = (String, String, String, [f64; 2], Option<f64>);

#[pyclass(frozen, module = "cutforce._native")]
pub struct Law {
    description: Description,
    function: Arc<Function>,
}

struct Function {
    /// Takes a dictionary of columns and parameters, and the number of chips. Gives the three forces, each a column or None, and the details.
    evaluate: Py<PyAny>,
    /// The names of the columns that it reads.
    columns: Vec<String>,
}

#[pymethods]
impl Law {
    #[new]
    fn new(
        texts: [String; 3],
        parameters: Vec<Declared>,
        validity: Vec<(String, [f64; 2])>,
        columns: Vec<String>,
        evaluate: Py<PyAny>,
    ) -> Self {
        let param = |(name, unit, meaning, [least, greatest], default): Declared| {
            default
                .into_iter()
                .fold(Param::number(&name, &unit, &meaning).within(least, greatest), Param::or)
        };
        let [name, summary, source] = texts;
        let mut description =
            Description::new(&name, &summary, &source, parameters.into_iter().map(param).collect());
        description.validity = validity;
        Self { description, function: Arc::new(Function { evaluate, columns }) }
    }
}

impl Law {
    pub fn plugin(&self, raised: &Raised) -> Plugin {
        let (function, raised) = (self.function.clone(), raised.clone());
        Plugin::law(self.description.clone(), move |values| {
            let numbers = values.0.iter().map(|(name, _)| Ok((name.clone(), values.number(name)?)));
            Ok(Valued {
                function: function.clone(),
                values: numbers.collect::<Result<_, Problem>>()?,
                raised: raised.clone(),
            })
        })
    }
}

#[derive(Clone)]
struct Valued {
    function: Arc<Function>,
    values: Arc<[(String, f64)]>,
    raised: Raised,
}

struct Placed {
    law: Valued,
    /// For each column that the function reads, its values by element; none for `h`.
    geometry: Vec<Option<Vec<f64>>>,
}

impl ForceLaw for Valued {
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        let column = |name: &String| {
            let own = match name.trim_end_matches("_deg") {
                "b" => &elements.width,
                "rake" => &elements.rake,
                "inclination" => &elements.inclination,
                "kappa" => &elements.edge_angle,
                "speed" => &elements.speed,
                "radius" => &elements.radius,
                "fibre_angle" => &elements.fibre_angle,
                _ => return None,
            };
            Some(if name.ends_with("_deg") {
                own.iter().map(|angle| angle.to_degrees()).collect()
            } else {
                own.clone()
            })
        };
        Ok(Box::new(Placed {
            law: self.clone(),
            geometry: self.function.columns.iter().map(column).collect(),
        }))
    }

    /// The function's arguments show what it reads. Only a call shows whether it gives a temperature.
    fn abilities(&self) -> Abilities {
        let reads = |column: &str| self.function.columns.iter().any(|own| own.starts_with(column));
        Abilities::READS_RAKE.only_if(reads("rake"))
            | Abilities::READS_SPEED.only_if(reads("speed"))
            | Abilities::READS_FIBRE_ANGLE.only_if(reads("fibre_angle"))
            | Abilities::GIVES_TEMPERATURE
    }
}

type Answer<'py> =
    ([Option<PyReadonlyArray1<'py, f64>>; 3], Vec<(String, PyReadonlyArray1<'py, f64>)>);

impl Placed {
    fn call<T>(
        &self,
        chips: Chips<'_>,
        take: impl FnOnce(Answer<'_>) -> PyResult<T>,
    ) -> Result<T, Problem> {
        let gather = |own: &Option<Vec<f64>>| {
            own.as_ref().map_or_else(
                || chips.thickness.to_vec(),
                |own| chips.iter().map(|(element, _)| own[element]).collect(),
            )
        };
        let columns: Vec<Vec<f64>> = self.geometry.iter().map(gather).collect();
        let result = Python::attach(|py| {
            let (arguments, Valued { function, values, .. }) = (PyDict::new(py), &self.law);
            function.columns.iter().zip(columns).try_for_each(|(name, column)| {
                arguments.set_item(name, PyArray1::from_vec(py, column))
            })?;
            values.iter().try_for_each(|(name, value)| arguments.set_item(name, value))?;
            take(function.evaluate.bind(py).call1((arguments, chips.element.len()))?.extract()?)
        });
        result.map_err(|error| {
            self.law.raised.raise(error);
            Problem::new("it raised an exception")
        })
    }
}

impl BoundLaw for Placed {
    fn forces(&self, chips: Chips<'_>, out: Forces<'_>) -> Result<(), Problem> {
        self.call(chips, |(forces, _)| {
            for (buffer, force) in [out.cutting, out.feed, out.lateral].into_iter().zip(forces) {
                match force.as_ref().map(PyReadonlyArray1::as_slice).transpose()? {
                    None => buffer.fill(0.0),
                    Some(values) if values.len() == buffer.len() => buffer.copy_from_slice(values),
                    Some(_) => return Err(PyValueError::new_err("a force has the wrong length")),
                }
            }
            Ok(())
        })
    }

    fn batch(&self) -> usize {
        BATCH
    }

    fn details(&self, chips: Chips<'_>) -> Result<Vec<Detail>, Problem> {
        self.call(chips, |(_, details)| {
            Ok(details
                .into_iter()
                .map(|(name, values)| Detail { name, values: values.as_array().to_vec() })
                .collect())
        })
    }
}
