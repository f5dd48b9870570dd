//! The shares of a machine's power, torque, thrust and speed that a cut takes.
//!
//! The spindle's inertia evens out the teeth, so power and torque count by their means over a
//! revolution. The thrust counts by its peak.

use std::f64::consts::TAU;

use cutforce_api::{Problem, Values};

use crate::data::results::checks::{Check, MACHINE, SPINDLE_SPEED};
use crate::data::results::loads::Stats;
use crate::data::results::outcome::ExpectedError;

/// One check for each limit that `machine` states. `error` is that of the `loads`, if it is known.
pub fn checks(
    machine: &Values,
    rpm: f64,
    loads: &Stats,
    error: Option<&ExpectedError>,
) -> Result<Vec<Check>, Problem> {
    let power = loads.mean.get("power_w").unwrap_or_default().abs();
    let axial = |name: &str| Some(loads.max.get(name)?.max(-loads.min.get(name)?));
    let mut checks = Vec::new();
    for key in MACHINE.into_iter().filter(|key| machine.value(key).is_some()) {
        if rpm == 0.0 && key != "thrust" && (key != "power" || machine.rows(key).is_some()) {
            return Err(Problem::at(key, "this limit needs the spindle's speed")
                .cure("give the workpiece's `process.diameter`"));
        }
        let taken = match key {
            "power" => power / machine.number("efficiency")?,
            "torque" => power / (rpm * TAU / 60.0),
            "thrust" => axial("thrust_n").or(axial("feed_n")).unwrap_or_default(),
            _ => rpm,
        };
        let had = machine
            .rows(key)
            .map_or_else(|| machine.number(key), |rows| on_curve(key, rows, rpm))?;
        let error = error.filter(|_| key != SPINDLE_SPEED);
        let percent =
            error.map_or(0.0, |error| if key == "thrust" { error.feed } else { error.cutting });
        checks.push(Check::new(key, taken, had).with_error(percent));
    }
    Ok(checks)
}

/// Below a curve's first speed the machine keeps its torque, and above the last it keeps its power.
fn on_curve(key: &str, rows: &[Values], rpm: f64) -> Result<f64, Problem> {
    let point = |row: &Values| Ok([row.number("spindle_speed")?, row.number(key)?]);
    let points = rows.iter().map(point).collect::<Result<Vec<_>, Problem>>()?;
    if let Some(before) = points.array_windows().position(|[a, b]| b[0] < a[0]) {
        return Err(Problem::at(format!("{key}.{}", before + 1), "the curve's speeds fall here")
            .cure("list `[spindle_speed, value]` by rising speed"));
    }
    let (is_power, next) = (key == "power", points.partition_point(|point| point[0] < rpm));
    match (next.checked_sub(1).map(|before| points[before]), points.get(next)) {
        (Some([n0, a]), Some([n1, b])) => Ok(a + (b - a) * (rpm - n0) / (n1 - n0)),
        (None, Some([first, value])) => Ok(if is_power { value * rpm / first } else { *value }),
        (Some([last, value]), None) => Ok(if is_power { value } else { value * last / rpm }),
        (None, None) => Err(Problem::at(key, "this curve has no rows")
            .cure("give a number, or rows of `[spindle_speed, value]`")),
    }
}
