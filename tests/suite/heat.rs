//! Oxley's law on whole tools, temperatures in studies, and wear.

use std::f64::consts::PI;

use proptest::prelude::*;

use crate::harness::*;

const DRILL: &str = "
tool: {type: twist_drill, diameter: 12, point: carbide}
material: C45
law: {type: oxley}
process: {type: drilling, cutting_speed: 120, feed: 0.25}";

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn forces_are_continuous_through_the_hand_over(rake in -40.0..35.0, feed in 0.03..0.3, speed in 30.0..200.0, material in prop::sample::select(&["C45", "304", "6061", ""][..])) {
        let folder = Folder::new();
        let base = if material.is_empty() { format!("base: {}", project("tests/cases/heat/oxley.yaml")) } else { format!("material: {material}\nlaw: {{type: oxley}}") };
        folder.write("cut.yaml", format!("{base}\ntool: {{type: turning_tool, rake: {rake}}}\nprocess: {{type: turning, depth: 1, feed: {feed}, cutting_speed: {speed}}}\nresolution: {{elements: 1}}"));
        // Over three decades, in steps of a tenth of a percent.
        let jumps = folder.script(
            "for axis in [[\"process.feed\", 0.001], [\"process.cutting_speed\", 1.0]] {
                let over = #{}; over[axis[0]] = axis[1] * exp(linspace(0, 6.9, 6901));
                let runs = sweep(model(\"cut.yaml\"), over);
                let row = linspace(0, 6900, 6901);
                for force in [runs.cutting_n, runs.feed_n] { print(max(abs(force[row > 0] - force[row < 6900]) / hypot(runs.cutting_n, runs.feed_n)[row > 0])); }
             }",
        ).numbers();
        prop_assert!(jumps.len() == 4 && jumps.iter().all(|&jump| jump < 0.02), "{jumps:?}");
    }

    #[test]
    fn a_worn_drill_takes_its_lands_in_closed_form(radius in 3.0..10.0_f64, flank in 0.05..0.4, pressure in 500.0..1500.0) {
        // Two radial edges on a cone of 120°, whose land is VB r/R wide.
        let sharp = model(&format!(
            "{{tool: {{type: countersink, diameter: {}, teeth: 2, tip_diameter: 1, angle: 120}}, law: {{type: linear, ktc: 2000}},
              process: {{type: drilling, cutting_speed: 50, feed: 0.1}}, workpiece: {{pilot_diameter: 2}}}}", 2.0 * radius
        ));
        let worn = sharp.set("wear", format!("{{flank: {flank}, pressure: {pressure}, friction: 0.3}}"));
        let per_square = 2.0 * flank * pressure / radius;
        assert_near(worn.steady("thrust_n") - sharp.steady("thrust_n"), per_square * (radius.powi(2) - 1.0) / 2.0, 1e-3);
        assert_near(worn.steady("torque_nm") - sharp.steady("torque_nm"), 0.3e-3 * per_square * (radius.powi(3) - 1.0) / 3.0 / (PI / 3.0).sin(), 1e-3);
    }
}

#[test]
fn a_drill_says_where_the_theory_holds_and_hands_the_rest_to_metal() {
    let folder = Folder::new();
    let ran = folder
        .write("cut.yaml", DRILL)
        .run(&[
            "simulate", "cut.yaml", "--edge", "edge.csv", "--plot", "tool.svg", "--view", "tool",
        ])
        .ok();
    assert_holds(&ran.out, &["not the tool's", "hands over in `chisel`"]);
    assert_holds(&folder.read("tool.svg"), &["chip contact", "handed over"]);
    let (edge, outcome) = (folder.columns("edge.csv"), model(DRILL).simulate().unwrap());
    assert!(
        ran.err.is_empty()
            && edge["temperature_c"][0].is_nan()
            && edge["contact_length_mm"][60] > 0.0
            && edge["shear_angle_deg"][60] > 8.0
    );
    let hottest = edge["temperature_c"].iter().copied().fold(0.0, f64::max);
    assert_near(at(&outcome, "temperature.max_c"), hottest, 1e-9);
    assert_near(
        at(&outcome, "zones.chisel.thrust_n"),
        model(DRILL).set("law.type", "metal").steady("zones.chisel.thrust_n"),
        5e-3,
    );
}

