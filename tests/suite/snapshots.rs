//! `init`, and users' snapshot tests.

use crate::harness::*;

fn new_project() -> Folder {
    let folder = Folder::new();
    folder.run(&["init", "."]).ok();
    folder
}

fn change(folder: &Folder, file: &str, old: &str, new: &str) {
    assert_holds(&folder.read(file), &[old]);
    folder.write(file, folder.read(file).replace(old, new));
}

fn failing(folder: &Folder, parts: &[&str]) {
    assert_holds(&folder.run(&["test"]).fails(1, &["failed"]).out, parts);
}

#[test]
fn a_new_project_runs_and_passes_on_any_number_of_threads() {
    let folder = new_project();
    assert_eq!(folder.run(&["run", "study.rhai"]).ok().err, "");
    for threads in ["1", "3"] {
        assert_holds(
            &folder.run(&["test", "--threads", threads]).ok().out,
            &["tables: 1, expectations: 1"],
        );
    }
    folder.run(&["init", "."]).fails(2, &["is there already"]);
}

#[test]
fn one_percent_in_a_coefficient_fails_until_it_is_accepted() {
    let folder = new_project();
    change(&folder, "drill.yaml", "kc11: 2000", "kc11: 2020");
    let before = folder.read("study.snap.yaml");
    failing(&folder, &["table   row  column", "forces    1  torque_nm", "+1 %"]);
    assert_eq!(folder.read("study.snap.yaml"), before);
    folder.run(&["test", "--tolerance", "2 %"]).ok();
    change(&folder, "study.rhai", "table(", "tolerance(\"1.5 %\"); table(");
    folder.run(&["test"]).ok();
    change(&folder, "study.rhai", "1.5 %", "0.5 %");
    assert_holds(&folder.run(&["test", "study.rhai", "--update"]).ok().out, &["updated"]);
    folder.run(&["test"]).ok();
}

#[test]
fn missing_and_stale_snapshots_fail() {
    let folder = new_project();
    change(&folder, "study.rhai", "\"forces\"", "\"loads\"");
    failing(&folder, &["stale", "`forces`", "`loads` is missing"]);
    std::fs::rename(folder.path("study.rhai"), folder.path("other.rhai")).unwrap();
    failing(&folder, &["other.snap.yaml is missing", "study.snap.yaml is stale"]);
    folder.run(&["test", "--update"]).ok();
    assert!(!folder.path("study.snap.yaml").exists());
    change(&folder, "other.snap.yaml", "format: 1", "format: 2");
    assert_holds(&folder.run(&["test", "--update"]).fails(1, &[]).out, &["a later release"]);
    Folder::new().run(&["test"]).fails(2, &["no scripts"]);
}

#[test]
fn a_broken_expectation_fails_and_is_never_accepted() {
    let folder = new_project();
    change(&folder, "study.rhai", "[0, 5000]", "[0, 2000]");
    folder
        .run(&["run", "study.rhai"])
        .fails(1, &["study.rhai:11", "expected the power from 0 to 2000"]);
    folder.run(&["test", "--update"]).fails(1, &[]);
    folder.script("expect(101.5, 100, \"1 %\")").fails(1, &["from 99 to 101, but it is 101.5"]);
}

#[test]
fn a_snapshot_of_the_first_release_still_holds_in_any_encoding() {
    let stored = |ending: &str| {
        std::fs::read_to_string(project(&format!("tests/stored/tables-1.{ending}"))).unwrap()
    };
    for bytes in encodings(&stored("snap.yaml")) {
        Folder::new()
            .write("t.rhai", stored("rhai"))
            .write("t.snap.yaml", bytes)
            .run(&["test"])
            .ok();
    }
}

#[test]
fn bundled_scripts_and_models_can_be_copied() {
    let folder = Folder::new();
    folder.run(&["copy", "plugin", "mine"]).ok();
    assert_eq!(
        folder.run(&["run", "mine/plugin.rhai"]).ok().out,
        folder.run(&["run", "plugin"]).ok().out
    );
    folder.run(&["copy", "slot-rey"]).ok();
    folder.run(&["simulate", "slot-rey.yaml"]).ok();
    folder.run(&["copy", "slot-rey"]).fails(2, &["is there already"]);
}
