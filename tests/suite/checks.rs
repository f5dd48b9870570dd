//! One set of checks serves every command, so what a plan or an optimum claims, the whole hole keeps.

use cutforce::{Goal, Grid, Limit, Model, Outcome, Verdict};
use proptest::prelude::*;

use crate::harness::*;

/// It takes kc f D²/8 = 50 N·m, and so 5,236 W.
const DRILL: &str = "
tool: {type: twist_drill, diameter: 20, point_angle: 118, helix_angle: 30, web_thickness: 4, chisel_edge_angle: 127}
law: {type: linear, ktc: 2500, kfc: 1000}
process: {type: drilling, spindle_speed: 1000, feed: 0.4}";

const SLOWER: &str = "[{depth: 1.1, spindle_speed: 2400}]";

/// A hole of a few dozen revolutions, with each of seven complications or without it.
fn hole(
    [is_orbital, has_layers, has_stage, has_runout, is_worn, has_fibres, bends]: [bool; 7],
    size: f64,
) -> Model {
    let only = |is_wanted: bool, text: &'static str| if is_wanted { text } else { "" };
    let (tool, process) = match is_orbital {
        true => (
            "type: end_mill, diameter: 6, teeth: 2, flute_length: 3, corner_radius: 0.5",
            "type: orbital, hole_diameter: 9, pitch: 0.8, feed: 0.9",
        ),
        false => ("type: twist_drill, diameter: 6, point: carbide", "type: drilling, feed: 0.2"),
    };
    let first = match has_fibres {
        true => {
            "law: {type: fibre, ktc: 900, ktc_sin: 300, kfc: 500, kfc_cos: 200, kte: 2}, laminate: {plies: [0, 45, -45, 90], ply_thickness: 0.25}"
        }
        false => "law: {type: linear, ktc: 900, kfc: 400, kte: 5, kfe: 5}",
    };
    let second = only(
        has_layers,
        ", {thickness: 1.5, law: {type: kienzle, kc11: 1400, mc: 0.25, kf11: 600, mf: 0.4}}",
    );
    model(&format!(
        "tool: {{{tool}{}{}}}
process: {{{process}, spindle_speed: 3000{}}}
workpiece: {{layers: [{{thickness: {size}, {first}}}{second}]}}
resolution: {{elements: 24, steps: 48}}
{}",
        only(has_runout, ", runout: 0.01"),
        only(bends, ", stiffness: 8"),
        only(
            has_stage,
            ", stages: [{depth: 1.1, spindle_speed: 2400}, {depth: 1.6, feed: 0.15}], depth: 2.8"
        ),
        only(is_worn, "wear: {flank: 0.05, pressure: 300}"),
    ))
}

fn peak(outcome: &Outcome, output: &str) -> f64 {
    at(outcome, &format!("hole.max.{output}"))
}

proptest! {
    #![proptest_config(seeded(14))]

    #[test]
    fn the_whole_hole_keeps_what_a_plan_claims(traits: [bool; 7], size in 1.0..2.5, share in 0.6..0.95, is_thrust: bool) {
        let (model, output) = (hole(traits, size), if is_thrust { "thrust_n" } else { "torque_nm" });
        let most = share * peak(&model.simulate_hole().unwrap(), output);
        let plan = model.plan(&[Limit::at_most(output, most)]).unwrap();
        let (claimed, whole) = (plan.checks()[0].value().unwrap(), plan.model().simulate_hole().unwrap());
        prop_assert!(claimed <= most && claimed > 0.8 * most, "{claimed} against {most}");
        assert_near(claimed, peak(&whole, output), 5e-3);
        assert_near(plan.seconds(), at(&whole, "hole.time_s"), 1e-9);
    }

    #[test]
    fn the_whole_hole_keeps_what_an_optimum_claims(traits: [bool; 7], size in 1.0..2.5, share in 0.7..0.95) {
        // A stage with a feed of its own would hold whatever the optimum is.
        let model = hole(traits, size).set("process.stages", if traits[2] { SLOWER } else { "null" });
        let most = share * peak(&model.simulate_hole().unwrap(), "thrust_n");
        let model = model.set("machine.thrust", most);
        let (path, greatest) = if traits[0] { ("process.pitch", 0.8) } else { ("process.feed", 0.2) };
        let optimum = model.optimize(&Goal::maximize(path).over(path, greatest / 8.0, greatest)).unwrap();
        let claimed = optimum.checks()[0].value().unwrap();
        prop_assert_eq!(optimum.verdict(), Verdict::Ok);
        // Under fibres the peak jumps with the feed, since that decides where the lips enter each ply.
        assert_near(claimed, most, if traits[5] { 0.05 } else { 0.01 });
        assert_near(claimed, peak(&optimum.model().simulate_hole().unwrap(), "thrust_n"), 5e-3);
    }
}

#[test]
fn the_side_force_that_peaks_as_one_lip_unloads_is_checked() {
    let drill = model(DRILL)
        .set("law", "{type: kienzle, kc11: 1500, mc: 0.3, kf11: 600, mf: 0.5}")
        .set("tool.runout", 0.02)
        .set("workpiece.thickness", 30);
    let steady = drill.steady("max.lateral_n");
    for drill in
        [drill.set("process.depth", 12), drill.set("process.stages", "[{depth: 12, feed: 0.05}]")]
    {
        let whole = peak(&drill.simulate_hole().unwrap(), "lateral_n");
        assert!(whole > 2.0 * steady);
        let plan = drill.plan(&[Limit::at_most("lateral_n", 0.9 * whole)]).unwrap();
        assert_near(
            plan.checks()[0].value().unwrap(),
            peak(&plan.model().simulate_hole().unwrap(), "lateral_n"),
            5e-3,
        );
    }
}

