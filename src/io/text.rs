//! Text in any of the encodings that editors and spreadsheets write.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::{encoding, inputs};
use crate::io::error::{Error, Result, Source};

/// Reads a file of at most `limit` bytes.
pub fn bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    inputs::open(path)?
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(|cause| inputs::failure(path, &cause))?;
    if bytes.len() as u64 > limit {
        return Err(Error::input(format!(
            "`{}` is over the limit of {} MiB",
            path.display(),
            limit >> 20
        ))
        .cure(
            "check that it is the right file; a long edge table can go in a CSV file of its own",
        ));
    }
    Ok(bytes)
}

/// Reads a text file of at most `limit` bytes, with `\n` for every line end.
pub fn read(path: &Path, limit: u64) -> Result<Arc<Source>> {
    let name = path.display().to_string();
    let text = decode(&bytes(path, limit)?).map_err(|error| error.about(&name))?;
    Ok(Source::new(name, text))
}

pub fn decode(bytes: &[u8]) -> Result<String> {
    let (text, ..) = encoding::of(bytes).decode(bytes);
    if text.contains('\0') {
        return Err(not_text());
    }
    Ok(unix_lines(&text))
}

pub fn unix_lines(text: &str) -> String {
    text.trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}')
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

pub fn not_text() -> Error {
    Error::input("this is not a text file, or not in an encoding that can be read")
        .cure("save or export it as text in UTF-8")
}

/// Whether the file's name ends in one of `extensions`, in any letter case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|found| extensions.iter().any(|known| found.eq_ignore_ascii_case(known)))
}

/// The folder that paths in the file at `path` are relative to.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}
