//! The studies as a Rust program calls them, against closed forms.

use cutforce::{Goal, Grid, Limit, LobeSearch, Table, Tests, Treatment, Uncertainty, measure};

use crate::harness::*;

/// Its torque is kc f D²/8 = 25 f N·m.
const DRILL: &str = "
tool: {type: edge_table, points: [[0, 0, 0, 0], [5, 0, 0, 0]]}
law: {type: linear, ktc: 2000, kfc: 1000}
process: {type: drilling, spindle_speed: 600, feed: 0.2}
workpiece: {thickness: 6}";

#[test]
fn a_sweep_an_optimum_and_a_plan_meet_the_torques_formula() {
    let drill = model(DRILL);
    let grid = Grid::new().texts("law.ktc", ["1 GPa", "2 GPa"]).numbers("process.feed", [0.1, 0.2]);
    let torques = drill.sweep(&grid).unwrap().table().column("torque_nm").unwrap();
    for (got, expected) in torques.iter().zip([1.25, 2.5, 2.5, 5.0]) {
        assert_near(*got, expected, 1e-6);
    }
    let goal = Goal::minimize("process.cycle_time_s").over("process.feed", 0.05, 0.3);
    let optimum = drill.optimize(&goal.within(Limit::at_most("torque_nm", 4.0))).unwrap();
    assert_near(optimum.at().next().unwrap().1, 0.16, 1e-5);
    assert_eq!(Vec::from_iter(optimum.binding()), ["torque_nm"]);
    let plan = drill.plan(&[Limit::at_most("torque_nm", 4.0)]).unwrap();
    assert_near(plan.seconds(), 6.0 / 0.16 / 10.0, 0.03);
    assert_eq!(plan.table().texts("binds").unwrap()[0], "torque_nm");
}

#[test]
fn a_fit_finds_its_coefficient_and_a_scatter_its_deviation() {
    let tests = Table::default()
        .with_column("process.feed", [0.1, 0.2])
        .unwrap()
        .with_column("torque_nm", [3.0, 6.0]);
    let fit = model(DRILL).calibrate(&Tests::new(tests.unwrap()), &["ktc"]).unwrap();
    assert_near(fit.value("law.ktc").unwrap(), 2400.0, 1e-6);
    assert_near(fit.model().unwrap().steady("torque_nm"), 6.0, 1e-6);
    let spread = model(DRILL)
        .uncertainty(&Uncertainty::new().normal("law.ktc", 100.0).output("torque_nm"))
        .unwrap();
    assert_near(spread.bands().column("torque_nm.std").unwrap()[0], 0.25, 0.06);
}

#[test]
fn a_recording_and_lobes_are_those_of_the_command() {
    let folder = Folder::new();
    let rows = (0..3000).map(|row| {
        format!(
            "{},{}\n",
            f64::from(row) / 1e3,
            if (1000..2000).contains(&row) { 1.54 } else { 0.04 }
        )
    });
    folder.write("cut.csv", format!("t [s],Fz [kN]\n{}", String::from_iter(rows)));
    let tests = measure(folder.path("cut.csv"), &Treatment::new()).unwrap();
    assert_near(tests[0].mean("Fz").unwrap(), 1.5, 1e-6);
    assert_eq!(Vec::from_iter(tests[0].channels()), [("Fz", "kN")]);
    assert_holds(&tests[0].mean("Fx").unwrap_err().to_string(), &["Fz"]);

    let lobes = open("milling-benchmark").lobes(&LobeSearch::new().speeds([12000.0])).unwrap();
    let of_command =
        folder.run(&["lobes", "milling-benchmark", "--speeds", "12000", "--json"]).json();
    assert_near(
        lobes.table().column("limit").unwrap()[0],
        number(&of_command, "points.0.limit"),
        1e-12,
    );
}

#[test]
fn bad_requests_are_errors() {
    let (drill, feed) = (model(DRILL), "process.feed");
    let goal = || Goal::maximize("power_w").over(feed, 0.1, 0.2);
    for (error, part) in [
        (drill.sweep(&Grid::new().numbers(feed, [0.1]).numbers(feed, [0.2])).err(), "twice"),
        (drill.sweep(&Grid::new().numbers(feed, [f64::NAN])).err(), feed),
        (drill.optimize(&Goal::maximize("power_w")).err(), "varies from 1"),
        (drill.optimize(&Goal::maximize("power_w").over(feed, 0.1, f64::NAN)).err(), "no range"),
        (
            drill.optimize(&goal().within(Limit::at_most("thrust_n", f64::NAN))).err(),
            "no finite number",
        ),
        (drill.optimize(&goal().within(Limit::at_most("thrust", 1.0))).err(), "thrust_n"),
        (drill.plan(&[Limit::at_least("thrust_n", 1.0)]).err(), "only lowers"),
        (drill.uncertainty(&Uncertainty::new().normal(feed, -1.0)).err(), "no scatter"),
        (
            drill.lobes(&LobeSearch::new().speeds([600.0]).limit_of(feed, 0.1, f64::NAN)).err(),
            "range",
        ),
        (measure(Table::default(), &Treatment::new().rate(0.0)).err(), "above 0"),
        (Table::default().with_column("a", [1.0]).unwrap().with_column("b", []).err(), "1 rows"),
    ] {
        assert_holds(&error.unwrap().to_string(), &[part]);
    }
}
