//! Finds the material that a name, a path or a map gives.

use super::LAW;
use super::definition::{Material, group, name_of};
use super::library::library;
use crate::io::bundled;
use crate::io::error::{Error, Result};
use crate::model::document::load::{self, Trail};
use crate::model::document::node::Node;

pub fn open(node: &Node) -> Result<Material> {
    find(node, &mut Trail::default())
}

/// Whether a map only names a material, perhaps with a hardness, and defines none.
pub fn is_reference(map: &Node) -> bool {
    let is_given = |key: &str| map.get(key).is_some();
    let others = map.entries().iter().filter(|entry| !entry.node.is_null()).count()
        - usize::from(is_given("hardness"));
    others == 1 && ["name", "base", "group"].into_iter().any(is_given)
}

/// What such a map names.
pub fn named(map: &Node) -> &Node {
    ["name", "base", "group"].into_iter().find_map(|key| map.get(key)).unwrap_or(map)
}

fn find(node: &Node, trail: &mut Trail) -> Result<Material> {
    if !node.entries().is_empty() {
        return define(node, trail);
    }
    let (name, library) = (name_of(node)?, library()?);
    if let Some(material) = library.find(&name) {
        return Ok(material);
    }
    let is_path = name.contains(['/', '\\'])
        && node.resolve_path(&name).parent().is_some_and(|folder| folder.is_dir())
        || [".yaml", ".yml", ".json"].iter().any(|ending| name.to_lowercase().ends_with(ending));
    if !is_path && bundled::model(&name).is_none() {
        return Err(library.unknown(&name).at(node.place()));
    }
    let file = load::open_alone(node, trail)?;
    let is_model =
        ["tool", "law", "material", "process"].into_iter().any(|key| file.get(key).is_some());
    let mut material = if is_model {
        of_model(&load::merge_base(file, trail)?, &name, trail)
    } else {
        define(&file, trail)
    }?;
    if material.names.is_empty() {
        material.names.push(name);
    }
    Ok(material)
}

fn define(map: &Node, trail: &mut Trail) -> Result<Material> {
    let mut map = map.clone();
    let base = match (map.get("base").cloned(), map.get("group")) {
        (Some(base), _) => find(&base, trail)?,
        (None, Some(letter)) => find(&Node::text(group(letter)?), trail)?,
        (None, None) if map.get("laws").is_some() => Material::default(),
        (None, None) => match map.remove("name") {
            Some(name) => find(&name, trail)?,
            None => {
                Material::default().derive(&map, false)?;
                return Err(Error::input("the material has no name and no values")
                    .at(map.place())
                    .cure("give a `name` from the library, or a `base`, a `group` or `laws`"));
            }
        },
    };
    base.derive(&map, false)
}

/// A model, such as a fitted one, lends its material and its law.
fn of_model(model: &Node, name: &str, trail: &mut Trail) -> Result<Material> {
    let base = model.get("material").map_or(Ok(Material::default()), |node| find(node, trail))?;
    let Some(law) = model.get("law") else { return Ok(base) };
    let mut law = law.clone();
    if law.as_text().is_some() || law.get("base").is_some() || law.get("zones").is_some() {
        return Err(Error::input(format!(
            "the law of `{name}` has a base or zones, so it is no material"
        ))
        .at(law.place())
        .cure(format!("use it as `law: {name}`")));
    }
    let kind = law.remove("type").map_or(Ok(LAW.into()), |kind| name_of(&kind))?;
    let mut base = base;
    base.laws.retain(|(known, _)| kind.eq_ignore_ascii_case(LAW) || known != LAW);
    let own = [("name".into(), Node::text(name)), ("laws".into(), Node::map([(kind, law)]))];
    let source = model.get("source").map(|source| ("source".into(), source.clone()));
    base.derive(&Node::map(own.into_iter().chain(source)), false)
}
