//! Named columns of numbers or text.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;

use super::{number, shown};
use crate::data::units;
use crate::io::error::{Error, Result, unknown};

#[derive(Clone, Debug)]
pub enum Column {
    /// NaN stands for a missing value, which is shown as an empty cell.
    Numbers(Arc<Vec<f64>>),
    Texts(Arc<Vec<String>>),
}

impl FromIterator<f64> for Column {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Self::Numbers(Arc::new(values.into_iter().collect()))
    }
}

impl FromIterator<String> for Column {
    fn from_iter<I: IntoIterator<Item = String>>(values: I) -> Self {
        Self::Texts(Arc::new(values.into_iter().collect()))
    }
}

impl Column {
    pub fn len(&self) -> usize {
        match self {
            Self::Numbers(values) => values.len(),
            Self::Texts(values) => values.len(),
        }
    }

    /// None for numbers.
    pub fn texts(&self) -> &[String] {
        match self {
            Self::Numbers(_) => &[],
            Self::Texts(texts) => texts,
        }
    }

    /// The memory that it takes, counted in numbers.
    pub fn size(&self) -> usize {
        self.len() + self.texts().iter().map(|text| Self::TEXT + text.len() / 8).sum::<usize>()
    }

    /// What a short text takes beyond a number.
    pub const TEXT: usize = 6;

    pub fn pick(&self, rows: &[usize]) -> Self {
        match self {
            Self::Numbers(values) => rows.iter().map(|&row| values[row]).collect(),
            Self::Texts(values) => rows.iter().map(|&row| values[row].clone()).collect(),
        }
    }

    /// Text stays as it is.
    pub fn times(self, factor: f64) -> Self {
        match self {
            Self::Numbers(values) if factor != 1.0 => values.iter().map(|x| x * factor).collect(),
            same => same,
        }
    }

    /// One cell, with a number written by `format`.
    pub fn cell(&self, row: usize, format: fn(f64) -> String) -> String {
        match self {
            Self::Numbers(values) if values[row].is_nan() => String::new(),
            Self::Numbers(values) => format(values[row]),
            Self::Texts(values) => values[row].clone(),
        }
    }
}

/// A fit's two errors have opposite signs.
pub const SIGNS: [(&str, &str); 2] =
    [("residual", "measured − predicted"), ("error_percent", "predicted/measured − 1")];

/// Works out a column that a table does not hold.
pub type Further = Arc<dyn Fn(&str) -> Result<Column> + Send + Sync>;

/// Named columns of one length, each of numbers or of texts. It prints as the command prints it.
#[derive(Clone, Default)]
pub struct Table {
    columns: IndexMap<String, Column>,
    /// The units of columns whose names do not end in theirs.
    pub(crate) units: HashMap<String, String>,
    pub(crate) further: Option<Further>,
}

impl<S: Into<String>> FromIterator<(S, Column)> for Table {
    fn from_iter<I: IntoIterator<Item = (S, Column)>>(columns: I) -> Self {
        Self {
            columns: columns.into_iter().map(|(name, column)| (name.into(), column)).collect(),
            ..Self::default()
        }
    }
}

impl std::fmt::Debug for Table {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map().entries(&self.columns).finish()
    }
}

