//! Loads against time, handed out row by row.

use cutforce_api::{Frame, Vector2};

use crate::data::results::series::{Interval, SeriesSink};
use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::{Loads, turn};
use crate::engine::run::{Revolution, SteadyLoads, Watcher};
use crate::engine::stock::Site;
use crate::io::error::{Error, Result};
use crate::io::limits;

/// The outputs that a series gives for each zone.
const OF_ZONES: [&str; 6] = ["thrust_n", "torque_nm", "fx_n", "fy_n", "feed_n", "passive_n"];

pub struct Recorder<'a> {
    sink: &'a mut dyn SeriesSink,
    interval: Interval,
    frame: Frame,
    has_depth: bool,
    row: Vec<f64>,
    /// The sums of the present revolution's rows, their number, and their greatest side force.
    pending: (Vec<f64>, usize, f64),
}

impl<'a> Recorder<'a> {
    pub fn new(
        sink: &'a mut dyn SeriesSink,
        interval: Interval,
        frame: Frame,
        has_depth: bool,
    ) -> Self {
        Self { sink, interval, frame, has_depth, row: Vec::new(), pending: (Vec::new(), 0, 0.0) }
    }

    /// Starts a series of this many steps.
    pub fn expect(&mut self, job: &Job<'_>, steps: usize) -> Result<()> {
        let (rows, most) = match self.interval {
            Interval::Step => (steps, limits::ROWS),
            Interval::Revolution => (steps.div_ceil(job.steps()), 10 * limits::ROWS),
        };
        if steps > most {
            return Err(Error::input(format!(
                "a series of {steps} steps is over the limit of {most}"
            ))
            .cure("lower `resolution.steps`, or make the workpiece thinner"));
        }
        let outputs = job.outputs(&Loads::default(), Vector2::x());
        let mut columns = vec!["time_s".to_owned()];
        columns.extend(self.has_depth.then(|| "depth_mm".into()));
        columns.extend((self.interval == Interval::Step).then(|| "angle_deg".into()));
        columns.extend(outputs.iter().map(|(name, _)| name.into()));
        for zone in job.mesh.zone_names() {
            columns.extend(
                outputs
                    .iter()
                    .filter(|(name, _)| OF_ZONES.contains(name))
                    .map(|(name, _)| format!("zones.{zone}.{name}")),
            );
        }
        columns.extend(
            job.stiffness.iter().flat_map(|_| ["deflection_x_um".into(), "deflection_y_um".into()]),
        );
        columns.extend((self.interval == Interval::Revolution).then(|| "max.lateral_n".into()));
        self.sink.start(&columns, rows)
    }

    /// Takes one revolution of a steady cut, in place of a hole.
    pub fn record_steady(&mut self, job: &Job<'_>, steady: &SteadyLoads) -> Result<()> {
        let steps = if job.mesh.outline.rotates { job.steps() } else { 1 };
        self.expect(job, steps)?;
        (0..steps).try_for_each(|step| {
            self.step(job, step, None, steady.frame, steady.zones(step), steady.deflection(step))
        })
    }

    /// Takes one step. `zones` and `deflection` are in the frame `given`.
    fn step(
        &mut self,
        job: &Job<'_>,
        step: usize,
        depth: Option<f64>,
        given: Frame,
        zones: impl Iterator<Item = Loads> + Clone,
        deflection: Vector2<f64>,
    ) -> Result<()> {
        let change = job.change_of_frame(given, self.frame, step as f64);
        let total = job.total(zones.clone());
        self.row.clear();
        self.row.push(job.seconds(step));
        self.row.extend(depth);
        self.row.extend(
            (self.interval == Interval::Step)
                .then(|| 360.0 * (step % job.steps()) as f64 / job.steps() as f64),
        );
        self.row.extend(job.outputs(&total, change).iter().map(|(_, value)| value));
        for zone in zones.clone().chain(job.margin(&zones.sum())) {
            self.row.extend(
                job.outputs(&zone, change)
                    .iter()
                    .filter(|(name, _)| OF_ZONES.contains(name))
                    .map(|(_, value)| value),
            );
        }
        if job.stiffness.is_some() {
            self.row.extend(&(turn(deflection, change) * 1e3));
        }
        if self.interval == Interval::Step {
            return self.sink.row(&self.row);
        }
        let (sums, count, peak) = &mut self.pending;
        sums.resize(self.row.len(), 0.0);
        sums.iter_mut().zip(&self.row).for_each(|(sum, value)| *sum += value);
        (*count, *peak) = (*count + 1, peak.max(total.side.norm()));
        if *count == job.steps() { self.finish() } else { Ok(()) }
    }

    /// Hands out what there is of the last revolution.
    pub fn finish(&mut self) -> Result<()> {
        let (sums, count, peak) = std::mem::take(&mut self.pending);
        let means: Vec<f64> = sums.iter().map(|sum| sum / count as f64).chain([peak]).collect();
        if count == 0 { Ok(()) } else { self.sink.row(&means) }
    }
}

impl Watcher for Recorder<'_> {
    fn revolution(&mut self, site: &Site<'_>, revolution: &Revolution) -> Result<()> {
        let job = &site.segment.job;
        revolution.iter().try_for_each(|(step, zones, deflection)| {
            let (depth, zones) = (Some(site.depth(step)), zones.iter().copied());
            self.step(job, step, depth, job.cut_frame(), zones, deflection)
        })
    }
}
