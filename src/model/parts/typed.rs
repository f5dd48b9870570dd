//! The tool and the process: maps whose `type` names a plugin.

use cutforce_api::{Description, Param};

use super::{cutting_keys, setting};
use crate::io::error::{Error, Result};
use crate::model::checking::schema::Schema;
use crate::model::checking::section::{Affects, Section};
use crate::model::document::node::{Node, Origin};
use crate::registry::{Registry, Role};

/// The parameters that the host reads from the map of a plugin.
pub fn beside(role: Role, about: &Description) -> Vec<Param> {
    match role {
        Role::Tool => [setting::stiffness().params, mounting(about).params].concat(),
        Role::Process if about.makes_holes => setting::cycle(&cutting_keys::params(about)).params,
        _ => Vec::new(),
    }
}

/// Without the keys that `tool` has itself.
pub fn mounting(tool: &Description) -> Description {
    let mut about = setting::mounting();
    about.params.retain(|param| !tool.params.iter().any(|own| own.answers_to(&param.name)));
    about
}

/// Reads the tool or the process.
pub fn read(root: &Node, role: Role, affects: Affects, registry: &Registry) -> Result<Section> {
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
    let beside = beside(role, about);
    let others: Vec<&str> =
        beside.iter().map(|param| param.name.as_str()).chain(["type"]).collect();
    let schema = Schema {
        params: &about.params,
        alternatives: &about.alternatives,
        others: &others,
        partial: false,
    };
    let section = Section::read(key, affects, &[&over_presets(node, about)?], schema, Some(plugin));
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
