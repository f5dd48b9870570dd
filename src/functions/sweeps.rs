//! What a caller can give `sweep` to vary.

use std::sync::Arc;

use indexmap::IndexMap;

use super::call::{Arguments, Call, Map, Value};
use crate::data::table::{Column, Table};
use crate::io::error::{Error, Result};
use crate::model::Model;
use crate::model::document::node::Node;
use crate::study::sweep::{Levels, Runs, Sweep};

/// A cell that is None leaves the model's own value.
fn levels(call: &Call<'_>, path: &str, cells: &[Option<&Value>]) -> Result<Levels> {
    if let Some(numbers) = cells.iter().map(|&cell| cell?.number()).collect::<Option<Vec<f64>>>() {
        return Ok(Levels::Numbers(numbers.into()));
    }
    let nodes = cells.iter().map(|cell| cell.map(|cell| call.entry(path, cell)).transpose());
    Ok(Levels::Nodes(nodes.collect::<Result<_>>()?))
}

fn grid(call: &Call<'_>, model: &Model, axes: &Map) -> Result<Sweep> {
    let axis = |(path, values): (&String, &Value)| {
        let levels = match values {
            Value::Numbers(numbers) => Levels::Numbers(numbers.clone()),
            Value::Range(first, last) => whole_numbers(*first, *last)?,
            listed => levels(call, path, &Vec::from_iter(listed.items().iter().map(Some)))?,
        };
        Ok((path.clone(), levels))
    };
    Sweep::grid(model, axes.iter().map(axis).collect::<Result<_>>()?)
}

fn whole_numbers(first: i64, last: i64) -> Result<Levels> {
    if last.saturating_sub(first) >= crate::io::limits::ROWS as i64 {
        return Err(Error::input("this range is over the limit of 10 million rows")
            .cure("take fewer values"));
    }
    Ok(Levels::Numbers(Arc::new((first..=last).map(|x| x as f64).collect())))
}

/// Cases that each override some paths. `name` labels a case.
fn listed(call: &Call<'_>, model: &Model, cases: &[Value]) -> Result<Sweep> {
    let mut columns = IndexMap::<&str, Vec<Option<&Value>>>::new();
    for (index, case) in cases.iter().enumerate() {
        let case = case.map().ok_or_else(|| {
            Error::input("a case is not a map").cure("write each as #{ \"process.feed\": 0.1 }")
        })?;
        for (path, value) in case {
            columns.entry(path).or_insert_with(|| vec![None; cases.len()])[index] = Some(value);
        }
    }
    // A decimal number is named as scripts print it.
    let name = |name: &Option<&Value>| match name {
        Some(Value::Number(x)) => format!("{x:?}"),
        other => other.and_then(Value::cell).unwrap_or_default(),
    };
    let names = columns.shift_remove("name").map(|names| names.iter().map(name).collect());
    let columns =
        columns.iter().map(|(&path, cells)| Ok((path.into(), levels(call, path, cells)?)));
    let mut sweep = Sweep::listed(model, columns.collect::<Result<_>>()?, cases.len())?;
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

pub fn sweep(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let model = arguments.model()?;
    let sweep = match arguments.any()? {
        Value::Map(axes) => grid(call, &model, &axes),
        Value::List(cases) => listed(call, &model, &cases),
        Value::Table(cases) => tabled(&model, &cases),
        _ => Err(Error::input("`sweep` has nothing to vary").cure(
            "give a map such as #{ \"process.feed\": [0.1, 0.2] }, a list of cases, or a table",
        )),
    }?;
    let Runs { table, warnings } = sweep.run()?;
    call.host.budget.charge(table.rows() as u64);
    call.host.used(&model, &warnings)?;
    Ok(table.into())
}
