//! Fits against known answers, and against the statistics that they claim.

use crate::harness::*;

const TURNING: &str = "tool: {type: turning_tool, rake: 6}\nlaw: {type: linear, ktc: \
                       500}\nprocess: {type: turning, cutting_speed: 100, feed: 0.2, depth: 1}";
/// Synthetic: 2000 h + 50, with errors of 2, −4, 0, 4 and −2.
const LINE: &str = "process.feed,cutting_n\n0.1,252\n0.2,446\n0.3,650\n0.4,854\n0.5,1048\n";

fn calibrate(tests: impl AsRef<[u8]>, fit: &str) -> Ran {
    Folder::new().write("m.yaml", TURNING).write("t.csv", tests).run(&[
        "calibrate",
        "m.yaml",
        "t.csv",
        "--json",
        "--fit",
        fit,
    ])
}

fn value(fit: &serde_json::Value, path: &str) -> f64 {
    number(&fit["parameters"][path], "value")
}

fn parsian(more: &[&str]) -> Ran {
    let paths: Vec<String> = ["central", "peripheral"]
        .iter()
        .flat_map(|zone| ["kuc", "kvc", "kue", "kve"].map(|key| format!("law.zones.{zone}.{key}")))
        .collect();
    let wrong: Vec<String> = paths.iter().map(|path| format!("--set={path}=900")).collect();
    let [model, tests] = ["indexable-abutting.yaml", "indexable-abutting-synthetic.csv"]
        .map(|file| project(&format!("tests/cases/{file}")));
    Ran::of(
        Folder::new()
            .command(BINARY)
            .args(["calibrate", &model, &tests, "--json", "--fit", &paths.join(",")])
            .args(wrong)
            .args(more),
    )
}

#[test]
fn parsians_table_comes_back_from_wrong_values() {
    let fit = parsian(&[]).json();
    let values =
        fit["parameters"].as_object().unwrap().values().map(|parameter| number(parameter, "value"));
    values
        .zip([174.8, 1898.4, 241.4, 40.1, 681.5, 1845.4, 187.0, 81.8])
        .for_each(|(got, expected)| assert_near(got, expected, 5e-3));
    assert_eq!(fit["method"], "direct");
}

#[test]
fn flat_inserts_are_refused_with_the_combination_and_a_remedy() {
    let ran = parsian(&[
        "--set=tool.inserts.0.profile=[[6.5, 0], [12, 0]]",
        "--set=tool.inserts.1.profile=[[0, 0], [6.5, 0]]",
    ]);
    assert_eq!(
        ran.fails(
            1,
            &[
                "not identifiable",
                "`law.zones.central.kuc` by 1 and",
                "another `workpiece.pilot_diameter`"
            ]
        )
        .out,
        ""
    );
    calibrate("process.depth,cutting_n\n1,400\n2,810\n3,1190\n", "ktc,kte")
        .fails(1, &["`law.ktc` by 1 and `law.kte` by -0.2", "another `process.feed`"]);
    calibrate(LINE, "ktc,kfc")
        .fails(1, &["`law.kfc` changes no measured value", "measure `feed_n`"]);
}

#[test]
fn a_straight_line_has_the_textbook_statistics() {
    let fit = calibrate(LINE, "law.ktc,law.kte").json();
    let (slope, error) = (&fit["parameters"]["law.ktc"], (40.0_f64 / 3.0 / 0.1).sqrt());
    assert_near(number(slope, "value"), 2000.0, 1e-10);
    assert_near(number(slope, "std_error"), error, 1e-8);
    assert_near(number(slope, "ci95.1") - 2000.0, 3.182_446 * error, 1e-6);
    assert_near(number(&fit, "outputs.cutting_n.r_squared"), 1.0 - 40.0 / 400_040.0, 1e-10);
    // The leverages are 0.6, 0.3, 0.2, 0.3 and 0.6.
    assert_near(
        number(&fit, "outputs.cutting_n.leave_one_out_error"),
        (2.0 * (25.0 + (4.0_f64 / 0.7).powi(2)) / 5.0).sqrt(),
        1e-8,
    );
    assert_near(number(&fit, "residuals.1.residual"), -4.0, 1e-8);
    let beside =
        calibrate(LINE.replace('\n', ",77\n").replacen("77", "passive_n", 1), "law.ktc,law.kte")
            .json();
    assert_near(number(&beside["parameters"]["law.ktc"], "std_error"), error, 1e-8);
    assert_eq!(beside["untouched_outputs"][0], "passive_n");
}

