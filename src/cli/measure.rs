//! `cutforce measure`.

use std::path::PathBuf;

use clap::Args;

use super::console;
use crate::io::error::Result;
use crate::lab::recording::Hints;
use crate::lab::recording::measurement::{self, Measurement, Settings};
use crate::report::measurement::{figure, summary};
use crate::report::plot::Format;
use crate::study::measure::{Treatment, measure};

#[derive(Args)]
pub struct Measure {
    /// Columns of numbers as text (DynoWare, LabVIEW, catman and the like), a workbook, TDMS, MAT or UFF 58
    recording: PathBuf,
    #[command(flatten)]
    treatment: TreatmentArgs,
    /// Save a plot with the window marked, as .svg or .png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print JSON in place of the summary
    #[arg(long)]
    json: bool,
}

/// What is done to a recording.
#[derive(Args)]
pub struct TreatmentArgs {
    /// The start of the window [default: found in the recording]
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    from: Option<f64>,
    /// The end of the window
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    to: Option<f64>,
    /// The sampling rate, for a file that does not tell the time
    #[arg(long, value_name = "HZ", value_parser = positive)]
    rate: Option<f64>,
    /// Which sheet of a workbook, or which test of a file with several [default: the sheet that fits best]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Leave out these columns, channels or lines of the header
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Leave offset, drift and corrupt samples in
    #[arg(long)]
    no_drift: bool,
    /// Filter out what is faster than this
    #[arg(long, value_name = "HZ", alias = "lowpass", value_parser = positive)]
    low_pass: Option<f64>,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|x: &f64| (1e-9..1e12).contains(x)).ok_or("give a number above 0")
}

impl TreatmentArgs {
    pub fn chosen(&self) -> Treatment {
        Treatment {
            settings: Settings {
                window: [self.from, self.to],
                raw: self.no_drift,
                low_pass: self.low_pass,
            },
            hints: Hints {
                rate: self.rate,
                sheet: self.sheet.clone(),
                ignored: self.ignore.clone(),
            },
        }
    }
}

impl Measure {
    pub fn execute(self) -> Result<()> {
        self.plot.as_deref().map(Format::of).transpose()?;
        let tests = measure(&self.recording, &self.treatment.chosen())?;
        self.plot.iter().try_for_each(|path| figure(&tests).save(path))?;
        tests.iter().flat_map(Measurement::warnings).for_each(console::tell);
        console::print(&if self.json {
            format!("{:#}\n", measurement::to_json(&tests))
        } else {
            tests.iter().map(summary).collect::<Vec<_>>().join("\n")
        })
    }
}
