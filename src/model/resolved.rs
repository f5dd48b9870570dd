//! A checked model, written out again.

use serde_json::json;

use super::checked::Checked;
use super::checking::section::Section;
use super::document::load::FORMAT;
use super::material::Chosen;
use super::parts::laws::LayerLaws;
use crate::data::number;
use crate::io::error::{Error, Result};

impl Checked {
    /// The whole model, with bases resolved and defaults filled in. It runs as it is.
    /// What a material supplies stays with the material, so that a new one can be written in.
    pub fn to_json(&self) -> serde_json::Value {
        self.written(false)
    }

    /// The same with every value of the laws, which a fit must keep whatever becomes of the library.
    pub fn to_pinned_json(&self) -> serde_json::Value {
        self.written(true)
    }

    pub fn to_material_json(&self, name: &str) -> Result<serde_json::Value> {
        let own = &self.layer_laws[0];
        if !own.zones.is_empty() {
            return Err(Error::input("a material has one set of values, but this law has zones")
                .cure("save the whole model, and name its file as `law`"));
        }
        let law = &self.laws[own.shared.clone()?];
        let mut values = law.to_json();
        let kind = values
            .shift_remove("type")
            .and_then(|kind| kind.as_str().map(String::from))
            .unwrap_or_default();
        let mut file = json!({"format": FORMAT, "name": name});
        if let Some(chosen) =
            law.about.supply.as_ref().map(|supply| &self.materials[supply.material])
        {
            file["base"] = if chosen.material.is_bundled {
                chosen.material.name().into()
            } else {
                chosen.material.to_json()
            };
            chosen
                .hardness()
                .into_iter()
                .for_each(|hardness| file["hardness"] = number::to_json(hardness));
        }
        file["source"] = json!(self.sources.first());
        file["laws"] = json!({kind: values});
        Ok(file)
    }

    fn written(&self, is_pinned: bool) -> serde_json::Value {
        let values = |law: &Section| {
            let mut values = law.to_json();
            values.retain(|key, _| is_pinned || !law.is_supplied(key));
            values
        };
        let material = |path: &str| {
            self.materials
                .iter()
                .find(|chosen| chosen.section.about.path == path)
                .map(Chosen::to_json)
        };
        let laws = |path: &str, laws: &LayerLaws| {
            let shared = self.laws.iter().find(|law| law.about.path == path);
            let mut law = shared.map(values).unwrap_or_default();
            let zones: serde_json::Map<_, _> = laws
                .zones
                .iter()
                .map(|zone| {
                    let own = values(&self.laws[zone.section]);
                    let differs =
                        |(key, value): &(String, serde_json::Value)| law.get(key) != Some(value);
                    let inherits = law.get("type") == own.get("type")
                        && law.keys().all(|key| own.contains_key(key));
                    (
                        zone.name.clone(),
                        own.into_iter().filter(|entry| !inherits || differs(entry)).collect(),
                    )
                })
                .collect();
            if !zones.is_empty() {
                law.insert("zones".into(), zones.into());
            }
            law
        };
        let layers: Vec<_> = self
            .layers
            .iter()
            .zip(&*self.layer_laws)
            .zip(&*self.layer_names)
            .map(|((layer, own), name)| {
                let (mut entry, path) = (layer.to_json(), format!("{}.law", layer.about.path));
                if let Some(name) = name {
                    entry.shift_insert(0, "name".into(), json!(name));
                }
                entry.extend(
                    material(&format!("{}.material", layer.about.path))
                        .map(|material| ("material".into(), material)),
                );
                if self.laws.iter().any(|law| law.about.path.starts_with(&path)) {
                    entry.insert("law".into(), laws(&path, own).into());
                }
                entry
            })
            .collect();
        let (mut tool, mut workpiece) = (self.tool.to_json(), self.workpiece.to_json());
        tool.extend(self.mounting.to_json().into_iter().chain(self.stiffness.to_json()));
        let mut process = self.process.to_json();
        process.extend(self.cycle.to_json());
        if !layers.is_empty() {
            workpiece.insert("layers".into(), json!(layers));
        }
        let mut wear = self.wear.to_json();
        if is_pinned
            && self.layers.is_empty()
            && !wear.is_empty()
            && let Ok(values) = self.wear_in(0)
        {
            wear.extend(
                ["pressure", "friction"]
                    .into_iter()
                    .zip(values)
                    .map(|(key, x)| (key.into(), number::to_json(x))),
            );
        }
        let mut model = json!({
            "format": FORMAT,
            "name": self.name,
            "source": self.sources.join(" "),
            "tool": tool,
            "material": material("material"),
            "law": laws("law", &self.top_laws),
            "process": process,
            "workpiece": workpiece,
            "machine": self.has_machine().then(|| self.machine.to_json()),
            "dynamics": self.dynamics.to_json(),
            "wear": wear,
            "resolution": self.resolution.to_json(),
        });
        if let Some(parts) = model.as_object_mut() {
            parts.retain(|_, part| part != "" && !part.is_null() && *part != json!({}));
        }
        model
    }
}
