//! Works out from a file's first lines where its numbers start, and what its columns are.

use std::ops::Range;

use super::fields::{COMMA, Separator, clock_time, number};
use super::marks::is_number;
use super::{header, labview, preamble};
use crate::data::sheet::{is_label, key_of};
use crate::data::units;
use crate::lab::formats::names::{self, bare};
use crate::lab::formats::statement::Statement;
use crate::lab::formats::trace::Axis;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Time,
    /// A time of day.
    Clock,
    Numbers,
    /// It has no value in the first lines.
    Empty,
    /// It holds no plain numbers.
    Text,
    /// Comments, dates and labels.
    Ignored,
}

#[derive(Clone, PartialEq)]
pub struct Column {
    pub name: String,
    pub unit: String,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Maker {
    DynoWare,
    LabView,
    Catman,
    /// Its oscilloscopes put the header in three columns beside the numbers.
    Tektronix,
}

impl Maker {
    pub fn of(first_line: &str) -> Option<Self> {
        let line = first_line.trim_start_matches(['"', '\u{feff}']).to_lowercase();
        let makers = [
            ("labview measurement", Self::LabView),
            ("dynoware", Self::DynoWare),
            ("hbm_catman", Self::Catman),
            ("catman", Self::Catman),
        ];
        let beside =
            line.starts_with("record length") && COMMA.split(&line).nth(4).is_some_and(is_number);
        makers
            .into_iter()
            .find(|(start, _)| line.starts_with(start))
            .map(|(_, maker)| maker)
            .or(beside.then_some(Self::Tektronix))
    }
}

pub struct Layout {
    pub separator: Separator,
    /// The place of the first row of numbers among the lines given.
    pub first: usize,
    pub columns: Vec<Column>,
    /// Whether a comma that separates may also mark decimals.
    pub has_decimal_commas: bool,
    pub maker: Option<Maker>,
    /// For each column, if the maker's header states it.
    pub axes: Vec<Option<Axis>>,
    /// Each with the place of its line.
    pub statements: Vec<(usize, Statement)>,
}

/// The titles and the units of the columns.
#[derive(Default)]
struct Header {
    titles: Vec<String>,
    units: Vec<String>,
    /// The places of their lines.
    lines: Vec<usize>,
}

/// What is wrong, what to do, and the place of the line at fault.
pub type Refusal = (String, &'static str, Option<usize>);

/// Whether a line has a number in its first `within` fields, or starts with a time of day and has one after it.
fn is_row(line: &str, within: usize) -> bool {
    let filled = || Separator::of(line).split(line).filter(|field| !field.is_empty());
    let is_dated = filled().take(2).any(|field| clock_time(field).is_some())
        && filled().next().is_some_and(|first| first.starts_with(|c: char| c.is_ascii_digit()));
    filled().take(if is_dated { 3 } else { within }).any(is_number)
}

/// Which fields of a line are numbers.
fn shape(line: &str) -> Vec<bool> {
    Separator::of(line).split(line).filter(|field| !field.is_empty()).map(is_number).collect()
}

/// The stretches of lines that are rows of numbers.
fn runs(lines: &[&str], within: usize) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for at in (0..lines.len()).filter(|&at| is_row(lines[at], within)) {
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ => runs.push(at..at + 1),
        }
    }
    runs
}

/// Where the samples start. Lists of events and settings above them may start with numbers too.
fn first_row(lines: &[&str], maker: Option<Maker>) -> Option<usize> {
    match maker {
        Some(Maker::Tektronix) => return Some(0),
        Some(Maker::LabView)
            if let Some(names) =
                lines.iter().position(|line| line.to_lowercase().starts_with("x_value")) =>
        {
            return Some(names + 1).filter(|&first| first < lines.len());
        }
        _ => {}
    }
    // Rows may start with a label, if no row starts with a number.
    let is_long = |run: &Range<usize>| run.len() > 1 || run.end == lines.len();
    let labelled = || runs(lines, 2).into_iter().filter(|run| run.end == lines.len()).collect();
    let runs: Vec<Range<usize>> =
        Some(runs(lines, 1)).filter(|runs| runs.iter().any(is_long)).unwrap_or_else(labelled);
    let longest = runs.iter().rev().filter(|run| is_long(run)).max_by_key(|run| run.len())?;
    let own = shape(lines[longest.start + longest.len() / 2]);
    if maker == Some(Maker::Catman) {
        return Some(longest.start);
    }
    // Earlier rows of the same shape belong to the samples, and what parts them is a fault.
    let run =
        runs.iter().find(|run| is_long(run) && shape(lines[run.end - 1]) == own).unwrap_or(longest);
    Some(run.start)
}

