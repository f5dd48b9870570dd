//! From the traces of one test to channels over one time.

use std::collections::HashSet;

use super::{Channel, Recording, clock};
use crate::data::number::short;
use crate::io::error::{Error, Result, Warning};
use crate::lab::formats::names::{self, Nature};
use crate::lab::formats::trace::{Axis, Trace, Traces};

fn counts_rows(trace: &Trace) -> bool {
    let is_plain =
        trace.nature() == Nature::Unknown && trace.own_unit().is_empty() && trace.values.len() > 2;
    let rises_by_one =
        || trace.values.array_windows().all(|[a, b]| b - a == 1.0 && a.fract() == 0.0);
    !trace.is_stated_time() && (names::is_counter(&trace.name) || is_plain && rises_by_one())
}

/// `rate` is in Hz, for a file that does not tell the time.
pub fn assemble(file: &str, mut traces: Traces, rate: Option<f64>) -> Result<Recording> {
    leave_out_gaps(&mut traces);
    align(&mut traces);
    let Traces { mut list, mut notes, mut warnings, .. } = traces;
    let is_several = list.len() > 1;
    let counters: Vec<Trace> =
        list.extract_if(.., |trace| is_several && counts_rows(trace)).collect();
    notes
        .extend(counters.iter().map(|counter| format!("{} only counts the rows.", title(counter))));
    let axis = list.iter().find_map(|trace| trace.axis.clone());
    let mut times =
        list.extract_if(.., |trace| trace.is_stated_time()).collect::<Vec<_>>().into_iter();
    let stated = times.next();
    warnings.extend(stated.as_ref().and_then(|first| other_time(first, times)));
    let is_unnamed_time = stated.is_none() && list.len() > 1 && list[0].could_be_time();
    let unnamed = is_unnamed_time.then(|| list.remove(0));
    let count = list.first().map_or(0, |trace| trace.values.len());
    if count == 0 {
        let error = Error::input(format!("`{file}` has no channel with numbers"))
            .cure("export at least one force or torque, as a plain array");
        return Err(warnings.iter().fold(error, |error, warning| error.also(&warning.brief())));
    }

    let (start, stated_step) =
        (axis.as_ref().map_or(0.0, |axis| axis.start), axis.as_ref().map(|axis| axis.step));
    let step = rate.map(f64::recip).or(stated_step);
    let states_time = stated.is_some() || axis.is_some();
    let unnamed = unnamed.filter(|_| step.is_none());
    notes.extend(unnamed.iter().map(|column| {
        format!("{} rises evenly, and is taken as the time in seconds.", title(column))
    }));
    let column = stated.or(unnamed);
    let has_time = column.is_some() || step.is_some();
    let time = match column {
        Some(column) => {
            clock::seconds(column, stated_step, &mut notes).map_err(|error| error.about(file))?
        }
        None => (0..count).map(|row| start + row as f64 * step.unwrap_or(1.0)).collect(),
    };
    if time.iter().any(|time| time.abs() > 1e100) {
        return Err(Error::input(format!("the time of `{file}` is beyond all measure"))
            .cure("check that the file is whole"));
    }
    let (own_rate, pauses) = clock::rate_of(&time);
    notes.extend(
        (pauses > 0)
            .then(|| format!("The time has pauses, {pauses} in all, which the rate leaves out.")),
    );
    if let Some(rate) = rate.filter(|rate| (own_rate / rate - 1.0).abs() > 0.02 && count > 1) {
        let message = format!(
            "the file's own time gives {} Hz, so the rate of {} Hz is not used",
            short(own_rate),
            short(rate)
        );
        warnings.push(Warning::new(
            "doubtful_time",
            message,
            "leave it out, or mend the unit of the time",
        ));
    }
    // An export may hold only every so many of the samples that its header speaks of.
    let is_thinned = |step: &f64| {
        let ratio = 1.0 / (step * own_rate);
        rate.is_none()
            && (1.5..500.0).contains(&ratio)
            && (ratio / ratio.round() - 1.0).abs() < 1e-3
    };
    if let Some(step) = stated_step.filter(|step| count > 2 && !is_thinned(step)) {
        warnings.extend(clock::other_rate(
            own_rate,
            step.recip(),
            "the header states",
            "check which one holds",
        ));
    }
    Ok(Recording {
        test: String::new(),
        channels: channels(list),
        time,
        has_time,
        states_time,
        rate: own_rate,
        notes,
        warnings,
    })
}

