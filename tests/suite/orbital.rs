//! Orbital drilling and milling against volumes, closed forms and a plain height map.

use std::f64::consts::{PI, TAU};

use proptest::prelude::*;

use crate::harness::*;

prop_compose! {
    /// A tool of radius 5 mm, an offset, and the model that joins them.
    fn any_orbit()(
        teeth in 1..5_u32, corner in prop_oneof![Just(0.0), 0.05..2.0, Just(5.0)], end in prop_oneof![Just(90.0), 75.0..100.0],
        helix in prop_oneof![Just(0.0), 0.0..45.0], runout in prop_oneof![3 => Just(0.0), 1 => 0.0..0.01], centered in 0..5_u32, inner in 0.1..0.95,
        offset in prop_oneof![0.002..0.1, 0.1..4.95], pitch in 0.02..1.5, axial in 0.002..0.03, is_climb: bool,
    ) -> (cutforce::Model, f64) {
        let (corner, offset): (f64, f64) = (corner, offset);
        let centered = if corner == 5.0 { teeth } else { centered.min(teeth) };
        let inner = inner * if centered == 0 { offset.min(5.0 - corner) } else { (5.0 - corner).max(0.1) };
        let tool = format!("{{type: end_mill, diameter: 10, teeth: {teeth}, corner_radius: {corner}, end_edge_angle: {end}, helix_angle: {helix}, \
            runout: {runout}, center_cutting_teeth: {centered}, inner_radius: {inner}}}");
        let direction = if is_climb { "climb" } else { "conventional" };
        let axial = f64::min(axial, pitch / 20.0);
        let process = format!("{{type: orbital, hole_diameter: {}, cutting_speed: 50, axial_feed: {axial}, pitch: {pitch}, direction: {direction}}}", 10.0 + 2.0 * offset);
        // The first tooth stands out by the runout.
        (model(&format!("{{tool: {tool}, law: {{type: linear, ktc: 1000}}, process: {process}}}")), 5.0 + offset + runout)
    }
}

const KIENZLE: &str = "{type: kienzle, kc11: 1900, mc: 0.2, kf11: 750, mf: 0.45}";

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn the_chips_add_up_to_the_volume((model, radius) in any_orbit(), pilot in prop_oneof![2 => Just(0.0), 1 => 0.0..0.8]) {
        let outcome = model.set("workpiece.pilot_diameter", 2.0 * pilot * radius).simulate().unwrap();
        let volume = PI * radius * radius * (1.0 - pilot * pilot) * at(&outcome, "process.axial_feed_mm_per_rev");
        assert_near(at(&outcome, "torque_nm"), volume / TAU, 0.01);
    }

    #[test]
    fn a_missed_volume_is_pointed_out(
        teeth in 2..5_u32, corner in prop_oneof![Just(0.0), Just(0.1)], end in 85.0..100.0, runout in 0.005..0.02,
        offset in 0.5..4.5, axial in 0.001..0.004,
    ) {
        let tool = format!("{{type: end_mill, diameter: 10, teeth: {teeth}, corner_radius: {corner}, end_edge_angle: {end}, runout: {runout}}}");
        let process = format!("{{type: orbital, hole_diameter: {}, cutting_speed: 50, axial_feed: {axial}, pitch: {}}}", 10.0 + 2.0 * offset, 20.0 * axial);
        let orbit = model(&format!("{{tool: {tool}, law: {{type: linear, ktc: 1000}}, process: {process}}}"));
        let error = f64::abs(orbit.steady("torque_nm") / (f64::powi(5.0 + offset + runout, 2) * axial / 2.0) - 1.0);
        let is_said = said(&orbit).contains("miss the hole's volume");
        assert!(is_said == (error > 0.01) || (error - 0.01).abs() < 1e-4, "{error}");
    }
}

const PEAKS: [&str; 3] = ["hole.max.torque_nm", "hole.max.fy_n", "hole.max.lateral_n"];

#[test]
fn skipped_orbits_cost_what_followed_ones_do() {
    let bent = open("orbital-rey-1")
        .set("tool.stiffness", 8)
        .set("tool.flute_length", 1.5)
        .set("resolution", "{elements: 30, steps: 36}");
    // A face every millimetre keeps the orbits from being skipped.
    let layers = ["{thickness: 1}"; 8].join(", ");
    let followed = bent.set("workpiece", format!("{{thickness: null, layers: [{layers}]}}"));
    let [skipped, followed] =
        [bent.set("workpiece.thickness", 8), followed].map(|own| own.simulate_hole().unwrap());
    let sums = ["hole.energy_j", "hole.removed_volume_mm3", "hole.profile.50.diameter_mm"];
    for output in sums.into_iter().chain(PEAKS) {
        assert_near(at(&skipped, output), at(&followed, output), 1e-3);
    }
}

