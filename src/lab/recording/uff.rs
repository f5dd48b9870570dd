//! The Universal File Format's dataset 58, as text or binary: one function of time or of frequency in each.

use std::io::{self, BufRead};

use super::binary::{Bytes, Number, damaged};
use super::trace::{self, Purpose, Trace, Traces};

const HEADER_LINES: usize = 11;
/// The type of function of a time response, and the type of data of time.
const TIME_RESPONSE: f64 = 1.0;
const TIME: f64 = 17.0;
/// The types of function that may be a frequency response: a general one, and one that says so.
const RESPONSES: [f64; 2] = [0.0, 4.0];

pub fn is_one(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let mut lines = text
        .trim_start_matches('\u{feff}')
        .split(['\n', '\r'])
        .filter(|line| !line.trim().is_empty());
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

/// One dataset 58.
struct Function {
    header: Vec<String>,
    /// Empty if they are evenly spaced.
    abscissas: Vec<f64>,
    /// The second is empty if it is real.
    parts: [Vec<f64>; 2],
}

pub fn read(mut file: impl BufRead, traces: &mut Traces) -> io::Result<()> {
    let (mut is_at_start, mut others, mut responses) = (false, 0, Vec::new());
    // The file's units in a metre and in a newton.
    let mut sizes = None;
    while let Some(text) = line(&mut file)? {
        match text.split_whitespace().next().filter(|_| is_at_start) {
            Some("58" | "58b") => match Function::read(&mut file, &text, traces)? {
                Some(signal) if traces.purpose == Purpose::Signals => {
                    signal.add_as_signal(traces)?
                }
                Some(response) => responses.push(response),
                None => others += 1,
            },
            Some("164") => {
                let factors = line(&mut file).and_then(|_| line(&mut file))?.unwrap_or_default();
                sizes = nth(&factors, 0).ok().zip(nth(&factors, 1).ok());
            }
            _ => {}
        }
        is_at_start = text.trim_start_matches('\u{feff}').trim() == "-1";
    }
    if let Purpose::Response(axis) = traces.purpose {
        let count = responses.len();
        let best = responses.into_iter().enumerate().min_by_key(|(_, each)| each.rank(axis));
        let (index, best) = best.ok_or(io::Error::other(
            "it holds no frequency response, only signals over time, coherences or the like",
        ))?;
        traces.notes.extend(
            (count > 1)
                .then(|| format!("Of its {count} responses, number {} is taken.", index + 1)),
        );
        return best.add_as_response(sizes, traces);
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

impl Function {
    /// Reads the dataset that starts with `first`. It is none if it does not serve the purpose.
    fn read(file: &mut impl BufRead, first: &str, traces: &mut Traces) -> io::Result<Option<Self>> {
        let header = (0..HEADER_LINES)
            .map(|_| line(file)?.ok_or(io::ErrorKind::UnexpectedEof.into()))
            .collect::<io::Result<Vec<String>>>()?;
        let (kind, count, is_even) =
            (nth(&header[6], 0)?, nth(&header[6], 1)? as u64, nth(&header[6], 2)? != 0.0);
        let is_wanted = match traces.purpose {
            Purpose::Signals => {
                [2.0, 4.0].contains(&kind)
                    && (nth(&header[5], 0)? == TIME_RESPONSE || nth(&header[7], 0)? == TIME)
            }
            Purpose::Response(_) => {
                [5.0, 6.0].contains(&kind) && RESPONSES.contains(&nth(&header[5], 0)?)
            }
        };
        let y = if kind == 4.0 || kind == 6.0 { Number::Double } else { Number::Single };
        let (xs, ys) = (usize::from(!is_even), if kind > 4.0 { 2 } else { 1 });
        let rows = if is_wanted { count } else { 0 };
        let (total, mut values) =
            (traces.make_room(rows.saturating_mul((xs + ys) as u64))?, Vec::new());
        if first.contains("58b") {
            let (is_big_endian, length) = (nth(first, 1)? == 2.0, nth(first, 4)? as u64);
            // Writers differ on whether an uneven abscissa is as wide as its values.
            let x = if length >= 8 * total as u64 { y } else { Number::Single };
            let parts = &[x, y, y][1 - xs..=ys];
            let (mut bytes, width) = (
                Bytes { source: &mut *file, is_big_endian },
                parts.iter().map(|part| part.size()).sum(),
            );
            bytes.rows(rows, width, |mut row| {
                for part in parts {
                    trace::push(&mut values, part.decode(row, is_big_endian));
                    row = &row[part.size()..];
                }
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
        if xs + ys == 1 {
            return Ok(is_wanted.then_some(Self {
                header,
                abscissas: Vec::new(),
                parts: [values, Vec::new()],
            }));
        }
        let column = |at: usize, is_there: bool| {
            values.iter().skip(at).step_by(xs + ys).filter(|_| is_there).copied().collect()
        };
        Ok(is_wanted.then(|| Self {
            header,
            abscissas: column(0, !is_even),
            parts: [column(xs, true), column(xs + 1, ys == 2)],
        }))
    }

    fn add_as_signal(self, traces: &mut Traces) -> io::Result<()> {
        let Self { header, abscissas: time, parts: [values, _] } = self;
        let label = field(&header[8], 26, 20);
        let place = || {
            field(&header[5], 31, 10).map(|point| {
                format!("{} {point}", label.as_deref().unwrap_or_default()).trim().to_owned()
            })
        };
        let title =
            field(&header[0], 0, 80).filter(|title| !title.to_lowercase().starts_with("time"));
        let name = title.or_else(place).or(label.clone()).unwrap_or_default();
        let step = nth(&header[6], 4)?;
        let clock = (time.is_empty() && (1e-12..1e9).contains(&step))
            .then_some([nth(&header[6], 3)?, step])
            .filter(|[start, _]| start.is_finite());
        if !time.is_empty() {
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
        Ok(())
    }

    /// Lower for a response at the place and in the direction of its force, and then for one along `axis`.
    fn rank(&self, axis: Option<usize>) -> [bool; 2] {
        let point = |at: usize| {
            let direction =
                field(&self.header[5], at + 10, 4).and_then(|text| text.parse::<i64>().ok());
            (field(&self.header[5], at, 10), direction.map(i64::unsigned_abs))
        };
        let (response, force) = (point(41), point(66));
        [response != force, axis.is_some_and(|axis| response.1 != Some(axis as u64 + 1))]
    }

    /// Its labels' unit, or else the one that its types of data and the file's `sizes` of units give.
    fn add_as_response(self, sizes: Option<(f64, f64)>, traces: &mut Traces) -> io::Result<()> {
        let Self { header, mut abscissas, parts: [real, imaginary] } = self;
        if abscissas.is_empty() {
            let (start, step) = (nth(&header[6], 3)?, nth(&header[6], 4)?);
            abscissas = (0..real.len()).map(|index| start + step * index as f64).collect();
        }
        let (motion, force) = (field(&header[8], 47, 20), field(&header[9], 47, 20));
        let typed = [(8.0, "m"), (11.0, "m/s"), (12.0, "m/s²")]
            .into_iter()
            .find(|(code, _)| nth(&header[8], 0).is_ok_and(|own| own == *code));
        let (unit, factor) = match (motion, force, typed) {
            (Some(motion), Some(force), _) => (format!("({motion})/{force}"), 1.0),
            (Some(motion), None, _) if motion.to_lowercase().contains(['n', 'b']) => (motion, 1.0),
            (Some(motion), None, _) => (format!("({motion})/N"), 1.0),
            (None, _, Some((_, unit))) => {
                (format!("({unit})/N"), sizes.map_or(1.0, |(length, force)| force / length))
            }
            (None, _, None) => (String::new(), 1.0),
        };
        let frequency = field(&header[7], 47, 20).unwrap_or("Hz".into());
        traces.list.push(Trace {
            name: "frequency".into(),
            unit: frequency,
            values: abscissas,
            ..Trace::default()
        });
        for (name, part) in [("real", real), ("imaginary", imaginary)] {
            let values = part.iter().map(|x| x * factor).collect();
            traces.list.push(Trace {
                name: name.into(),
                unit: unit.clone(),
                values,
                ..Trace::default()
            });
        }
        Ok(())
    }
}
