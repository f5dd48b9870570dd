//! Finds a model by its name or path, and follows its `base`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::node::{Node, names_material};
use super::yaml;
use crate::io::bundled;
use crate::io::error::{Error, Result, Source, unknown};
use crate::io::{limits, paths, text};

/// The version of model files that this release writes, and the latest that it reads.
pub const FORMAT: u32 = 1;

/// The files that a chain of `base` has passed through.
#[derive(Default)]
pub struct Trail(Vec<PathBuf>);

impl Trail {
    fn enter(&mut self, file: PathBuf) -> Result<()> {
        let is_cycle = self.0.contains(&file);
        self.0.push(file);
        if is_cycle {
            let names: Vec<_> = self
                .0
                .iter()
                .map(|file| file.file_name().unwrap_or_default().to_string_lossy())
                .collect();
            return Err(Error::input(format!("the bases form a cycle: {}", names.join(" → ")))
                .cure("remove one `base`"));
        }
        if self.0.len() > limits::DEPTH {
            return Err(Error::input(format!(
                "the chain of `base` is over the limit of {} files",
                limits::DEPTH
            ))
            .cure("merge some of them"));
        }
        Ok(())
    }
}

/// The file or bundled model that `reference` names, with its own bases merged in.
pub fn open(reference: &Node, trail: &mut Trail) -> Result<Node> {
    merge_base(open_alone(reference, trail)?, trail)
}

/// The same, as the one file has it.
pub fn open_alone(reference: &Node, trail: &mut Trail) -> Result<Node> {
    let name = reference.expect_text("`base`")?.trim();
    let path = reference.resolve_path(name);
    let found = match bundled::model(name) {
        Some(text) => {
            Ok((Source::new(format!("{name} (bundled)"), text), PathBuf::from(name.to_lowercase())))
        }
        None => read_file(name, &path, reference.origin.folder.is_some()),
    };
    let (source, file) = found.map_err(|error| error.at(reference.place()))?;
    trail
        .enter(file.canonicalize().unwrap_or(file))
        .map_err(|error| error.at(reference.place()))?;
    parse_alone(&source, text::folder_of(&path))
}

/// `is_quoted` tells that a model or a script gave the name, so that it may open only a model.
fn read_file(name: &str, path: &Path, is_quoted: bool) -> Result<(Arc<Source>, PathBuf)> {
    if !path.exists() && !name.contains(['.', '/', '\\']) {
        return Err(unknown("model or material", name, bundled::model_names())
            .also("A file needs its ending, such as .yaml"));
    }
    if is_quoted
        && path.exists()
        && !(path.is_file() && text::has_extension(path, &["yaml", "yml", "json"]))
    {
        return Err(Error::input(format!("`{name}` is not a model file"))
            .cure("name a .yaml, .yml or .json file"));
    }
    Ok((text::read(path, limits::TEXT_BYTES)?, path.into()))
}

pub fn parse(source: &Arc<Source>, folder: &Path, trail: &mut Trail) -> Result<Node> {
    merge_base(parse_alone(source, folder)?, trail)
}

fn parse_alone(source: &Arc<Source>, folder: &Path) -> Result<Node> {
    let mut root = yaml::parse(source)?;
    check_format(&root)?;
    let folder: Arc<Path> = paths::anchored(folder).into();
    root.mark(&|origin| origin.folder = Some(folder.clone()));
    Ok(root)
}

/// Lays a model over its `base`. The root's generation is then the latest of all.
pub fn merge_base(mut root: Node, trail: &mut Trail) -> Result<Node> {
    root.expect_map("the model")?;
    check_format(&root)?;
    let Some(base) = root.remove("base").filter(|base| !base.is_null()) else { return Ok(root) };
    let mut model = open(&base, trail)?;
    if root.get("law").is_some_and(|law| law.is_whole() || law.as_text().is_some())
        || root.get("material").is_some_and(|material| names_material("material", material))
    {
        model.remove("calibration");
    }
    let generation = model.origin.generation + 1;
    root.mark(&|origin| origin.generation = generation);
    model.origin = root.origin.clone();
    model.merge(root);
    Ok(model)
}

fn check_format(root: &Node) -> Result<()> {
    let Some(format) = root.get("format") else { return Ok(()) };
    if format.as_number() == Some(f64::from(FORMAT)) {
        return Ok(());
    }
    Err(Error::input(format!("this release reads only models of format {FORMAT}"))
        .at(format.place())
        .cure("use a later release of Cutforce, or correct `format`"))
}
