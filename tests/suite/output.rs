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
    use std::os::unix::process::ExitStatusExt;
    for (signal, number) in [("HUP", 1), ("INT", 2), ("TERM", 15)] {
        // A shell's loop stops only if the command dies of the signal.
        assert_eq!(stop("--default-signal", &[signal]).signal(), Some(number));
    }
    assert_eq!(stop("--ignore-signal=HUP,INT", &["HUP", "INT", "TERM"]).signal(), Some(15));
}

/// Starts a long run under `env` with this option, and sends it each of `signals`.
fn stop(option: &str, signals: &[&str]) -> std::process::ExitStatus {
    let folder = Folder::new();
    let args = [
        option,
        BINARY,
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
    let mut child = folder.write("s.csv", "earlier").command("env").args(args).spawn().unwrap();
    while files_in(&folder) < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    for signal in signals {
        shell(&folder, &format!("kill -{signal} {}; sleep 0.05", child.id()));
    }
    let status = child.wait().unwrap();
    assert_eq!((folder.read("s.csv").as_str(), files_in(&folder)), ("earlier", 1));
    status
}

#[test]
fn a_file_is_replaced_only_by_a_new_version_of_itself() {
    let files = [
        ("steel.yaml", "base: C45"),
        ("ours.yaml", "{name: Ours, base: steel.yaml}"),
        ("base.yaml", "tool: {type: twist_drill, diameter: 8, point: split}"),
        (
            "m.yaml",
            "{base: base.yaml, material: ours.yaml, process: {type: drilling, cutting_speed: 20, feed: 0.1}, workpiece: {thickness: 5}}",
        ),
        ("t.csv", "feed,torque_nm\n0.1,2.5\n0.2,4.2\n"),
    ];
    let folder = Folder::new();
    let run = |line: String| {
        for (name, text) in files {
            folder.write(name, text);
        }
        folder.run(&line.split(' ').collect::<Vec<_>>())
    };
    let (fit, plan) = ("calibrate m.yaml t.csv --fit kc11", "plan m.yaml --at-most thrust_n=5000");
    for line in [
        format!("{fit} --out-material m.yaml"),
        format!("{fit} --out-material steel.yaml"),
        format!("{fit} --out m.yaml --out-material base.yaml"),
        format!("{fit} --out ours.yaml"),
        format!("{fit} --out base.yaml"),
        format!("{plan} --out ours.yaml"),
        format!("{plan} --out ./base.yaml"),
    ] {
        run(line).fails(2, &["is an input"]);
        assert!(files.iter().all(|(name, text)| folder.read(name) == *text));
    }
    run(format!("{plan} --out m.yaml")).ok();
    run(format!("{fit} --out m.yaml --out-material ours.yaml")).ok();
    assert!(["m.yaml", "ours.yaml"].iter().all(|name| folder.read(name).contains("Fitted to")));
    folder.write("m.yaml", files[3].1).write("s.rhai", r#"save("base", model("m.yaml"));"#);
    folder.run(&["run", "s.rhai", "--out", "."]).fails(2, &["is an input"]);
}

#[test]
fn two_outputs_cannot_share_a_file() {
    let folder = Folder::new();
    shell(&folder, "ln -s a.csv link.csv");
    for line in [
        "simulate slot-rey --series a.csv --edge sub/../a.csv",
        "simulate slot-rey --series a.csv --edge link.csv",
        "drill 8 C45 --feed 0.1 --speed 20 --edge a.csv --save a.csv",
        "calibrate slot-rey t.csv --fit ktc --out a.csv --out-material ./a.csv",
        "plan stack-drill --out a.svg --plot a.svg",
        "lobes end-mill-16 --out a.svg --plot a.svg",
        "modes tip.csv --out a.svg --plot a.svg",
    ] {
        folder.run(&line.split(' ').collect::<Vec<_>>()).fails(2, &["both name"]);
        assert_eq!(files_in(&folder), 1);
    }
    folder.run(&["simulate", "slot-rey", "--series", "/dev/null", "--edge", "/dev/null"]).ok();
}

#[test]
fn a_replaced_file_keeps_its_permissions_and_a_read_only_one_stays() {
    let folder = Folder::new();
    let line = "echo a > own.csv; chmod 640 own.csv; cutforce simulate slot-rey --edge own.csv >/dev/null; stat -c %a own.csv";
    assert_eq!(shell(&folder, line).out, "640\n");
    shell(&folder, "echo kept > locked.csv; chmod 444 locked.csv");
    folder.run(&["simulate", "slot-rey", "--edge", "locked.csv"]).fails(2, &["read-only"]);
    assert_eq!(folder.read("locked.csv"), "kept\n");
}

#[test]
fn a_model_that_is_saved_elsewhere_names_the_same_files() {
    let folder = Folder::new();
    let law = |ktc: u32| format!("law: {{type: linear, ktc: {ktc}}}");
    folder.write("law.yaml", law(2000)).write("sub/law.yaml", law(500));
    let line = "drill 10 C45 --feed 0.2 --speed 20 --set law=law.yaml --save sub/x.yaml --json";
    let first = folder.run(&line.split(' ').collect::<Vec<_>>()).json();
    assert_holds(&folder.read("sub/x.yaml"), &["../law.yaml"]);
    assert_eq!(folder.run(&["simulate", "sub/x.yaml", "--json"]).json()["mean"], first["mean"]);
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

#[test]
fn an_output_replaces_no_file_of_another_kind_and_no_base() {
    let folder = Folder::new();
    let (material, table) = ("name: ours\nbase: C45\nhardness: 200\n", "f,Mz\n0.1,4\n0.2,7\n");
    folder.write("ours.yaml", material).write("t.csv", table).write("old.csv", table);
    folder.write("m.yaml", "tool: {type: twist_drill, diameter: 10, point: split}\nmaterial: {base: ours.yaml, hardness: 250}\nprocess: {type: drilling, cutting_speed: 25, feed: 0.1}");
    let calibrate = |more: &[&str]| {
        folder.run(&[&["calibrate", "m.yaml", "t.csv", "--fit", "kc11"], more].concat())
    };
    calibrate(&["--out", "old.csv"]).fails(2, &["a file of data"]);
    calibrate(&["--out-material", "ours.yaml"]).fails(2, &["is an input"]);
    folder
        .run(&["drill", "10", "C45", "--feed", "0.2", "--speed", "25", "--save", "ours.yaml"])
        .fails(2, &["a material"]);
    assert_eq!([folder.read("ours.yaml"), folder.read("old.csv")], [material, table]);
}
