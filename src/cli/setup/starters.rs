//! The files with which a user starts a law or a project.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use cutforce_api::sources;

use crate::io::bundled;
use crate::io::error::{Error, Result, Source, unknown};
use crate::io::write::{self, Draft};
use crate::model::document::yaml;
use crate::model::json_schema::schema;
use crate::model::material::library::library;
use crate::registry::{Registry, Role, is_word, rhai_law};
use crate::script::snapshot::suite::{Suite, Verdict};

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
    if !is_word(name) {
        return Err(Error::input(format!("`{name}` cannot be a law's name"))
            .cure("start with a letter, and use only letters, digits, `_` and `-`"));
    }
    write::check_name(name)?;
    if let Some(entry) = registry.named(Role::Law, name) {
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
                "cc -O2 -shared -fPIC -o {library} my_law.c -lm\ncutforce plugin check \
                 {library}\ncutforce simulate model.yaml --hole --plugins ."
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
                "cargo build --release --target-dir target\ncutforce plugin check \
                 target/release/{library}\ncutforce simulate model.yaml --hole --plugins \
                 target/release"
            ),
        ),
    };
    let steps: String =
        steps.replace(PLACEHOLDER, name).lines().map(|line| format!("    {line}\n")).collect();
    let readme = format!(
        "# {name}\n\nA force law for Cutforce. Put your formula in `{}`. Then, in this \
         folder:\n\n{steps}",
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

/// Writes a project whose `run` and `test` pass at once.
pub fn project(folder: &Path) -> Result<String> {
    let mut registry = Registry::default();
    let (law, script) = (RHAI_LAW.replace(PLACEHOLDER, "project_law"), folder.join("study.rhai"));
    registry.add(rhai_law::parse(Source::new("the project's law", &law))?)?;
    let files = [
        ("study.rhai", include_str!("templates/study.rhai").into()),
        ("drill.yaml", include_str!("templates/drill.yaml").into()),
        ("plugins/project_law.rhai", law),
        ("cutforce.schema.json", format!("{:#}\n", schema(&registry))),
        ("README.md", include_str!("templates/project.md").into()),
    ];
    check_free(&folder.join("study.snap.yaml"))?;
    write_new(folder, files.map(|(path, text)| (path.into(), text)).into())?;
    match (Suite { registry: &Registry::default(), update: true, tolerance: 0.0, factor: 1 })
        .check(&script, |_| {})
    {
        Verdict::Failed(why) => {
            Err(Error::failed(format!("the project is written, but its snapshot is not: {why}")))
        }
        _ => Ok(format!(
            "Wrote a project. Next:\n\n    cd {}\n    cutforce run study.rhai\n    cutforce test\n",
            folder.display()
        )),
    }
}

/// Copies a bundled script, with the laws that it uses, or a bundled model or material.
pub fn copy(name: &str, folder: &Path) -> Result<String> {
    let name = name.to_lowercase();
    let files: Files = match (bundled::script(&name), bundled::model(&name)) {
        (Some(script), _) => {
            let laws = bundled::laws_of(script)
                .into_iter()
                .map(|(law, text)| (format!("plugins/{law}.rhai").into(), text.into()));
            [(format!("{name}.rhai").into(), script.into())].into_iter().chain(laws).collect()
        }
        (_, Some(model)) => vec![(format!("{name}.yaml").into(), model.into())],
        _ if let Some(material) = library()?.find(&name) => {
            let own = format!(
                "our-{}",
                material.name().to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "-")
            );
            let mut file = material.to_json();
            file["name"] = own.as_str().into();
            file.as_object_mut().and_then(|file| file.shift_remove("expected_error"));
            vec![(format!("{own}.yaml").into(), yaml::to_text(&file)?)]
        }
        _ => {
            return Err(unknown(
                "script or model",
                &name,
                bundled::scripts().iter().map(|(name, _)| *name).chain(bundled::model_names()),
            ));
        }
    };
    let said =
        files.iter().map(|(path, _)| format!("Wrote {}\n", folder.join(path).display())).collect();
    write_new(folder, files).map(|()| said)
}

fn check_free(path: &Path) -> Result<()> {
    match path.symlink_metadata() {
        Ok(_) => Err(Error::input(format!("`{}` is there already", path.display()))
            .cure("choose another place, or move it away")),
        Err(_) => Ok(()),
    }
}

/// Writes all of `files`, or none if one of them is there already.
fn write_new(folder: &Path, files: Files) -> Result<()> {
    files.iter().try_for_each(|(path, _)| check_free(&folder.join(path)))?;
    files.into_iter().try_for_each(|(path, text)| Draft::new(&folder.join(path))?.finish_with(text))
}
