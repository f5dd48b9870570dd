//! The mean and extremes of the whole tool: of one row, or of several that differ only in feed.

use super::Runner;
use crate::data::outcome::Stats;
use crate::engine::distribution::Distribution;
use crate::engine::{layers, validity};
use crate::io::error::Result;

impl Runner {
    /// In the first layer, in the process's own frame.
    pub fn totals(&mut self) -> Result<Stats> {
        let mut scales_with_feed = false;
        let stats = self.run_warm(1, |job, resultant, revolution, warnings| {
            // A layer may have a feed of its own.
            let has_model_feed = std::ptr::eq(job.values, &job.model.process.values);
            scales_with_feed =
                has_model_feed && job.stiffness.is_none() && job.cut.scales_with_feed();
            warnings.extend(layers::never_steady(job, 1));
            let mut stats = revolution.total_stats(job, job.motion.frame);
            if !job.mesh.outline.rotates {
                stats.add_formed_chip(
                    Distribution::new(job, resultant, revolution)?
                        .formed_chip(job, 0..job.mesh.edge.elements().len()),
                );
            }
            Ok(stats)
        });
        self.scales_with_feed = scales_with_feed;
        stats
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
        let needs_more =
            self.hottest.is_some() || self.is_varied() || !self.model.dynamics.is_rigid();
        let Some((&last, between)) = feeds.split_last() else { return true };
        if needs_more || !self.scales_with_feed || !self.model.is_feed(slot) {
            return false;
        }
        let factors: Vec<f64> = between.iter().map(|feed| feed / last).collect();
        let is_done = self.set(slot, last).and_then(|()| {
            self.run_in(1, |job, resultant, revolution, warnings| {
                // What holds at both ends holds between them, except for shares of the load.
                if !warnings.is_empty() || layers::never_steady(job, 1).is_some() {
                    return Ok(false);
                }
                let Some(scaled) = revolution.scaled(job, resultant, &factors)? else {
                    return Ok(false);
                };
                if !scaled.surveys.iter().all(|survey| validity::is_quiet(job, survey)) {
                    return Ok(false);
                }
                scaled.total_stats(job).for_each(&mut take);
                take(revolution.total_stats(job, job.motion.frame));
                Ok(true)
            })
        });
        self.warnings.clear();
        is_done.unwrap_or(false)
    }
}
