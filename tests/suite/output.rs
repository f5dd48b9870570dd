//! Nothing is lost in writing.
#![cfg(unix)]

use std::io::Read;
use std::process::Stdio;

use crate::harness::*;

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::new();
    folder.write(
        "s.rhai",
        "for i in 0..20000 { print(\"a line that nobody reads\"); } table(\"last\", #{ a: 1 });",
    );
    let mut child = folder
        .command(BINARY)
        .args(["run", "s.rhai"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    assert_eq!(folder.read("out/s/last.csv"), "a\n1\n");
}

fn files_in(folder: &Folder) -> usize {
    std::fs::read_dir(folder.path("")).unwrap().count()
}

#[test]
fn a_full_disk_leaves_the_earlier_file_whole() {
    let folder = Folder::new();
    folder.write("s.csv", "earlier");
    // A cap on the size of files makes writes fail as a full disk does.
    capped(&folder, "trap '' XFSZ; ulimit -f 8;", "simulate slot-rey --series s.csv")
        .fails(1, &["cannot write `s.csv`", "free some space"]);
    assert_eq!((folder.read("s.csv").as_str(), files_in(&folder)), ("earlier", 1));
    if std::path::Path::new("/dev/full").exists() {
        capped(&folder, "", "list >/dev/full").fails(1, &["cannot write to standard output"]);
    }
}

#[test]
fn a_folder_that_cannot_be_written_is_a_plain_error() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    folder
        .write("file", "")
        .run(&["run", "tour", "--out", "file/below"])
        .fails(1, &["cannot write `file/below/indexable.csv`"]);
    folder.write("locked/indexable.csv", "earlier");
    let allow = |mode| {
        std::fs::set_permissions(folder.path("locked"), PermissionsExt::from_mode(mode)).unwrap()
    };
    allow(0o555);
    // Permissions do not bind the superuser.
    if std::fs::write(folder.path("locked/probe"), "").is_err() {
        folder
            .run(&["run", "tour", "--out", "locked"])
            .fails(1, &["cannot write", "where you may write"]);
        assert_eq!(folder.read("locked/indexable.csv"), "earlier");
    }
    allow(0o755);
}

#[test]
fn a_run_that_is_stopped_leaves_no_half_written_file() {
    stop("INT", 130);
    stop("TERM", 143);
}

fn stop(signal: &str, code: i32) {
    let folder = Folder::new();
    let args = [
        "simulate",
        "orbital-rey-1",
        "--hole",
        "--set",
        "tool.stiffness=8",
        "--set",
        "workpiece.thickness=100",
        "--series",
        "s.csv",
    ];
    let mut child = folder.write("s.csv", "earlier").command(BINARY).args(args).spawn().unwrap();
    while files_in(&folder) < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    Ran::of(folder.command("sh").args(["-c", &format!("kill -{signal} {}", child.id())])).ok();
    assert_eq!(child.wait().unwrap().code(), Some(code));
    assert_eq!((folder.read("s.csv").as_str(), files_in(&folder)), ("earlier", 1));
}

#[test]
fn inputs_and_later_formats_are_never_overwritten() {
    let (folder, tests) = (Folder::new(), "feed,thrust_n\n0.1,2000\n0.2,3200\n");
    folder
        .write("t.csv", tests)
        .write("later.yaml", "format: 2\n")
        .write("m.yaml", "base: slot-rey");
    let fit =
        |out| folder.run(&["calibrate", "twist-drill-c45", "t.csv", "--fit", "kf11", "--out", out]);
    fit("./t.csv").fails(2, &["is an input, and would be overwritten"]);
    fit("later.yaml").fails(2, &["from a later release"]);
    folder.run(&["simulate", "m.yaml", "--series", "m.yaml"]).fails(2, &["is an input"]);
    assert_eq!(
        ["t.csv", "later.yaml", "m.yaml"].map(|name| folder.read(name)),
        [tests, "format: 2\n", "base: slot-rey"]
    );
}

#[test]
fn a_log_behind_standard_output_is_added_to() {
    let folder = Folder::new();
    shell(
        folder.write("log", "earlier\n"),
        "cutforce simulate slot-rey --series /dev/stdout >> log",
    );
    let log = folder.read("log");
    assert!(log.starts_with("earlier\ntime_s,"), "{log}");
}

#[test]
fn files_suit_windows() {
    let folder = Folder::new();
    folder.script(r#"table("wide", #{ a: ["5 µm"] }); table("plain", #{ a: ["5 um"] });"#).ok();
    assert_eq!(folder.read("out/study/wide.csv"), "\u{feff}a\n5 µm\n");
    assert_eq!(folder.read("out/study/plain.csv"), "a\n5 um\n");
    folder.script(r#"table("Con", #{ a: 1 });"#).fails(2, &["is a device on Windows"]);
    folder
        .run(&["simulate", "slot-rey", "--series", "nul.csv"])
        .fails(2, &["is a device on Windows"]);
}
