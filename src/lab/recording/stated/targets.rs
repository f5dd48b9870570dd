//! Which channels a statement is about.

use crate::data::units;
use crate::io::error::Result;
use crate::lab::formats::names::{self, Nature};
use crate::lab::formats::statement::{Statement, Subject, Topic};
use crate::lab::formats::trace::{self, Trace};

pub const OR_IGNORE: &str =
    "if it does not hold for these numbers, pass over it with `--ignore` and its name";

/// How few channels a statement is about. That of a channel goes before a test's, and a test's before the file's.
pub fn narrowness(statement: &Statement, list: &[Trace]) -> usize {
    let names_channel = list.iter().any(|trace| statement.names(units::split_name(&trace.name).0));
    let names_kind = statement.subject() != Subject::Values;
    1 + usize::from(names_kind) + 2 * statement.group.len() + 10_000 * usize::from(names_channel)
}

pub fn narrowest_first<'a>(
    all: impl Iterator<Item = &'a Statement>,
    list: &[Trace],
) -> Vec<&'a Statement> {
    let mut all = Vec::from_iter(all);
    all.sort_by_cached_key(|statement| std::cmp::Reverse(narrowness(statement, list)));
    all
}

/// Whether it may be a load, and is no time, counter or state.
pub fn is_measured(trace: &Trace) -> bool {
    trace.nature() != Nature::Other && !trace.is_stated_time() && !names::is_counter(&trace.name)
}

/// The places of the traces that `statement` is about, each with its value.
pub fn targets<'a>(statement: &'a Statement, list: &[Trace]) -> Result<Vec<(usize, &'a str)>> {
    let (subject, is_within) = (statement.subject(), trace::scope(statement, list));
    let is_about = |trace: &Trace| {
        let is_load = trace.nature() == Nature::Load;
        let is_torque = names::is_torque(&trace.name);
        match subject {
            Subject::Axis if statement.gives_load_unit() => statement.names(&trace.name),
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
    let within: Vec<usize> =
        (0..list.len()).filter(|&at| is_within(&list[at]) && is_about(&list[at])).collect();
    let values = statement.values.iter().map(String::as_str);
    let channels: Vec<usize> = within
        .iter()
        .copied()
        .filter(|&at| !list[at].is_stated_time() && !list[at].could_be_time())
        .collect();
    // A list of units may stand in the order of the columns, or name one unit of each kind.
    let is_in_order = |columns: &[usize]| {
        let is_misplaced = |(&at, unit): (&usize, &str)| {
            statement.topic() == Some(Topic::Unit)
                && list[at].nature() == Nature::Load
                && !suits(unit, &list[at], statement)
        };
        columns.len() == statement.values.len()
            && !columns.iter().zip(values.clone()).any(is_misplaced)
    };
    match statement.values.len() {
        _ if within.is_empty() => Ok(Vec::new()),
        2.. if is_in_order(&within) => Ok(within.into_iter().zip(values).collect()),
        2.. if is_in_order(&channels) => Ok(channels.into_iter().zip(values).collect()),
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
