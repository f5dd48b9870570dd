//! Which law holds in each layer and zone, from `base`, `zones` and the layers' own laws.

use super::load::{self, Trail};
use super::node::{Content, Node};
use super::schema::Schema;
use super::section::{Section, Stage};
use crate::io::error::{Error, Place, Result};
use crate::io::limits;
use crate::registry::{RESERVED, Registry, Role};

/// The laws of one layer, as places in the model's list of law sections.
#[derive(Clone)]
pub struct LayerLaws {
    /// For zones that have none of their own. It need not be complete if all of them do.
    pub shared: Result<usize>,
    pub zones: Vec<ZoneLaw>,
}

#[derive(Clone)]
pub struct ZoneLaw {
    pub name: String,
    pub place: Option<Place>,
    pub section: usize,
}

/// Maps that lie over each other, the last on top, and what their files say about themselves.
#[derive(Clone, Default)]
pub struct Stack {
    maps: Vec<Node>,
    pub files: Vec<Node>,
}

impl Stack {
    /// Lays `law` on top. With a `type` or a `base` it starts afresh.
    pub fn with(&self, law: &Node) -> Result<Self> {
        let mut stack =
            if law.is_whole() || law.as_text().is_some() { Self::default() } else { self.clone() };
        stack.push(law, &mut Trail::default())?;
        Ok(stack)
    }

    fn push(&mut self, law: &Node, trail: &mut Trail) -> Result<()> {
        let base = if law.as_text().is_some() { Some(law) } else { law.get("base") };
        if let Some(base) = base {
            let file = load::open(base, trail).map_err(|error| match law.as_text() {
                Some(name) if !name.contains('.') => {
                    error.also(&format!("If it is a force law, write `{{type: {name}, ...}}`"))
                }
                _ => error,
            })?;
            self.push(file.get("law").unwrap_or(&file), trail)?;
            self.files.push(file);
        }
        if law.as_text().is_none() {
            law.expect_map("the law")?;
            let new_type = law.get("type").and_then(Node::as_text);
            let old_type = self.type_node().and_then(Node::as_text);
            if new_type.zip(old_type).is_some_and(|(new, old)| !new.eq_ignore_ascii_case(old)) {
                *self = Self::default();
            }
            self.maps.push(law.clone());
        }
        Ok(())
    }

    fn type_node(&self) -> Option<&Node> {
        self.maps.iter().rev().find_map(|map| map.get("type"))
    }

    fn read(&self, path: &str, registry: &Registry, partial: bool) -> Result<Section> {
        let type_node = self.type_node().ok_or_else(|| {
            Error::input(format!("`{path}` has no `type`"))
                .at(self.maps.last().and_then(Node::place))
                .cure("add one, such as `type: kienzle`, or a material, such as `base: c45`")
        })?;
        let plugin = registry
            .find(Role::Law, type_node.expect_text("`type`")?)
            .map_err(|error| error.at(type_node.place()))?;
        let about = plugin.description();

        let schema = Schema {
            params: &about.params,
            alternatives: &about.alternatives,
            others: &RESERVED,
            partial,
        };
        Section::read(path, Stage::Law, &self.maps.iter().collect::<Vec<_>>(), schema, Some(plugin))
    }

    /// Checks the laws of one layer, and adds them to `sections`.
    pub fn check(
        &self,
        path: &str,
        registry: &Registry,
        sections: &mut Vec<Section>,
        files: &mut Vec<Node>,
    ) -> Result<LayerLaws> {
        let mut add = |section| {
            sections.push(section);
            sections.len() - 1
        };
        let shared = match self.read(path, registry, false) {
            Ok(section) => Ok(add(section)),
            Err(incomplete) if self.type_node().is_some() => {
                add(self.read(path, registry, true)?);
                Err(incomplete)
            }
            Err(untyped)
                if self
                    .maps
                    .iter()
                    .flat_map(Node::entries)
                    .all(|entry| entry.key.eq_ignore_ascii_case("zones")) =>
            {
                Err(untyped)
            }
            Err(untyped) => return Err(untyped),
        };
        files.extend(self.files.iter().cloned());
        let mut zones = Vec::new();
        for (name, place, stack) in self.zones()? {
            let section = add(stack.read(&format!("{path}.zones.{name}"), registry, false)?);
            files.extend(stack.files);
            zones.push(ZoneLaw { name, place, section });
        }
        Ok(LayerLaws { shared, zones })
    }

    fn zones(&self) -> Result<Vec<(String, Option<Place>, Self)>> {
        let mut zones: Vec<(String, Option<Place>, Self)> = Vec::new();
        for listed in self
            .maps
            .iter()
            .flat_map(Node::entries)
            .filter(|entry| entry.key.eq_ignore_ascii_case("zones"))
        {
            if listed.node.is_null() {
                zones.clear();
                continue;
            }
            if listed.node.expect_map("`zones`")?.len() > limits::PARTS {
                return Err(Error::input(format!("there are over {} zones", limits::PARTS))
                    .at(listed.node.place())
                    .cure("merge some"));
            }
            for zone in listed.node.entries() {
                let name = zone.key.to_lowercase();
                let earlier = zones
                    .iter()
                    .position(|(known, ..)| *known == name)
                    .map(|index| zones.remove(index).2);
                if let Some(inner) = zone.node.get("zones") {
                    return Err(Error::input("a zone has no zones of its own")
                        .at(inner.place())
                        .cure("move them up a level"));
                }
                if !matches!(zone.node.content, Content::Null) {
                    let below = earlier
                        .unwrap_or_else(|| Self { maps: self.maps.clone(), files: Vec::new() });
                    zones.push((name, zone.key_place.clone(), below.with(&zone.node)?));
                }
            }
        }
        Ok(zones)
    }
}
