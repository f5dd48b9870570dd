//! Tables in scripts: their columns, rows, filters and order.

use std::sync::Arc;

use rhai::{Array, Dynamic, Engine, Map, NativeCallContext};

use super::columns::{marked_rows, position};
use super::convert::{Call, from_column, from_number, to_column};
use super::host::Host;
use crate::data::sheet;
use crate::data::table::{Column, Table};
use crate::formula::columns::Mask;
use crate::formula::{self, Answer, Options};
use crate::io::error::{Error, Result};
use crate::report::text;

fn row(table: &Table, row: usize) -> Map {
    let cell = |column: &Column| match column {
        Column::Numbers(values) => from_number(values[row]),
        Column::Texts(texts) => texts[row].as_str().into(),
    };
    table.columns().map(|(name, column)| (name.into(), cell(column))).collect()
}

fn sorted(table: &Table, name: &str) -> Result<Table> {
    let mut rows: Vec<usize> = (0..table.rows()).collect();
    match table.get(name)? {
        Column::Numbers(values) => rows.sort_by(|&a, &b| values[a].total_cmp(&values[b])),
        Column::Texts(texts) => rows.sort_by_key(|&row| &texts[row]),
    }
    Ok(table.pick_rows(rows))
}

/// The rows of `first`, then those of `second`. A column that one lacks is empty there.
fn stacked(first: &Table, second: &Table) -> Table {
    let names = first.columns().chain(second.columns()).map(|(name, _)| name);
    let column = |name: &String| -> (String, Column) {
        let parts = [first, second].map(|table| match table.has(name) {
            true => table.get(name).unwrap_or(Column::Texts(Arc::default())),
            false => std::iter::repeat_n(f64::NAN, table.rows()).collect(),
        });
        let joined = match &parts {
            [Column::Numbers(a), Column::Numbers(b)] => a.iter().chain(&**b).copied().collect(),
            _ => parts
                .iter()
                .flat_map(|part| {
                    (0..part.len()).map(|row| part.cell(row, crate::data::number::exact))
                })
                .collect(),
        };
        (name.clone(), joined)
    };
    let mut table: Table = names.map(column).collect();
    table.units = first.units.clone().into_iter().chain(second.units.clone()).collect();
    table
}

fn read(host: &Host, file: &str, page: Option<&str>) -> Result<Table> {
    let sheet = sheet::read(&host.folder.join(file), page, &|_| true)?;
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
    Ok(table)
}

pub fn register(engine: &mut Engine, host: &Arc<Host>) {
    engine.register_type_with_name::<Table>("table");
    let mut rows = rhai::Module::new();
    rows.set_iter(std::any::TypeId::of::<Table>(), |table| {
        let table: Table = table.cast();
        Box::new((0..table.rows()).map(move |index| row(&table, index).into()))
    });
    engine.register_global_module(rows.into());
    formula::forbid_comparisons::<Table>(engine);
    engine
        .register_fn("len", |table: &mut Table| table.rows() as i64)
        .register_get("len", |table: &mut Table| table.rows() as i64);
    engine.register_fn("columns", |table: &mut Table| {
        table.columns().map(|(name, _)| name.into()).collect::<Array>()
    });
    engine
        .register_fn("to_string", |table: &mut Table| text::table(table))
        .register_fn("to_debug", |table: &mut Table| text::table(table));
    engine.register_indexer_get(|table: &mut Table, index: i64| -> Answer<Map> {
        Ok(row(table, position(index, table.rows())?))
    });

    let h = host.clone();
    engine.register_indexer_get(move |table: &mut Table, name: &str| -> Answer<Dynamic> {
        let column = if table.has(name) {
            table.get(name)
        } else {
            h.work(|| table.get(name)).inspect(|column| h.charge_column(column.len()))
        }?;
        h.afford(column.texts().len() * Column::TEXT)?;
        Ok(from_column(&column))
    });
    let h = host.clone();
    engine.register_indexer_set(
        move |table: &mut Table, name: &str, values: Dynamic| -> Answer<()> {
            let rows = if table.columns().len() == 0 {
                super::convert::length(&values).unwrap_or(1)
            } else {
                table.rows()
            };
            table.set(name, to_column(&h, values, rows)?);
            Ok(())
        },
    );
    // Each of these copies the table.
    let h = host.clone();
    engine.register_fn("filter", move |table: &mut Table, mask: Mask| -> Answer<Table> {
        let rows = marked_rows(&mask, table.rows())?;
        h.afford(table.size() / table.rows().max(1) * rows.len() + rows.len())?;
        Ok(table.pick_rows(rows))
    });
    let h = host.clone();
    engine.register_fn("sort_by", move |table: &mut Table, name: &str| -> Answer<Table> {
        h.afford(table.size() + table.rows())?;
        Ok(sorted(table, name)?)
    });
    let h = host.clone();
    engine.register_fn("+", move |first: Table, second: Table| -> Answer<Table> {
        let rows = first.rows() + second.rows();
        if rows > crate::io::limits::ROWS {
            return Err(Error::input("the table would be over the limit of 10 million rows").into());
        }
        let own = second.columns().filter(|(name, _)| !first.has(name));
        let texts = first
            .columns()
            .chain(second.columns())
            .filter(|(_, column)| !column.texts().is_empty());
        let filled =
            rows * (first.columns().len() + own.count() + texts.count() * Column::TEXT / 2);
        h.afford(filled.max(first.size() + second.size()))?;
        Ok(stacked(&first, &second))
    });
    let h = host.clone();
    engine.register_fn("pick", move |table: &mut Table, names: Dynamic| -> Answer<Table> {
        let names =
            formula::texts(&names).ok_or(Error::input("`pick` takes a list of column names"))?;
        h.afford(table.rows() * names.iter().filter(|name| !table.has(name)).count())?;
        Ok(h.work(|| table.pick_columns(&names))?)
    });
    let h = host.clone();
    engine.register_fn(
        "to_table",
        move |context: NativeCallContext<'_>, value: Dynamic| -> Answer<Table> {
            Ok(Call::new(&h, &context).table(value)?)
        },
    );
    let h = host.clone();
    let with = move |file: &str, options: Map| -> Answer<Table> {
        let page = Options::new(options, &["sheet"])?.text("sheet")?;
        Ok(h.work(|| read(&h, file, page.as_deref()))
            .inspect(|table| h.charge_column(table.size()))?)
    };
    engine
        .register_fn("read_table", with.clone())
        .register_fn("read_table", move |file: &str| with(file, Map::new()));
}
