//! What the lines above a table of tests state: the units of its loads, or a condition of all its tests.

use super::Column;
use crate::data::number::short;
use crate::data::sheet::Sheet;
use crate::data::units;
use crate::io::error::Warning;
use crate::lab::columns::{Glossary, Meaning};
use crate::lab::formats::statement::{Statement, Topic};
use crate::lab::formats::{names, text};
use crate::model::checked::Checked;

/// Gives the stated units to the columns that have none, and warns of what is stated but not used.
pub fn apply(
    table: &Sheet,
    glossary: &Glossary<'_>,
    model: &Checked,
    ignored: &[String],
    columns: &mut [Column<'_>],
    warnings: &mut Vec<Warning>,
) {
    let lines: Vec<&str> = table.preamble.iter().map(|line| line.text.as_str()).collect();
    for (line, mut statement) in text::statements(&lines) {
        if ignored.iter().any(|name| names::is_called(&statement.key, name)) {
            continue;
        }
        statement.place = Some(table.preamble[line].place.clone());
        let doubt = match statement.topic() {
            Some(Topic::Unit) => (!label(&statement, columns)).then(|| {
                (
                    "which is not used".to_owned(),
                    "put each unit into its column's header".to_owned(),
                )
            }),
            _ => other_condition(&statement, glossary, model, columns),
        };
        warnings.extend(doubt.map(|(why, cure)| {
            statement.refusal(&why).cure(cure).into_warning("unused_condition")
        }));
    }
}

/// Whether all that `statement` says of the bare columns is understood.
fn label(statement: &Statement, columns: &mut [Column<'_>]) -> bool {
    let mut is_understood = true;
    for unit in statement.values.iter().map(|unit| names::bare(unit)) {
        for column in
            columns.iter_mut().filter(|column| column.unit.is_none() && column.factor == 1.0)
        {
            if let Meaning::Output(path) = &column.meaning
                && units::are_alike(unit, units::split_suffix(path).1)
            {
                column.unit = Some(unit.into());
            }
        }
        let is_usual = ["si", "metric", "mm", "mm/rev", "m/min", "rpm"]
            .contains(&unit.to_lowercase().as_str());
        is_understood &= is_usual || names::is_load_unit(unit);
    }
    let is_bare = |column: &Column<'_>| {
        column.unit.is_none() && matches!(column.meaning, Meaning::Input(_) | Meaning::Output(_))
    };
    is_understood || !columns.iter().any(is_bare)
}

/// Why and how to mend it, if `statement` gives a condition that neither the model nor a column has.
fn other_condition(
    statement: &Statement,
    glossary: &Glossary<'_>,
    model: &Checked,
    columns: &[Column<'_>],
) -> Option<(String, String)> {
    let (number, unit) = statement.quantity(statement.values.first()?)?;
    let (meaning, _) =
        glossary.read(&statement.key, Some(unit.as_str()).filter(|unit| !unit.is_empty())).ok()?;
    let Meaning::Input(path) = &meaning else { return None };
    let (param, _) =
        model.find(path).filter(|_| columns.iter().all(|column| column.meaning != meaning))?;
    let stated = number * units::factor(&unit, &param.unit).ok()?;
    let why = match model.number(path) {
        Some(own) if (own - stated).abs() <= 0.005 * stated.abs() => return None,
        Some(own) => format!("but the model's `{path}` of {} is used", short(own)),
        None => format!("but the model gives no `{path}`"),
    };
    Some((why, format!("if the line holds for the tests, add `--set {path}={}`", short(stated))))
}
