//! What `simulate`, `list` and `describe` print and save.

use crate::harness::*;

#[test]
fn json_has_the_documented_keys() {
    let drill = Folder::new().run(&["simulate", "twist-drill-c45", "--hole", "--json"]).json();
    assert_eq!((&drill["format"], &drill["warnings"]), (&1.into(), &serde_json::json!([])));
    for output in ["thrust_n", "torque_nm", "power_w", "fx_n", "fy_n", "lateral_n", "cutting_n"] {
        for stats in ["mean", "min", "max"] {
            let zones: f64 = ["chisel", "lip", "margin"]
                .iter()
                .map(|zone| number(&drill, &format!("zones.{zone}.{stats}.{output}")))
                .sum();
            assert!((zones - number(&drill, &format!("{stats}.{output}"))).abs() < 1e-9);
        }
        assert!(
            (number(&drill, &format!("hole.max.{output}"))
                - number(&drill, &format!("max.{output}")))
            .abs()
                < 1e-6
        );
    }
}

#[test]
fn a_holes_series_adds_up_to_its_energy() {
    let folder = Folder::new();
    for model in ["twist-drill-c45", "orbital-rey-1"] {
        let args = [
            "simulate",
            model,
            "--set",
            "workpiece.thickness=3",
            "--set",
            "resolution.steps=24",
            "--hole",
            "--json",
            "--series",
            "s.csv",
        ];
        let (result, series) = (folder.run(&args).json(), folder.columns("s.csv"));
        let (time, power) = (&series["time_s"], &series["power_w"]);
        assert_near(power.iter().sum::<f64>() * time[1], number(&result, "hole.energy_j"), 1e-9);
        assert_near(time[time.len() - 1], number(&result, "hole.time_s"), 5e-3);
        assert!(
            power[0] < 0.2 * number(&result, "mean.power_w")
                && power[power.len() - 1] < 1e-3 * number(&result, "mean.power_w")
        );
    }
}

#[test]
fn frames_turn_the_side_force_and_keep_its_size() {
    let folder = Folder::new();
    let in_frame = |model, frame| {
        folder.run(&["simulate", model, "--frame", frame, "--json", "--series", "s.csv"]).json()
    };
    let (tool, machine) =
        (in_frame("indexable-drill-24", "tool"), in_frame("indexable-drill-24", "machine"));
    assert!(number(&machine, "mean.fx_n").abs() < 1e-9);
    assert_near(number(&machine, "max.fx_n"), number(&tool, "mean.lateral_n"), 1e-4);
    // A quarter turn clockwise takes the tool's y to the machine's x.
    assert_near(folder.columns("s.csv")["fx_n"][90], number(&tool, "mean.fy_n"), 1e-9);
    // The center tooth lies along x and cuts towards −y, so its force stands still in the tool frame.
    assert_near(
        number(&in_frame("orbital-rey-2", "tool"), "zones.end.min.fy_n"),
        3500.0 * 0.013 * 2.0,
        1e-6,
    );
    folder.run(&["simulate", "slot-rey", "--frame", "orbit"]).fails(2, &["no orbit"]);
}

#[test]
fn the_edge_adds_up_to_the_totals() {
    let folder = Folder::new();
    for model in ["merchant-drill-4142", "orbital-rey-1", "slot-rey"] {
        let result = folder.run(&["simulate", model, "--json", "--edge", "e.csv"]).json();
        let edge = folder.columns("e.csv");
        let torque = (0..edge["tooth"].len()).map(|i| {
            ["cutting_n_per_mm", "width_mm", "radius_mm", "engaged"]
                .iter()
                .map(|column| edge[*column][i])
                .product::<f64>()
        });
        assert_near(torque.sum::<f64>() / 1e3, number(&result, "mean.torque_nm"), 1e-9);
    }
}

#[test]
fn a_hole_needs_a_thickness_and_a_process_that_makes_one() {
    Folder::new().run(&["simulate", "slot-rey", "--hole"]).fails(2, &["makes no hole"]);
    Folder::new()
        .run(&["simulate", "twist-drill-c45", "--set", "workpiece.thickness=null", "--hole"])
        .fails(2, &["needs a thickness"]);
}

#[test]
fn everything_listed_can_be_described() {
    let list = Folder::new().run(&["list"]).ok().out;
    let names: Vec<&str> = list
        .lines()
        .filter(|line| line.starts_with("  "))
        .filter_map(|line| line.trim().split("  ").next()?.split(", ").next())
        .collect();
    assert!(names.len() > 30);
    for name in names {
        assert!(Folder::new().run(&["describe", name]).ok().out.lines().count() > 3, "{name}");
    }
    Folder::new().run(&["describe", "kienzel"]).fails(2, &["`kienzle`"]);
}
