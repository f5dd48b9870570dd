//! Beyond each limit the refusal is plain, under caps on memory and processor time.
#![cfg(unix)]

use crate::harness::*;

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
        (
            "let t = to_table(#{ a: linspace(0, 1, 5000000) }); for i in 0..1000 { t[`c${i}`] = i; }",
            "limit",
        ),
        (
            "let t = to_table(#{ a: linspace(0, 1, 5000000) }); for i in 0..1000 { t[`c${i}`] = \"some text\"; }",
            "limit",
        ),
        ("let m = linspace(0, 1, 9000000) > 0.5; let a = []; loop { a.push(!m); }", "limit"),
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
fn a_snapshot_that_could_not_be_read_is_not_written() {
    let folder = Folder::new();
    folder.write("s.rhai", r#"let s = ""; s.pad(4000, 'x'); let t = to_table(#{ a: linspace(0, 1, 20000) }); t["b"] = s; table("t", t);"#);
    let ran = folder.run(&["test", "--update", "--script-limits", "10"]);
    assert_holds(&(ran.out + ran.err.as_str()), &["the snapshot would be over the limit"]);
    assert!(!folder.path("s.snap.yaml").exists());
}

#[test]
fn a_table_cannot_lead_a_script_to_a_file_that_is_no_data() {
    let folder = Folder::new();
    folder
        .write("private.key", "1\n2\n3\n")
        .write("tests.csv", "feed,recording\n0.1,private.key\n");
    folder
        .script(r#"compare(model("twist-drill-c45"), "tests.csv");"#)
        .fails(2, &["is not a data file"]);
}
