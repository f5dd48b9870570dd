//! The order of the layers in `src`, and of the files within each.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::harness::*;

/// From the bottom up.
const LAYERS: [&str; 13] = [
    "io",
    "data",
    "formula",
    "registry",
    "model",
    "lab",
    "engine",
    "study",
    "report",
    "functions",
    "script",
    "cli",
    "embed",
];

/// The modules directly in a folder, each with its path.
fn modules(folder: &Path) -> BTreeMap<String, PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths
        .filter(|path| {
            path.join("mod.rs").exists() || path.extension().is_some_and(|end| end == "rs")
        })
        .map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), path))
        .filter(|(name, _)| !["lib", "main", "mod"].contains(&name.as_str()))
        .collect()
}

/// Every path that a module and those inside it name, as seen from the crate's root.
fn uses(path: &Path, module: &[String]) -> Vec<Vec<String>> {
    let file = if path.is_dir() { path.join("mod.rs") } else { path.into() };
    let text = std::fs::read_to_string(&file).unwrap();
    let code = text.split("#[cfg(test)]").next().unwrap();
    assert!(!code.contains("crate::{"), "{}: name one layer in each `use`", file.display());
    let mut found = Vec::new();
    for word in code.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)) {
        let parts: Vec<String> = word.split("::").map(String::from).collect();
        let ups = parts.iter().take_while(|part| *part == "super").count();
        match parts[0].as_str() {
            _ if parts.len() < 2 => {}
            "crate" => found.push(parts[1..].to_vec()),
            "super" => found.push([&module[..module.len() - ups], &parts[ups..]].concat()),
            _ => {}
        }
    }
    for (name, inner) in if path.is_dir() { modules(path) } else { BTreeMap::new() } {
        found.extend(uses(&inner, &[module, &[name]].concat()));
    }
    found
}

#[test]
fn each_layer_uses_only_those_below_it() {
    let layers = modules(project("src").as_ref());
    assert_eq!(layers.keys().map(String::as_str).collect::<BTreeSet<_>>(), LAYERS.into());
    for (rank, layer) in LAYERS.into_iter().enumerate() {
        for path in uses(&layers[layer], &[layer.into()]) {
            assert!(
                LAYERS[..=rank].contains(&path[0].as_str()),
                "`{layer}` uses `{}`",
                path.join("::")
            );
        }
    }
}

#[test]
fn no_two_modules_need_each_other() {
    fn check(folder: &Path, module: &[String]) {
        let own = modules(folder);
        let mut needs = BTreeMap::new();
        for (name, path) in &own {
            let inner = [module, std::slice::from_ref(name)].concat();
            let others = uses(path, &inner)
                .into_iter()
                .filter_map(|used| used.strip_prefix(module)?.first().cloned())
                .filter(|other| other != name && own.contains_key(other));
            needs.insert(name.clone(), others.collect::<BTreeSet<_>>());
            if path.is_dir() {
                check(path, &inner);
            }
        }
        while let Some(free) = needs
            .iter()
            .find(|(_, others)| others.iter().all(|other| !needs.contains_key(other)))
            .map(|(name, _)| name.clone())
        {
            needs.remove(&free);
        }
        assert!(needs.is_empty(), "a cycle in {}: {needs:?}", folder.display());
    }
    check(project("src").as_ref(), &[]);
}

#[test]
fn reports_run_no_model_and_plugins_know_only_the_interface() {
    for path in uses(project("src/report").as_ref(), &["report".into()]) {
        assert_ne!(path[0], "engine");
    }
    for plugin in Path::new(&project("plugins")).read_dir().unwrap() {
        let manifest = std::fs::read_to_string(plugin.unwrap().path().join("Cargo.toml"));
        for line in manifest.unwrap_or_default().lines().filter(|line| line.starts_with("cutforce"))
        {
            assert!(line.starts_with("cutforce-api"), "{line}");
        }
    }
}

#[test]
fn callers_reach_the_engine_only_through_studies_and_python_needs_no_rhai() {
    for layer in ["functions", "script", "cli", "embed"] {
        for path in uses(project(&format!("src/{layer}")).as_ref(), &[layer.into()]) {
            assert_ne!(path[0], "engine", "in `{layer}`");
        }
    }
    for (layer, library) in LAYERS
        .map(|layer| (layer, "clap"))
        .into_iter()
        .chain([("functions", "rhai"), ("embed", "rhai")])
    {
        let is_used =
            code_in(project(&format!("src/{layer}")).as_ref()).contains(&format!("{library}::"));
        assert!(layer == "cli" || !is_used, "`{layer}` uses {library}");
    }
}

/// The text of all files in a folder, without comments.
fn code_in(path: &Path) -> String {
    match path.read_dir() {
        Ok(entries) => entries.map(|entry| code_in(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path)
            .unwrap()
            .lines()
            .filter(|line| !line.trim().starts_with("//"))
            .collect(),
    }
}

#[test]
fn the_engine_names_no_plugin() {
    let schema = Folder::new().run(&["list"]).ok().out;
    let of_plugins =
        schema.split("Models").next().unwrap().lines().filter(|line| line.starts_with("  "));
    let names: Vec<&str> = of_plugins.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(
        ["twist_drill", "oxley", "metal", "orbital"].iter().all(|name| names.contains(name)),
        "{names:?}"
    );
    let code = code_in(project("src/engine").as_ref());
    for name in names {
        for named in [format!("\"{name}\""), format!("`{name}`"), format!("cutforce_{name}")] {
            assert!(!code.contains(&named), "the engine has {named}");
        }
    }
    assert!(!code.to_lowercase().contains("oxley"));
}
