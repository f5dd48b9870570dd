//! The lines of a universal file, and the fields in them.

use std::io::{self, BufRead};

use crate::lab::formats::binary::damaged;

pub fn line(file: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut bytes = Vec::new();
    while bytes.len() < 1 << 16 && !bytes.ends_with(b"\n") {
        let Some(&next) = file.fill_buf()?.first() else { break };
        if bytes.ends_with(b"\r") && next != b'\n' {
            break;
        }
        let buffer = file.fill_buf()?;
        let end = buffer.iter().position(|byte| b"\r\n".contains(byte));
        let length = end.map_or(buffer.len(), |end| end + 1);
        bytes.extend(&buffer[..length]);
        file.consume(length);
    }
    let read = bytes.len();
    let text = String::from_utf8(bytes)
        .unwrap_or_else(|other| other.into_bytes().into_iter().map(char::from).collect());
    Ok((read > 0).then_some(text))
}

/// Fortran's fields, which a sign may follow without a space.
pub fn numbers(line: &str) -> impl Iterator<Item = Option<f64>> {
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

pub fn nth(line: &str, index: usize) -> io::Result<f64> {
    numbers(line)
        .nth(index)
        .flatten()
        .ok_or_else(|| damaged("the header of a dataset lacks a number"))
}

/// The text in some columns of a line, unless it says `NONE`.
pub fn field(line: &str, from: usize, length: usize) -> Option<String> {
    let text: String = line.chars().skip(from).take(length).collect();
    Some(text.trim().to_owned())
        .filter(|text| !text.is_empty() && !text.eq_ignore_ascii_case("none"))
}
