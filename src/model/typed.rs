//! The tool and the process: maps whose `type` names a plugin.

use cutforce_api::{Description, Param};

use super::node::{Node, Origin};
use super::schema::Schema;
use super::section::{Section, Stage};
use crate::io::error::{Error, Result};
use crate::registry::{Registry, Role};

/// Reads the tool or the process. `beside` are parameters that the host reads from the same map.
pub fn read(
    root: &Node,
    role: Role,
    stage: Stage,
    beside: &[Param],
    registry: &Registry,
) -> Result<Section> {
    let key = role.key();
    let names = || {
        registry
            .all(role)
            .map(|entry| entry.description().name.as_str())
            .collect::<Vec<_>>()
            .join(", ")
    };
    let node = root.get(key).ok_or_else(|| {
        Error::input(format!("the model has no `{key}`"))
            .at(root.place())
            .cure(format!("add `{key}: {{type: ...}}`, with one of {}", names()))
    })?;
    node.expect_map(&format!("`{key}`"))?;
    let type_node = node.get("type").ok_or_else(|| {
        Error::input(format!("`{key}` has no `type`"))
            .at(node.place())
            .cure(format!("add one of {}", names()))
    })?;
    let plugin = registry
        .find(role, type_node.expect_text("`type`")?)
        .map_err(|error| error.at(type_node.place()))?;
    let about = plugin.description();
    let others: Vec<&str> =
        beside.iter().map(|param| param.name.as_str()).chain(["type"]).collect();
    let schema = Schema {
        params: &about.params,
        alternatives: &about.alternatives,
        others: &others,
        partial: false,
    };
    let section = Section::read(key, stage, &[&over_presets(node, about)?], schema, Some(plugin));
    section.map_err(|error| match about.presets.first() {
        Some(first) if error.message().contains("missing") && node.get(&first.key).is_none() => {
            let words: Vec<&str> =
                about.presets.iter().map(|preset| preset.word.as_str()).collect();
            error.or(&format!("give `{}`, for a usual one: {}", first.key, words.join(", ")))
        }
        _ => error,
    })
}

/// `node`, laid over the values of the presets that it names.
fn over_presets(node: &Node, about: &Description) -> Result<Node> {
    let mut filled = Node::map(node.get("type").map(|kind| ("type".into(), kind.clone())));
    for preset in &about.presets {
        let is_named = |word: &&Node| {
            word.as_text().is_some_and(|word| word.trim().eq_ignore_ascii_case(&preset.word))
        };
        let Some(word) = node.get(&preset.key).filter(is_named) else { continue };
        for (path, value) in &preset.values {
            let origin = Origin { generation: 0, ..word.origin.clone() };
            filled.set(path, Node { origin, ..Node::text(value) })?;
        }
    }
    filled.merge(node.clone());
    Ok(Node { origin: node.origin.clone(), ..filled })
}
