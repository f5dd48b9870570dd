//! `cutforce._native`: passes calls from Python to the functions that it shares with scripts.
#![cfg(feature = "extension")]

mod convert;
mod law;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use cutforce::embed::{self, LawFile, Laws, Value};
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::convert::{Model, Table};
    use crate::convert::{from_python, to_python};
    #[pymodule_export]
    use crate::law::Law;
    use crate::worker::{Raised, exception};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    fn laws(own: &[Bound<'_, Law>], paths: Vec<PathBuf>, raised: &Raised) -> Laws {
        Laws { paths, own: own.iter().map(|law| law.get().plugin(raised)).collect() }
    }

    #[pyfunction]
    fn call<'py>(
        py: Python<'py>,
        name: &str,
        arguments: Vec<Bound<'py, PyAny>>,
        own: Vec<Bound<'py, Law>>,
        paths: Vec<PathBuf>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (raised, arguments) = (
            Raised::default(),
            arguments.iter().map(|argument| from_python(argument, 0)).collect::<PyResult<_>>()?,
        );
        let laws = laws(&own, paths, &raised);
        let answer = raised.work(py, || embed::call(name, arguments, &laws))?;
        to_python(py, Value::List(answer.into()), &raised)
    }

    #[pyfunction]
    fn run<'py>(
        py: Python<'py>,
        script: PathBuf,
        factor: u16,
        own: Vec<Bound<'py, Law>>,
        paths: Vec<PathBuf>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let raised = Raised::default();
        let laws = laws(&own, paths, &raised);
        let answer = raised.work(py, || embed::run(&script, factor.max(1).into(), &laws))?;
        to_python(py, Value::List(answer.into()), &raised)
    }

    #[pyfunction]
    fn pack(model: &Model, own: Vec<Bound<'_, Law>>) -> PyResult<(String, Vec<LawFile>)> {
        let packed = embed::pack(&model.0, &laws(&own, Vec::new(), &Raised::default()));
        Ok((packed.map_err(exception)?, embed::law_files(&model.0).map_err(exception)?))
    }

    #[pyfunction]
    fn law_names(model: &Model, own: Vec<Bound<'_, Law>>) -> PyResult<Vec<String>> {
        embed::law_names(&model.0, &laws(&own, Vec::new(), &Raised::default())).map_err(exception)
    }

    #[pyfunction]
    fn unpack(packed: &str, files: Vec<LawFile>) -> PyResult<Model> {
        embed::unpack(packed, &files).map(Model).map_err(exception)
    }

    #[pyfunction]
    fn save(path: PathBuf, content: &[u8]) -> PyResult<()> {
        embed::save(&path, content).map_err(exception)
    }

    #[pyfunction]
    fn command(py: Python<'_>, own: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| embed::run_as(own, arguments))
    }
}
