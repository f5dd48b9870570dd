//! Where a law's values hold.

use cutforce_api::{Description, Param, ffi};
use serde_json::{Map, Value};

use super::read::Reader;
use super::schema::Schema;
use crate::data::number;
use crate::io::error::{Error, Place, Result};
use crate::model::document::node::{Content, Node};

pub const KEY: &str = "validity";

/// What a range can be stated for: in words, and its unit.
pub const QUANTITIES: [(&str, &str); 4] =
    [("chip thickness", "mm"), ("rake", "°"), ("cutting speed", "m/min"), ("diameter", "mm")];
pub const CHIP: usize = 0;
pub const RAKE: usize = 1;
pub const SPEED: usize = 2;
pub const DIAMETER: usize = 3;

#[derive(Clone, Default)]
pub struct Validity {
    /// In the order of [`QUANTITIES`].
    pub ranges: [Option<[f64; 2]>; 4],
    /// A sentence on where the values come from.
    pub note: String,
    pub place: Option<Place>,
}

/// Whether `value` lies in `range`, but for rounding.
#[inline]
pub fn holds([least, greatest]: [f64; 2], value: f64) -> bool {
    (least - 1e-9..=greatest + 1e-9).contains(&value)
}

pub fn description() -> Description {
    let meanings = [
        "Uncut chip thickness",
        "Normal rake",
        "An element's own cutting speed",
        "Of a rotating tool",
    ];
    let param = |index: usize| {
        Param::numbers(ffi::VALIDITY[index], QUANTITIES[index].1, meanings[index]).optional()
    };
    let summary =
        "Where a law's values hold, each as [least, greatest]; a `note` joins the warning";
    Description::new(KEY, summary, "", (0..4).map(param).collect())
}

/// A released plugin may have a parameter of that name, and then keeps it.
pub fn is_free(law: &Description) -> bool {
    !law.params.iter().any(|param| param.answers_to(KEY))
}

impl Validity {
    /// What the law itself declares.
    pub fn declared(law: &Description) -> Self {
        let range = |key| {
            law.validity.iter().rfind(|(quantity, _)| quantity == key).map(|(_, range)| *range)
        };
        Self { ranges: ffi::VALIDITY.map(range), ..Self::default() }
    }

    /// That, under the `validity` of maps that lie over each other.
    pub fn read(path: &str, law: &Description, maps: &[&Node]) -> Result<Self> {
        let (mut validity, path, about) =
            (Self::declared(law), format!("{path}.{KEY}"), description());
        let entries = maps.iter().flat_map(|map| map.entries());
        for node in entries
            .filter(|entry| entry.key.eq_ignore_ascii_case(KEY) && is_free(law))
            .map(|entry| &entry.node)
        {
            if node.is_null() {
                validity = Self::default();
                continue;
            }
            let mut reader = Reader::default();
            let values = reader.map(
                &path,
                &[node],
                Schema { others: &["note"], ..Schema::of(&about.params) },
            )?;
            for entry in node.entries() {
                let Some(index) =
                    about.params.iter().position(|param| param.answers_to(&entry.key))
                else {
                    continue;
                };
                validity.ranges[index] = match values.numbers(ffi::VALIDITY[index]) {
                    None => None,
                    Some(&[least, greatest]) if least <= greatest && reader.slots.is_empty() => {
                        Some([least, greatest])
                    }
                    Some(_) => {
                        return Err(Error::input(format!("`{path}.{}` is no range", entry.key))
                            .at(entry.node.place())
                            .cure("give [least, greatest]"));
                    }
                };
            }
            validity.note =
                node.get("note").map_or(Ok(""), |note| note.expect_text("`note`"))?.into();
            validity.place = node.place().cloned();
        }
        Ok(validity)
    }

    pub fn is_stated(&self) -> bool {
        self.ranges.iter().any(Option::is_some)
    }

    /// What a model file must say of it, beyond what `law` declares.
    pub fn to_json(&self, law: &Description) -> Option<Value> {
        let differing = ffi::VALIDITY
            .into_iter()
            .zip(self.ranges)
            .zip(Self::declared(law).ranges)
            .filter(|((_, own), declared)| own != declared);
        let mut map: Map<String, Value> = differing
            .map(|((key, range), _)| {
                (key.into(), range.map(|ends| ends.map(number::to_json).to_vec()).into())
            })
            .collect();
        map.extend(
            (!self.note.is_empty() && !map.is_empty())
                .then(|| ("note".into(), self.note.as_str().into())),
        );
        (!map.is_empty()).then(|| map.into())
    }

    /// As an override that replaces every earlier range.
    pub fn to_node(&self) -> Node {
        let range = |range: Option<[f64; 2]>| {
            Node::new(
                range.map_or(Content::Null, |ends| Content::List(ends.map(Node::number).into())),
            )
        };
        let ranges = ffi::VALIDITY.into_iter().map(String::from).zip(self.ranges.map(range));
        Node::map(ranges.chain([("note".into(), Node::text(&self.note))]))
    }
}
