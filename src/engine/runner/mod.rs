//! Runs one model again and again, and works out anew only what a changed value touches.

mod totals;

use cutforce_api::{EdgeGeometry, Frame, Instant, Plugin, Problem, Setup};

use super::cuts::Excess;
use super::distribution::{self, Distribution, thickest_chip};
use super::hole::{Course, Part, Sample, envelope};
use super::job::{Job, Origin};
use super::laws::Laws;
use super::mesh::Mesh;
use super::mounting::mount;
use super::outcome::Wanted;
use super::pace::Process;
use super::resultant::Resultant;
use super::steady::Revolution;
use super::survey::Survey;
use super::verdict::Verdict;
use super::vibration::{self, Detail, Recorded, System};
use super::workpiece::{self, Workpiece};
use super::{heat, outcome, validity};
use crate::data::outcome::Outcome;
use crate::data::series::{Sampling, SeriesSink};
use crate::data::table::Table;
use crate::data::vibration::Stability;
use crate::io::error::{Error, Result, Warning};
use crate::io::{context, limits};
use crate::model::checked::Checked;
use crate::model::section::Stage;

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
    /// How much of the vibration its outcomes have.
    pub detail: Detail,
    /// The greatest temperature of the last totals or verdict, if the law has one; NaN without a solution.
    pub hottest: Option<f64>,
    /// Whether a law may have one. It is asked once.
    is_warm: bool,
    /// Whether the chips of the last totals grow in proportion to the model's feed.
    scales_with_feed: bool,
    /// The motion of the last outcome's transient.
    pub recorded: Option<Recorded>,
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
            detail: Detail::default(),
            recorded: None,
            hottest: None,
            is_warm: true,
            scales_with_feed: false,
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
        work: impl FnOnce(&Job<'_>, &mut Resultant, &Revolution) -> Result<T>,
    ) -> Result<T> {
        self.run_in(1, |job, resultant, revolution, _| work(job, resultant, revolution))
    }

    /// The same with the laws of so many `layers`, and with a list for further warnings.
    fn run_in<T>(
        &mut self,
        layers: usize,
        work: impl FnOnce(&Job<'_>, &mut Resultant, &Revolution, &mut Vec<Warning>) -> Result<T>,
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
        if let Some(depth) = model.course.values.get("depth") {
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
            is_whole_hole: false,
            origin: Origin::default(),
        };
        self.warnings.extend(
            tool.warnings()
                .into_iter()
                .map(|problem| of_tool(problem).into_warning("tool").by_its_words()),
        );
        let result = Revolution::new(&job, &mut self.resultant, 0).and_then(|revolution| {
            validity::warn(&job, &mut self.resultant, &revolution, &mut self.warnings)?;
            work(&job, &mut self.resultant, &revolution, &mut self.warnings)
        });
        self.resultant.hand_over_warnings(&job, &mut self.warnings);
        result
    }

    /// The same, and notes the greatest temperature.
    #[inline]
    fn run_warm<T>(
        &mut self,
        layers: usize,
        work: impl FnOnce(&Job<'_>, &mut Resultant, &Revolution, &mut Vec<Warning>) -> Result<T>,
    ) -> Result<T> {
        let (is_warm, mut hottest) = (self.is_warm, None);
        let result = self.run_in(layers, |job, resultant, revolution, warnings| {
            if is_warm {
                hottest = heat::hottest(job, resultant, warnings)?
                    .map(|own| own.max_c.unwrap_or(f64::NAN));
            }
            work(job, resultant, revolution, warnings)
        })?;
        (self.is_warm, self.hottest) = (hottest.is_some(), hottest);
        Ok(result)
    }

    /// Whether the first layer's steady cut tells only a part: in a stack, or with stages.
    pub fn is_varied(&self) -> bool {
        self.model.layers.len() > 1 || !self.model.stages().is_empty()
    }

    /// Whether the model says where its hole ends.
    pub fn has_hole(&self) -> bool {
        let Checked { process, workpiece, layers, course, .. } = &self.model;
        process.description().is_some_and(|about| about.makes_holes)
            && (!layers.is_empty()
                || workpiece.values.get("thickness").or(course.values.get("depth")).is_some())
    }

    /// The worst of the whole hole, or else of all layers.
    pub fn verdict(&mut self) -> Result<Verdict> {
        self.run_warm(usize::MAX, outcome::verdict)
    }

    /// The hole's stretches of one feed and speed, and its time in seconds.
    pub fn parts(&mut self) -> Result<(Vec<Part>, f64)> {
        self.run_in(usize::MAX, |job, _, _, _| {
            Course::checked(job)?.with_route(job, |route| Ok((route.parts.clone(), route.seconds)))
        })
    }

    /// Revolutions along the hole: where its loads change, or more roughly at `depths`.
    pub fn samples(&mut self, depths: Option<&[f64]>) -> Result<Vec<Sample>> {
        self.run_in(usize::MAX, |job, resultant, _, _| {
            let course = Course::checked(job)?;
            course.with_route(job, |route| {
                envelope::samples(route, &course.contact, depths, resultant)
            })
        })
    }

    /// The depth of each layer's lower face.
    pub fn faces(&self) -> Result<Vec<f64>> {
        Ok(Workpiece::new(&self.model)?.bottoms)
    }

    /// The outlines of the tool's inserts, as radius and height.
    pub fn bodies(&mut self) -> Result<Vec<Vec<[f64; 2]>>> {
        self.run(|job, _, _| Ok(job.setup.tool.bodies()))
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
        let detail = self.detail;
        let (mut outcome, examined) =
            self.run_in(usize::MAX, |job, resultant, revolution, warnings| {
                let outcome = outcome::whole(
                    job,
                    resultant,
                    revolution,
                    Wanted { frame, hole, series },
                    warnings,
                )?;
                Ok((outcome, vibration::examine(job, resultant, detail, warnings)?))
            })?;
        if let Some(examined) = examined {
            (outcome.vibration, self.recorded) = (Some(examined.vibration), examined.recorded);
        }
        outcome.warnings = std::mem::take(&mut self.warnings);
        Ok(outcome)
    }

    /// Of the least stable layer or stage.
    pub fn stability(&mut self) -> Result<Stability> {
        self.run_in(usize::MAX, |job, resultant, _, warnings| {
            vibration::stability(job, resultant, warnings)
        })
    }

    /// The linear system of each layer and stage.
    pub fn systems(&mut self) -> Result<Vec<System>> {
        self.run_in(usize::MAX, |job, resultant, _, warnings| {
            vibration::systems(job, resultant, warnings)
        })
    }

    /// The stretches of the hole whose growth or temperature is over its limit, if it has one.
    pub fn excesses(
        &mut self,
        growth: Option<f64>,
        temperature: Option<f64>,
    ) -> Result<Vec<Excess>> {
        self.run_in(usize::MAX, |job, resultant, _, _| {
            let chatter =
                growth.map(|most| vibration::chatter(job, resultant, most)).transpose()?;
            let heat = temperature.map(|most| heat::too_hot(job, resultant, most)).transpose()?;
            Ok(chatter.into_iter().chain(heat).flatten().collect())
        })
    }

    /// The distribution along the edge.
    pub fn edge(&mut self) -> Result<Table> {
        self.run(|job, resultant, revolution| {
            Ok(Distribution::new(job, resultant, revolution)?.table(job))
        })
    }

    /// The chip of one tooth at one angle, in radians.
    pub fn chip_section(&mut self, tooth: usize, angle: f64) -> Result<Table> {
        self.run(|job, _, revolution| distribution::section(job, revolution, tooth, angle))
    }

    /// What the edge meets in a steady cut.
    pub fn conditions(&mut self) -> Result<Conditions> {
        self.run(|job, resultant, revolution| {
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
