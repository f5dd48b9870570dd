//! Works out from a file's first lines where its numbers start, and what its columns are.

use std::ops::Range;

use super::fields::{COMMA, Separator, clock_time, number};
use super::header::{self, bare};
use super::marks::is_number;
use crate::data::sheet::{is_label, key_of};
use crate::data::units;
use crate::lab::recording::names;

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
    /// The first time and the step that the header states.
    pub clock: Option<[f64; 2]>,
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
        let mut layout =
            Self { separator, first, columns: Vec::new(), has_decimal_commas, maker, clock: None };
        if maker == Some(Maker::Tektronix) {
            let roles = [Role::Ignored, Role::Ignored, Role::Ignored, Role::Time]
                .into_iter()
                .chain(std::iter::repeat(Role::Numbers));
            layout.columns = roles
                .take(width)
                .map(|role| Column { name: String::new(), unit: String::new(), role })
                .collect();
            return Ok(layout);
        }
        let (mut titles, mut unit_row) =
            layout.header(above, width, cells.first().map_or(0, Vec::len))?;
        layout.clock = layout.stated_clock(above);
        // Rigol's oscilloscopes state the clock in two further columns of the header.
        if let [.., start, step] = &titles[..]
            && [key_of(start), key_of(step)] == ["start", "increment"]
            && let [.., start, step] = &unit_row[..]
        {
            layout.clock =
                number(start).zip(number(step).filter(|&step| step > 0.0)).map(Into::into);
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
    fn header(
        &self,
        above: &[&str],
        width: usize,
        length: usize,
    ) -> Result<(Vec<String>, Vec<String>), Refusal> {
        let refuse = |what: &str, cure, line| Err((what.to_owned(), cure, Some(line)));
        let mut rows: Vec<Vec<String>> =
            above.iter().map(|line| header::fields(self.separator, line)).collect();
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
            return Ok((titles.clone(), labview_units(&rows)));
        }
        let fits = |row: &Vec<String>| {
            row.len() >= width || (self.has_decimal_commas && 2 * row.len() >= width)
        };
        let block = match self.maker {
            // Its rows of settings may end in empty cells.
            Some(Maker::Catman) => &rows[rows.iter().position(fits).unwrap_or(rows.len())..],
            _ => &rows[rows.iter().rposition(|row| !fits(row)).map_or(0, |last| last + 1)..],
        };
        let found = match block {
            [.., titles, units]
                if self.maker == Some(Maker::DynoWare) && titles.len() >= units.len() =>
            {
                Some((titles, &units[..]))
            }
            _ => header::names_and_units(block).filter(|(titles, units)| {
                !units.is_empty() || titles.len() <= length.max(width + 1)
            }),
        };
        let is_like_row =
            |line: &&str| is_row(line, 1) && self.separator.split(line).count() == width;
        if self.maker.is_none() && found.is_none() && above.iter().any(is_like_row) {
            return refuse(
                "its rows of numbers are interrupted",
                "mend or remove the line above this one",
                self.first,
            );
        }
        let Some((titles, units)) = found else {
            return match self.has_decimal_commas && width > 1 {
                true => refuse(
                    "its commas could separate columns or mark decimals",
                    "add a row of column names, or export with decimal points",
                    self.first,
                ),
                false => Ok((vec![String::new(); width], Vec::new())),
            };
        };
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
        let titles = if titles[0].ends_with(':') && !names::is_time(&titles[0]) {
            vec![String::new(); width]
        } else {
            titles.clone()
        };
        Ok((titles, units.to_vec()))
    }

    pub fn stated_clock(&self, above: &[&str]) -> Option<[f64; 2]> {
        let value = |key: &str| {
            let row = above
                .iter()
                .map(|line| header::fields(self.separator, line))
                .find(|row| row.first().is_some_and(|name| name.eq_ignore_ascii_case(key)))?;
            number(
                &row[1..if self.has_decimal_commas { row.len().min(3) } else { row.len().min(2) }]
                    .join("."),
            )
        };
        let step = value("delta_x")
            .filter(|&step| step > 0.0)
            .or_else(|| above.iter().find_map(|line| header::step(self.separator, line)));
        step.map(|step| [value("x0").unwrap_or(0.0), step])
    }

    /// `filled` are the column's first few values.
    pub fn column(&self, title: &str, unit: &str, filled: &[&str]) -> Column {
        let (name, own) = units::split_header(title);
        let own = own.filter(|unit| names::is_unit(unit) || title.ends_with(']'));
        let (name, unit) = (
            if own.is_some() { name } else { title },
            Some(unit).filter(|unit| !unit.is_empty()).or(own).unwrap_or(""),
        );
        let is_date = |cell: &&str| {
            cell.len() >= 8
                && cell.bytes().all(|byte| byte.is_ascii_digit() || b"-./".contains(&byte))
        };
        let is_seconds = unit.is_empty() || units::are_alike(unit, "s");
        let role = match () {
            () if self.maker == Some(Maker::LabView) && key_of(name) == "comment" => Role::Ignored,
            () if filled.is_empty() => Role::Empty,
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

/// The units in a LabVIEW segment's header, by column.
pub fn labview_units(rows: &[Vec<String>]) -> Vec<String> {
    let labels = rows
        .iter()
        .rfind(|row| row.first().is_some_and(|key| key.eq_ignore_ascii_case("y_unit_label")));
    labels
        .map(|labels| [String::new()].into_iter().chain(labels.iter().skip(1).cloned()).collect())
        .unwrap_or_default()
}
