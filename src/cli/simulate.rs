//! `cutforce simulate`.

use std::path::PathBuf;

use clap::Args;

use super::{ModelArgs, console, one_of};
use crate::data::results::frame;
use crate::data::results::series::{Interval, SeriesSink};
use crate::io::error::Result;
use crate::io::write::{self, Draft};
use crate::model::Model;
use crate::registry::Registry;
use crate::report::csv;
use crate::report::plot::{Figure, Format, vibration, views};
use crate::report::summary::summary;
use crate::study::simulation::Simulation;
use crate::study::view::{Choices, VIEWS, View};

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
    /// Also let a tool with `dynamics` vibrate for so many revolutions; --series and --plot then show its motion
    #[arg(long, value_name = "REVOLUTIONS")]
    transient: Option<usize>,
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
    #[arg(long, requires = "plot", ignore_case = true, value_parser = one_of(&VIEWS))]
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
        self.outputs.check(&None)?;
        self.outputs.of(&self.model.open(registry)?, &[])
    }
}

impl Outputs {
    /// Refuses names that cannot be used, before any work. `save` is a further file of the command.
    pub fn check(&self, save: &Option<PathBuf>) -> Result<()> {
        self.plot.as_deref().map(Format::of).transpose()?;
        write::check_distinct(&[
            ("--series", &self.series),
            ("--edge", &self.edge),
            ("--plot", &self.plot),
            ("--save", save),
        ])
    }

    /// The JSON also gets the texts of `more`.
    pub fn of(self, model: &Model, more: &[(&str, &str)]) -> Result<()> {
        let checked = model.check()?;
        let frame = self.frame.as_deref().map(frame::named).transpose()?;
        let mut series = self.series.as_deref().map(Draft::named_by_user).transpose()?;
        let transient = self.transient.map(|revolutions| (revolutions, series.is_some()));
        let sink = series.as_mut().filter(|_| transient.is_none());
        let sink = sink.map(|file| (file as &mut dyn SeriesSink, Interval::Step));
        let (outcome, recorded) =
            Simulation { frame, hole: self.hole, transient }.run(checked.clone(), sink)?;
        series.map_or(Ok(()), |file| match &recorded {
            Some(recorded) => csv::write(&recorded.series(), file),
            None => file.finish(),
        })?;
        if let Some(path) = &self.edge {
            csv::write(&model.edge()?.0, Draft::named_by_user(path)?)?;
        }
        if let Some(path) = &self.plot {
            let figure = match recorded.filter(|_| self.view.is_none()) {
                Some(it) => Figure {
                    title: checked.name.clone(),
                    ..vibration::transient(&it.series(), &it.samples(), &it.spectrum())?
                },
                None => {
                    let view = self.view.unwrap_or(View::suited_to(&outcome));
                    views::figure(&view.scene(model, Choices { frame, ..Choices::default() })?)?
                }
            };
            figure.save(path)?;
        }
        outcome.warnings().iter().for_each(console::tell);
        console::print(&if self.json {
            let mut document = outcome.document();
            more.iter().for_each(|&(key, text)| document[key] = text.into());
            format!("{document:#}\n")
        } else {
            summary(&checked, &outcome)
        })
    }
}
