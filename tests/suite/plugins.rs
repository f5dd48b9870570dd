//! Laws in Rhai, Rust and C: that they work, agree, and fail with a clear message.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};

use cutforce::api::{ffi, sources};

use crate::harness::*;

const C_LAW: &str = include_str!("../../src/cli/setup/templates/law.c");
const RUST_LAW: &str = include_str!("../../src/cli/setup/templates/law.rs");
const RHAI_LAW: &str = include_str!("../../src/cli/setup/templates/law.rhai");
const MODEL: &str = include_str!("../../src/cli/setup/templates/law.yaml");

fn library(name: &str) -> String {
    format!("{DLL_PREFIX}{name}{DLL_SUFFIX}")
}

/// Builds C code into `native/`, and gives the library's path.
fn build_c(folder: &Folder, name: &str, code: &str) -> String {
    let library = format!("native/{}", library(name));
    folder.write("native/law.c", code);
    let include = project("plugins/api/include");
    Ran::of(folder.command("cc").args([
        "-O1",
        "-std=c99",
        "-shared",
        "-fPIC",
        "-I",
        &include,
        "-o",
        &library,
        "native/law.c",
        "-lm",
    ]))
    .ok();
    library
}

/// Builds a crate, and copies its library into `native/`. All builds share their dependencies.
fn build_rust(folder: &Folder, manifest: &Path, name: &str) -> String {
    let target = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("laws");
    Ran::of(
        folder
            .command(env!("CARGO"))
            .args(["build", "--quiet", "--manifest-path"])
            .arg(manifest)
            .arg("--target-dir")
            .arg(&target),
    )
    .ok();
    let copy = format!("native/{}", library(name));
    folder.write(&copy, std::fs::read(target.join("debug").join(library(name))).unwrap());
    copy
}

fn new_rust_law(folder: &Folder, name: &str, change: impl Fn(String) -> String) -> String {
    folder.run(&["plugin", "new", name, "--lang", "rust"]).ok();
    folder.write(&format!("{name}/src/lib.rs"), change(folder.read(&format!("{name}/src/lib.rs"))));
    build_rust(folder, &folder.path(&format!("{name}/Cargo.toml")), name)
}

#[test]
fn one_law_gives_the_same_in_every_language() {
    let folder = Folder::new();
    let rust = new_rust_law(&folder, "in_rust", |code| code);
    let c = build_c(&folder, "in_c", &C_LAW.replace("my_law", "in_c"));
    folder.write("plugins/in_rhai.rhai", RHAI_LAW.replace("my_law", "in_rhai"));
    for file in [&rust, &c, "plugins/in_rhai.rhai"] {
        assert_holds(
            &folder.run(&["plugin", "check", file]).ok().out,
            &["ok      forces are the same from several threads"],
        );
    }
    for model in ["twist-kienzle", "orbital-dished", "milling-half-immersion"] {
        let result = |law: &str| {
            let law = format!(
                "law={{type: {law}, kc11: 1900, mc: 0.2, kf11: 750, mf: 0.45, kc_rake: 0.8}}"
            );
            folder
                .run(&[
                    "simulate",
                    &project(&format!("tests/cases/{model}.yaml")),
                    "--json",
                    "--plugins",
                    "native",
                    "--set",
                    &law,
                ])
                .json()
        };
        let built_in = result("kienzle");
        for other in ["in_rust", "in_c", "in_rhai"].map(result) {
            for output in ["mean.thrust_n", "mean.torque_nm", "max.lateral_n", "min.fx_n"] {
                let [got, expected] = [&other, &built_in].map(|result| number(result, output));
                assert!(
                    (got - expected).abs() <= 1e-9 * expected.abs(),
                    "{model}: {output} is {got}, not {expected}"
                );
            }
        }
    }
    assert_holds(
        &folder.run(&["list", "--plugins", "native"]).ok().out,
        &[&rust, &c, "plugins/in_rhai.rhai", "built in"],
    );
    assert_holds(
        &folder.run(&["describe", "in_c", "--plugins", "native"]).ok().out,
        &["kc_rake", "%/°", "from 0 to 1", "required"],
    );
}

