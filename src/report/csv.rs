//! CSV in which a user's text stays text.

use std::borrow::Cow;
use std::io::Write;

use crate::data::number;
use crate::data::results::series::SeriesSink;
use crate::data::table::{Column, Table};
use crate::io::error::Result;
use crate::io::write::Draft;

/// A spreadsheet takes text with such a start for a formula, unless an apostrophe comes first.
fn defused(text: &str) -> Cow<'_, str> {
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if is_formula { format!("'{text}").into() } else { text.into() }
}

/// Quotes text that holds any separator, since a spreadsheet may split at any of them.
fn field(text: &str) -> String {
    let text = defused(text);
    if text.contains([',', ';', '\t', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.into()
    }
}

fn line(file: &mut dyn Write, fields: impl Iterator<Item = String>) -> std::io::Result<()> {
    for (index, field) in fields.enumerate() {
        file.write_all(if index == 0 { b"" } else { b"," })?;
        file.write_all(field.as_bytes())?;
    }
    file.write_all(b"\n")
}

/// Without a byte-order mark, Excel reads the file in the machine's own code page.
fn mark<'a>(
    file: &mut dyn Write,
    mut texts: impl Iterator<Item = &'a String>,
) -> std::io::Result<()> {
    if texts.all(|text| text.is_ascii()) { Ok(()) } else { file.write_all("\u{feff}".as_bytes()) }
}

pub fn write(table: &Table, mut file: Draft) -> Result<()> {
    let texts =
        table.columns().flat_map(|(name, column)| std::iter::once(name).chain(column.texts()));
    file.write(|file| {
        mark(file, texts)?;
        line(file, table.columns().map(|(name, _)| field(name)))?;
        (0..table.rows()).try_for_each(|row| {
            line(
                file,
                table.columns().map(|(_, column)| match column {
                    Column::Numbers(_) => column.cell(row, number::exact),
                    Column::Texts(texts) => field(&texts[row]),
                }),
            )
        })
    })?;
    file.finish()
}

impl SeriesSink for Draft {
    fn start(&mut self, columns: &[String], _rows: usize) -> Result<()> {
        self.write(|file| mark(file, columns.iter()))?;
        self.write(|file| line(file, columns.iter().map(|name| field(name))))
    }

    fn row(&mut self, values: &[f64]) -> Result<()> {
        self.write(|file| line(file, values.iter().map(|&value| number::exact(value))))
    }
}
