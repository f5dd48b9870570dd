//! Applies what a file states about its signals' units, scales and time, or refuses it by name.

use crate::data::number::short;
use crate::data::units;
use crate::io::error::{Error, Result};
use crate::lab::formats::names::{self, Nature};
use crate::lab::formats::statement::{Statement, Subject, Topic};
use crate::lab::formats::trace::{Axis, Trace, Traces};

const OR_IGNORE: &str =
    "if it does not hold for these numbers, pass over it with `--ignore` and its name";

/// Takes out the channels and the statements of these names.
pub fn leave_out(traces: &mut Traces, ignored: &[String]) {
    for name in ignored {
        let count = traces.list.len() + traces.statements.len();
        traces.list.retain(|trace| {
            !names::is_called(&trace.name, name)
                && !names::is_called(&format!("{}/{}", trace.group, trace.name), name)
        });
        traces.statements.retain(|statement| !names::is_called(&statement.key, name));
        if traces.list.len() + traces.statements.len() < count {
            traces.notes.push(format!("`{name}` is left out, as asked."));
        }
    }
}

/// `has_rate` tells that the user has given the rate, so that an unclear one of the file does no harm.
pub fn apply(traces: &mut Traces, has_rate: bool) -> Result<()> {
    let statements = std::mem::take(&mut traces.statements);
    let about = |topics: &'static [Topic]| {
        statements
            .iter()
            .filter(move |statement| statement.topic().is_some_and(|own| topics.contains(&own)))
    };
    // A column's own unit says that a scale has been applied; a unit in the header does not.
    let own_units: Vec<String> = traces.list.iter().map(|trace| trace.own_unit().into()).collect();
    for statement in about(&[Topic::Unit]) {
        label(statement, traces)?;
    }
    for statement in about(&[Topic::Scale]) {
        for (index, value) in targets(statement, &traces.list)? {
            if is_measured(&traces.list[index]) {
                let note = scale(statement, value, &mut traces.list[index], &own_units[index])?;
                traces.notes.extend(note.filter(|note| !traces.notes.contains(note)));
            }
        }
    }
    traces.list.iter_mut().try_for_each(take_factor)?;
    let needs_rate = !has_rate && !traces.list.iter().any(Trace::is_stated_time);
    let axis_unit = about(&[Topic::Unit]).find(|statement| statement.subject() == Subject::Axis);
    let axis_unit = axis_unit.map_or("", |statement| &statement.values[0]);
    let timings = about(&[Topic::Rate, Topic::TimeStep]).chain(about(&[Topic::StartTime]));
    match state_axes(timings, axis_unit, &mut traces.list) {
        Err(error) if needs_rate => return Err(error),
        _ => {}
    }
    axes_in_seconds(traces);
    Ok(())
}

/// Whether it may be a load, and is no time, counter or state.
fn is_measured(trace: &Trace) -> bool {
    trace.nature() != Nature::Other && !trace.is_stated_time() && !names::is_counter(&trace.name)
}

/// The places of the traces that `statement` is about, each with its value.
fn targets<'a>(statement: &'a Statement, list: &[Trace]) -> Result<Vec<(usize, &'a str)>> {
    let is_about = |trace: &Trace| {
        let is_load = trace.nature() == Nature::Load;
        let is_torque = names::is_torque(&trace.name);
        match statement.subject() {
            Subject::Axis => {
                trace.is_stated_time() || std::ptr::eq(trace, &list[0]) && trace.could_be_time()
            }
            Subject::Force => {
                (is_load && !is_torque)
                    || (trace.nature() == Nature::Unknown && !trace.could_be_time())
            }
            Subject::Torque => is_load && is_torque,
            Subject::Values | Subject::Other => true,
            Subject::Motion | Subject::Phase => {
                statement.names(&trace.name) || statement.has("sensor output")
            }
        }
    };
    let within: Vec<usize> = (0..list.len())
        .filter(|&at| list[at].is_within(statement, list) && is_about(&list[at]))
        .collect();
    let values = statement.values.iter().map(String::as_str);
    let channels: Vec<usize> = within
        .iter()
        .copied()
        .filter(|&at| !list[at].is_stated_time() && !list[at].could_be_time())
        .collect();
    match statement.values.len() {
        _ if within.is_empty() => Ok(Vec::new()),
        count if count == within.len() && count > 1 => Ok(within.into_iter().zip(values).collect()),
        count if count == channels.len() && count > 1 => {
            Ok(channels.into_iter().zip(values).collect())
        }
        // Each unit then goes to the channels of its kind.
        count
            if count == 1
                || statement
                    .values
                    .iter()
                    .all(|value| value == &statement.values[0] || units::is_known(value)) =>
        {
            let is_suited = |&(at, value): &(usize, &str)| {
                statement.topic() != Some(Topic::Unit)
                    || statement.subject() != Subject::Values
                    || suits(value, &list[at], statement)
            };
            Ok(values
                .flat_map(|value| within.iter().map(move |&at| (at, value)))
                .filter(is_suited)
                .collect())
        }
        _ => Err(statement
            .refusal("and it is not clear which value is that of which column")
            .cure(format!("give one for each column; {OR_IGNORE}"))),
    }
}

