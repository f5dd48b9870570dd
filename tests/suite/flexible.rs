//! Tools that bend.

use crate::harness::*;

/// The error of the diameter in µm, from entry to exit of a thin plate.
fn errors(model: &cutforce::Model, nominal: f64) -> Vec<f64> {
    let outcome = model
        .set("workpiece.thickness", 2.5)
        .set("resolution", "{elements: 30, steps: 60}")
        .simulate_hole()
        .unwrap();
    let json: serde_json::Value = serde_json::from_str(&outcome.to_json()).unwrap();
    json["hole"]["profile"]
        .as_array()
        .unwrap()
        .iter()
        .map(|point| 1e3 * (number(point, "diameter_mm") - nominal))
        .collect()
}

#[test]
fn a_very_stiff_tool_is_a_rigid_one() {
    for (name, nominal) in [("orbital-rey-1", 11.1), ("indexable-drill-24", 24.0)] {
        let stiff = open(name).set("tool.stiffness", 1e6);
        assert!(errors(&stiff, nominal).iter().all(|error| error.abs() < 0.01));
        assert_near(stiff.steady("lateral_n"), open(name).steady("lateral_n"), 3e-3);
    }
}

#[test]
fn the_tip_stands_where_the_spring_balances_the_force() {
    let folder = Folder::new();
    let path = project("tests/cases/milling-half-immersion.yaml");
    for model in ["orbital-rey-1", "indexable-drill-24", &path] {
        folder
            .run(&["simulate", model, "--set", "tool.stiffness=8", "--series", "series.csv"])
            .ok();
        let series = folder.columns("series.csv");
        for (force, deflection) in [("fx_n", "deflection_x_um"), ("fy_n", "deflection_y_um")] {
            assert!(
                series[force]
                    .iter()
                    .zip(&series[deflection])
                    .all(|(force, deflection)| (force - 8.0 * deflection).abs() < 0.5),
                "{model}"
            );
        }
    }
}

#[test]
fn a_balanced_orbital_tool_loses_twice_its_deflection() {
    let balanced = open("orbital-rey-3").set("tool.stiffness", 10).set("tool.flute_length", 1.3);
    let folder = Folder::new();
    folder.run(&["simulate", "orbital-rey-3", "--series", "rigid.csv"]).ok();
    // The wall is cut when the first tooth points outwards, at the first step.
    let radial_force = folder.columns("rigid.csv")["fx_n"][0];
    assert_near(errors(&balanced, 11.1)[20], 2.0 * radial_force / 10.0, 0.05);
}

#[test]
fn reys_three_holes_have_their_shapes() {
    let [one, two, three] = [1, 2, 3].map(|tool| {
        errors(
            &open(&format!("orbital-rey-{tool}")).set("tool", "{stiffness: 8, flute_length: 1.5}"),
            11.1,
        )
    });
    let taper = |errors: &[f64]| errors[0] - errors[errors.len() - 1];
    assert!(taper(&one) > 15.0);
    assert!((5.0..0.7 * taper(&one)).contains(&taper(&two)));
    assert!(three[0] < -3.0 && taper(&three) < -3.0);
}

#[test]
fn a_long_flute_recuts_the_wall() {
    let long = errors(&open("orbital-rey-3").set("tool.stiffness", 8), 11.1);
    assert!(long.iter().all(|error| error.abs() < 1.0), "{long:?}");
}

#[test]
fn a_drills_hole_follows_the_push_on_its_corner() {
    // The peripheral insert lies along +x of the tool frame.
    let drill = open("indexable-drill-24").set("tool.stiffness", 30);
    assert_near(errors(&drill, 24.0)[6], 2.0 * drill.steady("fx_n") / 30.0, 0.02);
    // A twist drill's corners stand off the x axis by half the web.
    let uneven = open("twist-drill-c45")
        .set("tool", "{lip_height_error: 0.02, stiffness: 50, point_angle: 170}");
    let push =
        uneven.steady("fx_n") * (1.0 - 0.24_f64.powi(2)).sqrt() - uneven.steady("fy_n") * 0.24;
    assert_near(errors(&uneven, 10.0)[4], 2.0 * push.abs() / 50.0, 0.02);
}

#[test]
fn an_overhang_is_a_clamped_beam() {
    let beam =
        open("orbital-rey-2").set("tool", "{overhang: 30, modulus: 600 GPa, beam_diameter: 8}");
    assert_near(
        beam.steady("process.stiffness_n_per_um"),
        3.0 * 600.0 * std::f64::consts::PI * 64.0 / 27_000.0,
        1e-12,
    );
}

#[test]
fn a_solution_that_does_not_settle_is_a_failure() {
    for (model, stiffness) in [("orbital-rey-1", "0.01"), ("orbital-rey-3", "0.5")] {
        Folder::new()
            .run(&["simulate", model, "--set", &format!("tool.stiffness={stiffness}")])
            .fails(1, &["does not settle"]);
    }
}