#[test]
fn a_milling_tooth_is_hottest_at_its_thickest_chip() {
    let cut = |tool: &str, process: &str| {
        model(&format!(
            "{{material: C45, law: {{type: oxley}}, tool: {{rake: 5, {tool}}}, process: {{cutting_speed: 200, {process}}}}}"
        ))
    };
    let mill = cut(
        "type: end_mill, diameter: 12, teeth: 2",
        "type: milling, feed_per_tooth: 0.15, axial_depth: 2",
    );
    let turned = cut("type: turning_tool", "type: turning, feed: 0.15, depth: 1");
    assert_near(mill.steady("temperature.max_c"), turned.steady("temperature.max_c"), 1e-4);
    assert!(mill.steady("temperature.solved_percent") > 90.0 && said(&mill).is_empty());
}

#[test]
fn it_warns_where_the_theory_does_not_suit() {
    let drill = model(DRILL);
    assert_holds(
        &said(&drill.set("material", "Ti6Al4V").set("process.cutting_speed", 20)),
        &["segmented"],
    );
    assert_holds(
        &said(&drill.set("material", "7075").set("process.cutting_speed", 30)),
        &["does not suit"],
    );
    assert_holds(
        &said(&drill.set("material", "4140").set("process.cutting_speed", 900)),
        &["melting point"],
    );
    assert_holds(&said(&drill.set("material.hardness", 300)), &["has no effect"]);
    let slow = drill.set("process.cutting_speed", 5);
    assert_holds(&said(&slow), &["only 0 %"]);
    assert_holds(&slow.simulate().unwrap().to_json(), &["\"max_c\": null"]);
    let lacking =
        model(DRILL).set("material", "GG25").set("law", "{type: oxley}").simulate().unwrap_err();
    assert_holds(&lacking.brief(), &["has values only for: metal"]);
}

#[test]
fn every_material_with_a_flow_stress_drills_and_mills() {
    for name in [
        "C45", "4140", "4140 HT", "4340", "304", "Ti6Al4V", "718", "2024", "6061", "7075",
        "copper", "C260",
    ] {
        for cut in [
            model(DRILL),
            open("end-mill-16")
                .set("dynamics", "null")
                .set("law", "{type: oxley}")
                .set("material", "C45"),
        ] {
            let (oxley, metal) = (
                cut.set("material", name).set("law", "{type: oxley}"),
                cut.set("material", name).set("law", "{type: metal}"),
            );
            let ratio = oxley.steady("torque_nm") / metal.steady("torque_nm");
            assert!((0.5..2.0).contains(&ratio), "{name}: {ratio}");
        }
    }
}

#[test]
fn the_hand_over_makes_no_step_in_the_force() {
    let cut = model(
        "{material: 6061, law: {type: oxley}, tool: {type: turning_tool}, process: {type: turning, diameter: 40, cutting_speed: 130, feed: 0.045, depth: 1}}",
    );
    let feeds = (0..60).map(|step| 0.02 * 1.03_f64.powi(step));
    let runs = cut.sweep(&cutforce::Grid::new().numbers("process.feed", feeds)).unwrap();
    for output in ["cutting_n", "feed_n"] {
        // The force goes with a power of the feed between 0 and 2. A step would give a far greater one.
        for [thin, thick] in runs.table().column(output).unwrap().array_windows() {
            let exponent = (thick / thin).ln() / 1.03_f64.ln();
            assert!((0.0..2.0).contains(&exponent), "{output} goes from {thin} to {thick}");
        }
    }
}

