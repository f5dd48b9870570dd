//! `cutforce calibrate`.

use std::path::PathBuf;

use clap::Args;

use super::measure::TreatmentArgs;
use super::{ModelArgs, console, one_of};
use crate::io::error::Result;
use crate::io::inputs::Document;
use crate::io::write::{self, Draft};
use crate::registry::Registry;
use crate::report;
use crate::report::plot::{Format, tables};
use crate::study::fit::{Loss, Tests};

#[derive(Args)]
pub struct Calibrate {
    #[command(flatten)]
    model: ModelArgs,
    /// A table of tests, as CSV or a workbook; or one recording
    tests: PathBuf,
    /// The parameters to fit, as in law.kc11,law.mc
    #[arg(long, value_name = "PATH,...", required = true, value_delimiter = ',')]
    fit: Vec<String>,
    /// How residuals are scaled
    #[arg(long, default_value = "absolute", ignore_case = true, value_parser = one_of(&Loss::ALL))]
    loss: Loss,
    /// Which channel of a recording, or column of a table, is which output, as in 'fx_n=Fy,thrust_n=-Fz,torque_nm=0.5*Mz'
    #[arg(long, value_name = "MAP")]
    channels: Option<String>,
    /// Save the fitted model
    #[arg(long, value_name = "YAML")]
    out: Option<PathBuf>,
    /// Save the fitted law as a material, for any tool and process
    #[arg(long, value_name = "YAML")]
    out_material: Option<PathBuf>,
    /// Save a plot of predicted against measured, as .svg or .png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print JSON in place of the summary
    #[arg(long)]
    json: bool,
    #[command(flatten, next_help_heading = "Recordings")]
    treatment: TreatmentArgs,
}

impl Calibrate {
    pub fn execute(self, registry: &Registry) -> Result<()> {
        self.plot.as_deref().map(Format::of).transpose()?;
        write::check_distinct(&[
            ("--out", &self.out),
            ("--out-material", &self.out_material),
            ("--plot", &self.plot),
        ])?;
        let model = self.model.open(registry)?;
        let tests = Tests::new(&self.tests).channels(&self.channels.unwrap_or_default());
        let mut tests = tests.treatment(self.treatment.chosen()).loss(self.loss);
        tests.is_for_command = true;
        let fit = model.calibrate(&tests, &self.fit)?;
        // Both are refused or started before either replaces a file.
        let mut files = Vec::new();
        if let Some(path) = &self.out {
            files.push((Draft::revision_named_by_user(path, Document::Model)?, fit.to_yaml()?));
        }
        if let Some(path) = &self.out_material {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            let material = fit.model()?.to_material_yaml(&name)?;
            files.push((Draft::revision_named_by_user(path, Document::Material)?, material));
        }
        files.into_iter().try_for_each(|(file, text)| file.finish_with(text))?;
        self.plot.iter().try_for_each(|path| tables::parity(&fit.residuals())?.save(path))?;
        fit.warnings().iter().for_each(console::tell);
        console::print(&if self.json {
            format!("{:#}\n", fit.to_json())
        } else {
            report::fit::summary(&fit)
        })
    }
}
