//! A workbook's sheets as tab-separated text, in which a line's number is its row's.

use std::collections::HashSet;
use std::io::{Read, Seek};
use std::sync::Arc;

use calamine::{
    Data, DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Sheets, Xlsx, XlsxError,
};

use crate::data::units;
use crate::io::error::{Error, Result, Source, Warning, unknown};
use crate::io::guard;

pub const ENDINGS: [&str; 5] = ["xlsx", "xlsm", "xlsb", "xls", "ods"];
/// Stands in a cell whose formula has never been worked out.
pub const UNCOMPUTED: &str = "(a formula without a value)";

pub struct Book {
    pub pages: Vec<Arc<Source>>,
    pub notes: Vec<String>,
    /// Whether cells that show a percentage are read as one.
    pub knows_formats: bool,
}

pub fn is_one(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04") || start.starts_with(b"\xd0\xcf\x11\xe0")
}

/// The warning for sheets that hold numbers too.
pub fn left_out<'a>(
    used: &Source,
    others: impl Iterator<Item = &'a Arc<Source>>,
) -> Option<Warning> {
    let names: Vec<&str> = others
        .map(|other| other.name.rsplit_once(", sheet ").map_or("", |(_, title)| title))
        .collect();
    (!names.is_empty()).then(|| {
        Warning::new(
            "several_sheets",
            format!("only {} is read; left out: {}", used.name, names.join(", ")),
            "choose one with `--sheet`, or gather the rows in one",
        )
    })
}

/// Reads the sheet `wanted`, or else all that are visible, into at most `room` bytes.
pub fn read(
    name: &str,
    file: impl Read + Seek + Clone,
    wanted: Option<&str>,
    room: usize,
) -> Result<Book> {
    let unreadable = |cause: String| {
        Error::input(format!("cannot read the workbook `{name}`: {cause}"))
            .cure("save it again as .xlsx or CSV")
    };
    guard::quietly(|| {
        let mut book = calamine::open_workbook_auto_from_rs(file)
            .map_err(|cause| unreadable(cause.to_string()))?;
        let all: Vec<_> = book
            .sheets_metadata()
            .iter()
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
            .cloned()
            .collect();
        let is_wanted = |sheet: &&calamine::Sheet| {
            wanted.map_or(sheet.visible == SheetVisible::Visible, |wanted| {
                sheet.name.to_lowercase() == wanted.to_lowercase()
            })
        };
        if let Some(wanted) = wanted.filter(|_| !all.iter().any(|sheet| is_wanted(&sheet))) {
            return Err(unknown("sheet", wanted, all.iter().map(|sheet| &sheet.name)));
        }
        let (mut pages, mut room) = (Vec::new(), room);
        for sheet in all.iter().filter(is_wanted) {
            let mut page = Page { room, ..Page::default() };
            match &mut book {
                Sheets::Xlsx(book) => stream(book, &sheet.name, &mut page)
                    .map_err(|cause| unreadable(cause.to_string()))?,
                other => {
                    let range = other
                        .worksheet_range(&sheet.name)
                        .map_err(|cause| unreadable(cause.to_string()))?;
                    let (top, left) = range.start().unwrap_or_default();
                    range.used_cells().for_each(|(row, column, data)| {
                        page.put((top + row as u32, left + column as u32), &text_of(data))
                    });
                }
            }
            if page.is_full {
                return Err(Error::input(format!(
                    "the workbook `{name}` holds too much, or is damaged"
                ))
                .cure("keep only the sheet that is needed, or save that as CSV"));
            }
            room -= page.text.len();
            pages.push(Source::new(format!("{name}, sheet {}", sheet.name), page.text));
        }
        let hidden: Vec<&str> = all
            .iter()
            .filter(|sheet| wanted.is_none() && !is_wanted(sheet))
            .map(|sheet| sheet.name.as_str())
            .collect();
        let notes = Vec::from_iter(
            (!hidden.is_empty())
                .then(|| format!("Hidden sheets are left out: {}.", hidden.join(", "))),
        );
        Ok(Book { pages, notes, knows_formats: matches!(book, Sheets::Xlsx(_)) })
    })
    .unwrap_or_else(|| Err(unreadable("it is damaged".into())))
}

/// Takes cells row by row, so that a distant one costs nothing.
#[derive(Default)]
struct Page {
    text: String,
    at: (u32, u32),
    room: usize,
    is_full: bool,
}

