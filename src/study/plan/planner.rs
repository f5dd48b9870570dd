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
use crate::data::results::vibration::GROWTH;
use crate::engine::{Detail, Findings, Sample, Sampling, Stage, Wanted};
use crate::io::error::{Error, Result};
use crate::model::Model;
use crate::model::document::node::{Content, Node};
use crate::study::simulation::with_runner;

/// No feed goes below this share of the model's.
const SLOWEST: f64 = 0.01;
/// From one feed that is tried to the next.
const FEED_RATIO: f64 = 0.68;
/// Depths are whole multiples of this, in mm.
const DEPTH_STEP: f64 = 0.01;
/// A slowed stage whose peak takes less of its limit than this is tried faster once.
const WASTEFUL: f64 = 0.95;
/// A peak that falls with a smaller power of its span's feed is not caused by that feed.
const LEAST_EXPONENT: f64 = 0.02;

/// The whole hole is run at most so many times more to settle its feeds.
const TRIALS: usize = 12;

pub struct Planner<'a> {
    pub model: &'a Model,
    pub limits: &'a [Limit],
    /// The model's own stages, each at the speed that the plan takes there.
    pub given: &'a [Stage],
}

/// The check that is nearest to its limit in a span; None if it has no check.
type Nearest = Option<Check>;

/// Some spans, and what their hole gives.
pub struct Trial {
    pub spans: Vec<Span>,
    /// For each span.
    nearest: Vec<Nearest>,
    pub model: Model,
    /// With every check, and with the warnings.
    pub findings: Findings,
}

impl Trial {
    /// The limit that holds the feed of a span back, if any does.
    pub fn binds(&self, span: usize) -> Option<String> {
        self.nearest[span].as_ref().filter(|_| self.spans[span].share < 1.0).map(words)
    }

    /// With which power of a span's feed its peak has gone since an `earlier` trial, if that feed has changed.
    fn exponent(&self, earlier: &Self, span: usize) -> Option<f64> {
        let loads = utilisation(&self.nearest[span]) / utilisation(&earlier.nearest[span]);
        Some(loads.ln() / (self.spans[span].share / earlier.spans[span].share).ln())
            .filter(|exponent| exponent.is_finite())
    }
}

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

fn to_depth_step(depth: f64, round: fn(f64) -> f64) -> f64 {
    round((depth / DEPTH_STEP * 1e6).round() / 1e6) / (1.0 / DEPTH_STEP)
}

/// The stages of a model's hole and its samples.
pub fn sampled(model: &Model, sampling: Sampling<'_>) -> Result<Findings> {
    let wanted = Wanted { stages: true, peaks: true, sampling, ..Wanted::default() };
    evaluate(model, wanted)
}

fn evaluate(model: &Model, wanted: Wanted<'_>) -> Result<Findings> {
    let (mut findings, warnings) = with_runner(model, |runner| runner.evaluate(wanted, None))?;
    findings.outcome.warnings = warnings;
    match findings.failure {
        Some(failure) => Err(failure.about("the peaks of the planned hole are not known")),
        None => Ok(findings),
    }
}

