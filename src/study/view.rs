//! The standard views of a model, and the numbers that each shows.

use clap::ValueEnum;

use crate::data::outcome::Outcome;
use crate::data::series::{Collected, Sampling};
use crate::data::table::{Column, Table};
use crate::engine::Runner;
use crate::io::error::{Error, Result};

/// A view of one model, worked out and ready to be drawn.
pub struct Scene {
    pub view: View,
    pub title: String,
    pub table: Table,
    /// Of a hole: where each layer starts, with its name, and then where the last ends.
    pub faces: Vec<(f64, String)>,
    /// What an output must not pass, and why.
    pub limits: Vec<(String, f64, &'static str)>,
    /// Lines for the eye: the critical thrust against depth, or the outlines of inserts.
    pub guides: Vec<Vec<[f64; 2]>>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum View {
    /// The loads over one revolution
    Series,
    /// The loads against depth, over the whole hole
    Hole,
    /// The forces and the chip along the edge
    Edge,
    /// The edges in the axial plane
    Tool,
    /// The chip of one tooth at one angle
    Chip,
    /// The diameter against depth, for a flexible tool
    Profile,
}

/// What a view needs besides the model.
#[derive(Clone, Copy)]
pub struct Choices {
    pub frame: Option<cutforce_api::Frame>,
    pub tooth: usize,
    /// In radians.
    pub angle: f64,
}

impl Default for Choices {
    fn default() -> Self {
        Self { frame: None, tooth: 0, angle: std::f64::consts::FRAC_PI_2 }
    }
}

impl View {
    /// The loads against time if they vary, and else along the edge.
    pub fn suited_to(outcome: &Outcome) -> Self {
        let varies = outcome
            .total
            .max
            .zip(&outcome.total.min, |max, min| max - min)
            .iter()
            .any(|(_, spread)| spread > 1e-3);
        match (&outcome.hole, varies) {
            (Some(_), _) => Self::Hole,
            (None, true) => Self::Series,
            (None, false) => Self::Edge,
        }
    }

    /// Works it out. Warnings stay with the runner.
    pub fn scene(self, runner: &mut Runner, choices: Choices) -> Result<Scene> {
        let table = match self {
            Self::Series => series(runner, choices, false, Sampling::Step),
            Self::Hole => series(runner, choices, true, Sampling::Revolution),
            Self::Edge | Self::Tool => runner.edge(),
            Self::Chip => runner.chip_section(choices.tooth, choices.angle),
            Self::Profile => profile(runner),
        }?;
        let title = runner.model().name.clone();
        let mut scene = Scene {
            view: self,
            title,
            table,
            faces: Vec::new(),
            limits: Vec::new(),
            guides: Vec::new(),
        };
        let warnings = std::mem::take(&mut runner.warnings);
        match self {
            Self::Hole => scene.add_limits(runner)?,
            Self::Tool => scene.guides = runner.bodies()?,
            _ => {}
        }
        runner.warnings = warnings;
        Ok(scene)
    }
}

impl Scene {
    fn add_limits(&mut self, runner: &mut Runner) -> Result<()> {
        let (model, bottoms) = (runner.model(), runner.faces()?);
        let names =
            (0..model.layers.len()).map(|layer| model.layer_name(layer)).chain([String::new()]);
        let tops = [0.0].into_iter().take(model.layers.len()).chain(bottoms);
        self.faces = tops.zip(names).filter(|(depth, _)| depth.is_finite()).collect();
        let machine = [("thrust_n", "thrust"), ("torque_nm", "torque")].into_iter();
        self.limits = machine
            .filter_map(|(output, key)| {
                Some((output.into(), model.machine.values.get(key)?, "machine"))
            })
            .collect();
        let critical = runner
            .samples(None)?
            .into_iter()
            .filter_map(|sample| Some([sample.depth, sample.critical_thrust?]));
        self.guides =
            Vec::from_iter(Some(critical.collect::<Vec<_>>()).filter(|line| !line.is_empty()));
        Ok(())
    }
}

fn series(runner: &mut Runner, choices: Choices, hole: bool, sampling: Sampling) -> Result<Table> {
    let mut rows = Collected::default();
    runner.warnings =
        runner.outcome_with_series(choices.frame, hole, Some((&mut rows, sampling)))?.warnings;
    Ok(rows.into_table())
}

fn profile(runner: &mut Runner) -> Result<Table> {
    let outcome = runner.outcome(None, true)?;
    let points = outcome.hole.as_ref().map_or(&[][..], |hole| &hole.profile);
    if points.is_empty() {
        return Err(Error::input("a rigid tool's hole has no profile")
            .cure("give `tool.stiffness`, or `tool.overhang` and `tool.modulus`"));
    }
    let nominal = outcome.find("process.hole_diameter_mm").unwrap_or(f64::NAN);
    let table = Table::from_iter([
        ("depth_mm", points.iter().map(|point| point.depth_mm).collect::<Column>()),
        ("diameter_mm", points.iter().map(|point| point.diameter_mm).collect()),
        ("nominal_mm", points.iter().map(|_| nominal).collect()),
    ]);
    runner.warnings = outcome.warnings;
    Ok(table)
}
