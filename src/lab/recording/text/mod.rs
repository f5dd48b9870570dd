//! Recordings as text, read row by row. It trusts the rows, not the header's count of them.

mod fields;
mod header;
mod layout;
mod lines;
mod marks;
mod rows;

use std::io::Read;

use self::layout::{Layout, Maker};
use self::lines::Lines;
use self::rows::{Rows, at_line};
use super::trace::Traces;
use crate::io::error::{Error, Result};
use crate::io::{encoding, stop};

/// The layout is worked out from this many lines.
const HEAD: usize = 1200;

/// Whether the text starts like the export of a program that only makes recordings.
pub fn is_from_a_recorder(start: &[u8]) -> bool {
    Lines::new(start).is_ok_and(|mut lines| {
        lines.next().is_ok_and(|line| line.is_some_and(|(_, line)| Maker::of(line).is_some()))
    })
}

/// Makes a header of labels that follow the first row's numbers, each with its unit, as CutPro has them.
pub fn labels_first(start: Vec<u8>) -> Vec<u8> {
    let end = start.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(0);
    let first = String::from_utf8_lossy(&start[..end]);
    let words: Vec<&str> = first.trim_start_matches('\u{feff}').split_whitespace().collect();
    let (numbers, labels) =
        words.split_at(words.iter().take_while(|word| marks::is_number(word)).count());
    if numbers.len() < 3 || labels.len() != 2 * numbers.len() {
        return start;
    }
    let titles: Vec<String> =
        labels.chunks(2).map(|pair| format!("{}[{}]", pair[0], pair[1])).collect();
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
        stop::check()?;
        if !is_blank(line) {
            rows.take(number, line)?;
        }
    }
    let mut traces = rows.finish()?;
    traces.notes.extend(lines.code_page.and_then(encoding::note));
    Ok(traces)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use crate::lab::recording::assembly::assemble;
    use crate::lab::recording::measurement::{Measurement, Settings};

    const STARTS: [&str; 4] = [
        "",
        "DynoWare,Version 3\nTime,Fx\ns,N\n",
        "LabVIEW Measurement\t\nDelta_X\t0,1\nX_Value\tF\tComment\n",
        "Time;F [N]\n0;1\n1;2,5\n",
    ];

    proptest! {
        #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

        #[test]
        fn no_file_makes_it_panic(start in prop::sample::select(&STARTS[..]), text in "([-0-9]{1,3}[,.;\t e\"]{0,2}|[\n\r]|[a-zµ\\[\\]#]){0,60}", bytes: [u8; 3], noisy: bool) {
            let file = [start.as_bytes(), text.as_bytes(), if noisy { &bytes } else { b"" }].concat();
            let measured = super::read("file", &file[..]).and_then(|traces| assemble("file", traces, None)).and_then(|recording| Measurement::new(recording, &Settings::default(), &[]));
            let text = measured.map_or_else(|error| error.to_string(), |measured| measured.to_json()["channels"].to_string());
            prop_assert!(!text.contains("null"), "{text}");
        }
    }
}