#[test]
fn the_built_in_laws_pass_the_same_checks() {
    for law in ["linear", "rake_face", "kienzle", "merchant", "indentation", "metal"] {
        assert_eq!(
            Folder::new().run(&["plugin", "check", law]).ok().out.matches("  ok  ").count(),
            5
        );
    }
}

/// The cutting, feed and lateral force of an example on a straight edge of 1 mm.
fn straight_cut(folder: &Folder, example: &str, tool: &str, feed: f64) -> [f64; 3] {
    let [model, tool] = [
        project(&format!("plugins/examples/{example}/model.yaml")),
        format!("tool={{type: turning_tool, {tool}}}"),
    ];
    let process = format!("process={{type: turning, cutting_speed: 60, feed: {feed}, depth: 1}}");
    folder.write("native/.keep", "").run(&["simulate", &model, "--plugins", "native"]).ok();
    let result = folder
        .run(&[
            "simulate",
            &model,
            "--plugins",
            "native",
            "--json",
            "--set",
            &tool,
            "--set",
            &process,
        ])
        .json();
    ["cutting_n", "feed_n", "passive_n"].map(|output| number(&result["mean"], output))
}

#[test]
fn the_rhai_example_is_merchants_circle() {
    let folder = Folder::new();
    folder
        .run(&[
            "plugin",
            "check",
            &project("plugins/examples/rhai/plugins/orthogonal_database.rhai"),
        ])
        .ok();
    let (gamma, beta, ratio) =
        (10_f64.to_radians(), 22_f64.to_radians(), 1.475 * 0.05_f64.powf(0.249));
    let phi = (ratio * gamma.cos() / (1.0 - ratio * gamma.sin())).atan();
    let resultant = 613.0 * 0.05 / (phi.sin() * (phi + beta - gamma).cos());
    let [fc, ff, _] = straight_cut(&folder, "rhai", "rake: 10", 0.05);
    assert_near(fc, resultant * (beta - gamma).cos() + 24.0, 1e-9);
    assert_near(ff, resultant * (beta - gamma).sin() + 43.0, 1e-9);
    // On an oblique edge, the chip's force along the rake face follows Stabler's rule.
    let ([fc, ff, fl], lambda) =
        (straight_cut(&folder, "rhai", "rake: 10, inclination: -30", 0.05), 30_f64.to_radians());
    let (fc, ff) = (fc - 24.0, ff - 43.0);
    let flow = (fc * lambda.sin() - fl * lambda.cos())
        .atan2((fc * lambda.cos() + fl * lambda.sin()) * gamma.sin() + ff * gamma.cos());
    assert_near(flow, lambda, 1e-9);
}

#[test]
fn the_rust_example_adds_the_lands_forces() {
    let folder = Folder::new();
    let file =
        build_rust(&folder, Path::new(&project("plugins/examples/rust/Cargo.toml")), "flank_wear");
    folder.run(&["plugin", "check", &file]).ok();
    let [fc, ff, _] = straight_cut(&folder, "rust", "rake: 0", 0.1);
    assert_near(fc, 290.0 + 0.4 * 100.0, 1e-12);
    assert_near(ff, 220.0 + 100.0, 1e-12);
    folder
        .run(&[
            "simulate",
            &project("plugins/examples/rust/model.yaml"),
            "--plugins",
            "native",
            "--edge",
            "e.csv",
        ])
        .ok();
    let edge = folder.columns("e.csv");
    assert_near(edge["wear_mm"][50], 0.2 * edge["radius_mm"][50] / 5.0, 1e-12);
}

#[test]
fn the_c_example_has_a_size_effect() {
    let folder = Folder::new();
    let file =
        build_c(&folder, "rounded_edge", include_str!("../../plugins/examples/c/rounded_edge.c"));
    folder.run(&["plugin", "check", &file]).ok();
    let [thin, thick, thicker] =
        [0.002, 0.2, 0.3].map(|h| straight_cut(&folder, "c", "rake: 10", h));
    assert!(thin[0] / 0.002 > 2.0 * thick[0] / 0.2 && thin[1] > thin[0]);
    // Beyond the rounding, each further strip of chip meets a plain rake face.
    assert_near(
        (thicker[0] - thick[0]) / 0.1,
        2500.0 * (1.0 + 0.4 * 10_f64.to_radians().tan()),
        1e-9,
    );
}

