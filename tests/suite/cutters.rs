//! Runout and pitch, face mills, stepovers and measured edges.

use std::f64::consts::PI;

use proptest::prelude::*;
use rand::{RngExt, SeedableRng};

use crate::harness::*;

#[test]
fn a_drills_runout_is_a_lip_height_error() {
    // On a 120° cone, a lip that stands e further out stands e/tan 60° lower.
    let cone = "{tool: {type: edge_table, points: [[0, 0, 0, 0], [6, 0, 3.4641016, 0]]}, law: {type: linear, ktc: 2000},
                 process: {type: drilling, spindle_speed: 1000, feed: 0.2}, workpiece: {pilot_diameter: 4}}";
    let (runout, tilted) = (0.01, model(cone).set("tool.runout", "10 µm"));
    let gap = 2.0 * runout / 3.0_f64.sqrt();
    // The outer lip also has a ring of its own, 2e wide, at the whole feed.
    let (both, ring) = (2.0 * gap * (4.0 - runout), 2.0 * runout * 0.2);
    assert_near(tilted.steady("lateral_n"), 2000.0 * (both + ring), 1e-2);
    assert_near(tilted.steady("torque_nm"), 2.0 * 0.2 * (12.02_f64.powi(2) - 16.0) / 8.0, 1e-3);
    assert!(tilted.set("tool.runout_angle", 90).steady("lateral_n") < 1e-6);
}

#[test]
fn an_uneven_pitch_shares_the_feed_by_its_angles() {
    let sink = case("holes/countersink").set("tool.teeth", 2).set("law.kfc", 0);
    let uneven = sink.set("tool.pitch_angles", "[120, 240]");
    assert_near(uneven.steady("torque_nm"), sink.steady("torque_nm"), 1e-6);
    // A third and two thirds of the cutting force, 120° apart.
    assert_near(uneven.steady("lateral_n"), sink.steady("cutting_n") / 3.0_f64.sqrt(), 1e-6);
    let refusal = |model: cutforce::Model| model.simulate().unwrap_err().brief();
    assert_holds(&refusal(sink.set("tool.pitch_angles", "[120, 120, 120]")), &["give 2"]);
    assert_holds(&refusal(open("friction-test").set("tool.runout", 0.01)), &["does not rotate"]);
}

fn power_of(area: f64) -> f64 {
    2400.0 * area * 1000.0 / 60e3
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn a_face_mill_removes_its_bar(
        edge in prop_oneof![(15.0..90.0, 0.0..1.5).prop_map(|(angle, corner): (f64, f64)| format!("cutting_edge_angle: {angle}, corner_radius: {corner}")), Just("insert_diameter: 12".into())],
        width in 5.0..62.0, depth in 0.5..4.0, rakes in (-10.0..20.0, -15.0..5.0), runout in prop_oneof![Just(0.0), 0.0..0.02],
    ) {
        let tool = format!("{{type: face_mill, diameter: 63, teeth: 5, {edge}, axial_rake: {}, radial_rake: {}, runout: {runout}}}", rakes.0, rakes.1);
        let cut = case("holes/face-mill").set("tool", tool).set("process.radial_depth", width).set("process.axial_depth", depth);
        assert_near(cut.steady("power_w"), power_of(width * depth), 1e-2);
    }

    #[test]
    fn a_stepover_leaves_its_cusps(corner in 1.0..5.0_f64, step in 0.3..3.0_f64, depth in 1.0..4.0, direction in prop_oneof![Just("climb"), Just("up")]) {
        let cut = case("holes/ball-mill").set("tool.corner_radius", corner).set("process.stepover", step)
            .set("process.axial_depth", depth).set("process.direction", direction).set("process.feed", 1);
        // Between the flat ends of two passes stand two halves of an arc.
        let half = ((step - 2.0 * (5.0 - corner)) / 2.0).max(0.0);
        let cusp = 2.0 * half * corner - half * (corner * corner - half * half).sqrt() - corner * corner * (half / corner).asin();
        assert_near(cut.steady("power_w"), power_of(step * depth - cusp), 1e-2);
    }
}

#[test]
fn a_face_mills_rakes_follow_the_standard() {
    // ISO 3002-1 at 45°: tan λ = (tan 15° + tan 5°) sin 45°, tan γo = (tan 15° − tan 5°) sin 45°.
    let folder = Folder::new();
    folder
        .run(&["simulate", "face-mill-63", "--set", "tool.corner_radius=0", "--edge", "e.csv"])
        .ok();
    let edge = folder.columns("e.csv");
    assert_near(edge["inclination_deg"][0], 14.108, 2e-3);
    assert_near(edge["rake_deg"][0], 7.055, 1e-3);
}

/// A chisel and a lip in `count` points, each moved by up to `noise` √3 along every axis.
fn measured(count: usize, noise: f64, seed: u64) -> String {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    let row = |index: usize| {
        let x = 5.0 * index as f64 / (count - 1) as f64;
        let place = [
            x,
            -0.8 * x.min(1.0),
            0.6 * (x - 1.0).max(0.0) + 0.02 * (PI * x).sin() * f64::from(x > 1.0),
        ];
        let [x_, y, z] =
            place.map(|exact| exact + noise * 3.0_f64.sqrt() * random.random_range(-1.0..1.0));
        if x < 1.0 {
            format!("{x_},{y},{z},-50,chisel\n")
        } else {
            format!("{x_},{y},{z},{},lip\n", 10.0 * x - 25.0)
        }
    };
    "x,y,z,rake,zone\n".to_owned() + (0..count).map(row).collect::<String>().as_str()
}

#[test]
fn noise_on_a_measured_edge_changes_no_load() {
    let folder = Folder::new();
    folder.write("m.yaml", "{tool: {type: edge_table, points: e.csv}, material: C45, process: {type: drilling, cutting_speed: 30, feed: 0.2}}");
    let loads = |points: String, more: &[&str]| {
        let result = folder
            .write("e.csv", points)
            .run(&[&["simulate", "m.yaml", "--json"], more].concat())
            .json();
        ["mean.thrust_n", "mean.torque_nm", "zones.chisel.mean.thrust_n"]
            .map(|path| number(&result, path))
    };
    let clean = loads(measured(1001, 0.0, 0), &[]);
    assert_eq!(clean, loads(measured(1001, 0.0, 0), &["--set", "tool.tolerance=0"]));
    for (seed, (count, noise)) in
        (0..).zip([(501, 0.002), (2001, 0.002), (8001, 0.002), (3001, 0.0005), (3001, 0.005)])
    {
        loads(measured(count, noise, seed), &[])
            .into_iter()
            .zip(clean)
            .for_each(|(got, clean)| assert_near(got, clean, 1e-2));
    }
    let stated = loads(measured(3001, 0.002, 9), &["--set", "tool.tolerance=10 µm"]);
    assert_near(stated[0], clean[0], 1e-2);
}
