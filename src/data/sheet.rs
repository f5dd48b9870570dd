//! A small table with a header, from CSV or a workbook, as a spreadsheet saves it.

use std::io::Cursor;
use std::path::Path;
use std::sync::Arc;

use calamine::{Data, Reader};

use crate::data::units;
use crate::io::error::{Error, Place, Result, Source};
use crate::io::limits;
use crate::io::text;

/// How many rows may stand above the header.
const TITLE_ROWS: usize = 100;
const WORKBOOKS: [&str; 4] = ["xlsx", "xlsm", "xls", "ods"];

pub struct Sheet {
    pub headers: Vec<Header>,
    /// Each is as long as the header, and none is empty. Numbers have a decimal point.
    pub rows: Vec<Vec<Cell>>,
}

pub struct Header {
    pub name: String,
    pub unit: Option<String>,
    pub place: Place,
}

#[derive(Clone)]
pub struct Cell {
    pub text: String,
    pub place: Place,
}

impl Header {
    /// The text of `cell`, with this column's unit unless the cell has its own.
    pub fn with_unit(&self, cell: &Cell) -> String {
        match &self.unit {
            Some(unit) if cell.text.parse::<f64>().is_ok() => format!("{} {unit}", cell.text),
            _ => cell.text.clone(),
        }
    }
}

/// A header's name as a key: `Cutting speed` is `cutting_speed`.
pub fn key_of(name: &str) -> String {
    name.to_lowercase()
        .split([' ', '_', '-', '\u{a0}'])
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_")
}

/// Whether a column of this name only labels or comments on its rows.
pub fn is_label(name: &str) -> bool {
    const LABELS: [&str; 14] = [
        "test", "name", "label", "id", "no", "no.", "nr", "#", "run", "note", "comment", "remark",
        "date", "operator",
    ];
    let key = key_of(name);
    LABELS.contains(&key.strip_suffix('s').unwrap_or(&key))
}

/// Reads the table whose header has the most names that `is_known` accepts.
pub fn read(path: &Path, is_known: &dyn Fn(&str) -> bool) -> Result<Sheet> {
    let name = path.display().to_string();
    if !text::has_extension(path, &["csv", "tsv", "txt", "tab", "dat"])
        && !text::has_extension(path, &WORKBOOKS)
    {
        return Err(Error::input(format!("`{name}` is not named like a table"))
            .cure("give a .csv, .tsv, .txt, .xlsx or .ods file"));
    }
    let bytes = text::bytes(path, limits::TABLE_BYTES)?;
    let is_workbook = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0");
    let sources = if is_workbook {
        workbook(&name, bytes)?
    } else {
        vec![Source::new(&name, text::decode(&bytes).map_err(|error| error.about(&name))?)]
    };
    parse(&name, &sources, is_known)
}

/// Each sheet as tab-separated text, so that a line's number is its row's.
fn workbook(name: &str, bytes: Vec<u8>) -> Result<Vec<Arc<Source>>> {
    let unreadable = |cause: calamine::Error| {
        Error::input(format!("cannot read the workbook `{name}`: {cause}"))
            .cure("save it again as .xlsx or CSV")
    };
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let titles = book.sheet_names();
    let cell = |data: &Data| match data {
        // The exponent keeps 1.234 from looking like thousands.
        Data::Float(x) if units::could_be_thousands(&x.to_string(), '.') => format!("{x}e0"),
        Data::DateTime(_) => "(a date)".into(),
        data => data.to_string().replace(['\t', '\n', '\r', '"'], " "),
    };
    let sheet = |title: String| {
        let range = book.worksheet_range(&title).map_err(unreadable)?;
        let mut text = "\n".repeat(range.start().map_or(0, |(row, _)| row as usize));
        for row in range.rows() {
            text += &(row.iter().map(cell).collect::<Vec<_>>().join("\t") + "\n");
        }
        Ok(Source::new(format!("{name}, sheet {title}"), text))
    };
    titles.into_iter().map(sheet).collect()
}

/// How much a row looks like the header: it has known names, numbers follow, how many of both,
/// the next row is as long, and how many names are known.
type Likeness = (bool, bool, usize, bool, usize);

fn parse(name: &str, sources: &[Arc<Source>], is_known: &dyn Fn(&str) -> bool) -> Result<Sheet> {
    let mut best: Option<(Likeness, &Arc<Source>, u8, usize)> = None;
    for (source, separator) in sources.iter().flat_map(|source| b"\t;,| ".map(|s| (source, s))) {
        let rows: Vec<Vec<Cell>> = split(source, separator).take(TITLE_ROWS).collect();
        for (index, row) in rows.iter().enumerate() {
            let named = || row.iter().filter(|cell| !cell.text.is_empty());
            let known = named().filter(|cell| is_known(units::split_header(&cell.text).0)).count();
            let is_words = named().all(|cell| !is_number(&cell.text));
            let numbers = |row: &Vec<Cell>| row.iter().filter(|cell| is_number(&cell.text)).count();
            let below = rows[index + 1..].iter().take(2).map(numbers).max().unwrap_or(0);
            let fits = rows.get(index + 1).is_some_and(|next| next.len() == row.len());
            let score = (known > 0, below > 0, known.min(below + 2), fits, known);
            if is_words && best.as_ref().is_none_or(|(old, ..)| score > *old) {
                best = Some((score, source, separator, index));
            }
        }
    }
    let (_, source, separator, header) = best.ok_or_else(|| {
        Error::input(format!("`{name}` has no header"))
            .cure("put a row of column names above the numbers")
    })?;
    let mut rows = split(source, separator).skip(header);
    let header = rows.next().unwrap_or_default();
    let mut sheet = shape(header, rows.collect(), separator)?;
    settle_decimal_mark(&mut sheet.rows, separator)?;
    Ok(sheet)
}

