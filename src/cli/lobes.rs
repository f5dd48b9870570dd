//! `cutforce lobes`.

use std::path::PathBuf;

use clap::Args;

use super::{ModelArgs, console};
use crate::data::units;
use crate::io::error::{Error, Result, Source};
use crate::io::limits;
use crate::io::write::{self, Draft};
use crate::lab::response::{self, Options};
use crate::model::Model;
use crate::model::document::node::Node;
use crate::model::parts::dynamics::AXES;
use crate::registry::Registry;
use crate::report::plot::{Figure, Format, vibration};
use crate::report::{self, csv};
use crate::study::lobes::{LobeSearch, parameter, spaced};

#[derive(Args)]
pub struct Lobes {
    #[command(flatten)]
    model: ModelArgs,
    /// A hammer test, in place of the model's modes. One serves x and y, or turning's passive direction; give two for each its own
    #[arg(long, value_name = "FILE")]
    frf: Vec<String>,
    /// The workpiece's material, in place of the model's
    #[arg(long, value_name = "NAME")]
    material: Option<String>,
    /// In rpm: A,B,C or FROM:TO:COUNT [default: half to twice the model's]
    #[arg(long, value_name = "LIST")]
    speeds: Option<String>,
    /// What to vary, from a stable value on [default: the depth of cut, from 0]
    #[arg(long, value_name = "PATH=FROM:TO")]
    limit: Option<String>,
    /// Save the limit at every speed
    #[arg(long, value_name = "CSV")]
    out: Option<PathBuf>,
    /// Save the diagram, as .svg or .png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print JSON in place of the summary
    #[arg(long)]
    json: bool,
}

/// Reads the `text` of an option, and points to it if that fails.
fn read<T>(option: &str, text: &str, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    read(text).map_err(|error| error.at(&Source::new(option, text).place(0..text.len())))
}

fn speeds(text: &str) -> Result<Vec<f64>> {
    let rpm = |text: &str| units::parse(text, "rpm");
    let count =
        |text: &str| text.trim().parse().ok().filter(|count| (1..=limits::SPEEDS).contains(count));
    match text.split(':').collect::<Vec<_>>()[..] {
        [list] => list.split(',').map(rpm).collect(),
        [from, to] => Ok(spaced([rpm(from)?, rpm(to)?], None)),
        [from, to, last] if count(last).is_some() => {
            Ok(spaced([rpm(from)?, rpm(to)?], count(last)))
        }
        _ => Err(Error::input("these are no speeds").cure(format!(
            "write 5000,8000 or 5000:25000:400, with a count from 1 to {}",
            limits::SPEEDS
        ))),
    }
}

/// `PATH=FROM:TO`, of which either half may be left out.
fn limit(model: &Model, text: &str) -> Result<LobeSearch> {
    let (path, range) = match text.split_once('=') {
        Some((path, range)) => (Some(path), Some(range)),
        None if text.contains(':') => (None, Some(text)),
        None => (Some(text), None),
    };
    let (path, param) = parameter(&model.check()?, path)?;
    let ends = |range: &str| {
        let (from, to) = range.split_once(':').ok_or(
            Error::input("this range has one end")
                .cure("write PATH=FROM:TO, as in process.axial_depth=0:10"),
        )?;
        Ok::<_, Error>([units::parse(from, &param.unit)?, units::parse(to, &param.unit)?])
    };
    Ok(LobeSearch { speeds: None, path: Some(path), range: range.map(ends).transpose()? })
}

impl Lobes {
    fn open(&self, registry: &Registry) -> Result<Model> {
        let model = Model::open(&self.model.model, registry)?;
        let named = |option: &str, text: &String| {
            let mut node = Node::text(text);
            node.origin.place = Some(Source::new(option, text).place(0..text.len()));
            node
        };
        let is_turning = model
            .root()
            .get("process")
            .and_then(|process| process.get("type")?.as_text())
            .is_some_and(|kind| kind.eq_ignore_ascii_case("turning"));
        let axes = if is_turning { ["passive", "feed", "cutting"] } else { ["x", "y", "z"] };
        if self.frf.len() > axes.len() {
            return Err(Error::input("there are more responses than directions")
                .cure(format!("give one each for {}", axes.join(", "))));
        }
        let files = self.frf.iter().cycle().take(if is_turning {
            self.frf.len()
        } else {
            self.frf.len().max(2)
        });
        let mut changes: Vec<(String, Node)> = Vec::new();
        if !self.frf.is_empty() {
            let null = || Node::new(crate::model::document::node::Content::Null);
            changes.extend(
                ["modes"].iter().chain(&AXES).map(|key| (format!("dynamics.{key}"), null())),
            );
            let response = |file| Node::map([("file".into(), named("--frf", file))]);
            changes.extend(
                axes.iter()
                    .zip(files)
                    .map(|(axis, file)| (format!("dynamics.{axis}"), response(file))),
            );
        }
        changes.extend(
            self.material.iter().map(|name| ("material".into(), named("--material", name))),
        );
        if changes.is_empty() { model } else { model.variant(changes)? }
            .with_assignments(&self.model.set)
    }

    pub fn execute(self, registry: &Registry) -> Result<()> {
        self.plot.as_deref().map(Format::of).transpose()?;
        write::check_distinct(&[("--out", &self.out), ("--plot", &self.plot)])?;
        let model = self.open(registry)?;
        let request = self
            .limit
            .as_deref()
            .map(|text| read("--limit", text, |text| limit(&model, text)))
            .transpose()?;
        let speeds =
            self.speeds.as_deref().map(|text| read("--speeds", text, speeds)).transpose()?;
        let mut lobes = model.lobes(&LobeSearch { speeds, ..request.unwrap_or_default() })?;
        let checked = model.check()?;
        if let Some(chosen) = checked.materials.first().filter(|_| self.material.is_some()) {
            lobes.title = format!("Lobes in {}", chosen.material.name());
        }
        self.out
            .iter()
            .try_for_each(|path| csv::write(&lobes.table(), Draft::named_by_user(path)?))?;
        if let Some(path) = &self.plot {
            Figure { title: lobes.title.clone(), ..vibration::lobes(&lobes.table(), None)? }
                .save(path)?;
        }
        lobes.warnings.iter().for_each(console::tell);
        if self.json {
            return console::print(&format!("{:#}\n", lobes.to_json()));
        }
        let mut fits = Vec::new();
        for measured in &checked.dynamics.responses {
            let fit = report::vibration::modes(&*response::fitted(
                &measured.file,
                &Options::of(measured, &checked.dynamics.responses),
            )?) + "\n";
            fits.extend((!fits.contains(&fit)).then_some(fit));
        }
        fits.push(report::vibration::lobes(&lobes));
        console::print(&fits.concat())
    }
}
