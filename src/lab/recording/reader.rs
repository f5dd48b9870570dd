//! Reads a recording row by row. It trusts the rows, not the header's count of them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::fields::{Separator, Unclear, number, rejoin};
use super::layout::{self, Layout, Role};
use super::lines::Lines;
use super::{Channel, Recording};
use crate::io::error::{Error, Result, Source, Warning};
use crate::io::limits;

/// The layout is worked out from this many lines.
const HEAD: usize = 1200;
/// How many lines of text may follow the last row.
const FOOTER: usize = 5;
const EXPORT_AGAIN: &str =
    "export the file again with a decimal point, or with tabs or semicolons between the columns";

/// Whether the file starts like a DynoWare export or a LabVIEW measurement.
pub fn looks_like_recording(path: &Path) -> bool {
    let is_one = |line: &str| layout::is_labview(line) || layout::is_dynoware(line);
    path.is_file()
        && File::open(path).and_then(Lines::new).is_ok_and(|mut lines| {
            lines.next().is_ok_and(|line| line.is_some_and(|(_, line)| is_one(line)))
        })
}

/// `rate` is in Hz, for a file that does not tell the time.
pub fn read(path: &Path, rate: Option<f64>) -> Result<Recording> {
    let file =
        File::open(path).map_err(|cause| Error::reading(path, &cause).cure("check the path"))?;
    read_from(path, file, rate)
}

fn read_from(path: &Path, file: impl Read, rate: Option<f64>) -> Result<Recording> {
    let unreadable =
        |cause| Error::reading(path, &cause).cure("export the recording as CSV or text");
    let (name, mut lines, mut head) =
        (path.display().to_string(), Lines::new(file).map_err(unreadable)?, Vec::new());
    let is_blank = |line: &str| line.bytes().all(|byte| b" \t,;|\"".contains(&byte));
    while head.len() < HEAD
        && let Some((number, line)) = lines.next().map_err(unreadable)?
    {
        head.extend((!is_blank(line)).then(|| (number, line.to_owned())));
    }
    let layout = Layout::new(&head.iter().map(|(_, line)| line.as_str()).collect::<Vec<_>>())
        .map_err(|(message, cure, line)| {
            let error = Error::input(format!("cannot read `{name}`: {message}")).cure(cure);
            line.map_or(error.clone(), |line| at_line(error, &name, head[line].0, &head[line].1))
        })?;
    let mut rows = Rows::new(&name, &layout);
    head[layout.first..].iter().try_for_each(|(number, line)| rows.take(*number, line))?;
    while let Some((number, line)) = lines.next().map_err(unreadable)? {
        if !is_blank(line) {
            rows.take(number, line)?;
        }
    }
    rows.finish(rate)
}

fn at_line(error: Error, name: &str, number: usize, line: &str) -> Error {
    error.at(&Source::excerpt(name, number, line).place(0..line.len()))
}

struct Rows<'a> {
    name: &'a str,
    layout: &'a Layout,
    /// One for each column of the file; those that are not read stay empty.
    columns: Vec<Vec<f64>>,
    row: Vec<f64>,
    time_column: Option<usize>,
    count: usize,
    /// Whether numbers have had a decimal point, and a decimal comma.
    marks: [bool; 2],
    /// A line that is no row, and how many lines have followed it. That is harmless at the very end.
    stray: Option<(Error, usize)>,
    /// Inside the header that LabVIEW puts before each further segment.
    in_header: bool,
}

impl<'a> Rows<'a> {
    fn new(name: &'a str, layout: &'a Layout) -> Self {
        let time_column = layout.columns.iter().position(|role| matches!(role, Role::Time(_)));
        Self {
            name,
            layout,
            columns: vec![Vec::new(); layout.columns.len()],
            row: Vec::new(),
            time_column,
            count: 0,
            marks: [false; 2],
            stray: None,
            in_header: false,
        }
    }

