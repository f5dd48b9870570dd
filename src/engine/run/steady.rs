//! The steady cut: one revolution deep inside a layer, and its mean and extremes.
//!
//! It has no faces to clip to and no order of steps, so all of it is summed at once.

use cutforce_api::{ChipList, Frame, Instant, Vector2};

use super::bending::Deflections;
use super::spring;
use crate::data::results::loads::{Outputs, Stats};
use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::{Loads, heading, turn};
use crate::engine::cutting::resultant::{Resultant, Row, Target};
use crate::engine::cutting::survey::Survey;
use crate::io::error::Result;

/// Fibres repeat after half an orbit, which is looked at in so many places.
const PLACES: usize = 8;
/// The most loads that are kept of revolutions that share their chips.
const SCALED_LOADS: usize = 1 << 18;

pub struct SteadyLoads {
    /// Zone after zone, each over one period at each place along the orbit.
    loads: Vec<Loads>,
    /// The number of steps after which the loads repeat.
    period: usize,
    /// More than one only where an orbit turns against fibres.
    places: usize,
    zone_count: usize,
    pub frame: Frame,
    /// Where a flexible tool's tip runs.
    pub bending: Option<Deflections>,
    /// If a law has ranges of validity.
    pub survey: Option<Box<Survey>>,
}

/// Revolutions that differ from one only in the thickness of their chips.
pub struct Scaled<'a> {
    original: &'a SteadyLoads,
    /// One revolution after another.
    loads: Vec<Loads>,
    /// One for each, if the original has one.
    pub surveys: Vec<Survey>,
}

impl Scaled<'_> {
    /// Of each, in the process's own frame.
    pub fn total_stats(&self, job: &Job<'_>) -> impl Iterator<Item = Stats> {
        let own = self.original;
        self.loads.chunks(own.loads.len()).map(move |loads| {
            own.stats(job, job.motion.frame, |place, step| {
                job.total(own.zones_in(loads, place, step))
            })
        })
    }
}

impl SteadyLoads {
    pub fn new(job: &Job<'_>, resultant: &mut Resultant, layer: usize) -> Result<Self> {
        let needs_survey = job.laws.of_layer(layer).any(|bound| bound.needs_survey);
        Self::surveyed(job, resultant, layer, needs_survey.then(Box::default))
    }

    pub fn surveyed(
        job: &Job<'_>,
        resultant: &mut Resultant,
        layer: usize,
        mut survey: Option<Box<Survey>>,
    ) -> Result<Self> {
        let bending = job
            .stiffness
            .map(|stiffness| spring::settle(job, resultant, layer, stiffness))
            .transpose()?;
        let (repeats, zones) = (job.mesh.edge.repeats(), job.mesh.zones.len());
        let has_fibres = job.laws.turn_with_fibres(layer);
        let is_uniform = job.motion.uniform && bending.is_none() && !has_fibres;
        let places = if has_fibres && job.motion.orbit.is_some() { PLACES } else { 1 };
        let (period, frame) =
            if is_uniform { (1, Frame::Tool) } else { (job.steps() / repeats, job.cut_frame()) };
        let mut loads = vec![Loads::default(); zones * places * period];
        let own = Self {
            loads: Vec::new(),
            period,
            places,
            zone_count: zones,
            frame,
            bending,
            survey: None,
        };
        for (index, sums) in loads.chunks_mut(period).enumerate() {
            let row = Row { factor: 1.0, sums, survey: survey.as_deref_mut() };
            own.sum(job, resultant, layer, index, &mut [row])?;
        }
        Ok(Self { loads, survey, ..own })
    }