fn is_number(text: &str) -> bool {
    units::quantity(&text.replace(',', "."))
        .is_ok_and(|(_, unit)| unit.is_empty() || units::is_known(&unit))
}

/// The rows that hold anything, without comments.
fn split(source: &Arc<Source>, separator: u8) -> impl Iterator<Item = Vec<Cell>> {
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
    rows.filter(|row| {
        row.iter().any(|cell| !cell.text.is_empty()) && !row[0].text.starts_with("# ")
    })
}

/// Takes in a row of units, drops empty columns, and gives every row the header's length.
fn shape(header: Vec<Cell>, mut rows: Vec<Vec<Cell>>, separator: u8) -> Result<Sheet> {
    let unit_in = |cell: &Cell| cell.text.trim_matches(['[', ']', '(', ')']).to_owned();
    let is_unit = |cell: &Cell| cell.text.is_empty() || units::is_known(&unit_in(cell));
    let unit_row = if rows.first().is_some_and(|row| row.iter().all(is_unit)) {
        rows.remove(0)
    } else {
        Vec::new()
    };
    let is_named = |column: usize| header.get(column).is_some_and(|cell| !cell.text.is_empty());
    for row in &mut rows {
        let is_summary = |cell: &&Cell| {
            ["total", "sum", "mean", "average", "summe", "mittelwert"]
                .contains(&key_of(cell.text.trim_end_matches(':')).as_str())
        };
        if let Some(cell) = row.first().filter(is_summary) {
            return Err(Error::input("this row sums up the others")
                .at(&cell.place)
                .cure("remove it"));
        }
        let stray = row
            .iter()
            .enumerate()
            .find(|(column, cell)| !is_named(*column) && !cell.text.is_empty());
        if let Some((_, cell)) = stray {
            let cure = match separator {
                b',' => {
                    "if the numbers have decimal commas, save the file with semicolons between its \
                     columns; else name the column"
                }
                _ => "name the column in the header, or remove the value",
            };
            return Err(Error::input("this row has a value under no header")
                .at(&cell.place)
                .cure(cure));
        }
        if row.len() < header.len() && (row.len()..header.len()).any(is_named) {
            let cure = "keep a separator for every empty cell, and one decimal mark that is not \
                        the separator";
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
            Header { name: name.into(), unit, place: cell.place.clone() }
        });
    Ok(Sheet { headers: headers.collect(), rows })
}

/// Rewrites every number with a decimal point and no marks between thousands.
fn settle_decimal_mark(rows: &mut [Vec<Cell>], separator: u8) -> Result<()> {
    let is_numeral = |text: &str| {
        text.contains(|c: char| c.is_ascii_digit())
            && text.chars().all(|c| "0123456789.,+-−eE' \u{a0}\u{202f}".contains(c))
    };
    let shows = |mark: char| {
        let texts =
            || rows.iter().flatten().map(|cell| cell.text.as_str()).filter(|text| is_numeral(text));
        texts().any(|text| {
            text.rfind(mark) == text.rfind(['.', ','])
                && text.matches(mark).count() == 1
                && !units::could_be_thousands(text, mark)
        })
    };
    let decimal = match (shows('.'), shows(',')) {
        (true, false) => Some('.'),
        (false, true) => Some(','),
        (false, false) if separator == b',' => Some('.'),
        _ => None,
    };
    for cell in rows.iter_mut().flatten().filter(|cell| is_numeral(&cell.text)) {
        let text = cell.text.replace('−', "-").replace(['\'', ' ', '\u{a0}', '\u{202f}'], "");
        let Some(mark) = text.chars().rfind(|c| matches!(c, '.' | ',')) else {
            if text.parse::<f64>().is_ok() {
                cell.text = text;
            }
            continue;
        };
        let is_unclear = units::could_be_thousands(&text, mark)
            && decimal.map_or(mark == ',' && separator != b';', |decimal| decimal != mark);
        if is_unclear {
            return Err(Error::input(format!(
                "the `{mark}` in `{}` could mark decimals or thousands",
                cell.text
            ))
            .at(&cell.place)
            .cure("save the table with one decimal mark, and without marks between thousands"));
        }
        let plain = text.replace(if mark == '.' { ',' } else { '.' }, "").replace(',', ".");
        if plain.parse::<f64>().is_ok() {
            cell.text = plain;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use crate::io::error::Source;
    use crate::io::text;

    const STARTS: [&str; 5] = [
        "",
        "feed,thrust\n0.1,200\n",
        "TestSeries ø 10\n\nFeed [µm/rev];Thrust [N]\n100;1,5\n",
        "\u{feff}feed\tthrust\nmm/rev\tN\n",
        "\"feed\"  \"thrust\"\r\n",
    ];

    proptest! {
        #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

        #[test]
        fn no_file_makes_it_panic(start in prop::sample::select(&STARTS[..]), rest in "([-−0-9]{1,4}[,.;\t e\"'\u{a0}]{0,2}|[\n\r]|[a-zµ°\\[\\]()#|\"]){0,40}", bytes: [u8; 3], noisy: bool) {
            let file = [start.as_bytes(), rest.as_bytes(), if noisy { &bytes } else { b"" }].concat();
            let is_known = |name: &str| ["feed", "thrust"].contains(&super::key_of(name).as_str());
            match text::decode(&file).and_then(|text| super::parse("file", &[Source::new("file", text)], &is_known)) {
                Ok(sheet) => prop_assert!(sheet.rows.iter().all(|row| row.len() == sheet.headers.len())),
                Err(error) => prop_assert!(error.to_string().starts_with("error: ")),
            }
        }
    }
}
