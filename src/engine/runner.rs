//! Runs one model again and again, and works out anew only what a changed value touches.

use cutforce_api::{EdgeGeometry, Frame, Instant, Plugin, Problem, Setup};

use super::Job;
use super::adder::Adder;
use super::distribution::{self, Distribution};
use super::hole::{self, Travel};
use super::laws::Laws;
use super::mesh::Mesh;
use super::series::{Recorder, Sampling, SeriesSink};
use super::steady::Revolution;
use super::workpiece::{self, Workpiece};
use crate::error::{Error, Result, Warning};
use crate::limits;
use crate::model::calibrated::Calibrated;
use crate::model::checked::Checked;
use crate::model::section::Stage;
use crate::output::number::short;
use crate::output::outcome::{Outcome, Stats};
use crate::output::table::Table;

pub struct Runner {
    model: Checked,
    tool: Option<Box<dyn EdgeGeometry>>,
    setting: Option<Setting>,
    mesh: Option<Mesh>,
    laws: Laws,
    /// The cutting speed that the laws are bound for.
    bound_speed: f64,
    instants: Vec<Instant<'static>>,
    adder: Adder,
    /// Doubts that have come up since they were last taken.
    pub warnings: Vec<Warning>,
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
            adder: Adder::default(),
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
        layers: usize,
        work: impl FnOnce(&Job<'_>, &mut Adder, &Revolution) -> Result<T>,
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
        self.laws.bind(model, mesh, &motion, layers)?;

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
        };
        let result = Revolution::new(&job, &mut self.adder, 0).and_then(|revolution| {
            self.warnings.extend(
                engagement.warnings().into_iter().map(|problem| of_process(problem).into_warning()),
            );
            doubts(&job, &mut self.adder, &revolution, &mut self.warnings)?;
            work(&job, &mut self.adder, &revolution)
        });
        self.warnings.extend(self.adder.take_warnings(&job));
        result
    }

    /// The mean and extremes of the whole tool, in the process's own frame.
    pub fn totals(&mut self) -> Result<Stats> {
        self.run(1, |job, adder, revolution| {
            let mut stats = revolution.total_stats(job, job.motion.frame);
            if !job.mesh.outline.rotates {
                stats.add_formed_chip(
                    Distribution::new(job, adder, revolution)?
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
        let mut outcome =
            self.run(if hole { usize::MAX } else { 1 }, |job, adder, revolution| {
                let frame = check_frame(job, frame)?;
                let mut outcome = steady_outcome(job, adder, revolution, frame)?;
                let mut recorder =
                    series.map(|(sink, sampling)| Recorder::new(sink, sampling, frame, hole));
                if hole {
                    outcome.hole = Some(hole::make(job, adder, frame, recorder.as_mut())?);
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
        self.run(1, |job, adder, revolution| {
            Ok(Distribution::new(job, adder, revolution)?.table(job))
        })
    }

    /// The chip of one tooth at one angle, in radians.
    pub fn chip_section(&mut self, tooth: usize, angle: f64) -> Result<Table> {
        self.run(1, |job, _, revolution| distribution::section(job, revolution, tooth, angle))
    }

    /// The greatest mean chip thickness along the edge.
    pub fn thickest_chip(&mut self) -> Result<f64> {
        self.run(1, thickest_chip)
    }
}

fn cached<T>(slot: &mut Option<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if slot.is_none() {
        *slot = Some(make()?);
    }
    slot.as_ref().ok_or_else(|| Error::failed("a stage was not built"))
}

fn thickest_chip(job: &Job<'_>, adder: &mut Adder, revolution: &Revolution) -> Result<f64> {
    Ok(Distribution::new(job, adder, revolution)?
        .tallies
        .iter()
        .map(|tally| tally.means[0])
        .fold(0.0, f64::max))
}

fn check_frame(job: &Job<'_>, wanted: Option<Frame>) -> Result<Frame> {
    match wanted {
        Some(Frame::Orbit) if job.motion.orbit.is_none() => {
            Err(Error::input("this process has no orbit")
                .cure("choose the frame `tool` or `machine`"))
        }
        Some(frame) if job.mesh.outline.rotates => Ok(frame),
        _ => Ok(job.motion.frame),
    }
}

fn steady_outcome(
    job: &Job<'_>,
    adder: &mut Adder,
    revolution: &Revolution,
    frame: Frame,
) -> Result<Outcome> {
    let mut total = revolution.total_stats(job, frame);
    let mut zones: Vec<(String, Stats)> = job
        .mesh
        .zone_names()
        .enumerate()
        .map(|(zone, name)| (name.into(), revolution.zone_stats(job, frame, zone)))
        .collect();
    let mut edge = Vec::new();
    if !job.mesh.outline.rotates {
        let distribution = Distribution::new(job, adder, revolution)?;
        edge = distribution.means(job);
        total.add_formed_chip(distribution.formed_chip(job, 0..job.mesh.edge.elements().len()));
        zones.iter_mut().zip(&job.mesh.zones).for_each(|((_, stats), elements)| {
            stats.add_formed_chip(distribution.formed_chip(job, elements.clone()))
        });
    }
    let mut process = job.engagement.figures();
    process.extend(Travel::new(job).map(|travel| ("cycle_time_s", travel.seconds(job))));
    process.extend(job.stiffness.map(|stiffness| ("stiffness_n_per_um", stiffness / 1e3)));
    process
        .extend(revolution.path.as_ref().map(|path| ("max_deflection_um", path.greatest() * 1e3)));
    Ok(Outcome { frame, process, total, zones, edge, hole: None, warnings: Vec::new() })
}

/// Warns where a result rests on more than the model can carry.
fn doubts(
    job: &Job<'_>,
    adder: &mut Adder,
    revolution: &Revolution,
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    if let (Some(path), Some(orbit)) = (&revolution.path, job.motion.orbit)
        && path.greatest() > 0.25 * orbit.offset
    {
        let message = format!(
            "the tool bends by {} µm, over a quarter of the orbit's offset, so its chips are rough estimates",
            short(path.greatest() * 1e3)
        );
        warnings.push(Warning::new(message, "stiffen the tool or lighten the cut"));
    }
    if let Some(path) = &revolution.path
        && job.motion.uniform
        && path.greatest() > 0.01 * job.mesh.outline.radius
    {
        let message = format!(
            "the drill bends by {} µm; the model lets it, but real margins would lean on the wall",
            short(path.greatest() * 1e3)
        );
        warnings.push(Warning::new(message, "take the hole's error as an upper bound"));
    }
    for Calibrated { quantity, range: [low, high], place } in &*job.model.calibrated {
        let figure = |name: &str| {
            job.engagement
                .figures()
                .into_iter()
                .find(|figure| figure.0 == name)
                .map(|figure| figure.1)
        };
        let value = match quantity.as_str() {
            Calibrated::CHIP => Some(thickest_chip(job, adder, revolution)?),
            path => job.model.number(path).or_else(|| figure(path.strip_prefix("process.")?)),
        };
        // The slack allows for a finer or coarser edge than the fit had.
        let slack =
            if quantity == Calibrated::CHIP { 0.02 } else { 1e-4 } * low.abs().max(high.abs());
        if let Some(value) = value.filter(|value| !(low - slack..=high + slack).contains(value)) {
            let range = if low == high {
                format!("only {}", short(*low))
            } else {
                format!("{} to {}", short(*low), short(*high))
            };
            let error = Error::input(format!(
                "`{quantity}` is {}, outside the calibrated range: the tests had {range}",
                short(value)
            ));
            warnings.push(
                error
                    .at(place.as_ref())
                    .cure("treat the result as an extrapolation, or add tests that cover it")
                    .into_warning(),
            );
        }
    }
    Ok(())
}
