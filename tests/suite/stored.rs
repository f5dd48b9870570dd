//! A material, a plan and modes, as a release has written them.

use crate::harness::*;

fn stored(name: &str) -> String {
    project(&format!("tests/stored/{name}-1.yaml"))
}

#[test]
fn a_fitted_material_gives_the_tests_that_it_was_fitted_to() {
    let drill = model("{tool: {type: twist_drill, diameter: 20, point: carbide}, process: {type: drilling, cutting_speed: 80, feed: 0.3}}")
        .set("material", stored("material"));
    assert_near(drill.steady("thrust_n"), 5464.7, 1e-4);
    assert_near(drill.steady("torque_nm"), 52.255, 1e-4);
    assert_holds(&said(&drill.set("tool.diameter", 5)), &["fitted to tests.csv"]);
}

#[test]
fn a_planned_hole_keeps_its_stages_and_its_limit() {
    let hole = open(&stored("planned")).simulate_hole().unwrap();
    assert_near(at(&hole, "hole.time_s"), 8.0937, 1e-4);
    assert!((790.0..804.0).contains(&at(&hole, "hole.max.thrust_n")));
}

#[test]
fn saved_modes_are_those_that_they_list() {
    let cut = "material: C45, tool: {type: end_mill, diameter: 8, teeth: 2}, process: {type: milling, cutting_speed: 100, feed: 0.1, axial_depth: 1}";
    let listed = "dynamics: {modes: [{direction: y, frequency: 600, damping: 0.04, stiffness: 20}, {direction: y, frequency: 1500, damping: 0.02, stiffness: 8}]}";
    let growth = |first: &str| model(&format!("{{{first}, {cut}}}")).steady("stability.growth");
    assert_eq!(growth(&format!("base: {:?}", stored("modes"))), growth(listed));
}
