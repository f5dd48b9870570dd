//! Runs one model again and again, and works out anew only what a changed value touches.

mod evaluation;
mod layers;
mod totals;

use cutforce_api::{EdgeGeometry, Instant, Plugin, Problem, Setup};

use self::evaluation::Evaluation;
pub use self::evaluation::{Findings, Series, Wanted};
use super::checks::chatter;
use super::cutting::job::{Job, Origin};
use super::cutting::laws::Laws;
use super::cutting::mesh::Mesh;
use super::cutting::resultant::Resultant;
use super::cutting::survey::Survey;
use super::path::{Cycle, Process, with_path};
use super::run::SteadyLoads;
use super::vibration::System;
use super::watch::distribution::{self, Distribution, thickest_chip};
use super::watch::validity;
use crate::data::table::Table;
use crate::io::error::{Error, Result, Warning};
use crate::io::{context, limits};
use crate::model::checked::Checked;
use crate::model::checking::section::Affects;
use crate::model::parts::mounting::mount;
use crate::model::workpiece::{self, Workpiece};

pub struct Runner {
    model: Checked,
    tool: Option<Box<dyn EdgeGeometry>>,
    setting: Option<Setting>,
    mesh: Option<Mesh>,
    laws: Laws,
    /// The cutting speed that the laws are bound for.
    bound_speed: f64,
    instants: Vec<Instant<'static>>,
    resultant: Resultant,
    /// Whether a law has given a temperature. None before the first evaluation.
    is_warm: Option<bool>,
    /// Whether the chips of the last run grow in proportion to the model's feed.
    scales_with_feed: bool,
    /// Those that have come up since they were last taken.
    pub warnings: Vec<Warning>,
}

pub struct Conditions {
    /// The greatest mean chip thickness along the edge.
    pub thickest_chip: f64,
    pub mean_rake: f64,
    /// For each of the model's laws, the least and greatest of each quantity of validity.
    pub extents: Vec<[Option<[f64; 2]>; 4]>,
}

struct Setting {
    workpiece: Workpiece,
    stiffness: Option<f64>,
    elements: usize,
    steps: usize,
}

impl Setting {
    fn new(model: &Checked, tool: &dyn EdgeGeometry) -> Result<Self> {
        let (stiffness, resolution) =
            (workpiece::stiffness(model, tool.outline())?, &model.resolution.values);
        let steps =
            resolution.count("steps").unwrap_or(if stiffness.is_some() { 120 } else { 360 });
        let steps = steps.next_multiple_of(tool.outline().repeats.max(1));
        Ok(Self {
            workpiece: Workpiece::new(model)?,
            stiffness,
            elements: resolution.count("elements")?,
            steps,
        })
    }
}

impl Runner {
    pub fn new(model: Checked) -> Self {
        Self {
            warnings: model.warnings(),
            model,
            tool: None,
            setting: None,
            mesh: None,
            laws: Laws::default(),
            bound_speed: 0.0,
            instants: Vec::new(),
            resultant: Resultant::default(),
            is_warm: None,
            scales_with_feed: false,
        }
    }

    pub fn model(&self) -> &Checked {
        &self.model
    }

    /// Fills in one of the model's slots.
    pub fn set(&mut self, slot: usize, x: f64) -> Result<()> {
        match self.model.fill(slot, x, &mut self.warnings)? {
            Some(Affects::Tool) => (self.tool, self.setting, self.mesh) = (None, None, None),
            Some(Affects::Setting) => self.setting = None,
            Some(Affects::Law) => self.laws = Laws::default(),
            Some(Affects::Process) | None => {}
        }
        Ok(())
    }

