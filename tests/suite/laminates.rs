//! The angle to the fibres, and delamination.

use std::f64::consts::PI;

use crate::harness::*;

#[test]
fn the_fibre_angle_turns_towards_the_axis() {
    // The first tooth starts on +x and cuts along −y. Fibres at 60° lie 30° from there, towards the axis at −x.
    let folder = Folder::new();
    let fibres = project("tests/cases/holes/fibres.yaml");
    folder
        .run(&["simulate", &fibres, "--set", "workpiece.laminate.plies=[60]", "--series", "s.csv"])
        .ok();
    let torque = |degrees: f64| {
        let (sin, cos) = (2.0 * degrees.to_radians()).sin_cos();
        (400.0 + 120.0 * sin - 90.0 * cos) * 0.1 * 100.0 / 8e3
    };
    let series = &folder.columns("s.csv")["torque_nm"];
    [(0, 30.0), (20, 10.0), (70, 140.0)]
        .into_iter()
        .for_each(|(step, theta)| assert_near(series[step], torque(theta), 1e-6));
}

#[test]
fn crossed_plies_take_turns_and_a_helix_sees_every_direction() {
    let folder = Folder::new();
    let fibres = project("tests/cases/holes/fibres.yaml");
    let plies = ["--set", "workpiece.laminate={plies: [0, 90], ply_thickness: 1}"];
    let hole = folder
        .run(
            &[&["simulate", &fibres, "--hole", "--series", "s.csv", "--json"], &plies[..]].concat(),
        )
        .json();
    assert_near(number(&hole, "hole.energy_j"), 0.4 * PI * 25.0 * 6.0, 2e-3);
    // After whole revolutions the teeth cut across the fibres of the first ply, and along those of the second.
    let torque = &folder.columns("s.csv")["torque_nm"];
    assert_near(torque[5 * 360], 490.0 / 800.0, 1e-6);
    assert_near(torque[15 * 360], 310.0 / 800.0, 1e-6);

    let helix = case("holes/fibres").set(
        "process",
        "{type: orbital, hole_diameter: 13, spindle_speed: 3000, feed: 0.1, pitch: 1}",
    );
    assert_near(
        helix.steady("torque_nm"),
        helix.set("law", "{type: linear, ktc: 400}").steady("torque_nm"),
        1e-3,
    );
    let bare = helix.set("workpiece.laminate", "null").simulate().unwrap_err().brief();
    assert_holds(&bare, &["direction of the fibres", "plies"]);
}

#[test]
fn mean_and_peak_torque_give_back_the_coefficients() {
    Folder::new().script(&format!(r#"
        let truth = model("{}").variant(#{{ "law.ktc_sin": 0 }});
        let result = simulate(truth);
        let tests = to_table(#{{ "process.feed": [0.1], "max.torque_nm": [result.max.torque_nm], torque_nm: [result.mean.torque_nm] }});
        let fit = calibrate(truth.variant(#{{ "law.ktc": 600, "law.ktc_cos": -20 }}), tests, ["ktc", "ktc_cos"]);
        expect(fit.model["law.ktc_cos"], -90, "0.1 %");"#, project("tests/cases/holes/fibres.yaml"))).ok();
}

#[test]
fn the_margin_follows_what_is_left_under_the_tip() {
    let laminate = case("holes/delamination");
    let margin =
        |model: &cutforce::Model| model.simulate_hole().unwrap().get("hole.delamination.margin");
    // A blind hole leaves eight plies, which bear 8^1.5 times as much as one.
    assert_near(
        margin(&laminate.set("process.depth", 5)).unwrap(),
        8_f64.powf(1.5) * margin(&laminate).unwrap(),
        1e-3,
    );
    let plies = "laminate: {ply_thickness: 0.125, modulus: 138 GPa, toughness: 260 J/m²}";
    let stack = |layers: String| laminate.set("workpiece", "null").set("workpiece.layers", layers);
    assert_near(
        margin(&stack(format!("[{{thickness: 3}}, {{thickness: 6, {plies}}}]"))).unwrap(),
        margin(&laminate).unwrap(),
        1e-6,
    );
    let backed = stack(format!("[{{thickness: 6, {plies}}}, {{thickness: 3}}]"));
    assert!(margin(&backed).is_err() && backed.simulate().unwrap().warnings().is_empty());
    assert_holds(
        &laminate.set("workpiece.laminate.modulus", "null").simulate().unwrap_err().brief(),
        &["both"],
    );
}
