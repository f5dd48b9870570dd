//! One checked part of a model: its values, and where each was written.

use std::sync::Arc;

use cutforce_api::{Description, Kind, Param, Value, Values};
use serde_json::json;

use super::read::{Reader, Slot, judge};
use super::schema::Schema;
use super::validity::{self, Validity};
use crate::data::number;
use crate::io::error::{Place, Result, Warning};
use crate::model::document::node::{Content, Node};
use crate::registry::Entry;

/// What must be worked out again when a value changes. Each entry takes the later ones with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Affects {
    Tool,
    Setting,
    Law,
    Process,
}

#[derive(Clone)]
pub struct Section {
    pub values: Values,
    pub about: Arc<About>,
}

/// The part of a [`Section`] that no sweep changes.
pub struct About {
    /// Such as `law.zones.chisel`.
    pub path: String,
    pub affects: Affects,
    pub params: Vec<Param>,
    pub plugin: Option<Arc<Entry>>,
    pub slots: Vec<Slot>,
    pub warnings: Vec<Warning>,
    places: Vec<(String, Place)>,
    /// The keys whose values came after the section's `type`: from an override, or from a study.
    pub overridden: Vec<String>,
    /// Of a law.
    pub validity: Validity,
    /// Of a law that a material supplies values to.
    pub supply: Option<Supply>,
}

#[derive(Clone)]
pub struct Supply {
    /// The material's place among the model's.
    pub material: usize,
    /// The keys that nothing else gives.
    pub keys: Vec<String>,
}

impl Section {
    pub fn read(
        path: &str,
        affects: Affects,
        stack: &[&Node],
        schema: Schema<'_>,
        plugin: Option<&Arc<Entry>>,
    ) -> Result<Self> {
        Self::read_with(path, affects, stack, schema, plugin, |_| Ok(()))
    }

    /// `finish` adds what only some sections have.
    pub fn read_with(
        path: &str,
        affects: Affects,
        stack: &[&Node],
        schema: Schema<'_>,
        plugin: Option<&Arc<Entry>>,
        finish: impl FnOnce(&mut About) -> Result<()>,
    ) -> Result<Self> {
        let mut reader = Reader::default();
        let values = reader.map(path, stack, schema)?;
        let Reader { mut places, slots, warnings, .. } = reader;
        let type_place = stack.iter().rev().find_map(|node| node.get("type")?.place());
        places.extend(type_place.map(|place| (format!("{path}.type"), place.clone())));
        let typed = stack.last().and_then(|node| Some((node, node.get("type")?.origin.generation)));
        let mut about = About {
            overridden: typed
                .map(|(node, generation)| later_than(generation, "", node))
                .unwrap_or_default(),
            validity: Validity::default(),
            supply: None,
            path: path.into(),
            affects,
            params: schema.params.to_vec(),
            plugin: plugin.cloned(),
            slots,
            warnings,
            places,
        };
        finish(&mut about)?;
        Ok(Self { values, about: Arc::new(about) })
    }

    /// Of its plugin.
    pub fn description(&self) -> Option<&Description> {
        self.about.plugin.as_ref().map(|plugin| plugin.description())
    }

    /// Where exactly `path` was written.
    pub fn place(&self, path: &str) -> Option<&Place> {
        self.about.places.iter().find(|(known, _)| known == path).map(|(_, place)| place)
    }

