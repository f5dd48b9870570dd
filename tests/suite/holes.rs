//! Whole holes: blind, staged, stepped and through stacks, against their volumes and times.

use std::f64::consts::PI;

use proptest::prelude::*;

use crate::harness::*;

/// Stages at shares of `depth`, each with its `key` times a factor.
fn stages(key: &str, usual: f64, depth: f64, changes: &[(f64, f64, f64)]) -> String {
    let mut changes = changes.to_vec();
    changes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let stage = |(share, feed, rpm): &(f64, f64, f64)| {
        format!("{{depth: {}, {key}: {}, spindle_speed: {rpm}}}", share * depth, feed * usual)
    };
    format!("[{}]", changes.iter().map(stage).collect::<Vec<_>>().join(", "))
}

fn changes() -> impl Strategy<Value = Vec<(f64, f64, f64)>> {
    proptest::collection::vec((0.02..0.98, 0.4..1.6, 1000.0..5000.0), 0..4)
}

#[track_caller]
fn assert_balances(model: &cutforce::Model, volume: f64, tolerance: f64) {
    let hole = model.simulate_hole().unwrap();
    assert_near(at(&hole, "hole.removed_volume_mm3"), volume, tolerance);
    assert_near(at(&hole, "hole.energy_j"), 2.0 * volume, tolerance);
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn a_blind_staged_and_stepped_hole_costs_its_volume(
        radius in 2.0..8.0, point in 90.0..160.0_f64, feed in 0.1..0.3, changes in changes(), sunk in 0.1..3.0_f64,
        (rise, cone) in (0.3..2.0_f64, 40.0..180.0_f64), lip in prop_oneof![Just(0.0), 0.0..0.1], is_stepped: bool,
    ) {
        let radius: f64 = radius;
        let (length, web) = (radius + 3.0, 0.2 * radius);
        let steps = if is_stepped { format!("[[{length}, {}, {cone}]]", 2.0 * (radius + rise)) } else { "null".into() };
        let depth = length + sunk;
        let drill = model(&format!(
            "{{tool: {{type: twist_drill, diameter: {}, point_angle: {point}, helix_angle: 30, web_thickness: {}, chisel_edge_angle: 120, lip_height_error: {lip}, steps: {steps}}},
              law: {{type: linear, ktc: 2000}}, process: {{type: drilling, spindle_speed: 2000, feed: {feed}, depth: {depth}, stages: {}}}}}",
            2.0 * radius, 2.0 * web, stages("feed", feed, depth, &changes)
        ));
        // The straight lips leave a hyperboloid, and the step a cone.
        let [inner, outer] = [web / 120_f64.to_radians().sin(), radius].map(|r| (r * r - web * web).sqrt());
        let left = 2.0 * PI * ((outer.powi(3) - inner.powi(3)) / 3.0 - inner * (outer * outer - inner * inner) / 2.0) / (point / 2.0).to_radians().tan();
        let slope = (cone / 2.0).to_radians().tan();
        let ring = if is_stepped { rise.min(sunk * slope) } else { 0.0 };
        let step = 2.0 * PI * (sunk * (radius * ring + ring * ring / 2.0) - (radius * ring * ring / 2.0 + ring.powi(3) / 3.0) / slope);
        assert_balances(&drill, PI * radius * radius * depth - left + step, 2e-3);
    }

    #[test]
    fn reamers_and_countersinks_cost_their_volume(
        teeth in 1..8, angle in 20.0..60.0_f64, helix in -15.0..15.0, runout in prop_oneof![Just(0.0), 0.0..0.01_f64], changes in changes(), is_reamer: bool,
    ) {
        let (slope, stages) = (angle.to_radians().tan(), stages("feed_per_tooth", 0.05, 6.0, &changes));
        let rest = format!("teeth: {teeth}, helix_angle: {helix}");
        let (tool, depth, volume) = if is_reamer {
            // The tooth that the runout points to cuts the wall.
            (format!("{{type: reamer, diameter: 12, chamfer_angle: {angle}, chamfer_length: {}, runout: {runout}, {rest}}}", 1.5 / slope), "null".into(), PI * ((6.0 + runout).powi(2) - 25.0) * 8.0)
        } else {
            (format!("{{type: countersink, diameter: 20, angle: {}, {rest}}}", 2.0 * angle), (7.0 / slope).to_string(), 2.0 * PI * (5.0 + 2.0 / 3.0) * 2.0 / slope)
        };
        assert_balances(&model(&format!(
            "{{tool: {tool}, law: {{type: linear, ktc: 2000}}, workpiece: {{thickness: 8, pilot_diameter: 10}},
              process: {{type: drilling, spindle_speed: 2000, feed_per_tooth: 0.05, depth: {depth}, stages: {stages}}}}}"
        )), volume, 5e-3);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_blind_and_staged_helix_costs_its_volume(
        hole in 4.0..5.5_f64, corner in prop_oneof![Just(0.0), 0.2..1.0_f64], depth in 3.0..5.0, changes in changes(), key in prop_oneof![Just("feed"), Just("axial_feed")],
    ) {
        let stages = stages(key, if key == "feed" { 0.2 } else { 0.02 }, depth - 1.0, &changes);
        let helix = model(&format!(
            "{{tool: {{type: end_mill, diameter: 6, teeth: 2, corner_radius: {corner}}}, law: {{type: linear, ktc: 2000}}, resolution: {{steps: 72, elements: 60}},
              process: {{type: orbital, hole_diameter: {}, spindle_speed: 2000, axial_feed: 0.02, tangential_feed: 0.2, depth: {depth}, stages: {stages}}}}}", 2.0 * hole
        ));
        let fillet = (1.0 - PI / 4.0) * corner * corner * 2.0 * PI * (hole - 0.2234 * corner);
        assert_balances(&helix, PI * hole * hole * depth - fillet, 1e-2);
    }
}

