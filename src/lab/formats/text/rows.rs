//! The rows of numbers of a text file, with the further headers that LabVIEW puts between them.

use super::fields::{Separator, Unclear, clock_time, rejoin};
use super::header;
use super::labview::Segment;
use super::layout::{Column, Layout, Maker, Role};
use super::marks::{self, Marks};
use crate::data::sheet::workbook::UNCOMPUTED;
use crate::data::units;
use crate::io::error::{Error, Result, Source, Warning};
use crate::io::limits;
use crate::lab::formats::names::{self, Nature};
use crate::lab::formats::trace::{self, Trace, Traces};

/// How many lines of text may follow the last row.
const FOOTER: usize = 5;
const DAY: f64 = 86_400.0;
const EXPORT_AGAIN: &str =
    "export the file again with a decimal point, or with tabs or semicolons between the columns";

pub fn at_line(error: Error, name: &str, number: usize, line: &str) -> Error {
    error.at(&Source::excerpt(name, number, line).place(0..line.len()))
}

pub struct Rows<'a> {
    name: &'a str,
    layout: &'a Layout,
    /// One for each column of the file; those that are not read stay empty.
    columns: Vec<(Vec<f64>, marks::Column)>,
    /// For each field of a line, its column, and what turns its unit into the column's.
    order: Vec<(usize, f64)>,
    row: Vec<f64>,
    time_column: Option<usize>,
    /// What is added to the time, after a midnight or a segment that starts again.
    time_offset: f64,
    count: usize,
    marks: Marks,
    /// A line that is no row, and how many lines have followed it. That is harmless at the very end.
    stray: Option<(Error, usize)>,
    /// For each column that has run out of values: the first row without one, and its error.
    /// That is harmless if no value follows, as in a shorter channel.
    ended: Vec<Option<(usize, Error)>>,
    /// The day of the first time stamp.
    first_day: Option<i64>,
    /// The lines so far of the header of a further segment, and the error if it turns out to be none.
    segment: Option<(Vec<String>, Error)>,
    /// Within a block of LabVIEW's that only its writer understands.
    is_special: bool,
    starts_segment: bool,
}

impl<'a> Rows<'a> {
    pub fn new(name: &'a str, layout: &'a Layout) -> Self {
        let find = |role: Role| layout.columns.iter().position(|column| column.role == role);
        Self {
            name,
            layout,
            columns: vec![Default::default(); layout.columns.len()],
            order: (0..layout.columns.len()).map(|column| (column, 1.0)).collect(),
            row: vec![0.0; layout.columns.len()],
            time_column: find(Role::Time).or(find(Role::Clock)),
            time_offset: 0.0,
            count: 0,
            marks: Marks::default(),
            stray: None,
            ended: vec![None; layout.columns.len()],
            first_day: None,
            segment: None,
            is_special: false,
            starts_segment: false,
        }
    }

    pub fn take(&mut self, number: usize, line: &str) -> Result<()> {
        let name = self.name;
        let placed = |error| at_line(error, name, number, line);
        if self.layout.maker == Some(Maker::LabView) && self.take_as_header(line, &placed)? {
            return Ok(());
        }
        match (self.parse(line, &placed), self.stray.take()) {
            (Ok(()), None) => return self.store().map_err(placed),
            (Err((error, false)), None) if error.has_place() => return Err(error),
            (Err((error, false)), None) => return Err(placed(error)),
            (Err((error, true)), None) => self.stray = Some((placed(error), 0)),
            (Err((_, true)), Some((first, following))) if following < FOOTER => {
                self.stray = Some((first, following + 1))
            }
            (_, Some((first, _))) => return Err(first),
        }
        Ok(())
    }

    /// Whether the line belongs to the header of a further segment, which may hold lines of the user's own.
    fn take_as_header(&mut self, line: &str, placed: &impl Fn(Error) -> Error) -> Result<bool> {
        let key = self.layout.separator.split(line).next().unwrap_or_default();
        let is = |word: &str| key.eq_ignore_ascii_case(word);
        if self.is_special || is("***Start_Special***") {
            self.is_special = !is("***End_Special***");
            return Ok(true);
        }
        if key.is_empty() || marks::is_number(key) || clock_time(key).is_some() {
            return self.segment.take().map_or(Ok(false), |(_, error)| Err(error));
        }
        let (mut lines, error) =
            self.segment.take().unwrap_or_else(|| (Vec::new(), placed(no_number(key))));
        lines.extend((lines.len() < 200).then(|| line.to_owned()));
        if is("x_value") {
            self.start_segment(&lines, line).map_err(placed)?;
        } else {
            self.segment = Some((lines, error));
        }
        Ok(true)
    }

