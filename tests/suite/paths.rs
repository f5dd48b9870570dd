//! A tool's path through plates that remember their surface.

use std::f64::consts::PI;

use proptest::prelude::*;

use crate::harness::*;

/// Two flat edges, whose thrust is kfc D times the chip's thickness.
const FLAT: &str = "
tool: {type: edge_table, points: [[0, 0, 0, 0], [5, 0, 0, 0]]}
law: {type: linear, ktc: 2000, kfc: 1000}
process: {type: drilling, spindle_speed: 600, feed: 0.1}
workpiece: {thickness: 4}";

#[test]
fn a_chip_is_as_thick_as_the_tool_has_sunk_since_the_last_tooth() {
    // For 0.02 mm the feed is four times the usual, which gains 0.015 mm on the usual chip of 0.05 mm.
    let burst = model(FLAT)
        .set("process.stages", "[{depth: 2, feed: 0.4}, {depth: 2.02, feed: 0.1}]")
        .set("resolution.steps", 3600);
    let outcome = burst.set("machine.thrust", 1000).simulate_hole().unwrap();
    assert_near(at(&outcome, "hole.max.thrust_n"), 1000.0 * 10.0 * 0.065, 3e-3);
    assert_near(at(&outcome, "checks.thrust.value"), 650.0, 3e-3);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_work_is_kc_times_the_volume_however_close_the_stages_are(
        stages in proptest::collection::vec((0.005..0.3_f64, 0.03..0.4_f64), 1..8)
    ) {
        let mut depth = 1.0;
        let stages = stages.iter().map(|(length, feed)| {
            depth += length;
            format!("{{depth: {depth}, feed: {feed}}}")
        });
        let staged = model(FLAT).set("process.stages", format!("[{}]", Vec::from_iter(stages).join(", ")));
        assert_near(at(&staged.simulate_hole().unwrap(), "hole.energy_j"), 2.0 * PI * 25.0 * 4.0, 2e-3);
    }
}

#[test]
fn air_below_the_plate_is_not_cut() {
    // Through a plate as thick as this path is long, the bending tool would be over the limit of work.
    let drill = model(FLAT).set("tool.stiffness", 50);
    let far = drill.set("process.depth", 9000);
    let [near, far] = [drill, far].map(|drill| drill.simulate_hole().unwrap());
    assert_near(at(&far, "hole.energy_j"), at(&near, "hole.energy_j"), 1e-9);
    assert_near(at(&far, "hole.time_s"), 9000.0, 1e-4);
}
