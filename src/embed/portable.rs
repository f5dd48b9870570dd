//! A model as text that another process can open, with the laws that it was loaded with.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::Laws;
use crate::io::error::{Error, Result, Source};
use crate::io::{limits, text};
use crate::model::Model;
use crate::model::document::load::FORMAT;
use crate::model::document::node::{Content, Node};
use crate::registry::{Provider, Registry, Role, discovery, rhai_law};

/// A law's file, and its text unless it is a native library.
pub type LawFile = (PathBuf, Option<String>);

/// Those that `model` can name.
pub fn law_files(model: &Model) -> Result<Vec<LawFile>> {
    let files = model.registry().all(Role::Law).filter_map(|entry| {
        if let Provider::File(file) = &entry.provider { Some(file) } else { None }
    });
    let file = |file: &PathBuf| {
        let source = (!discovery::is_native(file))
            .then(|| text::read(file, limits::TEXT_BYTES))
            .transpose()?;
        Ok((file.clone(), source.map(|source| source.text.clone())))
    };
    files.map(file).collect()
}

/// The names, in lower case, of the laws that `model` uses. Of one that is not whole, all that it gives as a `type`.
pub fn law_names(model: &Model, laws: &Laws) -> Result<Vec<String>> {
    fn types(node: &Node) -> Vec<String> {
        let inner: Vec<&Node> = match &node.content {
            Content::List(items) => items.iter().collect(),
            _ => node.entries().iter().map(|entry| &entry.node).collect(),
        };
        let own = node.get("type").and_then(Node::as_text).map(|name| name.trim().to_lowercase());
        own.into_iter().chain(inner.into_iter().flat_map(types)).collect()
    }
    let Ok(checked) = laws.serve(model)?.check() else { return Ok(types(model.root())) };
    let plugins = checked.laws.iter().filter_map(|law| law.about.plugin.as_ref());
    Ok(plugins.map(|plugin| plugin.description().name.to_lowercase()).collect())
}

/// Each value with its generation, which says which of two alternatives holds. None if it names a file.
fn tree(node: &Node) -> Option<Value> {
    let content = match &node.content {
        Content::List(items) => items.iter().map(tree).collect::<Option<_>>()?,
        Content::Map(entries) => entries
            .iter()
            .map(|entry| Some((&entry.key, tree(&entry.node)?)))
            .collect::<Option<_>>()?,
        Content::Text(name) if node.resolve_path(name).is_file() => return None,
        Content::Text(text) => json!(text),
        Content::Number(x) => json!(x),
        Content::Null | Content::Slot(_) => Value::Null,
    };
    Some(json!([node.origin.generation, content]))
}

fn node(tree: &Value) -> Node {
    let mut own = match &tree[1] {
        Value::Array(items) => Node::new(Content::List(items.iter().map(node).collect())),
        Value::Object(entries) => {
            Node::map(entries.iter().map(|(key, inner)| (key.clone(), node(inner))))
        }
        Value::String(text) => Node::text(text),
        other => other.as_f64().map_or(Node::new(Content::Null), Node::number),
    };
    own.origin.generation = tree[0].as_u64().unwrap_or(0) as u32;
    own
}

/// The model as it was written. One that reads other files is resolved instead.
pub fn pack(model: &Model, laws: &Laws) -> Result<String> {
    Ok(match tree(model.root()) {
        Some(tree) => json!({"format": FORMAT, "tree": tree}),
        None => json!({"format": FORMAT, "resolved": laws.serve(model)?.to_yaml()?}),
    }
    .to_string())
}

/// What [`pack`] and [`law_files`] gave, as a model again.
pub fn unpack(packed: &str, files: &[LawFile]) -> Result<Model> {
    let packed: Value = serde_json::from_str(packed)
        .ok()
        .filter(|packed: &Value| packed["format"] == FORMAT)
        .ok_or_else(|| {
            Error::input("this model is damaged, or from a later release")
                .cure("use the same release in all processes")
        })?;
    let mut registry = Registry::default();
    for (file, source) in files {
        match source {
            Some(source) => {
                registry.add(rhai_law::parse(Source::new(file.display().to_string(), source))?)
            }
            None => registry.load_laws(file),
        }?;
    }
    match packed["resolved"].as_str() {
        Some(yaml) => Model::from_yaml(yaml, &registry),
        None => Ok(Model::from_parts(node(&packed["tree"]), registry)),
    }
}
