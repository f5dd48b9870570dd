//! The steady cuts of a model, one for each layer and stage.

use cutforce_api::{Value, Values};

use super::hole::Course;
use super::job::Job;
use super::pace::{self, Process};
use crate::io::error::Result;

pub struct Cut {
    pub values: Values,
    pub layer: usize,
    /// Where the tip is, in a hole that has an end.
    pub depth: Option<f64>,
}

/// A stretch of a hole that breaks a limit which a lower speed may keep.
pub struct Excess {
    pub depth: f64,
    /// The share of its speed that does so, if there is one.
    pub slower: Option<f64>,
    /// The limit's name.
    pub cause: &'static str,
}

pub fn cuts(job: &Job<'_>) -> Result<Vec<Cut>> {
    if let Some(course) = Course::new(job)? {
        return course.with_route(job, |route| {
            let mut cuts: Vec<Cut> = Vec::new();
            for run in &route.legs {
                let ([from, to], values) =
                    (route.parts[run.part].depths, &route.parts[run.part].values);
                for layer in run
                    .leg
                    .layers(&run.job, run.leg.steps.clone())
                    .0
                    .filter(|&layer| job.workpiece.top(layer) < to)
                {
                    let is_in = from - run.leg.chips[1] < job.workpiece.bottoms[layer] - 1e-6;
                    if (is_in || cuts.is_empty())
                        && !cuts.iter().any(|cut| cut.layer == layer && cut.values == *values)
                    {
                        cuts.push(Cut {
                            values: values.clone(),
                            layer,
                            depth: Some((from + to) / 2.0),
                        });
                    }
                }
            }
            Ok(cuts)
        });
    }
    let cut = |layer| {
        Ok(Cut {
            values: Process::of(job).in_layer(job.workpiece, layer)?.into_owned(),
            layer,
            depth: None,
        })
    };
    (0..job.workpiece.bottoms.len()).map(cut).collect()
}

impl Cut {
    pub fn with_job<T>(
        &self,
        job: &Job<'_>,
        work: impl FnOnce(&Job<'_>) -> Result<T>,
    ) -> Result<T> {
        pace::with_jobs(job, &[&self.values], |jobs| work(&jobs[0]))
    }

    /// At a share of its speed, with the same feed per revolution.
    pub fn slowed(&self, job: &Job<'_>, share: f64) -> Self {
        let (mut values, keys) = (self.values.clone(), Process::of(job).changeable(&self.values));
        let is_per_minute = |key: &str| {
            keys.iter()
                .any(|(own, _, unit)| own == key && ["rpm", "m/min", "mm/min"].contains(unit))
        };
        for (key, value) in &mut values.0 {
            if let (Value::Number(x), true) = (value, is_per_minute(key)) {
                *x *= share;
            }
        }
        Self { values, ..*self }
    }

    pub fn excess(&self, cause: &'static str, slower: Option<f64>) -> Excess {
        Excess { depth: self.depth.unwrap_or(0.0), slower, cause }
    }
}
