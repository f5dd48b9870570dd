//! From lines to rows of the header's length. No row is left out in silence.

use std::sync::Arc;

use super::workbook::UNCOMPUTED;
use super::{Cell, Header, Sheet, is_label, key_of};
use crate::data::units;
use crate::io::error::{Error, Result, Source};

/// In a workbook, what follows this many empty rows is no part of the table.
const DISTANT: usize = 100;

pub fn is_number(text: &str) -> bool {
    units::quantity(&text.replace(',', "."))
        .is_ok_and(|(_, unit)| unit.is_empty() || units::is_known(&unit))
}

/// The rows that hold anything.
pub fn split(source: &Arc<Source>, separator: u8) -> impl Iterator<Item = Vec<Cell>> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(source.text.as_bytes());
    let rows = reader.into_records().map_while(Result::ok).map(move |record| {
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let mut at =
            start + source.text.as_bytes()[start..].iter().take_while(|&&b| b == b'\n').count();
        let cells =
            record.iter().filter(|field| separator != b' ' || !field.is_empty()).map(|field| {
                let text = field.trim();
                let near =
                    source.text.get(at..source.text.floor_char_boundary(at + field.len() + 80));
                let from = at + near.and_then(|near| near.find(text)).unwrap_or(0);
                at = from + text.len();
                Cell { text: text.into(), place: source.place(from..at) }
            });
        cells.collect::<Vec<_>>()
    });
    rows.filter(|row| row.iter().any(|cell| !cell.text.is_empty()))
}

pub fn numbers(row: &[Cell]) -> usize {
    row.iter().filter(|cell| is_number(&cell.text)).count()
}

pub fn is_comment(row: &[Cell]) -> bool {
    row[0].text.starts_with("# ")
}

/// A quotation mark that is never closed takes the rows below it into its cell.
fn check_quotes(row: &[Cell], separator: u8, width: usize) -> Result<()> {
    let is_row = |line: &str| {
        line.split(char::from(separator)).filter(|field| is_number(field)).count()
            >= (width / 2).max(1)
            && line.contains(char::from(separator))
    };
    match row.iter().find(|cell| cell.text.lines().skip(1).any(is_row)) {
        Some(cell) => Err(Error::input(
            "a quotation mark opens here, and takes the rows below into this cell",
        )
        .at(&cell.place)
        .cure("close it, or remove it")),
        None => Ok(()),
    }
}

