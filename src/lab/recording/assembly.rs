//! From a file's traces to channels over one time.

use super::names::{self, Nature};
use super::trace::{Trace, Traces};
use super::{Channel, Recording};
use crate::data::number::short;
use crate::data::statistics::median;
use crate::data::units;
use crate::io::error::{Error, Result, Warning};

/// A step of this many usual ones is a pause.
const PAUSE: f64 = 10.0;

impl Trace {
    fn own_unit(&self) -> &str {
        if self.unit.is_empty() {
            units::split_name(&self.name).1.unwrap_or_default()
        } else {
            &self.unit
        }
    }

    fn nature(&self) -> Nature {
        names::nature(&self.name, self.own_unit())
    }

    fn rises(&self) -> bool {
        self.values.is_sorted()
            && (self.values.len() < 2 || self.values.first() < self.values.last())
    }

    /// Its usual step, if it rises by nearly the same from most samples to the next.
    fn even_step(&self) -> Option<f64> {
        let step = usual_step(&self.values).filter(|_| self.values.len() > 2 && self.rises())?;
        let even =
            self.values.array_windows().filter(|[a, b]| (b - a - step).abs() < 0.5 * step).count();
        (step > 0.0 && 3 * even >= 2 * (self.values.len() - 1)).then_some(step)
    }

    fn counts_rows(&self) -> bool {
        let is_plain =
            self.nature() == Nature::Unknown && self.own_unit().is_empty() && self.values.len() > 2;
        !self.is_stated_time()
            && (names::is_counter(&self.name)
                || is_plain
                    && self.values.array_windows().all(|[a, b]| b - a == 1.0 && a.fract() == 0.0))
    }

    fn is_stated_time(&self) -> bool {
        self.is_time
            || (names::is_time(&self.name) || units::are_alike(self.own_unit(), "s"))
                && self.rises()
    }
}

fn usual_step(values: &[f64]) -> Option<f64> {
    let steps: Vec<f64> =
        values.array_windows().step_by(values.len() / 5000 * 2 + 1).map(|[a, b]| b - a).collect();
    (!steps.is_empty()).then(|| median(&steps))
}

/// `rate` is in Hz, for a file that does not tell the time.
pub fn assemble(file: &str, mut traces: Traces, rate: Option<f64>) -> Result<Recording> {
    keep_one_length(&mut traces);
    let Traces { mut list, scalars, mut notes, mut warnings, .. } = traces;
    let stated = list.iter().position(|trace| trace.is_stated_time());
    let is_several = list.len() > 1;
    let counters: Vec<Trace> =
        list.extract_if(.., |trace| is_several && trace.counts_rows()).collect();
    notes
        .extend(counters.iter().map(|counter| format!("{} only counts the rows.", title(counter))));
    let clock = list.iter().find_map(|trace| trace.clock).or_else(|| clock_of(&scalars));
    let could_be_time = |trace: &Trace| {
        trace.nature() == Nature::Unknown
            && trace.own_unit().is_empty()
            && trace.even_step().is_some()
    };
    let column = match stated {
        Some(_) => list.iter().position(Trace::is_stated_time),
        None => list.iter().take(1).position(could_be_time).filter(|_| list.len() > 1),
    };
    let column = column.map(|index| list.remove(index));
    list.retain(|trace| !trace.is_stated_time());
    let count = list.first().map_or(0, |trace| trace.values.len());
    if count == 0 {
        let error = Error::input(format!("`{file}` has no channel with numbers"))
            .cure("export at least one force or torque, as a plain array");
        return Err(warnings.iter().fold(error, |error, warning| error.also(&warning.brief())));
    }

    let given = rate.map(|rate| [0.0, 1.0 / rate]).or(clock);
    let has_time = column.is_some() || given.is_some();
    let time = match column.filter(|_| stated.is_some() || given.is_none()) {
        Some(column) => {
            if stated.is_none() {
                notes.push(format!(
                    "{} rises evenly, and is taken as the time in seconds.",
                    title(&column)
                ));
            }
            seconds(column, &mut notes).map_err(|error| error.about(file))?
        }
        None => (0..count)
            .map(|row| given.map_or(row as f64, |[start, step]| start + row as f64 * step))
            .collect(),
    };
    if time.iter().any(|time| time.abs() > 1e100) {
        return Err(Error::input(format!("the time of `{file}` is beyond all measure"))
            .cure("check that the file is whole"));
    }
    let (own_rate, pauses) = rate_of(&time);
    notes.extend(
        (pauses > 0)
            .then(|| format!("The time has pauses, {pauses} in all, which the rate leaves out.")),
    );
    if let Some(rate) = rate.filter(|rate| (own_rate / rate - 1.0).abs() > 0.02 && count > 1) {
        warnings.push(Warning::new(
            format!(
                "the file's own time gives {} Hz, so the rate of {} Hz is not used",
                short(own_rate),
                short(rate)
            ),
            "leave it out, or mend the unit of the time",
        ));
    }
    Ok(Recording {
        channels: channels(list),
        time,
        has_time,
        states_time: stated.is_some() || clock.is_some(),
        rate: own_rate,
        notes,
        warnings,
    })
}

