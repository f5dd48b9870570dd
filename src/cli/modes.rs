//! `cutforce modes`.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::console;
use crate::io::error::Result;
use crate::io::inputs::Document;
use crate::io::limits;
use crate::io::write::{self, Draft};
use crate::lab::response::{Modal, Options};
use crate::model::document::{load, yaml};
use crate::model::parts::dynamics::AXES;
use crate::report;
use crate::report::plot::{Figure, Format, vibration};

#[derive(Args)]
pub struct Modes {
    /// Motion over force against frequency, as UFF 58, text, a workbook or MAT
    response: PathBuf,
    /// The start of the band that is fitted [default: above the noise at low frequencies]
    #[arg(long, value_name = "HZ")]
    from: Option<f64>,
    /// Its end
    #[arg(long, value_name = "HZ")]
    to: Option<f64>,
    /// How many modes to fit [default: all that stand out]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=limits::FITTED_MODES as i64))]
    modes: Option<u8>,
    /// Such as m/N, µm/N, (m/s)/N or g/N [default: the file's, or a guess]
    #[arg(long, value_name = "UNIT")]
    unit: Option<String>,
    /// Which sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// In which the tool was hit; it picks among several responses, and goes into --out [default: the file's, or x]
    #[arg(long, value_parser = AXES, ignore_case = true)]
    direction: Option<String>,
    /// Save the modes as a model's `dynamics`, to paste or to name as `base`
    #[arg(long, value_name = "YAML")]
    out: Option<PathBuf>,
    /// Save a plot of the fit over the data, as .svg or .png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print JSON in place of the summary
    #[arg(long)]
    json: bool,
}

impl Modes {
    pub fn execute(self) -> Result<()> {
        self.plot.as_deref().map(Format::of).transpose()?;
        write::check_distinct(&[("--out", &self.out), ("--plot", &self.plot)])?;
        let direction = self.direction.map(|word| word.to_lowercase());
        let options = Options {
            band: [self.from, self.to],
            modes: self.modes.map(usize::from),
            unit: self.unit,
            sheet: self.sheet,
            axis: AXES[..3].iter().position(|axis| Some(*axis) == direction.as_deref()),
            is_shared: false,
        };
        let modal = Modal::read(&self.response, &options)?;
        let name = self.response.file_name().unwrap_or_default().to_string_lossy();
        if let Some(path) = &self.out {
            let modes = modal.listed(direction.as_deref());
            let file = json!({"format": load::FORMAT, "source": format!("The modes are fitted to {name}."), "dynamics": {"modes": modes}});
            Draft::revision_named_by_user(path, Document::Modes)?
                .finish_with(yaml::to_text(&file)?)?;
        }
        if let Some(path) = &self.plot {
            Figure { title: name.into(), ..vibration::response(&modal.curves())? }.save(path)?;
        }
        modal.warnings.iter().for_each(console::tell);
        console::print(&if self.json {
            format!("{:#}\n", modal.to_json())
        } else {
            report::vibration::modes(&modal)
        })
    }
}
