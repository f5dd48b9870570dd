//! A table, as the Python package holds it.

use crate::data::table::{Column, Table};
use crate::formula::columns::common_length;
use crate::functions::Value;
use crate::io::error::{Error, Result};
use crate::report::{html, text};

/// A table.
#[derive(Clone)]
pub struct Columns(pub Table);

impl Columns {
    /// From numbers and lists of text, with `units` where names do not tell them. The columns that
    /// `origin` can work out stay in reach.
    pub fn new(
        columns: Vec<(String, Value)>,
        units: Vec<(String, String)>,
        origin: Option<&Self>,
    ) -> Result<Self> {
        let column = |(name, value): (String, Value)| match value {
            Value::Numbers(values) => Ok((name, Column::Numbers(values))),
            Value::List(cells) => Ok((
                name,
                cells
                    .into_iter()
                    .map(|cell| if let Value::Text(text) = cell { text } else { String::new() })
                    .collect(),
            )),
            _ => Err(Error::input(format!("`{name}` is no column"))
                .cure("give numbers or texts, one for each row")),
        };
        let mut table: Table = columns.into_iter().map(column).collect::<Result<_>>()?;
        common_length(table.columns().map(|(_, column)| Some(column.len())))?;
        table.units = units.into_iter().collect();
        table.further = origin
            .filter(|origin| origin.0.rows() == table.rows())
            .and_then(|origin| origin.0.further.clone());
        Ok(Self(table))
    }

    /// Those that it holds.
    pub fn all(&self) -> Vec<(String, Value)> {
        self.0.columns().map(|(name, column)| (name.clone(), column.into())).collect()
    }

    /// Any, if need be by running its sweep again.
    pub fn get(&self, name: &str) -> Result<Value> {
        Ok((&self.0.get(name)?).into())
    }

    /// Of those whose names do not tell it.
    pub fn units(&self) -> Vec<(String, String)> {
        self.0.units.clone().into_iter().collect()
    }

    /// As the command prints it.
    pub fn text(&self) -> String {
        text::table(&self.0)
    }

    /// With at most 40 rows.
    pub fn html(&self) -> String {
        html::table(&self.0, 40, "")
    }
}
