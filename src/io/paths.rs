//! Paths that keep their meaning when the working folder changes, or a file is saved elsewhere.

use std::path::{Component, Path, PathBuf};

use super::limits;
use super::text::folder_of;

/// `path` from the root, as it is meant now. An empty one is the working folder.
pub fn anchored(path: &Path) -> PathBuf {
    std::env::current_dir().map_or_else(|_| path.into(), |folder| folder.join(path))
}

/// An anchored path from the working folder again, if it starts there. Messages show this form.
pub fn shortened(path: &Path) -> &Path {
    std::env::current_dir().ok().and_then(|folder| path.strip_prefix(folder).ok()).unwrap_or(path)
}

/// Where `path` leads, without links and `..`, even if that file is not there yet.
pub fn real(path: &Path) -> PathBuf {
    let mut path = anchored(path);
    for _ in 0..limits::DEPTH {
        let Ok(target) = path.read_link() else { break };
        path = folder_of(&path).join(target);
    }
    let mut real = PathBuf::new();
    for part in path.components() {
        if part == Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
        }
        real = real.canonicalize().unwrap_or(real);
    }
    real
}

/// Whether two real paths name one file. Windows and macOS ignore letter case.
pub fn are_same(a: &Path, b: &Path) -> bool {
    let folded = |path: &Path| path.to_string_lossy().to_lowercase();
    a == b || (cfg!(any(windows, target_os = "macos")) && folded(a) == folded(b))
}

/// The way from `folder` to `file`, or the whole path where they share only the root.
pub fn seen_from(folder: &Path, file: &Path) -> PathBuf {
    let folder = real(folder);
    let file = real(folder_of(file)).join(file.file_name().unwrap_or_default());
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    if shared < 2 {
        return file;
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(file.components().skip(shared)).collect()
}
