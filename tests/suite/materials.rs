//! Metals by name: the library, the `metal` law, the usual points and the `drill` command.

use std::sync::LazyLock;

use cutforce::Model;
use proptest::prelude::*;

use crate::cases::{cases_of, run_case};
use crate::harness::*;

fn drill(material: &str, point: &str) -> Model {
    model(&format!(
        "{{tool: {{type: twist_drill, diameter: 12, point: {point}}}, material: {material}, process: {{type: drilling, cutting_speed: 25, feed: 0.22}}}}"
    ))
}

/// A name, a group, a hardness and other names.
type Grade = (String, String, f64, Vec<String>);

static GRADES: LazyLock<Vec<Grade>> = LazyLock::new(|| {
    let ran = Folder::new().script("for m in materials() { print(`${m.material}|${m.group}|${m.hardness_hb}|${m.other_names}`); }").ok();
    let grade = |line: &str| {
        let cells: Vec<&str> = line.split('|').collect();
        (
            cells[0].into(),
            cells[1].into(),
            cells[2].parse().unwrap(),
            cells[3].split_terminator(", ").map(String::from).collect(),
        )
    };
    ran.out.lines().map(grade).collect()
});

fn name_of(material: &str) -> String {
    let json = drill("C45", "standard").set("material", material).simulate().unwrap().to_json();
    serde_json::from_str::<serde_json::Value>(&json).unwrap()["material"]["name"]
        .as_str()
        .unwrap()
        .into()
}

#[test]
fn the_law_follows_its_formula() {
    let cut = |rake: f64, h: f64, speed: f64| {
        let law = "{type: metal, kc11: 2000, mc: 0.25, resultant_angle: 36, thin_chip_exponent: 0.2, speed_softening: 0.1}";
        let cut = model(&format!(
            "{{tool: {{type: turning_tool, rake: {rake}, inclination: -30}}, law: {law}, process: {{type: turning, depth: 2, feed: {h}, cutting_speed: {speed}}}}}"
        ));
        ["cutting_n", "feed_n", "passive_n"].map(|output| cut.steady(output))
    };
    let [fc, ff, fl] = cut(-20.0, 0.05, 60.0);
    assert_near(fc, 2000.0 * 2.0 * 0.05_f64.powf(0.75) * 1.2 * 2_f64.powf(0.1), 1e-12);
    assert_near(ff / fc, 46_f64.to_radians().tan() * 2_f64.powf(0.2), 1e-12);
    assert_near(fl / fc, 0.25, 1e-12);
    // The ratio of the forces is bounded, however blunt the edge and thin the chip.
    let [fc, ff, _] = cut(-85.0, 1e-6, 1.0);
    assert_near(ff / fc, 75_f64.to_radians().tan() * 50_f64.powf(0.2), 1e-12);
}

#[test]
fn the_library_covers_every_group_and_finds_every_name() {
    assert!(GRADES.len() >= 60);
    for group in ["P", "M", "K", "N", "S", "H"] {
        assert!(GRADES.iter().filter(|grade| grade.1 == group).count() >= 5);
        assert_eq!(name_of(group), group);
    }
    for (name, _, _, others) in &*GRADES {
        others.iter().for_each(|other| assert_eq!(&name_of(other), name));
    }
    for (written, name) in [
        ("AISI 4140", "42CrMo4"),
        ("42 crmo 4", "42CrMo4"),
        ("W.Nr. 1.7225", "42CrMo4"),
        ("scm 440", "42CrMo4"),
        ("UNS S31603", "X2CrNiMo17-12-2"),
        ("304 stainless steel", "X5CrNi18-10"),
        ("SS304", "X5CrNi18-10"),
        ("1.057", "S355J2"),
        ("1,0570", "S355J2"),
        ("S355J2+N", "S355J2"),
        ("EN AW-6082", "6082-T6"),
        ("Al 7075-T6", "7075-T6"),
        ("GJL-250", "EN-GJL-250"),
        ("gg-25", "EN-GJL-250"),
        ("ti6al4v", "Ti-6Al-4V"),
        ("H13", "X40CrMoV5-1"),
        ("M2", "HS6-5-2"),
        ("Walter M2", "walter M2"),
        ("Sandvik P2.2.Z.AN", "sandvik P2.2.Z.AN"),
        ("P2.2.Z.AN", "sandvik P2.2.Z.AN"),
        ("VDI 3323 14", "vdi 14"),
    ] {
        assert_eq!(name_of(written), name, "{written}");
    }
}

