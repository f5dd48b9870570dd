//! Scripts: Rhai's traps, columns, tables and sweeps.

use crate::harness::*;

const DRILL: &str = "let drill = model(\"twist-drill-c45\");\n";

fn value(expression: &str) -> f64 {
    Folder::new().script(&format!("{DRILL}print({{ {expression} }});")).numbers()[0]
}

#[test]
fn arithmetic_gives_what_an_engineer_expects() {
    for (expression, expected) in [
        ("8.0 ** (1/3)", 2.0),
        ("sqrt(4)", 2.0),
        ("let x = 1; x /= 4; x", 0.25),
        ("2 ** -2", 0.25),
        ("10 ** 20", 1e20),
        ("[5, 6, 7][4/2]", 7.0),
        ("let x = 3; 10 - x**2 + -(x**2) + (-x)**2", 1.0),
        ("min(2, 1.5) + cos(0) + round(2.6)", 5.5),
        ("mean([1, 2.5, 4])", 2.5),
        ("sum(linspace(1, 3, 3).map(|x| x / 2)) * to_table(simulate(drill)).len", 3.0),
        ("let c = linspace(1, 3, 3); let d = c * 2; sum(select(c > 1, d ** 2, -c)) + c[0]", 52.0),
        ("let c = linspace(1, 4, 4); max(c[(c < 4) & (c > 1)])", 3.0),
        ("drill.variant(#{ \"tool.diameter\": \"1/2 in\" })[\"tool.diameter\"]", 12.7),
    ] {
        assert_near(value(expression), expected, 1e-12);
    }
}

#[test]
fn powers_and_comparisons_are_exact() {
    assert_eq!(value("(2 ** column([3]))[0] - 8"), 0.0);
    assert_eq!(value("if 1e-17 > 0 && 1e-17 != 0 && 0.1 + 0.2 == 0.3 { 1 } else { 0 }"), 1.0);
}

#[test]
fn traps_are_errors_with_a_line_and_a_cure() {
    for (code, parts) in [
        ("let x = 3; -x**2", &["-(x ** 2)"][..]),
        ("print(-2**2)", &["-(x ** 2)"]),
        ("let m = #{a: [2]}; print(`${-m.a[0] ** 2}`)", &["-(x ** 2)"]),
        ("2^3", &["`**`"]),
        ("log(10)", &["`ln` or `log10`"]),
        ("sqrt(-1)", &["no finite value"]),
        ("1/0", &["no finite value"]),
        ("let x = 1.5; x /= 0;", &["no finite value"]),
        ("let x = 1e300; x *= x;", &["no finite value"]),
        ("ln(linspace(0, 1, 2))", &["row 0"]),
        ("simulate(drill) > 5", &["cannot compare map with"]),
        ("drill == drill", &["cannot compare model"]),
        ("simulate(drill).mean.thrust", &["no key `thrust`"]),
        ("simulate(drill)[\"meen\"]", &["no key `meen`"]),
        ("if linspace(0, 1, 3) > 0.5 { 1 }", &["select("]),
        ("linspace(0, 1, 3) + linspace(0, 1, 4)", &["length 3 and 4"]),
        ("simulat(drill)", &["did you mean `simulate`"]),
        ("simulate(drill, #{ hol: true })", &["did you mean `hole`"]),
        ("simulate(drill.variant(#{ \"process.fed\": 1 }))", &["did you mean `feed`"]),
        ("sweep(drill, #{ \"process.feed\": [0.1] })[\"max.thrust\"]", &["max.thrust_n"]),
        ("sweep(drill, #{ \"process.feed\": [] })", &["no rows"]),
        ("loop {}", &["endless loop", "--script-limits"]),
        ("fn f(x) { f(x) } f(1)", &["limit of depth"]),
        ("table(\"../up\", #{ a: 1 })", &["never a path"]),
        ("table(\"a\", #{ a: 1 }); table(\"A\", #{ a: 1 })", &["twice"]),
    ] {
        let ran = Folder::new().script(&format!("{DRILL}{code}")).fails(2, parts);
        assert_holds(&ran.err, &["study.rhai:2"]);
    }
}

