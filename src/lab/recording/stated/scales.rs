//! The gains, sensitivities and factors that turn a file's numbers into loads.

use super::targets::{OR_IGNORE, is_measured, narrowness, targets};
use crate::data::number::short;
use crate::data::units;
use crate::io::error::{Error, Result};
use crate::lab::formats::names::{self, Nature};
use crate::lab::formats::statement::Statement;
use crate::lab::formats::trace::{Trace, Traces};

/// Gives each trace one scale, however often it is stated.
pub fn apply_scales(
    statements: Vec<&Statement>,
    traces: &mut Traces,
    own_units: &[String],
) -> Result<()> {
    // By trace: its scale, and how narrowly that was stated.
    let mut scales: Vec<Option<(Scale, usize)>> = vec![None; traces.list.len()];
    for statement in statements {
        let narrowness = narrowness(statement, &traces.list);
        for (index, value) in targets(statement, &traces.list)? {
            let trace = &traces.list[index];
            if !is_measured(trace) || scales[index].as_ref().is_some_and(|own| own.1 > narrowness) {
                continue;
            }
            let Some(scale) = scale(statement, value, trace, &own_units[index])? else { continue };
            match &scales[index] {
                None => scales[index] = Some((scale, narrowness)),
                Some((known, _)) if known.agrees_with(&scale) => {}
                Some((known, _)) => {
                    let why = format!("but also {} for `{}`", known.stated, trace.name);
                    return Err(statement.refusal(&why).cure(OR_IGNORE));
                }
            }
        }
    }
    for (trace, scale) in traces.list.iter_mut().zip(scales) {
        let Some((Scale { factor, unit, stated }, _)) = scale else { continue };
        trace.values.iter_mut().for_each(|value| *value *= factor);
        if !unit.is_empty() || names::is_counts(&trace.unit) {
            trace.unit = unit;
        }
        let note = format!("{stated} is applied.");
        traces.notes.extend((!traces.notes.contains(&note)).then_some(note));
    }
    Ok(())
}

/// What turns raw numbers or volts into a load.
#[derive(Clone)]
struct Scale {
    factor: f64,
    /// Of the load; empty if the scale does not tell it.
    unit: String,
    /// The statement, for messages.
    stated: String,
}

impl Scale {
    fn agrees_with(&self, other: &Self) -> bool {
        let size = units::factor(&other.unit, &self.unit).unwrap_or(1.0);
        (other.factor * size / self.factor - 1.0).abs() < 1e-3
    }
}

/// None if the statement does not hold for this trace. `own` is the column's own unit.
fn scale(statement: &Statement, value: &str, trace: &Trace, own: &str) -> Result<Option<Scale>> {
    let unclear = |why: &str| {
        let cure = format!(
            "give the scale with its units and label the column, as in `200 N/V` and `Fz [V]`; {OR_IGNORE}"
        );
        statement.refusal(why).cure(cure)
    };
    let (number, unit) = statement.quantity(value).ok_or_else(|| {
        unclear("which is no number, or has a comma that may stand between thousands")
    })?;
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
        // The header gives the load's unit, and the sensor's sensitivity only as a record.
        _ if names::is_load_unit(labelled) && !names::is_counts(from) => return Ok(None),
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
    Ok(Some(Scale { factor, unit: to.into(), stated: format!("`{}: {value}`", statement.key) }))
}

/// Multiplies the values by a factor in their unit, as in `10^3 N`.
pub fn take_factor(trace: &mut Trace) -> Result<()> {
    let (factor, unit) = units::split_factor(trace.own_unit());
    if unit != trace.own_unit() && names::is_unit(unit) {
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
