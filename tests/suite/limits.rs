//! Beyond each limit the refusal is plain, under caps on memory and processor time. So is trouble with output.
#![cfg(unix)]

use std::io::Read;
use std::process::Stdio;

use crate::harness::*;

/// Runs the command after a line of shell, with 2 GB of address space and 40 s of processor time.
fn capped(folder: &Folder, before: &str, args: &str) -> Ran {
    let line =
        format!("ulimit -v 2000000; ulimit -t 40; {before} exec '{BINARY}' --threads 2 {args}");
    Ran::of(folder.command("sh").args(["-c", &line]).env("MALLOC_ARENA_MAX", "2"))
}

#[test]
fn oversized_models_are_refused() {
    let laughs: String = (1..30)
        .map(|level| format!("a{level}: &a{level} [*a{0}, *a{0}, *a{0}]\n", level - 1))
        .collect();
    let flat = format!("a: &a [{}]\nb: [{}]", "1,".repeat(2000), "*a,".repeat(2000));
    for (text, cause) in [
        (format!("a0: &a0 [1]\n{laughs}"), "aliases expanded"),
        (flat, "aliases expanded"),
        (format!("name: {}{}", "[".repeat(100), "]".repeat(100)), "nests more than 32"),
        (format!("name: {}", "x".repeat(1 << 20)), "limit of 1 MiB"),
        ("base: other.yaml".into(), "cycle: m.yaml → other.yaml → m.yaml"),
        ("{base: slot-rey, law: law.yaml}".into(), "cycle"),
        ("base: /dev/zero".into(), "not a model file"),
    ] {
        let folder = Folder::new();
        folder
            .write("m.yaml", text)
            .write("other.yaml", "base: m.yaml")
            .write("law.yaml", "law: law.yaml");
        capped(&folder, "", "simulate m.yaml").fails(2, &[cause]);
    }
    capped(&Folder::new(), "", "simulate /dev/zero").fails(2, &["limit of 1 MiB"]);
    capped(&Folder::new(), "", "measure /dev/zero").fails(2, &["not text"]);
}

#[test]
fn oversized_simulations_are_refused() {
    for (args, cause) in [
        ("twist-drill-c45 --set resolution.elements=100001", "to 100000"),
        (
            "slot-rey --set resolution.elements=100000 --set resolution.steps=100000",
            "elements × steps",
        ),
        (
            "twist-drill-c45 --hole --set workpiece.thickness=1e6 --set process.feed=1e-4",
            "limit of work",
        ),
        ("orbital-rey-1 --hole --set process.axial_feed=1e-7", "limit of work"),
        (
            "orbital-rey-1 --hole --set workpiece.thickness=5000 --set tool.stiffness=10",
            "limit of work",
        ),
        ("twist-drill-c45 --hole --set workpiece.thickness=1e5 --series s.csv", "over the limit"),
    ] {
        capped(&Folder::new(), "", &format!("simulate {args}")).fails(2, &[cause]);
    }
    capped(&Folder::new(), "", "simulate twist-drill-c45 --set resolution.elements=100000").ok();
}

#[test]
fn scripts_that_grow_without_end_are_stopped() {
    for (script, cause) in [
        (
            r#"sweep(model("slot-rey"), #{ "law.ktc": linspace(1, 2, 4000), "law.kte": linspace(1, 2, 4000) })"#,
            "limit of 10 million",
        ),
        ("linspace(0, 1, 1e12)", "limit of 10 million"),
        ("let s = \"x\"; loop { s += s; }", "over its limit"),
        ("let a = [1]; loop { a += a; }", "over its limit"),
        ("let a = []; a.pad(10000000000, 0)", "over its limit"),
        ("let a = []; loop { a.push(linspace(0, 1, 1000000)); }", "endless loop"),
        ("let t = to_table(#{ a: 1 }); loop { t += t; }", "limit"),
        ("let m = model(\"twist-drill-c45\"); loop { simulate(m); }", "endless loop"),
        ("loop { try { loop {} } catch {} }", "endless loop"),
        ("loop { print(\"more\"); }", "endless loop"),
        ("for i in 0..1000 { table(`t${i}`, #{ a: 1 }); }", "limit of 500 files"),
        ("sleep(1000)", "no `sleep`"),
    ] {
        capped(Folder::new().write("s.rhai", script), "", "run s.rhai").fails(2, &[cause]);
    }
    let folder = Folder::new();
    folder
        .write("s.rhai", "let a = []; a.pad(60000, 0); print(a.len);")
        .run(&["run", "s.rhai"])
        .fails(2, &["--script-limits"]);
    assert_eq!(folder.run(&["run", "s.rhai", "--script-limits", "2"]).numbers(), [60_000.0]);
}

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
fn ctrl_c_leaves_no_half_written_file() {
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
    Ran::of(folder.command("sh").args(["-c", &format!("kill -INT {}", child.id())])).ok();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!((folder.read("s.csv").as_str(), files_in(&folder)), ("earlier", 1));
}
