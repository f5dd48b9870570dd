//! Between Rhai's values and the host's: models, results and tables.

use indexmap::IndexMap;
use rhai::{Array, Dynamic, Map, NativeCallContext};

use super::host::Host;
use crate::data::number::exact;
use crate::data::table::{Column, Table};
use crate::formula::columns::{Mask, Numbers, common_length};
use crate::formula::number;
use crate::io::error::{Error, Place, Result};
use crate::io::limits;
use crate::model::document::node::{Content, Node, Origin};

/// Turns the arguments of one call into parts of a model, which remember the call.
pub struct Call<'a> {
    host: &'a Host,
    place: Option<Place>,
}

impl<'a> Call<'a> {
    pub fn new(host: &'a Host, context: &NativeCallContext<'_>) -> Self {
        Self { host, place: host.place(context) }
    }

    pub fn node(&self, value: &Dynamic) -> Result<Node> {
        self.nested(value, self.place.as_ref(), 0)
    }

    /// The value that this call gives under `key`.
    pub fn entry(&self, key: &str, value: &Dynamic) -> Result<Node> {
        self.nested(value, find_key(self.place.as_ref(), key).as_ref(), 0)
    }

    /// The keys of `map`, in the order in which they are written. Rhai sorts them.
    pub fn written_order<'m>(&self, map: &'m Map) -> Vec<(&'m str, &'m Dynamic)> {
        let mut entries: Vec<_> = map.iter().map(|(key, value)| (key.as_str(), value)).collect();
        let offset = |key: &str| {
            let call = self.place.as_ref()?;
            let text = &call.source.text;
            let after =
                key_offsets(&text[call.span.start..], key).next().map(|at| call.span.start + at);
            let end =
                text[call.span.start..].find(';').map_or(text.len(), |at| call.span.start + at);
            after
                .filter(|&at| at < end)
                .or(key_offsets(&text[..call.span.start], key).last())
                .or(after)
        };
        let given = |key: &str| self.host.order.iter().position(|known| known == key);
        entries.sort_by_cached_key(|(key, _)| {
            offset(key).or_else(|| given(key)).unwrap_or(usize::MAX)
        });
        entries
    }

    fn nested(&self, value: &Dynamic, place: Option<&Place>, depth: usize) -> Result<Node> {
        let inner = |value: &Dynamic| self.nested(value, place, depth + 1);
        let keyed = |key: &str, value: &Dynamic| {
            Ok((key.to_owned(), self.nested(value, find_key(place, key).as_ref(), depth + 1)?))
        };
        let value = value.flatten_clone();
        let content = if depth > limits::DEPTH {
            return Err(Error::input(format!("this value nests more than {} deep", limits::DEPTH)));
        } else if let Some(x) = number(&value) {
            Content::Number(x)
        } else if value.is_unit() {
            Content::Null
        } else if value.is_string() {
            Content::Text(value.to_string())
        } else if let Some(map) = value.read_lock::<Map>() {
            Node::map(map.iter().map(|(key, value)| keyed(key, value)).collect::<Result<Vec<_>>>()?)
                .content
        } else if let Some(table) = value.read_lock::<Table>() {
            Node::map(
                table
                    .columns()
                    .map(|(name, column)| keyed(name, &from_column(column)))
                    .collect::<Result<Vec<_>>>()?,
            )
            .content
        } else if let Some(items) = value.read_lock::<Array>() {
            Content::List(items.iter().map(inner).collect::<Result<_>>()?)
        } else if let Some(column) =
            value.read_lock::<Numbers>().filter(|column| column.0.len() <= limits::ELEMENTS + 1)
        {
            Content::List(column.0.iter().map(|&x| inner(&from_number(x))).collect::<Result<_>>()?)
        } else {
            return Err(Error::input("a model cannot hold this value")
                .at(place)
                .cure("give numbers, text, maps, and lists of up to 100,000 entries"));
        };
        Ok(Node {
            content,
            origin: Origin {
                place: place.cloned(),
                folder: Some(self.host.anchored_folder.clone()),
                generation: 0,
            },
        })
    }

    /// A table as it is; a map of columns, in which a single value fills its column; or a list of rows.
    pub fn table(&self, value: Dynamic) -> Result<Table> {
        let value = value.flatten();
        let columns: IndexMap<String, Dynamic> = if let Some(table) = value.read_lock::<Table>() {
            return Ok(table.clone());
        } else if let Some(map) = value.read_lock::<Map>() {
            // A result's warnings have been shown already, and are no column.
            self.flattened(map.clone(), "", 0)
                .into_iter()
                .filter(|(key, value)| key != "warnings" || !value.is_array())
                .collect()
        } else if let Some(rows) =
            value.read_lock::<Array>().filter(|rows| rows.iter().all(Dynamic::is_map))
        {
            let mut columns = IndexMap::<String, Array>::new();
            for (index, row) in rows.iter().enumerate() {
                let row = row.clone().cast::<Map>();
                let is_known = |key: &rhai::Identifier| columns.contains_key(key.as_str());
                let cells = if row.keys().all(is_known) {
                    row.into_iter().map(|(key, cell)| (key.into(), cell)).collect()
                } else {
                    self.flattened(row, "", 0)
                };
                for (key, cell) in cells {
                    columns.entry(key).or_insert_with(|| vec![Dynamic::UNIT; rows.len()])[index] =
                        cell;
                }
            }
            columns.into_iter().map(|(name, cells)| (name, cells.into())).collect()
        } else {
            return Err(Error::input("this is no table").cure(
                "give a sweep, a map of columns such as #{ feed: [0.1, 0.2] }, or a list of maps",
            ));
        };
        let rows = common_length(columns.values().map(length))?;
        columns
            .into_iter()
            .map(|(name, value)| {
                Ok((
                    name.clone(),
                    to_column(self.host, value, rows)
                        .map_err(|error| error.about(format!("`{name}`")))?,
                ))
            })
            .collect()
    }

    /// The entries of maps within maps, under dotted names.
    fn flattened(&self, map: Map, prefix: &str, depth: usize) -> Vec<(String, Dynamic)> {
        let entries = self.written_order(&map).into_iter().flat_map(|(key, value)| {
            match value.clone().try_cast::<Map>() {
                Some(inner) if depth < limits::DEPTH => {
                    self.flattened(inner, &format!("{prefix}{key}."), depth + 1)
                }
                _ => vec![(format!("{prefix}{key}"), value.clone())],
            }
        });
        entries.collect()
    }
}

