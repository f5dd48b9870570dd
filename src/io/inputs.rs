//! The files that have been read, which no output may take the place of.

use std::collections::BTreeSet;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::error::{Error, Result};

static READ: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

pub fn open(path: &Path) -> Result<File> {
    let file = File::open(path).map_err(|cause| failure(path, &cause))?;
    READ.lock().unwrap_or_else(PoisonError::into_inner).extend(path.canonicalize());
    Ok(file)
}

pub fn has(path: &Path) -> bool {
    path.canonicalize()
        .is_ok_and(|real| READ.lock().unwrap_or_else(PoisonError::into_inner).contains(&real))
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