    /// Each segment has its own order of channels, and its own units.
    fn start_segment(&mut self, lines: &[String], titles: &str) -> Result<()> {
        let Layout { separator, columns, axes, has_decimal_commas, .. } = self.layout;
        let other = |what: &str| {
            Error::input(format!("this segment has {what} than the first"))
                .cure("save each kind of segment in a file of its own")
        };
        let (segment, titles) = (
            Segment::new(lines, *separator, *has_decimal_commas),
            header::fields(*separator, titles),
        );
        let (units, own_axes) = (segment.units(&titles), segment.axes(&titles));
        self.order.clear();
        for (index, title) in titles.iter().enumerate() {
            let Column { name, unit, .. } =
                self.layout.column(title, units.get(index).map_or("", String::as_str), &[]);
            let is_free = |column: &usize| {
                columns[*column].name == name && self.order.iter().all(|(taken, _)| taken != column)
            };
            let column = (0..columns.len()).find(is_free).ok_or_else(|| other("other channels"))?;
            if let (Some(first), Some(own)) = (&axes[column], &own_axes[index])
                && ((own.step / first.step - 1.0).abs() > 1e-3 || own.unit != first.unit)
            {
                return Err(other("another rate"));
            }
            self.order.push((
                column,
                units::factor(&unit, &columns[column].unit).map_err(|_| other("other units"))?,
            ));
        }
        if (0..columns.len()).any(|column| {
            columns[column].role != Role::Ignored
                && self.order.iter().all(|&(taken, _)| taken != column)
        }) {
            return Err(other("fewer channels"));
        }
        self.starts_segment = true;
        Ok(())
    }

    /// Reads a line into `row`. The flag of an error says that a file may end with such a line.
    fn parse(&mut self, line: &str, placed: &impl Fn(Error) -> Error) -> Result<(), (Error, bool)> {
        let Layout { separator, columns, maker, .. } = self.layout;
        if self.layout.has_decimal_commas
            && separator.split(line.trim_end_matches([',', ' '])).nth(columns.len()).is_some()
        {
            return self.parse_commas(line).map_err(|error| (error, false));
        }
        let (mut fields, mut has_value) = (separator.split(line), false);
        for (place, &(column, factor)) in self.order.iter().enumerate() {
            let field = fields.next();
            let text = field.unwrap_or_default();
            let value = match columns[column].role {
                Role::Ignored | Role::Text => Some(0.0),
                Role::Empty if text.is_empty() => Some(0.0),
                Role::Empty => {
                    let message = format!(
                        "the column `{}` is empty above, but has a value here",
                        columns[column].name
                    );
                    return Err((
                        Error::input(message)
                            .cure("export channels that have a value in every row"),
                        false,
                    ));
                }
                Role::Clock => clock_time(text).map(|time| {
                    let days = time.day.map_or(0, |day| day - *self.first_day.get_or_insert(day));
                    time.seconds + days as f64 * DAY
                }),
                Role::Time | Role::Numbers => {
                    self.marks.read(text, &mut self.columns[column].1, self.count)
                }
            };
            let is_channel = columns[column].role == Role::Numbers;
            self.row[column] = match value {
                Some(value) => {
                    // A slower channel that is no load may have gaps, and is then left out by name.
                    let has_gap = |(_, error): (usize, Error)| {
                        (names::nature(&columns[column].name, &columns[column].unit)
                            != Nature::Other)
                            .then_some(error)
                    };
                    if let Some(error) = self.ended[column].take().and_then(has_gap) {
                        return Err((error, false));
                    }
                    has_value |= is_channel || columns[column].role == Role::Time;
                    factor * value
                }
                None if is_channel
                    && is_missing(text)
                    && (has_value || fields_follow(*separator, line, place)) =>
                {
                    self.ended[column].get_or_insert_with(|| (self.count, placed(no_number(text))));
                    f64::NAN
                }
                None => {
                    return Err((
                        no_number(text),
                        field.is_none() || (place == 0 && !text.is_empty()),
                    ));
                }
            };
        }
        self.marks.check().map_err(|error| (error, false))?;
        match fields.find(|field| !field.is_empty()) {
            Some(_) if !(*maker == Some(Maker::LabView) && *separator != Separator::Byte(b',')) => {
                Err((
                    Error::input(format!(
                        "this line has more than the {} columns of the header",
                        columns.len()
                    ))
                    .cure(EXPORT_AGAIN),
                    false,
                ))
            }
            _ => Ok(()),
        }
    }

    /// A line whose commas separate columns and also mark decimals.
    fn parse_commas(&mut self, line: &str) -> Result<()> {
        let pieces: Vec<&str> =
            self.layout.separator.split(line.trim_end_matches([',', ' '])).collect();
        self.marks.saw_decimal_comma();
        let before = self.columns[0].0.last().filter(|_| self.time_column == Some(0));
        let follows = |time: f64| before.is_none_or(|&before| time >= before);
        self.row = rejoin(&pieces, self.columns.len(), self.layout.maker == Some(Maker::DynoWare), follows).map_err(|unclear| {
            let what = if unclear == Unclear::SeveralReadings { "can be read in more than one way" } else { "does not fit the header" };
            Error::input(format!("this line is ambiguous: its commas separate columns and also mark decimals, and it {what}")).cure(EXPORT_AGAIN)
        })?;
        Ok(())
    }

