//! The feeds and speeds that hold at a place in the hole, and the jobs that cut with them.

use std::borrow::Cow;
use std::sync::Arc;

use cutforce_api::{Engagement, Motion, Plugin, Problem, Rate, Setup, Value, Values};

use crate::engine::cutting::job::Job;
use crate::engine::cutting::laws::Laws;
use crate::engine::cutting::mesh::Mesh;
use crate::io::error::Result;
use crate::model::checked::Checked;
use crate::model::checking::section::Section;
use crate::model::parts::cutting_keys::CuttingKey;
use crate::model::workpiece::Workpiece;

/// The feeds and speeds of a cut: as the process states them, and as the motion that they give.
#[derive(Clone)]
pub struct CuttingData {
    /// All values of the process.
    pub values: Values,
    pub motion: Motion,
    keys: Arc<[CuttingKey]>,
}

impl CuttingData {
    pub fn of(job: &Job<'_>) -> Self {
        Self {
            values: job.values.clone(),
            motion: job.motion,
            keys: job.model.cutting_keys.clone(),
        }
    }

    /// The keys that state it, each with its value.
    pub fn stated(&self) -> impl Iterator<Item = (&CuttingKey, f64)> {
        stated(&self.keys, &self.values)
    }

    /// With the feed per revolution and the speed multiplied. A helix keeps its pitch.
    pub fn scaled(&self, feed: f64, speed: f64) -> Self {
        let mut scaled = self.clone();
        for (name, value) in &mut scaled.values.0 {
            if let Value::Number(x) = value {
                *x *= match self.rate_of(name) {
                    Some(Rate::Feed) => feed,
                    Some(Rate::Speed) => speed,
                    Some(Rate::FeedRate) => feed * speed,
                    _ => 1.0,
                };
            }
        }
        let motion = &mut scaled.motion;
        motion.cutting_speed *= speed;
        motion.spindle_speed *= speed;
        motion.axial_feed *= feed;
        motion.orbit.iter_mut().for_each(|orbit| orbit.rate *= feed);
        scaled
    }

    fn rate_of(&self, name: &str) -> Option<Rate> {
        self.keys.iter().find(|key| key.name == name)?.rate
    }

    /// The values of this feed per revolution, at the speed that `other` states.
    fn at_speed_of(&self, other: &Self) -> Values {
        if other.motion.spindle_speed == self.motion.spindle_speed {
            return self.values.clone();
        }
        let is_speed = |(name, _): &(String, Value)| self.rate_of(name) == Some(Rate::Speed);
        let mut values =
            self.scaled(1.0, other.motion.spindle_speed / self.motion.spindle_speed).values;
        values.0.retain(|entry| !is_speed(entry));
        values.0.extend(other.values.0.iter().filter(|entry| is_speed(entry)).cloned());
        values
    }
}

fn stated<'a>(
    keys: &'a [CuttingKey],
    values: &'a Values,
) -> impl Iterator<Item = (&'a CuttingKey, f64)> {
    keys.iter().filter_map(|key| Some((key, values.get(&key.name)?)))
}

/// The process of a model, with any values.
#[derive(Clone, Copy)]
pub struct Process<'a> {
    pub model: &'a Checked,
    pub setup: Setup<'a>,
}

/// The values of the process after some stages.
struct Staged {
    values: Values,
    /// Whether any of those stages has given a feed, and a speed.
    has_feed: bool,
    has_speed: bool,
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

    fn data(&self, values: Values) -> Result<CuttingData> {
        let motion = self.engage(&values)?.motion();
        Ok(CuttingData { values, motion, keys: self.model.cutting_keys.clone() })
    }

    /// Whether a layer gives no feed or speed of its own.
    pub fn is_plain(&self, layer: &Section) -> bool {
        stated(&self.model.cutting_keys, &layer.values).next().is_none()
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
        let given = stated(&self.model.cutting_keys, change);
        let mut given =
            Values(given.map(|(key, x)| (key.name.clone(), Value::Number(x))).collect());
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
        let values = self.model.process.values.clone();
        let mut staged = Staged { values, has_feed: false, has_speed: false };
        self.model.check_stages()?;
        let begun =
            self.model.stages().iter().take_while(|stage| stage.get("depth") <= Some(depth));
        for (index, stage) in begun.enumerate() {
            staged.values =
                self.changed(&staged.values, stage, &format!("process.stages.{index}"))?;
            for (key, _) in stated(&self.model.cutting_keys, stage) {
                *(if key.rate == Some(Rate::Speed) {
                    &mut staged.has_speed
                } else {
                    &mut staged.has_feed
                }) = true;
            }
        }
        Ok(staged)
    }

    /// The values with the tip at `depth`. While the edge is in several `layers`, it takes the lowest
    /// of their feeds and the lowest of their speeds. A stage can lower both further.
    pub fn at(&self, depth: f64, layers: impl Iterator<Item = usize>) -> Result<Values> {
        let Staged { values, has_feed, has_speed } = self.staged(depth)?;
        let of_layers = layers
            .filter_map(|layer| self.model.layers.get(layer))
            .map(|layer| self.data(self.changed(&values, &layer.values, &layer.about.path)?))
            .collect::<Result<Vec<CuttingData>>>()?;
        if of_layers.is_empty() {
            return Ok(values);
        }
        let of_stage = self.data(values)?;
        let lowest = |with_stage: bool, rate: fn(&Motion) -> f64| {
            let rivals = of_layers.iter().chain(with_stage.then_some(&of_stage));
            rivals.min_by(|a, b| rate(&a.motion).total_cmp(&rate(&b.motion))).unwrap_or(&of_stage)
        };
        let slowest = lowest(has_speed, |motion| motion.spindle_speed);
        Ok(lowest(has_feed, |motion| motion.axial_feed).at_speed_of(slowest))
    }

    /// For the steady cut in a layer: with the tip in the middle of what is cut of it.
    pub fn in_layer(&self, workpiece: &Workpiece, layer: usize) -> Result<Cow<'a, Values>> {
        let model = self.model;
        if model.stages().is_empty() && model.layers.get(layer).is_none_or(|own| self.is_plain(own))
        {
            return Ok(Cow::Borrowed(&model.process.values));
        }
        let bottom =
            workpiece.bottoms[layer].min(model.cycle.values.get("depth").unwrap_or(f64::INFINITY));
        let middle = if bottom.is_finite() {
            (workpiece.top(layer) + bottom) / 2.0
        } else {
            f64::NEG_INFINITY
        };
        self.at(middle, [layer].into_iter()).map(Cow::Owned)
    }
}

/// Runs `work` on one job for each set of the process's values. The jobs share one mesh.
pub fn with_jobs<T>(
    job: &Job<'_>,
    values_of_jobs: &[&Values],
    work: impl FnOnce(&[Job<'_>]) -> Result<T>,
) -> Result<T> {
    if values_of_jobs.iter().all(|values| *values == job.values) {
        return work(&vec![*job; values_of_jobs.len()]);
    }
    let (model, process) = (job.model, Process::of(job));
    let engagements =
        values_of_jobs.iter().map(|values| process.engage(values)).collect::<Result<Vec<_>>>()?;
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
    let jobs =
        parts.iter().zip(values_of_jobs).map(|((engagement, motion, laws, cut), values)| Job {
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
