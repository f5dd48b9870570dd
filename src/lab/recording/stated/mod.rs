//! Applies what a file states about its signals' units, scales and time, or refuses it by name.

mod scales;
mod targets;

use self::scales::{apply_scales, take_factor};
use self::targets::{OR_IGNORE, narrowest_first, narrowness, targets};
use crate::data::units;
use crate::io::error::Result;
use crate::lab::formats::names;
use crate::lab::formats::statement::{Statement, Subject, Topic};
use crate::lab::formats::trace::{Axis, Trace, Traces};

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
    for statement in narrowest_first(about(&[Topic::Unit]), &traces.list) {
        label(statement, traces, &own_units)?;
    }
    apply_scales(narrowest_first(about(&[Topic::Scale]), &traces.list), traces, &own_units)?;
    traces.list.iter_mut().try_for_each(take_factor)?;
    let needs_rate = !has_rate && !traces.list.iter().any(Trace::is_stated_time);
    let axis_unit = about(&[Topic::Unit]).find(|statement| statement.subject() == Subject::Axis);
    let axis_unit = axis_unit.map_or("", |statement| &statement.values[0]);
    let timings =
        about(&[Topic::Rate]).chain(about(&[Topic::TimeStep])).chain(about(&[Topic::StartTime]));
    match state_axes(timings, axis_unit, &mut traces.list) {
        Err(error) if needs_rate => return Err(error),
        _ => {}
    }
    axes_in_seconds(traces);
    Ok(())
}

/// Gives the stated unit to the traces that have none. What cannot be converted is refused when it is needed.
fn label(statement: &Statement, traces: &mut Traces, own_units: &[String]) -> Result<()> {
    for (index, unit) in targets(statement, &traces.list)? {
        let (trace, unit) = (&mut traces.list[index], names::bare(unit));
        let own = trace.own_unit();
        if !names::is_unit(own) && trace.unit.is_empty() {
            trace.unit = unit.into();
        } else if units::are_alike(&own_units[index], unit)
            && units::factor(own, unit)? != 1.0
            && statement.subject() != Subject::Values
        {
            let doubt = statement
                .refusal(&format!("but `{}` is labelled {own}, and is taken so", trace.name));
            traces
                .warnings
                .push(doubt.cure("mend the one that is wrong").into_warning("two_units"));
        }
    }
    Ok(())
}

/// Gives each trace the step and the start that are stated for it, unless its format has done so.
fn state_axes<'a>(
    statements: impl Iterator<Item = &'a Statement>,
    axis_unit: &str,
    list: &mut [Trace],
) -> Result<()> {
    let is_free: Vec<bool> = list.iter().map(|trace| trace.axis.is_none()).collect();
    // How narrowly each trace's step was stated.
    let mut stated = vec![0; list.len()];
    for statement in statements {
        let own = narrowness(statement, list);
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
            // `Dt = 10 mm` is a diameter, and a `Sample time` as long as the recording its duration.
            let unit = statement.quantity(value).unwrap_or_default().1;
            let is_other_quantity = !is_rate && step.is_none() && units::is_known(&unit);
            let duration =
                list[index].axis.as_ref().map(|axis| axis.step * list[index].values.len() as f64);
            let is_duration =
                step.zip(duration).is_some_and(|(step, whole)| (step / whole - 1.0).abs() < 0.02);
            if is_other_quantity || is_duration {
                continue;
            }
            let unclear = |why| {
                statement
                    .refusal(why)
                    .cure(format!("give the sampling rate with `--rate`; {OR_IGNORE}"))
            };
            let axis = step
                .and_then(|step| Axis::new(0.0, step, "s"))
                .ok_or_else(|| unclear("which is no rate or step that can be used"))?;
            let is_other = |known: &Axis| (known.step / axis.step - 1.0).abs() > 0.02;
            if own == stated[index] && list[index].axis.as_ref().is_some_and(is_other) {
                return Err(unclear("but also another rate"));
            }
            if own > stated[index] {
                (list[index].axis, stated[index]) = (Some(axis), own);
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
