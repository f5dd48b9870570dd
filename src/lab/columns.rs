//! What a column of a table of tests means, from its name and unit.

use crate::data::outcome::output_names;
use crate::data::sheet::{is_label, key_of};
use crate::data::units;
use crate::io::error::{Error, Result, unknown};
use crate::model::checked::Checked;

/// What the trade calls some outputs and parameters.
const SYNONYMS: [(&str, &str); 10] = [
    ("fz", "thrust"),
    ("mz", "torque"),
    ("fc", "cutting"),
    ("ff", "feed_n"),
    ("fp", "passive"),
    ("side", "lateral"),
    ("vc", "cutting_speed"),
    ("speed", "cutting_speed"),
    ("rpm", "spindle_speed"),
    ("depth_of_cut", "depth"),
];

#[derive(Clone, PartialEq)]
pub enum Meaning {
    /// A parameter's path.
    Input(String),
    /// An output's path, and what turns the column's unit into the output's.
    Output(String, f64),
    Recording,
    /// The start (0) or the end (1) of a recording's window.
    Window(usize),
    Label,
}

/// The path that `name` stands for: itself, or the one path that ends in it.
pub fn parameter(model: &Checked, name: &str) -> Result<String> {
    let key = name.trim().to_lowercase();
    if model.find(&key).is_some() || ["law", "law.base", "material"].contains(&key.as_str()) {
        return Ok(key);
    }
    let mut paths = model.paths();
    paths.retain(|path| path.to_lowercase().ends_with(&format!(".{key}")));
    let shallowest = paths.iter().map(|path| path.matches('.').count()).min();
    paths.retain(|path| Some(path.matches('.').count()) == shallowest);
    match &paths[..] {
        [path] => Ok(path.to_lowercase()),
        [] => Err(unknown("parameter", name, model.paths())),
        _ => Err(Error::input(format!("`{name}` could be {}", paths.join(" or ")))
            .cure("give the whole path")),
    }
}

/// The output that `key` stands for, such as `torque` or `max.fx_n`, with its unit.
pub fn output(key: &str) -> Option<(String, &'static str)> {
    let (within, name) =
        key.rsplit_once('.').map_or((None, key), |(within, name)| (Some(within), name));
    let stem = name.strip_suffix("_force").unwrap_or(name);
    let stem = SYNONYMS.iter().find(|(word, _)| *word == stem).map_or(stem, |(_, stem)| stem);
    let known = output_names().find(|known| *known == stem || units::split_suffix(known).0 == stem);
    let name = match within.map(|within| within.split('.').next().unwrap_or(within)) {
        None | Some("mean" | "min" | "max" | "zones") => known?,
        Some("hole" | "edge") => known.unwrap_or(name),
        Some(_) => return None,
    };
    Some((
        within.map_or(name.into(), |within| format!("{within}.{name}")),
        units::split_suffix(name).1,
    ))
}

pub fn meaning(model: &Checked, name: &str, unit: Option<&str>) -> Result<Meaning> {
    let key = if name.contains('.') && !name.ends_with('.') {
        name.to_lowercase().replace(' ', "_")
    } else {
        key_of(name)
    };
    match key.as_str() {
        "recording" | "file" => return Ok(Meaning::Recording),
        "from" | "from_s" => return Ok(Meaning::Window(0)),
        "to" | "to_s" => return Ok(Meaning::Window(1)),
        key if is_label(key) => return Ok(Meaning::Label),
        _ => {}
    }
    let as_input = parameter(
        model,
        SYNONYMS.iter().find(|(word, _)| *word == key).map_or(&key, |(_, path)| path),
    );
    let as_output = output(&key).map(|(path, own)| {
        units::factor(unit.unwrap_or(own), own).map(|factor| Meaning::Output(path, factor))
    });
    match (as_input, as_output) {
        // `Feed [N]` is a force, and `Feed` alone the feed.
        (Ok(_), Some(Ok(output))) if unit.is_some() => Ok(output),
        (Ok(path), _) => Ok(Meaning::Input(path)),
        (Err(_), Some(output)) => output.map_err(|error| error.about(format!("`{name}`"))),
        (Err(unclear), None) if !unclear.message().starts_with("unknown") => Err(unclear),
        (Err(_), None) => {
            let keys = model
                .paths()
                .into_iter()
                .flat_map(|path| [path.rsplit('.').next().unwrap_or_default().to_owned(), path]);
            let error = unknown(
                "column",
                name,
                output_names().map(String::from).chain(["recording".into()]).chain(keys),
            )
            .without_list();
            Err(error.also(
                "A column is a parameter such as `process.feed`, an output such as `thrust_n`, \
                 `recording`, or `note`",
            ))
        }
    }
}
