//! What a script can give `sweep` to vary.

use std::sync::Arc;

use indexmap::IndexMap;
use rhai::{Array, Dynamic, Map};

use super::convert::{Call, to_numbers};
use super::host::Host;
use crate::data::table::{Column, Table};
use crate::formula::number;
use crate::io::error::{Error, Result};
use crate::model::Model;
use crate::model::document::node::Node;
use crate::study::sweep::{Levels, Runs, Sweep};

fn levels(call: &Call<'_>, path: &str, cells: &[Dynamic]) -> Result<Levels> {
    match cells.iter().map(number).collect::<Option<Vec<f64>>>() {
        Some(numbers) => Ok(Levels::Numbers(numbers.into())),
        None => Ok(Levels::Nodes(
            cells.iter().map(|cell| call.entry(path, cell).map(Some)).collect::<Result<_>>()?,
        )),
    }
}

fn grid(call: &Call<'_>, model: &Model, axes: &Map) -> Result<Sweep> {
    let axis = |(path, values): (&str, &Dynamic)| {
        let levels = match to_numbers(values) {
            Some(column) => Levels::Numbers(column.0),
            None if let Some(range) = values.read_lock::<std::ops::Range<i64>>() => {
                whole_numbers(range.start, range.end.saturating_sub(1))?
            }
            None if let Some(range) = values.read_lock::<std::ops::RangeInclusive<i64>>() => {
                whole_numbers(*range.start(), *range.end())?
            }
            None => levels(
                call,
                path,
                &values.clone().into_array().unwrap_or_else(|_| vec![values.clone()]),
            )?,
        };
        Ok((path.to_owned(), levels))
    };
    Sweep::grid(model, call.written_order(axes).into_iter().map(axis).collect::<Result<_>>()?)
}

fn whole_numbers(first: i64, last: i64) -> Result<Levels> {
    if last.saturating_sub(first) >= crate::io::limits::ROWS as i64 {
        return Err(Error::input("this range is over the limit of 10 million rows")
            .cure("take fewer values"));
    }
    Ok(Levels::Numbers(Arc::new((first..=last).map(|x| x as f64).collect())))
}

/// Cases that each override some paths. `name` labels a case.
fn listed(call: &Call<'_>, model: &Model, cases: &Array) -> Result<Sweep> {
    let mut columns = IndexMap::<String, Vec<Option<Dynamic>>>::new();
    for (index, case) in cases.iter().enumerate() {
        let case = case.read_lock::<Map>().ok_or(
            Error::input("a case is not a map").cure("write each as #{ \"process.feed\": 0.1 }"),
        )?;
        let is_known = case.keys().all(|path| columns.contains_key(path.as_str()));
        let entries = if is_known {
            case.iter().map(|(path, value)| (path.as_str(), value)).collect()
        } else {
            call.written_order(&case)
        };
        for (path, value) in entries {
            columns.entry(path.into()).or_insert_with(|| vec![None; cases.len()])[index] =
                Some(value.clone());
        }
    }
    let names = columns.shift_remove("name").map(|names| {
        names.iter().map(|name| name.as_ref().map(Dynamic::to_string).unwrap_or_default()).collect()
    });
    let column = |(path, cells): (String, Vec<Option<Dynamic>>)| {
        let levels = match cells.iter().cloned().collect::<Option<Array>>() {
            Some(cells) => levels(call, &path, &cells)?,
            None => Levels::Nodes(
                cells
                    .iter()
                    .map(|cell| cell.as_ref().map(|cell| call.entry(&path, cell)).transpose())
                    .collect::<Result<_>>()?,
            ),
        };
        Ok((path, levels))
    };
    let mut sweep =
        Sweep::listed(model, columns.into_iter().map(column).collect::<Result<_>>()?, cases.len())?;
    sweep.names = names;
    Ok(sweep)
}

/// One case for each row. A column's unit, if it has one, goes with its numbers.
fn tabled(model: &Model, cases: &Table) -> Result<Sweep> {
    let levels = |name: &String, column: &Column| match (column, cases.units.get(name)) {
        (Column::Numbers(numbers), None) if !numbers.iter().any(|x| x.is_nan()) => {
            Levels::Numbers(numbers.clone())
        }
        (_, unit) => {
            let text = |row| {
                Some(column.cell(row, crate::data::number::exact)).filter(|text| !text.is_empty())
            };
            let unit =
                unit.filter(|_| matches!(column, Column::Numbers(_))).map_or("", String::as_str);
            Levels::Nodes(
                (0..column.len())
                    .map(|row| text(row).map(|text| Node::text(format!("{text} {unit}").trim())))
                    .collect(),
            )
        }
    };
    let paths = cases.columns().filter(|(name, _)| *name != "name");
    let mut sweep = Sweep::listed(
        model,
        paths.map(|(name, column)| (name.clone(), levels(name, column))).collect(),
        cases.rows(),
    )?;
    sweep.names = cases.has("name").then(|| cases.get("name")).transpose()?.map(|names| {
        (0..names.len()).map(|row| names.cell(row, crate::data::number::exact)).collect()
    });
    Ok(sweep)
}

pub fn sweep(host: &Host, call: &Call<'_>, model: &Model, over: &Dynamic) -> Result<Table> {
    let sweep =
        match (over.read_lock::<Map>(), over.read_lock::<Array>(), over.read_lock::<Table>()) {
            (Some(axes), ..) => grid(call, model, &axes),
            (_, Some(cases), _) => listed(call, model, &cases),
            (.., Some(cases)) => tabled(model, &cases),
            _ => Err(Error::input("`sweep` has nothing to vary").cure(
                "give a map such as #{ \"process.feed\": [0.1, 0.2] }, a list of cases, or a table",
            )),
        }?;
    let Runs { table, warnings } = sweep.run()?;
    host.charge(table.rows() as u64);
    host.used(model, &warnings)?;
    Ok(table)
}
