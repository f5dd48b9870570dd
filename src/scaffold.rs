//! The files with which a user starts a law or a project.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use cutforce_api::sources;

use crate::error::{Error, Result};
use crate::files::write::Draft;
use crate::registry::Registry;

#[derive(Clone, Copy, ValueEnum)]
pub enum Language {
    Rhai,
    Rust,
    C,
}

/// What the templates call the law.
const PLACEHOLDER: &str = "my_law";
const RHAI_LAW: &str = include_str!("templates/law.rhai");

type Files = Vec<(PathBuf, String)>;

/// Writes a law into the folder `name`, and gives the text that says how to go on.
pub fn law(name: &str, language: Language, registry: &Registry) -> Result<String> {
    if !name.starts_with(|c: char| c.is_ascii_alphabetic())
        || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
    {
        return Err(Error::input(format!("`{name}` cannot be a law's name"))
            .cure("start with a letter, and use only letters, digits, `_` and `-`"));
    }
    if let Some(entry) = registry.named(name) {
        return Err(Error::input(format!("there is already a {}", entry.title()))
            .cure("choose another name"));
    }
    let library = format!(
        "{}{}{}",
        std::env::consts::DLL_PREFIX,
        name.replace('-', "_"),
        std::env::consts::DLL_SUFFIX
    );
    let (own, steps): (&[(&str, &str)], String) = match language {
        Language::Rhai => (
            &[("plugins/my_law.rhai", RHAI_LAW)],
            "cutforce plugin check plugins/my_law.rhai\ncutforce simulate model.yaml --hole".into(),
        ),
        Language::C => (
            &[("my_law.c", include_str!("templates/law.c")), ("cutforce.h", sources::HEADER)],
            format!(
                "cc -O2 -shared -fPIC -o {library} my_law.c -lm\ncutforce plugin check {library}\ncutforce simulate model.yaml --hole --plugins ."
            ),
        ),
        Language::Rust => (
            &[
                ("src/lib.rs", include_str!("templates/law.rs")),
                ("Cargo.toml", include_str!("templates/law.toml")),
                ("cutforce-api/Cargo.toml", include_str!("templates/api.toml")),
                ("cutforce-api/include/cutforce.h", sources::HEADER),
            ],
            format!(
                "cargo build --release --target-dir target\ncutforce plugin check target/release/{library}\ncutforce simulate model.yaml --hole --plugins target/release"
            ),
        ),
    };
    let steps: String =
        steps.replace(PLACEHOLDER, name).lines().map(|line| format!("    {line}\n")).collect();
    let readme = format!(
        "# {name}\n\nA force law for Cutforce. Put your formula in `{}`. Then, in this folder:\n\n{steps}",
        own[0].0.replace(PLACEHOLDER, name)
    );
    let templates = own.iter().copied().chain([("model.yaml", include_str!("templates/law.yaml"))]);
    let mut files: Files = templates
        .map(|(path, text)| {
            (path.replace(PLACEHOLDER, name).into(), text.replace(PLACEHOLDER, name))
        })
        .collect();
    files.push(("README.md".into(), readme));
    if matches!(language, Language::Rust) {
        files.extend(
            sources::RUST
                .iter()
                .map(|(file, text)| (Path::new("cutforce-api/src").join(file), text.to_string())),
        );
    }
    write_new(Path::new(name), files)?;
    Ok(format!(
        "Wrote {name}/{}, with a model that uses it. Next:\n\n    cd {name}\n{steps}",
        own[0].0.replace(PLACEHOLDER, name)
    ))
}

/// Writes all of `files`, or none if one of them is there already.
fn write_new(folder: &Path, files: Files) -> Result<()> {
    if let Some(path) =
        files.iter().map(|(path, _)| folder.join(path)).find(|path| path.symlink_metadata().is_ok())
    {
        return Err(Error::input(format!("`{}` is there already", path.display()))
            .cure("choose another name, or move it away"));
    }
    files.into_iter().try_for_each(|(path, text)| Draft::new(&folder.join(path))?.finish_with(text))
}
