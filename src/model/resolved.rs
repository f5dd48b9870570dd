//! A checked model, written out again.

use serde_json::json;

use super::checked::Checked;
use super::laws::LayerLaws;
use super::load::FORMAT;
use super::section::Section;

impl Checked {
    /// The whole model, with bases resolved and defaults filled in. It runs as it is.
    pub fn to_json(&self) -> serde_json::Value {
        let laws = |path: &str, laws: &LayerLaws| {
            let shared = self.laws.iter().find(|law| law.about.path == path);
            let mut law = shared.map(Section::to_json).unwrap_or_default();
            let zones: serde_json::Map<_, _> = laws
                .zones
                .iter()
                .map(|zone| {
                    let own = self.laws[zone.section].to_json();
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
            .map(|(layer, own)| {
                let (mut entry, path) = (layer.to_json(), format!("{}.law", layer.about.path));
                if self.laws.iter().any(|law| law.about.path.starts_with(&path)) {
                    entry.insert("law".into(), laws(&path, own).into());
                }
                entry
            })
            .collect();
        let (mut tool, mut workpiece) = (self.tool.to_json(), self.workpiece.to_json());
        tool.extend(self.stiffness.to_json());
        if !layers.is_empty() {
            workpiece.insert("layers".into(), json!(layers));
        }
        let mut model = json!({
            "format": FORMAT,
            "name": self.name,
            "source": self.sources.join(" "),
            "tool": tool,
            "law": laws("law", &self.top_laws),
            "process": self.process.to_json(),
            "workpiece": workpiece,
            "resolution": self.resolution.to_json(),
        });
        if let Some(parts) = model.as_object_mut() {
            parts.retain(|_, part| part != "" && *part != json!({}));
        }
        model
    }
}
