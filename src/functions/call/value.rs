//! What goes in and out of a function, in no language in particular.

use std::sync::Arc;

use indexmap::IndexMap;

use crate::data::number::exact;
use crate::data::table::{Column, Table};
use crate::data::units;
use crate::io::error::Result;
use crate::model::Model;

/// Keys in the order in which the caller wrote them.
pub type Map = IndexMap<String, Value>;

/// An argument or a result.
#[derive(Clone)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Value {
    None,
    Bool(bool),
    Whole(i64),
    Number(f64),
    Text(String),
    Bytes(Vec<u8>),
    /// A column, with NaN for a missing value.
    Numbers(Arc<Vec<f64>>),
    /// A column of truth values.
    Truths(Arc<Vec<bool>>),
    /// The whole numbers from one to another.
    Range(i64, i64),
    List(Vec<Value>),
    Map(Box<Map>),
    Model(Model),
    Table(Box<Table>),
    /// Something that no function takes, by the name of its type.
    Other(String),
}

impl Value {
    /// A map of results. Its keys are sorted, and the later of two with one name stays.
    pub(crate) fn fields<K: Into<String>>(fields: impl IntoIterator<Item = (K, Self)>) -> Self {
        let mut map: Map = fields.into_iter().map(|(key, value)| (key.into(), value)).collect();
        map.sort_keys();
        Self::Map(map.into())
    }

    /// The fields of a JSON object, and `more`.
    pub(crate) fn extended<'a>(
        object: &'a serde_json::Value,
        more: impl IntoIterator<Item = (&'a str, Self)>,
    ) -> Self {
        let fields = object
            .as_object()
            .into_iter()
            .flatten()
            .map(|(key, field)| (key.as_str(), field.into()));
        Self::fields(fields.chain(more))
    }

    /// A whole or a decimal number.
    pub(crate) fn number(&self) -> Option<f64> {
        match self {
            Self::Whole(x) => Some(*x as f64),
            Self::Number(x) => Some(*x),
            _ => None,
        }
    }

    pub(crate) fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub(crate) fn map(&self) -> Option<&Map> {
        if let Self::Map(map) = self { Some(map) } else { None }
    }

    /// Those of a list, or else this value alone.
    pub(crate) fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { std::slice::from_ref(self) }
    }

    /// One text or a list of them.
    pub(crate) fn texts(&self) -> Option<Vec<String>> {
        self.items().iter().map(|item| item.text().map(String::from)).collect()
    }

    /// A column, or a list of numbers.
    pub(crate) fn numbers(&self) -> Option<Arc<Vec<f64>>> {
        match self {
            Self::Numbers(numbers) => Some(numbers.clone()),
            Self::List(items) => {
                items.iter().map(Self::number).collect::<Option<_>>().map(Arc::new)
            }
            _ => None,
        }
    }

    /// Of a column or a list; None for a single value.
    pub(crate) fn length(&self) -> Option<usize> {
        match self {
            Self::Numbers(numbers) => Some(numbers.len()),
            Self::Truths(truths) => Some(truths.len()),
            Self::List(items) => Some(items.len()),
            _ => None,
        }
    }

    /// A single value as a table's cell. None for anything else.
    pub(crate) fn cell(&self) -> Option<String> {
        match self {
            Self::None => Some(String::new()),
            Self::Bool(is) => Some(is.to_string()),
            Self::Text(text) => Some(text.clone()),
            other => other.number().map(exact),
        }
    }

    /// A number, or text with a unit, in `unit`. `path` says what it is for.
    pub(crate) fn quantity(&self, path: &str, unit: &str) -> Result<f64> {
        if let Some(x) = self.number().filter(|x| x.is_finite()) {
            return Ok(x);
        }
        let text = self.cell().unwrap_or_else(|| self.sort().into());
        units::parse(&text, unit).map_err(|error| error.about(format!("`{path}`")))
    }

    /// What it is, for a message.
    pub(crate) fn sort(&self) -> &str {
        match self {
            Self::None => "nothing",
            Self::Bool(_) => "truth value",
            Self::Whole(_) | Self::Number(_) => "number",
            Self::Text(_) => "text",
            Self::Bytes(_) => "bytes",
            Self::Numbers(_) | Self::Truths(_) => "column",
            Self::Range(..) => "range",
            Self::List(_) => "list",
            Self::Map(_) => "map",
            Self::Model(_) => "model",
            Self::Table(_) => "table",
            Self::Other(name) => name,
        }
    }
}

impl From<Table> for Value {
    fn from(table: Table) -> Self {
        Self::Table(table.into())
    }
}

impl From<&Column> for Value {
    fn from(column: &Column) -> Self {
        match column {
            Column::Numbers(values) => Self::Numbers(values.clone()),
            Column::Texts(texts) => Self::List(texts.iter().cloned().map(Self::Text).collect()),
        }
    }
}

impl From<&serde_json::Value> for Value {
    fn from(json: &serde_json::Value) -> Self {
        use serde_json::Value as Json;
        match json {
            Json::Null => Self::None,
            Json::Bool(is) => Self::Bool(*is),
            Json::Number(x) => {
                x.as_i64().map(Self::Whole).or(x.as_f64().map(Self::Number)).unwrap_or(Self::None)
            }
            Json::String(text) => Self::Text(text.clone()),
            Json::Array(items) => Self::List(items.iter().map(Self::from).collect()),
            Json::Object(_) => Self::extended(json, []),
        }
    }
}
