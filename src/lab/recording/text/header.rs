//! What the lines above the numbers say: names, units and the sampling rate.

use super::fields::{Separator, number};
use crate::data::units;
use crate::lab::recording::names;

/// A line's fields. Between spaces, a unit in brackets goes with the name before it.
pub fn fields(separator: Separator, line: &str) -> Vec<String> {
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

pub fn bare(unit: &str) -> &str {
    unit.trim_matches(['[', ']', '(', ')'])
}

pub fn are_units(row: &[String]) -> bool {
    let units = row.iter().filter(|cell| names::is_unit(bare(cell))).count();
    2 * units >= row.iter().filter(|cell| !cell.is_empty() && number(cell).is_none()).count()
        && row.iter().any(|cell| names::is_unit(bare(cell)) && cell != "-")
}

/// Whether it holds numbers, and otherwise only spoilt ones or marks for missing ones.
pub fn is_spoilt_row(row: &[String]) -> bool {
    let is_number = |cell: &String| number(cell).is_some();
    let is_spoilt = |cell: &String| {
        ["nan", "inf", "-inf", "n/a", "na"].contains(&cell.to_lowercase().as_str())
            || cell.starts_with('#')
            || (cell.contains(char::is_numeric) && cell.contains(['.', ',', '．']))
    };
    let mut others = row.iter().filter(|cell| !is_number(cell)).peekable();
    row.iter().any(is_number) && others.peek().is_some() && others.all(is_spoilt)
}

/// The row of names and the row of units, among rows that are wide enough and stand right above the numbers.
pub fn names_and_units(block: &[Vec<String>]) -> Option<(&Vec<String>, &[String])> {
    if let Some([names, units]) =
        block.array_windows().find(|[names, units]| are_units(units) && !are_units(names))
    {
        return Some((names, units));
    }
    let is_named = |row: &&Vec<String>| {
        row.first().is_some_and(|first| names::is_time(first) && !first.ends_with(':'))
            && !row.iter().any(|cell| cell.contains(['=', ':']))
    };
    block.iter().rfind(is_named).or(block.last()).map(|names| (names, &[][..]))
}

/// The step in seconds that a line such as `Sample rate: 50 kHz` or `dt =10 ms` states.
pub fn step(separator: Separator, line: &str) -> Option<f64> {
    const RATES: [&str; 8] = [
        "sampling rate",
        "sample rate",
        "samplerate",
        "sampling frequency",
        "sample frequency",
        "scan rate",
        "abtastrate",
        "messrate",
    ];
    const STEPS: [&str; 6] =
        ["sample interval", "sampling interval", "sampling period", "delta t", "dt", "xincrement"];
    let line = line.trim_start_matches(['#', '%', '"', ' ']).to_lowercase().replace('_', " ");
    let (key, rest) =
        RATES.iter().chain(&STEPS).find_map(|key| Some((key, line.strip_prefix(key)?)))?;
    let (between, value) = rest.split_at(rest.find(|c: char| c.is_ascii_digit())?);
    let own = if RATES.contains(key) { "Hz" } else { "s" };
    let between = between.trim_matches(|c: char| !c.is_alphabetic());
    let value =
        if separator == Separator::Spaces { value } else { separator.split(value).next()? };
    let (x, after) = units::quantity(value.trim_matches('"')).ok()?;
    let unit = [between, &after].into_iter().find(|unit| !unit.is_empty()).unwrap_or(own);
    let x = x * units::factor(&unit.replace("sa/s", "hz").replace("s/s", "hz"), own).ok()?;
    Some(if own == "Hz" { 1.0 / x } else { x }).filter(|step| (1e-12..1e9).contains(step))
}
