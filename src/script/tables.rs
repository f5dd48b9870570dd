//! Tables in scripts: their columns, rows, filters and order.

use std::sync::Arc;

use rhai::{Array, Dynamic, Engine, Map, NativeCallContext};

use super::columns::{marked_rows, position};
use super::convert::{Reader, from_number, to_rhai};
use crate::data::table::{Column, Table};
use crate::formula::columns::Mask;
use crate::formula::{self, Answer};
use crate::functions::Host;
use crate::functions::to_column;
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
            h.budget.work(|| table.get(name)).inspect(|column| h.budget.charge_column(column.len()))
        }?;
        h.budget.afford(column.texts().len() * Column::TEXT)?;
        Ok(to_rhai((&column).into()))
    });
    let h = host.clone();
    engine.register_indexer_set(
        move |context: NativeCallContext<'_>,
              table: &mut Table,
              name: &str,
              values: Dynamic|
              -> Answer<()> {
            let values = Reader::new(&h, &context).value(values)?;
            let rows = if table.columns().len() == 0 {
                values.length().unwrap_or(1)
            } else {
                table.rows()
            };
            table.set(name, to_column(&h, &values, rows)?);
            Ok(())
        },
    );
    // Each of these copies the table.
    let h = host.clone();
    engine.register_fn("filter", move |table: &mut Table, mask: Mask| -> Answer<Table> {
        let rows = marked_rows(&mask, table.rows())?;
        h.budget.afford(table.size() / table.rows().max(1) * rows.len() + rows.len())?;
        Ok(table.pick_rows(rows))
    });
    let h = host.clone();
    engine.register_fn("sort_by", move |table: &mut Table, name: &str| -> Answer<Table> {
        h.budget.afford(table.size() + table.rows())?;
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
        h.budget.afford(filled.max(first.size() + second.size()))?;
        Ok(stacked(&first, &second))
    });
    let h = host.clone();
    engine.register_fn("pick", move |table: &mut Table, names: Dynamic| -> Answer<Table> {
        let names =
            formula::texts(&names).ok_or(Error::input("`pick` takes a list of column names"))?;
        h.budget.afford(table.rows() * names.iter().filter(|name| !table.has(name)).count())?;
        Ok(h.budget.work(|| table.pick_columns(&names))?)
    });
}
