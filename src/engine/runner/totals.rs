//! The mean and extremes of the whole tool: of one row, or of several that differ only in feed.

use cutforce_api::Abilities;

use super::{Runner, layers};
use crate::data::results::loads::Stats;
use crate::engine::watch::distribution::Distribution;
use crate::engine::watch::validity;
use crate::io::error::Result;

impl Runner {
    /// Whether a law gives a temperature, as far as the runs so far show.
    pub fn has_heat(&self) -> bool {
        self.is_warm.unwrap_or_else(|| {
            self.laws.layers() > 0 && self.laws.any_has(0, Abilities::GIVES_TEMPERATURE)
        })
    }

    /// Whether there is more to tell than one steady cut's loads, as far as the runs so far show.
    pub fn has_more_than_loads(&self) -> bool {
        let has_laminate =
            self.setting.as_ref().is_some_and(|own| own.workpiece.unsupported().is_some());
        let has_checks =
            self.model.has_machine() || has_laminate || !self.model.dynamics.is_rigid();
        has_checks || self.model.is_varied() || self.has_heat()
    }

    /// The totals, unless it turns out that a whole evaluation is `needed`.
    pub fn totals_unless(&mut self, needed: impl Fn(&Self) -> bool) -> Result<Option<Stats>> {
        if needed(self) {
            return Ok(None);
        }
        let earlier = self.warnings.len();
        let totals = self.totals()?;
        if needed(self) {
            self.warnings.truncate(earlier);
            return Ok(None);
        }
        Ok(Some(totals))
    }

    /// The steady loads in the first layer, in the process's own frame. This is quicker than an evaluation.
    pub fn totals(&mut self) -> Result<Stats> {
        self.run_in(1, |job, resultant, steady, warnings| {
            warnings.extend(layers::never_steady(job, 1));
            let mut stats = steady.total_stats(job, job.motion.frame);
            if !job.mesh.outline.rotates {
                let distribution = Distribution::new(job, resultant, steady)?;
                stats.add_formed_chip(
                    distribution.formed_chip(job, 0..job.mesh.edge.elements().len()),
                );
            }
            Ok(stats)
        })
    }

    /// Hands `take` the totals for each of `feeds` in one slot, and tells whether it has. Their chips
    /// are found once, and the law takes them thicker or thinner.
    ///
    /// The feeds must rise or fall from that of the last totals, which drew no warning. If any of
    /// them draws one, fails or needs more than its totals, none is given.
    pub fn totals_at_feeds(
        &mut self,
        slot: usize,
        feeds: &[f64],
        mut take: impl FnMut(Stats),
    ) -> bool {
        let Some((&last, between)) = feeds.split_last() else { return true };
        if self.has_more_than_loads() || !self.scales_with_feed || !self.model.is_feed(slot) {
            return false;
        }
        let factors: Vec<f64> = between.iter().map(|feed| feed / last).collect();
        let is_done = self.set(slot, last).and_then(|()| {
            self.run_in(1, |job, resultant, steady, warnings| {
                // What holds at both ends holds between them, except for shares of the load.
                if !warnings.is_empty() || layers::never_steady(job, 1).is_some() {
                    return Ok(false);
                }
                let Some(scaled) = steady.scaled(job, resultant, &factors)? else {
                    return Ok(false);
                };
                if !scaled.surveys.iter().all(|survey| validity::is_quiet(job, survey)) {
                    return Ok(false);
                }
                scaled.total_stats(job).for_each(&mut take);
                take(steady.total_stats(job, job.motion.frame));
                Ok(true)
            })
        });
        self.warnings.clear();
        is_done.unwrap_or(false)
    }
}