fn holes(name: &str) -> cutforce::Model {
    case(&format!("holes/{name}"))
}

#[test]
fn the_series_keeps_time_through_stages_and_stops_at_the_bottom() {
    let folder = Folder::new();
    let blind = project("tests/cases/holes/blind.yaml");
    let stages = "process.stages=[{depth: 6, feed_rate: 150, spindle_speed: 1500}]";
    let hole = folder
        .run(&["simulate", &blind, "--set", stages, "--hole", "--series", "s.csv", "--json"])
        .json();
    // 6 mm at 10 mm/s, 6 mm at 2.5 mm/s, and half a turn to clean the bottom.
    assert_near(number(&hole, "hole.time_s"), 0.6 + 2.4 + 0.02, 1e-9);
    let series = folder.columns("s.csv");
    assert!(series["time_s"].array_windows().all(|[a, b]| b > a));
    assert_near(*series["time_s"].last().unwrap(), 3.02, 1e-3);
    assert_eq!(series["depth_mm"].last(), Some(&12.0));
    assert!(*series["torque_nm"].last().unwrap() < 0.01);
    let late = series["depth_mm"].partition_point(|&depth| depth < 9.0);
    assert_near(series["torque_nm"][late], 2.4 * 0.1 * 100.0 / 8.0, 1e-3);
}

#[test]
fn the_least_feed_and_the_least_speed_hold() {
    let seconds = |model: &cutforce::Model| model.steady("process.cycle_time_s");
    // The point is 2.3 mm high, and its chips 0.1 mm.
    let stack = holes("stack");
    let point = 10.0 * (seconds(&stack) - 0.2) - 5.0;
    assert!((2.3..2.6).contains(&point));
    assert_near(
        seconds(&stack.set("process.stages", "[{depth: 3, feed: 0.25}]")),
        0.1 + 3.0 / 25.0 + (5.0 + point + 0.025) / 12.5,
        1e-3,
    );
    // Where the slow layer is on top, it holds until the corners have left it.
    let turned = stack.set(
        "workpiece.layers",
        "[{thickness: 5, feed: 0.1, spindle_speed: 6000}, {thickness: 6, feed_rate: 900}]",
    );
    assert_near(seconds(&turned), 5.0 / 10.0 + point / 5.0 + 6.0 / 15.0, 1e-2);
}

#[test]
fn a_helix_takes_the_feeds_of_cam_and_keeps_its_pitch_in_a_stage() {
    let cam = open("orbital-rey-1").set("process", "{type: orbital, hole_diameter: 11.1, spindle_speed: 1000, feed_rate: 130, ramp_angle: 22.619865}");
    assert_near(cam.steady("process.axial_feed_mm_per_rev"), 0.05, 1e-6);
    assert_near(cam.steady("process.center_feed_mm_per_rev"), 0.12, 1e-6);
    let slowed = open("orbital-rey-1").set("process.stages", "[{depth: 0, feed: 0.06}]");
    assert_near(
        slowed.steady("process.pitch_mm"),
        open("orbital-rey-1").steady("process.pitch_mm"),
        1e-9,
    );
    assert_near(
        slowed
            .steady("process.axial_feed_mm_per_rev")
            .hypot(slowed.steady("process.center_feed_mm_per_rev")),
        0.06,
        1e-9,
    );
}

#[test]
fn a_flexible_tool_makes_a_blind_and_staged_hole() {
    let drill = open("indexable-drill-24")
        .set("process.depth", 6)
        .set("process.stages", "[{depth: 3, feed: 0.05}]");
    let (rigid, bent) =
        (drill.simulate_hole().unwrap(), drill.set("tool.stiffness", 200).simulate_hole().unwrap());
    assert_near(at(&bent, "hole.removed_volume_mm3"), at(&rigid, "hole.removed_volume_mm3"), 5e-3);
    assert_near(at(&bent, "hole.time_s"), at(&rigid, "hole.time_s"), 1e-9);
}

