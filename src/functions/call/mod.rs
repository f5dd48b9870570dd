//! One call of a function: its arguments, where it is written, and the host that it reports to.

mod arguments;
mod budget;
mod host;
mod options;
mod value;

pub use self::arguments::Arguments;
pub use self::budget::OVER_LIMIT;
pub use self::host::{Audience, Host};
pub use self::options::Options;
pub use self::value::{Map, Value};
use crate::io::error::{Error, Place, Result};
use crate::io::limits;
use crate::model::document::node::{Content, Node, Origin};

/// Turns the arguments of one call into parts of a model, which remember the call.
pub struct Call<'a> {
    pub host: &'a Host,
    /// In a script.
    pub place: Option<Place>,
}

impl Call<'_> {
    pub(super) fn node(&self, value: &Value) -> Result<Node> {
        self.nested(value, self.place.as_ref())
    }

    /// The value that this call gives under `key`.
    pub(super) fn entry(&self, key: &str, value: &Value) -> Result<Node> {
        self.nested(value, find_key(self.place.as_ref(), key).as_ref())
    }

    /// Where a map's `key` is written: in this call's statement, or else before it, or else after it.
    pub fn offset_of(&self, key: &str) -> Option<usize> {
        let Place { source, span } = self.place.as_ref()?;
        let (before, after) = source.text.split_at(span.start);
        let next = key_offsets(after, key).next();
        let in_statement = next.filter(|&at| after.find(';').is_none_or(|end| at < end));
        in_statement
            .map(|at| span.start + at)
            .or_else(|| key_offsets(before, key).last())
            .or(next.map(|at| span.start + at))
    }

    fn nested(&self, value: &Value, place: Option<&Place>) -> Result<Node> {
        let inner = |value: &Value| self.nested(value, place);
        let keyed = |key: &String, value: &Value| {
            Ok((key.clone(), self.nested(value, find_key(place, key).as_ref())?))
        };
        let content = match value {
            Value::None => Content::Null,
            Value::Whole(x) => Content::Number(*x as f64),
            Value::Number(x) => Content::Number(*x),
            Value::Text(text) => Content::Text(text.clone()),
            Value::List(items) => Content::List(items.iter().map(inner).collect::<Result<_>>()?),
            Value::Numbers(column) if column.len() <= limits::ELEMENTS + 1 => {
                let cells = column
                    .iter()
                    .map(|&x| inner(&if x.is_nan() { Value::None } else { Value::Number(x) }));
                Content::List(cells.collect::<Result<_>>()?)
            }
            Value::Map(map) => {
                let mut entries =
                    map.iter().map(|(key, value)| keyed(key, value)).collect::<Result<Vec<_>>>()?;
                entries.sort_by(|a, b| a.0.cmp(&b.0));
                Node::map(entries).content
            }
            Value::Table(table) => {
                let columns = table.columns().map(|(name, column)| keyed(name, &column.into()));
                Node::map(columns.collect::<Result<Vec<_>>>()?).content
            }
            _ => {
                return Err(Error::input("a model cannot hold this value")
                    .at(place)
                    .cure("give numbers, text, maps, and lists of up to 100,000 entries"));
            }
        };
        let folder = Some(self.host.anchored_folder.clone());
        Ok(Node { content, origin: Origin { place: place.cloned(), folder, generation: 0 } })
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
