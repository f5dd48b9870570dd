//! A model as it was written: a tree whose values remember where they came from.

use std::path::Path;
use std::sync::Arc;

use crate::data::number;
use crate::io::error::{Error, Place, Result};
use crate::io::{inputs, limits, paths};

#[derive(Clone, Debug)]
pub struct Node {
    pub content: Content,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub enum Content {
    /// Takes back a value of a base.
    Null,
    Number(f64),
    /// A number that a sweep or a fit will fill in, by its place among the varied paths.
    Slot(usize),
    Text(String),
    List(Vec<Node>),
    Map(Vec<Entry>),
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: String,
    pub key_place: Option<Place>,
    pub node: Node,
}

#[derive(Clone, Debug, Default)]
pub struct Origin {
    pub place: Option<Place>,
    /// What a path in this value is relative to; by default the working folder.
    pub folder: Option<Arc<Path>>,
    /// Rises with each file or set of overrides. Of two alternatives, the later one holds.
    pub generation: u32,
}

/// Whether a key or a path is that of a material.
pub fn is_material(path: &str) -> bool {
    path.rsplit('.').next().is_some_and(|key| key.trim().eq_ignore_ascii_case("material"))
}

/// Whether an override at `path` names another material.
pub fn names_material(path: &str, value: &Node) -> bool {
    let is_named = value.entries().is_empty() || value.get("name").is_some() || value.is_whole();
    is_material(path) && is_named || path.strip_suffix(".name").is_some_and(is_material)
}

impl Node {
    pub fn new(content: Content) -> Self {
        Self { content, origin: Origin::default() }
    }

    pub fn number(x: f64) -> Self {
        Self::new(Content::Number(x))
    }

    pub fn text(text: impl Into<String>) -> Self {
        Self::new(Content::Text(text.into()))
    }

    pub fn map(entries: impl IntoIterator<Item = (String, Node)>) -> Self {
        let entry =
            |(key, node): (String, Node)| Entry { key, key_place: node.origin.place.clone(), node };
        Self::new(Content::Map(entries.into_iter().map(entry).collect()))
    }

    pub fn place(&self) -> Option<&Place> {
        self.origin.place.as_ref()
    }

    pub fn is_null(&self) -> bool {
        matches!(self.content, Content::Null)
    }

    /// The entries of a map; none for anything else.
    pub fn entries(&self) -> &[Entry] {
        match &self.content {
            Content::Map(entries) => entries,
            _ => &[],
        }
    }

    /// The value under `key`, in any letter case, unless it is null.
    pub fn get(&self, key: &str) -> Option<&Node> {
        let entry = self.entries().iter().find(|entry| entry.key.eq_ignore_ascii_case(key))?;
        (!entry.node.is_null()).then_some(&entry.node)
    }

    pub fn remove(&mut self, key: &str) -> Option<Node> {
        let Content::Map(entries) = &mut self.content else { return None };
        let index = entries.iter().position(|entry| entry.key.eq_ignore_ascii_case(key))?;
        Some(entries.remove(index).node)
    }

