//! What a column of a table of tests means, from its name and unit.

use cutforce_api::Plugin;

use super::vocabulary::{self, Term};
use crate::data::results::loads::{TURNING, output_names};
use crate::data::sheet::{is_label, key_of};
use crate::data::units;
use crate::io::error::{Error, Result, unknown};
use crate::model::checked::Checked;

#[derive(Clone, PartialEq)]
pub enum Meaning {
    /// A parameter's path.
    Input(String),
    /// An output's path.
    Output(String),
    Recording,
    /// The sheet or the test within a recording's file.
    Sheet,
    /// The start (0) or the end (1) of a recording's window.
    Window(usize),
    Label,
    /// Left out by the user.
    Ignored,
    /// Neither a condition nor an output.
    Unknown,
}

/// The path that `name` stands for: itself, or the one path that ends in it.
pub fn parameter(model: &Checked, name: &str) -> Result<String> {
    let key = name.trim().to_lowercase();
    if model.find(&key).is_some() || ["law", "law.base", "material"].contains(&key.as_str()) {
        return Ok(key);
    }
    let mut paths = model.paths();
    // `thrust` and `power` are what was measured, not what the machine has.
    paths.retain(|path| {
        path.to_lowercase().ends_with(&format!(".{key}")) && !path.starts_with("machine.")
    });
    // What any model may have gives way to the keys of its own tool, law and process.
    let rank = |path: &String| {
        let is_general = ["wear.", "dynamics.", "tool.runout", "process.depth", "process.stages."]
            .iter()
            .any(|start| path.starts_with(start));
        (is_general, path.matches('.').count())
    };
    let best = paths.iter().map(rank).min();
    paths.retain(|path| Some(rank(path)) == best);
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
    let stem = match vocabulary::term(name) {
        Some(Term::Output(own)) => own,
        _ => stem,
    };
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

/// For a title such as `Mean(Torque)` or `Thrust (max) [N]`, whose brackets hold no unit: the title
/// without them, or none if it is a scatter, which no model gives.
pub fn without_statistic(title: &str) -> Option<Option<String>> {
    let (before, rest) = title.split_once('(')?;
    let (within, after) = rest
        .rsplit_once(')')
        .filter(|(within, _)| within.contains('(') && !within.contains(") "))
        .or(rest.split_once(')'))?;
    let statistic = |word: &str| match key_of(word.trim_end_matches('.')).as_str() {
        "mean" | "avg" | "average" | "mittel" | "mittelwert" | "measured" | "exp"
        | "experimental" | "steady" => Some(Some("")),
        "max" | "peak" | "maximum" => Some(Some("max.")),
        "std" | "sd" | "stdev" | "rms" | "error" | "predicted" | "model" | "simulated" => {
            Some(None)
        }
        _ => None,
    };
    let (prefix, name) = statistic(before)
        .map(|prefix| (prefix, within))
        .or(statistic(within).map(|prefix| (prefix, before)))?;
    let name = format!("{} {}", name.trim(), after.trim());
    Some(prefix.and_then(|prefix| {
        let (stem, unit) = units::split_name(name.trim());
        match prefix {
            "" => Some(name.trim().to_owned()),
            _ => Some(
                format!("{prefix}{} [{}]", output(&key_of(stem))?.0, unit.unwrap_or_default())
                    .replace(" []", ""),
            ),
        }
    }))
}

/// Reads the headers of tests on one model.
pub struct Glossary<'a> {
    model: &'a Checked,
    is_turning: bool,
    /// Whether the table has a column `Fz`, beside which `fz` is the feed per tooth.
    pub has_force_fz: bool,
}

impl<'a> Glossary<'a> {
    pub fn new(model: &'a Checked) -> Self {
        let is_turning = match model.tool.about.plugin.as_ref().map(|entry| &entry.plugin) {
            Some(Plugin::Tool(_, new)) => {
                new(&model.tool.values).is_ok_and(|tool| !tool.outline().rotates)
            }
            _ => false,
        };
        Self { model, is_turning, has_force_fz: false }
    }