#[test]
fn the_intervals_cover_the_truth_95_times_in_100() {
    let shares = Folder::new().write("m.yaml", TURNING).script(r#"
        let truth = #{ "law.kc11": 1900, "law.mc": 0.2, "law.kf11": 750, "law.mf": 0.45 };
        let cut = model("m.yaml").variant(#{ law: "c45", "resolution.elements": 1, "resolution.steps": 4 }).variant(truth);
        let exact = sweep(cut, #{ "process.feed": [0.05, 0.1, 0.2, 0.3], "process.depth": [1, 2] }).pick(["process.feed", "process.depth", "cutting_n", "feed_n"]);
        let hits = [0, 0, 0, 0];
        for seed in 0..500 {
            let tests = exact;
            tests["cutting_n"] += 5 * normal(8, 2 * seed);
            tests["feed_n"] += 20 * normal(8, 2 * seed + 1);
            for (row, index) in calibrate(cut, tests, truth.keys()).estimates {
                if row.ci95_low < truth[row.parameter] && truth[row.parameter] < row.ci95_high { hits[index] += 1; }
            }
        }
        for count in hits { print(count / 500); }"#).numbers();
    // Three standard deviations of a share among 500 are 0.03.
    assert!(shares.iter().all(|share| (0.92..=0.98).contains(share)), "{shares:?}");
}

#[test]
fn every_way_of_saving_gives_the_same() {
    let german = "Drehversuche, 5 µm Schneide;;;\n\nTest;FEED [µm/rev];Cutting force \
                  [kN];Note\nA;100;0,252;stumpf?\n;;;\nB;200;0,446;\nC;300;0,65;\nD;350;;\
                  gebrochen\nE;400;0,854;\nF;500;1,048;\n";
    let others = [
        LINE.replace(',', "\t"),
        format!("sep=;\n{}", LINE.replace(',', ";").replace("0.", "0,")),
        LINE.replace("process.feed,cutting_n", "Feed,Fc\nmm/rev,N"),
        format!("# Tests\n{}", LINE.replace(',', "   ")),
    ];
    for bytes in encodings(german).into_iter().chain(others.map(String::into_bytes)) {
        assert_near(value(&calibrate(&bytes, "ktc,kte").json(), "law.ktc"), 2000.0, 1e-9);
    }
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write(0, 0, "Notes on the set-up").unwrap();
    let sheet = book
        .add_worksheet()
        .write(1, 1, "Turning")
        .unwrap()
        .write_row(3, 1, ["Feed [mm/rev]", "Cutting [kN]"])
        .unwrap();
    sheet
        .write_column(4, 1, [0.1, 0.2, 0.3, 0.4, 0.5])
        .unwrap()
        .write_column(4, 2, [0.252, 0.446, 0.65, 0.854, 1.048])
        .unwrap();
    let folder = Folder::new();
    book.save(folder.write("m.yaml", TURNING).path("t.xlsx")).unwrap();
    assert_near(
        value(
            &folder.run(&["calibrate", "m.yaml", "t.xlsx", "--json", "--fit", "ktc,kte"]).json(),
            "law.ktc",
        ),
        2000.0,
        1e-9,
    );
}

#[test]
fn unusable_tests_name_the_cause() {
    calibrate(LINE.replace("cutting_n", "cuting_n"), "ktc")
        .fails(2, &["t.csv:1", "unknown column `cuting_n`", "`cutting_n`"]);
    calibrate(LINE.replace("0.2,", "0,2,"), "ktc").fails(2, &["t.csv:3", "decimal commas"]);
    calibrate(LINE.replace("1048", "\"1,048\""), "ktc")
        .fails(2, &["t.csv:6", "decimals or thousands"]);
    calibrate(LINE.replace("446", "high"), "ktc").fails(2, &["t.csv:3", "not a number"]);
    calibrate(LINE.replace("0.3,", "-0.3,"), "ktc").fails(2, &["t.csv:4", "cannot be -0.3"]);
    calibrate(LINE.replace("cutting_n", "cutting [Nm]"), "ktc")
        .fails(2, &["t.csv:1", "not a unit"]);
    calibrate("process.feed,cutting_n\n0.1,252\n", "ktc,kte").fails(1, &["too few tests"]);
    calibrate("Test,Feed,Fc\na,0.1,250\nb,0.2,450\nTotal,0.3,700\n", "ktc")
        .fails(2, &["t.csv:4", "sums up"]);
    calibrate(LINE, "law.kct").fails(2, &["`law.ktc`"]);
}

#[test]
fn the_fitted_model_runs_and_knows_its_range() {
    let folder = Folder::new();
    folder
        .write("m.yaml", TURNING)
        .write("t.csv", LINE)
        .run(&[
            "calibrate",
            "m.yaml",
            "t.csv",
            "--fit",
            "ktc,kte",
            "--out",
            "fits/fit.yaml",
            "--plot",
            "fit.svg",
        ])
        .ok();
    assert_holds(&folder.read("fits/fit.yaml"), &["tests: t.csv", "measured: 446", "covariance"]);
    assert_holds(&folder.read("fit.svg"), &["measured cutting force [N]"]);
    let inside = folder.run(&["simulate", "fits/fit.yaml", "--json"]);
    assert_eq!(inside.err, "");
    assert_near(number(&inside.json(), "mean.cutting_n"), 450.0, 1e-9);
    assert_holds(
        &folder.run(&["simulate", "fits/fit.yaml", "--set", "process.feed=0.8"]).ok().err,
        &["`process.feed` is 0.8, outside the calibrated range"],
    );
    // Carried over to a drill, it still knows which chips and speeds it has seen.
    let drill = folder.run(&[
        "simulate",
        "twist-drill-c45",
        "--set",
        "law=fits/fit.yaml",
        "--set",
        "process.feed=0.1",
        "--set",
        "process.cutting_speed=100",
    ]);
    assert_holds(&drill.ok().err, &["`uncut_chip_thickness_mm` is 0.05"]);
}

#[test]
fn a_model_fitted_by_the_first_release_still_opens() {
    let stored = project("tests/stored/fitted-1.yaml");
    assert_near(open(&stored).steady("cutting_n"), 450.0, 1e-9);
    assert_holds(
        &open(&stored).set("process.feed", 0.8).simulate().unwrap().warnings()[0].brief(),
        &["calibrated range"],
    );
    let bands = Folder::new()
        .script(&format!(
            "print(uncertainty(model({stored:?}), #{{ samples: 4000 \
             }}).bands[\"cutting_n.std\"][0]);"
        ))
        .numbers();
    // The interval of a line's value at 0.2, in standard deviations of a normal distribution.
    assert_near(bands[0], 3.182_446 / 1.96 * (40.0_f64 / 3.0 * 0.3).sqrt(), 0.04);
}

#[test]
fn reys_coefficients_come_from_a_peak_and_from_each_zone() {
    let folder = Folder::new();
    let fit = folder
        .write("t.csv", "max.lateral_n\n105\n")
        .run(&["calibrate", "slot-rey", "t.csv", "--fit", "ktc", "--set", "law.ktc=1000", "--json"])
        .json();
    assert_near(value(&fit, "law.ktc"), 3500.0, 1e-6);
    assert!(fit["parameters"]["law.ktc"]["std_error"].is_null());
    let zones = folder.script(r#"
        let drill = model("orbital-rey-1").variant(#{ "resolution.steps": 60 });
        let truth = drill.variant(#{ "law.zones.end.ktc": 5000, "law.zones.flank.ktc": 3000 });
        let tests = sweep(truth, #{ "process.axial_feed": [0.005, 0.013] }).pick(["process.axial_feed", "torque_nm", "fx_n"]);
        for row in calibrate(drill, tests, ["law.zones.end.ktc", "law.zones.flank.ktc"]).estimates { print(row.value); }"#).numbers();
    assert_near(zones[0], 5000.0, 1e-6);
    assert_near(zones[1], 3000.0, 1e-6);
}

#[test]
fn the_friction_law_comes_from_friction_tests() {
    let tests = "cutting speed [m/min],edge.friction\n25,0.8\n100,0.4\n400,0.2\n";
    let fit = Folder::new()
        .write("t.csv", tests)
        .run(&[
            "calibrate",
            "friction-test",
            "t.csv",
            "--fit",
            "friction,friction_exponent",
            "--json",
        ])
        .json();
    assert_near(value(&fit, "law.friction"), 0.4, 1e-6);
    assert_near(value(&fit, "law.friction_exponent"), -0.5, 1e-6);
}

#[test]
fn recordings_fit_a_plugins_law_through_mapped_channels() {
    let folder = Folder::new();
    folder.write("plugins/law.rhai", include_str!("../../src/cli/setup/templates/law.rhai"));
    folder.write(
        "m.yaml",
        TURNING.replace("linear, ktc: 500", "my_law, kc11: 900, kf11: 500, kc_rake: 0"),
    );
    for (name, feed) in [("a", 0.1_f64), ("b", 0.2), ("c", 0.4)] {
        let rows: String = (0..50)
            .map(|row| format!("{row};{};{}\n", -2.0 * feed.powf(0.75), 0.6 * feed.sqrt()))
            .collect();
        folder.write(&format!("data/{name}.csv"), format!("Time [ms];Fz [kN];U [V]\n{rows}"));
    }
    folder.write("data/t.csv", "feed,recording\n0.1,a.csv\n0.2,b.csv\n0.4,c.csv\n");
    let args = ["calibrate", "m.yaml", "data/t.csv", "--fit", "kc11,mc,kf11,mf", "--json"];
    folder.run(&args).fails(2, &["channels Fz, U", "--channels"]);
    let fit =
        folder.run(&[&args[..], &["--channels", "cutting_n=-fz,feed_n=1000*U"]].concat()).json();
    for (path, expected) in
        [("law.kc11", 2000.0), ("law.mc", 0.25), ("law.kf11", 600.0), ("law.mf", 0.5)]
    {
        assert_near(value(&fit, path), expected, 1e-6);
    }
    let compared = folder.script(r#"print(compare(model("m.yaml"), "data/b.csv", #{ channels: "cutting_n=-Fz" }).error_percent[0]);
        print(measure("data/b.csv").channels.U.mean);"#).numbers();
    assert_near(
        compared[0],
        100.0 * (900.0 * 0.2_f64.powf(0.8) / (2000.0 * 0.2_f64.powf(0.75)) - 1.0),
        1e-9,
    );
    assert_near(compared[1], 0.6 * 0.2_f64.sqrt(), 1e-12);
}

fn public(set: &str, more: &[&str]) -> serde_json::Value {
    let [model, tests] =
        ["model.yaml", "tests.csv"].map(|file| public_data(&format!("{set}/{file}")));
    Folder::new().run(&[&["calibrate", &model, &tests, "--json"], more].concat()).json()
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs CUTFORCE_PUBLIC_DATA")]
fn public_turning_tests_give_the_known_constants() {
    let fit = public("turning-c45", &["--fit", "kc11,mc,kf11,mf"]);
    for (path, expected) in
        [("law.kc11", 1900.6), ("law.mc", 0.1884), ("law.kf11", 872.5), ("law.mf", 0.4139)]
    {
        assert_near(value(&fit, path), expected, 5e-3);
    }
    assert_near(number(&fit["parameters"]["law.kc11"], "std_error"), 121.2, 5e-3);
    assert_near(number(&fit["parameters"]["law.mc"], "std_error"), 0.0468, 5e-3);
    let relative = public("turning-c45", &["--fit", "kc11,mc", "--loss", "relative"]);
    assert_near(value(&relative, "law.kc11"), 1876.0, 5e-3);
    assert_near(value(&relative, "law.mc"), 0.2223, 5e-3);
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs CUTFORCE_PUBLIC_DATA")]
fn public_slots_give_the_known_coefficients() {
    let fit = public(
        "slot-milling",
        &["--fit", "ktc,kte,kfc,kfe,kac,kae", "--channels", "fx_n=Fy,fy_n=Fx,thrust_n=-Fz"],
    );
    for (key, expected) in [
        ("ktc", 958.9),
        ("kte", 15.76),
        ("kfc", 250.9),
        ("kfe", 19.43),
        ("kac", 146.4),
        ("kae", 18.21),
    ] {
        assert_near(value(&fit, &format!("law.{key}")), expected, 5e-3);
    }
}
