//! The tests of a calibration: their conditions, and what was measured.

use std::path::Path;

use super::channels::{self, Mapping};
use super::columns::Meaning;
use super::content::{Content, read_recording, recording_in};
use super::recording::{Hints, Recording};
use super::table::{self, Column};
use crate::data::number::exact;
use crate::data::sheet::{Cell, Header, Sheet};
use crate::data::table::Table;
use crate::data::units;
use crate::io::error::{Error, Place, Result, Source, Warning};
use crate::io::limits;
use crate::io::text::folder_of;
use crate::lab::formats;
use crate::lab::recording::measurement::{Measurement, Settings};
use crate::model::checked::Checked;
use crate::model::document::node::{Node, Origin};

#[derive(Default)]
pub struct Test {
    /// How it differs from the model.
    pub conditions: Vec<(String, Node)>,
    pub place: Option<Place>,
}

/// One measured value.
pub struct Observation {
    pub test: usize,
    pub output: usize,
    pub value: f64,
}

#[derive(Default)]
pub struct TestSeries {
    /// The name of the file, without its folder.
    pub name: String,
    pub tests: Vec<Test>,
    pub outputs: Vec<String>,
    /// Test after test.
    pub observations: Vec<Observation>,
    /// Each column of the table, and what it was read as.
    pub columns: Vec<(String, String)>,
    /// How the files were read.
    pub notes: Vec<String>,
    pub warnings: Vec<Warning>,
}

/// How recordings become measured values.
#[derive(Default)]
pub struct Reading {
    pub channels: String,
    pub settings: Settings,
    pub hints: Hints,
    /// A script may read only files that are named like data.
    pub is_for_script: bool,
}

pub fn data_file(path: &Path) -> Result<()> {
    if formats::is_named_like_data(path) && (path.is_file() || !path.exists()) {
        return Ok(());
    }
    Err(Error::input(format!("`{}` is not a data file", path.display())).cure(
        "name a file that ends like a table or a recording, as in .csv, .xlsx, .lvm, .tdms or .mat",
    ))
}

fn is_empty(cell: &Cell) -> bool {
    ["", "-", "–", "n/a"].contains(&cell.text.to_lowercase().as_str())
}

impl TestSeries {
    /// The measured values of one output.
    pub fn measured(&self, output: usize) -> Vec<f64> {
        let own = self.observations.iter().filter(|observation| observation.output == output);
        own.map(|observation| observation.value).collect()
    }

    /// Reads a table of tests, or one recording as a test at the model's own conditions.
    pub fn read(path: &Path, model: &Checked, reading: &Reading) -> Result<Self> {
        let mut tests = Self {
            name: path.file_name().unwrap_or_default().to_string_lossy().into(),
            ..Self::default()
        };
        let map = channels::parse(&reading.channels, model)?;
        match Content::of(path, model, &map, &reading.hints)? {
            Content::Table(table) => {
                tests.add_rows(table, folder_of(path), model, &map, reading)?
            }
            Content::Recording(recording) => {
                let measured = tests.measure(
                    path,
                    recording,
                    &map.iter().collect::<Vec<_>>(),
                    reading.settings,
                )?;
                tests.add(Test::default(), measured)?;
            }
        }
        Ok(tests)
    }

    /// The rows of a script's table. Recordings are looked for in `folder`.
    pub fn from_table(
        table: &Table,
        folder: &Path,
        model: &Checked,
        reading: &Reading,
    ) -> Result<Self> {
        let (mut tests, map) = (
            Self { name: "a table".into(), ..Self::default() },
            channels::parse(&reading.channels, model)?,
        );
        if let Some(recording) = recording_in(table, model, &map, &reading.hints)? {
            let measured = tests.measure(
                "the table".as_ref(),
                recording,
                &map.iter().collect::<Vec<_>>(),
                reading.settings,
            )?;
            tests.add(Test::default(), measured)?;
            return Ok(tests);
        }
        if table.rows() > limits::TESTS {
            return Err(too_many());
        }
        let line = |number: usize, texts: Vec<String>| {
            let source = Source::excerpt("the table of tests", number, &texts.join(", "));
            texts
                .into_iter()
                .map(|text| Cell { text, place: source.place(0..source.text.len()) })
                .collect::<Vec<Cell>>()
        };
        let names = line(1, table.columns().map(|(name, _)| name.clone()).collect());
        let header = |Cell { text, place }| {
            let (name, unit) = units::split_header(&text);
            Header {
                title: text.clone(),
                name: name.into(),
                unit: unit
                    .map(String::from)
                    .or(table.units.get(&text).cloned())
                    .filter(|unit| !unit.is_empty()),
                place,
            }
        };
        let rows = (0..table.rows()).map(|row| {
            line(row + 2, table.columns().map(|(_, column)| column.cell(row, exact)).collect())
        });
        tests.name = "a script's table".into();
        tests.add_rows(
            Sheet {
                headers: names.into_iter().map(header).collect(),
                rows: rows.collect(),
                ..Sheet::default()
            },
            folder,
            model,
            &map,
            reading,
        )?;
        Ok(tests)
    }

