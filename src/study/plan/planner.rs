//! The feeds of a plan, at given speeds.
//!
//! Single revolutions along the hole, at ever lower feeds, show the greatest feed that each depth
//! allows. A few stages are fitted under that ceiling and rounded for typing. Then the planned hole
//! is checked as `simulate` checks it, and a stage that is still over a limit is slowed further.

use cutforce_api::Rate;

use super::stages::{self, Span};
use crate::data::number::significant;
use crate::data::results::checks::{Check, MACHINE, SPINDLE_SPEED};
use crate::data::results::limit::Limit;
use crate::engine::{Findings, Runner, Sample, Sampling, Stage, Wanted};
use crate::io::error::{Error, Result};
use crate::model::Model;
use crate::model::document::node::{Content, Node};

/// No feed goes below this share of the model's.
const SLOWEST: f64 = 0.01;
/// From one feed that is tried to the next.
const RUNG: f64 = 0.68;
/// Depths are whole multiples of this, in mm.
const GRAIN: f64 = 0.01;
/// A slowed stage whose peak takes less of its limit than this is tried faster once.
const WASTEFUL: f64 = 0.95;

pub struct Planner<'a> {
    pub model: &'a Model,
    pub limits: &'a [Limit],
    /// The model's own stages, each at the speed that the plan takes there.
    pub given: &'a [Stage],
}

/// The check that is nearest to its limit in a span; None if it has no check.
type Nearest = Option<Check>;

fn utilisation(nearest: &Nearest) -> f64 {
    nearest.as_ref().map_or(0.0, |check| check.utilisation)
}

/// A limit as a plan names it.
fn words(check: &Check) -> String {
    if MACHINE.contains(&check.name()) {
        format!("the machine's {}", check.name())
    } else {
        check.name().into()
    }
}

fn floor_to(x: f64, digits: i32) -> f64 {
    let scale = 10_f64.powi(digits - 1 - x.log10().floor() as i32);
    (x * scale + 1e-6).floor() / scale
}

fn on_grain(depth: f64, round: fn(f64) -> f64) -> f64 {
    round((depth / GRAIN * 1e6).round() / 1e6) / (1.0 / GRAIN)
}

/// The stages of a model's hole and its samples.
pub fn sampled(model: &Model, sampling: Sampling<'_>) -> Result<Findings> {
    let wanted = Wanted { stages: true, peaks: true, sampling, ..Wanted::default() };
    let findings = Runner::new(model.check()?).evaluate(wanted, None)?;
    match findings.failure {
        Some(failure) => Err(failure.about("the peaks of the planned hole are not known")),
        None => Ok(findings),
    }
}