    /// Builds what is out of date, and runs `work` on a steady revolution in the first layer.
    fn run<T>(
        &mut self,
        work: impl FnOnce(&Job<'_>, &mut Resultant, &SteadyLoads) -> Result<T>,
    ) -> Result<T> {
        self.run_in(1, |job, resultant, steady, _| work(job, resultant, steady))
    }

    /// The same with the laws of so many `layers`, and with a list for further warnings.
    fn run_in<T>(
        &mut self,
        layers: usize,
        work: impl FnOnce(&Job<'_>, &mut Resultant, &SteadyLoads, &mut Vec<Warning>) -> Result<T>,
    ) -> Result<T> {
        context::check_stop()?;
        let model = &self.model;
        let Some(Plugin::Tool(_, new_tool)) =
            model.tool.about.plugin.as_ref().map(|entry| &entry.plugin)
        else {
            return Err(Error::input("the model lacks a tool"));
        };
        let of_tool = |problem| model.locate(&model.tool, problem);
        let of_process = |problem| model.locate(&model.process, problem);

        let tool = &**cached(&mut self.tool, || {
            new_tool(&model.tool.values)
                .and_then(|tool| mount(tool, &model.mounting.values))
                .map_err(of_tool)
        })?;
        let setting = cached(&mut self.setting, || Setting::new(model, tool))?;
        let workpiece = &setting.workpiece;
        let mut setup = Setup::new(tool, workpiece.pilot_radius, setting.stiffness.is_some());
        if let Some(depth) = model.cycle.values.get("depth") {
            setup.depth = depth + workpiece.slope.abs() * tool.outline().radius;
        }
        let process = Process { model, setup };
        let values = process.in_layer(workpiece, 0)?;
        let engagement = process.engage(&values)?;
        let motion = engagement.motion();
        // A flexible tool may recut with all of its flank, which needs elements of its own.
        let elements =
            setting.elements * if motion.orbit.is_some() && setup.flexible { 2 } else { 1 };
        self.mesh.take_if(|mesh| mesh.reach != motion.reach || mesh.per_tooth != elements);
        if self.mesh.is_none() || self.bound_speed != motion.cutting_speed {
            self.laws.unbind();
            self.bound_speed = motion.cutting_speed;
        }
        let mesh =
            cached(&mut self.mesh, || Mesh::new(tool, motion.reach, elements).map_err(of_tool))?;
        if (!motion.uniform || setup.flexible)
            && (mesh.edge.elements().len() * setting.steps) as f64 > limits::REVOLUTION_WORK
        {
            let message = format!(
                "elements × steps is over the limit of {} million",
                limits::REVOLUTION_WORK / 1e6
            );
            return Err(of_process(
                Problem::at("/resolution", message).cure("lower `elements` or `steps`"),
            ));
        }
        if self.instants.len() != setting.steps {
            self.instants =
                (0..setting.steps).map(|step| Instant::new(step, setting.steps)).collect();
        }
        let cut = engagement.bind(&mesh.edge, setting.steps).map_err(of_process)?;
        self.laws.bind(model, workpiece, mesh, &motion, layers)?;

        let job = Job {
            model,
            mesh,
            laws: &self.laws,
            workpiece,
            setup,
            values: &values,
            engagement: &*engagement,
            motion,
            cut: &*cut,
            instants: &self.instants,
            stiffness: setting.stiffness,
            sums_volume: false,
            origin: Origin::default(),
        };
        self.warnings.extend(
            tool.warnings()
                .into_iter()
                .map(|problem| of_tool(problem).into_warning("tool").by_its_words()),
        );
        // A layer or a stage may have a feed of its own.
        let has_model_feed = std::ptr::eq(job.values, &model.process.values);
        self.scales_with_feed = has_model_feed && job.stiffness.is_none() && cut.scales_with_feed();
        let result = SteadyLoads::new(&job, &mut self.resultant, 0).and_then(|steady| {
            validity::warn(&job, &mut self.resultant, &steady, &mut self.warnings)?;
            work(&job, &mut self.resultant, &steady, &mut self.warnings)
        });
        self.resultant.hand_over_warnings(&job, &mut self.warnings);
        result
    }

    /// Works out what is `wanted`. The warnings stay with the runner.
    pub fn evaluate(&mut self, wanted: Wanted<'_>, series: Series<'_>) -> Result<Findings> {
        let findings = self.run_in(usize::MAX, |job, resultant, steady, warnings| {
            Evaluation { job, wanted, resultant, warnings }.findings(steady, series)
        })?;
        self.is_warm = Some(findings.outcome.temperature.is_some());
        Ok(findings)
    }

    /// The linear system of each layer and stage, and whether their gains change with the speed.
    pub fn systems(&mut self) -> Result<(Vec<System>, bool)> {
        self.run_in(usize::MAX, |job, resultant, _, warnings| {
            with_path(job, Cycle::new(job)?.as_ref(), |path| {
                chatter::systems(path, resultant, warnings)
            })
        })
    }

    /// The outlines of the tool's inserts, as radius and height.
    pub fn bodies(&mut self) -> Result<Vec<Vec<[f64; 2]>>> {
        self.run(|job, _, _| Ok(job.setup.tool.bodies()))
    }

    /// The distribution along the edge.
    pub fn edge(&mut self) -> Result<Table> {
        self.run(|job, resultant, steady| Ok(Distribution::new(job, resultant, steady)?.table(job)))
    }

    /// The chip of one tooth at one angle, in radians.
    pub fn chip_section(&mut self, tooth: usize, angle: f64) -> Result<Table> {
        self.run(|job, _, steady| distribution::section(job, steady, tooth, angle))
    }

    /// What the edge meets in a steady cut.
    pub fn conditions(&mut self) -> Result<Conditions> {
        self.run(|job, resultant, steady| {
            let mut survey = Box::<Survey>::default();
            survey.extents = Some(vec![[None; 4]; job.model.laws.len()]);
            let survey = SteadyLoads::surveyed(job, resultant, 0, Some(survey))?.survey;
            Ok(Conditions {
                thickest_chip: thickest_chip(job, resultant, steady)?,
                mean_rake: job.mesh.mean_rake(),
                extents: survey.and_then(|survey| survey.extents).unwrap_or_default(),
            })
        })
    }
}

fn cached<T>(slot: &mut Option<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if slot.is_none() {
        *slot = Some(make()?);
    }
    slot.as_ref().ok_or_else(|| Error::failed("a part of the model was not built"))
}