/// The warning of further columns of time that differ from the `first`.
fn other_time(first: &Trace, mut others: impl Iterator<Item = Trace>) -> Option<Warning> {
    let ends = |trace: &Trace| [trace.values[0], trace.values[trace.values.len() - 1]];
    let [start, end] = ends(first);
    let slack = 2.0 * (end - start) / first.values.len() as f64;
    let is_date = |trace: &Trace| trace.values[0] > 6e8;
    let other = others.find(|other| {
        let differs = ends(other).into_iter().zip([start, end]).any(|(a, b)| (a - b).abs() > slack);
        differs && other.own_unit() == first.own_unit() && is_date(other) == is_date(first)
    })?;
    Some(Warning::new(
        "several_clocks",
        format!(
            "all channels are laid over `{}`, though `{}` gives other times",
            first.name, other.name
        ),
        "save each time with its channels in a file of its own, or leave some out with `--ignore`",
    ))
}

fn title(trace: &Trace) -> String {
    if trace.name.is_empty() { "The first column".into() } else { format!("`{}`", trace.name) }
}

fn channels(list: Vec<Trace>) -> Vec<Channel> {
    let (mut channels, mut taken) = (Vec::new(), HashSet::new());
    for (number, trace) in (1..).zip(list) {
        let (nature, unit) = (trace.nature(), trace.own_unit().to_owned());
        let is_of_test =
            !trace.group.is_empty() && trace.name.starts_with(&format!("{}/", trace.group));
        let name = match trace.name {
            name if name.is_empty() => format!("ch{number}"),
            name if taken.contains(&name.to_lowercase()) => format!("{name} {number}"),
            name => name,
        };
        taken.insert(name.to_lowercase());
        channels.push(Channel { name, unit, nature, is_of_test, values: trace.values });
    }
    channels
}

/// A trace may end in missing values, but one with a gap cannot be used.
fn leave_out_gaps(traces: &mut Traces) {
    for mut trace in std::mem::take(&mut traces.list) {
        let end = trace.values.iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1);
        trace.values.truncate(end);
        match trace.values.iter().position(|value| value.is_nan() || value.abs() >= 1e100) {
            Some(gap) => {
                let why = format!("sample {} has no value", gap + 1);
                traces.leave_out(&trace.name, &why, "fill the gap, or cut the recording before it");
            }
            None => traces.list.extend((end > 0).then_some(trace)),
        }
    }
}

/// Cuts all traces to the time that they share with the longest load, and leaves out those that do not go with it.
fn align(traces: &mut Traces) {
    let size = |trace: &&Trace| {
        (trace.nature() == Nature::Load && trace.values.len() >= 20, trace.values.len())
    };
    let Some(lead) = traces.list.iter().rev().max_by_key(size) else { return };
    let (length, lead_axis) = (lead.values.len() as f64, lead.axis.clone());
    let has_column = traces.list.iter().any(Trace::is_stated_time);
    // By how many samples it starts after the lead. It is none at another rate.
    let delay = |trace: &Trace| match (&trace.axis, &lead_axis) {
        (Some(own), Some(lead)) if !has_column || trace.values.len() as f64 != length => {
            let origins = own.origin.zip(lead.origin).map_or(0.0, |(own, lead)| own - lead);
            ((own.step / lead.step - 1.0).abs() < 1e-6)
                .then(|| ((own.start - lead.start + origins) / lead.step).round())
        }
        _ => Some(0.0),
    };
    let goes_along = |trace: &Trace| {
        let own = trace.values.len() as f64;
        delay(trace).is_some_and(|delay| match delay {
            // Without a stated start, only the same length says that two traces belong together.
            0.0 => (own / length - 1.0).abs() <= 0.02 || (trace.is_stated_time() && own > length),
            _ => {
                (delay + own).min(length) - delay.max(0.0)
                    >= length * if trace.nature() == Nature::Other { 0.98 } else { 0.5 }
            }
        })
    };
    let others: Vec<String> = traces
        .list
        .extract_if(.., |trace| !goes_along(trace))
        .map(|trace| format!("`{}`", trace.name))
        .collect();
    if !others.is_empty() {
        let message = format!(
            "of another rate, start or length than the rest, and left out: {}",
            others[..others.len().min(12)].join(", ")
        );
        traces.warnings.push(Warning::new(
            "left_out",
            message,
            "if they are needed, save them in a file of their own",
        ));
    }
    let delays: Vec<f64> =
        traces.list.iter().map(|trace| delay(trace).unwrap_or_default()).collect();
    let first = delays.iter().copied().fold(0.0, f64::max);
    let ends =
        traces.list.iter().zip(&delays).map(|(trace, delay)| delay + trace.values.len() as f64);
    let (count, longest) =
        ((ends.fold(length, f64::min) - first).max(0.0) as usize, traces.longest());
    for (trace, delay) in traces.list.iter_mut().zip(delays) {
        trace.values.drain(..((first - delay) as usize).min(trace.values.len()));
        trace.values.truncate(count);
        trace.axis = lead_axis
            .clone()
            .map(|axis| Axis { start: axis.start + first * axis.step, ..axis })
            .or(trace.axis.take());
    }
    let note = format!(
        "The channels start or end at different times, and are cut to the {count} samples that they share, from {longest}."
    );
    traces.notes.extend((count < longest).then_some(note));
}