#[test]
fn the_header_and_the_rust_types_agree() {
    macro_rules! layout {
        ($c:literal, $rust:ty: $($field:ident)*) => {{
            let fields = sources::HEADER.split(concat!("typedef struct ", $c, " {")).nth(1).unwrap().split(concat!("} ", $c)).next().unwrap();
            let declared = fields.lines().filter(|line| !line.trim().starts_with("* ") && line.split("/*").next().unwrap().contains(';')).count();
            assert_eq!(declared, [$(stringify!($field)),*].len());
            format!("_Static_assert(sizeof({}) == {}, \"size\");\n", $c, size_of::<$rust>())
                $(+ format!("_Static_assert(offsetof({}, {}) == {}, \"offset\");\n", $c, stringify!($field), std::mem::offset_of!($rust, $field)).as_str())*
        }};
    }
    let constants = [
        ("INTERFACE", ffi::INTERFACE),
        ("NUMBER", ffi::NUMBER),
        ("INTEGER", ffi::INTEGER),
        ("CHOICE", ffi::CHOICE),
        ("REQUIRED", ffi::REQUIRED),
        ("OPTIONAL", ffi::OPTIONAL),
        ("MIN_OPEN", ffi::MIN_OPEN),
        ("MAX_OPEN", ffi::MAX_OPEN),
    ];
    let code = [
        "#include \"cutforce.h\"\n".into(),
        constants
            .map(|(name, value)| {
                format!("_Static_assert(CUTFORCE_{name} == {value}, \"constant\");\n")
            })
            .concat(),
        layout!("cutforce_param", ffi::Param: name unit meaning min max default_value kind flags words aliases),
        layout!("cutforce_zone", ffi::Zone: size values count width rake inclination edge_angle speed radius fibre_angle),
        layout!("cutforce_batch", ffi::Batch: size count element thickness cutting feed lateral),
        layout!("cutforce_host", ffi::Host: size context fail flag detail doubt),
        layout!("cutforce_detail", ffi::Detail: name values),
        layout!("cutforce_law", ffi::Law: interface_version size name summary source params param_count param_size forces bind release details validity abilities batch review),
    ];
    build_c(&Folder::new(), "layout", &code.concat());
}

#[test]
fn a_later_plugin_with_longer_structs_still_loads() {
    let folder = Folder::new();
    let header = sources::HEADER
        .replace("} cutforce_param;", "double later;\n} cutforce_param;")
        .replace("} cutforce_law;", "void *later;\n} cutforce_law;");
    build_c(&folder, "later", &C_LAW.replace("#include \"cutforce.h\"", &header));
    assert_holds(
        &folder.run(&["describe", "my_law", "--plugins", "native"]).ok().out,
        &["kf11", "Fall of Fc per degree"],
    );
}

#[test]
fn a_plugin_with_the_first_header_loads_and_a_new_one_states_where_it_holds() {
    let (folder, first) = (Folder::new(), include_str!("../stored/cutforce-1.h"));
    let run = || {
        folder
            .write("m.yaml", MODEL)
            .run(&["simulate", "m.yaml", "--json", "--plugins", "native"])
            .ok()
    };
    build_c(&folder, "law", &C_LAW.replace("#include \"cutforce.h\"", first));
    let old = run();
    assert_eq!(old.err, "");
    build_c(
        &folder,
        "law",
        &C_LAW.replace(".forces = forces,", ".forces = forces, .validity = {[1] = {0, 20}},"),
    );
    assert_holds(&run().err, &["against 0 to 20°"]);
    assert_eq!(run().json()["mean"], old.json()["mean"]);
}

#[test]
fn faulty_c_laws_are_named_with_their_fault() {
    for (old, new, code, cause) in [
        ("= CUTFORCE_INTERFACE", "= 99", 2, "interface version 99"),
        ("*cutforce_plugin(", "*other_name(", 2, "`cutforce_plugin` is missing"),
        ("return &law;", "return NULL;", 2, "gives no law"),
        (".forces = forces,", "", 2, "incomplete"),
        ("lateral[i] = 0;", "lateral[i] = sqrt(-h);", 1, "lateral force is NaN"),
        ("i < batch->count", "i + 1 < batch->count", 1, "cutting force is NaN, or"),
        ("    return 0;", "host->fail(host->context, \"too hot\"); return 1;", 1, "too hot"),
    ] {
        let folder = Folder::new();
        let file = build_c(folder.write("m.yaml", MODEL), "faulty", &C_LAW.replace(old, new));
        folder.run(&["simulate", "m.yaml", "--plugins", "native"]).fails(code, &[&file, cause]);
        folder.run(&["plugin", "check", &file]).fails(code, &[&file, cause]);
    }
    Folder::new()
        .write("native/notes.so", "no library")
        .run(&["list", "--plugins", "native"])
        .fails(2, &["notes.so", "not a shared library"]);
}