#[test]
fn the_temperature_is_swept_and_kept_as_a_limit() {
    let folder = Folder::new();
    folder.write(
        "cut.yaml",
        format!(
            "{DRILL}\nworkpiece: {{layers: [{{thickness: 10}}, {{thickness: 10, material: 4140}}]}}"
        ),
    );
    let ran = folder.script(
        "let drill = model(\"cut.yaml\");
         let heat = sweep(drill, #{ \"process.cutting_speed\": [80, 120] })[\"temperature.max_c\"];
         print(heat[0]); print(heat[1]); print(simulate(drill).temperature.max_c);
         let limit = #{ \"temperature.max_c\": heat[0] };
         print(optimize(drill, #{ maximize: \"power_w\", over: #{ \"process.cutting_speed\": [70, 150] }, at_most: limit }).at[\"process.cutting_speed\"]);
         let planned = plan(drill, #{ at_most: limit });
         print(simulate(planned.model).temperature.max_c); print(planned.stages[0].spindle_speed_rpm);",
    );
    let numbers: Vec<f64> = ran.ok().out.lines().filter_map(|line| line.parse().ok()).collect();
    // The second layer is the hotter.
    assert!(
        numbers[0] < numbers[1]
            && numbers[1] == numbers[2]
            && numbers[2] > model(DRILL).steady("temperature.max_c") + 50.0,
        "{numbers:?}"
    );
    assert_near(numbers[3], 80.0, 2e-3);
    assert!(numbers[4] <= numbers[0]);
    assert_near(numbers[5], 80e3 / (12.0 * PI), 2e-3);
    folder
        .run(&["plan", "cut.yaml", "--at-most", "temperature.max_c=100 °C"])
        .fails(1, &["no lower speed"]);
    folder
        .run(&["plan", "twist-drill-c45", "--at-most", "temperature.max_c=800"])
        .fails(2, &["oxley"]);
}

#[test]
fn a_material_supplies_the_pressure_in_each_layer() {
    let lathe = model(
        "{material: C45, tool: {type: turning_tool}, process: {type: turning, cutting_speed: 100, feed: 0.2, depth: 2}}",
    );
    // Half of Sandvik Coromant's 1700 N/mm², on 2 × 0.2 mm².
    assert_near(
        lathe.set("wear.flank", 0.2).steady("feed_n") - lathe.steady("feed_n"),
        340.0,
        1e-9,
    );
    assert_near(
        lathe.set("wear.flank", 0.2).steady("cutting_n") - lathe.steady("cutting_n"),
        91.8,
        1e-9,
    );
    let stack = model(DRILL)
        .set("law.type", "metal")
        .set("workpiece.layers", "[{thickness: 9}, {thickness: 9, material: 6061}]");
    let gain = |layer: u8| {
        stack.set("wear.flank", 0.2).steady(&format!("layers.{layer}.thrust_n"))
            - stack.steady(&format!("layers.{layer}.thrust_n"))
    };
    assert!(gain(1) > 0.0 && gain(1) < 0.6 * gain(0));
    assert_holds(
        &open("twist-drill-c45").set("wear.flank", 0.2).simulate().unwrap_err().brief(),
        &["`pressure` is missing"],
    );
    for name in
        ["orbital-rey-1", "slot-rey", "laminate-drill", "indexable-drill-24", "merchant-drill-4142"]
    {
        assert!(
            open(name).set("wear", "{flank: 0.2, pressure: 900}").steady("torque_nm")
                > open(name).steady("torque_nm"),
            "{name}"
        );
    }
}

#[test]
fn measured_forces_give_the_land_with_an_interval() {
    let (folder, worn) =
        (Folder::new(), model(DRILL).set("law.type", "metal").set("wear.flank", 0.22));
    let row = |(feed, noise): (f64, f64)| {
        let cut = worn.set("process.feed", feed);
        format!(
            "{feed},{},{}\n",
            cut.steady("thrust_n") * (1.0 + noise),
            cut.steady("torque_nm") * (1.0 - noise / 2.0)
        )
    };
    folder.write(
        "tests.csv",
        format!(
            "feed,thrust_n,torque_nm\n{}",
            [(0.15, 0.02), (0.2, -0.02), (0.25, 0.005)].map(row).concat()
        ),
    );
    folder.write("cut.yaml", DRILL.replace("oxley", "metal"));
    let fit = folder
        .run(&[
            "calibrate",
            "cut.yaml",
            "tests.csv",
            "--fit",
            "wear.flank",
            "--out",
            "worn.yaml",
            "--json",
        ])
        .json();
    let flank = &fit["parameters"]["wear.flank"];
    assert!(
        number(flank, "ci95.0") < 0.22
            && 0.22 < number(flank, "ci95.1")
            && number(flank, "ci95.1") < 0.26,
        "{fit:#}"
    );
    assert_holds(&folder.read("worn.yaml"), &["pressure: 850"]);
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs CUTFORCE_PUBLIC_DATA")]
fn public_oxley_predicts_the_faster_cuts() {
    let folder = Folder::new();
    folder.write("orthogonal.csv", std::fs::read(public_data("orthogonal/tests.csv")).unwrap());
    println!("{}", folder.script(include_str!("../cases/heat/comparison.rhai")).ok().out);
    let (errors, edge) =
        (folder.columns("out/study/errors.csv"), folder.columns("out/study/edge.csv"));
    assert!(errors["cutting"][1] < errors["cutting"][0] && errors["feed"][1] < errors["feed"][0]);
    ["kte", "kfe"]
        .iter()
        .for_each(|key| assert_near(edge[&format!("library_{key}")][0], edge[*key][0], 0.02));
}