    fn add_rows(
        &mut self,
        table: Sheet,
        folder: &Path,
        model: &Checked,
        map: &[Mapping],
        reading: &Reading,
    ) -> Result<()> {
        (self.notes, self.warnings) = (table.notes.clone(), table.warnings.clone());
        let (columns, map) =
            table::columns(&table, model, map, &reading.hints.ignored, &mut self.warnings)?;
        self.columns =
            columns.iter().map(|column| (column.header.title.clone(), column.reading())).collect();
        if table.rows.len() > limits::TESTS {
            return Err(too_many());
        }
        let mut unmeasured = Vec::new();
        for row in &table.rows {
            let mut test = Test { conditions: Vec::new(), place: Some(row[0].place.clone()) };
            let (mut measured, mut file, mut settings) = (Vec::new(), None, reading.settings);
            let mut sheet = None;
            for (column, cell) in columns.iter().zip(row) {
                let number = |unit: &str| {
                    units::parse(&column.text(cell), unit).map_err(|error| {
                        error.about(format!("`{}`", column.header.name)).at(&cell.place)
                    })
                };
                match &column.meaning {
                    Meaning::Input(path)
                        if is_empty(cell)
                            && model.find(path).is_some_and(|(_, value)| value.is_some())
                            && !has_alternative(&columns, row, path) =>
                    {
                        let warning = Error::input(format!(
                            "`{}` is empty here, so the model's own value is used",
                            column.header.name
                        ));
                        self.warnings.push(
                            warning
                                .at(&cell.place)
                                .cure("fill the cell in")
                                .into_warning("empty_condition"),
                        );
                    }
                    _ if is_empty(cell) => {}
                    Meaning::Input(path) => {
                        let origin = Origin {
                            place: Some(cell.place.clone()),
                            folder: Some(folder.into()),
                            generation: 0,
                        };
                        test.conditions
                            .push((path.clone(), Node { origin, ..Node::text(column.text(cell)) }));
                    }
                    Meaning::Output(path) => measured
                        .push((path.clone(), column.factor * number(units::split_suffix(path).1)?)),
                    Meaning::Recording => file = Some(cell),
                    Meaning::Sheet => sheet = Some(cell.text.clone()),
                    Meaning::Window(end) => settings.window[*end] = Some(number("s")?),
                    Meaning::Label | Meaning::Ignored | Meaning::Unknown => {}
                }
            }
            if let Some(cell) = file {
                let path = folder.join(cell.text.replace('\\', "/"));
                let hints = Hints { sheet, ..reading.hints.clone() };
                let recording = if reading.is_for_script { data_file(&path) } else { Ok(()) }
                    .and_then(|()| read_recording(&path, map.iter().copied(), &hints));
                let outputs =
                    recording.and_then(|recording| self.measure(&path, recording, &map, settings));
                measured.extend(outputs.map_err(|error| error.at(&cell.place))?);
            }
            unmeasured.extend(measured.is_empty().then_some(&row[0].place));
            self.add(test, measured)?;
        }
        if self.observations.is_empty() {
            let error =
                Error::input(format!("too few tests: {} holds no measured value", self.name))
                    .at(table.headers.first().map(|header| &header.place));
            let error = error
                .cure("add rows, and a column such as `thrust_n`, `Torque [N·m]` or `recording`");
            return Err(self
                .warnings
                .iter()
                .fold(error, |error, warning| error.also(&warning.brief())));
        }
        if let Some(&first) = unmeasured.first() {
            let error = Error::input(format!(
                "{} of the rows have no measured value, and count for nothing",
                unmeasured.len()
            ));
            self.warnings.push(
                error.at(first).cure("fill them in, or remove them").into_warning("empty_test"),
            );
        }
        Ok(())
    }

    fn measure(
        &mut self,
        path: &Path,
        recording: Recording,
        map: &[&Mapping],
        settings: Settings,
    ) -> Result<Vec<(String, f64)>> {
        let loads: Vec<&str> = map.iter().map(|mapping| mapping.channel.as_str()).collect();
        let measurement = Measurement::new(recording, &settings, &loads)
            .map_err(|error| error.about(path.display()))?;
        self.warnings.extend(
            measurement
                .recording
                .warnings
                .iter()
                .map(|warning| warning.clone().about(path.display())),
        );
        self.notes.push(format!(
            "{}: {}",
            path.file_name().unwrap_or_default().to_string_lossy(),
            measurement.notes.join(" ")
        ));
        channels::outputs(&measurement, map, &mut self.warnings)
            .map_err(|error| error.about(path.display()))
    }

    fn add(&mut self, test: Test, measured: Vec<(String, f64)>) -> Result<()> {
        let first = self.observations.len();
        for (name, value) in measured {
            let output =
                self.outputs.iter().position(|known| *known == name).unwrap_or(self.outputs.len());
            if self.observations[first..].iter().any(|known| known.output == output)
                || value.abs() > 1e100
            {
                return Err(Error::input(format!(
                    "this test gives `{name}` twice, or beyond all measure"
                ))
                .at(test.place.as_ref())
                .cure("give each output once"));
            }
            self.outputs.extend((output == self.outputs.len()).then_some(name));
            self.observations.push(Observation { test: self.tests.len(), output, value });
        }
        self.tests.push(test);
        Ok(())
    }
}

/// Whether this row states a speed or a feed in another column than `path`,
/// as when some tests give the cutting speed and some the spindle's.
fn has_alternative(columns: &[Column<'_>], row: &[Cell], path: &str) -> bool {
    let family = |path: &str| {
        ["speed", "feed", "pitch"]
            .into_iter()
            .find(|word| path.starts_with("process.") && path.contains(word))
    };
    let mut filled = columns
        .iter()
        .map(|column| &column.meaning)
        .zip(row)
        .filter(|(_, cell)| !cell.text.is_empty());
    family(path).is_some() && filled.any(|(meaning, _)| matches!(meaning, Meaning::Input(other) if family(other) == family(path)))
}

fn too_many() -> Error {
    Error::input(format!("there are over {} tests", limits::TESTS))
        .cure("give one row of means for each test, and name recordings in a column `recording`")
}