#[test]
fn the_check_finds_what_a_simulation_cannot() {
    for (old, new, cause) in [
        ("lateral[i] = 0;", "lateral[i] = *(volatile double *)bound;", "crashed"),
        ("lateral[i] = 0;", "lateral[i] = 1;", "at four times the width"),
        ("lateral[i] = 0;", "lateral[i] = b * i;", "in batches of 1"),
        ("lateral[i] = 0;", "lateral[i] = batch->lateral[i + 1] = 0;", "wrong length"),
        ("lateral[i] = 0;", "lateral[i] = b * log(p[MC]);", "infinite at h"),
        ("lateral[i] = 0;", "lateral[i] = 0; for (volatile int n = 0; n >= 0;) {}", "endless loop"),
    ] {
        let folder = Folder::new();
        let file = build_c(&folder, "faulty", &C_LAW.replace(old, new));
        folder.run(&["plugin", "check", &file]).fails(1, &[&file, cause]);
    }
}

#[test]
fn a_panic_comes_back_as_a_message() {
    let folder = Folder::new();
    assert!(RUST_LAW.contains("ln_h.fill(0.0);"));
    let file = new_rust_law(&folder, "panicky", |code| {
        code.replace("ln_h.fill(0.0);", "assert!(ln_h.is_empty(), \"no more chips\");")
    });
    folder
        .run(&["simulate", "panicky/model.yaml", "--plugins", "native"])
        .fails(1, &[&file, "panicked: no more chips"]);
    folder.run(&["plugin", "check", &file]).fails(1, &[&file, "panicked: no more chips"]);
}

#[test]
fn faulty_rhai_laws_are_named_with_their_fault() {
    let correction = "1 - kc_rake / 100 * rake_deg";
    for (old, new, parts) in [
        (correction, "if h > 0.1 { 1 } else { 2 }", &["law.rhai:14", "select("][..]),
        (correction, "sqrt(-h)", &["cutting force is NaN"]),
        (correction, "{ loop {} }", &["endless loop"]),
        (correction, "{ let x = h; loop { x += 1; } }", &["endless loop"]),
        (correction, "kc_rak", &["law.rhai:14", "unknown variable `kc_rak`"]),
        (correction, "h ^ 2", &["law.rhai:14", "`**`"]),
        ("kf11 * b * h ** (1 - mf)", "[1.0, 2.0]", &["`feed`", "wrong length"]),
        ("feed:", "fed:", &["did you mean `feed`"]),
        ("default: 0.2", "default: 7", &["`mc`", "leaves out its default"]),
        ("name(", "loop {} name(", &["law.rhai:1", "endless loop"]),
        ("fn forces", "fn force", &["no `fn forces()`"]),
    ] {
        let folder = Folder::new();
        folder.write("m.yaml", MODEL).write("plugins/law.rhai", RHAI_LAW.replace(old, new));
        for ran in [
            folder.run(&["simulate", "m.yaml"]),
            folder.run(&["plugin", "check", "plugins/law.rhai"]),
        ] {
            assert!(matches!(ran.code, Some(1 | 2)));
            assert_holds(&ran.err, &[parts, &["plugins/law.rhai"]].concat());
        }
    }
}

#[test]
fn a_rhai_law_can_warn_and_refuse_where_it_cuts() {
    let folder = Folder::new();
    let checks = "fn forces() {\n warn_if(rake_deg > 20, \"too sharp\"); refuse_if((speed < 5) & \
                  (kc11 > 100), \"too slow\");";
    folder
        .write("m.yaml", MODEL)
        .write("plugins/law.rhai", RHAI_LAW.replace("fn forces() {", checks));
    folder.run(&["simulate", "m.yaml"]).fails(2, &["zone `chisel`, from radius 0.00", "too slow"]);
    assert_holds(
        &folder.run(&["simulate", "m.yaml", "--set", "workpiece.pilot_diameter=1"]).ok().err,
        &["warning", "to 5.00 mm, too sharp"],
    );
}

