//! Tables from a caller's columns or rows, and from files.

use indexmap::IndexMap;

use super::call::{Arguments, Call, Host, Map, Value};
use crate::data::sheet;
use crate::data::table::{Column, Table};
use crate::formula::columns::common_length;
use crate::io::error::{Error, Result};

/// What a result says besides its numbers. Its warnings have been shown already.
const JUDGEMENTS: [&str; 3] = ["warnings", "checks", "verdict"];

/// A table as it is; a map of columns, in which a single value fills its column; or a list of rows.
pub fn table(host: &Host, value: Value) -> Result<Table> {
    let columns: Map = match value {
        Value::Table(table) => return Ok(*table),
        Value::Map(mut map) => {
            if matches!(map.get("warnings"), Some(Value::List(_))) {
                map.retain(|key, _| !JUDGEMENTS.contains(&key.as_str()));
            }
            flattened(*map, "").into_iter().collect()
        }
        Value::List(rows) if rows.iter().all(|row| row.map().is_some()) => {
            let (count, mut columns) = (rows.len(), IndexMap::<String, Vec<Value>>::new());
            for (index, row) in rows.into_iter().enumerate() {
                let Value::Map(row) = row else { continue };
                for (key, cell) in flattened(*row, "") {
                    columns.entry(key).or_insert_with(|| vec![Value::None; count])[index] = cell;
                }
            }
            columns.into_iter().map(|(name, cells)| (name, Value::List(cells))).collect()
        }
        _ => {
            return Err(Error::input("this is no table").cure(
                "give a sweep, a map of columns such as #{ feed: [0.1, 0.2] }, or a list of maps",
            ));
        }
    };
    let rows = common_length(columns.values().map(Value::length))?;
    let column = |(name, value): (&String, &Value)| {
        Ok((
            name.clone(),
            to_column(host, value, rows).map_err(|error| error.about(format!("`{name}`")))?,
        ))
    };
    columns.iter().map(column).collect()
}

/// The entries of maps within maps, under dotted names.
fn flattened(map: Map, prefix: &str) -> Vec<(String, Value)> {
    let entries = map.into_iter().flat_map(|(key, value)| match value {
        Value::Map(inner) => flattened(*inner, &format!("{prefix}{key}.")),
        value => vec![(format!("{prefix}{key}"), value)],
    });
    entries.collect()
}

/// A column of `rows` entries. Nothing is an empty cell, and a single value fills the column.
pub fn to_column(host: &Host, value: &Value, rows: usize) -> Result<Column> {
    common_length([Some(rows), value.length()])?;
    if let Value::Numbers(numbers) = value {
        return Ok(Column::Numbers(numbers.clone()));
    }
    let text_size = Column::TEXT + value.text().map_or(0, |text| text.len() / 8);
    host.budget.afford(rows * (1 + if value.number().is_some() { 0 } else { text_size }))?;
    if let Value::Truths(truths) = value {
        return Ok(truths.iter().map(bool::to_string).collect());
    }
    let cells = value.items();
    if cells.iter().filter_map(Value::number).any(|x| !x.is_finite()) {
        return Err(
            Error::input("a cell has no finite value").cure("check the arithmetic that led to it")
        );
    }
    let number = |cell: &Value| if let Value::None = cell { Some(f64::NAN) } else { cell.number() };
    let column: Option<Column> = cells.iter().map(number).collect();
    let Some(column) = column.or_else(|| cells.iter().map(Value::cell).collect()) else {
        return Err(Error::input("a cell holds more than one number or text")
            .cure("pick single values, such as `result.mean.thrust_n`"));
    };
    Ok(if value.length().is_none() { column.pick(&vec![0; rows]) } else { column })
}

pub fn read(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (host, file, page) =
        (call.host, arguments.text()?, arguments.options(&["sheet"])?.text("sheet")?);
    let sheet = sheet::read(&host.folder.join(file), page.as_deref(), &|_| true)?;
    host.warn(sheet.warnings.clone())?;
    let mut table = Table::default();
    for (index, header) in sheet.headers.iter().enumerate() {
        if table.has(&header.name) {
            return Err(Error::input(format!("two columns are named `{}`", header.name))
                .at(&header.place)
                .cure("rename one"));
        }
        let texts = || sheet.rows.iter().map(|row| &row[index].text);
        let number = |text: &String| {
            if text.is_empty() {
                Some(f64::NAN)
            } else {
                text.parse().ok().filter(|x: &f64| x.is_finite())
            }
        };
        table.set(
            &header.name,
            texts()
                .map(number)
                .collect::<Option<Column>>()
                .unwrap_or_else(|| texts().cloned().collect()),
        );
        table.units.extend(header.unit.clone().map(|unit| (header.name.clone(), unit)));
    }
    host.budget.charge_column(table.size());
    Ok(table.into())
}
