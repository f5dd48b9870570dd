//! Drills against closed forms, over random tools.

use std::f64::consts::PI;

use proptest::prelude::*;

use crate::harness::*;

const KIENZLE: &str = "{type: kienzle, kc11: 1900, mc: 0.2, kf11: 750, mf: 0.45, reference_rake: \
                       6, kc_rake: 1, kf_rake: 2}";

prop_compose! {
    /// A tool whose lengths are in `unit` of this size in mm, and its diameter.
    fn twist_drill(unit: &'static str, size: f64)(
        diameter in 2.0..40.0, point in 80.0..170.0, helix in 5.0..40.0, web in 0.08..0.35, chisel in 105.0..140.0,
        flutes in 1..5, thinned in proptest::option::of(0.0..1.0),
    ) -> (String, f64) {
        let (diameter, web): (f64, f64) = (diameter, web * diameter);
        let thinning = thinned.map_or("null".into(), |kept: f64| format!("{{chisel_length: {} {unit}, rake: -10}}", kept * web / size));
        let lengths = format!("diameter: {} {unit}, web_thickness: {} {unit}", diameter / size, web / size);
        let tool = format!("{{type: twist_drill, {lengths}, point_angle: {point}, helix_angle: {helix}, chisel_edge_angle: {chisel}, flutes: {flutes}, thinning: {thinning}}}");
        (tool, diameter)
    }
}

prop_compose! {
    fn indexable_drill()(
        radius in 8.0..25.0, shape in prop::sample::select(vec!["square", "trigon", "triangle", "rhombic_80", "round"]),
        corner in 0.0..1.2, tilts in [-8.0..8.0, -8.0..8.0], height in -0.4..0.4, angle in 150.0..210.0,
    ) -> (String, f64) {
        let radius: f64 = radius;
        let insert = |zone, angle: f64, outer: f64, height: f64, tilt: f64| format!(
            "{{zone: {zone}, angle: {angle}, rake: 6, shape: {shape}, size: {}, corner_radius: {corner}, outer_radius: {outer}, height: {height}, tilt: {tilt}}}", 0.62 * radius);
        let inserts = [insert("outer", 0.0, radius, height, tilts[0]), insert("inner", angle, 0.55 * radius, 0.0, tilts[1])];
        (format!("{{type: indexable_drill, inserts: [{}]}}", inserts.join(", ")), 2.0 * radius)
    }
}

fn any_drill() -> impl Strategy<Value = (String, f64)> {
    let uneven = (twist_drill("mm", 1.0), 0.0..0.15).prop_map(|((tool, diameter), error)| {
        (
            tool.replace("flutes: 1", "flutes: 2")
                .replace("flutes", &format!("lip_height_error: {error}, flutes")),
            diameter,
        )
    });
    prop_oneof![twist_drill("mm", 1.0), uneven, indexable_drill()]
}

fn drill(tool: &str, law: &str, feed: f64) -> cutforce::Model {
    model(&format!(
        "{{tool: {tool}, law: {law}, process: {{type: drilling, cutting_speed: 100, feed: \
         {feed}}}}}"
    ))
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn torque_balances_the_volume((tool, diameter) in any_drill(), feed in 0.03..0.4, pilot in prop_oneof![Just(0.0), 0.0..0.8]) {
        let model = drill(&tool, "{type: linear, ktc: 2000}", feed).set("workpiece.pilot_diameter", pilot * diameter);
        assert_near(model.steady("torque_nm"), 2.0 * feed * diameter.powi(2) * (1.0 - pilot * pilot) / 8.0, 2e-3);
    }

    #[test]
    fn a_whole_hole_costs_its_volume((tool, diameter) in any_drill(), feed in 0.1..0.4, thickness in 0.3..10.0, tilt in prop_oneof![Just(0.0), -20.0..20.0]) {
        let tilt: f64 = tilt;
        let top = thickness + diameter * tilt.to_radians().tan().abs() / 2.0;
        let layers = format!("{{entry_angle: {tilt}, layers: [{{thickness: {top}}}, {{thickness: 1.5, law: {{ktc: 500}}}}]}}");
        let hole = drill(&tool, "{type: linear, ktc: 2000}", feed).set("workpiece", layers).set("resolution.steps", 36).simulate_hole().unwrap();
        let area = PI * diameter.powi(2) / 4.0;
        assert_near(at(&hole, "hole.removed_volume_mm3"), area * (top + 1.5), 3e-3);
        assert_near(at(&hole, "hole.energy_j"), area * (2.0 * top + 0.5 * 1.5), 3e-3);
    }

    #[test]
    fn symmetric_drills_have_no_side_force((tool, _) in twist_drill("mm", 1.0), feed in 0.03..0.4) {
        let even = drill(&tool.replace("flutes: 1", "flutes: 2"), KIENZLE, feed);
        // The least error in height makes the engine work out every flute, in place of one for all.
        let listed = even.set("tool.lip_height_error", 1e-13);
        assert_eq!(even.steady("lateral_n"), 0.0);
        assert!(listed.steady("lateral_n") < 1e-8 * listed.steady("thrust_n"));
        assert_near(listed.steady("thrust_n"), even.steady("thrust_n"), 1e-9);
    }

    #[test]
    fn inch_and_metric_agree((inch, _) in twist_drill("in", 25.4), feed in 0.03..0.4) {
        let to_mm = |word: &str| word.parse::<f64>().map_or(word.into(), |x| (25.4 * x).to_string());
        let pieces: Vec<String> = inch.split(" in,").map(|piece| piece.rsplit_once(' ').map(|(rest, last)| format!("{rest} {}", to_mm(last))).unwrap()).collect();
        let metric = drill(&pieces.join(","), KIENZLE, feed);
        let inch = drill(&inch, KIENZLE, 1.0)
            .set("process.feed", format!("{} ipr", feed / 25.4))
            .set("process.cutting_speed", format!("{} sfm", 100.0 / 0.3048))
            .set("law.kc11", format!("{} ksi", 1900.0 / 6.894_757_293_168));
        for output in ["thrust_n", "torque_nm", "power_w"] {
            assert_near(inch.steady(output), metric.steady(output), 1e-9);
        }
    }

    #[test]
    fn the_default_resolution_has_converged((tool, _) in any_drill(), feed in 0.05..0.4) {
        let model = drill(&tool, KIENZLE, feed);
        for output in ["thrust_n", "torque_nm"] {
            assert_near(model.steady(output), model.set("resolution.elements", 4000).steady(output), 5e-3);
        }
    }
}