    /// The rest of `path`, if it lies in this section.
    pub fn inner<'a>(&self, path: &'a str) -> Option<&'a str> {
        path.strip_prefix(&self.about.path)?.strip_prefix('.')
    }

    /// The parameter at a path within this section, and its value if it has one.
    pub fn find(&self, inner: &str) -> Option<(&Param, Option<Value>)> {
        let (param, value) = find(&self.about.params, Some(&self.values), &mut inner.split('.'))?;
        // Within a group, a share refers to a key of the section.
        let share = |value: &Value| match value {
            Value::Percent(percent, of) => {
                Some(Value::Number(self.values.get(of)? * percent / 100.0))
            }
            _ => None,
        };
        Some((param, value.as_ref().and_then(share).or(value)))
    }

    /// Fills in one of its slots, unless the parameter does not allow `x`. It warns of an unlikely one.
    #[inline]
    pub fn fill(&mut self, slot: usize, x: f64) -> Result<Option<Warning>> {
        let Slot { param, path, route, .. } = &self.about.slots[slot];
        let warning = judge(param, path, x)?;
        fill(&mut self.values, route, x);
        Ok(warning.map(|error| error.into_warning("unusual_value")))
    }

    /// Whether a material gives the value of `key`.
    pub fn is_supplied(&self, key: &str) -> bool {
        self.about.supply.as_ref().is_some_and(|supply| supply.keys.iter().any(|own| own == key))
    }

    /// The values as a model file would hold them, in bare units. A preset's stand in for its word.
    pub fn to_json(&self) -> serde_json::Map<String, serde_json::Value> {
        let Some(plugin) = self.description() else {
            return to_json(&self.values);
        };
        let values = to_json(&self.values)
            .into_iter()
            .filter(|(key, _)| plugin.presets.iter().all(|preset| preset.key != *key));
        let validity =
            self.about.validity.to_json(plugin).map(|ranges| (validity::KEY.into(), ranges));
        [("type".into(), json!(plugin.name))].into_iter().chain(values).chain(validity).collect()
    }
}

/// The paths of the single values in `node` that were given after `generation`.
fn later_than(generation: u32, path: &str, node: &Node) -> Vec<String> {
    let inner = |key: &dyn std::fmt::Display, node: &Node| {
        later_than(generation, &format!("{path}.{key}"), node)
    };
    match &node.content {
        Content::Map(entries) => {
            entries.iter().flat_map(|entry| inner(&entry.key, &entry.node)).collect()
        }
        Content::List(items) if node.origin.generation <= generation => {
            items.iter().enumerate().flat_map(|(index, item)| inner(&index, item)).collect()
        }
        _ => Vec::from_iter(
            (node.origin.generation > generation)
                .then(|| path.trim_start_matches('.').to_lowercase()),
        ),
    }
}

fn fill(values: &mut Values, route: &[usize], x: f64) {
    match (&mut values.0[route[0]].1, &route[1..]) {
        (Value::Group(group), rest) => fill(group, rest, x),
        (Value::Rows(rows), [row, rest @ ..]) => fill(&mut rows[*row], rest, x),
        (Value::Numbers(numbers), [index]) => numbers[*index] = x,
        (Value::Number(number), _) => *number = x,
        (value, _) => *value = Value::Number(x),
    }
}

fn find<'a>(
    params: &'a [Param],
    values: Option<&Values>,
    keys: &mut std::str::Split<'_, char>,
) -> Option<(&'a Param, Option<Value>)> {
    let key = keys.next()?;
    let param = params
        .iter()
        .find(|param| param.answers_to(key))
        .or_else(|| params.get(key.parse::<usize>().ok()?))?;
    let name = &param.name;
    match &param.kind {
        Kind::Group(inner) => find(inner, values.and_then(|values| values.group(name)), keys),
        Kind::Rows(inner) => {
            let row = values?.rows(name)?.get(keys.next()?.parse::<usize>().ok()?)?;
            find(inner, Some(row), keys)
        }
        Kind::Numbers => {
            let x = values?.numbers(name)?.get(keys.next()?.parse::<usize>().ok()?)?;
            Some((param, Some(Value::Number(*x))))
        }
        _ => {
            let value = values.and_then(|values| {
                values.get(name).map(Value::Number).or_else(|| values.value(name).cloned())
            });
            keys.next().is_none().then_some((param, value))
        }
    }
}

fn to_json(values: &Values) -> serde_json::Map<String, serde_json::Value> {
    let value = |value: &Value| match value {
        Value::Number(x) => number::to_json(*x),
        Value::Percent(percent, _) => json!(format!("{percent} %")),
        Value::Numbers(numbers) => numbers.iter().copied().map(number::to_json).collect(),
        Value::Text(text) => json!(text),
        Value::Group(group) => to_json(group).into(),
        Value::Rows(rows) => rows.iter().map(to_json).collect(),
        _ => serde_json::Value::Null,
    };
    values.0.iter().map(|(key, item)| (key.clone(), value(item))).collect()
}
