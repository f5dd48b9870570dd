//! The one driver. It takes a rigid or a bending tool along a path, and shows watchers what it meets.

mod bending;
mod pass;
mod repeats;
mod revolution;
mod sampling;
mod spring;
mod steady;

use std::ops::Range;

use self::pass::Pass;
use self::repeats::Repeats;
pub use self::revolution::Revolution;
pub use self::sampling::Sampling;
use self::sampling::check_work;
use self::spring::Spring;
pub use self::steady::SteadyLoads;
use super::cutting::job::Job;
use super::cutting::resultant::Resultant;
use super::path::{SteadyCut, ToolPath};
use super::stock::{Plates, Site, Stock};
use crate::data::results::outcome::ProfilePoint;
use crate::io::context;
use crate::io::error::{Result, Warning};
use crate::io::progress::Progress;

/// Takes note of a run. Each watcher looks only at what it needs.
pub trait Watcher {
    /// Called for each layer with each set of cutting data that the path cuts it with.
    fn steady_cut(
        &mut self,
        _: &SteadyCut<'_>,
        _: &mut Resultant,
        _: &mut Vec<Warning>,
    ) -> Result<()> {
        Ok(())
    }

    /// Called for each revolution that the [`Sampling`] takes, in order.
    fn revolution(&mut self, _: &Site<'_>, _: &Revolution) -> Result<()> {
        Ok(())
    }
}

/// Runs `path`. Gives the hole's diameter against depth, if a bending tool has gone through all of it.
pub fn run(
    path: &ToolPath<'_>,
    sampling: Sampling<'_>,
    watchers: &mut [&mut dyn Watcher],
    resultant: &mut Resultant,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<ProfilePoint>> {
    for cut in &path.steady_cuts {
        watchers.iter_mut().try_for_each(|watcher| watcher.steady_cut(cut, resultant, warnings))?;
    }
    let Some(first) = path.segments.first().filter(|_| sampling != Sampling::None) else {
        return Ok(Vec::new());
    };
    let plates = Plates::new(path);
    check_work(&plates, sampling)?;
    let stiffness = first.job.stiffness.filter(|_| !matches!(sampling, Sampling::Rough(_)));
    let mut driver = Driver {
        spring: stiffness.map(|stiffness| Spring::in_hole(&first.job, stiffness)).transpose()?,
        revolution: Revolution::default(),
        watchers,
    };
    let (depths, progress) = (sampling.depths(path), Progress::new("hole", path.steps()));
    for site in plates.sites() {
        let job = Job { stiffness, sums_volume: sampling == Sampling::Every, ..site.segment.job };
        let mut pass = Pass::new(&job, resultant, Stock::Plates(site));
        driver.follow(&mut pass, site, sampling.followed_steps(&site), &progress)?;
        driver.sample(&mut pass, sampling.held_sites(site, &depths), sampling)?;
    }
    Ok(driver.spring.map(Spring::profile).unwrap_or_default())
}

struct Driver<'a, 'w> {
    /// None for a rigid tool.
    spring: Option<Spring>,
    /// The one that was cut last.
    revolution: Revolution,
    watchers: &'a mut [&'w mut dyn Watcher],
}

impl Driver<'_, '_> {
    /// Goes through `all` these steps. A revolution that only repeats an earlier one is not cut again.
    fn follow(
        &mut self,
        pass: &mut Pass<'_>,
        site: Site<'_>,
        all: Range<usize>,
        progress: &Progress,
    ) -> Result<()> {
        let (job, mut repeats) = (pass.job, Repeats::default());
        for first in all.clone().step_by(job.steps()) {
            let steps = first..all.end.min(first + job.steps());
            progress.advance(steps.len());
            context::check_stop()?;
            let surroundings = site.surroundings(job, &steps);
            let revolution = if let Some(repeated) = repeats.next(surroundings, &steps) {
                self.spring.iter_mut().for_each(|spring| spring.repeat(job, &site, repeated));
                repeated
            } else {
                self.revolution.restart(steps, 1, job.mesh.zones.len());
                match &mut self.spring {
                    Some(spring) => spring.cut(pass, &mut self.revolution)?,
                    None => pass.cut(&mut self.revolution)?,
                }
                self.revolution.add_up(job);
                repeats.note(job, surroundings, &self.revolution);
                &self.revolution
            };
            self.watchers
                .iter_mut()
                .try_for_each(|watcher| watcher.revolution(&site, revolution))?;
        }
        Ok(())
    }

    /// Turns a rigid tool at each of `sites`, for as long as its loads change.
    fn sample<'p>(
        &mut self,
        pass: &mut Pass<'p>,
        sites: Vec<Site<'p>>,
        sampling: Sampling<'_>,
    ) -> Result<()> {
        for site in sites {
            context::check_stop()?;
            let (steps, stride) = sampling.steps_at(pass.job, &site);
            pass.stock = Stock::Plates(site);
            self.revolution.restart(steps, stride, pass.job.mesh.zones.len());
            pass.cut(&mut self.revolution)?;
            self.watchers
                .iter_mut()
                .try_for_each(|watcher| watcher.revolution(&site, &self.revolution))?;
        }
        Ok(())
    }
}
