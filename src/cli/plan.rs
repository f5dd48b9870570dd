//! `cutforce plan`.

use std::path::PathBuf;

use clap::Args;

use super::{ModelArgs, console};
use crate::data::results::limit::Limit;
use crate::data::units;
use crate::io::error::{Error, Result, Source};
use crate::io::inputs::Document;
use crate::io::write::{self, Draft};
use crate::registry::Registry;
use crate::report;
use crate::report::plot::{Format, views};
use crate::study::view::{Choices, View};

#[derive(Args)]
pub struct Plan {
    #[command(flatten)]
    model: ModelArgs,
    /// A limit on a load's peak, as in thrust_n=400 or "torque_nm=30 lbf·in"
    #[arg(long, value_name = "OUTPUT=VALUE")]
    at_most: Vec<String>,
    /// Save the model with the planned stages
    #[arg(long, value_name = "YAML")]
    out: Option<PathBuf>,
    /// Save a plot of the loads against depth, as .svg or .png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,
}

fn limit(text: &str) -> Result<Limit> {
    let read = || {
        let (output, value) = text.split_once('=').ok_or(
            Error::input("this limit has no value").cure("write OUTPUT=VALUE, as in thrust_n=400"),
        )?;
        let output = output.trim().to_lowercase();
        let output = crate::lab::columns::output(&output).map_or(output, |(known, _)| known);
        Ok(Limit::at_most(&output, units::parse(value, units::split_suffix(&output).1)?))
    };
    read().map_err(|error: Error| error.at(&Source::new("--at-most", text).place(0..text.len())))
}

impl Plan {
    pub fn execute(self, registry: &Registry) -> Result<()> {
        self.plot.as_deref().map(Format::of).transpose()?;
        write::check_distinct(&[("--out", &self.out), ("--plot", &self.plot)])?;
        let limits = self.at_most.iter().map(|text| limit(text)).collect::<Result<Vec<_>>>()?;
        let plan = self.model.open(registry)?.plan(&limits)?;
        self.out.iter().try_for_each(|path| {
            Draft::revision_named_by_user(path, Document::Model)?
                .finish_with(plan.model().to_yaml()?)
        })?;
        if let Some(path) = &self.plot {
            let mut scene = View::Hole.scene(plan.model(), Choices::default())?;
            scene.limits.extend(
                plan.limits.iter().map(|limit| (limit.output.path.clone(), limit.value, "limit")),
            );
            views::figure(&scene)?.save(path)?;
        }
        plan.warnings().iter().for_each(console::tell);
        console::print(&if self.json {
            format!("{:#}\n", plan.to_json())
        } else {
            report::plan::summary(&plan)
        })
    }
}
