//! Finds scripts, runs them and holds them against their snapshots.

use std::path::{Path, PathBuf};

use super::{Difference, ENDING, MOST_BYTES, Snapshot};
use crate::data::number::significant;
use crate::io::error::{Error, Result, Warning};
use crate::io::inputs::{self, Document};
use crate::io::text::has_extension;
use crate::io::write::Draft;
use crate::registry::Registry;
use crate::report::record::Item;
use crate::report::text;
use crate::script::Script;

const SKIPPED_FOLDERS: [&str; 3] = ["plugins", "out", "target"];
const SHOWN_CELLS: usize = 20;

pub struct Suite<'a> {
    pub registry: &'a Registry,
    pub update: bool,
    /// For tables whose script sets none.
    pub tolerance: f64,
    /// Multiplies the scripts' limits.
    pub factor: usize,
}

pub enum Verdict {
    Passed(String),
    Updated(String),
    Failed(String),
}

/// The script that a snapshot file belongs to.
fn script_of(snapshot: &Path) -> Option<PathBuf> {
    let stem = snapshot.file_name()?.to_str()?.strip_suffix(ENDING)?.strip_suffix('.')?;
    Some(snapshot.with_file_name(format!("{stem}.rhai")))
}

impl Suite<'_> {
    /// The scripts among `paths` and in its folders, and the snapshots there that have lost theirs.
    pub fn find(paths: Vec<PathBuf>) -> Result<Vec<PathBuf>> {
        let (mut pending, mut found) = (paths, Vec::new());
        while let Some(path) = pending.pop() {
            if path.is_file() {
                found.push(path);
                continue;
            }
            for entry in Path::new(".")
                .join(&path)
                .read_dir()
                .map_err(|cause| {
                    Error::reading(&path, &cause).cure("name a script, or a folder of them")
                })?
                .flatten()
            {
                let (name, inner) = (
                    entry.file_name().to_string_lossy().into_owned(),
                    path.join(entry.file_name()),
                );
                let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir())
                    && !SKIPPED_FOLDERS.contains(&name.as_str());
                let is_test = inner.is_file()
                    && (has_extension(&inner, &["rhai"]) && !name.ends_with(".d.rhai")
                        || script_of(&inner).is_some_and(|script| !script.exists()));
                pending.extend((!name.starts_with('.') && (is_folder || is_test)).then_some(inner));
            }
        }
        found.sort();
        found.dedup();
        if found.is_empty() {
            return Err(Error::input("there are no scripts to test").cure(
                "name a .rhai file or a folder with some; `cutforce init DIR` starts a project",
            ));
        }
        Ok(found)
    }

    pub fn check(&self, file: &Path, warn: fn(&Warning)) -> Verdict {
        self.try_check(file, warn).unwrap_or_else(|error| Verdict::Failed(error.to_string()))
    }

    fn try_check(&self, file: &Path, warn: fn(&Warning)) -> Result<Verdict> {
        let script = script_of(file).unwrap_or(file.into());
        let path = script.with_extension(ENDING);
        if Snapshot::is_from_later_release(&path) {
            return Err(Error::input(format!("a later release has written {}", path.display()))
                .cure("use that release"));
        }
        if !script.exists() {
            return self.drop_stale(&path, "its script is gone");
        }
        let audience = move |item: &Item| {
            if let Item::Warning(warning) = item {
                warn(warning);
            }
            Ok(())
        };
        let record = Script::open(&script)?.run(self.registry, self.factor, Box::new(audience))?;
        let tables = record.items.iter().filter_map(|item| match item {
            Item::Table { name, table, tolerance } => {
                Some((name.as_str(), table, tolerance.unwrap_or(self.tolerance)))
            }
            _ => None,
        });
        let new = Snapshot::of(tables.clone().map(|(name, table, _)| (name, table)))?;
        let counts = format!("tables: {}, expectations: {}", new.tables.len(), record.expectations);
        let old = match (new.is_empty(), path.exists()) {
            (true, false) => return Ok(Verdict::Passed(counts)),
            (true, true) => return self.drop_stale(&path, "the script makes no table"),
            (false, false) => {
                Err(Error::failed(format!("the snapshot {} is missing", path.display()))
                    .cure("write it with `--update`"))
            }
            (false, true) => Snapshot::read(&path),
        };
        let tolerance = |name: &str| {
            tables.clone().find(|table| table.0 == name).map_or(self.tolerance, |table| table.2)
        };
        match old.map(|old| old.compare(&new, tolerance)) {
            Ok(differences) if differences.is_empty() => Ok(Verdict::Passed(counts)),
            _ if self.update => {
                let text = new.to_text();
                if text.len() as u64 > MOST_BYTES {
                    return Err(Error::input(format!(
                        "the snapshot would be over the limit of {} MiB",
                        MOST_BYTES >> 20
                    ))
                    .cure("show fewer rows, or shorter texts"));
                }
                inputs::opened_as(&path, Document::Snapshot);
                Draft::revision(&path, Document::Snapshot)?
                    .finish_with(text)
                    .map(|()| Verdict::Updated(counts))
            }
            differences => Ok(Verdict::Failed(describe(&differences?))),
        }
    }

    /// Only what reads as a snapshot is ever removed.
    fn drop_stale(&self, path: &Path, why: &str) -> Result<Verdict> {
        if !self.update {
            return Err(Error::failed(format!("the snapshot {} is stale: {why}", path.display()))
                .cure("remove it with `--update`"));
        }
        Snapshot::read(path)?;
        std::fs::remove_file(path).map_err(|cause| {
            Error::failed(format!("cannot remove `{}`: {cause}", path.display()))
        })?;
        Ok(Verdict::Updated(format!("snapshot removed: {why}")))
    }
}

fn describe(differences: &[Difference]) -> String {
    let (mut shapes, mut cells) = (
        String::new(),
        vec![["table", "row", "column", "old", "new", "change"].map(String::from).to_vec()],
    );
    for difference in differences {
        match difference {
            Difference::Shape(text) => shapes.push_str(&format!("  {text}\n")),
            Difference::Cell { table, row, column, old, new } => {
                let change = old
                    .as_f64()
                    .zip(new.as_f64())
                    .map(|(old, new)| 100.0 * (new - old) / old.abs())
                    .filter(|change| change.is_finite());
                let change = change
                    .map(|change| {
                        format!(
                            "{}{} %",
                            if change > 0.0 { "+" } else { "" },
                            significant(change, 3)
                        )
                    })
                    .unwrap_or_default();
                cells.push(vec![
                    table.clone(),
                    row.to_string(),
                    column.clone(),
                    super::written(old),
                    super::written(new),
                    change,
                ]);
            }
        }
    }
    match cells.len() - 1 {
        0 => shapes,
        count if count <= SHOWN_CELLS => format!("{shapes}{}", text::rows(&cells, &[1, 3, 4, 5])),
        count => format!(
            "{shapes}{}  … and {} more cells\n",
            text::rows(&cells[..=SHOWN_CELLS], &[1, 3, 4, 5]),
            count - SHOWN_CELLS
        ),
    }
}
