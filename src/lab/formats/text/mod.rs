//! Recordings as text, read row by row. It trusts the rows, not the header's count of them.

mod fields;
mod header;
mod labview;
mod layout;
mod lines;
mod marks;
mod preamble;
mod rows;

use std::io::Read;

use self::layout::{Layout, Maker};
use self::lines::Lines;
use self::rows::{Rows, at_line};
use super::names;
use super::statement::Statement;
use super::trace::Traces;
use crate::io::error::{Error, Result, Source};
use crate::io::{context, encoding};

/// The layout is worked out from this many lines.
const HEAD: usize = 1200;

/// What the lines above a small table state, each with the place of its line. Tabs part their cells.
pub fn statements(lines: &[&str]) -> Vec<(usize, Statement)> {
    preamble::statements(lines, fields::Separator::Byte(b'\t'), None)
}

/// Whether the text starts like the export of a program that only makes recordings.
pub fn is_from_a_recorder(start: &[u8]) -> bool {
    Lines::new(start).is_ok_and(|mut lines| {
        lines.next().is_ok_and(|line| line.is_some_and(|(_, line)| Maker::of(line).is_some()))
    })
}

/// Makes a header of the labels and units that follow the first row's numbers, as CutPro has them.
pub fn labels_first(start: Vec<u8>) -> Vec<u8> {
    let end = start.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(0);
    let first = String::from_utf8_lossy(&start[..end]);
    let words: Vec<&str> = first.trim_start_matches('\u{feff}').split_whitespace().collect();
    let (numbers, labels) =
        words.split_at(words.iter().take_while(|word| marks::is_number(word)).count());
    let mut titles: Vec<String> = Vec::new();
    for label in labels {
        match titles.last_mut() {
            Some(title)
                if (names::is_unit(label) || label.contains('/')) && !title.ends_with(']') =>
            {
                *title += &format!("[{}]", names::bare(label))
            }
            _ => titles.push(label.to_string()),
        }
    }
    // A further word is a stray one, unless it would have taken a unit from a column.
    let strays = titles.split_off(numbers.len().min(titles.len()));
    if numbers.len() < 3
        || titles.len() < numbers.len()
        || strays.iter().any(|stray| stray.ends_with(']'))
    {
        return start;
    }
    [format!("{}\n{}", titles.join(" "), numbers.join(" ")).as_bytes(), &start[end..]].concat()
}

pub fn read(name: &str, file: impl Read) -> Result<Traces> {
    let unreadable = |cause| {
        Error::reading(name.as_ref(), &cause)
            .cure("export the recording as text, a workbook, TDMS, MAT or UFF")
    };
    let (mut lines, mut head) = (Lines::new(file).map_err(unreadable)?, Vec::new());
    let is_blank = |line: &str| line.bytes().all(|byte| b" \t,;|\"".contains(&byte));
    while head.len() < HEAD
        && let Some((number, line)) = lines.next().map_err(unreadable)?
    {
        head.extend((!is_blank(line)).then(|| (number, line.to_owned())));
    }
    let layout = Layout::new(&head.iter().map(|(_, line)| line.as_str()).collect::<Vec<_>>())
        .map_err(|(message, cure, line)| {
            let error = Error::input(format!("cannot read `{name}`: {message}")).cure(cure);
            line.map_or(error.clone(), |line| at_line(error, name, head[line].0, &head[line].1))
        })?;
    let mut rows = Rows::new(name, &layout);
    head[layout.first..].iter().try_for_each(|(number, line)| rows.take(*number, line))?;
    while let Some((number, line)) = lines.next().map_err(unreadable)? {
        context::check_stop()?;
        if !is_blank(line) {
            rows.take(number, line)?;
        }
    }
    let mut traces = rows.finish()?;
    for (line, mut statement) in layout.statements {
        let (number, line) = &head[line];
        statement.place = Some(Source::excerpt(name, *number, line).place(0..line.len()));
        traces.statements.push(statement);
    }
    traces.notes.extend(lines.code_page.and_then(encoding::note));
    Ok(traces)
}