    /// This revolution of the first layer again, with its chips thicker by each of `factors`. None if that is too much to keep.
    pub fn scaled(
        &self,
        job: &Job<'_>,
        resultant: &mut Resultant,
        factors: &[f64],
    ) -> Result<Option<Scaled<'_>>> {
        let size = self.loads.len();
        if size * factors.len() > SCALED_LOADS {
            return Ok(None);
        }
        let mut loads = vec![Loads::default(); size * factors.len()];
        let mut surveys: Vec<Survey> =
            self.survey.iter().flat_map(|_| factors).map(|_| Survey::default()).collect();
        for index in 0..size / self.period {
            let mut surveys = surveys.iter_mut();
            let rows = loads.chunks_mut(size).zip(factors).map(|(loads, &factor)| Row {
                factor,
                sums: &mut loads[index * self.period..][..self.period],
                survey: surveys.next(),
            });
            self.sum(job, resultant, 0, index, &mut rows.collect::<Vec<_>>())?;
        }
        Ok(Some(Scaled { original: self, loads, surveys }))
    }

    /// Sums one period of loads for each of `rows`, and stores it as period number `index`.
    fn sum(
        &self,
        job: &Job<'_>,
        resultant: &mut Resultant,
        layer: usize,
        index: usize,
        rows: &mut [Row<'_>],
    ) -> Result<()> {
        let (zone, place) = (index / self.places, index % self.places);
        let orbit = if place == 0 {
            Vector2::x()
        } else {
            heading(0.5 * place as f64 / self.places as f64)
        };
        // Identical teeth are listed once. A whole revolution of that one covers all its copies.
        let fill = |step: usize, chips: &mut ChipList| {
            self.chips(job, job.instants[step], zone, chips);
            let heading = job.instants[step].heading;
            Target {
                sum: within(self.period, step),
                heading,
                lay: job.steady_lay(turn(heading, orbit)),
            }
        };
        resultant.add_rows(job, (layer, zone), 0..self.distinct_steps(job), fill, rows)?;
        if self.frame == Frame::Tool {
            rows.iter_mut()
                .for_each(|row| row.sums[0] = row.sums[0].repeated(job.mesh.edge.repeats()));
        }
        Ok(())
    }

    /// Over how many steps the listed teeth meet different chips.
    pub fn distinct_steps(&self, job: &Job<'_>) -> usize {
        if self.frame == Frame::Tool { 1 } else { job.steps() }
    }

    /// Adds the chips of one zone of the listed teeth.
    pub fn chips(&self, job: &Job<'_>, instant: Instant<'_>, zone: usize, out: &mut ChipList) {
        let bend = self.bending.as_ref().map(|path| path.at(instant.step, None));
        let mut instant = instant;
        instant.bend = bend.as_ref().map(|bend| bend as _);
        job.chips(&instant, zone, out);
    }

    /// The loads on each zone of the edge.
    pub fn zones(&self, step: usize) -> impl Iterator<Item = Loads> + Clone {
        self.zones_at(0, step)
    }

    fn zones_at(&self, place: usize, step: usize) -> impl Iterator<Item = Loads> + Clone {
        self.zones_in(&self.loads, place, step)
    }

    /// The loads on each zone at one place and step, from `loads` that are laid out like its own.
    fn zones_in(
        &self,
        loads: &[Loads],
        place: usize,
        step: usize,
    ) -> impl Iterator<Item = Loads> + Clone {
        let step = place * self.period + within(self.period, step);
        (0..self.zone_count).map(move |zone| loads[zone * self.places * self.period + step])
    }

    /// `loads` gives those at a place and a step.
    fn stats(&self, job: &Job<'_>, frame: Frame, loads: impl Fn(usize, usize) -> Loads) -> Stats {
        let outputs = |place: usize, step: usize| -> Outputs {
            job.outputs(&loads(place, step), job.change_of_frame(self.frame, frame, step as f64))
        };
        if self.period * self.places == 1 && frame == self.frame {
            let only = job.outputs(&loads(0, 0), Vector2::x());
            return Stats { mean: only, min: only, max: only };
        }
        let steps = if frame == self.frame { self.period } else { job.steps() };
        let later = (1..self.places).flat_map(|place| (0..steps).map(move |step| (place, step)));
        Stats::over(
            outputs(0, 0),
            (1..steps).map(|step| (0, step)).chain(later).map(|(place, step)| outputs(place, step)),
        )
    }

    pub fn total_stats(&self, job: &Job<'_>, frame: Frame) -> Stats {
        self.stats(job, frame, |place, step| job.total(self.zones_at(place, step)))
    }

    /// `zone` counts among [`Mesh::zone_names`](crate::engine::cutting::mesh::Mesh::zone_names).
    pub fn zone_stats(&self, job: &Job<'_>, frame: Frame, zone: usize) -> Stats {
        self.stats(job, frame, |place, step| {
            let zones = self.zones_at(place, step);
            zones.clone().nth(zone).unwrap_or_else(|| job.margin(&zones.sum()).unwrap_or_default())
        })
    }

    pub fn deflection(&self, step: usize) -> Vector2<f64> {
        self.bending.as_ref().map_or(Vector2::zeros(), |path| path.deflection(step))
    }
}

fn within(period: usize, step: usize) -> usize {
    if step < period { step } else { step % period }
}