/// Takes in a row of units, drops empty columns, and gives every row the header's length.
pub fn shape(
    mut above: Vec<Vec<Cell>>,
    header: usize,
    separator: u8,
    is_workbook: bool,
) -> Result<Sheet> {
    let mut rows = above.split_off(header + 1);
    let header = above.pop().unwrap_or_default();
    let is_named = |column: usize| header.get(column).is_some_and(|cell| !cell.text.is_empty());
    let width = (0..header.len()).filter(|&column| is_named(column)).count();
    let mut warnings = Vec::new();
    let mut leave_out = |what: &str, cure: &str, cells: &mut dyn Iterator<Item = &Cell>| {
        if let Some(first) = cells.next() {
            let more = Some(cells.count())
                .filter(|&more| more > 0)
                .map(|more| format!(", as are {more} more"))
                .unwrap_or_default();
            warnings.push(
                Error::input(format!("{what} is left out{more}"))
                    .at(&first.place)
                    .cure(cure)
                    .into_warning("broken_row"),
            );
        }
    };
    let is_full = |row: &&Vec<Cell>| numbers(row) >= width.saturating_sub(1).max(2);
    leave_out(
        "this row of numbers above the header",
        "keep one table in each file or sheet",
        &mut above.iter().filter(is_full).map(|row| &row[0]),
    );
    let has_labels = header.first().is_some_and(|first| is_label(&first.text));
    let comments: Vec<Vec<Cell>> =
        rows.extract_if(.., |row| is_comment(row) && !(has_labels && numbers(row) > 0)).collect();
    leave_out(
        "this row, which starts with `#`,",
        "remove the mark, or the row",
        &mut comments.iter().filter(|row| numbers(row) > 0).map(|row| &row[0]),
    );
    if is_workbook {
        let gap = |[before, after]: &[Vec<Cell>; 2]| {
            let (source, from) = (&before[0].place.source.text, before[0].place.span.start);
            source
                .get(from..after[0].place.span.start)
                .is_some_and(|between| between.matches('\n').count() > DISTANT)
        };
        let distant =
            rows.split_off(rows.array_windows().position(gap).map_or(rows.len(), |last| last + 1));
        leave_out(
            "this row, far below the table,",
            "move it up, or remove it",
            &mut distant.iter().map(|row| &row[0]),
        );
        let mut beside = rows
            .iter()
            .flat_map(|row| row.iter().enumerate())
            .filter(|(column, cell)| *column > 0 && !is_named(*column) && !cell.text.is_empty());
        leave_out(
            "this cell under no header",
            "name its column, or remove it",
            &mut beside.by_ref().map(|(_, cell)| cell),
        );
        rows.retain(|row| {
            row.iter().enumerate().any(|(column, cell)| is_named(column) && !cell.text.is_empty())
        });
    }

    let unit_in = |cell: &Cell| cell.text.trim_matches(['[', ']', '(', ')']).to_owned();
    let is_units = |row: &Vec<Cell>| {
        let known = row.iter().filter(|cell| units::is_known(&unit_in(cell))).count();
        let filled = row.iter().filter(|cell| !cell.text.is_empty()).count();
        known == filled
            || (2 * known > filled && numbers(row) == 0 && row.iter().any(|cell| cell.text != "-"))
    };
    let unit_row = if rows.first().is_some_and(is_units) { rows.remove(0) } else { Vec::new() };
    for row in &mut rows {
        check_quotes(row, separator, width)?;
        let is_summary = |cell: &&Cell| {
            ["total", "sum", "mean", "average", "summe", "mittelwert"]
                .contains(&key_of(cell.text.trim_end_matches(':')).as_str())
        };
        if let Some(cell) = row.iter().find(|cell| !cell.text.is_empty()).filter(is_summary) {
            return Err(Error::input("this row sums up the others")
                .at(&cell.place)
                .cure("remove it"));
        }
        if is_workbook {
            row.resize(header.len(), Cell { text: String::new(), place: row[0].place.clone() });
        }
        if let Some((_, cell)) = row.iter().enumerate().find(|(column, cell)| {
            cell.text == UNCOMPUTED && is_named(*column) && !is_label(&header[*column].text)
        }) {
            return Err(Error::input("this cell has a formula, but no value")
                .at(&cell.place)
                .cure("open the workbook in a spreadsheet, and save it again"));
        }
        // pandas writes its row numbers under no header.
        let is_index = |column: usize, cell: &Cell| column == 0 && cell.text.parse::<u32>().is_ok();
        let stray = row.iter().enumerate().find(|(column, cell)| {
            !is_named(*column) && !cell.text.is_empty() && !is_index(*column, cell)
        });
        if let Some((_, cell)) = stray.filter(|_| !is_workbook) {
            let cure = match separator {
                b',' => {
                    "if the numbers have decimal commas, save the file with semicolons between its columns; else name the column"
                }
                _ => "name the column in the header, or remove the value",
            };
            return Err(Error::input("this row has a value under no header")
                .at(&cell.place)
                .cure(cure));
        }
        if row.len() < header.len() && (row.len()..header.len()).any(is_named) {
            let cure = "keep a separator for every empty cell, and one decimal mark that is not the separator";
            let message =
                format!("this row has {} cells, but the header has {}", row.len(), header.len());
            return Err(Error::input(message).at(&row[0].place).cure(cure));
        }
        let mut columns = 0..;
        row.retain(|_| columns.next().is_some_and(is_named));
    }
    let headers =
        header.iter().enumerate().filter(|(column, _)| is_named(*column)).map(|(column, cell)| {
            let (name, unit) = units::split_header(&cell.text);
            let unit = unit
                .map(String::from)
                .or(unit_row.get(column).map(unit_in))
                .filter(|unit| !unit.is_empty());
            Header { title: cell.text.clone(), name: name.into(), unit, place: cell.place.clone() }
        });
    let line = |row: &Vec<Cell>| {
        let cells: Vec<&str> = row.iter().map(|cell| cell.text.as_str()).collect();
        Cell { text: cells.join("\t"), place: row[0].place.clone() }
    };
    Ok(Sheet {
        headers: headers.collect(),
        rows,
        preamble: above.iter().map(line).collect(),
        notes: Vec::new(),
        warnings,
    })
}