#[test]
fn a_check_has_its_value_its_limit_and_its_share() {
    let drill = model(DRILL).set("machine", "{power: 6 kW, torque: 40}");
    let outcome = drill.simulate().unwrap();
    assert_near(at(&outcome, "checks.power.value"), 5236.0, 1e-3);
    assert_near(at(&outcome, "checks.torque.share"), 1.25, 1e-3);
    let verdicts: Vec<_> = outcome
        .checks()
        .iter()
        .map(|check| (check.name(), check.limit(), check.verdict()))
        .collect();
    assert_eq!(verdicts, [("power", 6000.0, Verdict::Ok), ("torque", 40.0, Verdict::Over)]);
    assert_eq!((outcome.verdict(), outcome.warnings()[0].code()), (Verdict::Over, "machine"));
    assert_eq!(model(DRILL).simulate().unwrap().verdict(), Verdict::Ok);
}

#[test]
fn a_limit_within_the_materials_error_is_marginal_and_draws_no_warning() {
    let drill = model(
        "{tool: {type: twist_drill, diameter: 10, point: carbide}, material: C45, process: {type: drilling, cutting_speed: 80, feed: 0.2}}",
    );
    let torque = drill.steady("torque_nm");
    for (factor, verdict) in [(1.1, Verdict::Marginal), (1.5, Verdict::Ok)] {
        let outcome = drill.set("machine.torque", factor * torque).simulate().unwrap();
        assert_eq!((outcome.verdict(), outcome.warnings().len()), (verdict, 0));
    }
}

#[test]
fn a_check_that_cannot_be_worked_out_is_unknown() {
    let endless = model(DRILL)
        .set("tool.stiffness", 50)
        .set("workpiece.thickness", 5000)
        .set("process.feed", 0.001)
        .set("machine.thrust", 1e5);
    let outcome = endless.simulate().unwrap();
    assert_eq!((outcome.verdict(), outcome.checks()[0].share()), (Verdict::Unknown, None));
    assert_eq!(at(&outcome, "machine.fits"), 0.0);
    assert_holds(&said(&endless), &["only estimated"]);
    assert_holds(&endless.plan(&[]).unwrap_err().to_string(), &["not known"]);

    let slow = open(&project("tests/cases/engine/slow.yaml"));
    let cool = Limit::at_most("temperature.max_c", 2000.0);
    assert_holds(
        &slow.plan(std::slice::from_ref(&cool)).unwrap_err().to_string(),
        &["temperature is not known"],
    );
    let goal = Goal::maximize("power_w").over("process.cutting_speed", 3.0, 5.0).within(cool);
    assert_holds(&slow.optimize(&goal).unwrap_err().to_string(), &["temperature is not known"]);
}

#[test]
fn a_plan_leaves_the_reserve_that_it_is_asked_for() {
    let laminate = open("laminate-drill").set("process.stages", "null");
    let plan = laminate.plan(&[Limit::at_most("checks.delamination.share", 0.8)]).unwrap();
    let share = at(&plan.model().simulate_hole().unwrap(), "checks.delamination.share");
    assert!((0.75..=0.8).contains(&share), "{share}");
}

#[test]
fn a_sweep_judges_each_row_as_simulate_does() {
    let stack = open("laminate-drill").set("machine.thrust", 200).set("process.stages", "null");
    let feeds = [0.01, 0.02, 0.3];
    let runs = stack.sweep(&Grid::new().numbers("process.feed", feeds)).unwrap();
    assert_eq!(runs.table().texts("verdict").unwrap(), ["ok", "ok", "over"]);
    let over = stack.set("process.feed", 0.3).simulate().unwrap();
    assert_eq!(
        runs.table().column("checks.delamination.share").unwrap()[2],
        at(&over, "checks.delamination.share")
    );
    for code in ["machine", "delamination"] {
        assert!(over.warnings().iter().any(|warning| warning.code() == code));
        assert!(runs.warnings().iter().any(|warning| warning.code() == code));
    }
}

#[test]
fn a_sweep_with_stages_lets_the_tool_bend() {
    let bending = hole([true, false, true, false, false, false, true], 2.0)
        .set("process.stages", SLOWER)
        .set("process.depth", "null");
    let runs = bending.sweep(&Grid::new().numbers("tool.stiffness", [2.0, 1000.0])).unwrap();
    let peaks = runs.table().column("max.lateral_n").unwrap();
    assert!((peaks[0] / peaks[1] - 1.0).abs() > 0.003, "{peaks:?}");
    assert_near(
        peaks[0],
        peak(&bending.set("tool.stiffness", 2).simulate_hole().unwrap(), "lateral_n"),
        1e-9,
    );
}

#[test]
fn a_results_table_has_no_columns_of_checks() {
    let folder = Folder::new();
    folder.write("cut.yaml", format!("{DRILL}\nmachine: {{power: 9 kW}}"));
    let ran = folder.script("print(to_table(simulate(model(\"cut.yaml\"))).columns());").ok();
    assert!(
        ran.out.contains("machine.load.power")
            && !ran.out.contains("checks")
            && !ran.out.contains("verdict")
    );
}
