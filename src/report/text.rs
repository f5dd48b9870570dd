//! Tables for the terminal.

use unicode_width::UnicodeWidthStr;

use crate::data::table::{Column, SIGNS, Table};
use crate::data::{number, shown, units};

/// A longer table is shown by its first and last rows.
const SHOWN_ROWS: usize = 40;

/// Text without the characters that a terminal would act on.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

/// The cells of a table as they are shown, with at most `most` rows.
pub struct Shown {
    /// Each column's name and cells, and whether it holds numbers.
    pub columns: Vec<(String, Vec<String>, bool)>,
    /// The row before which others are left out, and their number.
    pub gap: Option<(usize, usize)>,
}

impl Shown {
    pub fn new(table: &Table, most: usize) -> Self {
        let (rows, head) = (table.rows(), most * 3 / 4);
        let gap = (rows > most).then(|| (head, rows - most));
        let kept: Vec<usize> = if rows > most {
            (0..head).chain(rows + head - most..rows).collect()
        } else {
            (0..rows).collect()
        };
        // Where each row has a unit of its own, a column's numbers share no decimals.
        let is_mixed = ["unit", "output", "parameter"].iter().any(|name| table.has(name));
        let columns = table.columns().map(|(name, column)| {
            match column.pick(&kept).times(shown::unit(table.unit(name)).1) {
                numbers @ Column::Numbers(_)
                    if is_mixed && !name.ends_with("_percent") && !name.contains('.') =>
                {
                    (
                        name.clone(),
                        (0..kept.len())
                            .map(|row| numbers.cell(row, |x| number::significant(x, 5)))
                            .collect(),
                        true,
                    )
                }
                Column::Numbers(values) => (name.clone(), number::aligned(&values), true),
                Column::Texts(texts) => (name.clone(), texts.to_vec(), false),
            }
        });
        Self { columns: columns.collect(), gap }
    }
}

impl std::fmt::Display for Table {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&table(self))
    }
}

pub fn table(table: &Table) -> String {
    let Shown { columns, gap } = Shown::new(table, SHOWN_ROWS);
    let width = |cells: &[String]| cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
    let ruled = columns.into_iter().map(|(name, cells, is_numbers)| {
        let name = match shown::unit(table.unit(&name)) {
            (unit, _) if unit == table.unit(&name) => name.clone(),
            (unit, _) => format!("{} [{unit}]", units::split_suffix(&name).0),
        };
        let rule = "─".repeat(name.width().max(width(&cells)));
        ([name, rule].into_iter().chain(cells).collect(), is_numbers)
    });
    let mut lines = grid(ruled.collect());
    if let Some((row, count)) = gap {
        lines.insert(row + 2, format!("… {count} more rows"));
    }
    let signs = SIGNS.iter().filter(|(name, _)| table.has_signs() && table.has(name));
    lines.extend(
        signs.map(|(name, words)| format!("{name} is {words}")).reduce(|a, b| format!("{a}; {b}")),
    );
    lines.join("\n") + "\n"
}

/// Lines up columns of cells: to the right where the flag is set, and else to the left.
pub fn grid(columns: Vec<(Vec<String>, bool)>) -> Vec<String> {
    let mut lines =
        vec![String::new(); columns.iter().map(|(cells, _)| cells.len()).max().unwrap_or(0)];
    for (cells, to_the_right) in columns {
        let cells: Vec<String> =
            cells.iter().map(|cell| printable(cell).replace(['\n', '\t'], " ")).collect();
        let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
        for (line, cell) in lines.iter_mut().zip(cells) {
            let padding = " ".repeat(width - cell.width());
            *line += &if to_the_right {
                format!("{padding}{cell}  ")
            } else {
                format!("{cell}{padding}  ")
            };
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

/// Lines up rows of cells, indented. The columns in `right` go to the right.
pub fn rows(rows: &[Vec<String>], right: &[usize]) -> String {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let column = |index: usize| {
        (
            rows.iter().map(|row| row.get(index).cloned().unwrap_or_default()).collect(),
            right.contains(&index),
        )
    };
    grid((0..count).map(column).collect()).iter().map(|line| format!("  {line}\n")).collect()
}
