//! Works out from a file's first lines where its numbers start, and what its columns are.

use super::fields::{COMMA, Separator, number};
use crate::data::sheet::{is_label, key_of};
use crate::data::units;

/// The names of a column of time, and of one that only counts rows.
const TIMES: [&str; 8] = ["time", "t", "x_value", "zeit", "temps", "tiempo", "tempo", "seconds"];
const COUNTERS: [&str; 7] = ["sample", "samples", "index", "no", "no.", "nr", "#"];
/// Units that a channel may have besides those that can be converted.
const OTHER_UNITS: [&str; 10] = ["g", "v", "mv", "volt", "volts", "a", "pc", "°c", "m/s^2", "m/s²"];

#[derive(Clone, PartialEq)]
pub enum Role {
    /// With the seconds that 1 stands for.
    Time(f64),
    Channel {
        name: String,
        unit: String,
    },
    /// It has no value in the first lines.
    Empty(String),
    /// It holds no plain numbers, as a clock time does not.
    Text(String),
    /// Comments and counters.
    Ignored,
}

pub struct Layout {
    pub separator: Separator,
    /// The place of the first row of numbers among the lines given.
    pub first: usize,
    pub columns: Vec<Role>,
    /// Whether a comma that separates may also mark decimals.
    pub has_decimal_commas: bool,
    pub is_dynoware: bool,
    pub is_labview: bool,
    /// The first time and the step that the header states.
    pub clock: Option<[f64; 2]>,
}