impl Table {
    /// How many it has.
    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |(_, column)| column.len())
    }

    /// Those of the columns that it holds.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.keys().map(String::as_str)
    }

    /// A column of numbers, with NaN in its empty cells. A sweep's table also gives any other output or
    /// parameter, by running its rows again.
    pub fn column(&self, name: &str) -> Result<Vec<f64>> {
        Ok(Arc::unwrap_or_clone(self.numbers(name)?))
    }

    /// Any column as texts.
    pub fn texts(&self, name: &str) -> Result<Vec<String>> {
        let column = self.get(name)?;
        Ok((0..column.len()).map(|row| column.cell(row, number::exact)).collect())
    }

    /// The same table with one more column of numbers. Start from `Table::default()`.
    pub fn with_column(
        mut self,
        name: &str,
        values: impl IntoIterator<Item = f64>,
    ) -> Result<Self> {
        let column: Column = values.into_iter().collect();
        if !self.columns.is_empty() && column.len() != self.rows() {
            let message = format!(
                "`{name}` has {} values, but the table has {} rows",
                column.len(),
                self.rows()
            );
            return Err(Error::input(message).cure("give one value for each row"));
        }
        self.set(name, column);
        Ok(self)
    }

    pub(crate) fn columns(&self) -> impl ExactSizeIterator<Item = (&String, &Column)> + Clone {
        self.columns.iter()
    }

    /// See [`Column::size`].
    pub(crate) fn size(&self) -> usize {
        self.columns.values().map(Column::size).sum()
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.columns.contains_key(name)
    }

    /// Adds or replaces a column, which the caller has made of the table's length.
    pub(crate) fn set(&mut self, name: &str, column: Column) {
        self.columns.insert(name.into(), column);
    }

    pub(crate) fn get(&self, name: &str) -> Result<Column> {
        match (self.columns.get(name), &self.further) {
            (Some(column), _) => Ok(column.clone()),
            (None, Some(further)) => further(name),
            (None, None) => Err(unknown("column", name, self.columns.keys())),
        }
    }

    pub(crate) fn numbers(&self, name: &str) -> Result<Arc<Vec<f64>>> {
        match self.get(name)? {
            Column::Numbers(values) => Ok(values),
            Column::Texts(_) => Err(Error::input(format!("the column `{name}` holds text"))
                .cure("choose a column of numbers")),
        }
    }

    /// A column in the unit that is shown.
    pub(crate) fn shown(&self, name: &str) -> Result<Column> {
        Ok(self.get(name)?.times(shown::unit(self.unit(name)).1))
    }

    /// Of a column; empty if it has none.
    pub fn unit(&self, name: &str) -> &str {
        self.units.get(name).map_or(units::split_suffix(name).1, String::as_str)
    }

    /// A column's name as it would be said.
    pub(crate) fn words(&self, name: &str) -> String {
        if let Some((_, words)) = SIGNS.iter().find(|(known, _)| *known == name && self.has_signs())
        {
            return (*words).into();
        }
        let stem = if self.units.contains_key(name) { name } else { units::split_suffix(name).0 };
        let unsaid = ["tool", "law", "process", "workpiece", "zones", "mean", "edge", "dynamics"];
        let last = stem.split('.').count() - 1;
        let keys = stem
            .split('.')
            .enumerate()
            .filter(|(index, key)| *index == last || !unsaid.contains(key));
        let words = keys.map(|(_, key)| key).collect::<Vec<_>>().join(" ").replace('_', " ");
        let words = words.strip_prefix("modes ").map_or(words.clone(), |own| format!("mode {own}"));
        match (words.strip_suffix("lateral"), self.unit(name)) {
            (Some(before), "N") => format!("{before}side force"),
            (_, "N" | "N/mm")
                if ["cutting", "feed", "passive", "lateral"]
                    .iter()
                    .any(|force| words.ends_with(force)) =>
            {
                words + " force"
            }
            _ => words,
        }
    }

    /// Whether it has the errors of a fit, which [`SIGNS`] explains.
    pub(crate) fn has_signs(&self) -> bool {
        self.has("measured") && self.has("predicted")
    }

    /// A column's name in words, with its unit.
    pub(crate) fn label(&self, name: &str) -> String {
        match self.unit(name) {
            "" => self.words(name),
            unit => format!("{} [{unit}]", self.words(name)),
        }
    }

    /// A list of rows, each without its empty cells.
    pub(crate) fn to_json(&self) -> serde_json::Value {
        let cell = |column: &Column, row: usize| match column {
            Column::Numbers(values) => {
                (!values[row].is_nan()).then(|| number::to_json(values[row]))
            }
            Column::Texts(texts) => (!texts[row].is_empty()).then(|| texts[row].as_str().into()),
        };
        let row = |row: usize| {
            self.columns()
                .filter_map(|(name, column)| Some((name, cell(column, row)?)))
                .collect::<serde_json::Value>()
        };
        (0..self.rows()).map(row).collect()
    }

    /// These rows, in this order.
    pub(crate) fn pick_rows(&self, rows: Vec<usize>) -> Self {
        let columns =
            self.columns.iter().map(|(name, column)| (name.clone(), column.pick(&rows))).collect();
        let further = self
            .further
            .clone()
            .map(|further| -> Further { Arc::new(move |name| Ok(further(name)?.pick(&rows))) });
        Self { columns, units: self.units.clone(), further }
    }

    /// These columns, in this order.
    pub(crate) fn pick_columns(&self, names: &[String]) -> Result<Self> {
        let columns =
            names.iter().map(|name| Ok((name.clone(), self.get(name)?))).collect::<Result<_>>()?;
        let whole = self.clone();
        Ok(Self {
            columns,
            units: self.units.clone(),
            further: Some(Arc::new(move |name| whole.get(name))),
        })
    }
}
