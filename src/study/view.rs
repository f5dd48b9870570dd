//! The standard views of a model, and the numbers that each shows.

use super::simulation::{Simulation, with_runner};
use crate::data::results::checks::DELAMINATION;
use crate::data::results::outcome::Outcome;
use crate::data::results::series::Interval;
use crate::data::table::{Column, Table};
use crate::engine::{Runner, Sample, Sampling, Wanted};
use crate::io::error::{Error, Result, Warning, unknown};
use crate::model::Model;
use crate::model::workpiece::Workpiece;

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
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Series,
    Hole,
    Edge,
    Tool,
    Chip,
    Profile,
}

/// Each view with its name and what it shows.
pub const VIEWS: [(View, &str, &str); 6] = [
    (View::Series, "series", "The loads over one revolution"),
    (View::Hole, "hole", "The loads against depth, over the whole hole"),
    (View::Edge, "edge", "The forces and the chip along the edge"),
    (View::Tool, "tool", "The edges in the axial plane"),
    (View::Chip, "chip", "The chip of one tooth at one angle"),
    (View::Profile, "profile", "The diameter against depth, for a flexible tool"),
];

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
    pub fn named(name: &str) -> Result<Self> {
        let view = VIEWS.iter().find(|(_, known, _)| known.eq_ignore_ascii_case(name));
        view.map(|&(view, ..)| view)
            .ok_or_else(|| unknown("view", name, VIEWS.map(|(_, name, _)| name)))
    }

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

    pub fn scene(self, model: &Model, choices: Choices) -> Result<Scene> {
        let simulation = Simulation { frame: choices.frame, ..Simulation::default() };
        let (table, warnings) = match self {
            Self::Series => simulation.series(model, Interval::Step),
            Self::Hole => {
                Simulation { hole: true, ..simulation }.series(model, Interval::Revolution)
            }
            Self::Edge | Self::Tool => model.edge(),
            Self::Chip => model.chip_section(choices.tooth, choices.angle),
            Self::Profile => profile(model),
        }?;
        let (title, faces, limits, guides) =
            (model.check()?.name, Vec::new(), Vec::new(), Vec::new());
        let mut scene = Scene { view: self, title, table, faces, limits, guides, warnings };
        match self {
            Self::Hole => with_runner(model, |runner| scene.add_limits(runner))?.0,
            Self::Tool => scene.guides = with_runner(model, Runner::bodies)?.0,
            _ => {}
        }
        Ok(scene)
    }
}

impl Scene {
    fn add_limits(&mut self, runner: &mut Runner) -> Result<()> {
        let model = runner.model();
        let names =
            (0..model.layers.len()).map(|layer| model.layer_name(layer)).chain([String::new()]);
        let tops = [0.0].into_iter().take(model.layers.len()).chain(Workpiece::new(model)?.bottoms);
        self.faces = tops.zip(names).filter(|(depth, _)| depth.is_finite()).collect();
        for (output, key) in [("thrust_n", "thrust"), ("torque_nm", "torque")] {
            self.limits
                .extend(model.machine.values.get(key).map(|most| (output.into(), most, "machine")));
        }
        let critical_thrust = |sample: &Sample| {
            let check = sample.checks.iter().find(|check| check.name() == DELAMINATION)?;
            Some([sample.depth, check.limit()])
        };
        let wanted = Wanted { peaks: true, sampling: Sampling::Rough(None), ..Wanted::default() };
        let line: Vec<[f64; 2]> =
            runner.evaluate(wanted, None)?.samples.iter().filter_map(critical_thrust).collect();
        self.guides.extend((!line.is_empty()).then_some(line));
        Ok(())
    }
}

fn profile(model: &Model) -> Result<(Table, Vec<Warning>)> {
    let outcome = model.simulate_hole()?;
    let points = outcome.hole.as_ref().map_or(&[][..], |hole| &hole.profile);
    if points.is_empty() {
        return Err(Error::input("a rigid tool's hole has no profile")
            .cure("give `tool.stiffness`, or `tool.overhang` and `tool.modulus`"));
    }
    let nominal = outcome.figure("hole_diameter_mm").unwrap_or(f64::NAN);
    let table = Table::from_iter([
        ("depth_mm", points.iter().map(|point| point.depth_mm).collect::<Column>()),
        ("diameter_mm", points.iter().map(|point| point.diameter_mm).collect()),
        ("nominal_mm", points.iter().map(|_| nominal).collect()),
    ]);
    Ok((table, outcome.warnings))
}