/// Whether a unit that is stated for no column in particular can be that of `trace`.
fn suits(unit: &str, trace: &Trace, statement: &Statement) -> bool {
    let unit = units::split_factor(unit).1;
    match () {
        () if statement.names(&trace.name) => true,
        () if units::are_alike(unit, "s") => trace.is_stated_time(),
        () if !is_measured(trace) || trace.could_be_time() => false,
        () if units::are_alike(unit, "N") => !names::is_torque(&trace.name),
        () if units::are_alike(unit, "N·m") => {
            names::is_torque(&trace.name)
                || statement.values.len() == 1 && trace.nature() == Nature::Unknown
        }
        // A length is no load's unit, and these words mean the units that are taken anyway.
        () => {
            !units::are_alike(unit, "mm")
                && !["si", "metric"].contains(&unit.to_lowercase().as_str())
                && units::quantity(unit).is_err()
        }
    }
}

/// Gives the stated unit to the traces that have none. What cannot be converted is refused when it is needed.
fn label(statement: &Statement, traces: &mut Traces) -> Result<()> {
    for (index, unit) in targets(statement, &traces.list)? {
        let (trace, unit) = (&mut traces.list[index], names::bare(unit));
        let own = trace.own_unit();
        if !names::is_unit(own) && trace.unit.is_empty() {
            trace.unit = unit.into();
        } else if units::are_alike(own, unit)
            && units::factor(own, unit)? != 1.0
            && statement.subject() != Subject::Values
        {
            let doubt = statement
                .refusal(&format!("but `{}` is labelled {own}, and is taken so", trace.name));
            traces.warnings.push(doubt.cure("mend the one that is wrong").into_warning());
        }
    }
    Ok(())
}

/// Turns raw numbers or volts into a load, and gives a note of that. `own` is the column's own unit.
fn scale(
    statement: &Statement,
    value: &str,
    trace: &mut Trace,
    own: &str,
) -> Result<Option<String>> {
    let unclear = |why: &str| {
        let cure = format!(
            "give the scale with its units and label the column, as in `200 N/V` and `Fz [V]`; {OR_IGNORE}"
        );
        statement.refusal(why).cure(cure)
    };
    let (number, unit) = statement.quantity(value).ok_or_else(|| unclear("which is no number"))?;
    if names::is_load_unit(own) || (number == 1.0 && unit.is_empty()) {
        return Ok(None);
    }
    let is_whole = trace.values.iter().all(|value| value.fract() == 0.0 || value.is_nan());
    let is_raw = (own.is_empty() && is_whole) || names::is_counts(own);
    let ratio = unit.replace(" per ", "/");
    let (factor, from, to) = match ratio
        .split_once('/')
        .map(|(over, under)| (over.trim(), under.trim()))
    {
        Some((load, signal)) if names::is_load_unit(load) => (number, signal, load),
        Some((signal, load)) if names::is_load_unit(load) => (1.0 / number, signal, load),
        // The sensitivity of another sensor.
        Some(_) => return Ok(None),
        None if statement.has("counts") => (1.0 / number, "counts", ""),
        None if is_raw && statement.has("scale scaling multiplier slope") && number.abs() < 1.0 => {
            (number, "counts", "")
        }
        // Volts stay labelled so, and draw a warning where they are taken for a load.
        None if names::is_signal(own) && !is_raw => return Ok(None),
        None => {
            return Err(unclear(
                "and it is not clear whether the numbers are to be multiplied by it, divided, or left",
            ));
        }
    };
    let volts = |unit: &str| {
        [("v", 1.0), ("volt", 1.0), ("volts", 1.0), ("mv", 1e-3)]
            .into_iter()
            .find(|(name, _)| unit.eq_ignore_ascii_case(name))
    };
    let labelled = if own.is_empty() { trace.unit.as_str() } else { own };
    let factor = match (volts(labelled), volts(from)) {
        (Some((_, own)), Some((_, from))) => factor * own / from,
        _ if (is_raw && names::is_counts(from)) || labelled.eq_ignore_ascii_case(from) => factor,
        _ if names::is_signal(labelled) => return Ok(None),
        // As counts, all of these would be next to nothing.
        _ if names::is_counts(from)
            && trace.values.iter().all(|value| (value * factor).abs() < 1e-2) =>
        {
            return Ok(None);
        }
        _ => {
            return Err(unclear(&format!(
                "and it is not clear whether `{}` is still in {from}",
                trace.name
            )));
        }
    };
    if !factor.is_normal() {
        return Err(unclear("which leaves no number"));
    }
    if !to.is_empty()
        && trace.nature() == Nature::Load
        && units::are_alike(to, "N·m") != names::is_torque(&trace.name)
    {
        return Ok(None);
    }
    trace.values.iter_mut().for_each(|value| *value *= factor);
    if !to.is_empty() || names::is_counts(&trace.unit) {
        trace.unit = to.into();
    }
    Ok(Some(format!("`{}: {value}` is applied.", statement.key)))
}