    fn follow_time(&mut self, column: usize) -> Result<()> {
        let (Layout { columns, axes, maker, .. }, stated) = (self.layout, self.row[column]);
        let (earlier, is_clock) = (&self.columns[column].0, columns[column].role == Role::Clock);
        let Some(&before) = earlier.last() else {
            self.time_offset = if is_clock { -stated } else { 0.0 };
            self.row[column] += self.time_offset;
            return Ok(());
        };
        let step = stated + self.time_offset - before;
        if is_clock && step < -DAY / 2.0 {
            self.time_offset += DAY;
        } else if self.starts_segment
            && step <= 0.0
            && let Some(Some(axis)) = axes.get(column)
        {
            self.time_offset += axis.step - step;
        } else if step < 0.0 {
            return Err(Error::input("the time runs backwards here")
                .cure("give one recording, or one cycle, in each file"));
        }
        let mut times = columns.iter().zip(&self.row).filter(|(own, _)| {
            own.role == Role::Time && (maker.is_some() || own.name == columns[column].name)
        });
        if times.any(|(_, time)| (time - stated).abs() > step.abs() + 1e-6) {
            return Err(Error::input("the channels are sampled at different times")
                .cure("export them at one rate, or in separate files"));
        }
        self.row[column] += self.time_offset;
        Ok(())
    }

    fn store(&mut self) -> Result<()> {
        self.time_column.map_or(Ok(()), |column| self.follow_time(column))?;
        self.starts_segment = false;
        let mut kept = usize::from(self.time_column.is_none());
        for (index, ((column, (values, _)), &value)) in
            self.layout.columns.iter().zip(&mut self.columns).zip(&self.row).enumerate()
        {
            if column.role == Role::Numbers || Some(index) == self.time_column {
                trace::push(values, value);
                kept += 1;
            }
        }
        self.count += 1;
        if self.count * kept > limits::RECORDED_VALUES {
            return Err(Error::input("the recording is over the limit of 100 million values")
                .cure("export fewer channels, or a shorter stretch"));
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Traces> {
        // Where only the last row lacks values, the file was cut short.
        let in_last_row = self.ended.iter().flatten().find(|(row, _)| row + 1 == self.count);
        if let Some((row, error)) = in_last_row.cloned() {
            self.columns.iter_mut().for_each(|(values, _)| values.truncate(row));
            (self.count, self.stray) = (row, Some((error, 0)));
        }
        self.stray = self.stray.or(self.segment.map(|(_, error)| (error, 0)));
        let mut traces = Traces::for_file_of(0);
        for (index, (Column { name, unit, role }, (mut values, shown))) in
            self.layout.columns.iter().zip(self.columns).enumerate()
        {
            let title = if name.is_empty() {
                format!("column {}", index + 1)
            } else {
                format!("the column `{name}`")
            };
            if *role == Role::Text {
                traces.warnings.push(Warning::new(
                    "left_out",
                    format!("{title} holds no plain numbers, and is left out"),
                    "if it is needed, export it as numbers without units",
                ));
            }
            if let Some(mark) = self.marks.settle(&shown, &mut values) {
                traces.notes.push(format!("In {title}, `{mark}` stands between thousands."));
            } else if self.marks.is_open(&shown) && self.layout.separator != Separator::Byte(b';') {
                traces.warnings.push(Warning::new("decimal_mark", format!("the commas in {title} are taken to mark decimals, but could stand between thousands"), "export the file without such marks, or with a decimal point"));
            }
            let unit = if *role == Role::Clock { "s".into() } else { unit.clone() };
            traces.list.push(Trace {
                name: name.clone(),
                unit,
                values,
                axis: self.layout.axes.get(index).cloned().flatten(),
                is_time: Some(index) == self.time_column,
                ..Trace::default()
            });
        }
        match self.stray {
            Some((error, _)) if self.count == 0 => return Err(error),
            Some((error, _)) => traces.warnings.push(
                error
                    .about("the end of the file is left out")
                    .cure("check that the export was not cut short")
                    .into_warning("broken_row"),
            ),
            None => {}
        }
        Ok(traces)
    }
}

fn is_missing(text: &str) -> bool {
    ["", "nan", "na", "n/a", "#n/a", "null"].iter().any(|mark| text.eq_ignore_ascii_case(mark))
}

/// Whether a line has a number after its field at `place`.
fn fields_follow(separator: Separator, line: &str, place: usize) -> bool {
    separator.split(line).skip(place + 1).any(marks::is_number)
}

fn no_number(text: &str) -> Error {
    match text {
        "" => {
            Error::input("a value is missing in this line").cure("fill it in, or remove the line")
        }
        UNCOMPUTED => Error::input("a cell has a formula, but no value")
            .cure("open the workbook in a spreadsheet, and save it again"),
        _ => Error::input(format!("`{}` is not a number", &text[..text.floor_char_boundary(40)]))
            .cure("mend or remove the line; give one recording, or one cycle, in each file"),
    }
}
