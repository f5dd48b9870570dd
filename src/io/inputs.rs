//! The files that have been read, which no output may take the place of.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use super::error::{Error, Result};

/// A kind of file that a new version of itself may replace.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Document {
    Model,
    Material,
    /// A model that has only `dynamics`.
    Modes,
    Snapshot,
}

struct Input {
    /// When it had been saved, as it was read.
    saved: Option<SystemTime>,
    /// What it was opened as, unless it only served another file, as a `base` does.
    document: Option<Document>,
}

/// By their real paths.
static READ: Mutex<BTreeMap<PathBuf, Input>> = Mutex::new(BTreeMap::new());

fn read() -> MutexGuard<'static, BTreeMap<PathBuf, Input>> {
    READ.lock().unwrap_or_else(PoisonError::into_inner)
}

fn saved(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|about| about.modified()).ok()
}

/// One that has been saved or removed since it was read, or since the last call.
pub fn changed() -> Option<PathBuf> {
    let mut first = None;
    for (path, input) in read().iter_mut() {
        let now = saved(path);
        if std::mem::replace(&mut input.saved, now) != now {
            first.get_or_insert_with(|| path.clone());
        }
    }
    first
}

pub fn open(path: &Path) -> Result<File> {
    let file = File::open(path).map_err(|cause| failure(path, &cause))?;
    if let Ok(real) = path.canonicalize() {
        read().entry(real).or_insert(Input { saved: None, document: None }).saved = saved(path);
    }
    Ok(file)
}

/// Notes that a file was opened for its own sake, so that a new version may replace it.
pub fn opened_as(path: &Path, document: Document) {
    if let Ok(real) = path.canonicalize()
        && let Some(input) = read().get_mut(&real)
        && input.document != Some(Document::Model)
    {
        input.document = Some(document);
    }
}

pub fn has(path: &Path) -> bool {
    would_be_lost(path, None)
}

/// Whether `path` is an input, and a file of the kind `written` is no new version of it.
pub fn would_be_lost(path: &Path, written: Option<Document>) -> bool {
    let Ok(real) = path.canonicalize() else { return false };
    read().get(&real).is_some_and(|input| written.is_none() || input.document != written)
}

pub const CLOSE_IT: &str = "it seems to be open in another program, such as Excel; close it there";

/// Whether Windows refuses a file because another program holds it.
pub fn is_held(cause: &io::Error, is_windows: bool) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    is_windows && matches!(cause.raw_os_error(), Some(SHARING_VIOLATION | LOCK_VIOLATION))
}

pub fn failure(path: &Path, cause: &io::Error) -> Error {
    Error::reading(path, cause).cure(if is_held(cause, cfg!(windows)) {
        CLOSE_IT
    } else {
        "check the path"
    })
}
