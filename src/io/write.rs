//! A file is written beside its place, and moved there once it is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use crate::io::error::{Error, Result};
use crate::io::inputs;
use crate::io::text::{folder_of, has_extension};

/// The latest format of models, snapshots and JSON.
const FORMAT: u32 = 1;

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
        Self::at_users_path(path, Self::new)
    }

    /// The same for a model, which may take the place of the model that it was made from.
    pub fn model_named_by_user(path: &Path) -> Result<Self> {
        Self::at_users_path(path, Self::revision)
    }

    fn at_users_path(path: &Path, start: fn(&Path) -> Result<Self>) -> Result<Self> {
        let is_device = path.starts_with("/dev/fd")
            || path.starts_with("/proc")
            || fs::metadata(path).is_ok_and(|target| !target.is_file());
        let opened = || is_device.then(|| File::options().append(true).open(path));
        if let Some(file) = own_stream(path).or_else(opened) {
            let file = file.map_err(|cause| failure(path, &cause))?;
            return Ok(Self { path: path.into(), writer: BufWriter::new(file), beside: None });
        }
        start(&if path.is_symlink() {
            path.canonicalize().unwrap_or(path.into())
        } else {
            path.into()
        })
    }

    /// Starts a file that replaces whatever is at `path`, even a link, unless that is an input.
    pub fn new(path: &Path) -> Result<Self> {
        if inputs::has(path) && !path.is_symlink() {
            return Err(Error::input(format!(
                "`{}` is an input, and would be overwritten",
                path.display()
            ))
            .cure("give the output another name"));
        }
        Self::start(path)
    }

    /// Starts a model or a snapshot, which may replace one that has been read.
    pub fn revision(path: &Path) -> Result<Self> {
        if is_versioned(path) { Self::start(path) } else { Self::new(path) }
    }

    fn start(path: &Path) -> Result<Self> {
        check_name(&path.file_name().unwrap_or_default().to_string_lossy())?;
        if let Some(format) = format_of(path).filter(|&format| format > FORMAT) {
            return Err(Error::input(format!(
                "`{}` has format {format}, from a later release, and would be overwritten",
                path.display()
            ))
            .cure("give the output another name"));
        }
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
        let synced = self.writer.get_ref().sync_all();
        let mut unfinished = unfinished();
        unfinished.retain(|path| *path != *beside);
        // Some file systems cannot sync, but none may fail to.
        synced.or_else(|cause| {
            if matches!(cause.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput) {
                Ok(())
            } else {
                Err(failure(&self.path, &cause))
            }
        })?;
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

/// Standard output or error, if that is where `path` leads. They must be added to, never replaced.
#[cfg(unix)]
fn own_stream(path: &Path) -> Option<io::Result<File>> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    let identity = |about: fs::Metadata| (about.dev(), about.ino());
    let target = identity(fs::metadata(path).ok()?);
    let streams =
        [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    streams
        .into_iter()
        .flatten()
        .map(File::from)
        .find(|file| file.metadata().is_ok_and(|own| identity(own) == target))
        .map(Ok)
}

#[cfg(not(unix))]
fn own_stream(_path: &Path) -> Option<io::Result<File>> {
    None
}

fn is_versioned(path: &Path) -> bool {
    has_extension(path, &["yaml", "yml", "json"])
}

/// The `format` that the YAML or JSON file at `path` states.
fn format_of(path: &Path) -> Option<u32> {
    let mut bytes = Vec::new();
    File::open(Some(path).filter(|path| is_versioned(path) && path.is_file())?)
        .ok()?
        .take(1 << 20)
        .read_to_end(&mut bytes)
        .ok()?;
    let text = super::text::decode(&bytes).ok()?;
    text.split(['\n', '{', ',']).find_map(|entry| {
        let (key, value) = entry.split('#').next()?.split_once(':')?;
        key.trim()
            .trim_matches('"')
            .eq_ignore_ascii_case("format")
            .then(|| value.trim_matches([' ', '}', '"', '\'']).parse().ok())?
    })
}

/// Refuses the names of Windows' devices on every system, since files travel.
pub fn check_name(name: &str) -> Result<()> {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_lowercase();
    let is_port = stem.len() == 4
        && (stem.starts_with("com") || stem.starts_with("lpt"))
        && stem.ends_with(|c: char| c.is_ascii_digit());
    if is_port || ["con", "prn", "aux", "nul"].contains(&stem.as_str()) {
        return Err(Error::input(format!(
            "`{name}` cannot be a file's name, since `{stem}` is a device on Windows"
        ))
        .cure("choose another name"));
    }
    Ok(())
}

fn cure(cause: &io::Error, is_there: bool, is_windows: bool) -> &'static str {
    match cause.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::FileTooLarge | io::ErrorKind::QuotaExceeded => {
            "free some space, or write elsewhere"
        }
        // Windows also denies access to a file that is to be replaced while it is open.
        io::ErrorKind::PermissionDenied if is_windows && is_there => {
            "if it is open in another program, such as Excel, close it there; else choose a place where you may write"
        }
        _ if inputs::is_held(cause, is_windows) => inputs::CLOSE_IT,
        _ => "choose a place where you may write",
    }
}

fn failure(path: &Path, cause: &io::Error) -> Error {
    Error::failed(format!("cannot write `{}`: {cause}", path.display())).cure(cure(
        cause,
        path.exists(),
        cfg!(windows),
    ))
}

#[cfg(test)]
mod tests {
    use std::io::{Error, ErrorKind};

    #[test]
    fn a_file_that_is_open_on_windows_is_called_so() {
        assert!(super::cure(&Error::from_raw_os_error(32), true, true).contains("Excel"));
        assert!(super::cure(&ErrorKind::PermissionDenied.into(), true, true).contains("Excel"));
        assert!(!super::cure(&ErrorKind::PermissionDenied.into(), false, true).contains("Excel"));
    }
}
