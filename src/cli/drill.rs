//! `cutforce drill`.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::simulate::Outputs;
use crate::data::number::short;
use crate::data::units;
use crate::io::error::{Result, Source};
use crate::io::inputs::Document;
use crate::io::text::folder_of;
use crate::io::write::{self, Draft};
use crate::model::Model;
use crate::model::document::load;
use crate::model::document::node::Node;
use crate::model::document::yaml;
use crate::registry::Registry;

#[derive(Args)]
pub struct Drill {
    /// In mm, or as in "3/8 in", "#7" or F
    diameter: String,
    /// Any usual name, such as 4140, 1.4301 or 6061-T6; or a material's file
    material: String,
    /// In mm/rev, or as in "0.008 ipr" or "300 mm/min"
    #[arg(long, value_name = "F")]
    feed: String,
    /// In m/min, or as in "250 sfm" or "1200 rpm"
    #[arg(long, value_name = "V")]
    speed: String,
    /// A high-speed steel drill's plain or split 118° point, or a carbide drill's thinned 140°
    #[arg(long, value_name = "P", default_value = "standard", value_parser = ["standard", "split", "carbide"], ignore_case = true)]
    point: String,
    /// In HB, or as in "32 HRC" [default: the material's usual one]
    #[arg(long, value_name = "H")]
    hardness: Option<String>,
    /// Override any other value, as in workpiece.thickness=20
    #[arg(long, value_name = "PATH=VALUE")]
    set: Vec<String>,
    /// Save the model, to go on with
    #[arg(long, value_name = "YAML")]
    save: Option<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
}

/// The first of `keys` whose unit the text has, or else the first of all.
fn key_for(text: &str, keys: &[(&'static str, &str)]) -> &'static str {
    keys.iter().find(|(_, unit)| units::parse(text, unit).is_ok()).unwrap_or(&keys[0]).0
}

impl Drill {
    pub fn execute(self, registry: &Registry) -> Result<()> {
        self.outputs.check(&self.save)?;
        let feed = key_for(
            &self.feed,
            &[
                ("process.feed", "mm/rev"),
                ("process.feed_per_tooth", "mm/tooth"),
                ("process.feed_rate", "mm/min"),
            ],
        );
        let speed = key_for(
            &self.speed,
            &[("process.cutting_speed", "m/min"), ("process.spindle_speed", "rpm")],
        );
        let given = [
            ("tool.diameter", "DIAMETER", Some(&self.diameter)),
            ("tool.point", "--point", Some(&self.point.to_lowercase())),
            ("material.name", "MATERIAL", Some(&self.material)),
            ("material.hardness", "--hardness", self.hardness.as_ref()),
            (speed, "--speed", Some(&self.speed)),
            (feed, "--feed", Some(&self.feed)),
        ]
        .map(|(path, argument, text)| {
            let (text, mut node) = (text?, Node::text(text?));
            node.origin.place = Some(Source::new(argument, text).place(0..text.len()));
            Some((path.to_owned(), node))
        });
        let start = Model::from_yaml(
            "{tool: {type: twist_drill}, material: {}, process: {type: drilling}}",
            registry,
        )?;
        let model = start.variant(given.into_iter().flatten())?.with_assignments(&self.set)?;

        let checked = model.check()?;
        let point = checked.tool.values.text("point").unwrap_or("given");
        let material = checked
            .materials
            .first()
            .map(|chosen| format!(", in {}", chosen.material.name()))
            .unwrap_or_default();
        let name = format!(
            "{} mm drill, {point} point{material}",
            short(checked.number("tool.diameter").unwrap_or_default())
        );
        let model = model.variant([("name".into(), Node::text(&name))])?;
        self.outputs.of(&model, &[("point", point)])?;
        let Some(path) = &self.save else { return Ok(()) };
        let mut file = json!({"format": load::FORMAT, "name": name});
        let mut root = model.root().clone();
        root.move_to(Some(folder_of(path)).filter(|_| !write::is_stream(path)));
        root.entries().iter().for_each(|entry| file[&entry.key] = entry.node.to_json());
        checked
            .materials
            .iter()
            .filter(|chosen| chosen.section.about.path == "material")
            .for_each(|chosen| file["material"] = chosen.to_json());
        Draft::revision_named_by_user(path, Document::Model)?.finish_with(yaml::to_text(&file)?)
    }
}