impl Planner<'_> {
    /// Finds the feeds. The loads change at `depths`.
    pub fn feeds(&self, depths: &[f64]) -> Result<Trial> {
        let motions = self.given.iter().map(|stage| stage.data.motion);
        let rates: Vec<f64> =
            motions.map(|motion| motion.axial_feed * motion.spindle_speed).collect();
        self.settle(self.without_slivers(stages::join(&self.cells(depths)?, &rates)))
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
            if let Some(name) = limit.output.share_of() {
                let check = sample.checks.iter().find(|check| check.name() == name)?;
                return Some(limit.check(Some(check.utilisation)));
            }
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
                to_depth_step(stage.depths[0], f64::ceil)
            }
            Some(stage) => to_depth_step(stage.depths[0], f64::floor),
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
            share = (share * FEED_RATIO).max(SLOWEST);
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
                        to_depth_step(depths[i - 1] - feed, f64::floor),
                        to_depth_step(depths[i] + feed, f64::ceil),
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
            .filter(|&depth| first < depth && depth < end - DEPTH_STEP)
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
    fn try_out(&self, mut spans: Vec<Span>) -> Result<Trial> {
        for span in spans.iter_mut().filter(|span| span.share < 1.0) {
            let mut stated = self.given[span.stage].data.stated();
            let feed =
                stated.find(|(key, _)| matches!(key.rate, Some(Rate::Feed | Rate::FeedRate)));
            let feed = feed.map_or(1.0, |(_, feed)| feed);
            span.share = floor_to(span.share * feed, 3) / feed;
        }
        let (model, limits) = (self.with(&spans)?, self.limits);
        let vibration =
            if Limit::upper(limits, GROWTH).is_some() { Detail::Stability } else { Detail::None };
        let wanted = Wanted {
            stages: true,
            peaks: true,
            checks: true,
            slowdowns: true,
            limits,
            vibration,
            ..Wanted::default()
        };
        let (findings, mut nearest) = (evaluate(&model, wanted)?, vec![None; spans.len()]);
        for sample in &findings.samples {
            // A sample counts for the span whose feed made its chips. Equal spans are one stage.
            let [from, to] = findings.stages[sample.stage].depths;
            let (span, own) = (
                place_of(&spans, sample.depth.min(to - 1e-6).max(from + 1e-6)),
                self.nearest(sample),
            );
            if utilisation(&own) > utilisation(&nearest[span]) {
                nearest[span] = own;
            }
        }
        Ok(Trial { spans, nearest, model, findings })
    }

    /// Changes the feeds until the whole hole keeps the limits.
    fn settle(&self, spans: Vec<Span>) -> Result<Trial> {
        let (mut trial, mut earlier) = (self.try_out(spans)?, None);
        // The ceiling was that of a rigid tool. One that bends may bear more feed.
        let mut may_rise = !self.model.check()?.stiffness.values.0.is_empty();
        for _ in 0..TRIALS {
            let mut spans = trial.spans.clone();
            for (index, nearest) in trial.nearest.iter().enumerate() {
                let taken = utilisation(nearest);
                let exponent = earlier.as_ref().and_then(|earlier| trial.exponent(earlier, index));
                if taken <= 1.0 {
                    if may_rise && taken < WASTEFUL {
                        spans[index].share = (spans[index].share / taken.max(FEED_RATIO)).min(1.0);
                    }
                    continue;
                }
                // A bent tool carries its load into the next span, where a lower feed does not take it off.
                let is_carried = exponent.is_some_and(|exponent| exponent < LEAST_EXPONENT);
                let cause =
                    if is_carried { self.faster_before(&trial.spans, index) } else { index };
                if trial.spans[cause].share < SLOWEST {
                    return Err(beyond_reach(nearest));
                }
                let factor = match exponent.filter(|_| !is_carried) {
                    Some(exponent) => {
                        (0.99 / taken).powf(1.0 / exponent.min(1.0)).max(FEED_RATIO.powi(3))
                    }
                    None => (0.998 / taken.powf(1.3)).max(FEED_RATIO),
                };
                spans[cause].share = spans[cause].share.min(factor * trial.spans[cause].share);
            }
            if spans.iter().zip(&trial.spans).all(|(next, own)| next.share == own.share) {
                return Ok(trial);
            }
            (earlier, may_rise) =
                (Some(std::mem::replace(&mut trial, self.try_out(spans)?)), false);
        }
        let worst = trial.nearest.iter().max_by(|a, b| utilisation(a).total_cmp(&utilisation(b)));
        worst.filter(|worst| utilisation(worst) > 1.0).map(beyond_reach).map_or(Ok(trial), Err)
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
    .cure("take the load off by a pilot hole, a thinned point, a smaller or sharper tool or a lower speed; or relax a limit that you have set")
}
