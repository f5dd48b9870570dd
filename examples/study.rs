//! A study of one drill in Rust: measure, calibrate, sweep, optimise, plan, and look for chatter.
//!
//! The recording and the tests are synthetic. With your own, give a file's path in place of each table.

use cutforce::{
    Goal, Grid, Limit, LobeSearch, Model, Registry, Table, Tests, Treatment, Uncertainty, Warning,
    measure,
};

const DRILL: &str = "
tool: {type: twist_drill, diameter: 12, point: carbide}
material: C45
process: {type: drilling, cutting_speed: 80, feed: 0.25}
workpiece: {thickness: 20}
machine: {power: 3 kW}
";

fn tell(warnings: &[Warning]) {
    for warning in warnings {
        eprintln!("{warning}");
    }
}

/// Three seconds at 1 kHz: idle, a cut at 1,500 N, and idle again, all with an offset of 40 N.
fn recording() -> cutforce::Result<Table> {
    let times = || (0..3000).map(|sample| f64::from(sample) / 1000.0);
    let force = |time: f64| {
        40.0 + (97.0 * time).sin() + if (1.0..2.0).contains(&time) { 1500.0 } else { 0.0 }
    };
    Table::default().with_column("time [s]", times())?.with_column("Fz [N]", times().map(force))
}

fn main() -> cutforce::Result<()> {
    let registry = Registry::default();
    let drill = Model::from_yaml(DRILL, &registry)?;

    for test in measure(recording()?, &Treatment::new())? {
        tell(test.warnings());
        println!("The recording's mean thrust is {:.0} N.\n", test.mean("Fz")?);
    }

    let tests = Table::default()
        .with_column("process.feed", [0.08, 0.15, 0.22, 0.3])?
        .with_column("torque_nm", [4.6, 7.3, 9.9, 12.5])?;
    let fit = drill.calibrate(&Tests::new(tests), &["law.kc11", "law.mc"])?;
    tell(fit.warnings());
    println!("{}", fit.estimates());
    let drill = fit.model()?;

    let spread = drill.uncertainty(&Uncertainty::new().output("torque_nm").samples(200))?;
    tell(spread.warnings());
    println!("{}", spread.bands());

    let runs = drill.sweep(&Grid::new().numbers("process.feed", [0.1, 0.2, 0.3]))?;
    tell(runs.warnings());
    for (power, verdict) in
        runs.table().column("power_w")?.iter().zip(runs.table().texts("verdict")?)
    {
        println!("{power:.0} W: {verdict}");
    }

    let goal = Goal::minimize("process.cycle_time_s").over("process.feed", 0.08, 0.3);
    let optimum = drill.optimize(&goal.within(Limit::at_most("torque_nm", 10.0)))?;
    tell(optimum.warnings());
    println!("\n{}", optimum.table());

    let stack = Model::open("stack-drill", &registry)?;
    let plan = stack.plan(&[Limit::at_most("thrust_n", 500.0)])?;
    tell(plan.warnings());
    println!("{}The planned hole takes {:.1} s.\n", plan.table(), plan.seconds());

    let cutter = Model::open("end-mill-16", &registry)?;
    let speeds = (45..=90).map(|hundreds| 100.0 * f64::from(hundreds));
    let lobes = cutter.lobes(&LobeSearch::new().speeds(speeds).limit_of(
        "process.axial_depth",
        0.0,
        16.0,
    ))?;
    tell(lobes.warnings());
    for (rpm, depth) in lobes.best() {
        println!("At {rpm} rpm the cutter is stable down to {depth:.1} mm.");
    }
    Ok(())
}