impl Page {
    fn put(&mut self, (row, column): (u32, u32), text: &str) {
        if text.is_empty() {
            return;
        }
        let (down, right) = if row > self.at.0 {
            (row - self.at.0, column)
        } else {
            (0, column.saturating_sub(self.at.1))
        };
        self.is_full |= (row, column) < self.at
            || self.text.len() + down as usize + right as usize + 2 * text.len() + 2 > self.room;
        if self.is_full {
            return;
        }
        self.text.extend(
            std::iter::repeat_n('\n', down as usize)
                .chain(std::iter::repeat_n('\t', right as usize)),
        );
        let text = text.replace(['\t', '\n', '\r'], " ");
        self.text.push_str(&if text.contains('"') {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text
        });
        self.at = (row, column);
    }
}

fn text_of(data: &Data) -> String {
    match data {
        // The exponent keeps 1.234 from looking like thousands.
        Data::Float(x) if units::could_be_thousands(&x.to_string(), '.') => format!("{x}e0"),
        Data::DateTime(time) if (0.0..3e6).contains(&time.as_f64()) => moment(time),
        Data::DateTime(_) => "(a date)".into(),
        Data::DurationIso(span) => iso_seconds(span).map_or_else(|| span.clone(), clock),
        data => data.to_string(),
    }
}

/// As in `10:00:00.005`, to 10 µs, which a workbook's stamps can hold.
fn clock(seconds: f64) -> String {
    let ticks = (seconds * 1e5).round() as u64;
    let (whole, decimals) = (ticks / 100_000, format!("{:05}", ticks % 100_000));
    let decimals = format!("{:0<3}", decimals.trim_end_matches('0'));
    format!("{:02}:{:02}:{:02}.{decimals}", whole / 3600, whole / 60 % 60, whole % 60)
}

/// A time of day or a duration, or a date with its time.
fn moment(time: &ExcelDateTime) -> String {
    const DAY: f64 = 86_400.0;
    let days = time.as_f64();
    // Times that run past midnight without a date count on from day 0.
    if time.is_duration() || days < 61.0 {
        return clock(days * DAY);
    }
    let (year, month, day, hour, ..) = time.to_ymd_hms_milli();
    let is_rounded_to_midnight = hour == 0 && days.fract() > 0.5;
    let seconds = if is_rounded_to_midnight { 0.0 } else { days.fract() * DAY };
    format!("{year}-{month:02}-{day:02} {}", clock(seconds))
}

/// The seconds of a duration such as `PT10H00M00.005S`, as which OpenDocument stores a time.
fn iso_seconds(span: &str) -> Option<f64> {
    let (days, time) = span.strip_prefix('P')?.split_once('T')?;
    let sizes = [('D', 86_400.0), ('H', 3600.0), ('M', 60.0), ('S', 1.0)];
    let parts = days.split_inclusive('D').chain(time.split_inclusive(['H', 'M', 'S']));
    let seconds = |part: &str| {
        sizes
            .iter()
            .find_map(|(mark, size)| Some(part.strip_suffix(*mark)?.parse::<f64>().ok()? * size))
    };
    parts.map(seconds).sum()
}

fn stream<R: Read + Seek>(
    book: &mut Xlsx<R>,
    title: &str,
    page: &mut Page,
) -> Result<(), XlsxError> {
    // Programs that write formulas without working them out leave no value, or 0 in every one.
    let (mut blank, mut zero, mut has_values) = (HashSet::new(), HashSet::new(), false);
    let mut cells = book.worksheet_cells_reader(title)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata()? {
        match cell.value {
            _ if cell.formula.is_none() => {}
            DataRef::Empty => drop(blank.insert(cell.pos)),
            DataRef::Float(0.0) | DataRef::Int(0) if !has_values => drop(zero.insert(cell.pos)),
            _ => has_values = true,
        }
    }
    drop(cells);
    blank.extend(zero.into_iter().filter(|_| !has_values));
    let mut cells = book.worksheet_cells_reader(title)?;
    let is_percent = |style: &calamine::Style| {
        style.number_format.as_ref().is_some_and(|format| {
            format
                .format_code
                .split('"')
                .step_by(2)
                .any(|code| code.replace("\\%", "").contains('%'))
        })
    };
    let percents: Vec<bool> = cells.styles().iter().map(is_percent).collect();
    while let Some((cell, style)) = cells.next_cell_with_style_id()?.filter(|_| !page.is_full) {
        let text = match cell.get_value() {
            _ if blank.contains(&cell.get_position()) => UNCOMPUTED.into(),
            DataRef::Float(share) if percents.get(style) == Some(&true) => {
                format!("{} %", (share * 1e12).round() / 1e10)
            }
            value => text_of(&value.clone().into()),
        };
        page.put(cell.get_position(), &text);
    }
    Ok(())
}
