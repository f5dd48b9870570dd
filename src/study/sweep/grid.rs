//! A sweep as Rust programs ask for it.

use super::{Levels, Sweep};
use crate::data::table::Table;
use crate::io::error::{Error, Result, Warning};
use crate::model::Model;
use crate::model::document::node::Node;

/// The values that [`Model::sweep`] combines, for each of some paths.
#[derive(Clone, Default)]
#[must_use]
pub struct Grid(Vec<(String, Levels)>);

impl Grid {
    /// One that varies nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Varies the number at `path`, in the unit that `cutforce describe` gives for it.
    pub fn numbers(mut self, path: &str, numbers: impl IntoIterator<Item = f64>) -> Self {
        self.0.push((path.into(), Levels::Numbers(Vec::from_iter(numbers).into())));
        self
    }

    /// Varies `path` over names, or over values with units, such as `4140` or `3/8 in`.
    pub fn texts(mut self, path: &str, texts: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let nodes = texts.into_iter().map(|text| Some(Node::text(text.as_ref())));
        self.0.push((path.into(), Levels::Nodes(nodes.collect())));
        self
    }
}

/// The result of [`Model::sweep`].
#[derive(Clone, Debug)]
pub struct Runs {
    pub(crate) table: Table,
    pub(crate) warnings: Vec<Warning>,
}

impl Runs {
    /// The varied paths and the mean loads. In a stack or with stages, those are of the worst
    /// revolution. The table also gives any other output by its path, and `verdict`.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// One of each sort, with the first row that drew it. A row that fails is left out, with a warning.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl Model {
    /// Simulates and checks every combination of the grid's values, on all cores.
    pub fn sweep(&self, grid: &Grid) -> Result<Runs> {
        let paths = || grid.0.iter().map(|(path, _)| path);
        if let Some(path) = paths().find(|path| paths().filter(|other| other == path).count() > 1) {
            return Err(Error::input(format!("`{path}` is varied twice")).cure("name it once"));
        }
        Sweep::grid(self, grid.0.clone())?.run()
    }
}
