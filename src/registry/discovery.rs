//! Where laws are looked for. Native code loads only from folders that the user has chosen.

use std::env;
use std::path::{Path, PathBuf};

use super::{native, rhai_law};
use crate::io::error::{Error, Result};
use crate::io::paths;
use crate::io::text::has_extension;
use crate::registry::{Entry, Provider, Registry};

fn is_rhai(file: &Path) -> bool {
    has_extension(file, &["rhai"])
}

fn is_library(file: &Path) -> bool {
    has_extension(file, &["so", "dylib", "dll"])
}

/// Loads one law. Whatever is not named like a Rhai file is taken for a native library.
pub fn load(file: &Path) -> Result<Entry> {
    let plugin = if is_rhai(file) { rhai_law::load(file) } else { native::load(file) };
    Ok(Entry {
        plugin: plugin.map_err(|error| error.about(format!("the plugin {}", file.display())))?,
        provider: Provider::File(paths::anchored(file)),
    })
}

pub fn is_native(file: &Path) -> bool {
    !is_rhai(file)
}

/// The folders of `CUTFORCE_PLUGIN_PATH`, and the user's own, as far as they exist.
fn trusted_folders() -> Vec<PathBuf> {
    let absolute =
        |name: &str| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let data = absolute("XDG_DATA_HOME")
        .or(absolute("APPDATA"))
        .or(absolute("HOME").map(|home| home.join(".local/share")));
    let listed = env::var_os("CUTFORCE_PLUGIN_PATH").unwrap_or_default();
    env::split_paths(&listed)
        .chain(data.map(|data| data.join("cutforce/plugins")))
        .filter(|folder| folder.exists())
        .collect()
}

/// The visible files of a folder, in the order of their names.
fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().map_err(|cause| {
        Error::reading(folder, &cause).cure("name a folder that holds force laws")
    })?;
    let visible =
        entries.flatten().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut files: Vec<PathBuf> =
        visible.map(|entry| entry.path()).filter(|path| path.is_file()).collect();
    files.sort();
    Ok(files)
}

impl Registry {
    /// Loads a force law's file, or all in a folder: Rhai files and native libraries.
    ///
    /// A native library runs with all the rights of this process. Load only what you trust.
    pub fn load_laws(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if path.is_file() {
            return self.load_once(path);
        }
        files(path)?
            .iter()
            .filter(|file| is_rhai(file) || is_library(file))
            .try_for_each(|file| self.load_once(file))
    }

    /// A copy with the laws of the folders that the user has named or owns, and the working folder's Rhai laws.
    pub(crate) fn with_usual_laws(&self, named: &[PathBuf]) -> Result<Self> {
        let mut registry = self.clone();
        named
            .iter()
            .cloned()
            .chain(trusted_folders())
            .try_for_each(|folder| registry.load_laws(folder))?;
        registry.load_beside(Path::new(""))?;
        Ok(registry)
    }

    /// Loads the Rhai laws in the `plugins` of `folder`, and takes note of libraries there.
    pub(crate) fn load_beside(&mut self, folder: &Path) -> Result<()> {
        let folder = folder.join("plugins");
        for file in if folder.is_dir() { files(&folder)? } else { Vec::new() } {
            if is_rhai(&file) {
                self.load_once(&file)?;
            } else if is_library(&file) && !self.has_file(&file) {
                let hint = format!(
                    "{} is native code, which is not loaded unasked; if you trust it, add \
                     `--plugins {}`",
                    file.display(),
                    folder.display()
                );
                self.hints.extend(Some(hint).filter(|hint| !self.hints.contains(hint)));
            }
        }
        Ok(())
    }

    fn load_once(&mut self, file: &Path) -> Result<()> {
        if self.has_file(file) { Ok(()) } else { self.insert(load(file)?) }
    }
}
