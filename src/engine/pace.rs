//! The feed and speed that hold at a place in the hole, and the jobs that cut with them.

use std::borrow::Cow;

use cutforce_api::{Engagement, Motion, Plugin, Problem, Setup, Value, Values};

use super::job::Job;
use super::laws::Laws;
use super::mesh::Mesh;
use super::workpiece::Workpiece;
use crate::io::error::{Error, Result};
use crate::io::limits;
use crate::model::checked::Checked;

/// The process of a model, with any values.
#[derive(Clone, Copy)]
pub struct Process<'a> {
    pub model: &'a Checked,
    pub setup: Setup<'a>,
}

/// Values of the process, and whether a stage has given their feed and their speed.
#[derive(Clone)]
struct Staged {
    values: Values,
    states: [bool; 2],
}

impl<'a> Process<'a> {
    pub fn of(job: &Job<'a>) -> Self {
        Self { model: job.model, setup: job.setup }
    }

    pub fn engage(&self, values: &Values) -> Result<Box<dyn Engagement>> {
        self.try_engage(values).map_err(|problem| self.model.locate(&self.model.process, problem))
    }

    fn try_engage(&self, values: &Values) -> Result<Box<dyn Engagement>, Problem> {
        match self.model.process.about.plugin.as_ref().map(|entry| &entry.plugin) {
            Some(Plugin::Process(_, new)) => new(values, &self.setup),
            _ => Err(Problem::new("the model lacks a process")),
        }
    }

    fn unit(&self, key: &str) -> &'a str {
        self.model
            .process
            .about
            .params
            .iter()
            .find(|param| param.name == key)
            .map_or("", |param| &param.unit)
    }

    fn is_speed(&self, key: &str) -> bool {
        matches!(self.unit(key), "m/min" | "rpm")
    }

    /// The feeds and speeds among `values`, with their units.
    pub fn changeable(&self, values: &Values) -> Vec<(String, f64, &'a str)> {
        let alternatives =
            self.model.process.description().map_or(&[][..], |about| &about.alternatives);
        let keys = alternatives.iter().flat_map(|each| each.quantities.iter().flatten());
        keys.filter_map(|key| Some((key.clone(), values.get(key)?, self.unit(key)))).collect()
    }

    /// `base`, overridden by the feeds and speeds of `change`, which stands at `path`.
    pub fn changed(&self, base: &Values, change: &Values, path: &str) -> Result<Values> {
        let refuse = |problem: Problem| {
            let key = problem.key.as_ref().filter(|key| change.value(key).is_some());
            let key = key.map_or(format!("/{path}"), |key| format!("/{path}.{key}"));
            let mut problem = problem;
            problem.key = Some(key);
            self.model.locate(&self.model.process, problem)
        };
        let mut given = Values(
            self.changeable(change)
                .into_iter()
                .map(|(key, x, _)| (key, Value::Number(x)))
                .collect(),
        );
        if given.0.is_empty() {
            return Ok(base.clone());
        }
        given.0.extend(self.engage(base)?.implied(&given).0);
        let stated = |values: &Values, keys: &[String]| {
            keys.iter().filter(|key| values.value(key).is_some()).cloned().collect::<Vec<_>>()
        };
        let mut values = base.clone();
        for alternatives in
            self.model.process.description().iter().flat_map(|about| &about.alternatives)
        {
            if let Some([a, b, ..]) = alternatives
                .quantities
                .iter()
                .map(|keys| stated(&given, keys))
                .find(|keys| keys.len() > 1)
                .as_deref()
            {
                return Err(refuse(
                    Problem::at(b, format!("`{a}` and `{b}` both state the same thing"))
                        .cure("give only one of them"),
                ));
            }
            let (new, old): (Vec<_>, Vec<_>) =
                alternatives.quantities.iter().partition(|keys| !stated(&given, keys).is_empty());
            let old: Vec<_> = old
                .into_iter()
                .filter(|keys| !new.is_empty() && !stated(base, keys).is_empty())
                .collect();
            let surplus =
                (old.len() + new.len()).saturating_sub(alternatives.needed).min(old.len());
            values.0.retain(|(key, _)| {
                !new.iter().chain(&old[..surplus]).any(|keys| keys.contains(key))
            });
        }
        values.0.extend(given.0);
        self.try_engage(&values).map_err(refuse).map(|_| values)
    }

    /// The process as the stages down to `depth` leave it.
    fn staged(&self, depth: f64) -> Result<Staged> {
        let (stages, mut above) = (self.model.stages(), f64::NEG_INFINITY);
        let mut staged = Staged { values: self.model.process.values.clone(), states: [false; 2] };
        for (index, stage) in stages.iter().enumerate() {
            let (path, from, given) = (
                format!("process.stages.{index}"),
                stage.get("depth").unwrap_or_default(),
                self.changeable(stage),
            );
            let fault = match () {
                () if index >= limits::PARTS => {
                    Some((format!("there are over {} stages", limits::PARTS), "give fewer"))
                }
                () if from <= above => Some((
                    format!(
                        "the stages are out of order: this one starts at {from} mm, and the one before it at {above} mm"
                    ),
                    "list them by rising `depth`",
                )),
                () if given.is_empty() => {
                    Some(("this stage changes nothing".into(), "give it a feed or a speed"))
                }
                () => None,
            };
            if let Some((message, cure)) = fault {
                return Err(self.model.locate(
                    &self.model.course,
                    Problem::at(format!("/{path}"), message).cure(cure),
                ));
            }
            above = from;
            if from <= depth {
                staged.values = self.changed(&staged.values, stage, &path)?;
                given
                    .iter()
                    .for_each(|(key, ..)| staged.states[usize::from(self.is_speed(key))] = true);
            }
        }
        Ok(staged)
    }

    /// With the tip at `depth` and the edge in `layers`: the least feed and the least speed of
    /// the stage and of those layers.
    pub fn at(&self, depth: f64, layers: impl Iterator<Item = usize>) -> Result<Values> {
        let Staged { values: base, states } = self.staged(depth)?;
        let mut rivals: Vec<(Values, Motion, [bool; 2])> = Vec::new();
        for layer in layers.filter_map(|layer| self.model.layers.get(layer)) {
            let values = self.changed(&base, &layer.values, &layer.about.path)?;
            let motion = self.engage(&values)?.motion();
            rivals.push((values, motion, [true; 2]));
        }
        if rivals.is_empty() {
            return Ok(base);
        }
        let motion = self.engage(&base)?.motion();
        rivals.push((base, motion, states));
        let least = |which: usize, of: fn(&Motion) -> f64| {
            let stated = rivals.iter().filter(|rival| rival.2[which]);
            stated
                .min_by(|a, b| of(&a.1).total_cmp(&of(&b.1)))
                .ok_or(Error::failed("no feed holds here"))
        };
        let ((fed, its_motion, _), (turned, slowest, _)) =
            (least(0, |motion| motion.axial_feed)?, least(1, |motion| motion.spindle_speed)?);
        let mut values = fed.clone();
        if slowest.spindle_speed != its_motion.spindle_speed {
            values.0.retain(|(key, _)| !self.is_speed(key));
            values.0.extend(turned.0.iter().filter(|(key, _)| self.is_speed(key)).cloned());
            // The feed per revolution stays.
            for (key, value) in &mut values.0 {
                if let (Value::Number(rate), "mm/min") = (value, self.unit(key)) {
                    *rate *= slowest.spindle_speed / its_motion.spindle_speed;
                }
            }
        }
        Ok(values)
    }

    /// For the steady cut in a layer: with the tip in the middle of what is cut of it.
    pub fn in_layer(&self, workpiece: &Workpiece, layer: usize) -> Result<Cow<'a, Values>> {
        let model = self.model;
        let is_plain =
            |layer: &crate::model::section::Section| self.changeable(&layer.values).is_empty();
        if model.stages().is_empty() && model.layers.get(layer).is_none_or(is_plain) {
            return Ok(Cow::Borrowed(&model.process.values));
        }
        let bottom =
            workpiece.bottoms[layer].min(model.course.values.get("depth").unwrap_or(f64::INFINITY));
        let middle = if bottom.is_finite() {
            (workpiece.top(layer) + bottom) / 2.0
        } else {
            f64::NEG_INFINITY
        };
        self.at(middle, [layer].into_iter()).map(Cow::Owned)
    }
}