/// Multiplies the values by a factor in their unit, as in `10^3 N`.
fn take_factor(trace: &mut Trace) -> Result<()> {
    let (factor, unit) = units::split_factor(trace.own_unit());
    if factor != 1.0 && names::is_unit(unit) {
        trace.unit = unit.into();
        trace.values.iter_mut().for_each(|value| *value *= factor);
    }
    let mut words =
        trace.name.split([' ', '(', ')']).skip(1).filter(|word| word.starts_with(['x', '×', '*']));
    match words
        .find_map(units::multiplier)
        .filter(|factor| factor.log10().fract() == 0.0 && *factor != 1.0)
    {
        Some(factor) if trace.unit.is_empty() || !trace.name.contains(&trace.unit) => {
            Err(Error::input(format!(
                "it is not clear what the factor {} in `{}` means",
                short(factor),
                trace.name
            ))
            .cure("write it before the unit, as in `Fz [10^3 N]`"))
        }
        _ => Ok(()),
    }
}

/// Gives each trace the step and the start that are stated for it, unless its format has done so.
fn state_axes<'a>(
    statements: impl Iterator<Item = &'a Statement>,
    axis_unit: &str,
    list: &mut [Trace],
) -> Result<()> {
    let is_free: Vec<bool> = list.iter().map(|trace| trace.axis.is_none()).collect();
    // How narrowly each trace's step was stated. A test's own rate goes before the file's.
    let mut narrowness = vec![0; list.len()];
    for statement in statements {
        let own = 1
            + statement.group.len()
            + 1000 * usize::from(list.iter().any(|trace| statement.names(&trace.name)));
        for (index, value) in
            targets(statement, list)?.into_iter().filter(|(index, _)| is_free[*index])
        {
            let seconds = || {
                let is_bare = statement.quantity(value).is_some_and(|(_, unit)| unit.is_empty());
                let size = if is_bare { units::factor(axis_unit, "s").ok()? } else { 1.0 };
                Some(statement.number_in(value, "s")? * size)
            };
            if statement.topic() == Some(Topic::StartTime) {
                // A date or a time of day says when the test was made, and moves no sample.
                let start = seconds().filter(|start| start.abs() < 1e7);
                list[index]
                    .axis
                    .iter_mut()
                    .for_each(|axis| axis.start = start.unwrap_or(axis.start));
                continue;
            }
            let is_rate = statement.topic() == Some(Topic::Rate);
            let step =
                if is_rate { statement.number_in(value, "Hz").map(f64::recip) } else { seconds() };
            let unclear = |why| statement.refusal(why).cure("give the sampling rate with `--rate`");
            let axis = step
                .and_then(|step| Axis::new(0.0, step, "s"))
                .ok_or_else(|| unclear("which is no rate or step that can be used"))?;
            let is_other = |known: &Axis| (known.step / axis.step - 1.0).abs() > 0.02;
            if own == narrowness[index] && list[index].axis.as_ref().is_some_and(is_other) {
                return Err(unclear("but also another rate"));
            }
            if own > narrowness[index] {
                (list[index].axis, narrowness[index]) = (Some(axis), own);
            }
        }
    }
    Ok(())
}

/// Leaves out what runs over something other than time.
fn axes_in_seconds(traces: &mut Traces) {
    for mut trace in std::mem::take(&mut traces.list) {
        if let Some(axis) = &mut trace.axis {
            let Ok(size) = units::factor(&axis.unit, "s") else {
                let why = format!("it runs over `{}`, which is no unit of time", axis.unit);
                traces.leave_out(&trace.name, &why, "export it over s or ms");
                continue;
            };
            (axis.start, axis.step, axis.unit) = (axis.start * size, axis.step * size, "s".into());
        }
        traces.list.push(trace);
    }
}