impl Layout {
    /// `lines` are the first lines that hold anything.
    pub fn new(lines: &[&str]) -> Result<Self, Refusal> {
        let maker = lines.iter().take(20).find_map(|line| Maker::of(line));
        let first = first_row(lines, maker).ok_or((
            "it has no rows of numbers".to_owned(),
            "export the samples as text, with one in each line",
            None,
        ))?;
        let (above, rows) = lines.split_at(first);
        let separator = rows
            .iter()
            .take(50)
            .take_while(|line| is_row(line, 2))
            .map(|line| Separator::of(line))
            .find(|&found| found != COMMA);
        let separator = separator
            .filter(|&found| {
                found.split(rows[0]).nth(1).is_some() && maker != Some(Maker::Tektronix)
            })
            .unwrap_or(COMMA);
        let own_rows =
            || rows.iter().filter(|line| maker != Some(Maker::LabView) || is_row(line, 1));
        let cells: Vec<Vec<&str>> =
            own_rows().map(|line| separator.split(line).collect()).collect();
        let filled = |row: &Vec<&str>| {
            row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
        };
        let width = cells.iter().take(50).map(filled).max().unwrap_or(0);
        let has_decimal_commas =
            separator == COMMA && !own_rows().any(|line| line.contains(['.', '"']));
        let mut layout = Self {
            separator,
            first,
            columns: Vec::new(),
            has_decimal_commas,
            maker,
            axes: Vec::new(),
            statements: Vec::new(),
        };
        if maker == Some(Maker::Tektronix) {
            let roles = [Role::Ignored, Role::Ignored, Role::Ignored, Role::Time]
                .into_iter()
                .chain(std::iter::repeat(Role::Numbers));
            layout.columns = roles
                .take(width)
                .map(|role| Column { name: String::new(), unit: String::new(), role })
                .collect();
            let beside = |(line, row): (usize, &Vec<&str>)| {
                Some((line, Statement::new(row.first()?, vec![row.get(1)?.to_string()], "")))
            };
            layout.statements = cells.iter().enumerate().take(30).filter_map(beside).collect();
            return Ok(layout);
        }
        let Header { mut titles, units: mut unit_row, lines: used } =
            layout.header(above, width, cells.first().map_or(0, Vec::len))?;
        if maker == Some(Maker::LabView) {
            layout.axes = labview::Segment::new(above, separator, has_decimal_commas).axes(&titles);
        } else {
            let free = above
                .iter()
                .enumerate()
                .map(|(at, line)| if used.contains(&at) { "" } else { line });
            let is_shown = |mark: &char| {
                cells
                    .iter()
                    .take(50)
                    .flatten()
                    .any(|cell| cell.contains(*mark) && number(cell).is_some())
            };
            let is_split = has_decimal_commas && width > titles.len();
            let decimal_mark = ['.', ','].into_iter().find(is_shown).or(is_split.then_some(','));
            layout.statements =
                preamble::statements(&free.collect::<Vec<_>>(), separator, decimal_mark);
        }
        // Rigol's oscilloscopes state the clock in two further columns of the header.
        if let [.., start, step] = &titles[..]
            && [key_of(start), key_of(step)] == ["start", "increment"]
            && let [.., start, step] = &unit_row[..]
        {
            let axis = number(start)
                .zip(number(step))
                .and_then(|(start, step)| Axis::new(start, step, "s"));
            layout.axes = vec![axis; width];
            titles.truncate(titles.len() - 2);
            unit_row[0].clear();
        }
        let column = |(index, title): (usize, &String)| {
            let filled: Vec<&str> = cells
                .iter()
                .filter_map(|row| row.get(index).copied())
                .filter(|cell| !cell.is_empty())
                .take(4)
                .collect();
            layout.column(title, unit_row.get(index).map_or("", |unit| bare(unit)), &filled)
        };
        layout.columns = titles.iter().enumerate().map(column).collect();
        Ok(layout)
    }

