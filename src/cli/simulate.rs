//! `cutforce simulate`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use cutforce_api::Frame;

use super::{ModelArgs, console};
use crate::engine::{Runner, Sampling, SeriesSink};
use crate::error::Result;
use crate::files::write::Draft;
use crate::output::csv;
use crate::output::summary::summary;
use crate::plot::Format;
use crate::plot::views::{Choices, View};
use crate::registry::Registry;

#[derive(Args)]
pub struct Simulate {
    #[command(flatten)]
    model: ModelArgs,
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
    #[arg(long, ignore_case = true)]
    frame: Option<FrameName>,
    /// Print JSON in place of the summary
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum FrameName {
    Tool,
    Machine,
    Orbit,
}

impl Simulate {
    pub fn execute(self, registry: &Registry) -> Result<()> {
        self.plot.as_deref().map(Format::of).transpose()?;
        let mut runner = Runner::new(self.model.open(registry)?.check()?);
        let frame = self.frame.map(|name| match name {
            FrameName::Tool => Frame::Tool,
            FrameName::Machine => Frame::Machine,
            FrameName::Orbit => Frame::Orbit,
        });
        let mut series = self.series.as_deref().map(Draft::named_by_user).transpose()?;
        let sink = series.as_mut().map(|file| (file as &mut dyn SeriesSink, Sampling::Step));
        let outcome = runner.outcome_with_series(frame, self.hole, sink)?;
        series.map_or(Ok(()), Draft::finish)?;
        if let Some(path) = &self.edge {
            csv::write(&runner.edge()?, Draft::named_by_user(path)?)?;
        }
        if let Some(path) = &self.plot {
            self.view
                .unwrap_or(View::suited_to(&outcome))
                .figure(&mut runner, Choices { frame, ..Choices::default() })?
                .save(path)?;
        }
        outcome.warnings().iter().for_each(console::tell);
        console::print(&if self.json {
            outcome.to_json() + "\n"
        } else {
            summary(runner.model(), &outcome)
        })
    }
}
