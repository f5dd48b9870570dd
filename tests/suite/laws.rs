//! The built-in laws against their equations, worked by hand.

use proptest::prelude::*;

use crate::harness::*;

/// A cut with b = 2 mm, whose cutting, feed and passive force are Fc, Ff and Fl.
fn oblique(law: &str, rake: f64, lambda: f64, h: f64) -> cutforce::Model {
    let tool = format!("{{type: turning_tool, rake: {rake}, inclination: {}}}", -lambda);
    model(&format!(
        "{{tool: {tool}, law: {law}, process: {{type: turning, cutting_speed: 100, feed: {h}, \
         depth: 2}}}}"
    ))
}

fn forces(model: &cutforce::Model) -> [f64; 3] {
    ["cutting_n", "feed_n", "passive_n"].map(|output| model.steady(output))
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn merchants_rake_face_force_lies_along_the_chip_flow(rake in -10.0..30.0, lambda in -40.0..40.0, friction in 0.1..0.8, flow in 0.5..1.2_f64) {
        let law = format!("{{type: merchant, tau0: 500, pressure_factor: 0.1, friction: {friction}, chip_flow: {flow}}}");
        let [fc, ff, fl] = forces(&oblique(&law, rake, lambda, 0.1));
        let (gamma, lambda) = (f64::to_radians(rake), f64::to_radians(lambda));
        // The force on the tool, along the edge and up the rake face.
        let along_edge = fc * lambda.sin() - fl * lambda.cos();
        let up_the_face = (fc * lambda.cos() + fl * lambda.sin()) * gamma.sin() + ff * gamma.cos();
        assert!((along_edge.atan2(up_the_face) - flow * lambda).abs() < 1e-9);
    }

    #[test]
    fn merchants_work_is_shear_plus_friction(rake in -10.0..30.0, friction in 0.1..0.8) {
        let cut = oblique(&format!("{{type: merchant, tau0: 500, friction: {friction}}}"), rake, 0.0, 0.1);
        let ([fc, ff, _], gamma) = (forces(&cut), f64::to_radians(rake));
        let ratio = 0.1 / cut.steady("chip_thickness_mm");
        let phi = (ratio * gamma.cos()).atan2(1.0 - ratio * gamma.sin());
        let shear = 500.0 * 0.2 / phi.sin() * gamma.cos() / (phi - gamma).cos();
        assert_near(fc, shear + (fc * gamma.sin() + ff * gamma.cos()) * ratio, 1e-9);
        assert_near(phi, std::f64::consts::FRAC_PI_4 + (gamma - f64::atan(friction)) / 2.0, 1e-9);
    }
}

#[test]
fn merchants_friction_agrees_with_its_sliding_speed() {
    let folder = Folder::new();
    let path = project("tests/cases/twist-merchant-pilot.yaml");
    folder.run(&["simulate", &path, "--set", "law.sliding_ratio=0.5", "--edge", "edge.csv"]).ok();
    let edge = folder.columns("edge.csv");
    for (row, &friction) in edge["friction"].iter().enumerate() {
        let [phi, gamma] =
            ["shear_angle_deg", "rake_deg"].map(|column| edge[column][row].to_radians());
        let sliding = 0.5 * edge["speed_m_per_min"][row] * phi.sin() / (phi - gamma).cos();
        assert_near(friction, (0.26 * (sliding / 100.0).powf(-0.37)).clamp(0.2, 0.6), 1e-9);
        assert_near(phi, 40_f64.to_radians() + 0.5 * (gamma - friction.atan()), 1e-9);
    }
}

#[test]
fn kienzle_follows_its_formula_with_every_option() {
    let law = "{type: kienzle, kc11: 2000, mc: 0.25, kf11: 800, mf: 0.5, kp11: 300, mp: 0.4, \
               reference_rake: 6, kc_rake: 1, kf_inclination: -2, mp_rake: 0.5, speed_exponent: \
               -0.1, reference_speed: 200, min_thickness: 0.05}";
    let speed = 0.5_f64.powf(-0.1);
    let expected = |h: f64| {
        [2000.0 * 1.1 * h.powf(0.75), 800.0 * 0.8 * h.powf(0.5), 300.0 * h.powf(0.6 * 1.05)]
            .map(|per_mm| 2.0 * speed * per_mm)
    };
    for (h, expected) in [(0.2, expected(0.2)), (0.01, expected(0.05).map(|force| force / 5.0))] {
        for (got, expected) in forces(&oblique(law, -4.0, 10.0, h)).into_iter().zip(expected) {
            assert_near(got, expected, 1e-12);
        }
    }
}

#[test]
fn kienzle_holds_a_negative_correction_at_zero_and_names_the_radii() {
    let outcome = case("twist-kienzle").set("law.kf_rake", 8).simulate().unwrap();
    assert_holds(&outcome.warnings()[0].brief(), &["zone `lip`", "to 5.00 mm", "held at zero"]);
    assert!(at(&outcome, "zones.lip.thrust_n") > 0.0);
}

#[test]
fn a_law_is_judged_only_where_it_cuts() {
    let whole =
        case("twist-merchant-pilot").set("workpiece.pilot_diameter", 0).simulate().unwrap_err();
    assert_holds(
        &whole.brief(),
        &["zone `chisel`", "radius 0.00 to 1.50", "pilot_diameter", "indentation"],
    );
    assert!(case("twist-merchant-pilot").simulate().unwrap().warnings().is_empty());
}

#[test]
fn linear_laws_follow_their_formulas() {
    let linear = forces(&oblique(
        "{type: linear, ktc: 1000, kte: 20, krc: 400, kre: 30, kac: 100, kae: 5}",
        0.0,
        0.0,
        0.1,
    ));
    let (u, v, gamma) = (2.0 * (50.0 + 200.0), 2.0 * (180.0 + 60.0), 10_f64.to_radians());
    let face = forces(&oblique(
        "{type: rake_face, kuc: 500, kvc: 1800, kue: 200, kve: 60}",
        10.0,
        0.0,
        0.1,
    ));
    let expected =
        [240.0, 140.0, 30.0, u * gamma.sin() + v * gamma.cos(), u * gamma.cos() - v * gamma.sin()];
    linear
        .into_iter()
        .chain(face)
        .zip(expected)
        .for_each(|(got, expected)| assert_near(got, expected, 1e-12));
}

#[test]
fn a_blunt_wedge_nears_prandtls_punch() {
    // A flat punch takes 2k (1 + π/2). Piled-up material widens a blunt wedge's contact by half.
    let [fc, ff, _] = forces(&oblique("{type: indentation, shear_strength: 100}", -85.0, 0.0, 0.1));
    let slope = 85_f64.to_radians().tan();
    assert_near(ff / fc, 2.0 * slope, 1e-12);
    let pressure = ff / (1.5 * 2.0 * 2.0 * 0.1 * slope);
    assert_near(
        pressure,
        200.0 * (1.0 + 90_f64.to_radians() - 4.0 / 3.0 * 5_f64.to_radians()),
        5e-3,
    );
}