    pub fn as_text(&self) -> Option<&str> {
        match &self.content {
            Content::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The value as a bare, finite number.
    pub fn as_number(&self) -> Option<f64> {
        match &self.content {
            Content::Number(x) => Some(*x),
            _ => self.as_text()?.trim().parse().ok().filter(|x: &f64| x.is_finite()),
        }
    }

    pub fn expect_text(&self, what: &str) -> Result<&str> {
        self.as_text().ok_or_else(|| self.mismatch(what, "a name"))
    }

    pub fn expect_map(&self, what: &str) -> Result<&[Entry]> {
        match &self.content {
            Content::Map(entries) => Ok(entries),
            _ => Err(self.mismatch(what, "a map, as in `{key: value}`")),
        }
    }

    /// The error for a value of the wrong sort.
    pub fn mismatch(&self, what: &str, wanted: &str) -> Error {
        let found = match &self.content {
            Content::Null => "empty",
            Content::Number(_) | Content::Slot(_) => "a number",
            Content::Text(_) => "a single value",
            Content::List(_) => "a list",
            Content::Map(_) => "a map",
        };
        Error::input(format!("{what} is {found}")).at(self.place()).cure(format!("give {wanted}"))
    }

    /// A path in this value, as seen from the working folder.
    pub fn resolve_path(&self, path: &str) -> std::path::PathBuf {
        let folder = self.origin.folder.as_deref().map_or(Path::new(""), paths::shortened);
        folder.join(path.replace('\\', "/"))
    }

    /// Rewrites the names of the files that have been read for this value, so that they hold in a
    /// file in `folder`. Without a folder they become whole paths, which hold anywhere.
    pub fn move_to(&mut self, folder: Option<&Path>) {
        let file = self.as_text().filter(|name| name.contains('.') && !Path::new(name).has_root());
        let file = file.map(|name| self.resolve_path(name.trim())).filter(|file| inputs::has(file));
        match (&mut self.content, file) {
            (Content::List(items), _) => items.iter_mut().for_each(|item| item.move_to(folder)),
            (Content::Map(entries), _) => entries
                .iter_mut()
                .filter(|entry| entry.key != "source" && entry.key != "note")
                .for_each(|entry| entry.node.move_to(folder)),
            (Content::Text(name), Some(file)) => {
                let path =
                    folder.map_or(paths::anchored(&file), |own| paths::seen_from(own, &file));
                *name = path.to_string_lossy().into();
            }
            _ => {}
        }
    }

    /// The value, with bare numbers as numbers.
    pub fn to_json(&self) -> serde_json::Value {
        match &self.content {
            Content::List(items) => items.iter().map(Self::to_json).collect(),
            Content::Map(entries) => {
                entries.iter().map(|entry| (&entry.key, entry.node.to_json())).collect()
            }
            _ => self.as_number().map_or_else(|| self.as_text().into(), number::to_json),
        }
    }

    /// Changes the origin of this value and of all inside it.
    pub fn mark(&mut self, change: &impl Fn(&mut Origin)) {
        change(&mut self.origin);
        match &mut self.content {
            Content::List(items) => items.iter_mut().for_each(|item| item.mark(change)),
            Content::Map(entries) => entries.iter_mut().for_each(|entry| entry.node.mark(change)),
            _ => {}
        }
    }

    /// Whether this map says what it is, and so stands on its own.
    pub fn is_whole(&self) -> bool {
        self.get("type").is_some() || self.get("base").is_some()
    }

    /// Whether `newer` only changes values of this map, and is not a thing of another type.
    fn takes_values_of(&self, newer: &Node) -> bool {
        let type_of = |node: &Node| node.get("type").and_then(Node::as_text).map(str::to_lowercase);
        newer.get("base").is_none() && (type_of(newer).is_none() || type_of(newer) == type_of(self))
    }

    /// Lays `newer` over this value: maps merge key by key, and all else is replaced.
    pub fn merge(&mut self, newer: Node) {
        self.merge_as("", newer);
    }

    /// The same for the value under `key`. A material with a name is another material.
    fn merge_as(&mut self, key: &str, newer: Node) {
        if matches!(newer.content, Content::Map(_)) {
            self.spell_out(key);
        }
        let merges =
            self.takes_values_of(&newer) && !(is_material(key) && newer.get("name").is_some());
        match (&mut self.content, newer.content) {
            (Content::Map(entries), Content::Map(changes)) if merges => {
                for change in changes {
                    match entries
                        .iter_mut()
                        .find(|entry| entry.key.eq_ignore_ascii_case(&change.key))
                    {
                        Some(entry) => entry.node.merge_as(&change.key, change.node),
                        None => entries.push(change),
                    }
                }
            }
            (_, content) => *self = Node { content, origin: newer.origin },
        }
    }

    /// Only what was given in `generation` or later, if anything was.
    pub fn since(&self, generation: u32) -> Option<Node> {
        let Content::Map(entries) = &self.content else {
            return (self.origin.generation >= generation).then(|| self.clone());
        };
        let recent =
            |entry: &Entry| Some(Entry { node: entry.node.since(generation)?, ..entry.clone() });
        let entries: Vec<Entry> = entries.iter().filter_map(recent).collect();
        (!entries.is_empty())
            .then(|| Node { content: Content::Map(entries), origin: self.origin.clone() })
    }

    /// `law: c45` is short for `law: {base: c45}`, and `material: C45` for `material: {name: C45}`.
    fn spell_out(&mut self, key: &str) {
        if self.as_text().is_some() || (is_material(key) && self.as_number().is_some()) {
            let key = if is_material(key) { "name" } else { "base" };
            *self = Node { origin: self.origin.clone(), ..Node::map([(key.into(), self.clone())]) };
        }
    }

    /// Overrides the value at `path`. A map with a `type` or a `base` replaces what was there.
    pub fn set(&mut self, path: &str, value: Node) -> Result<()> {
        let keys: Vec<&str> = path.split('.').map(str::trim).collect();
        if keys.len() > limits::DEPTH || keys.contains(&"") {
            return Err(Error::input(format!("`{path}` is not a path"))
                .at(value.place())
                .cure("join keys with dots, as in `process.feed`"));
        }
        let mut node = self;
        for (depth, key) in keys.iter().enumerate() {
            let parent = keys[..depth].join(".");
            let is_last = depth + 1 == keys.len();
            let retypes = is_last
                && key.eq_ignore_ascii_case("type")
                && node.get("type").is_some_and(|old| {
                    old.as_text()
                        .zip(value.as_text())
                        .is_some_and(|(old, new)| !old.eq_ignore_ascii_case(new))
                });
            if retypes || node.is_null() {
                *node = Node { content: Content::Map(Vec::new()), origin: value.origin.clone() };
            } else if is_material(&parent)
                || (node.as_text().is_some()
                    && parent.to_lowercase().contains("law")
                    && !key.starts_with(|c: char| c.is_ascii_digit()))
            {
                node.spell_out(&parent);
            }
            node = node.child(&parent, key, &value)?;
        }
        if value.is_whole() {
            *node = value
        } else {
            node.merge_as(path, value)
        }
        Ok(())
    }

    /// The value under `key`, which is made if this is a map.
    fn child(&mut self, parent: &str, key: &str, value: &Node) -> Result<&mut Node> {
        let no_such = |why: String| {
            Error::input(format!("there is no `{parent}.{key}`")).at(value.place()).cure(why)
        };
        match &mut self.content {
            Content::List(items) => {
                let cure = format!("`{parent}` is a list of {}; count them from 0", items.len());
                key.parse()
                    .ok()
                    .and_then(|index: usize| items.get_mut(index))
                    .ok_or_else(|| no_such(cure))
            }
            Content::Map(entries) => {
                let index = entries
                    .iter()
                    .position(|entry| entry.key.eq_ignore_ascii_case(key))
                    .unwrap_or_else(|| {
                        let node = Node { content: Content::Null, origin: value.origin.clone() };
                        entries.push(Entry {
                            key: key.into(),
                            key_place: value.origin.place.clone(),
                            node,
                        });
                        entries.len() - 1
                    });
                Ok(&mut entries[index].node)
            }
            _ => Err(no_such(format!("`{parent}` is a single value, with nothing inside"))),
        }
    }
}