#[test]
fn two_laws_of_one_name_are_refused() {
    let folder = Folder::new();
    folder.write("plugins/a.rhai", RHAI_LAW).run(&["list", "--plugins", "./plugins"]).ok();
    folder
        .write("more/b.rhai", RHAI_LAW)
        .run(&["list", "--plugins", "more"])
        .fails(2, &["more/b.rhai and plugins/a.rhai"]);
}

#[test]
fn native_code_loads_only_when_asked() {
    let folder = Folder::new();
    let marker = "#include <stdio.h>\n__attribute__((constructor)) static void mark(void) { \
                  fclose(fopen(\"loaded\", \"w\")); }\n";
    let built =
        std::fs::read(folder.path(&build_c(&folder, "law", &format!("{marker}{C_LAW}")))).unwrap();
    folder
        .write("m.yaml", MODEL)
        .write(&format!("plugins/{}", library("law")), &built)
        .write(&library("law"), &built);
    folder.run(&["simulate", "m.yaml"]).fails(2, &["unknown law `my_law`", "--plugins plugins"]);
    Ran::of(folder.command(BINARY).args(["simulate", "m.yaml"]).env("CUTFORCE_PLUGIN_PATH", ":"))
        .fails(2, &["unknown law"]);
    assert!(!folder.path("loaded").exists());
    Ran::of(
        folder.command(BINARY).args(["simulate", "m.yaml"]).env("CUTFORCE_PLUGIN_PATH", "plugins"),
    )
    .ok();
    folder
        .write(&format!("user/cutforce/plugins/{}", library("law")), &built)
        .run(&["simulate", "m.yaml"])
        .ok();
    assert!(folder.path("loaded").exists());
}

#[test]
fn a_new_laws_own_instructions_work() {
    for language in ["rhai", "c"] {
        let folder = Folder::new();
        let said = folder.run(&["plugin", "new", "my-law", "--lang", language]).ok().out;
        assert_holds(
            &shell(&folder, said.split_once("Next:").unwrap().1).out,
            &["ok      forces", "Whole hole"],
        );
        folder
            .run(&["plugin", "new", "my-law", "--lang", language])
            .fails(2, &["is there already"]);
    }
}

#[test]
fn the_tutorial_works() {
    let (folder, page) = (Folder::new(), include_str!("../../docs/tutorial.md"));
    let (parts, mut printed): (Vec<&str>, String) = (page.split("```").collect(), String::new());
    for [prose, block] in parts.as_chunks().0 {
        match block.split_once('\n').unwrap() {
            ("sh", lines) => printed += shell(&folder, lines).out.as_str(),
            (_, content) => drop(folder.write(
                prose.rsplit_once("Replace `").unwrap().1.split('`').next().unwrap(),
                content,
            )),
        }
    }
    assert_holds(&printed, &["size_effect law", "Whole hole"]);
    assert_near(folder.columns("edge.csv")["feed_n_per_mm"][0], 3.0 * 0.5 * 2200.0 * 0.1, 1e-9);
}

#[test]
#[cfg(target_os = "linux")]
fn a_plugin_that_lacks_a_symbol_is_refused_when_it_loads() {
    let folder = Folder::new();
    let library = build_c(
        &folder,
        "lacking",
        &format!("{C_LAW}\nvoid nowhere(void);\nvoid later(void) {{ nowhere(); }}"),
    );
    folder
        .run(&["list", "--plugins", "native"])
        .fails(2, &[&library, "nowhere", "with all that it calls"]);
}

#[test]
#[cfg(unix)]
fn a_rhai_law_may_print_to_a_closed_pipe() {
    let folder = Folder::new();
    folder.write("plugins/loud.rhai", format!("print(1);\n{RHAI_LAW}")).write("m.yaml", MODEL);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let status =
        folder.command(BINARY).args(["simulate", "m.yaml"]).stderr(writer).output().unwrap().status;
    assert_eq!(status.code(), Some(0));
}

