//! A small table with a header, from CSV or a workbook, as a spreadsheet saves it.

mod decimals;
mod rows;
pub mod workbook;

use std::io::Cursor;
use std::path::Path;
use std::sync::Arc;

use self::rows::is_number;
use crate::io::encoding;
use crate::io::error::{Error, Place, Result, Source, Warning};
use crate::io::{limits, text};

/// How many rows may stand above the header.
const TITLE_ROWS: usize = 100;

#[derive(Default)]
pub struct Sheet {
    pub headers: Vec<Header>,
    /// Each is as long as the header, and none is empty. Numbers have a decimal point.
    pub rows: Vec<Vec<Cell>>,
    /// The lines above the header, each with tabs between its cells.
    pub preamble: Vec<Cell>,
    /// How the file was read.
    pub notes: Vec<String>,
    /// Of all that was left out.
    pub warnings: Vec<Warning>,
}

pub struct Header {
    /// As the file has it.
    pub title: String,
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
    const LABELS: [&str; 34] = [
        "test",
        "name",
        "label",
        "id",
        "no",
        "nr",
        "#",
        "run",
        "note",
        "comment",
        "remark",
        "date",
        "operator",
        "exp",
        "experiment",
        "trial",
        "number",
        "num",
        "sl",
        "sr",
        "order",
        "std",
        "serial",
        "index",
        "sample",
        "specimen",
        "case",
        "repeat",
        "replicate",
        "versuch",
        "bemerkung",
        "备注",
        "序号",
        "№",
    ];
    let key = name.to_lowercase();
    let mut words = key.split([' ', '_', '-', '.', '\u{a0}']).filter(|word| !word.is_empty());
    ["s.no", "s.no.", "s. no.", "s no", "sno"].contains(&key.as_str())
        || words.all(|word| {
            LABELS.contains(&word) || LABELS.contains(&word.strip_suffix('s').unwrap_or(word))
        })
}

/// Whether a file's name ends like a table's.
pub fn is_named_so(path: &Path) -> bool {
    text::has_extension(path, &["csv", "tsv", "txt", "tab", "dat"])
        || text::has_extension(path, &workbook::ENDINGS)
}

/// Reads the table whose header has the most names that `is_known` accepts. `page` names a workbook's sheet.
pub fn read(path: &Path, page: Option<&str>, is_known: &dyn Fn(&str) -> bool) -> Result<Sheet> {
    let name = path.display().to_string();
    if !is_named_so(path) {
        return Err(Error::input(format!("`{name}` is not named like a table"))
            .cure("give a .csv, .tsv, .txt, .xlsx or .ods file"));
    }
    let bytes = text::bytes(path, limits::TABLE_BYTES)?;
    if !workbook::is_one(&bytes) {
        let source = Source::new(&name, text::decode(&bytes).map_err(|error| error.about(&name))?);
        let mut sheet = parse(&name, &[source], false, is_known)?;
        sheet.notes.extend(encoding::note(encoding::of(&bytes)));
        return Ok(sheet);
    }
    let book = workbook::read(&name, Cursor::new(bytes), page, 4 * limits::TABLE_BYTES as usize)?;
    let mut sheet = parse(&name, &book.pages, true, is_known)?;
    sheet.notes.extend(book.notes);
    if !book.knows_formats {
        sheet.warnings.extend(hidden_percents(&sheet));
    }
    Ok(sheet)
}

/// A cell that shows 24 % holds 0.24, and only an xlsx file is read for how it is shown.
fn hidden_percents(sheet: &Sheet) -> Option<Warning> {
    let is_small = |column: usize| {
        sheet.rows.iter().all(|row| row[column].text.parse().is_ok_and(|x: f64| x.abs() <= 1.0))
    };
    let (_, header) = sheet
        .headers
        .iter()
        .enumerate()
        .find(|(column, header)| header.unit.as_deref() == Some("%") && is_small(*column))?;
    let error = Error::input(format!(
        "`{}` is read as at most 1 %, though its cells may show a hundred times that",
        header.name
    ));
    Some(
        error
            .at(&header.place)
            .cure("save the workbook as .xlsx, or as CSV")
            .into_warning("percent_cells"),
    )
}

/// How much a row looks like the header: it has known names, numbers follow, how many of both,
/// the next row is as long, and how many names are known.
type Likeness = (bool, bool, usize, bool, usize);

/// The row that looks most like a header: its likeness, its separator and its place.
fn find_header(
    source: &Arc<Source>,
    separators: &[u8],
    is_known: &dyn Fn(&str) -> bool,
) -> Option<(Likeness, u8, usize)> {
    let mut best: Option<(Likeness, u8, usize)> = None;
    for &separator in separators {
        let rows: Vec<Vec<Cell>> = rows::split(source, separator).take(TITLE_ROWS).collect();
        for (index, row) in rows.iter().enumerate() {
            let named = || row.iter().filter(|cell| !cell.text.is_empty());
            if named().any(|cell| is_number(&cell.text)) || rows::is_comment(row) {
                continue;
            }
            let known = named().take(200).filter(|cell| is_known(&cell.text)).count();
            let below =
                rows[index + 1..].iter().take(2).map(|row| rows::numbers(row)).max().unwrap_or(0);
            let fits = rows.get(index + 1).is_some_and(|next| next.len() == row.len());
            let score = (known > 0, below > 0, known.min(below + 2), fits, known);
            if best.is_none_or(|(old, ..)| score > old) {
                best = Some((score, separator, index));
            }
        }
    }
    best
}

fn parse(
    name: &str,
    sources: &[Arc<Source>],
    is_workbook: bool,
    is_known: &dyn Fn(&str) -> bool,
) -> Result<Sheet> {
    let separators: &[u8] = if is_workbook { b"\t" } else { b"\t;,| " };
    let found: Vec<_> = sources
        .iter()
        .filter_map(|source| Some((source, find_header(source, separators, is_known)?)))
        .collect();
    let &(source, (_, separator, header)) =
        found.iter().rev().max_by_key(|(_, (score, ..))| *score).ok_or_else(|| {
            Error::input(format!("`{name}` has no header"))
                .cure("put a row of column names above the numbers")
        })?;
    let mut sheet =
        rows::shape(rows::split(source, separator).collect(), header, separator, is_workbook)?;
    sheet.warnings.extend(decimals::settle(&mut sheet.rows, separator)?);
    let others = found
        .iter()
        .filter(|(other, (score, ..))| score.0 && score.1 && !Arc::ptr_eq(other, source));
    sheet.warnings.extend(workbook::left_out(source, others.map(|(other, _)| *other)));
    sheet
        .notes
        .extend((sources.len() > 1).then(|| format!("The table is that of {}.", source.name)));
    Ok(sheet)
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
            let is_known = |name: &str| ["feed", "thrust"].contains(&super::key_of(crate::data::units::split_header(name).0).as_str());
            match text::decode(&file).and_then(|text| super::parse("file", &[Source::new("file", text)], false, &is_known)) {
                Ok(sheet) => prop_assert!(sheet.rows.iter().all(|row| row.len() == sheet.headers.len())),
                Err(error) => prop_assert!(error.to_string().starts_with("error: ")),
            }
        }
    }
}