    /// Whether the model has an output.
    pub fn gives(&self, output: &str) -> bool {
        let name = output.rsplit('.').next().unwrap_or(output);
        !self.is_turning || output.starts_with("edge.") || TURNING.contains(&name)
    }

    /// The meaning of a column, and its unit. `below` is what a row of units gives it.
    pub fn read(&self, title: &str, below: Option<&str>) -> Result<(Meaning, Option<String>)> {
        if let Some(plain) = without_statistic(title) {
            return match plain {
                Some(plain) => {
                    self.read(&plain, below.filter(|unit| !title.contains(&format!("({unit})"))))
                }
                None => Ok((Meaning::Unknown, None)),
            };
        }
        let (name, unit) = units::split_name(title);
        // In `Cutting force (Fc)` the brackets hold a symbol, and in `Fc (N) mean` nothing does.
        let is_symbol = |unit: &&str| {
            !units::is_known(unit)
                && (vocabulary::term(&key_of(unit)).is_some() || unit.chars().count() == 1)
        };
        let unit = unit
            .filter(|unit| !is_symbol(unit) && !unit.is_empty())
            .or(below.filter(|unit| !is_symbol(unit)));
        let (whole, name) = (units::split_header(title).0, units::split_header(name).0);
        let with_unit = |meaning| Ok((meaning, unit.map(String::from)));
        match key_of(name).as_str() {
            "recording" | "file" => return with_unit(Meaning::Recording),
            "sheet" => return with_unit(Meaning::Sheet),
            "from" => return with_unit(Meaning::Window(0)),
            "to" => return with_unit(Meaning::Window(1)),
            _ if is_label(name) => return with_unit(Meaning::Label),
            _ => {}
        }
        // A path such as `law.kc11` or `max.fx_n` is taken as it stands.
        if whole.contains('.')
            && let Some(meaning) = self.plainly(whole, units::split_header(title).1.or(below))?
        {
            return Ok((meaning, units::split_header(title).1.or(below).map(String::from)));
        }
        // A name may have its symbol after or before it, and say that it is a mean.
        let words: Vec<&str> = name
            .split([' ', ','])
            .filter(|word| {
                !word.is_empty()
                    && !["mean", "average", "avg", "avg.", "measured"]
                        .contains(&word.to_lowercase().as_str())
            })
            .collect();
        let is_short = |word: &&str| {
            word.chars().count() <= 2 && !word.ends_with(|c: char| c.is_ascii_digit())
        };
        let mut readings = vec![words.join(" ")];
        readings.extend(
            words
                .split_last()
                .filter(|(last, rest)| is_short(last) && !rest.is_empty())
                .map(|(_, rest)| rest.join(" ")),
        );
        readings.extend(
            words
                .split_first()
                .filter(|(first, rest)| is_short(first) && !rest.is_empty())
                .map(|(_, rest)| rest.join(" ")),
        );
        for reading in &readings {
            if let Some(meaning) =
                self.plainly(reading, unit).map_err(|error| error.about(format!("`{title}`")))?
            {
                return with_unit(meaning);
            }
        }
        // A slip in a name such as `cutting_n` is shown as it was written.
        let written = if whole.strip_prefix(name).is_some_and(|rest| rest.starts_with('_')) {
            whole
        } else {
            name
        };
        self.check_spelling(written).and(self.check_spelling(name))?;
        with_unit(Meaning::Unknown)
    }

