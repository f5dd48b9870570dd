//! Between Python's values and Cutforce's. The package has already made them plain.

use cutforce::embed::{Columns, Value};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFloat, PyInt, PyList, PyString};

use crate::worker::{Raised, exception};

const DEEPEST: usize = 64;

#[pyclass(frozen, module = "cutforce._native")]
pub struct Model(pub cutforce::Model);

#[pyclass(frozen, module = "cutforce._native")]
pub struct Table {
    columns: Columns,
    /// Of the call that made it, whose laws run again for a further column.
    raised: Raised,
}

fn entries(map: &Bound<'_, PyDict>, depth: usize) -> PyResult<Vec<(String, Value)>> {
    map.iter().map(|(key, value)| Ok((key.extract()?, from_python(&value, depth + 1)?))).collect()
}

#[pymethods]
impl Table {
    #[new]
    fn new(
        columns: &Bound<'_, PyDict>,
        units: Vec<(String, String)>,
        origin: Option<&Self>,
    ) -> PyResult<Self> {
        let columns =
            Columns::new(entries(columns, 0)?, units, origin.map(|origin| &origin.columns))
                .map_err(exception)?;
        Ok(Self { columns, raised: origin.map(|origin| origin.raised.clone()).unwrap_or_default() })
    }

    fn all<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, Value::Map(Box::new(self.columns.all().into_iter().collect())), &self.raised)
    }

    fn get<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
        to_python(py, self.raised.work(py, || self.columns.get(name))?, &self.raised)
    }

    fn units(&self) -> Vec<(String, String)> {
        self.columns.units()
    }

    fn text(&self) -> String {
        self.columns.text()
    }

    fn html(&self) -> String {
        self.columns.html()
    }
}

pub fn from_python(value: &Bound<'_, PyAny>, depth: usize) -> PyResult<Value> {
    Ok(match () {
        () if depth > DEEPEST => return Err(PyValueError::new_err("this value nests too deep")),
        () if value.is_none() => Value::None,
        () if value.is_instance_of::<PyBool>() => Value::Bool(value.extract()?),
        () if value.is_instance_of::<PyInt>() => {
            value.extract().map(Value::Whole).or_else(|_| value.extract().map(Value::Number))?
        }
        () if value.is_instance_of::<PyFloat>() => Value::Number(value.extract()?),
        () if value.is_instance_of::<PyString>() => Value::Text(value.extract()?),
        () if let Ok(list) = value.cast::<PyList>() => Value::List(
            list.iter().map(|item| from_python(&item, depth + 1)).collect::<PyResult<_>>()?,
        ),
        () if let Ok(map) = value.cast::<PyDict>() => {
            Value::Map(Box::new(entries(map, depth)?.into_iter().collect()))
        }
        () if let Ok(model) = value.cast::<Model>() => Value::Model(model.get().0.clone()),
        () if let Ok(table) = value.cast::<Table>() => table.get().columns.0.clone().into(),
        () if let Ok(numbers) = value.extract::<PyReadonlyArray1<'_, f64>>() => {
            Value::Numbers(numbers.as_array().to_vec().into())
        }
        () => {
            return Err(PyTypeError::new_err(format!(
                "Cutforce cannot take a value of the type `{}`",
                value.get_type().name()?
            )));
        }
    })
}

pub fn to_python<'py>(
    py: Python<'py>,
    value: Value,
    raised: &Raised,
) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::None | Value::Other(_) => Ok(py.None().into_bound(py)),
        Value::Bool(is) => is.into_bound_py_any(py),
        Value::Whole(x) => x.into_bound_py_any(py),
        Value::Number(x) => x.into_bound_py_any(py),
        Value::Text(text) => text.into_bound_py_any(py),
        Value::Bytes(bytes) => Ok(PyBytes::new(py, &bytes).into_any()),
        Value::Numbers(values) => Ok(PyArray1::from_slice(py, &values).into_any()),
        Value::Truths(truths) => Ok(PyArray1::from_slice(py, &truths).into_any()),
        Value::Range(first, last) => Vec::from_iter(first..=last).into_bound_py_any(py),
        Value::List(items) => items
            .into_iter()
            .map(|item| to_python(py, item, raised))
            .collect::<PyResult<Vec<_>>>()?
            .into_bound_py_any(py),
        Value::Map(entries) => {
            let map = PyDict::new(py);
            entries
                .into_iter()
                .try_for_each(|(key, value)| map.set_item(key, to_python(py, value, raised)?))?;
            Ok(map.into_any())
        }
        Value::Model(model) => Model(model).into_bound_py_any(py),
        Value::Table(table) => {
            Table { columns: Columns(*table), raised: raised.clone() }.into_bound_py_any(py)
        }
    }
}
