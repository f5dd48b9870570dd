//! Dynamometer files: reading them, finding the cut, and summing it up.
//!
//! Each format gives traces, which `assembly` turns into channels over one time.

mod assembly;
mod binary;
mod checks;
mod mat5;
mod mat73;
pub mod measurement;
mod names;
mod notes;
mod period;
mod settings;
mod signal;
mod tdms;
mod text;
mod trace;
mod uff;
mod window;

use std::io::{BufReader, Cursor, Read, Seek};
use std::path::Path;

use self::names::Nature;
pub use self::names::is_time;
pub(super) use self::trace::{Purpose, Trace, Traces};
use crate::data::sheet::{self, workbook};
use crate::data::table::Table;
use crate::data::units;
use crate::io::error::{Error, Result, Warning};
use crate::io::inputs;
use crate::io::text::has_extension;

#[derive(Clone)]
pub struct Channel {
    pub name: String,
    /// As the file gives it; empty if it does not.
    pub unit: String,
    pub nature: Nature,
    pub values: Vec<f64>,
}

impl Channel {
    /// Whether `name` is its name, with or without a unit that is part of that.
    pub fn answers_to(&self, name: &str) -> bool {
        let name = name.trim().to_lowercase();
        let titles = [
            self.name.clone(),
            units::split_name(&self.name).0.into(),
            format!("{} [{}]", self.name, self.unit),
            format!("{} ({})", self.name, self.unit),
        ];
        titles.iter().any(|title| title.to_lowercase() == name)
    }
}

/// Channels of one length, sampled at the same times.
pub struct Recording {
    pub channels: Vec<Channel>,
    /// In seconds. Without a time column or a rate, it counts the samples.
    pub time: Vec<f64>,
    pub has_time: bool,
    /// Whether the file says which column is the time, or states its rate.
    pub states_time: bool,
    /// Samples per unit of time, without any pause.
    pub rate: f64,
    /// How the file was read.
    pub notes: Vec<String>,
    pub warnings: Vec<Warning>,
}

impl Recording {
    pub fn time_unit(&self) -> &'static str {
        if self.has_time { "s" } else { "samples" }
    }
}

/// What a file may leave unsaid.
#[derive(Clone, Default)]
pub struct Hints {
    /// In Hz.
    pub rate: Option<f64>,
    /// Of a workbook.
    pub sheet: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Text,
    Workbook,
    Tdms,
    Mat5,
    Mat73,
    Uff,
}

impl Format {
    fn of(start: &[u8]) -> Self {
        let is_at = |at: usize, marks: &[&[u8]]| {
            marks.iter().any(|mark| start.get(at..).is_some_and(|rest| rest.starts_with(mark)))
        };
        match () {
            () if workbook::is_one(start) => Self::Workbook,
            () if is_at(0, &[b"TDSm", b"TDSh"]) => Self::Tdms,
            () if is_at(0, &[mat73::SIGNATURE]) || is_at(512, &[mat73::SIGNATURE]) => Self::Mat73,
            () if is_at(124, &[b"\x00\x01IM", b"\x01\x00MI"]) => Self::Mat5,
            () if uff::is_one(start) => Self::Uff,
            () => Self::Text,
        }
    }
}

fn start_of(file: &mut impl Read, path: &Path) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    file.take(1024).read_to_end(&mut start).map_err(|cause| inputs::failure(path, &cause))?;
    Ok(start)
}

/// Whether a file's name ends like a table's or a recording's.
pub fn is_named_like_data(path: &Path) -> bool {
    sheet::is_named_so(path)
        || has_extension(path, &["asc", "lvm", "tdms", "mat", "h5", "frf", "unv", "uff", "uf"])
}

/// Whether the file is of a kind that can only be a recording.
pub fn is_surely_one(path: &Path) -> bool {
    let start =
        inputs::open(path).and_then(|mut file| start_of(&mut file, path)).unwrap_or_default();
    match Format::of(&start) {
        Format::Text => text::is_from_a_recorder(&start),
        format => format != Format::Workbook,
    }
}

pub fn read(path: &Path, hints: &Hints) -> Result<Recording> {
    let traces = traces(path, hints.sheet.as_deref(), Purpose::Signals)?;
    assembly::assemble(&path.display().to_string(), traces, hints.rate)
}

pub fn of_table(table: &Table, hints: &Hints) -> Result<Recording> {
    assembly::assemble("the table", Traces::of_table(table)?, hints.rate)
}

/// The columns of numbers in a file of any format.
pub(super) fn traces(path: &Path, sheet: Option<&str>, purpose: Purpose) -> Result<Traces> {
    let (name, mut file) = (path.display().to_string(), inputs::open(path)?);
    let start = start_of(&mut file, path)?;
    let (format, size) = (Format::of(&start), file.metadata().map_or(0, |about| about.len()));
    if format == Format::Text {
        let start = if purpose == Purpose::Signals { start } else { text::labels_first(start) };
        return text::read(&name, Cursor::new(start).chain(file));
    }
    file.rewind().map_err(|cause| inputs::failure(path, &cause).cure("give a file, not a pipe"))?;
    Ok(match format {
        Format::Workbook => of_workbook(&name, path, sheet)?,
        _ => {
            let mut traces = Traces::for_file_of(size);
            traces.purpose = purpose;
            let read = match format {
                Format::Tdms => tdms::read(BufReader::new(file), size, &mut traces),
                Format::Mat5 => mat5::read(BufReader::new(file), size, &mut traces),
                Format::Mat73 => mat73::read(path, &mut traces),
                _ => uff::read(BufReader::new(file), &mut traces),
            };
            read.map_err(|cause| {
                let cause = if cause.kind() == std::io::ErrorKind::UnexpectedEof {
                    "it ends too early".into()
                } else {
                    cause.to_string()
                };
                Error::input(format!("cannot read `{name}`: {cause}"))
                    .cure("check that the file is whole, or export the recording as text")
            })?;
            traces
        }
    })
}

/// Of the sheet with the most samples.
fn of_workbook(name: &str, path: &Path, wanted: Option<&str>) -> Result<Traces> {
    const MOST_BYTES: u64 = 256 << 20;
    let bytes = crate::io::text::bytes(path, MOST_BYTES)?;
    let room = (1000 * bytes.len()).clamp(4 << 20, MOST_BYTES as usize);
    let book = workbook::read(name, Cursor::new(&bytes[..]), wanted, room)?;
    let mut each: Vec<_> = book
        .pages
        .iter()
        .map(|page| (page, text::read(&page.name, page.text.as_bytes())))
        .collect();
    each.sort_by_key(|(page, read)| {
        std::cmp::Reverse((read.as_ref().map_or(0, Traces::longest), page.text.len()))
    });
    let mut each = each.into_iter();
    let (used, traces) = each.next().ok_or_else(|| {
        Error::input(format!("`{name}` has no visible sheet"))
            .cure("name a hidden one with `--sheet`")
    })?;
    let mut traces = traces?;
    let others = each.filter(|(_, read)| read.as_ref().is_ok_and(|other| other.longest() >= 20));
    traces.warnings.extend(workbook::left_out(used, others.map(|(page, _)| page)));
    traces.notes.extend(book.notes);
    Ok(traces)
}