fn title(trace: &Trace) -> String {
    if trace.name.is_empty() { "The first column".into() } else { format!("`{}`", trace.name) }
}

fn channels(list: Vec<Trace>) -> Vec<Channel> {
    let (mut channels, mut taken) = (Vec::new(), std::collections::HashSet::new());
    for (number, trace) in (1..).zip(list) {
        let (nature, unit) = (trace.nature(), trace.own_unit().to_owned());
        let name = match trace.name {
            name if name.is_empty() => format!("ch{number}"),
            name if taken.contains(&name.to_lowercase()) => format!("{name} {number}"),
            name => name,
        };
        taken.insert(name.to_lowercase());
        channels.push(Channel { name, unit, nature, values: trace.values });
    }
    channels
}

/// Keeps the traces that go with the loads, or else with the most values.
fn keep_one_length(traces: &mut Traces) {
    for trace in &mut traces.list {
        let end = trace.values.iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1);
        trace.values.truncate(end);
    }
    let is_sound = |trace: &Trace| trace.values.iter().all(|value| value.abs() < 1e100);
    for trace in traces
        .list
        .extract_if(.., |trace| trace.values.is_empty() || !is_sound(trace))
        .collect::<Vec<_>>()
    {
        if let Some(sample) =
            trace.values.iter().position(|value| value.is_nan() || value.abs() >= 1e100)
        {
            traces.leave_out(
                &trace.name,
                &format!("sample {} has no value", sample + 1),
                "fill the gap, or cut the recording before it",
            );
        }
    }
    let Some(lead) = traces.list.iter().rev().max_by_key(|trace| {
        (trace.nature() == Nature::Load && trace.values.len() >= 20, trace.values.len())
    }) else {
        return;
    };
    let (length, step) = (lead.values.len() as f64, lead.clock.map(|[_, step]| step));
    let goes_along = |trace: &Trace| {
        let is_in_step =
            trace.clock.zip(step).is_none_or(|([_, own], step)| (own / step - 1.0).abs() < 1e-6);
        is_in_step && (trace.values.len() as f64 / length - 1.0).abs() <= 0.02
    };
    let others: Vec<String> = traces
        .list
        .extract_if(.., |trace| !goes_along(trace))
        .map(|trace| format!("`{}`", trace.name))
        .collect();
    if !others.is_empty() {
        let message = format!(
            "of another rate or length than the rest, and left out: {}",
            others[..others.len().min(12)].join(", ")
        );
        traces
            .warnings
            .push(Warning::new(message, "if they are needed, save them in a file of their own"));
    }
    let (longest, shortest) =
        (traces.longest(), traces.list.iter().map(|trace| trace.values.len()).min().unwrap_or(0));
    traces.list.iter_mut().for_each(|trace| trace.values.truncate(shortest));
    traces.notes.extend((shortest < longest).then(|| {
        format!(
            "The channels differ in length, and are cut to the shortest, from {longest} samples."
        )
    }));
}

fn clock_of(scalars: &[(String, f64)]) -> Option<[f64; 2]> {
    let step = scalars.iter().find_map(|(name, value)| {
        match name.to_lowercase().replace('_', "").as_str() {
            "fs" | "sr" | "rate" | "samplerate" | "samplingrate" | "samplingfrequency"
            | "samplefrequency" => Some(1.0 / value),
            "dt" | "ts" | "deltat" | "sampletime" | "sampleinterval" | "tinterval" => Some(*value),
            _ => None,
        }
    });
    step.filter(|step| (1e-12..1e9).contains(step)).map(|step| [0.0, step])
}

fn seconds(column: Trace, notes: &mut Vec<String>) -> Result<Vec<f64>> {
    let (unit, first) = (column.own_unit(), column.values[0]);
    // A count since 1970 tells its unit by its size.
    let epoch =
        [1.0, 1e-3, 1e-6, 1e-9].into_iter().find(|size| (6e8..5e9).contains(&(first * size)));
    let size = match epoch.filter(|_| unit.is_empty()) {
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
    if usual_step(&time) == Some(0.0) && time.first() < time.last() {
        notes.push("Several samples share each time, and are spread evenly between.".into());
        spread(&mut time);
    }
    Ok(time)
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
fn rate_of(time: &[f64]) -> (f64, usize) {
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
