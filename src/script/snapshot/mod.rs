//! Snapshots of a script's tables, in a file that people can read and diff.

pub mod suite;

use std::path::Path;

use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::Value;

use crate::data::number::significant;
use crate::data::table::{Column, Table};
use crate::io::error::{Error, Result};
use crate::io::text;
use crate::model::document::yaml;

const ENDING: &str = "snap.yaml";
const FORMAT: u32 = 1;
const MOST_BYTES: u64 = 32 << 20;
const DIGITS: usize = 12;
/// A difference below this is rounding, however small the numbers are.
const NOISE: f64 = 1e-9;

#[derive(Default, Deserialize)]
struct Snapshot {
    tables: IndexMap<String, Stored>,
}

/// A cell is a number, a text or null.
#[derive(Deserialize)]
struct Stored {
    columns: Vec<String>,
    rows: Vec<Vec<Value>>,
}

/// One way in which a script's tables differ from their snapshot.
enum Difference {
    Cell { table: String, row: usize, column: String, old: Value, new: Value },
    Shape(String),
}

impl Stored {
    fn new(table: &Table) -> Self {
        let cell = |column: &Column, row: usize| match column {
            Column::Numbers(values) => Value::from(values[row]),
            Column::Texts(texts) => texts[row].as_str().into(),
        };
        let rows = (0..table.rows())
            .map(|row| table.columns().map(|(_, column)| cell(column, row)).collect());
        Self {
            columns: table.columns().map(|(name, _)| name.clone()).collect(),
            rows: rows.collect(),
        }
    }
}

/// A cell as YAML.
fn written(cell: &Value) -> String {
    let escape = |c: char| {
        if c.is_control()
            || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
        {
            format!("\\u{:04x}", u32::from(c))
        } else {
            c.into()
        }
    };
    cell.as_f64()
        .map_or_else(|| cell.to_string().chars().map(escape).collect(), |x| significant(x, DIGITS))
}

impl Snapshot {
    fn of<'a>(tables: impl Iterator<Item = (&'a str, &'a Table)> + Clone) -> Result<Self> {
        if tables.clone().map(|(_, table)| table.rows() * table.columns().len()).sum::<usize>()
            > 1_000_000
        {
            return Err(Error::input(
                "the script's tables are over the limit of a million cells for a snapshot",
            )
            .cure("give `table` a filtered table, or a summary"));
        }
        Ok(Self { tables: tables.map(|(name, table)| (name.into(), Stored::new(table))).collect() })
    }

    fn is_empty(&self) -> bool {
        self.tables.is_empty()
    }

    /// Whether a later release wrote the file. Such a file is never overwritten.
    fn is_from_later_release(path: &Path) -> bool {
        #[derive(Deserialize)]
        struct Head {
            format: u32,
        }
        text::read(path, MOST_BYTES)
            .and_then(|source| yaml::from_text::<Head>(&source))
            .is_ok_and(|head| head.format > FORMAT)
    }

    fn read(path: &Path) -> Result<Self> {
        yaml::from_text(&text::read(path, MOST_BYTES)?).map_err(|error| {
            error
                .about(format!("cannot read the snapshot {}", path.display()))
                .cure("restore it, or write it anew with `--update`")
        })
    }

    fn to_text(&self) -> String {
        let list = |cells: &[Value]| {
            format!("[{}]", cells.iter().map(written).collect::<Vec<_>>().join(", "))
        };
        let mut text = format!(
            "# The tables of the script beside this file. `cutforce test --update` rewrites \
             it.\nformat: {FORMAT}\ntables:\n"
        );
        for (name, Stored { columns, rows }) in &self.tables {
            let columns: Vec<Value> = columns.iter().map(|name| name.as_str().into()).collect();
            let rows: String = if rows.is_empty() {
                " []".into()
            } else {
                rows.iter().map(|row| format!("\n      - {}", list(row))).collect()
            };
            text.push_str(&format!(
                "  {}:\n    columns: {}\n    rows:{rows}\n",
                written(&name.as_str().into()),
                list(&columns)
            ));
        }
        text
    }

    /// How `new` differs from this. `tolerance` gives each table's, as a share.
    fn compare(&self, new: &Self, tolerance: impl Fn(&str) -> f64) -> Vec<Difference> {
        let gone = self.tables.keys().filter(|name| !new.tables.contains_key(*name));
        let mut differences: Vec<Difference> = gone
            .map(|name| {
                Difference::Shape(format!(
                    "the snapshot is stale: the script no longer makes the table `{name}`"
                ))
            })
            .collect();
        for (name, new) in &new.tables {
            let shape = match self.tables.get(name) {
                None => format!("the table `{name}` is missing from the snapshot"),
                Some(old) if old.columns != new.columns => format!(
                    "the table `{name}` had the columns {}, and now has {}",
                    old.columns.join(", "),
                    new.columns.join(", ")
                ),
                Some(old) if old.rows.len() != new.rows.len() => format!(
                    "the table `{name}` had {} rows, and now has {}",
                    old.rows.len(),
                    new.rows.len()
                ),
                Some(old) if old.rows.iter().any(|row| row.len() != old.columns.len()) => {
                    format!("a row of `{name}` in the snapshot does not fit its columns")
                }
                Some(old) => {
                    let share = tolerance(name).max(1e-11);
                    let agree = |a: &Value, b: &Value| {
                        a.as_f64()
                            .zip(b.as_f64())
                            .map_or(a == b, |(a, b)| (a - b).abs() <= share * a.abs() + NOISE)
                    };
                    for (row, (old, cells)) in old.rows.iter().zip(&new.rows).enumerate() {
                        let changed = new
                            .columns
                            .iter()
                            .zip(old.iter().zip(cells))
                            .filter(|(_, (old, new))| !agree(old, new));
                        differences.extend(changed.map(|(column, (old, new))| Difference::Cell {
                            table: name.clone(),
                            row: row + 1,
                            column: column.clone(),
                            old: old.clone(),
                            new: new.clone(),
                        }));
                    }
                    continue;
                }
            };
            differences.push(Difference::Shape(shape));
        }
        differences
    }
}
