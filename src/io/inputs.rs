//! The files that have been read, which no output may take the place of.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use super::error::{Error, Result};

/// Each with the time at which it had been saved then.
static READ: Mutex<BTreeMap<PathBuf, Option<SystemTime>>> = Mutex::new(BTreeMap::new());

fn saved(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|about| about.modified()).ok()
}

/// One that has been saved or removed since it was read, or since the last call.
pub fn changed() -> Option<PathBuf> {
    let mut read = READ.lock().unwrap_or_else(PoisonError::into_inner);
    let changed =
        read.iter_mut().filter(|(path, known)| **known != saved(path)).map(|(path, known)| {
            *known = saved(path);
            path.clone()
        });
    changed.reduce(|first, _| first)
}

pub fn open(path: &Path) -> Result<File> {
    let file = File::open(path).map_err(|cause| failure(path, &cause))?;
    READ.lock()
        .unwrap_or_else(PoisonError::into_inner)
        .extend(path.canonicalize().map(|real| (real, saved(path))));
    Ok(file)
}

pub fn has(path: &Path) -> bool {
    path.canonicalize()
        .is_ok_and(|real| READ.lock().unwrap_or_else(PoisonError::into_inner).contains_key(&real))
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
