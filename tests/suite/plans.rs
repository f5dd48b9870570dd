//! Planned holes, checked by making them.

use proptest::prelude::*;
use serde_json::Value;

use crate::harness::*;

/// The plan, and the whole hole that its file makes.
fn planned(name: &str, args: &[&str]) -> (Value, Value) {
    let folder = Folder::new();
    let name = if name.starts_with("holes/") {
        project(&format!("tests/cases/{name}.yaml"))
    } else {
        name.into()
    };
    let plan = folder.run(&[&["plan", &name, "--out", "p.yaml", "--json"], args].concat()).json();
    (plan, folder.run(&["simulate", "p.yaml", "--hole", "--json"]).json())
}

#[test]
fn a_planned_laminate_holds_in_under_half_the_time() {
    let (plan, made) = planned("holes/delamination", &[]);
    assert!((1.0..1.03).contains(&number(&made, "hole.delamination.margin")));
    assert_near(number(&plan, "hole.time_s"), number(&made, "hole.time_s"), 1e-9);
    // The thrust goes with the feed, so the safe one is the model's times its margin.
    assert_near(number(&plan, "constant.feed_mm_per_rev"), 0.1 * 0.15596, 1e-2);
    assert!(number(&plan, "hole.time_s") < 0.5 * number(&plan, "constant.time_s"));
    assert!((2..=7).contains(&plan["stages"].as_array().unwrap().len()));
}

#[test]
fn a_plan_keeps_the_machines_limits_and_speed() {
    let (plan, made) = planned(
        "holes/machine",
        &["--set", "workpiece.thickness=20", "--set", "machine.spindle_speed=2800"],
    );
    assert_eq!(made["machine"]["fits"], true);
    assert_near(number(&made, "hole.max.power_w"), 1600.0, 1e-2);
    assert!(
        plan["stages"].as_array().unwrap().iter().all(|stage| stage["spindle_speed_rpm"] == 2800)
    );
    assert!(
        plan["stages"]
            .as_array()
            .unwrap()
            .iter()
            .any(|stage| stage["binds"] == "the machine's power")
    );
}

#[test]
fn a_planned_helix_keeps_its_pitch() {
    let (plan, made) = planned(
        "stack-orbital",
        &["--at-most", "Thrust=45 lbf", "--set", "resolution={steps: 72, elements: 40}"],
    );
    assert!((195.0..200.2).contains(&number(&made, "hole.max.thrust_n")));
    for stage in plan["stages"].as_array().unwrap() {
        assert_near(number(stage, "pitch_mm"), number(&made, "process.pitch_mm"), 1e-6);
    }
}

#[test]
fn a_plan_that_cannot_be_made_says_why() {
    let run = |args: &[&str]| Folder::new().run(&[&["plan"], args].concat());
    run(&["stack-drill", "--at-most", "thrust_n=20"])
        .fails(1, &["no feed keeps the limit on thrust_n", "relax"]);
    run(&["stack-drill", "--at-most", "thurst_n=200"]).fails(2, &["unknown output", "thrust_n"]);
    run(&["stack-drill", "--at-most", "thrust_n"]).fails(2, &["OUTPUT=VALUE"]);
    run(&["face-mill-63"]).fails(2, &["makes no hole"]);
    assert_holds(
        &run(&["stack-drill"]).ok().out,
        &["depth_mm", "feed_rate_mm_per_min", "spindle_speed_rpm"],
    );
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_planned_hole_keeps_its_limit_and_comes_near_it(
        name in prop_oneof![Just("holes/stack"), Just("holes/step-drill"), Just("holes/blind"), Just("holes/stages"), Just("holes/countersink"), Just("indexable-drill-24")],
        output in prop_oneof![Just("thrust_n"), Just("torque_nm"), Just("power_w")], share in 0.3..0.9, tilt in prop_oneof![Just(0.0), 0.0..10.0],
    ) {
        let free = if name.starts_with("holes/") { case(name) } else { open(name) };
        let peak = format!("hole.max.{output}");
        // Without edge forces, some feed meets any limit.
        let law = "{type: linear, ktc: 2400, kfc: 1100}";
        let limit = share * at(&free.set("law", law).set("workpiece.entry_angle", tilt).simulate_hole().unwrap(), &peak);
        let (_, made) = planned(name, &["--at-most", &format!("{output}={limit}"), "--set", &format!("workpiece.entry_angle={tilt}"), "--set", &format!("law={law}")]);
        prop_assert!((0.97..1.002).contains(&(number(&made, &peak) / limit)), "{}", number(&made, &peak) / limit);
    }
}
