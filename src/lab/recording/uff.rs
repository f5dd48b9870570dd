//! The Universal File Format's dataset 58, as text or binary: one function of time in each.

use std::io::{self, BufRead, Read};

use super::binary::{Bytes, Number, damaged};
use super::trace::{self, Trace, Traces};

const HEADER_LINES: usize = 11;
/// The type of function of a time response, and the type of data of time.
const TIME_RESPONSE: f64 = 1.0;
const TIME: f64 = 17.0;

pub fn is_one(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let mut lines =
        text.trim_start_matches('\u{feff}').lines().filter(|line| !line.trim().is_empty());
    let is_dataset = |line: &str| {
        line.starts_with("  ")
            && line.split_whitespace().next().is_some_and(|word| {
                ["58", "58b", "151", "164", "15", "18", "82", "55", "1858", "2411", "2420"]
                    .contains(&word)
            })
    };
    lines.next().is_some_and(|line| line.trim() == "-1") && lines.next().is_some_and(is_dataset)
}

fn line(file: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut bytes = Vec::new();
    let read = file.take(1 << 16).read_until(b'\n', &mut bytes)?;
    let text = String::from_utf8(bytes)
        .unwrap_or_else(|other| other.into_bytes().into_iter().map(char::from).collect());
    Ok((read > 0).then_some(text))
}

/// Fortran's fields, which a sign may follow without a space.
fn numbers(line: &str) -> impl Iterator<Item = Option<f64>> {
    line.split_whitespace().flat_map(|word| {
        let is_start = |&at: &usize| {
            word.as_bytes()[at] == b'-'
                && word.as_bytes()[at - 1].is_ascii_digit()
                && word[at..].contains('.')
        };
        let cuts: Vec<usize> =
            [0].into_iter().chain((1..word.len()).filter(is_start)).chain([word.len()]).collect();
        cuts.array_windows()
            .map(|&[from, to]| {
                word[from..to]
                    .parse()
                    .or_else(|_| word[from..to].replace(['D', 'd'], "E").parse())
                    .ok()
            })
            .collect::<Vec<_>>()
    })
}

fn nth(line: &str, index: usize) -> io::Result<f64> {
    numbers(line)
        .nth(index)
        .flatten()
        .ok_or_else(|| damaged("the header of a dataset lacks a number"))
}

/// The text in some columns of a line, unless it says `NONE`.
fn field(line: &str, from: usize, length: usize) -> Option<String> {
    let text: String = line.chars().skip(from).take(length).collect();
    Some(text.trim().to_owned())
        .filter(|text| !text.is_empty() && !text.eq_ignore_ascii_case("none"))
}

pub fn read(mut file: impl BufRead, traces: &mut Traces) -> io::Result<()> {
    let (mut is_at_start, mut others) = (false, 0);
    while let Some(text) = line(&mut file)? {
        let word = text.split_whitespace().next().unwrap_or_default();
        if is_at_start && (word == "58" || word == "58b") {
            others += usize::from(!function(&mut file, &text, traces)?);
        }
        is_at_start = text.trim_start_matches('\u{feff}').trim() == "-1";
    }
    if others > 0 {
        traces.leave_out(
            &format!("{others} of its functions"),
            "they are spectra or the like, not signals over time",
            "export the time responses",
        );
    }
    Ok(())
}

/// Reads the dataset that starts with `first`. It is false if that is no function of time.
fn function(file: &mut impl BufRead, first: &str, traces: &mut Traces) -> io::Result<bool> {
    let header = (0..HEADER_LINES)
        .map(|_| line(file)?.ok_or(io::ErrorKind::UnexpectedEof.into()))
        .collect::<io::Result<Vec<String>>>()?;
    let (kind, count, is_even) =
        (nth(&header[6], 0)?, nth(&header[6], 1)? as u64, nth(&header[6], 2)? != 0.0);
    let is_real = kind == 2.0 || kind == 4.0;
    let is_wanted =
        is_real && (nth(&header[5], 0)? == TIME_RESPONSE || nth(&header[7], 0)? == TIME);
    let per_point = if is_even { 1 } else { 2 };
    let total = if is_wanted { traces.make_room(count.saturating_mul(per_point))? } else { 0 };
    let mut values = Vec::new();
    if first.contains("58b") {
        let (mut bytes, length) = (
            Bytes { source: &mut *file, is_big_endian: nth(first, 1)? == 2.0 },
            nth(first, 4)? as u64,
        );
        let y = if kind == 4.0 { Number::Double } else { Number::Single };
        // Writers differ on whether an uneven time is as wide as its values.
        let x = if length >= 16 * total as u64 / 2 && kind == 4.0 {
            Number::Double
        } else {
            Number::Single
        };
        let parts = &[x, y][2 - per_point as usize..];
        let (width, is_big_endian) =
            (parts.iter().map(|part| part.size()).sum::<usize>(), bytes.is_big_endian);
        let rows = if is_wanted { count } else { 0 };
        bytes.rows(rows, width, |row| {
            if !is_even {
                trace::push(&mut values, x.decode(row, is_big_endian));
            }
            trace::push(&mut values, y.decode(&row[width - y.size()..], is_big_endian));
        })?;
        bytes.skip(length.saturating_sub(rows * width as u64))?;
    }
    // The last line may be padded, so the header's count holds.
    while values.len() < total {
        let text = line(file)?
            .filter(|text| text.trim() != "-1")
            .ok_or_else(|| damaged("a dataset has fewer values than its header says"))?;
        for number in numbers(&text).take(total - values.len()) {
            trace::push(&mut values, number.ok_or_else(|| damaged("a value is no number"))?);
        }
    }
    if !is_wanted {
        return Ok(false);
    }
    let label = field(&header[8], 26, 20);
    let place = || {
        field(&header[5], 31, 10).map(|point| {
            format!("{} {point}", label.as_deref().unwrap_or_default()).trim().to_owned()
        })
    };
    let title = field(&header[0], 0, 80).filter(|title| !title.to_lowercase().starts_with("time"));
    let name = title.or_else(place).or(label.clone()).unwrap_or_default();
    let step = nth(&header[6], 4)?;
    let clock = (is_even && (1e-12..1e9).contains(&step))
        .then_some([nth(&header[6], 3)?, step])
        .filter(|[start, _]| start.is_finite());
    if !is_even {
        let time: Vec<f64> = values.iter().step_by(2).copied().collect();
        values = values.into_iter().skip(1).step_by(2).collect();
        traces.list.push(Trace {
            name: "time".into(),
            is_time: time.is_sorted(),
            values: time,
            ..Trace::default()
        });
    }
    traces.list.push(Trace {
        name,
        unit: field(&header[8], 47, 20).unwrap_or_default(),
        values,
        clock,
        is_time: false,
    });
    Ok(true)
}