#[test]
fn the_lip_has_the_angles_of_the_closed_form() {
    let folder = Folder::new();
    folder
        .run(&[
            "simulate",
            "twist-drill-c45",
            "--set",
            "resolution.elements=2000",
            "--edge",
            "edge.csv",
        ])
        .ok();
    let edge = folder.columns("edge.csv");
    assert_eq!(edge["radius_mm"].len(), 4000);
    let (p, helix) = (59_f64.to_radians(), 30_f64.to_radians());
    for (row, &r) in edge["radius_mm"].iter().enumerate().filter(|(_, r)| **r > 1.51) {
        let (beta, lead) = ((1.2 / r).asin(), r / 5.0 * helix.tan());
        let rake = (lead * beta.cos() / (p.sin() - p.cos() * lead * beta.sin())).atan()
            - (beta.tan() * p.cos()).atan();
        let kappa = (p.tan() * beta.cos()).atan();
        for (column, expected) in [
            ("rake_deg", rake),
            ("inclination_deg", (beta.sin() * p.sin()).asin()),
            ("kappa_deg", kappa),
        ] {
            assert!((edge[column][row] - expected.to_degrees()).abs() < 1e-4, "{column} at {r}");
        }
        assert_near(edge["speed_m_per_min"][row], 24.0 * r, 1e-12);
        assert_near(edge["uncut_chip_thickness_mm"][row], 0.1 * kappa.sin(), 1e-6);
    }
}

#[test]
fn both_forms_of_an_edge_table_give_the_twist_drill() {
    let folder = Folder::new();
    let drill = "{base: twist-drill-c45, tool: {margin: null}, law: {zones: null}, workpiece: \
                 {pilot_diameter: 3.2}}";
    folder.write("drill.yaml", drill);
    let numbers = folder.script(r#"
        let drill = model("drill.yaml");
        let whole = edge(drill.variant(#{ "workpiece.pilot_diameter": 3.1, "resolution.elements": 3000 }));
        let e = whole.filter(whole.tooth == 0);
        let points = #{ x: e.x_mm, y: e.y_mm, z: e.height_mm, rake: e.rake_deg };
        let angles = #{ radius: e.radius_mm, kappa: e.kappa_deg, rake: e.rake_deg, inclination: e.inclination_deg };
        for tool in [#{}, #{ type: "edge_table", points: points }, #{ type: "edge_table", angles: angles }] {
            print(simulate(drill.variant(#{ tool: tool })).mean.thrust_n);
        }"#).numbers();
    assert_near(numbers[1], numbers[0], 1e-3);
    assert_near(numbers[2], numbers[0], 1e-3);
}

#[test]
fn an_inclined_face_pushes_the_drill_aside_only_on_entry() {
    let tilted = open("twist-drill-c45").set("workpiece.entry_angle", 15).simulate_hole().unwrap();
    assert!(at(&tilted, "hole.max.lateral_n") > 100.0);
    assert_eq!(at(&tilted, "mean.lateral_n"), 0.0);
    assert!(at(&open("twist-drill-c45").simulate_hole().unwrap(), "hole.max.lateral_n") < 1e-6);
}

#[test]
fn a_hole_takes_the_time_of_its_travel() {
    let lip_height =
        ((25.0_f64 - 1.44).sqrt() - 1.2 / 53_f64.to_radians().tan()) / 59_f64.to_radians().tan();
    let rate = 0.2 * 120_000.0 / (PI * 10.0) / 60.0;
    assert_near(
        at(&open("twist-drill-c45").simulate_hole().unwrap(), "hole.time_s"),
        (20.0 + lip_height + 0.1) / rate,
        1e-9,
    );
}

#[test]
fn a_turning_nose_keeps_the_chip_area() {
    for kappa in [45, 90, 95] {
        for depth in [0.2, 2.0] {
            let tool =
                format!("{{type: turning_tool, cutting_edge_angle: {kappa}, nose_radius: 0.8}}");
            let turning = case("turning-merchant")
                .set("tool", tool)
                .set("law", "{type: linear, ktc: 2000, kfc: 500}")
                .set("process.depth", depth);
            assert_near(turning.steady("cutting_n"), 2000.0 * 0.2 * depth, 1e-9);
            assert!(turning.steady("passive_n") > 0.0);
        }
    }
}