    /// The titles and the units of the columns, of which rows have `width` filled and `length` in all.
    fn header(&self, above: &[&str], width: usize, length: usize) -> Result<Header, Refusal> {
        let refuse = |what: &str, cure, line| Err((what.to_owned(), cure, Some(line)));
        let mut rows: Vec<Vec<String>> =
            above.iter().map(|line| header::fields(self.separator, line)).collect();
        // A note may stand beside the header, beyond an empty cell.
        for row in rows
            .iter_mut()
            .filter(|row| row.get(width).is_some_and(String::is_empty) && length <= width + 1)
        {
            row.truncate(width);
        }
        // A row of units may end in empty cells.
        if let ([.., titles, units], Some(line)) = (&mut rows[..], above.last())
            && (units.len()..=titles.len()).contains(&width)
            && self.separator.split(line).count() >= width
            && header::are_units(units)
        {
            units.resize(width, String::new());
        }
        if self.maker == Some(Maker::LabView)
            && let Some(titles) = rows.last()
        {
            let units =
                labview::Segment::new(above, self.separator, self.has_decimal_commas).units(titles);
            return Ok(Header { titles: titles.clone(), units, lines: Vec::new() });
        }
        let fits = |row: &Vec<String>| {
            row.len() >= width || (self.has_decimal_commas && 2 * row.len() >= width)
        };
        let start = match self.maker {
            // Its rows of settings may end in empty cells.
            Some(Maker::Catman) => rows.iter().position(fits).unwrap_or(rows.len()),
            _ => rows.iter().rposition(|row| !fits(row)).map_or(0, |last| last + 1),
        };
        let block = &rows[start..];
        let found = match block {
            [.., titles, units]
                if self.maker == Some(Maker::DynoWare) && titles.len() >= units.len() =>
            {
                Some((block.len() - 2, Some(block.len() - 1)))
            }
            _ => header::names_and_units(block).filter(|(titles, units)| {
                units.is_some() || block[*titles].len() <= length.max(width + 1)
            }),
        };
        let fits_exactly = found.is_some_and(|(titles, _)| block[titles].len() == width);
        if let Some(last) = above.last().filter(|_| !fits_exactly && !self.has_decimal_commas) {
            if let Some(titles) = header::titles_apart(last, width) {
                return Ok(Header { titles, units: Vec::new(), lines: vec![above.len() - 1] });
            }
            if found.is_none() && header::gives_units(last) {
                return refuse(
                    "this line gives units, but does not fit the columns below it",
                    "give each column one title, with the separator of the rows",
                    above.len() - 1,
                );
            }
        }
        let is_like_row =
            |line: &&str| is_row(line, 1) && self.separator.split(line).count() == width;
        if self.maker.is_none() && found.is_none() && above.iter().any(is_like_row) {
            return refuse(
                "its rows of numbers are interrupted",
                "mend or remove the line above this one",
                self.first,
            );
        }
        let Some((titles_at, units_at)) = found else {
            return match self.has_decimal_commas && width > 1 {
                true => refuse(
                    "its commas could separate columns or mark decimals",
                    "add a row of column names, or export with decimal points",
                    self.first,
                ),
                false => Ok(Header { titles: vec![String::new(); width], ..Header::default() }),
            };
        };
        let (titles, units) =
            (&block[titles_at], units_at.map(|at| block[at].clone()).unwrap_or_default());
        // A first row with a fault in it must not pass for the header.
        let are_numbers = titles.len() >= width
            && titles.iter().any(|title| number(title).is_some())
            && !names::is_time(&titles[0])
            && !titles[0].ends_with(':');
        let is_spoilt = block.last().is_some_and(|row| header::is_spoilt_row(row));
        if self.maker.is_none() && (is_spoilt || (units.is_empty() && are_numbers)) {
            return refuse(
                "this line is neither a header nor a whole row of numbers",
                "mend or remove it",
                self.first - 1,
            );
        }
        if titles[0].ends_with(':') && !names::is_time(&titles[0]) {
            return Ok(Header { titles: vec![String::new(); width], units, lines: Vec::new() });
        }
        let lines = [titles_at].into_iter().chain(units_at).map(|at| start + at).collect();
        Ok(Header { titles: titles.clone(), units, lines })
    }

    /// `filled` are the column's first few values.
    pub fn column(&self, title: &str, unit: &str, filled: &[&str]) -> Column {
        let (name, own) = names::split(title);
        let unit = Some(unit).filter(|unit| !unit.is_empty()).or(own).unwrap_or("");
        let is_date = |cell: &&str| {
            cell.len() >= 8
                && cell.bytes().all(|byte| byte.is_ascii_digit() || b"-./".contains(&byte))
        };
        let is_seconds = unit.is_empty() || units::are_alike(unit, "s");
        let role = match () {
            () if self.maker == Some(Maker::LabView) && key_of(name) == "comment" => Role::Ignored,
            () if filled.is_empty() => Role::Empty,
            // A workbook's column of dates has midnight in every row.
            () if filled.iter().all(|cell| clock_time(cell).is_some_and(|time| time.is_date())) => {
                Role::Ignored
            }
            () if filled.iter().all(|cell| clock_time(cell).is_some()) => Role::Clock,
            () if !filled.iter().any(|cell| is_number(cell)) => {
                if (is_label(name) && !name.is_empty()) || filled.iter().all(is_date) {
                    Role::Ignored
                } else {
                    Role::Text
                }
            }
            // A capital T without a unit of time may be a torque or a temperature.
            () if names::is_time(name)
                && (is_seconds || name.len() > 1)
                && !(name == "T" && unit.is_empty()) =>
            {
                Role::Time
            }
            () => Role::Numbers,
        };
        Column { name: name.into(), unit: unit.into(), role }
    }
}