#[test]
fn numbers_are_names_in_scripts_and_sweeps_keep_their_labels() {
    let ran = Folder::new().script(r#"
        let runs = sweep(model("twist-drill-c45"), #{ material: [1.0570, 4140, #{ name: 4140, hardness: 300 }] });
        print(runs.material);
        expect(runs.torque_nm[2] / runs.torque_nm[1], sqrt(300.0 / 240), 1e-9);
        let hard = sweep(model("twist-drill-c45").variant(#{ material: 4140 }), #{ "material.hardness": [240, 300] });
        expect(hard.torque_nm[1], runs.torque_nm[2], 1e-9);
        print(sweep(model("twist-drill-c45"), #{ material: [1045, 304] }).material);"#).ok();
    assert_eq!(
        (ran.out.as_str(), ran.err.as_str()),
        ("[\"1.0570\", \"4140\", \"4140, 300\"]\n[\"1045\", \"304\"]\n", "")
    );
}

#[test]
fn an_unknown_name_gets_near_matches_and_a_way_out() {
    let folder = Folder::new();
    folder
        .run(&["drill", "10", "316X", "--feed", "0.1", "--speed", "20"])
        .fails(2, &["`316`", "group", "hardness"]);
    folder.run(&["simulate", "twist-drill-c45", "--set", "law=4140"]).fails(2, &["material: 4140"]);
    assert_holds(&folder.run(&["list", "duplex"]).ok().out, &["1.4462"]);
    assert_holds(
        &folder.run(&["describe", "1.7225"]).ok().out,
        &["42CrMo4", "kc11 1950", "Sandvik", "240 HB"],
    );
    assert_holds(&folder.run(&["describe", "c45"]).ok().out, &["kc11 1700", "kf11: 872.5"]);
}

#[test]
fn hardness_leads_from_annealed_to_the_makers_hardened_classes() {
    let torque = |material: &str| drill(material, "standard").steady("torque_nm");
    for (class, hardness) in [("H1.1", 50), ("H1.2", 55), ("H1.3", 60), ("H1.4", 63)] {
        assert_near(
            torque(&format!("{{name: 4140, hardness: {hardness} HRC}}")),
            torque(&format!("sandvik {class}.Z.HA")),
            0.02,
        );
    }
    assert_eq!(torque("{name: 4140, hardness: 30 HRC}"), torque("{name: 4140, hardness: 286}"));
    let warning = |model: Model| model.simulate().unwrap().warnings()[0].brief();
    assert_holds(&warning(drill("{name: 4140, hardness: 45}", "split")), &["45 HRC"]);
    assert_holds(
        &warning(drill("4140", "split").set("law.kc11", 2000).set("material.hardness", 300)),
        &["no effect"],
    );
}

#[test]
fn a_material_supplies_what_the_law_leaves_out_until_it_is_replaced() {
    let torque = |model: &Model| model.steady("torque_nm");
    let (plain, tuned) = (drill("C45", "standard"), drill("C45", "standard").set("law.kc11", 1850));
    assert_near(torque(&tuned) / torque(&plain), 1850.0 / 1700.0, 1e-12);
    assert_eq!(torque(&tuned.set("material", 304)), torque(&drill("304", "standard")));
    assert_eq!(
        torque(&drill("{name: 4340, hardness: 400}", "standard").set("material", "{name: C45}")),
        torque(&plain)
    );
    let kienzle = open("twist-drill-c45").set("material", "C45");
    assert_holds(&format!("{kienzle:?}"), &[r#""law":{"type":"metal"}"#]);
    assert_eq!(torque(&kienzle), torque(&model("{base: twist-drill-c45, material: C45}")));
    assert_holds(
        &plain.set("law", "{type: linear}").simulate().unwrap_err().brief(),
        &["ktc", "C45 has values only for: metal"],
    );

    let stack = plain.set("workpiece.layers", "[{thickness: 9, material: 7075}, {thickness: 9}]");
    assert_eq!(torque(&stack.set("law.kc11", 1850)), torque(&drill("7075", "standard")));
    assert_near(at(&stack.simulate_hole().unwrap(), "hole.max.torque_nm"), torque(&plain), 1e-9);
}

#[test]
fn the_points_have_the_handbooks_shares() {
    for material in ["C45", "EN-GJL-250", "6061", "316", "Ti64"] {
        let standard = drill(material, "standard");
        assert!(
            (0.5..0.6).contains(
                &(standard.steady("zones.chisel.thrust_n") / standard.steady("thrust_n"))
            )
        );
        assert!((0.55..0.75).contains(
            &(drill(material, "split").steady("thrust_n") / standard.steady("thrust_n"))
        ));
    }
    for speed in [25, 80, 120] {
        let carbide = drill("C45", "carbide")
            .set("tool.diameter", 10)
            .set("process.feed", 0.2)
            .set("process.cutting_speed", speed);
        assert!((1000.0..2300.0).contains(&carbide.steady("thrust_n")));
    }
    let own = drill("C45", "split").set("tool.thinning.rake", -10).set("tool.margin", "null");
    let spelled = "{type: twist_drill, diameter: 12, point_angle: 118, helix_angle: 30, web_thickness: 1.86, chisel_edge_angle: 120.56, thinning: {chisel_length: 0.36, rake: -10}}";
    assert_near(own.steady("thrust_n"), own.set("tool", spelled).steady("thrust_n"), 1e-9);
}

#[test]
fn all_missing_keys_are_reported_at_once() {
    let error = model(
        "{tool: {type: twist_drill, diameter: 8}, law: {type: kienzle}, process: {type: drilling}}",
    )
    .simulate()
    .unwrap_err();
    assert_holds(
        &error.brief(),
        &[
            "point_angle",
            "helix_angle",
            "web_thickness",
            "chisel_edge_angle",
            "standard, split, carbide",
            "law.kc11",
            "law.mc",
            "`feed`",
            "`cutting_speed`",
        ],
    );
}

#[test]
fn the_drill_command_needs_no_file_and_saves_one() {
    let folder = Folder::new();
    let args = ["drill", "20", "4140", "--point", "carbide", "--feed", "0.3", "--speed", "80"];
    let ran = folder.run(&[&args[..], &["--save", "d.yaml"]].concat()).ok();
    assert_eq!(ran.err, "");
    insta::assert_snapshot!("drill", ran.out);
    assert_eq!(folder.run(&["simulate", "d.yaml"]).ok().out, ran.out);

    let metric = folder
        .run(&[
            "drill",
            "12.7",
            "304",
            "--feed",
            "0.127",
            "--speed",
            "500 rpm",
            "--hardness",
            "200",
            "--json",
        ])
        .json();
    let inch = folder
        .run(&["drill", "1/2 in", "1.4301", "--feed", "2.5 ipm", "--speed", "500 rpm", "--json"])
        .json();
    assert_near(number(&inch, "mean.thrust_n"), number(&metric, "mean.thrust_n"), 1e-9);
    assert_eq!(inch["point"], "standard");
    folder
        .run(&["drill", "10", "C45", "--feed", "fast", "--speed", "20"])
        .fails(2, &["--feed", "not a number"]);
}

#[test]
fn two_tests_give_a_material_for_any_tool() {
    let folder = Folder::new();
    folder
        .run(&[
            "drill",
            "12",
            "4140",
            "--hardness",
            "290",
            "--feed",
            "0.2",
            "--speed",
            "25",
            "--save",
            "d.yaml",
        ])
        .ok();
    // Synthetic tests, of a steel that is not the library's.
    let truth = |model: Model| model.set("law.kc11", 2400).set("law.resultant_angle", 30);
    let row = |feed: f64| {
        let test = truth(drill("4140", "standard")).set("process.feed", feed);
        format!("{feed},{},{}\n", test.steady("thrust_n"), test.steady("torque_nm"))
    };
    folder.write("tests.csv", format!("feed,thrust,torque\n{}{}", row(0.1), row(0.25)));
    let fit = [
        "calibrate",
        "d.yaml",
        "tests.csv",
        "--fit",
        "kc11,resultant_angle",
        "--out",
        "fit.yaml",
        "--out-material",
        "ours.yaml",
    ];
    assert_eq!(folder.run(&fit).ok().err, "");
    assert!(folder.read("ours.yaml").lines().count() < 30);
    assert_eq!(folder.run(&["simulate", "fit.yaml"]).ok().err, "");

    let expected = truth(drill("4140", "carbide")).steady("thrust_n");
    let run = |more: &[&str]| {
        folder.run(
            &[
                &["drill", "12"],
                more,
                &["--point", "carbide", "--feed", "0.22", "--speed", "25", "--json"],
            ]
            .concat(),
        )
    };
    for (args, factor) in [
        (&["ours.yaml"][..], 1.0),
        (&["fit.yaml"], 1.0),
        (&["ours.yaml", "--hardness", "320"], (320.0_f64 / 290.0).sqrt()),
        (&["C45", "--set", "law=fit.yaml"], 1.0),
    ] {
        let result = run(args).json();
        assert_near(number(&result, "mean.thrust_n"), factor * expected, 1e-6);
        assert!(result["material"]["expected_error_percent"].is_null());
    }
    run(&["ours.yaml", "--save", "sub/again.yaml"]).ok();
    assert_near(
        number(&folder.run(&["simulate", "sub/again.yaml", "--json"]).json(), "mean.thrust_n"),
        expected,
        1e-6,
    );
}

#[test]
fn a_material_of_ones_own_is_one_small_file() {
    let folder = Folder::new();
    let thrust = |material: &str| {
        folder.run(&["drill", "12", material, "--feed", "0.22", "--speed", "25", "--json"])
    };
    let expected = drill("316", "standard").steady("thrust_n");
    for bytes in encodings("name: Bärenstahl\ngroup: M\nlaws:\n  metal: {kc11: 3 GPa, mc: 0.21}\n")
    {
        folder.write("own.yaml", bytes);
        assert_near(number(&thrust("own.yaml").json(), "mean.thrust_n"), 1.5 * expected, 1e-9);
    }
    folder.run(&["copy", "316"]).ok();
    assert_near(
        number(&thrust("our-x5crnimo17-12-2.yaml").json(), "mean.thrust_n"),
        expected,
        1e-9,
    );
    folder.write("own.yaml", "base: own.yaml\n");
    thrust("own.yaml").fails(2, &["cycle"]);
    folder.write("own.yaml", "base: C45\nhardnes: 200\n");
    thrust("own.yaml").fails(2, &["own.yaml:2", "did you mean `hardness`"]);
    folder.write("own.yaml", "base: C45\nlaws: {metal: {kc: 200}}\n");
    thrust("own.yaml").fails(2, &["own.yaml:2", "kc11"]);
}

/// Ordinary work of every kind, each with the paths of its feed, its size and its rake.
const WORK: [(&str, [&str; 3]); 9] = [
    (
        "tool: {type: twist_drill, diameter: 3, point: standard}, process: {type: drilling, feed: 0.05}",
        ["process.feed", "tool.diameter", "tool.helix_angle"],
    ),
    (
        "tool: {type: twist_drill, diameter: 1, point: split}, process: {type: drilling, feed: 0.015}",
        ["process.feed", "tool.diameter", "tool.thinning.rake"],
    ),
    (
        "tool: {type: twist_drill, diameter: 25, point: carbide}, process: {type: drilling, feed: 0.35}",
        ["process.feed", "tool.diameter", "tool.helix_angle"],
    ),
    ("base: indexable-drill-24", ["process.feed", "", "tool.inserts.0.rake"]),
    ("base: merchant-drill-4142-wavy", ["process.feed", "", ""]),
    (
        "base: orbital-rey-1, resolution: {elements: 30, steps: 36}",
        ["process.axial_feed", "process.hole_diameter", "tool.rake"],
    ),
    (
        "base: slot-rey, resolution: {elements: 20, steps: 60}",
        ["process.feed_per_tooth", "process.axial_depth", "tool.rake"],
    ),
    (
        "tool: {type: end_mill, diameter: 10, teeth: 4, helix_angle: 40, corner_radius: 1}, process: {type: milling, feed_per_tooth: 0.05, axial_depth: 8, radial_depth: 1}",
        ["process.feed_per_tooth", "process.axial_depth", "tool.rake"],
    ),
    (
        "tool: {type: turning_tool, rake: -6, inclination: -6, cutting_edge_angle: 95, nose_radius: 0.8}, process: {type: turning, feed: 0.25, depth: 2}",
        ["process.feed", "process.depth", "tool.rake"],
    ),
];

fn ordinary(work: usize, grade: usize, speed: f64) -> Model {
    model(&format!("{{{}}}", WORK[work].0))
        .set("material", &GRADES[grade].0)
        .set("process.cutting_speed", speed)
}

#[test]
fn every_grade_takes_ordinary_work_of_every_kind_without_a_warning() {
    for (grade, work) in
        (0..GRADES.len()).flat_map(|grade| (0..WORK.len()).map(move |work| (grade, work)))
    {
        let outcome = ordinary(work, grade, 60.0).simulate().unwrap();
        assert!(
            outcome.warnings().is_empty(),
            "{}, {work}: {}",
            GRADES[grade].0,
            outcome.warnings()[0]
        );
        let outputs: &[&str] = match work {
            0..5 => &["thrust_n", "torque_nm", "power_w", "cutting_n"],
            8 => &["feed_n", "power_w", "cutting_n"],
            _ => &["torque_nm", "power_w", "cutting_n"],
        };
        assert!(outputs.iter().all(|output| at(&outcome, output) > 0.0));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn more_feed_size_or_hardness_takes_more_and_more_rake_less(work in 0..WORK.len(), grade: prop::sample::Index, speed in 10.0..300.0, more in 1.05..1.15) {
        let grade = grade.index(GRADES.len());
        let start = ordinary(work, grade, speed).set("material.hardness", GRADES[grade].2);
        let resolved: serde_json::Value = serde_json::from_str(&format!("{start:?}")).unwrap();
        let outputs = match work { 0..5 => &["torque_nm", "thrust_n"][..], 8 => &["cutting_n", "feed_n"], _ => &["torque_nm"] };
        let [feed, size, rake] = WORK[work].1;
        for (path, sign) in [(feed, 1.0), (size, 1.0), ("material.hardness", 1.0), (rake, -1.0)].into_iter().filter(|(path, _)| !path.is_empty()) {
            let value = number(&resolved, path);
            let changed = start.set(path, if path == rake { value + 5.0 } else { value * more });
            for output in outputs {
                assert!(sign * (changed.steady(output) - start.steady(output)) > 0.0, "{path}, {output}");
            }
        }
    }
}

/// The handbook's figures, as a table of tests.
fn handbook() -> String {
    let mut table = "material,hardness,diameter,point,feed,thrust_n,torque_nm\n".to_owned();
    for case in cases_of("metals").values().filter(|case| case["expect"].is_object()) {
        let value = |index: usize| case["args"][index].as_str().unwrap().split_once('=').unwrap().1;
        let material =
            if value(1).starts_with('{') { "4340,300".into() } else { format!("{},", value(1)) };
        let [thrust, torque] =
            ["mean.thrust_n", "mean.torque_nm"].map(|path| &case["expect"][path][0]);
        table += &format!("{material},{},{},{},{thrust},{torque}\n", value(3), value(5), value(7));
    }
    table
}

#[test]
fn the_stated_error_covers_the_handbook() {
    for (name, case) in cases_of("metals").iter().filter(|(_, case)| case["expect"].is_object()) {
        let result = run_case("metals", name, case).json();
        for output in ["thrust_n", "torque_nm"] {
            let (path, stated) = (
                format!("mean.{output}"),
                number(&result, &format!("material.expected_error_percent.{output}")),
            );
            assert_near(
                number(&result, &path),
                number(&case["expect"][&path], "0"),
                stated / 100.0,
            );
        }
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs CUTFORCE_PUBLIC_DATA")]
fn public_metals_from_the_name_alone() {
    let (folder, read) = (Folder::new(), |file| std::fs::read(public_data(file)).unwrap());
    folder
        .write("handbook.csv", handbook())
        .write("orthogonal.csv", read("orthogonal/tests.csv"))
        .write("turning.csv", read("turning-c45/tests.csv"));
    let ran = folder.script(include_str!("../cases/metals/comparisons.rhai")).ok();
    println!("{}", ran.out);
    assert_eq!(ran.err, "");
    let text = folder.read("out/study/errors.csv").replace("\"", "").replace(", ", " ");
    let errors = folder.write("errors.csv", text).columns("errors.csv");
    assert!(
        errors["cutting"].iter().all(|&error| error < 20.0)
            && errors["feed"].iter().all(|&error| error < 40.0)
    );
    assert!(
        errors["cutting_within_30"]
            .iter()
            .chain(&errors["feed_within_50"])
            .all(|&share| share >= 70.0)
    );
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::copy(folder.path("out/study/metals.png"), project("docs/metals.png")).unwrap();
    }
}