    fn plainly(&self, name: &str, unit: Option<&str>) -> Result<Option<Meaning>> {
        let key = if name.contains('.') && !name.ends_with('.') {
            name.to_lowercase().replace(' ', "_")
        } else {
            key_of(name)
        };
        let is_in = |wanted: &str| unit.is_some_and(|unit| units::are_alike(unit, wanted));
        let as_feed = unit.and_then(vocabulary::feed_in);
        let term = match (name, key.as_str()) {
            (_, "fz")
                if as_feed.is_some()
                    || is_in("mm")
                    || (name == "fz" && self.has_force_fz && !is_in("N")) =>
            {
                Some(Term::Feed("feed_per_tooth"))
            }
            (_, "feed") if is_in("N") => Some(Term::Output("feed_n")),
            (_, "f" | "fn") if is_in("N") => None,
            (_, "n" | "s") if is_in("rpm") => Some(Term::Speed("spindle_speed")),
            (_, "m" | "t") if is_in("N·m") => Some(Term::Output("torque_nm")),
            (_, "p") if is_in("W") => Some(Term::Output("power_w")),
            (_, "d") => Some(Term::Key(if self.is_turning {
                &["process.depth"]
            } else {
                &["tool.diameter"]
            })),
            // In drilling the feed force is the thrust, and in orthogonal cutting the thrust is the feed force.
            (_, key)
                if !self.is_turning
                    && (key == "feed_force"
                        || vocabulary::term(key) == Some(Term::Output("feed_n"))) =>
            {
                Some(Term::Output("thrust_n"))
            }
            (_, "mc") if !is_in("N·m") => None,
            (_, "v") if unit.is_some_and(|unit| vocabulary::speed_in(unit).is_none()) => None,
            // A law's own `a` goes first, and a bare `A` is more likely a factor of a design.
            (_, "a")
                if ((name == "a" && unit.is_none()) || is_in("mm"))
                    && parameter(self.model, "a").is_err() =>
            {
                vocabulary::term("ap")
            }
            (_, key) => vocabulary::term(key),
        };
        let first_known = |paths: &[&str]| {
            paths
                .iter()
                .find(|path| self.model.find(path).is_some())
                .map(|path| Meaning::Input(path.to_string()))
        };
        let process = |key: &str| {
            first_known(&[&format!("process.{key}")]).ok_or_else(|| {
                unknown(
                    "parameter of this process",
                    key,
                    self.model.paths().iter().filter_map(|path| path.strip_prefix("process.")),
                )
            })
        };
        let output = match term {
            Some(Term::Feed(usual)) => return process(as_feed.unwrap_or(usual)).map(Some),
            Some(Term::Speed(usual)) => {
                return process(unit.and_then(vocabulary::speed_in).unwrap_or(usual)).map(Some);
            }
            Some(Term::Key(paths)) => return Ok(first_known(paths)),
            Some(Term::Output(name)) => output(name),
            None => output(&key).filter(|_| key != "mc"),
        };
        // The unit tells the feed force from the feed.
        let has_its_unit = output.as_ref().is_some_and(|(_, own)| is_in(own));
        match (output, parameter(self.model, &key)) {
            (Some((path, own)), found) if has_its_unit || found.is_err() => {
                units::factor(unit.unwrap_or(own), own).map(|_| Some(Meaning::Output(path)))
            }
            (_, Ok(path)) => Ok(Some(Meaning::Input(path))),
            (_, Err(unclear)) if !unclear.message().starts_with("unknown") => Err(unclear),
            (_, Err(_)) => Ok(None),
        }
    }

    /// Refuses what looks like a slip in a known name, since leaving it out would hide that.
    fn check_spelling(&self, name: &str) -> Result<()> {
        let (key, paths) = (key_of(name), self.model.paths());
        let keys =
            paths.iter().flat_map(|path| [path.rsplit('.').next().unwrap_or_default(), path]);
        let outputs = output_names().flat_map(|name| [name, units::split_suffix(name).0]);
        let mut known: Vec<&str> = keys.collect();
        known.extend(
            outputs
                .chain(vocabulary::names())
                .chain([
                    "recording",
                    "thrust_force",
                    "cutting_force",
                    "feed_force",
                    "passive_force",
                ])
                .collect::<Vec<_>>(),
        );
        let is_path = [
            "tool.",
            "law.",
            "process.",
            "workpiece.",
            "material.",
            "zones.",
            "max.",
            "min.",
            "mean.",
        ]
        .iter()
        .any(|start| key.starts_with(start));
        let is_near = |other: &&str| {
            other.chars().count() >= 4
                && key.chars().count() >= 3
                && strsim::damerau_levenshtein(&key, other) <= if other.len() < 9 { 1 } else { 2 }
        };
        if !is_path && !known.iter().any(is_near) {
            return Ok(());
        }
        Err(unknown("column", name, known)
            .without_list()
            .also("If it is neither a condition nor an output, name it `note`"))
    }
}