/// Runs `work` on one job for each of `paces`. They share one mesh.
pub fn with_jobs<T>(
    job: &Job<'_>,
    paces: &[&Values],
    work: impl FnOnce(&[Job<'_>]) -> Result<T>,
) -> Result<T> {
    if paces.iter().all(|values| *values == job.values) {
        return work(&vec![*job; paces.len()]);
    }
    let (model, process) = (job.model, Process::of(job));
    let engagements =
        paces.iter().map(|values| process.engage(values)).collect::<Result<Vec<_>>>()?;
    let mut reach = job.mesh.reach;
    reach.max_height =
        engagements.iter().map(|each| each.motion().reach.max_height).fold(0.0, f64::max);
    let own_mesh =
        (reach != job.mesh.reach).then(|| Mesh::new(job.setup.tool, reach, job.mesh.per_tooth));
    let own_mesh = own_mesh.transpose().map_err(|problem| model.locate(&model.tool, problem))?;
    let mesh = own_mesh.as_ref().unwrap_or(job.mesh);
    let mut parts = Vec::new();
    for engagement in &engagements {
        let (motion, mut laws) = (engagement.motion(), None);
        if own_mesh.is_some() || motion.cutting_speed != job.motion.cutting_speed {
            laws.insert(Laws::default()).bind(
                model,
                job.workpiece,
                mesh,
                &motion,
                job.laws.layers(),
            )?;
        }
        let cut = engagement
            .bind(&mesh.edge, job.steps())
            .map_err(|problem| model.locate(&model.process, problem))?;
        parts.push((&**engagement, motion, laws, cut));
    }
    let jobs = parts.iter().zip(paces).map(|((engagement, motion, laws, cut), values)| Job {
        mesh,
        laws: laws.as_ref().unwrap_or(job.laws),
        values,
        engagement: *engagement,
        motion: *motion,
        cut: &**cut,
        ..*job
    });
    work(&jobs.collect::<Vec<_>>())
}
