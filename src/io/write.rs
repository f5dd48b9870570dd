//! A file is written beside its place, and moved there once it is whole.

use std::convert::Infallible;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use crate::io::error::{Error, Result};
use crate::io::inputs::{self, Document};
use crate::io::paths;
use crate::io::text::{folder_of, has_extension};

/// The latest format of models, snapshots and JSON.
const FORMAT: u32 = 1;

/// The files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every half-written file, and then calls `end`, which ends the process.
pub fn abandon(end: impl FnOnce() -> Infallible) -> ! {
    let unfinished = unfinished();
    for path in unfinished.iter() {
        // Nothing more can be done about a file that stays.
        let _ = fs::remove_file(path);
    }
    match end() {}
}

/// Refuses two outputs of one command that lead to one file. Each comes with its option.
pub fn check_distinct(outputs: &[(&str, &Option<PathBuf>)]) -> Result<()> {
    let mut files: Vec<(&str, PathBuf)> = Vec::new();
    for (option, path) in outputs {
        let Some(path) = path.as_deref().filter(|path| !is_stream(path)) else { continue };
        let file = paths::real(path);
        if let Some((other, _)) = files.iter().find(|(_, known)| paths::are_same(known, &file)) {
            return Err(Error::input(format!(
                "`{other}` and `{option}` both name `{}`, so one would be lost",
                path.display()
            ))
            .cure("give each output a name of its own"));
        }
        files.push((option, file));
    }
    Ok(())
}

/// Whether `path` leads to a device, a pipe or a standard stream, which is added to.
pub fn is_stream(path: &Path) -> bool {
    path.starts_with("/dev/fd")
        || path.starts_with("/proc")
        || fs::metadata(path).is_ok_and(|target| !target.is_file())
        || own_stream(path).is_some()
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
        Self::at_users_path(path, None)
    }

    /// The same for a model or a material, which may replace the one that it was made from.
    pub fn revision_named_by_user(path: &Path, document: Document) -> Result<Self> {
        Self::at_users_path(path, Some(document))
    }

    fn at_users_path(path: &Path, document: Option<Document>) -> Result<Self> {
        if is_stream(path) {
            let file = own_stream(path).unwrap_or_else(|| File::options().append(true).open(path));
            let file = file.map_err(|cause| failure(path, &cause))?;
            return Ok(Self { path: path.into(), writer: BufWriter::new(file), beside: None });
        }
        if path.is_symlink() {
            Self::start(&paths::real(path), document)
        } else {
            Self::start(path, document)
        }
    }

    /// Starts a file that replaces whatever is at `path`, even a link, unless that is an input.
    pub fn new(path: &Path) -> Result<Self> {
        Self::start(path, None)
    }

    /// The same for a file that may replace an input of its own kind.
    pub fn revision(path: &Path, document: Document) -> Result<Self> {
        Self::start(path, Some(document))
    }

    fn start(path: &Path, document: Option<Document>) -> Result<Self> {
        let other_kind = document.and_then(|document| other_kind(path, document));
        let document = document.filter(|_| is_versioned(path));
        if inputs::would_be_lost(path, document) && !path.is_symlink() {
            return Err(Error::input(format!(
                "`{}` is an input, and would be overwritten",
                path.display()
            ))
            .cure("give the output another name"));
        }
        if let Some(other) = other_kind {
            return Err(Error::input(format!(
                "`{}` is {other}, and would be overwritten",
                path.display()
            ))
            .cure("give the output another name"));
        }
        let earlier = path.symlink_metadata().ok().filter(fs::Metadata::is_file);
        if earlier.as_ref().is_some_and(|earlier| is_read_only(path, earlier)) {
            return Err(Error::input(format!(
                "`{}` is read-only, and would be overwritten",
                path.display()
            ))
            .cure("give the output another name, or allow writing to the file"));
        }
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
        if let Some(earlier) = &earlier {
            inherit_access(&file, earlier);
        }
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

/// Moving a file into place would replace even one that may not be written to.
fn is_read_only(path: &Path, about: &fs::Metadata) -> bool {
    let is_denied = |cause: io::Error| cause.kind() == io::ErrorKind::PermissionDenied;
    about.permissions().readonly()
        || (cfg!(unix) && File::options().append(true).open(path).is_err_and(is_denied))
}

/// Gives `file` the owner, group and permissions of the file that it will replace.
/// Not every user may set an owner, and not every file system has permissions.
fn inherit_access(file: &File, earlier: &fs::Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, None, Some(earlier.gid()));
        let _ = fchown(file, Some(earlier.uid()), None);
    }
    let _ = file.set_permissions(earlier.permissions());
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

/// What the file at `path` is, if it exists and is plainly no `written` one.
fn other_kind(path: &Path, written: Document) -> Option<&'static str> {
    let data = ["csv", "tsv", "xlsx", "xls", "ods", "lvm", "tdms", "mat", "uff", "unv"];
    if path.is_file() && has_extension(path, &data) {
        return Some("a file of data");
    }
    let text = start_of(path)?;
    let has = |key: &str| {
        text.lines().any(|line| line.strip_prefix(key).is_some_and(|rest| rest.starts_with(':')))
    };
    let (kind, words) = match () {
        () if ["tool", "process", "law", "material"].into_iter().any(has) => {
            (Document::Model, "a model")
        }
        () if has("laws") || has("hardness") => (Document::Material, "a material"),
        () if has("dynamics") && !has("base") => (Document::Modes, "a file of modes"),
        () => return None,
    };
    (kind != written).then_some(words)
}

fn is_versioned(path: &Path) -> bool {
    has_extension(path, &["yaml", "yml", "json"])
}

/// The start of the YAML or JSON file at `path`.
fn start_of(path: &Path) -> Option<String> {
    let mut bytes = Vec::new();
    File::open(Some(path).filter(|path| is_versioned(path) && path.is_file())?)
        .ok()?
        .take(1 << 20)
        .read_to_end(&mut bytes)
        .ok()?;
    super::text::decode(&bytes).ok()
}

/// The `format` that it states.
fn format_of(path: &Path) -> Option<u32> {
    start_of(path)?.split(['\n', '{', ',']).find_map(|entry| {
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
