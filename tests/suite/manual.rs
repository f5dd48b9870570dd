//! The manual's examples run, its links lead somewhere, and editors get what they need.

use crate::harness::*;

fn pages() -> Vec<(std::path::PathBuf, String)> {
    let docs = std::fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([project("README.md").into()]);
    pages.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// Each fenced block, as its language and its text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

#[test]
fn every_link_leads_to_a_file() {
    for (path, text) in pages() {
        for target in text
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
            .filter(|target| !target.is_empty())
        {
            assert!(path.with_file_name(target).exists(), "{}: {target}", path.display());
        }
    }
}

#[test]
fn the_examples_run() {
    for page in [
        "getting-started",
        "materials",
        "model-files",
        "holes",
        "vibration",
        "heat",
        "scripting",
        "calibration",
    ] {
        let (folder, mut count) = (Folder::new(), 0);
        for (language, text) in
            blocks(&std::fs::read_to_string(project(&format!("docs/{page}.md"))).unwrap())
        {
            // A block that starts with a file's name is that file.
            let file = text
                .lines()
                .next()
                .and_then(|line| line.strip_prefix("# "))
                .filter(|name| !name.contains(' '));
            match (language, file) {
                ("sh", _) => drop(shell(&folder, text)),
                ("rhai", _) => drop(folder.script(text).ok()),
                ("yaml", Some(file)) => {
                    drop(folder.write(file, text).run(&["simulate", file]).ok())
                }
                ("csv", Some(file)) => drop(folder.write(file, text)),
                _ => continue,
            }
            count += 1;
        }
        assert!(count > 2, "{page}");
    }
}

#[test]
fn the_readmes_script_runs_without_a_warning() {
    let readme = std::fs::read_to_string(project("README.md")).unwrap();
    let (_, script) = blocks(&readme).find(|(language, _)| *language == "rhai").unwrap();
    assert_eq!(Folder::new().script(script).ok().err, "");
}

#[test]
fn the_schema_takes_every_model_and_refuses_mistakes() {
    let validator = jsonschema::validator_for(&Folder::new().run(&["schema"]).json()).unwrap();
    let parse = |text: &str| serde_yaml::from_str::<serde_json::Value>(text).unwrap();
    for folder in [
        "models",
        "models/materials",
        "tests/cases",
        "tests/cases/holes",
        "tests/cases/vibration",
        "tests/cases/heat",
    ] {
        for path in std::fs::read_dir(project(folder))
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.extension().is_some_and(|ending| ending == "yaml"))
        {
            assert!(
                validator.is_valid(&parse(&std::fs::read_to_string(&path).unwrap())),
                "{}",
                path.display()
            );
        }
    }
    for mistake in [
        "tool: {type: twist_drill, diamter: 1}",
        "law: {type: kienzle, mc: 7}",
        "proces: {}",
        "process: {type: orbital, direction: left}",
    ] {
        assert!(!validator.is_valid(&parse(mistake)), "{mistake}");
    }
}

#[test]
fn editors_and_shells_get_their_files() {
    assert_holds(&Folder::new().run(&["schema", "--rhai"]).ok().out, &["fn sweep("]);
    assert_holds(&Folder::new().run(&["completions", "bash"]).ok().out, &["calibrate", "--series"]);
}