/// What is wrong, what to do, and the place of the line at fault.
pub type Refusal = (String, &'static str, Option<usize>);

pub fn is_labview(first_line: &str) -> bool {
    first_line.to_lowercase().starts_with("labview measurement")
}

pub fn is_dynoware(first_line: &str) -> bool {
    first_line.trim_start_matches('"').to_lowercase().starts_with("dynoware")
}

fn starts_with_number(line: &str, skip: usize) -> bool {
    Separator::of(line)
        .split(line)
        .skip(skip)
        .find(|field| !field.is_empty())
        .and_then(number)
        .is_some()
}

/// A header's fields. Between spaces, a unit in brackets goes with the name before it.
fn names(separator: Separator, line: &str) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for field in separator.split(line.trim_start_matches(['#', '%'])) {
        match names.last_mut() {
            Some(name)
                if separator == Separator::Spaces
                    && field.starts_with(['[', '('])
                    && !name.starts_with(['[', '(']) =>
            {
                *name += field
            }
            _ => names.push(field.into()),
        }
    }
    names.truncate(names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
    names
}

fn bare(unit: &str) -> &str {
    unit.trim_matches(['[', ']', '(', ')'])
}

fn is_unit(text: &str) -> bool {
    units::is_known(bare(text)) || OTHER_UNITS.contains(&bare(text).to_lowercase().as_str())
}

impl Layout {
    /// `lines` are the first lines that hold anything.
    pub fn new(lines: &[&str]) -> Result<Self, Refusal> {
        // Rows may start with a clock time, if no row starts with a number.
        let first_row = |skip: usize| {
            (0..lines.len())
                .find(|&at| lines[at..].iter().take(2).all(|line| starts_with_number(line, skip)))
        };
        let no_numbers = || {
            (
                "it has no rows of numbers".to_owned(),
                "export the samples as text, with one in each line",
                None,
            )
        };
        let first = first_row(0)
            .or_else(|| {
                first_row(1)
                    .filter(|_| lines.last().is_some_and(|line| starts_with_number(line, 1)))
            })
            .ok_or_else(no_numbers)?;
        let (above, rows) = lines.split_at(first);
        let separator = rows
            .iter()
            .take(50)
            .map(|line| Separator::of(line))
            .find(|&found| found != COMMA)
            .filter(|&found| found.split(rows[0]).nth(1).is_some())
            .unwrap_or(COMMA);
        let cells: Vec<Vec<&str>> =
            rows.iter().map(|line| separator.split(line).collect()).collect();
        let width = cells
            .iter()
            .take(50)
            .map(|row| row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1))
            .max()
            .unwrap_or(0);
        let has_decimal_commas =
            separator == COMMA && !rows.iter().any(|line| line.contains(['.', '"']));
        let (is_labview, is_dynoware) =
            (above.iter().any(|line| is_labview(line)), above.iter().any(|line| is_dynoware(line)));

        let fits = |names: &Vec<String>| {
            names.len() >= width || (has_decimal_commas && 2 * names.len() >= width)
        };
        let mut upwards = above.iter().rev().map(|line| names(separator, line));
        let (last, before) = (upwards.next().filter(fits), upwards.next());
        let are_units =
            |row: &Vec<String>| 2 * row.iter().filter(|cell| is_unit(cell)).count() >= row.len();
        let (header, mut unit_row) = match (before, last) {
            (Some(names), Some(units))
                if !is_labview
                    && names.len() >= units.len()
                    && (is_dynoware || are_units(&units)) =>
            {
                (Some(names), units)
            }
            (_, names) => (
                names.filter(|names| is_labview || names.len() <= cells[0].len().max(width + 1)),
                Vec::new(),
            ),
        };
        if above.last().is_some_and(|line| starts_with_number(line, 0))
            || (header.is_none()
                && above.iter().any(|line| {
                    starts_with_number(line, 0) && separator.split(line).count() == width
                }))
        {
            return Err((
                "its rows of numbers are interrupted".into(),
                "mend or remove the line above this one",
                Some(first),
            ));
        }
        // A first row with a fault in it must not pass for the header.
        let is_row = |names: &Vec<String>| {
            names.len() >= width
                && names.iter().any(|name| number(name).is_some())
                && !TIMES.contains(&key_of(units::split_header(&names[0]).0).as_str())
        };
        if !is_labview
            && !is_dynoware
            && header.as_ref().is_some_and(|names| is_row(names) && !names[0].ends_with(':'))
        {
            return Err((
                "this line is neither a header nor a whole row of numbers".into(),
                "mend or remove it",
                Some(first - 1),
            ));
        }
        if header.is_none() && has_decimal_commas && width > 1 {
            return Err((
                "its commas could separate columns or mark decimals".into(),
                "add a row of column names, or export with decimal points",
                Some(first),
            ));
        }

        let stated = |key: &str| {
            above
                .iter()
                .map(|line| names(separator, line))
                .find(|row| row.first().is_some_and(|name| name.to_lowercase().starts_with(key)))
        };
        let value = |key: &str| {
            stated(key).and_then(|row| {
                number(
                    &row[1..if has_decimal_commas { row.len() } else { row.len().min(2) }]
                        .join("."),
                )
            })
        };
        let step = value("delta_x")
            .or(value("sampling rate [hz]").or(value("sample rate [hz]")).map(|rate| 1.0 / rate))
            .filter(|step| *step > 0.0 && step.is_finite());
        if let Some(labels) = stated("y_unit_label") {
            unit_row = [String::new()].into_iter().chain(labels.into_iter().skip(1)).collect();
        }
        let header = header.unwrap_or_else(|| nameless(&cells, width));
        let role = |(column, title): (usize, &String)| {
            let (name, unit) = units::split_header(title);
            let own = unit.filter(|unit| is_unit(unit) || title.ends_with(']'));
            let (name, unit) = (
                if own.is_some() { name } else { title },
                unit_row
                    .get(column)
                    .map(|unit| bare(unit))
                    .filter(|unit| !unit.is_empty())
                    .or(own)
                    .unwrap_or(""),
            );
            let mut filled =
                cells.iter().filter_map(|row| row.get(column)).filter(|cell| !cell.is_empty());
            let key = key_of(name);
            let (stem, suffix) = units::split_suffix(&key);
            Ok(
                match filled.next().map(|cell| {
                    number(cell).is_some() || filled.take(3).any(|cell| number(cell).is_some())
                }) {
                    _ if is_labview && key == "comment" => Role::Ignored,
                    None => Role::Empty(name.into()),
                    Some(false) if is_label(name) => Role::Ignored,
                    Some(false) => Role::Text(name.into()),
                    _ if COUNTERS.contains(&key.as_str()) => Role::Ignored,
                    _ if TIMES.contains(&key.as_str())
                        || TIMES.contains(&key.trim_end_matches("_ms"))
                        || (TIMES.contains(&stem) && suffix == "s") =>
                    {
                        let unit = if key.ends_with("_ms") { "ms" } else { unit };
                        Role::Time(units::factor(unit, "s").map_err(|_| {
                            (
                                format!("`{unit}` is no unit of time"),
                                "give s, ms or min",
                                Some(first.saturating_sub(1)),
                            )
                        })?)
                    }
                    _ => Role::Channel {
                        name: if name.is_empty() { format!("ch{column}") } else { name.into() },
                        unit: if unit.is_empty() { suffix } else { unit }.into(),
                    },
                },
            )
        };
        let columns = header.iter().enumerate().map(role).collect::<Result<_, Refusal>>()?;
        Ok(Self {
            separator,
            first,
            columns,
            has_decimal_commas,
            is_dynoware,
            is_labview,
            clock: step.map(|step| [value("x0").unwrap_or(0.0), step]),
        })
    }
}

/// Names for a file without any. Its first column is time if it rises evenly.
fn nameless(cells: &[Vec<&str>], width: usize) -> Vec<String> {
    let first: Vec<f64> = cells.iter().map_while(|row| number(row.first()?)).collect();
    let step = first
        .last()
        .zip(first.first())
        .map_or(0.0, |(last, start)| (last - start) / (first.len() - 1) as f64);
    let is_time = width > 1
        && first.len() > 2
        && step > 0.0
        && first.array_windows().all(|[a, b]| (b - a - step).abs() < 0.35 * step);
    let names = is_time
        .then(|| "time".to_owned())
        .into_iter()
        .chain((1..).map(|channel| format!("ch{channel}")));
    names.take(width).collect()
}
