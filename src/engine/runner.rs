//! Runs one model again and again, and works out anew only what a changed value touches.

use cutforce_api::{EdgeGeometry, Frame, Instant, Plugin, Problem, Setup};

use super::distribution::{self, Distribution, thickest_chip};
use super::hole;
use super::job::Job;
use super::laws::Laws;
use super::mesh::Mesh;
use super::outcome::{check_frame, steady_outcome};
use super::resultant::Resultant;
use super::series::Recorder;
use super::steady::Revolution;
use super::survey::Survey;
use super::validity;
use super::workpiece::{self, Workpiece};
use crate::data::series::{Sampling, SeriesSink};
use crate::io::error::{Error, Result, Warning};
use crate::io::limits;

use crate::model::checked::Checked;
use crate::model::section::Stage;

use crate::data::outcome::{Outcome, Stats};
use crate::data::table::Table;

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
            workpiece: Workpiece::new(model),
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
        }
    }

    pub fn model(&self) -> &Checked {
        &self.model
    }

    /// Fills in one of the model's slots.
    pub fn set(&mut self, slot: usize, x: f64) -> Result<()> {
        match self.model.fill(slot, x, &mut self.warnings)? {
            Some(Stage::Tool) => (self.tool, self.setting, self.mesh) = (None, None, None),
            Some(Stage::Setting) => self.setting = None,
            Some(Stage::Law) => self.laws = Laws::default(),
            Some(Stage::Process) | None => {}
        }
        Ok(())
    }

    /// Brings every stage up to date, and runs `work` on a steady revolution in the first layer.
    fn run<T>(
        &mut self,
        is_whole_hole: bool,
        work: impl FnOnce(&Job<'_>, &mut Resultant, &Revolution) -> Result<T>,
    ) -> Result<T> {
        let model = &self.model;
        let plugins = [&model.tool, &model.process]
            .map(|section| section.about.plugin.as_ref().map(|entry| &entry.plugin));
        let [Some(Plugin::Tool(_, new_tool)), Some(Plugin::Process(_, new_process))] = plugins
        else {
            return Err(Error::input("the model lacks a tool or a process"));
        };
        let of_tool = |problem| model.locate(&model.tool, problem);
        let of_process = |problem| model.locate(&model.process, problem);

        let tool = &**cached(&mut self.tool, || new_tool(&model.tool.values).map_err(of_tool))?;
        let setting = cached(&mut self.setting, || Setting::new(model, tool))?;
        let setup = Setup::new(tool, setting.workpiece.pilot_radius, setting.stiffness.is_some());
        let engagement = new_process(&model.process.values, &setup).map_err(of_process)?;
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
        self.laws.bind(model, mesh, &motion, if is_whole_hole { usize::MAX } else { 1 })?;

        let job = Job {
            model,
            mesh,
            laws: &self.laws,
            workpiece: &setting.workpiece,
            engagement: &*engagement,
            motion,
            cut: &*cut,
            instants: &self.instants,
            stiffness: setting.stiffness,
            is_whole_hole,
        };
        self.warnings
            .extend(tool.warnings().into_iter().map(|problem| of_tool(problem).into_warning()));
        let result = Revolution::new(&job, &mut self.resultant, 0).and_then(|revolution| {
            self.warnings.extend(
                engagement.warnings().into_iter().map(|problem| of_process(problem).into_warning()),
            );
            validity::warn(&job, &mut self.resultant, &revolution, &mut self.warnings)?;
            work(&job, &mut self.resultant, &revolution)
        });
        self.resultant.hand_over_warnings(&job, &mut self.warnings);
        result
    }

    /// The mean and extremes of the whole tool, in the process's own frame.
    pub fn totals(&mut self) -> Result<Stats> {
        self.run(false, |job, resultant, revolution| {
            let mut stats = revolution.total_stats(job, job.motion.frame);
            if !job.mesh.outline.rotates {
                stats.add_formed_chip(
                    Distribution::new(job, resultant, revolution)?
                        .formed_chip(job, 0..job.mesh.edge.elements().len()),
                );
            }
            Ok(stats)
        })
    }

    /// All outputs, with the warnings so far.
    pub fn outcome(&mut self, frame: Option<Frame>, hole: bool) -> Result<Outcome> {
        self.outcome_with_series(frame, hole, None)
    }

    /// The same, handing the loads against time to a sink: of the hole, or else of one revolution.
    pub fn outcome_with_series(
        &mut self,
        frame: Option<Frame>,
        hole: bool,
        series: Option<(&mut dyn SeriesSink, Sampling)>,
    ) -> Result<Outcome> {
        let mut outcome = self.run(hole, |job, resultant, revolution| {
            let frame = check_frame(job, frame)?;
            let mut outcome = steady_outcome(job, resultant, revolution, frame)?;
            let mut recorder =
                series.map(|(sink, sampling)| Recorder::new(sink, sampling, frame, hole));
            if hole {
                outcome.hole = Some(hole::make(job, resultant, frame, recorder.as_mut())?);
            } else if let Some(recorder) = &mut recorder {
                let steps = if job.mesh.outline.rotates { job.steps() } else { 1 };
                recorder.expect(job, steps)?;
                (0..steps).try_for_each(|step| {
                    recorder.step(
                        job,
                        step,
                        None,
                        revolution.frame,
                        revolution.zones(step),
                        revolution.deflection(step),
                    )
                })?;
            }
            recorder.as_mut().map_or(Ok(()), Recorder::finish)?;
            Ok(outcome)
        })?;
        outcome.warnings = std::mem::take(&mut self.warnings);
        Ok(outcome)
    }

    /// The distribution along the edge.
    pub fn edge(&mut self) -> Result<Table> {
        self.run(false, |job, resultant, revolution| {
            Ok(Distribution::new(job, resultant, revolution)?.table(job))
        })
    }

    /// The chip of one tooth at one angle, in radians.
    pub fn chip_section(&mut self, tooth: usize, angle: f64) -> Result<Table> {
        self.run(false, |job, _, revolution| distribution::section(job, revolution, tooth, angle))
    }

    /// What the edge meets in a steady cut.
    pub fn conditions(&mut self) -> Result<Conditions> {
        self.run(false, |job, resultant, revolution| {
            let mut survey = Box::<Survey>::default();
            survey.extents = Some(vec![[None; 4]; job.model.laws.len()]);
            let survey = Revolution::surveyed(job, resultant, 0, Some(survey))?.survey;
            Ok(Conditions {
                thickest_chip: thickest_chip(job, resultant, revolution)?,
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
    slot.as_ref().ok_or_else(|| Error::failed("a stage was not built"))
}