#[test]
fn studies_of_a_stack_give_its_worst_layer() {
    let stack = project("tests/cases/holes/stack.yaml");
    let numbers = Folder::new().script(&format!(r#"
        let stack = model("{stack}");
        let runs = sweep(stack, #{{ "process.feed": [0.1, 0.2] }});
        print(runs.thrust_n[1]);
        print(runs["layers.0.thrust_n"][1]);
        print(uncertainty(stack, #{{ vary: #{{ "law.kfc": #{{ std: 1 }} }}, samples: 20 }}).bands.thrust_n[0]);"#)).numbers();
    [962.19, 262.41, 962.19]
        .into_iter()
        .zip(numbers)
        .for_each(|(expected, got)| assert_near(got, expected, 5e-3));
    Folder::new().script(&format!(r#"
        let best = optimize(model("{stack}"), #{{ minimize: "process.cycle_time_s", over: #{{ "process.feed": [0.01, 0.3] }}, at_most: #{{ thrust_n: 400 }} }});
        expect(simulate(best.model, #{{ hole: true }}).hole.max.thrust_n, [399, 400.01]);"#)).ok();
}

#[test]
fn a_machine_is_judged_on_the_whole_hole_and_on_its_curves() {
    let stack = holes("stack").set("machine", "{power: [[1000, 1 kW], [5000, 5 kW]], torque: [[0, 20], [1500, 20]], thrust: 2 kN, spindle_speed: 8000}");
    // The second layer takes 6 N·m at 3000 rpm, where the machine has 3 kW and 10 N·m.
    for (key, share) in
        [("power", 0.6283), ("torque", 0.6), ("thrust", 0.4811), ("spindle_speed", 0.75)]
    {
        assert_near(stack.steady(&format!("machine.load.{key}")), share, 3e-3);
    }
    assert!(stack.simulate().unwrap().warnings().is_empty());
    let run = |args: &[&str]| {
        Folder::new()
            .run(&[&["simulate", &project("tests/cases/holes/machine.yaml")], args].concat())
    };
    assert_holds(&run(&[]).ok().out, &["Machine: it cannot do this, and its power binds"]);
    assert_holds(&run(&["--set", "machine.power=15"]).ok().err, &["add `kW`"]);
    run(&["--set", "machine.power=[[900, 2 kW], [500, 1 kW]]"])
        .fails(2, &["machine.power.1", "rising speed"]);
    Folder::new().script(&format!(r#"
        let best = optimize(model("{}"), #{{ maximize: "process.removal_rate_cm3_per_min", over: #{{ "process.feed": [0.05, 0.3] }} }});
        expect(best.at["process.feed"], 0.2 / 1.1781, "0.1 %");"#, project("tests/cases/holes/machine.yaml"))).ok();
}

#[test]
fn holes_that_cannot_be_made_say_why() {
    let run = |name: &str, change: &str| {
        Folder::new().run(&[
            "simulate",
            &project(&format!("tests/cases/holes/{name}.yaml")),
            "--set",
            change,
        ])
    };
    run("countersink", "process.depth=4").fails(2, &["never reaches the material", "deeper"]);
    run("reamer", "workpiece.pilot_diameter=0").fails(2, &["needs a pilot hole", "8.001"]);
    run("stages", "process.stages=[{depth: 9, feed: 0.1}, {depth: 4, feed: 0.2}]")
        .fails(2, &["process.stages.1", "out of order"]);
    run("stages", "process.stages=[{depth: 9}]").fails(2, &["changes nothing"]);
    run("stages", "process.stages.0.feed_rate=100").fails(2, &["both state the same thing"]);
    run("step-drill", "tool.steps.0.diameter=9").fails(2, &["no wider"]);
    run("step-drill", "tool.steps.0.length=1").fails(2, &["starts below"]);
    run("face-mill", "process.depth=3").fails(2, &["unknown key", "axial_depth"]);
    assert_holds(&run("stages", "process.stages.0.depth=90").ok().err, &["before this stage"]);
    assert_holds(
        &run("stack", "workpiece.layers.1.thickness=1").ok().err,
        &["steady cut never occurs in `layer 1`"],
    );
    assert_eq!(run("countersink", "process.depth=6").ok().err, "");
}

#[test]
fn inches_are_for_text_and_plots_alone() {
    let (folder, blind) = (Folder::new(), project("tests/cases/holes/blind.yaml"));
    let text =
        folder.run(&["simulate", &blind, "--hole", "--units", "inch", "--plot", "p.svg"]).ok().out;
    // 962.2 N, 6 N·m, 1885 W, 828.4 mm³ and 0.2 mm/rev.
    assert_holds(
        &text,
        &["216.3  lbf", "53.1  lbf·in", "2.528  hp", "0.05055  in³", "0.007874  ipr"],
    );
    assert_holds(&folder.read("p.svg"), &["thrust [lbf]", "depth [in]", ">0.4<"]);
    assert_near(
        number(
            &folder.run(&["simulate", &blind, "--units", "inch", "--json"]).json(),
            "mean.torque_nm",
        ),
        6.0,
        1e-3,
    );
    folder.write("s.rhai", r#"table("t", #{ thrust_n: [444.82216] });"#);
    assert_holds(
        &folder.run(&["run", "s.rhai", "--units", "inch"]).ok().out,
        &["thrust [lbf]", " 100"],
    );
    assert_holds(&folder.read("out/s/t.csv"), &["thrust_n", "444.8"]);
}
