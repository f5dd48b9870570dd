//! `cutforce simulate`.

use std::path::PathBuf;

use clap::Args;

use super::{ModelArgs, console};
use crate::data::frame;
use crate::data::series::{Sampling, SeriesSink};
use crate::engine::Runner;
use crate::io::error::Result;
use crate::io::write::Draft;
use crate::model::Model;
use crate::registry::Registry;
use crate::report::csv;
use crate::report::plot::Format;
use crate::report::plot::views;
use crate::report::summary::summary;
use crate::study::view::{Choices, View};

#[derive(Args)]
pub struct Simulate {
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    outputs: Outputs,
}

/// What to make of a model.
#[derive(Args)]
pub struct Outputs {
    /// Also make the whole hole, from first contact until it is complete
    #[arg(long)]
    hole: bool,
    /// Save the loads against time: of one revolution, or with --hole of the whole hole
    #[arg(long, value_name = "CSV")]
    series: Option<PathBuf>,
    /// Save the distribution along the edge
    #[arg(long, value_name = "CSV")]
    edge: Option<PathBuf>,
    /// Save a plot, as .svg or .png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// What to plot [default: hole with --hole, series if the loads vary, and else edge]
    #[arg(long, requires = "plot", ignore_case = true)]
    view: Option<View>,
    /// The frame of fx and fy [default: tool in drilling, orbit in orbital drilling, machine in milling]
    #[arg(long, ignore_case = true, value_parser = frame::NAMES)]
    frame: Option<String>,
    /// Print JSON in place of the summary
    #[arg(long)]
    json: bool,
}

impl Simulate {
    pub fn execute(self, registry: &Registry) -> Result<()> {
        self.outputs.of(&self.model.open(registry)?, &[])
    }
}

impl Outputs {
    /// The JSON also gets the texts of `more`.
    pub fn of(self, model: &Model, more: &[(&str, &str)]) -> Result<()> {
        self.plot.as_deref().map(Format::of).transpose()?;
        let mut runner = Runner::new(model.check()?);
        let frame = self.frame.as_deref().map(frame::named).transpose()?;
        let mut series = self.series.as_deref().map(Draft::named_by_user).transpose()?;
        let sink = series.as_mut().map(|file| (file as &mut dyn SeriesSink, Sampling::Step));
        let outcome = runner.outcome_with_series(frame, self.hole, sink)?;
        series.map_or(Ok(()), Draft::finish)?;
        if let Some(path) = &self.edge {
            csv::write(&runner.edge()?, Draft::named_by_user(path)?)?;
        }
        if let Some(path) = &self.plot {
            let view = self.view.unwrap_or(View::suited_to(&outcome));
            let scene = view.scene(&mut runner, Choices { frame, ..Choices::default() })?;
            views::figure(&scene)?.save(path)?;
        }
        outcome.warnings().iter().for_each(console::tell);
        console::print(&if self.json {
            let mut document = outcome.document();
            more.iter().for_each(|&(key, text)| document[key] = text.into());
            format!("{document:#}\n")
        } else {
            summary(runner.model(), &outcome)
        })
    }
}
