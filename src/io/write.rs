//! A file is written beside its place, and moved there once it is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use crate::io::error::{Error, Result};
use crate::io::text::folder_of;

/// The files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every half-written file and ends the process.
pub fn abandon_and_exit(code: i32) -> ! {
    let unfinished = unfinished();
    for path in unfinished.iter() {
        // Nothing more can be done about a file that stays.
        let _ = fs::remove_file(path);
    }
    std::process::exit(code)
}

/// A file that takes the place of any earlier one only when it is finished.
pub struct Draft {
    path: PathBuf,
    writer: BufWriter<File>,
    /// None for a device or a pipe, which is written to directly.
    beside: Option<TempPath>,
}

impl Draft {
    /// Starts a file at a path that the user gave, which may be a link, a pipe or a device.
    pub fn named_by_user(path: &Path) -> Result<Self> {
        if fs::metadata(path).is_ok_and(|target| !target.is_file()) {
            let file =
                File::options().write(true).open(path).map_err(|cause| failure(path, &cause))?;
            return Ok(Self { path: path.into(), writer: BufWriter::new(file), beside: None });
        }
        Self::new(&if path.is_symlink() {
            path.canonicalize().unwrap_or(path.into())
        } else {
            path.into()
        })
    }

    /// Starts a file that replaces whatever is at `path`, even a link.
    pub fn new(path: &Path) -> Result<Self> {
        let folder = Path::new(".").join(folder_of(path));
        let mut unfinished = unfinished();
        let start = || {
            fs::create_dir_all(&folder)?;
            tempfile::Builder::new()
                .prefix(".cutforce-")
                .make_in(&folder, |path| File::create_new(path))
        };
        let (file, beside) = start().map_err(|cause| failure(path, &cause))?.into_parts();
        unfinished.push(beside.to_path_buf());
        Ok(Self { path: path.into(), writer: BufWriter::new(file), beside: Some(beside) })
    }

    /// Adds to the file.
    pub fn write(&mut self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        content(&mut self.writer).map_err(|cause| failure(&self.path, &cause))
    }

    pub fn finish(mut self) -> Result<()> {
        self.write(|file| file.flush())?;
        let Some(beside) = self.beside.take() else { return Ok(()) };
        let mut unfinished = unfinished();
        unfinished.retain(|path| *path != *beside);
        beside.persist(&self.path).map_err(|refused| failure(&self.path, &refused.error))
    }

    /// Writes the whole file.
    pub fn finish_with(mut self, content: impl AsRef<[u8]>) -> Result<()> {
        self.write(|file| file.write_all(content.as_ref()))?;
        self.finish()
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some(beside) = self.beside.take() {
            unfinished().retain(|path| *path != *beside);
        }
    }
}

fn failure(path: &Path, cause: &io::Error) -> Error {
    let cure = match cause.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::FileTooLarge | io::ErrorKind::QuotaExceeded => {
            "free some space, or write elsewhere"
        }
        _ => "choose a place where you may write",
    };
    Error::failed(format!("cannot write `{}`: {cause}", path.display())).cure(cure)
}
