//! The models, materials and scripts that are built into the binary.

use include_dir::{Dir, include_dir};

static MODELS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/models");
static SCRIPTS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/scripts");

/// A bundled file's name without its ending, and its text.
pub type Named = (&'static str, &'static str);

fn named(folder: Option<&'static Dir<'static>>) -> Vec<Named> {
    let files = folder.into_iter().flat_map(Dir::files);
    let mut named: Vec<Named> = files
        .filter_map(|file| Some((file.path().file_stem()?.to_str()?, file.contents_utf8()?)))
        .collect();
    named.sort_unstable();
    named
}

pub fn models() -> Vec<Named> {
    named(Some(&MODELS))
}

/// Sets of turning constants, which go under `law`.
pub fn materials() -> Vec<Named> {
    named(MODELS.get_dir("materials"))
}

/// The files of the library of materials.
pub fn library() -> Vec<Named> {
    named(MODELS.get_dir("library"))
}

pub fn scripts() -> Vec<Named> {
    named(Some(&SCRIPTS))
        .into_iter()
        .filter(|(name, _)| SCRIPTS.contains(format!("{name}.rhai")))
        .collect()
}

/// The Rhai laws that a bundled script's text names.
pub fn laws_of(script: &str) -> Vec<Named> {
    named(SCRIPTS.get_dir("plugins"))
        .into_iter()
        .filter(|(name, _)| script.contains(&format!("\"{name}\"")))
        .collect()
}

fn find(among: impl IntoIterator<Item = Named>, name: &str) -> Option<&'static str> {
    among.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, text)| text)
}

/// The text of a model or a material.
pub fn model(name: &str) -> Option<&'static str> {
    find(models().into_iter().chain(materials()), name)
}

pub fn model_names() -> impl Iterator<Item = &'static str> {
    models().into_iter().chain(materials()).map(|(name, _)| name)
}

pub fn script(name: &str) -> Option<&'static str> {
    find(scripts(), name)
}