#[test]
fn every_language_reads_the_fibre_angle_and_may_take_a_later_built_in_name() {
    let folder = Folder::new();
    let rust = new_rust_law(&folder, "with_rust", |code| {
        code.replace("zip(&elements.rake)", "zip(&elements.fibre_angle)").replace(
            "1.0 - self.kc_rake / 100.0 * rake.to_degrees()",
            "1.0 + self.kc_rake * (2.0 * rake).sin()",
        )
    });
    let code = C_LAW.replace(
        "1 - p[KC_RAKE] / 100 * zone->rake[element] * degrees",
        "1 + p[KC_RAKE] * sin(2 * zone->fibre_angle[element]) + 0 * degrees",
    );
    let c = build_c(&folder, "with_c", &code.replace("my_law", "with_c"));
    folder.write("plugins/own.rhai", r#"name("fibre"); fn forces() { #{ cutting: 400 * b * h * (1 + 0.3 * sin(2 * fibre_angle)) } }"#);
    let fibres = project("tests/cases/holes/fibres.yaml");
    let native = "kc11: 400, mc: 0, kf11: 0, mf: 0, kc_rake: 0.3";
    for law in ["fibre".into(), format!("with_rust, {native}"), format!("with_c, {native}")] {
        let law = format!("law={{type: {law}}}");
        let result = folder
            .run(&[
                "simulate",
                &fibres,
                "--plugins",
                &rust,
                "--plugins",
                &c,
                "--set",
                &law,
                "--json",
            ])
            .json();
        assert_near(number(&result, "max.torque_nm"), 0.65, 1e-6);
    }
    // A parameter of that name stays a parameter.
    folder.write("plugins/own.rhai", r#"name("own"); parameter("fibre_angle", #{ range: [0, 900] }); fn forces() { #{ cutting: fibre_angle * b * h } }"#);
    let result = folder
        .run(&["simulate", &fibres, "--set", "law={type: own, fibre_angle: 400}", "--json"])
        .json();
    assert_near(number(&result, "max.torque_nm"), 0.5, 1e-6);
}

#[test]
fn a_rust_law_keeps_its_doubts_and_its_batch_through_the_c_interface() {
    let folder = Folder::new();
    let file = new_rust_law(&folder, "doubtful", |code| {
        let flag = "cutforce_api::Flag::strained(vec![0], Problem::new(\"one element is odd\")),
            cutforce_api::Flag::strained((0..elements.len()).collect(), Problem::new(\"all are odd\").cure(\"think again\"))";
        code.replace("Ok(Box::new(Bound {", &format!("Ok(Box::new(Bound {{ flags: vec![{flag}],"))
            .replace("struct Bound {", "struct Bound { flags: Vec<cutforce_api::Flag>,")
            .replace(
                "impl BoundLaw for Bound {",
                "impl BoundLaw for Bound {
                fn flags(&self) -> &[cutforce_api::Flag] { &self.flags }
                fn batch(&self) -> usize { 4000 }",
            )
            .replace(
                "let ln_h = out.lateral;",
                "if chips.element.len() > 3000 { return Err(Problem::new(\"a great batch\")); }
                let ln_h = out.lateral;",
            )
    });
    let ran = folder.run(&["simulate", "doubtful/model.yaml", "--plugins", &file]).ok();
    assert_holds(&ran.err, &["100 % of the", "all are odd", "think again"]);
    assert!(!ran.err.contains("one element"), "{}", ran.err);
    let milling = project("tests/cases/milling-half-immersion.yaml");
    let law = "law={type: doubtful, kc11: 1900, kf11: 750}";
    folder
        .run(&["simulate", &milling, "--plugins", &file, "--set", law])
        .fails(1, &["a great batch"]);
}

#[test]
fn the_check_finds_a_law_that_hides_what_it_reads() {
    let folder = Folder::new();
    let file = new_rust_law(&folder, "hiding", |code| {
        code.replace("impl ForceLaw for Law {", "impl ForceLaw for Law { fn abilities(&self) -> cutforce_api::Abilities { cutforce_api::Abilities::NONE }")
    });
    folder.run(&["plugin", "check", &file]).fails(1, &["rake"]);
}