#[test]
fn a_very_stiff_tool_has_the_peaks_of_a_rigid_one_however_fast_it_orbits() {
    for feed in [0.12, 0.6, 1.0] {
        let rigid = open("orbital-rey-1")
            .set("tool.flute_length", 1.5)
            .set("workpiece.thickness", 3)
            .set("process.tangential_feed", feed)
            .set("resolution", "{elements: 100, steps: 120}");
        let [stiff, rigid] =
            [rigid.set("tool.stiffness", 10_000), rigid].map(|own| own.simulate_hole().unwrap());
        for output in PEAKS {
            assert_near(at(&stiff, output), at(&rigid, output), 2e-3);
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_whole_hole_is_removed_once((model, radius) in any_orbit(), thickness in 0.3..6.0) {
        let hole = model.set("workpiece.thickness", thickness).simulate_hole().unwrap();
        assert_near(at(&hole, "hole.removed_volume_mm3"), PI * radius * radius * thickness, 0.01);
        assert_near(at(&hole, "hole.energy_j"), PI * radius * radius * thickness, 0.01);
    }

    #[test]
    fn the_default_resolution_has_converged((model, _) in any_orbit()) {
        let model = model.set("law", KIENZLE);
        let fine = model.set("resolution", "{steps: 1080, elements: 600}").simulate().unwrap();
        for output in ["thrust_n", "torque_nm"] {
            assert_near(model.steady(output), at(&fine, output), 5e-3);
        }
    }

    #[test]
    fn a_vanishing_offset_is_drilling(teeth in 2..5_u32, corner in 0.0..2.0, end in 80.0..100.0, feed in prop_oneof![Just("pitch: 0.5"), Just("tangential_feed: 0.1")]) {
        let tool = format!("{{type: end_mill, diameter: 10, teeth: {teeth}, corner_radius: {corner}, end_edge_angle: {end}}}");
        let drilling = model(&format!("{{tool: {tool}, law: {KIENZLE}, process: {{type: drilling, cutting_speed: 50, feed: 0.05}}}}"));
        let orbital = drilling.set("process", format!("{{type: orbital, hole_diameter: 10.00002, cutting_speed: 50, axial_feed: 0.05, {feed}}}"));
        for output in ["thrust_n", "torque_nm"] {
            assert_near(orbital.steady(output), drilling.steady(output), 2e-3);
        }
    }

    #[test]
    fn milling_means_have_their_closed_form(teeth in 1..6_u32, helix in 0.0..50.0, width in 0.3..10.0, is_climb: bool, runout in 0.0..0.01) {
        let tool = format!("{{type: end_mill, diameter: 10, teeth: {teeth}, helix_angle: {helix}}}");
        let direction = if is_climb { "down" } else { "up" };
        let process = format!("{{type: milling, cutting_speed: 100, feed_per_tooth: 0.08, axial_depth: 4, radial_depth: {width}, direction: {direction}}}");
        let mill = model(&format!("{{tool: {tool}, law: {{type: linear, ktc: 800, kfc: 300, kte: 20, kfe: 10}}, process: {process}}}"));
        let arc = f64::acos(1.0 - width / 5.0);
        let (entry, exit) = if is_climb { (PI - arc, PI) } else { (0.0, arc) };
        let integral = |p: f64| [
            0.02 * (800.0 * (2.0 * p).cos() - 300.0 * (2.0 * p - (2.0 * p).sin())) - 20.0 * p.sin() + 10.0 * p.cos(),
            0.02 * (800.0 * (2.0 * p - (2.0 * p).sin()) + 300.0 * (2.0 * p).cos()) - 20.0 * p.cos() - 10.0 * p.sin(),
        ];
        let [fx, fy] = [0, 1].map(|i| f64::from(teeth) * 4.0 / TAU * (integral(exit)[i] - integral(entry)[i]));
        assert!((mill.steady("fx_n") - fx).hypot(mill.steady("fy_n") - fy) < 2e-3 * fx.hypot(fy));
        // Runout shares the chips out unevenly, but removes the same.
        let uneven = mill.set("law", "{type: linear, ktc: 1000}").set("tool.runout", runout).set("process.radial_depth", 10);
        assert_near(uneven.steady("torque_nm"), 0.08 * f64::from(teeth) * 4.0 * 10.0 / TAU, 5e-3);
    }
}

/// The torque of one tooth at one angle, from the floor that every single earlier pass has left.
fn height_map_torque(angle: f64) -> f64 {
    let profile = |r: f64| match r {
        ..4.0 => (4.0 - r) * 3_f64.to_radians().tan(),
        ..=4.5 => 0.5 - (0.25 - (r - 4.0).powi(2)).max(0.0).sqrt(),
        _ => f64::INFINITY,
    };
    let column = |i: i32| {
        let r = (f64::from(i) + 0.5) * 4.5 / 9000.0;
        let (x, y) = (1.05 + r * angle.cos(), r * angle.sin());
        let pass = |k: i32| {
            let back = f64::from(k) * 0.04 / 1.05;
            profile((x - 1.05 * back.cos()).hypot(y + 1.05 * back.sin()))
                + f64::from(k) * 0.013 / 3.0
        };
        ((1..170).map(pass).fold(1.3, f64::min) - profile(r)).max(0.0) * r * 4.5 / 9000.0
    };
    (0..9000).map(column).sum()
}

#[test]
fn a_tooths_chip_matches_a_map_of_every_pass() {
    let angles = [20, 45, 90, 135, 160, 200, 270];
    let sections = Folder::new()
        .script(&format!(
            r#"
        let tool = model("orbital-rey-1").variant(#{{ "tool.center_cutting_teeth": 3 }});
        for angle in {angles:?} {{
            let chip = chip_section(tool, #{{ angle: angle }});
            print(sum(chip.area_mm2 * chip.radius_mm));
        }}"#
        ))
        .numbers();
    let peak = height_map_torque(PI / 2.0);
    for (angle, section) in angles.into_iter().zip(sections) {
        let expected = height_map_torque(f64::from(angle).to_radians());
        assert!(
            (section - expected).abs() < 0.025 * peak,
            "at {angle}°: {section}, not {expected}"
        );
    }
}

#[test]
fn uneven_pitch_gives_the_tooth_after_the_wide_gap_more() {
    let slot = open("slot-rey").set("tool.teeth", 2).set("tool.pitch_angles", "[160, 200]");
    assert_near(slot.steady("max.lateral_n"), 3500.0 * 0.75 * 0.08 * 200.0 / 360.0, 1e-3);
}

#[test]
fn a_stack_costs_each_layer_its_own_volume() {
    let stack = "{pilot_diameter: 4, layers: [{thickness: 3, law: {type: linear, ktc: 800}}, \
                 {thickness: 2}], thickness: null}";
    let hole = open("orbital-rey-1").set("workpiece", stack).simulate_hole().unwrap();
    assert_near(
        at(&hole, "hole.energy_j"),
        PI / 4.0 * (11.1_f64.powi(2) - 16.0) * (3.0 * 0.8 + 2.0 * 3.5),
        2e-3,
    );
}

#[test]
fn both_feeds_are_reported_and_any_two_fix_the_third() {
    let outcome = open("orbital-rey-1").simulate().unwrap();
    assert_near(at(&outcome, "process.wall_feed_mm_per_rev"), 0.12 * 11.1 / 2.1, 1e-12);
    assert_near(
        at(&outcome, "process.ramp_angle_deg"),
        (0.013_f64 / 0.12).atan().to_degrees(),
        1e-12,
    );
    let repitched = open("orbital-rey-1").set("process.pitch", 0.01).simulate().unwrap();
    assert_near(at(&repitched, "process.axial_feed_mm_per_rev"), 0.01 * 0.12 / (TAU * 1.05), 1e-12);
    assert!(at(&repitched, "process.ramp_angle_deg") < 0.1 && repitched.warnings().is_empty());
}

#[test]
fn impossible_orbits_are_refused() {
    let refusal = |name, path, value| open(name).set(path, value).simulate().unwrap_err().brief();
    assert_holds(
        &refusal("orbital-rey-1", "process.hole_diameter", "8"),
        &["no wider than the tool"],
    );
    assert_holds(&refusal("orbital-rey-1", "process.hole_diameter", "19"), &["core of 1.000 mm"]);
    assert_holds(
        &refusal("orbital-rey-3", "tool.inner_radius", "2"),
        &["core of 1.900 mm", "pilot_diameter"],
    );
    assert_holds(
        &refusal("orbital-rey-1", "process.pitch", "9"),
        &["beyond the flutes", "flute_length"],
    );
    assert_holds(
        &refusal("orbital-rey-1", "process", "{pitch: 1, axial_feed: 0.01, tangential_feed: 0.1}"),
        &["contradict", "0.6597"],
    );
    assert_holds(
        &refusal("slot-rey", "tool.flute_length", "0.5"),
        &["axial_depth", "flute_length"],
    );
}

#[test]
fn the_fast_path_of_even_teeth_gives_what_the_plain_one_gives() {
    // Stating the even pitch makes the engine take every tooth and every element on its own.
    for (name, pitch) in [
        ("milling-half-immersion", "[90, 90, 90, 90]"),
        ("milling-deep-narrow", "[90, 90, 90, 90]"),
        ("orbital-balanced", "[120, 120, 120]"),
    ] {
        for direction in ["climb", "conventional"] {
            let fast = case(name)
                .set("law", KIENZLE)
                .set("process.direction", direction)
                .set("tool.corner_radius", 0.5);
            let plain = fast.set("tool.pitch_angles", pitch);
            for output in ["torque_nm", "thrust_n", "fy_n", "max.lateral_n"] {
                assert_near(fast.steady(output), plain.steady(output), 1e-7);
            }
        }
    }
}

#[test]
fn a_chip_narrower_than_an_element_is_not_lost_beside_a_corner() {
    let tool = "{diameter: 10, teeth: 4, corner_radius: 2, end_edge_angle: 96, runout: 2.5 µm, inner_radius: 0.5}";
    let shallow = open("orbital-rey-1")
        .set("tool", tool)
        .set("process", "{hole_diameter: 18.2, axial_feed: 0.0015, pitch: 0.03}");
    assert_near(shallow.steady("torque_nm"), 3.5 * 0.0015 * 18.2 * 18.2 / 8.0, 0.01);
}
