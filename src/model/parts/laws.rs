//! Which law holds in each layer and zone, from its material, `base`, `zones` and the layers' own laws.

use std::sync::Arc;

use crate::io::error::{Error, Place, Result};
use crate::io::limits;
use crate::model::checking::schema::Schema;
use crate::model::checking::section::{Affects, Section, Supply};
use crate::model::checking::validity::{self, Validity};
use crate::model::document::load::{self, Trail};
use crate::model::document::node::{Content, Node};
use crate::model::material::{self, Chosen, Material};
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
    /// What supplies the values that the maps leave out, and its place among the model's materials.
    material: Option<(usize, Arc<Material>)>,
}

impl Stack {
    fn emptied(&self) -> Self {
        Self { material: self.material.clone(), ..Self::default() }
    }

    /// Lays `law` on top. With a `type` or a `base` it starts afresh.
    pub fn with(&self, law: &Node) -> Result<Self> {
        let mut stack =
            if law.is_whole() || law.as_text().is_some() { self.emptied() } else { self.clone() };
        stack.push(law, &mut Trail::default())?;
        Ok(stack)
    }

    /// The law in another material. Of all that is older, only a type that it can serve stays.
    pub fn in_material(&self, number: usize, chosen: &Chosen, law: Option<&Node>) -> Result<Self> {
        let whole = law.map_or(Ok(self.clone()), |law| self.with(law))?;
        let is_served = |kind: &&Node| {
            kind.as_text().is_some_and(|kind| chosen.material.values(kind).is_some())
        };
        let kind = whole
            .type_node()
            .filter(is_served)
            .cloned()
            .unwrap_or(Node::text(chosen.material.usual_law()));
        let stack = Self {
            maps: vec![Node::map([("type".into(), kind)])],
            files: Vec::new(),
            material: Some((number, chosen.material.clone())),
        };
        law.and_then(|law| law.since(chosen.generation))
            .map_or(Ok(stack.clone()), |law| stack.with(&law))
    }

    fn push(&mut self, law: &Node, trail: &mut Trail) -> Result<()> {
        let base = if law.as_text().is_some() { Some(law) } else { law.get("base") };
        if let Some(base) = base {
            let file = load::open(base, trail).map_err(|error| match law.as_text() {
                Some(name) if material::open(law).is_ok() => {
                    error.cure(format!("write `material: {name}` in place of the law"))
                }
                Some(name) if !name.contains('.') => {
                    error.also(&format!("If it is a force law, write `{{type: {name}, ...}}`"))
                }
                _ => error,
            })?;
            match (file.get("material"), file.get("law")) {
                (Some(node), law) => self.push_lent(&file, node, law)?,
                (None, law) => self.push(law.unwrap_or(&file), trail)?,
            }
            self.files.push(file);
        }
        if law.as_text().is_none() {
            law.expect_map("the law")?;
            let (mut law, old_type) = (law.clone(), self.type_node().and_then(Node::as_text));
            let is_new = |kind: &&Node| {
                kind.as_text()
                    .zip(old_type)
                    .is_some_and(|(new, old)| !new.eq_ignore_ascii_case(old))
            };
            if let Some(recent) =
                law.get("type").filter(is_new).and_then(|kind| law.since(kind.origin.generation))
            {
                (*self, law) = (self.emptied(), recent);
            }
            self.maps.push(law);
        }
        Ok(())
    }

    /// Takes the law of another model, with the values that its material supplies.
    fn push_lent(&mut self, file: &Node, material: &Node, law: Option<&Node>) -> Result<()> {
        let chosen = Chosen::read("material", material)?;
        let law = law.filter(|law| law.as_text().is_none() && law.get("base").is_none());
        if law.is_none() && file.get("law").is_some() {
            return Err(Error::input(
                "this model has both a material and a law with a base, so it cannot lend its law",
            )
            .at(material.place())
            .cure("name that base here"));
        }
        let lent = Self::default().in_material(0, &chosen, law)?;
        self.maps.extend(lent.supplied());
        let strength =
            chosen.strength().filter(|_| lent.type_name().eq_ignore_ascii_case(material::LAW));
        self.maps.extend(
            strength.map(|kc11| Node::map([(material::STRENGTH.into(), Node::number(kc11))])),
        );
        self.maps.extend(lent.maps);
        Ok(())
    }

    fn type_node(&self) -> Option<&Node> {
        self.maps.iter().rev().find_map(|map| map.get("type"))
    }

    fn type_name(&self) -> &str {
        self.type_node().and_then(Node::as_text).unwrap_or_default()
    }

    fn supplied(&self) -> Option<Node> {
        self.material.as_ref()?.1.supply(self.type_name())
    }

    fn read(&self, path: &str, registry: &Registry, partial: bool) -> Result<Section> {
        let type_node = self.type_node().ok_or_else(|| {
            let what = if self.maps.is_empty() { "the model has no `material` and no `law`".into() } else { format!("`{path}` has no `type`") };
            Error::input(what)
                .at(self.maps.last().and_then(Node::place))
                .cure("name a material, as in `material: C45`, or give the law a type, as in `law: {type: kienzle, ...}`")
        })?;
        let plugin = registry
            .find(Role::Law, type_node.expect_text("`type`")?)
            .map_err(|error| error.at(type_node.place()))?;
        let about = plugin.description();
        let others = [&RESERVED[..], &[validity::KEY]].concat();
        let schema = Schema {
            params: &about.params,
            alternatives: &about.alternatives,
            others: &others,
            partial,
        };
        let supplied = self.supplied();
        let maps: Vec<&Node> = supplied.iter().chain(&self.maps).collect();
        let is_own = |key: &&str| {
            self.maps
                .iter()
                .any(|map| map.entries().iter().any(|entry| entry.key.eq_ignore_ascii_case(key)))
        };
        let section =
            Section::read_with(path, Affects::Law, &maps, schema, Some(plugin), |section| {
                section.validity = Validity::read(path, about, &maps)?;
                section.supply =
                    self.material.as_ref().zip(supplied.as_ref()).map(|((material, _), values)| {
                        let keys = values
                            .entries()
                            .iter()
                            .map(|entry| entry.key.as_str())
                            .filter(|key| !is_own(key));
                        Supply { material: *material, keys: keys.map(str::to_lowercase).collect() }
                    });
                Ok(())
            });
        section.map_err(|error| match &self.material {
            Some((_, material)) if supplied.is_none() && error.message().contains("missing") => {
                let served: Vec<&str> = material.laws.iter().map(|(law, _)| law.as_str()).collect();
                error.also(&format!(
                    "{} has values only for: {}",
                    material.name(),
                    served.join(", ")
                ))
            }
            _ => error,
        })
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
            if listed.node.expect_map("`zones`")?.len() > limits::STAGES {
                return Err(Error::input(format!("there are over {} zones", limits::STAGES))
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
                        .unwrap_or_else(|| Self { maps: self.maps.clone(), ..self.emptied() });
                    zones.push((name, zone.key_place.clone(), below.with(&zone.node)?));
                }
            }
        }
        Ok(zones)
    }
}
