//! The material of a model or of a layer, at the hardness that the model gives it.

use std::sync::Arc;

use cutforce_api::Param;
use serde_json::{Value, json};

use super::definition::Material;
use super::source::{self, is_reference, named};
use crate::data::number::{self, short};
use crate::io::error::{Error, Result, Warning};
use crate::io::inputs::{self, Document};
use crate::model::checking::schema::Schema;
use crate::model::checking::section::{Affects, Section};
use crate::model::document::node::Node;

pub fn hardness() -> Param {
    Param::number("hardness", "HB", "Also in HRC, HRB or HV, or as a steel's tensile strength in MPa; by default the material's usual one")
        .within(1.0, 2000.0)
        .optional()
}

#[derive(Clone)]
pub struct Chosen {
    pub material: Arc<Material>,
    /// It has the `hardness` that is in effect.
    pub section: Section,
    /// When the material was named. It drops the older values of the law.
    pub generation: u32,
    /// When the model gave a hardness, if it did.
    pub hardness_given: Option<u32>,
}

impl Chosen {
    pub fn read(path: &str, node: &Node) -> Result<Self> {
        let (name, given) =
            if is_reference(node) { (named(node), node.get("hardness")) } else { (node, None) };
        let material = source::open(name)?;
        // A file that is named as a `base` serves others too, and no fit may replace it.
        if let Some(file) = name.as_text().filter(|_| node.get("base").is_none()) {
            inputs::opened_as(&name.resolve_path(file), Document::Material);
        }
        if let Some(given) = given.filter(|_| material.hardness.is_none()) {
            return Err(Error::input(format!("`{}` has no hardness of its own to scale from", material.name())).at(given.place()).cure("leave the hardness out, or state in the material's file at which one its values hold"));
        }
        let mut param = hardness();
        if let Some(own) = material.hardness {
            param = param.or(own);
        }
        let own = Node {
            origin: node.origin.clone(),
            ..Node::map(given.map(|given| ("hardness".into(), given.clone())))
        };
        let section = Section::read(path, Affects::Law, &[&own], Schema::of(&[param]), None)?;
        Ok(Self {
            material: material.into(),
            section,
            generation: name.origin.generation,
            hardness_given: given.map(|given| given.origin.generation),
        })
    }

    pub fn hardness(&self) -> Option<f64> {
        self.section.values.get("hardness").filter(|&hardness| hardness > 0.0)
    }

    /// kc11 at a hardness that the model gives.
    pub fn strength(&self) -> Option<f64> {
        self.material.strength_at(self.hardness().filter(|_| self.hardness_given.is_some())?)
    }

    /// Says that no metal of this kind is so hard or so soft.
    pub fn warning(&self) -> Option<Warning> {
        let (hardness, [least, greatest]) = self.hardness().zip(self.material.hardness_range)?;
        let path = format!("{}.hardness", self.section.about.path);
        (self.hardness_given.is_some() && !(least..=greatest).contains(&hardness)).then(|| {
            let message = format!(
                "`{path}` is {} HB, but metals like {} have {} to {} HB",
                short(hardness),
                self.material.name(),
                short(least),
                short(greatest)
            );
            Error::input(message)
                .at(self.section.place(&path))
                .cure("if it is on another scale, add that, as in `45 HRC`")
                .into_warning("unusual_hardness")
        })
    }

    /// As a model file gives it, without reference to any other file.
    pub fn to_json(&self) -> Value {
        let (key, material) = if self.material.is_bundled {
            ("name", self.material.name().into())
        } else {
            ("base", self.material.to_json())
        };
        match self.hardness().filter(|_| self.hardness_given.is_some()) {
            Some(hardness) => json!({key: material, "hardness": number::to_json(hardness)}),
            None if self.material.is_bundled => material,
            None => json!({key: material}),
        }
    }
}
