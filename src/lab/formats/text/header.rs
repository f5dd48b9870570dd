//! What the lines above the numbers say: names, units and the sampling rate.

use super::fields::{Separator, number};
use crate::data::units;
use crate::lab::formats::names::{self, bare};
use crate::lab::formats::statement::Statement;

/// A line's fields. Between spaces, a unit in brackets goes with the name before it.
pub fn fields(separator: Separator, line: &str) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let is_open = |name: &str| name.matches(['[', '(']).count() > name.matches([']', ')']).count();
    for field in separator.split(line.trim_start_matches(['#', '%'])) {
        match names.last_mut().filter(|_| separator == Separator::Spaces) {
            Some(name) if is_open(name) => *name += &format!(" {field}"),
            Some(name) if field.starts_with(['[', '(']) && !name.starts_with(['[', '(']) => {
                *name += field
            }
            _ => names.push(field.into()),
        }
    }
    names.truncate(names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
    names
}

/// The `width` titles of a line that has them in another way than the rows have their numbers.
pub fn titles_apart(line: &str, width: usize) -> Option<Vec<String>> {
    let line = line.trim_start_matches(['#', '%']).trim();
    let by_marks = b"\t;,".map(|mark| fields(Separator::Byte(mark), line));
    let tidy = |title: &str| Some(title.trim().to_owned()).filter(|title| !title.is_empty());
    let by_gaps = line.split("  ").filter_map(tidy).collect();
    let by_brackets = line.split_inclusive([']', ')']).filter_map(tidy).collect();
    let is_header = |titles: &Vec<String>| {
        titles.len() == width
            && titles.iter().any(|title| names::split(title).1.is_some())
            && !line.contains([':', '='])
    };
    by_marks.into_iter().chain([by_gaps, by_brackets]).find(is_header)
}

pub fn are_units(row: &[String]) -> bool {
    let is_unit = |cell: &String| {
        let unit = units::split_factor(bare(cell)).1;
        names::is_unit(unit)
            || unit.rsplit_once('/').is_some_and(|(over, force)| {
                over.len() < 9 && !over.contains(' ') && units::are_alike(force, "N")
            })
    };
    let units = row.iter().filter(|cell| is_unit(cell)).count();
    2 * units >= row.iter().filter(|cell| !cell.is_empty() && number(cell).is_none()).count()
        && row.iter().any(|cell| is_unit(cell) && cell != "-")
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

/// The places of the row of names and of the row of units, among rows that are wide enough and stand right above the numbers.
pub fn names_and_units(block: &[Vec<String>]) -> Option<(usize, Option<usize>)> {
    // A line such as `Unit, N` states a unit, and stands under no names.
    let is_statement =
        |row: &[String]| Statement::new(&row[0], row[1..].into(), "").topic().is_some();
    let is_pair = |[names, units]: &[Vec<String>; 2]| {
        are_units(units) && !are_units(names) && !is_statement(units)
    };
    if let Some(names) = block.array_windows().position(is_pair) {
        return Some((names, Some(names + 1)));
    }
    let is_named = |row: &Vec<String>| {
        row.first().is_some_and(|first| names::is_time(first) && !first.ends_with(':'))
            && !is_statement(row)
            && !row.iter().any(|cell| cell.contains(['=', ':']))
    };
    let last = block
        .iter()
        .rposition(|row| !row.is_empty() && !is_statement(row))
        .filter(|&last| block[last + 1..].iter().all(|row| are_units(row)));
    block.iter().rposition(is_named).or(last).map(|names| (names, None))
}

/// Whether a line that serves no column gives units all the same, so that they would be lost.
pub fn gives_units(line: &str) -> bool {
    let brackets = line.split(['[', '(']).skip(1).filter_map(|rest| rest.split([']', ')']).next());
    let mut brackets = brackets.map(|unit| unit.trim());
    brackets.any(|unit| names::is_load_unit(unit) || unit.to_lowercase().ends_with("/n"))
        && !line.contains([':', '='])
}