#[test]
fn scripts_are_read_in_any_encoding() {
    for bytes in encodings(
        "// 5 µm at 118°\nprint(model(\"twist-drill-c45\").variant(#{ \"process.feed\": \"50 µm\" \
         })[\"process.feed\"]);\n",
    ) {
        assert_eq!(Folder::new().write("s.rhai", bytes).run(&["run", "s.rhai"]).numbers(), [0.05]);
    }
}

#[test]
fn a_sweep_gives_what_single_simulations_give() {
    let folder = Folder::new();
    folder.script(&format!(r#"{DRILL}
        let runs = sweep(drill, #{{
            "tool.diameter": [8, 12], "law.kf11": [700, 900], "law.zones.chisel.kc11": [1500, 2500], "workpiece.pilot_diameter": [0, 1],
            "process.spindle_speed": [1000, 2000], "process.feed": ["0.004 ipr", 0.2], "law.speed_exponent": -0.1, "law.reference_speed": 100,
        }});
        runs["lip"] = runs["zones.lip.mean.torque_nm"];
        table("runs", runs);"#)).ok();
    let runs = folder.columns("out/study/runs.csv");
    assert_eq!(runs["lip"].len(), 64);
    for row in 0..64 {
        let single = runs
            .iter()
            .filter(|(path, _)| path.contains('.'))
            .fold(open("twist-drill-c45"), |model, (path, values)| model.set(path, values[row]));
        assert_eq!(runs["thrust_n"][row], single.steady("thrust_n"));
        assert_eq!(runs["lip"][row], single.steady("zones.lip.torque_nm"));
    }
}

