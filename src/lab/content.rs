//! Whether a file is a table of tests or one recording. Either may have a column of time.

use std::path::Path;

use super::channels::Mapping;
use super::columns::{Glossary, Meaning};
use super::formats::{self, names};
use super::recording::{self, Hints, Recording};
use crate::data::sheet::{self, Sheet};
use crate::data::table::Table;
use crate::data::units;
use crate::io::error::Result;
use crate::io::limits;
use crate::model::checked::Checked;

/// No recording has fewer samples, and no table without conditions has more tests than the second.
const SAMPLES: [usize; 2] = [20, 200];

pub enum Content {
    Table(Sheet),
    Recording(Recording),
}

impl Content {
    pub fn of(path: &Path, model: &Checked, map: &[Mapping], hints: &Hints) -> Result<Self> {
        let recording = read_recording(path, map, hints);
        let samples = recording.as_ref().map_or(0, |recording| recording.time.len());
        let is_fast =
            recording.as_ref().is_ok_and(|recording| recording.states_time && recording.rate > 1.0);
        if formats::is_surely_one(path)
            || !sheet::is_named_so(path)
            || (is_fast && samples >= SAMPLES[0])
        {
            return recording.map(Self::Recording);
        }
        let glossary = Glossary::new(model);
        let meaning = |title: &str| {
            glossary.read(title, None).map_or(Meaning::Unknown, |(meaning, _)| meaning)
        };
        let is_known = |title: &str| {
            !matches!(meaning(title), Meaning::Label | Meaning::Unknown)
                || names::is_time(title)
                || map.iter().any(|mapping| names::is_called(title, &mapping.channel))
        };
        let table = match sheet::read(path, hints.sheet.as_deref(), &is_known) {
            Err(_) if samples > SAMPLES[1] || (samples >= SAMPLES[0] && !map.is_empty()) => {
                return recording.map(Self::Recording);
            }
            table => table?,
        };
        let maps_condition = map.iter().any(|mapping| model.find(&mapping.output).is_some());
        let has_conditions = maps_condition
            || table.headers.iter().any(|header| {
                !hints.ignored.iter().any(|name| names::is_called(&header.title, name))
                    && glossary.read(&header.title, header.unit.as_deref()).is_ok_and(
                        |(meaning, _)| matches!(meaning, Meaning::Input(_) | Meaning::Recording),
                    )
            });
        let is_timed = table.headers.iter().any(|header| names::is_time(&header.title));
        let is_long = table.rows.len() > SAMPLES[1]
            || (table.rows.len() >= SAMPLES[0] && (!map.is_empty() || hints.rate.is_some()));
        let is_signal = recording.as_ref().is_ok_and(|recording| {
            recording.has_time && table.rows.len() > SAMPLES[1] && hints.rate.is_some()
        });
        if is_signal
            || (!has_conditions
                && (is_long || (is_timed && (samples > 0 || table.rows.len() >= SAMPLES[0]))))
        {
            return recording.map(Self::Recording);
        }
        Ok(Self::Table(table))
    }
}

/// The one test in a file, or the one that has the channels of `map`.
pub fn read_recording<'a>(
    path: &Path,
    map: impl IntoIterator<Item = &'a Mapping>,
    hints: &Hints,
) -> Result<Recording> {
    let channels: Vec<&str> = map.into_iter().map(|mapping| mapping.channel.as_str()).collect();
    recording::only_test(recording::read_all(path, hints)?, &channels)
}

/// The same as [`Content::of`] for a table in memory: none unless it is a long one without conditions.
pub fn recording_in(
    table: &Table,
    model: &Checked,
    map: &[Mapping],
    hints: &Hints,
) -> Result<Option<Recording>> {
    let glossary = Glossary::new(model);
    let is_condition = |title: &String| {
        matches!(glossary.read(title, None), Ok((Meaning::Input(_) | Meaning::Recording, _)))
    };
    let has_conditions = table.columns().any(|(title, _)| is_condition(title))
        || map.iter().any(|mapping| model.find(&mapping.output).is_some());
    let is_timed = hints.rate.is_some()
        || table.columns().any(|(title, _)| names::is_time(units::split_name(title).0));
    let is_one = match has_conditions {
        true => is_timed && table.rows() > limits::TESTS,
        false => table.rows() > SAMPLES[1] || (is_timed && table.rows() >= SAMPLES[0]),
    };
    is_one.then(|| recording::of_table(table, hints)).transpose()
}
