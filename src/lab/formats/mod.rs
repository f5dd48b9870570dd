//! The files that instruments write, each read into traces and statements.
//!
//! A reader decides nothing about a header's free lines, variables and properties. It passes each on
//! as a [`statement::Statement`]. Whoever asked for the file then uses every statement of a unit, a scale, a
//! rate, a start or a direction, or refuses it by name.

mod binary;
mod mat4;
mod mat5;
mod mat73;
pub mod names;
pub mod statement;
mod tdms;
pub mod text;
pub mod trace;
mod uff;

use std::io::{BufReader, Cursor, Read, Seek};
use std::path::Path;

use self::trace::{Purpose, Traces};
use crate::data::sheet::{self, workbook};
use crate::io::error::{Error, Result};
use crate::io::inputs;
use crate::io::text::has_extension;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Text,
    Workbook,
    Tdms,
    Mat4,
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
            () if mat4::is_one(start) => Self::Mat4,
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

/// The columns of numbers in a file of any format.
pub fn traces(path: &Path, sheet: Option<&str>, purpose: Purpose) -> Result<Traces> {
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
                Format::Mat4 => mat4::read(BufReader::new(file), size, &mut traces),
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
