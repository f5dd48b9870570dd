//! Dynamometer files: reading them, finding the cut, and summing it up.
//!
//! A file gives traces and statements. `stated` applies the statements, `separate` parts the file's
//! tests, and `assembly` turns each into channels over one time.

mod assembly;
mod checks;
mod clock;
pub mod measurement;
mod notes;
mod separate;
mod settings;
mod signal;
mod stated;
mod window;

use std::path::Path;

use super::formats;
use super::formats::names::Nature;
use super::formats::trace::{Purpose, Traces};
use crate::data::table::Table;
use crate::data::units;
use crate::io::error::{Error, Result, Warning};

#[derive(Clone)]
pub struct Channel {
    pub name: String,
    /// As the file gives it; empty if it does not.
    pub unit: String,
    pub nature: Nature,
    /// Whether its name starts with that of its test, as in `first/Fz`.
    pub is_of_test: bool,
    pub values: Vec<f64>,
}

impl Channel {
    /// Whether `name` is its name, with or without a unit that is part of that.
    pub fn answers_to(&self, name: &str) -> bool {
        let name = name.trim().to_lowercase();
        let titles = [
            self.name.clone(),
            units::split_name(&self.name).0.into(),
            self.name.rsplit_once('/').filter(|_| self.is_of_test).unwrap_or_default().1.into(),
            format!("{} [{}]", self.name, self.unit),
            format!("{} ({})", self.name, self.unit),
        ];
        !name.is_empty() && titles.iter().any(|title| title.to_lowercase() == name)
    }
}

/// Channels of one length, sampled at the same times.
pub struct Recording {
    /// The name of the test, where a file holds several; else empty.
    pub test: String,
    pub channels: Vec<Channel>,
    /// In seconds. Without a time column or a rate, it counts the samples.
    pub time: Vec<f64>,
    pub has_time: bool,
    /// Whether the file says which column is the time, or states its rate.
    pub states_time: bool,
    /// Samples per unit of time, without any pause.
    pub rate: f64,
    /// How the file was read.
    pub notes: Vec<String>,
    pub warnings: Vec<Warning>,
}

impl Recording {
    pub fn time_unit(&self) -> &'static str {
        if self.has_time { "s" } else { "samples" }
    }
}

/// What a file may leave unsaid.
#[derive(Clone, Default)]
pub struct Hints {
    /// In Hz.
    pub rate: Option<f64>,
    /// A workbook's sheet, or one of the tests of another file.
    pub sheet: Option<String>,
    /// The columns, channels and header lines to leave out, by name.
    pub ignored: Vec<String>,
}

/// Each test in a file. Most files hold one.
pub fn read_all(path: &Path, hints: &Hints) -> Result<Vec<Recording>> {
    let traces = formats::traces(path, hints.sheet.as_deref(), Purpose::Signals)?;
    of_traces(&path.display().to_string(), traces, hints)
}

pub fn of_table(table: &Table, hints: &Hints) -> Result<Recording> {
    only_test(of_traces("the table", Traces::of_table(table)?, hints)?, &[])
}

fn of_traces(file: &str, mut traces: Traces, hints: &Hints) -> Result<Vec<Recording>> {
    stated::leave_out(&mut traces, &hints.ignored);
    stated::apply(&mut traces, hints.rate.is_some())?;
    let assemble =
        |(test, traces)| Ok(Recording { test, ..assembly::assemble(file, traces, hints.rate)? });
    separate::tests(traces, hints.sheet.as_deref())?.into_iter().map(assemble).collect()
}

/// The one test of a file, or the one that has all of these `channels`.
pub fn only_test(mut tests: Vec<Recording>, channels: &[&str]) -> Result<Recording> {
    let has_all = |test: &Recording| {
        channels.iter().all(|name| test.channels.iter().any(|own| own.answers_to(name)))
    };
    let suited: Vec<usize> =
        (0..tests.len()).filter(|&at| tests.len() == 1 || has_all(&tests[at])).collect();
    if let [only] = suited[..] {
        return Ok(tests.swap_remove(only));
    }
    let names: Vec<&str> = tests.iter().map(|test| test.test.as_str()).collect();
    Err(Error::input(format!("the file holds {} tests: {}", names.len(), names.join(", ")))
        .cure("choose one with `--sheet`, or in a table of tests with a column `sheet`"))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::Hints;
    use crate::lab::formats::text;
    use crate::lab::recording::measurement::{Measurement, Settings};

    const STARTS: [&str; 5] = [
        "",
        "Rate;Units;Scale\n5;kN;2 N/V\ndt = 1,5 ms\n",
        "DynoWare,Version 3\nTime,Fx\ns,N\n",
        "LabVIEW Measurement\t\nDelta_X\t0,1\nX_Value\tF\tComment\n",
        "Time;F [N]\n0;1\n1;2,5\n",
    ];

    proptest! {
        #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

        #[test]
        fn no_file_makes_it_panic(start in prop::sample::select(&STARTS[..]), text in "([-0-9]{1,3}[,.;\t e\"]{0,2}|[\n\r]|[a-zµ\\[\\]#]){0,60}", bytes: [u8; 3], noisy: bool) {
            let file = [start.as_bytes(), text.as_bytes(), if noisy { &bytes } else { b"" }].concat();
            let measured = text::read("file", &file[..]).and_then(|traces| super::only_test(super::of_traces("file", traces, &Hints::default())?, &[])).and_then(|recording| Measurement::new(recording, &Settings::default(), &[]));
            let text = measured.map_or_else(|error| error.to_string(), |measured| measured.to_json()["channels"].to_string());
            prop_assert!(!text.contains("null"), "{text}");
        }
    }
}
