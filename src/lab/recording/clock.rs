//! The time of each sample, in seconds.

use crate::data::number::short;
use crate::data::statistics::mean;
use crate::data::units;
use crate::io::error::{Error, Result, Warning};
use crate::lab::formats::trace::{Trace, is_straight, usual_step};

/// A step of this many usual ones is a pause.
const PAUSE: f64 = 10.0;

/// A column of time in seconds. A stated `step` tells the unit of one that has none.
pub fn seconds(column: Trace, step: Option<f64>, notes: &mut Vec<String>) -> Result<Vec<f64>> {
    let (unit, first) = (column.own_unit(), column.values[0]);
    // A count since 1970 tells its unit by its size.
    let epoch =
        [1.0, 1e-3, 1e-6, 1e-9].into_iter().find(|size| (6e8..5e9).contains(&(first * size)));
    let by_step = || {
        let own = rate_of(&column.values).0.recip();
        [1e-3, 1e-6]
            .into_iter()
            .find(|size| step.is_some_and(|step| (own * size / step - 1.0).abs() < 0.02))
    };
    let size = match epoch.or_else(by_step).filter(|_| unit.is_empty()) {
        Some(size) => size,
        None if unit.is_empty() && column.name.eq_ignore_ascii_case("millis") => 1e-3,
        None => units::factor(unit, "s").map_err(|_| {
            Error::input(format!("`{unit}` is no unit of time")).cure("give s, ms or min")
        })?,
    };
    let is_date = first * size > 6e8;
    notes.extend(
        is_date.then(|| "The time is a date, and is counted from the first sample.".into()),
    );
    let mut time = column.values;
    time.iter_mut().for_each(|time| *time = (*time - if is_date { first } else { 0.0 }) * size);
    let repeats = time.array_windows().filter(|[a, b]| a == b).count();
    let is_rounded = 20 * repeats > time.len() && time.len() >= 20 && is_straight(&time);
    if (is_rounded || usual_step(&time) == Some(0.0)) && time.first() < time.last() {
        notes.push("Several samples share each time, and are spread evenly between.".into());
        if is_rounded { straighten(&mut time) } else { spread(&mut time) }
    }
    Ok(time)
}

/// Puts times that have been rounded on their line of least squares, from the first on.
fn straighten(time: &mut [f64]) {
    let (first, middle, level) = (time[0], (time.len() - 1) as f64 / 2.0, mean(time));
    let (along, square) =
        time.iter().enumerate().fold((0.0, 0.0), |(along, square), (row, time)| {
            let offset = row as f64 - middle;
            (along + offset * (time - level), square + offset * offset)
        });
    time.iter_mut().enumerate().for_each(|(row, time)| *time = first + row as f64 * along / square);
}

/// Says that a rate, which `source` gives, differs from the one that is `used`.
pub fn other_rate(used: f64, other: f64, source: &str, cure: &str) -> Option<Warning> {
    let message = format!(
        "the rate is taken as {} Hz, and not as the {} Hz that {source}",
        short(used),
        short(other)
    );
    ((used / other - 1.0).abs() > 0.02).then(|| Warning::new("two_rates", message, cure))
}

/// Gives samples that share a coarse time stamp times of their own.
fn spread(time: &mut [f64]) {
    let starts: Vec<usize> = (1..time.len()).filter(|&row| time[row] > time[row - 1]).collect();
    let (first, last) = (starts[0], starts[starts.len() - 1]);
    let (anchor, step) = match last > first {
        true => (time[first], (time[last] - time[first]) / (last - first) as f64),
        false => (time[first], (time[first] - time[0]) / first.max(time.len() - first) as f64),
    };
    time.iter_mut()
        .enumerate()
        .for_each(|(row, time)| *time = anchor + (row as f64 - first as f64) * step);
}

/// The rate between pauses, and their number.
pub fn rate_of(time: &[f64]) -> (f64, usize) {
    let longest =
        usual_step(time).filter(|&step| step > 0.0).map_or(f64::INFINITY, |step| PAUSE * step);
    let (mut pauses, mut paused) = (0, 0.0);
    for step in time.array_windows().map(|[a, b]| b - a).filter(|&step| step > longest) {
        (pauses, paused) = (pauses + 1, paused + step);
    }
    // A logger that stamps whole blocks of samples at once makes no pauses.
    if pauses > 20 {
        (pauses, paused) = (0, 0.0);
    }
    let rate = (time.len() - 1 - pauses) as f64 / (time[time.len() - 1] - time[0] - paused);
    (if (1e-30..1e30).contains(&rate) { rate } else { 1.0 }, pauses)
}
