//! Between Rhai's values and those of the functions.

use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};

use rhai::{Array, Dynamic, Map, NativeCallContext};

use crate::data::table::Table;
use crate::formula::columns::{Mask, Numbers};
use crate::formula::number;
use crate::functions::{Call, Host, Value};
use crate::io::error::{Error, Place, Result};
use crate::io::limits;
use crate::model::Model;

/// Reads the arguments of one call.
pub struct Reader<'a> {
    pub call: Call<'a>,
    /// Where each key that has come up is written. Rhai sorts a map's keys, and this restores their order.
    offsets: HashMap<rhai::Identifier, usize>,
}

/// Where the script makes this call.
fn place(host: &Host, context: &NativeCallContext<'_>) -> Option<Place> {
    let (sources, position) = (host.sources(), context.call_position());
    let named = sources.iter().find(|source| Some(source.name.as_str()) == context.call_source());
    Some(named.or(sources.first())?.place_at(position.line()?, position.position()?))
}

impl<'a> Reader<'a> {
    pub fn new(host: &'a Host, context: &NativeCallContext<'_>) -> Self {
        Self { call: Call { host, place: place(host, context) }, offsets: HashMap::new() }
    }

    pub fn value(&mut self, value: Dynamic) -> Result<Value> {
        self.nested(value, 0)
    }

    fn nested(&mut self, value: Dynamic, depth: usize) -> Result<Value> {
        let value = value.flatten();
        Ok(match () {
            () if depth > limits::DEPTH => {
                return Err(Error::input(format!(
                    "this value nests more than {} deep",
                    limits::DEPTH
                )));
            }
            () if value.is_unit() => Value::None,
            () if let Ok(is) = value.as_bool() => Value::Bool(is),
            () if let Ok(x) = value.as_int() => Value::Whole(x),
            () if let Ok(x) = value.as_float() => Value::Number(x),
            () if value.is_string() || value.is_char() => Value::Text(value.to_string()),
            () if value.is_array() => {
                let items =
                    value.cast::<Array>().into_iter().map(|item| self.nested(item, depth + 1));
                Value::List(items.collect::<Result<_>>()?)
            }
            () if value.is_map() => {
                let mut entries: Vec<_> = value.cast::<Map>().into_iter().collect();
                entries.sort_by_cached_key(|(key, _)| {
                    *self
                        .offsets
                        .entry(key.clone())
                        .or_insert_with(|| self.call.offset_of(key).unwrap_or(usize::MAX))
                });
                let entries = entries
                    .into_iter()
                    .map(|(key, inner)| Ok((key.into(), self.nested(inner, depth + 1)?)));
                Value::Map(Box::new(entries.collect::<Result<_>>()?))
            }
            () if value.is::<Numbers>() => Value::Numbers(value.cast::<Numbers>().0),
            () if value.is::<Mask>() => Value::Truths(value.cast::<Mask>().0),
            () if value.is::<Table>() => value.cast::<Table>().into(),
            () if value.is::<Model>() => Value::Model(value.cast()),
            () if let Some(range) = value.read_lock::<Range<i64>>() => {
                Value::Range(range.start, range.end.saturating_sub(1))
            }
            () if let Some(range) = value.read_lock::<RangeInclusive<i64>>() => {
                Value::Range(*range.start(), *range.end())
            }
            () => Value::Other(value.type_name().into()),
        })
    }
}

pub fn to_rhai(value: Value) -> Dynamic {
    match value {
        Value::None | Value::Other(_) => Dynamic::UNIT,
        Value::Bool(is) => is.into(),
        Value::Whole(x) => x.into(),
        Value::Number(x) => from_number(x),
        Value::Text(text) => text.into(),
        Value::Bytes(bytes) => Dynamic::from_blob(bytes),
        Value::Numbers(values) => Dynamic::from(Numbers(values)),
        Value::Truths(truths) => Dynamic::from(Mask(truths)),
        Value::Range(first, last) => (first..=last).into(),
        Value::List(items) => items.into_iter().map(to_rhai).collect::<Array>().into(),
        Value::Map(map) => {
            map.into_iter().map(|(key, inner)| (key.into(), to_rhai(inner))).collect::<Map>().into()
        }
        Value::Model(model) => Dynamic::from(model),
        Value::Table(table) => Dynamic::from(*table),
    }
}

/// A column, or a list of numbers.
pub fn to_numbers(value: &Dynamic) -> Option<Numbers> {
    let listed = || value.read_lock::<Array>()?.iter().map(number).collect();
    value.read_lock::<Numbers>().map(|column| column.clone()).or_else(listed)
}

/// A missing number is `()`.
pub fn from_number(x: f64) -> Dynamic {
    if x.is_nan() { Dynamic::UNIT } else { x.into() }
}