impl Planner<'_> {
    /// The spans of the plan, each with what holds its feed back. The loads change at `depths`.
    pub fn spans(&self, depths: &[f64]) -> Result<Vec<(Span, String)>> {
        let motions = self.given.iter().map(|stage| stage.data.motion);
        let rates: Vec<f64> =
            motions.map(|motion| motion.axial_feed * motion.spindle_speed).collect();
        let mut spans = self.without_slivers(stages::join(&self.cells(depths)?, &rates));
        let nearest = self.settle(&mut spans)?;
        let binds = |(span, nearest): (Span, Nearest)| {
            (span, nearest.as_ref().filter(|_| span.share < 1.0).map(words).unwrap_or_default())
        };
        Ok(spans.into_iter().zip(nearest).map(binds).collect())
    }

    pub fn stage(&self, span: &Span) -> Stage {
        Stage { depths: span.depths, data: self.given[span.stage].data.scaled(span.share, 1.0) }
    }

    /// Per revolution.
    pub fn feed(&self, span: &Span) -> f64 {
        span.share * self.given[span.stage].data.motion.axial_feed
    }

    /// The model with `spans` as its stages.
    pub fn with(&self, spans: &[Span]) -> Result<Model> {
        let row = |span: &Span| {
            let data = self.stage(span).data;
            let keys = data
                .stated()
                .map(|(key, x)| (key.name.clone(), significant(x, 9).parse().unwrap_or(x)));
            let entries = [("depth".into(), span.depths[0])].into_iter().chain(keys);
            Node::map(entries.map(|(key, x)| (key, Node::number(x))))
        };
        self.model.variant([(
            "process.stages".into(),
            Node::new(Content::List(spans.iter().map(row).collect())),
        )])
    }

    /// Among the checks that a feed can change.
    fn nearest(&self, sample: &Sample) -> Nearest {
        let stated = self.limits.iter().filter_map(|limit| {
            let load = limit.output.load()?;
            let value =
                sample.loads.of(load.statistic.unwrap_or(limit.statistic(true))).get(load.quantity);
            Some(limit.check(value))
        });
        let of_model = sample.checks.iter().filter(|check| check.name() != SPINDLE_SPEED).cloned();
        let nearest = stated.chain(of_model).max_by(|a, b| a.utilisation.total_cmp(&b.utilisation));
        nearest.map(|check| check.at_depth(sample.depth))
    }

    /// The given stages as spans, at one share of their feeds. A slower one starts early, and a faster one late.
    fn whole_stages(&self, share: f64) -> Vec<Span> {
        let feed = |stage: &Stage| stage.data.motion.axial_feed;
        let border = |next: usize| match self.given.get(next) {
            Some(stage) if next > 0 && feed(stage) > feed(&self.given[next - 1]) => {
                on_grain(stage.depths[0], f64::ceil)
            }
            Some(stage) => on_grain(stage.depths[0], f64::floor),
            None => self.given[next - 1].depths[1],
        };
        let mut reached = border(0);
        let spans = (0..self.given.len()).map(|stage| {
            let from = reached;
            reached = border(stage + 1).max(from);
            Span { depths: [from, reached], stage, share }
        });
        spans.filter(|span| span.depths[1] > span.depths[0]).collect()
    }

    /// At each of `depths`, the greatest share of the model's feed that keeps the limits.
    fn ceiling(&self, depths: &[f64]) -> Result<Vec<f64>> {
        let (mut shares, mut share) = (vec![1.0; depths.len()], 1.0);
        // The depths that are still over a limit, each with the last share that was tried and its utilisation.
        let mut open: Vec<(usize, Option<[f64; 2]>)> =
            (0..depths.len()).map(|index| (index, None)).collect();
        while !open.is_empty() {
            let places: Vec<f64> = open.iter().map(|&(index, _)| depths[index]).collect();
            let samples =
                sampled(&self.with(&self.whole_stages(share))?, Sampling::Rough(Some(&places)))?
                    .samples;
            for ((index, faster), sample) in std::mem::take(&mut open).into_iter().zip(&samples) {
                let nearest = self.nearest(sample);
                match (utilisation(&nearest), faster) {
                    (taken, _) if taken > 1.0 && share <= SLOWEST => {
                        return Err(beyond_reach(&nearest));
                    }
                    (taken, _) if taken > 1.0 => open.push((index, Some([share, taken]))),
                    // Between two feeds, a load goes nearly with a power of the feed.
                    (taken, Some([above, over])) if taken > 0.0 => {
                        shares[index] =
                            share * (above / share).powf(taken.ln() / (taken / over).ln());
                    }
                    _ => shares[index] = share,
                }
            }
            share = (share * RUNG).max(SLOWEST);
        }
        Ok(shares)
    }

    /// Short spans, each with the greatest share that it allows.
    fn cells(&self, depths: &[f64]) -> Result<Vec<Span>> {
        let wholes = self.whole_stages(1.0);
        let whole_at = |depth: f64| &wholes[place_of(&wholes, depth)];
        let feed_at = |depth: f64| self.feed(whole_at(depth));
        let shares = self.ceiling(depths)?;
        let allowed =
            |i: usize| if shares[i] < 1.0 { shares[i] * feed_at(depths[i]) } else { f64::INFINITY };
        // The chips of a faster feed last for up to a revolution, so a slow span is that much longer.
        let mut slow: Vec<([f64; 2], f64)> = Vec::new();
        for i in 1..depths.len() {
            let feed = allowed(i - 1).min(allowed(i));
            if feed.is_finite() {
                slow.push((
                    [
                        on_grain(depths[i - 1] - feed, f64::floor),
                        on_grain(depths[i] + feed, f64::ceil),
                    ],
                    feed,
                ));
            }
        }
        let (first, last) = (wholes[0].depths[0], wholes[wholes.len() - 1].depths[1]);
        let end = last.min(depths[depths.len() - 1]);
        let mut borders: Vec<f64> = slow
            .iter()
            .flat_map(|(ends, _)| *ends)
            .filter(|&depth| first < depth && depth < end - GRAIN)
            .collect();
        borders.extend(wholes.iter().map(|whole| whole.depths[0]).chain([last]));
        borders.sort_by(f64::total_cmp);
        borders.dedup();
        let cell = |&depths @ [from, to]: &[f64; 2]| {
            let feeds = slow
                .iter()
                .filter(|([start, end], _)| *start < to && from < *end)
                .map(|(_, feed)| feed / feed_at(from));
            Span { depths, stage: whole_at(from).stage, share: feeds.fold(1.0, f64::min) }
        };
        Ok(borders.array_windows().map(cell).collect())
    }

    /// Gives a span of under two revolutions to a neighbour that is slower in feed and in speed.
    fn without_slivers(&self, mut spans: Vec<Span>) -> Vec<Span> {
        let absorbs = |spans: &[Span], (sliver, other): (usize, usize)| {
            let [short, slow] = [sliver, other].map(|index| self.stage(&spans[index]).data.motion);
            let ([from, to], full) =
                (spans[sliver].depths, self.given[spans[sliver].stage].data.motion.axial_feed);
            to - from < 2.0 * full
                && slow.axial_feed <= short.axial_feed
                && slow.spindle_speed < short.spindle_speed
        };
        let pairs = |count: usize| (1..count).flat_map(|next| [(next - 1, next), (next, next - 1)]);
        while let Some((sliver, other)) = pairs(spans.len()).find(|&pair| absorbs(&spans, pair)) {
            let side = usize::from(sliver > other);
            spans[other].depths[side] = spans[sliver].depths[side];
            spans.remove(sliver);
        }
        spans
    }

    /// Rounds the lowered feeds down to three digits, and runs the hole.
    fn try_out(&self, spans: &mut [Span]) -> Result<Vec<Nearest>> {
        for span in spans.iter_mut().filter(|span| span.share < 1.0) {
            let mut stated = self.given[span.stage].data.stated();
            let feed =
                stated.find(|(key, _)| matches!(key.rate, Some(Rate::Feed | Rate::FeedRate)));
            let feed = feed.map_or(1.0, |(_, feed)| feed);
            span.share = floor_to(span.share * feed, 3) / feed;
        }
        let Findings { stages, samples, .. } = sampled(&self.with(spans)?, Sampling::Telling)?;
        let mut all: Vec<Nearest> = vec![None; spans.len()];
        for sample in &samples {
            // A sample counts for the span whose feed made its chips. Equal spans are one stage.
            let [from, to] = stages[sample.stage].depths;
            let (known, own) = (
                &mut all[place_of(spans, sample.depth.min(to - 1e-6).max(from + 1e-6))],
                self.nearest(sample),
            );
            if utilisation(&own) > utilisation(known) {
                *known = own;
            }
        }
        Ok(all)
    }

    /// Changes the feeds until the whole hole keeps the limits.
    fn settle(&self, spans: &mut [Span]) -> Result<Vec<Nearest>> {
        let mut nearest = self.try_out(spans)?;
        // The ceiling was that of a rigid tool. One that bends may bear more feed.
        if !self.model.check()?.stiffness.values.0.is_empty() {
            for (span, taken) in spans.iter_mut().zip(nearest.iter().map(utilisation)) {
                if span.share < 1.0 && taken < WASTEFUL {
                    span.share = (span.share / taken.max(RUNG)).min(1.0);
                }
            }
            nearest = self.try_out(spans)?;
        }
        let mut before = vec![f64::INFINITY; spans.len()];
        while nearest.iter().any(|own| utilisation(own) > 1.0) {
            for (index, own) in nearest.iter().enumerate() {
                let taken = utilisation(own);
                // A bent tool carries its load into the next span, where a lower feed does not take it off.
                let is_carried = taken - 1.0 > 0.7 * (before[index] - 1.0) && before[index] > 1.0;
                let cause = if is_carried { self.faster_before(spans, index) } else { index };
                before[index] = taken;
                if taken > 1.0 && spans[cause].share < SLOWEST {
                    return Err(beyond_reach(own));
                } else if taken > 1.0 {
                    spans[cause].share *= (0.998 / taken.powf(1.3)).max(RUNG);
                }
            }
            nearest = self.try_out(spans)?;
        }
        Ok(nearest)
    }

    /// The last span before the one at `index` that has a greater feed, or else that one itself.
    fn faster_before(&self, spans: &[Span], index: usize) -> usize {
        (0..index)
            .rfind(|&earlier| self.feed(&spans[earlier]) > self.feed(&spans[index]))
            .unwrap_or(index)
    }
}

fn place_of(spans: &[Span], depth: f64) -> usize {
    spans.partition_point(|span| span.depths[0] <= depth).max(1) - 1
}

fn beyond_reach(nearest: &Nearest) -> Error {
    let (name, depth) =
        nearest.as_ref().map(|check| (words(check), check.depth_mm)).unwrap_or_default();
    let [over, depth] = [100.0 * (utilisation(nearest) - 1.0), depth].map(|x| significant(x, 3));
    Error::failed(format!(
        "no feed keeps the limit on {name}: even at {} % of the model's feed, the load is {over} % over it at a depth of {depth} mm",
        100.0 * SLOWEST
    ))
    .cure("relax the limit, or take the load off by a pilot hole, a thinned point, a smaller tool or a lower speed")
}
