//! What goes in and out of a call.

use std::sync::Arc;

use rhai::{Array, Dynamic, Map};

use crate::data::table::{Column, Table};
use crate::formula::columns::{Numbers, common_length};
use crate::io::error::{Error, Result};
use crate::model::Model;
use crate::report::{html, text};

/// One of the values that scripts have.
#[allow(missing_docs, reason = "the names say it all")]
pub enum Value {
    None,
    Bool(bool),
    Whole(i64),
    Number(f64),
    Text(String),
    Bytes(Vec<u8>),
    Numbers(Arc<Vec<f64>>),
    List(Vec<Value>),
    Map(Vec<(String, Value)>),
    Model(Model),
    Table(Columns),
}

impl Value {
    /// Adds the keys of its maps to `order`.
    pub(super) fn into_rhai(self, order: &mut Vec<String>) -> Dynamic {
        match self {
            Self::None | Self::Bytes(_) => Dynamic::UNIT,
            Self::Bool(is) => is.into(),
            Self::Whole(x) => x.into(),
            Self::Number(x) => x.into(),
            Self::Text(text) => text.into(),
            Self::Numbers(values) => Dynamic::from(Numbers(values)),
            Self::List(items) => {
                items.into_iter().map(|item| item.into_rhai(order)).collect::<Array>().into()
            }
            Self::Map(entries) => {
                let fresh: Vec<String> = entries
                    .iter()
                    .map(|(key, _)| key)
                    .filter(|key| !order.contains(key))
                    .cloned()
                    .collect();
                order.extend(fresh);
                entries
                    .into_iter()
                    .map(|(key, value)| (key.into(), value.into_rhai(order)))
                    .collect::<Map>()
                    .into()
            }
            Self::Model(model) => Dynamic::from(model),
            Self::Table(columns) => Dynamic::from(columns.0),
        }
    }

    pub(super) fn from_rhai(value: Dynamic) -> Self {
        let plain = value
            .as_bool()
            .map(Self::Bool)
            .or(value.as_int().map(Self::Whole))
            .or(value.as_float().map(Self::Number));
        let entry =
            |(key, value): (rhai::Identifier, Dynamic)| (key.into(), Self::from_rhai(value));
        match plain {
            Ok(plain) => plain,
            _ if value.is_string() => Self::Text(value.to_string()),
            _ if value.is_array() => {
                Self::List(value.cast::<Array>().into_iter().map(Self::from_rhai).collect())
            }
            _ if value.is_map() => Self::Map(value.cast::<Map>().into_iter().map(entry).collect()),
            _ if value.is::<Numbers>() => Self::Numbers(value.cast::<Numbers>().0),
            _ if value.is::<Table>() => Self::Table(Columns(value.cast())),
            _ => value.try_cast().map_or(Self::None, Self::Model),
        }
    }

    fn of_column(column: &Column) -> Self {
        match column {
            Column::Numbers(values) => Self::Numbers(values.clone()),
            Column::Texts(texts) => Self::List(texts.iter().cloned().map(Self::Text).collect()),
        }
    }
}

/// A table.
#[derive(Clone)]
pub struct Columns(pub(super) Table);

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
        self.0.columns().map(|(name, column)| (name.clone(), Value::of_column(column))).collect()
    }

    /// Any, if need be by running its sweep again.
    pub fn get(&self, name: &str) -> Result<Value> {
        Ok(Value::of_column(&self.0.get(name)?))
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