    fn take(&mut self, number: usize, line: &str) -> Result<()> {
        let starts = |word: &str| {
            line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        if self.layout.is_labview && (self.in_header || starts("channels") || starts("notes")) {
            self.in_header = !starts("x_value");
            return Ok(());
        }
        match (self.parse(line), self.stray.take()) {
            (Ok(()), None) => {
                return self.store().map_err(|error| at_line(error, self.name, number, line));
            }
            (Err((error, false)), None) => return Err(at_line(error, self.name, number, line)),
            (Err((error, true)), None) => {
                self.stray = Some((at_line(error, self.name, number, line), 0))
            }
            (Err((_, true)), Some((first, following))) if following < FOOTER => {
                self.stray = Some((first, following + 1))
            }
            (_, Some((first, _))) => return Err(first),
        }
        Ok(())
    }

    /// Reads a line into `row`. The flag of an error says that a file may end with such a line.
    fn parse(&mut self, line: &str) -> Result<(), (Error, bool)> {
        let Layout { separator, columns, .. } = self.layout;
        self.row.clear();
        if self.layout.has_decimal_commas
            && separator.split(line.trim_end_matches([',', ' '])).nth(columns.len()).is_some()
        {
            let pieces: Vec<&str> = separator.split(line.trim_end_matches([',', ' '])).collect();
            self.marks[1] = true;
            let before = self.columns[0].last().filter(|_| self.time_column == Some(0));
            let follows = |time: f64| before.is_none_or(|&before| time >= before);
            self.row = rejoin(&pieces, columns.len(), self.layout.is_dynoware, follows).map_err(
                |unclear| {
                    let what = if unclear == Unclear::SeveralReadings {
                        "can be read in more than one way"
                    } else {
                        "does not fit the header"
                    };
                    (
                        Error::input(format!(
                            "this line is ambiguous: its commas separate columns and also mark \
                             decimals, and it {what}"
                        ))
                        .cure(EXPORT_AGAIN),
                        false,
                    )
                },
            )?;
            return Ok(());
        }
        let mut fields = separator.split(line);
        for (column, role) in columns.iter().enumerate() {
            let field = fields.next();
            let text = field.unwrap_or_default();
            let value = match role {
                Role::Ignored | Role::Text(_) => 0.0,
                Role::Empty(_) if text.is_empty() => 0.0,
                Role::Empty(name) => {
                    return Err((
                        Error::input(format!(
                            "the column `{name}` is empty above, but has a value here"
                        ))
                        .cure("export channels that have a value in every row"),
                        false,
                    ));
                }
                _ => self.number(text).map_err(|error| {
                    (error, field.is_none() || (column == 0 && !text.is_empty()))
                })?,
            };
            self.row.push(value);
        }
        match fields.find(|field| !field.is_empty()) {
            Some(_) if !(self.layout.is_labview && *separator != Separator::Byte(b',')) => Err((
                Error::input(format!(
                    "this line has more than the {} columns of the header",
                    columns.len()
                ))
                .cure(EXPORT_AGAIN),
                false,
            )),
            _ => Ok(()),
        }
    }

    fn number(&mut self, text: &str) -> Result<f64> {
        let x = number(text).ok_or_else(|| match text {
            "" => Error::input("a value is missing in this line")
                .cure("fill it in, or remove the line"),
            _ if text.contains('.') && text.contains(',') => {
                Error::input(format!("`{text}` has a mark between thousands"))
                    .cure("export the numbers without such marks")
            }
            _ => {
                Error::input(format!("`{}` is not a number", &text[..text.floor_char_boundary(40)]))
                    .cure("mend or remove the line; give one recording, or one cycle, in each file")
            }
        })?;
        self.marks = [self.marks[0] || text.contains('.'), self.marks[1] || text.contains(',')];
        if self.marks == [true; 2] {
            return Err(Error::input(
                "the file is ambiguous: some numbers have a point and some a comma",
            )
            .cure("export it with one decimal mark, and none between thousands"));
        }
        Ok(x)
    }

    fn store(&mut self) -> Result<()> {
        if let Some(first) = self.time_column {
            if self.columns[first].last().is_some_and(|&before| self.row[first] < before) {
                return Err(Error::input("the time runs backwards here")
                    .cure("give one recording, or one cycle, in each file"));
            }
            let mut times = self
                .layout
                .columns
                .iter()
                .zip(&self.row)
                .filter(|(role, _)| matches!(role, Role::Time(_)));
            let step = self.columns[first].last().map(|before| self.row[first] - before);
            if step.is_some_and(|step| {
                times.any(|(_, time)| (time - self.row[first]).abs() > step + 1e-6)
            }) {
                return Err(Error::input("the channels are sampled at different times")
                    .cure("export them at one rate, or in separate files"));
            }
        }
        let mut kept = 0;
        for (index, ((role, column), &value)) in
            self.layout.columns.iter().zip(&mut self.columns).zip(&self.row).enumerate()
        {
            if matches!(role, Role::Channel { .. }) || Some(index) == self.time_column {
                // Doubling would reserve far more than the largest files need.
                if column.len() == column.capacity() {
                    column.reserve_exact(column.len() / 8 + 1024);
                }
                column.push(value);
                kept += 1;
            }
        }
        self.count += 1;
        if self.count * (kept + usize::from(self.time_column.is_none())) > limits::RECORDED_VALUES {
            return Err(Error::input("the recording is over the limit of 100 million values")
                .cure("export fewer channels, or a shorter stretch"));
        }
        Ok(())
    }

    fn finish(mut self, rate: Option<f64>) -> Result<Recording> {
        let mut channels: Vec<Channel> = Vec::new();
        for (role, values) in self.layout.columns.iter().zip(&mut self.columns) {
            if let Role::Channel { name, unit } = role {
                let is_taken =
                    channels.iter().any(|channel| channel.name.eq_ignore_ascii_case(name));
                let name =
                    if is_taken { format!("{name} {}", channels.len() + 1) } else { name.clone() };
                channels.push(Channel { name, unit: unit.clone(), values: std::mem::take(values) });
            }
        }
        if self.count == 0 || channels.is_empty() {
            let nothing = Error::input(format!("`{}` has no channel with numbers", self.name))
                .cure("export at least one force or torque");
            return Err(self.stray.map_or(nothing, |(error, _)| error));
        }
        let clock = rate.map(|rate| [0.0, 1.0 / rate]).or(self.layout.clock);
        let time = match self
            .time_column
            .map(|column| (std::mem::take(&mut self.columns[column]), &self.layout.columns[column]))
        {
            Some((time, Role::Time(seconds))) => {
                time.into_iter().map(|time| time * seconds).collect()
            }
            _ => (0..self.count)
                .map(|row| clock.map_or(row as f64, |[start, step]| start + row as f64 * step))
                .collect(),
        };
        let texts = self.layout.columns.iter().filter_map(|role| match role {
            Role::Text(name) => Some(Warning::new(
                format!("the column `{name}` holds no plain numbers, and is left out"),
                "if it is needed, export it as numbers without units",
            )),
            _ => None,
        });
        let unread = self.stray.map(|(error, _)| {
            error
                .about("the end of the file is left out")
                .cure("check that the export was not cut short")
                .into_warning()
        });
        Ok(Recording {
            channels,
            time,
            has_time: self.time_column.is_some() || clock.is_some(),
            warnings: texts.chain(unread).collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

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
            let measured = super::read_from("file".as_ref(), &file[..], None).and_then(|recording| Measurement::new(recording, &Settings::default()));
            let text = measured.map_or_else(|error| error.to_string(), |measured| measured.to_json()["channels"].to_string());
            prop_assert!(!text.contains("null"), "{text}");
        }
    }
}