/// Where `key` stands before a colon.
fn key_offsets<'t>(text: &'t str, key: &'t str) -> impl Iterator<Item = usize> + 't {
    text.match_indices(key).map(|(at, _)| at).filter(move |&at| {
        let starts = !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_' || c == '.');
        starts && text[at + key.len()..].trim_start_matches(['"', ' ']).starts_with(':')
    })
}

/// The place of `key` in the statement that goes on from `from`, or else `from` itself.
fn find_key(from: Option<&Place>, key: &str) -> Option<Place> {
    let Place { source, span } = from?;
    let statement = source.text[span.start..].split(';').next().unwrap_or_default();
    Some(
        key_offsets(statement, key)
            .next()
            .map_or(from?.clone(), |at| source.place(span.start + at..span.start + at + key.len())),
    )
}

/// The length of a column or a list; None for a single value.
pub fn length(value: &Dynamic) -> Option<usize> {
    let of_array = value.read_lock::<Array>().map(|items| items.len());
    of_array
        .or(value.read_lock::<Numbers>().map(|column| column.0.len()))
        .or(value.read_lock::<Mask>().map(|mask| mask.0.len()))
}

/// A column of `rows` entries. `()` is an empty cell.
pub fn to_column(host: &Host, value: Dynamic, rows: usize) -> Result<Column> {
    common_length([Some(rows), length(&value)])?;
    if let Some(column) = value.read_lock::<Numbers>() {
        return Ok(Column::Numbers(column.0.clone()));
    }
    let text = value.read_lock::<rhai::ImmutableString>().map(|text| text.len() / 8);
    host.afford(
        rows * (1 + if number(&value).is_some() { 0 } else { Column::TEXT + text.unwrap_or(0) }),
    )?;
    if let Some(mask) = value.read_lock::<Mask>() {
        return Ok(mask.0.iter().map(bool::to_string).collect());
    }
    let is_single = !value.is_array();
    let cells = value.clone().into_array().unwrap_or_else(|_| vec![value]);
    if cells.iter().any(|cell| number(cell).is_some_and(|x| !x.is_finite())) {
        return Err(
            Error::input("a cell has no finite value").cure("check the arithmetic that led to it")
        );
    }
    if cells.iter().any(|cell| {
        number(cell).is_none()
            && !(cell.is_unit() || cell.is_string() || cell.is_bool() || cell.is_char())
    }) {
        return Err(Error::input("a cell holds more than one number or text")
            .cure("pick single values, such as `result.mean.thrust_n`"));
    }
    let column: Column = match cells.iter().all(|cell| cell.is_unit() || number(cell).is_some()) {
        true => cells.iter().map(|cell| number(cell).unwrap_or(f64::NAN)).collect(),
        false => {
            cells.iter().map(|cell| number(cell).map_or_else(|| cell.to_string(), exact)).collect()
        }
    };
    Ok(if is_single { column.pick(&vec![0; rows]) } else { column })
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

pub fn from_column(column: &Column) -> Dynamic {
    match column {
        Column::Numbers(values) => Dynamic::from(Numbers(values.clone())),
        Column::Texts(texts) => texts.iter().cloned().map(Dynamic::from).collect::<Array>().into(),
    }
}

pub fn from_json(value: &serde_json::Value) -> Dynamic {
    use serde_json::Value;
    match value {
        Value::Null => Dynamic::UNIT,
        Value::Bool(is) => (*is).into(),
        Value::Number(x) => {
            x.as_i64().map_or_else(|| from_number(x.as_f64().unwrap_or(f64::NAN)), Dynamic::from)
        }
        Value::String(text) => text.into(),
        Value::Array(items) => items.iter().map(from_json).collect::<Array>().into(),
        Value::Object(fields) => {
            fields.iter().map(|(key, field)| (key.into(), from_json(field))).collect::<Map>().into()
        }
    }
}

/// A number, or text with a unit, in `unit`.
pub fn quantity(value: &Dynamic, path: &str, unit: &str) -> Result<f64> {
    let plain = number(value).filter(|x| x.is_finite());
    plain.map_or_else(
        || {
            crate::data::units::parse(&value.to_string(), unit)
                .map_err(|error| error.about(format!("`{path}`")))
        },
        Ok,
    )
}