#[test]
fn sweeps_take_listed_cases_and_swap_whole_parts() {
    let folder = Folder::new();
    folder.script(&format!(r#"{DRILL}
        table("laws", sweep(drill, #{{ law: ["c45", #{{ type: "linear", ktc: 2000 }}], "tool.margin": [()] }}));
        table("cases", sweep(drill, [#{{ name: "as is" }}, #{{ name: "mill", tool: #{{ type: "end_mill", diameter: 4, teeth: 2 }}, law: "ti6al4v-rey" }}]));"#)).ok();
    assert_near(folder.columns("out/study/laws.csv")["torque_nm"][1], 5.0, 1e-3);
    assert_holds(&folder.read("out/study/laws.csv"), &["none,c45,", "none,linear,"]);
    assert_near(folder.columns("out/study/cases.csv")["torque_nm"][1], 3.5 * 0.2 * 2.0, 1e-9);
    assert_holds(&folder.read("out/study/cases.csv"), &["\nas is,", "\nmill,"]);
}

#[test]
fn an_invalid_point_is_reported_and_the_others_kept() {
    let folder = Folder::new();
    let ran = folder
        .script(&format!(
            r#"{DRILL}
        let runs = sweep(drill, #{{ "tool.web_thickness": [2, 11, 3], "process.feed": [0.1, -1] }});
        table("runs", runs.pick(["tool.web_thickness", "zones.chisel.thrust_n"]));"#
        ))
        .ok();
    assert_holds(
        &ran.err,
        &["tool.web_thickness = 11, process.feed = 0.1", "does not fit", "process.feed = -1"],
    );
    let runs = folder.columns("out/study/runs.csv");
    assert_eq!(runs["tool.web_thickness"], [2.0, 3.0]);
    assert_near(runs["zones.chisel.thrust_n"][1] / runs["zones.chisel.thrust_n"][0], 1.5, 1e-6);
}

#[test]
fn the_thread_count_changes_no_bit() {
    let folder = Folder::new();
    folder.write("s.rhai", r#"table("t", sweep(model("orbital-rey-1"), #{ law: "c45", "process.hole_diameter": linspace(10, 12, 5), "law.mc": linspace(0.1, 0.3, 4) }));"#);
    let csv = |threads| {
        folder.run(&["run", "s.rhai", "--threads", threads]).ok();
        folder.read("out/s/t.csv")
    };
    assert_eq!(csv("1"), csv("3"));
}

#[test]
fn tables_keep_the_written_order_and_text_stays_text() {
    let folder = Folder::new();
    folder
        .script(
            r#"table("t", [#{ z: "=1+1", "@a": -2, m: "x,\"y\"" }, #{ z: "-cmd", "@a": 0.5 }]);"#,
        )
        .ok();
    assert_eq!(folder.read("out/study/t.csv"), "z,'@a,m\n'=1+1,-2,\"x,\"\"y\"\"\"\n'-cmd,0.5,\n");
}

#[test]
fn imports_stay_inside_the_scripts_folder() {
    let folder = Folder::new();
    folder
        .write("secret.rhai", "fn f() { 1 }")
        .write("p/lib/own.rhai", "fn f() { 1/2 }\nfn bad() { 1/0 }")
        .write("p/loop.rhai", "import \"loop\" as again;");
    let run = |module: &str, call: &str| {
        folder
            .write("p/s.rhai", format!("import \"{module}\" as m; print(m::{call}());"))
            .run(&["run", "p/s.rhai"])
    };
    assert_eq!(run("lib/own", "f").numbers(), [0.5]);
    run("lib/own", "bad").fails(2, &["own.rhai:2"]);
    run("loop", "f").fails(2, &["imports itself"]);
    run("../secret", "f").fails(2, &["outside"]);
    run(folder.path("secret").to_str().unwrap(), "f").fails(2, &["outside"]);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(folder.path("secret.rhai"), folder.path("p/link.rhai")).unwrap();
        run("link", "f").fails(2, &["outside"]);
    }
}

#[cfg(unix)]
#[test]
fn an_output_replaces_a_link_and_does_not_follow_it() {
    let folder = Folder::new();
    folder.write("precious.txt", "mine").write("out/study/other", "");
    std::os::unix::fs::symlink(folder.path("precious.txt"), folder.path("out/study/t.csv"))
        .unwrap();
    folder.script("table(\"t\", #{ a: 1 });").ok();
    assert_eq!([folder.read("precious.txt"), folder.read("out/study/t.csv")], ["mine", "a\n1\n"]);
    std::os::unix::fs::symlink(folder.path(""), folder.path("out/linked")).unwrap();
    folder
        .write("linked.rhai", "table(\"t\", #{ a: 1 });")
        .run(&["run", "linked.rhai"])
        .fails(2, &["is a link"]);
    folder.script("model(\"precious.txt\")").fails(2, &["not a model file"]);
}

#[test]
fn watching_runs_a_script_again_when_it_or_its_model_is_saved() {
    use std::io::{BufRead, BufReader};
    let folder = Folder::new();
    let drill = |diameter: u8| format!("{{base: twist-drill-c45, tool: {{diameter: {diameter}}}}}");
    folder
        .write("drill.yaml", drill(9))
        .write("study.rhai", "print(model(\"drill.yaml\")[\"tool.diameter\"]);");
    let mut command = folder.command("sh");
    command.args(["-c", &format!("exec timeout 60 '{BINARY}' run study.rhai --watch 2>&1")]);
    let mut child = command.stdout(std::process::Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut next =
        || lines.by_ref().take_while(|line| !line.starts_with("Waiting")).collect::<String>();
    assert_eq!(next(), "9.0");
    folder.write("drill.yaml", "{base: 7");
    assert_holds(&next(), &["drill.yaml has changed", "error"]);
    folder.write("drill.yaml", drill(11));
    assert_holds(&next(), &["11.0"]);
    folder.write("study.rhai", "print(5);");
    assert!(next().ends_with("changed.5"));
    shell(&folder, &format!("kill {}", child.id()));
    child.wait().unwrap();
}
