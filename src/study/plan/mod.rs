//! The fastest few stages of feed that keep a hole within limits.
//!
//! Single revolutions along the hole, at ever lower feeds, show the greatest feed that each depth
//! allows. A few stages are fitted under that ceiling, rounded for typing, and checked once more.
//! Where the result chatters or runs too hot, that part of the hole is slowed down, and all is done again.

mod record;
mod stages;

pub use self::record::Plan;
use self::stages::Stage;
use super::limit::Limit;
use crate::data::heat::HOTTEST;
use crate::data::number::significant;
use crate::data::outcome::output_names;
use crate::data::vibration::GROWTH;
use crate::engine::{Part, Runner, Sample};
use crate::io::error::{Error, Result, unknown};
use crate::model::Model;
use crate::model::node::{Content, Node};

/// No feed goes below this share of the model's.
const SLOWEST: f64 = 0.01;
/// From one feed that is tried to the next.
const RUNG: f64 = 0.68;
/// Depths are whole multiples of this, in mm.
const GRAIN: f64 = 0.01;

struct Planner<'a> {
    model: &'a Model,
    limits: &'a [Limit],
    /// The model's own, each at the speed that the machine has.
    parts: Vec<Part>,
}

/// The share of a limit that something takes, and that limit's name.
type Strain = (f64, String);

fn floor_to(x: f64, digits: i32) -> f64 {
    let scale = 10_f64.powi(digits - 1 - x.log10().floor() as i32);
    (x * scale + 1e-6).floor() / scale
}

fn on_grain(depth: f64, round: fn(f64) -> f64) -> f64 {
    round((depth / GRAIN * 1e6).round() / 1e6) / (1.0 / GRAIN)
}

/// `part` with its feed per revolution and its speed multiplied.
fn scaled(part: &Part, feed: f64, speed: f64) -> Part {
    let mut part = part.clone();
    for (_, value, unit) in &mut part.keys {
        *value *= match unit.as_str() {
            "mm/rev" | "mm/tooth" => feed,
            "m/min" | "rpm" => speed,
            "mm/min" => feed * speed,
            _ => 1.0,
        };
    }
    let motion = &mut part.motion;
    (motion.cutting_speed, motion.spindle_speed) =
        (speed * motion.cutting_speed, speed * motion.spindle_speed);
    motion.axial_feed *= feed;
    motion.orbit.iter_mut().for_each(|orbit| orbit.rate *= feed);
    part
}

pub fn plan(model: &Model, mut limits: Vec<Limit>) -> Result<Plan> {
    const ROUNDS: usize = 6;
    let mut runner = Runner::new(model.check()?);
    let top_speed = runner.model().machine.values.get("spindle_speed").unwrap_or(f64::INFINITY);
    let within_speed =
        |part: &Part| scaled(part, 1.0, (top_speed / part.motion.spindle_speed).min(1.0));
    let mut parts: Vec<Part> = runner.parts()?.0.iter().map(within_speed).collect();
    let mut take = |output: &str| {
        limits
            .extract_if(.., |limit| limit.output == output)
            .map(|limit| limit.value)
            .reduce(f64::min)
    };
    let (growth, temperature) =
        (take(GROWTH).or((!runner.model().dynamics.is_rigid()).then_some(1.0)), take(HOTTEST));
    let (mut causes, mut round) = (vec![""; parts.len()], 0);
    loop {
        let mut plan =
            feeds(&mut runner, Planner { model, limits: &limits, parts: parts.clone() })?;
        if growth.or(temperature).is_none() {
            return Ok(plan);
        }
        let part_at = |depth: f64| parts.partition_point(|part| part.depths[0] <= depth).max(1) - 1;
        let (excesses, mut shares) = (
            Runner::new(plan.model.check()?).excesses(growth, temperature)?,
            vec![1.0_f64; parts.len()],
        );
        if excesses.is_empty() {
            for (stage, binds) in &mut plan.stages {
                let all =
                    [binds.as_str(), causes[part_at(stage.depths[0].midpoint(stage.depths[1]))]];
                *binds = all
                    .into_iter()
                    .filter(|name| !name.is_empty())
                    .collect::<Vec<_>>()
                    .join(" and ");
            }
            return Ok(plan);
        }
        round += 1;
        for excess in excesses {
            let (part, slower) = (part_at(excess.depth), excess.slower.filter(|_| round < ROUNDS));
            let slower = slower.ok_or_else(|| {
                Error::failed(format!(
                    "no lower speed nearby keeps the limit on {} at a depth of {} mm",
                    excess.cause,
                    significant(excess.depth, 3)
                ))
                .cure("relax the limit, stiffen the tool, or start from another speed or feed")
            })?;
            if slower < shares[part] {
                (shares[part], causes[part]) = (slower, excess.cause);
            }
        }
        parts.iter_mut().zip(shares).for_each(|(part, share)| *part = scaled(part, 1.0, share));
    }
}

/// The stages of feed at the speeds of the planner's parts. `runner` has the model as it was given.
fn feeds(runner: &mut Runner, planner: Planner<'_>) -> Result<Plan> {
    let limits = planner.limits.to_vec();
    let samples = runner.samples(None)?;
    if let Some(stray) =
        limits.iter().find(|limit| samples.iter().any(|sample| load(limit, sample).is_none()))
    {
        let known = output_names().filter(|name| samples[0].loads.get(name).is_some());
        return Err(unknown("output", &stray.output, known));
    }
    let cells = planner.cells(samples.iter().map(|sample| sample.depth))?;
    let rates: Vec<f64> = planner
        .parts
        .iter()
        .map(|part| part.motion.axial_feed * part.motion.spindle_speed)
        .collect();
    let (stages, strains) =
        planner.settle(planner.without_slivers(stages::join(&cells, &rates)))?;

    let feed_of = |stage: &Stage| stage.share * planner.parts[stage.part].motion.axial_feed;
    let least = stages.iter().map(feed_of).fold(f64::INFINITY, f64::min);
    let slowed: Vec<Stage> = stages
        .iter()
        .map(|stage| Stage { share: stage.share * least / feed_of(stage), ..*stage })
        .collect();
    let constant = [least, Runner::new(planner.with(&slowed)?.check()?).parts()?.1];

    let planned = planner.with(&stages)?;
    let mut runner = Runner::new(planned.check()?);
    let verdict = runner.verdict()?;
    let warnings = std::mem::take(&mut runner.warnings);
    let row = |(stage, (_, name)): (&Stage, Strain)| {
        (planner.cut(stage), if stage.share < 1.0 { name } else { String::new() })
    };
    let stages = stages.iter().zip(strains).map(row).collect();
    Ok(Plan {
        model: planned,
        stages,
        seconds: runner.parts()?.1,
        constant,
        verdict,
        warnings,
        limits,
    })
}

fn load(limit: &Limit, sample: &Sample) -> Option<f64> {
    let path = limit.in_hole();
    sample.loads.get(path.strip_prefix("hole.").unwrap_or(&path))
}

impl Planner<'_> {
    fn cut(&self, stage: &Stage) -> Part {
        let mut part = scaled(&self.parts[stage.part], stage.share, 1.0);
        part.depths = stage.depths;
        part
    }

    fn with(&self, stages: &[Stage]) -> Result<Model> {
        let row = |stage: &Stage| {
            let keys = self
                .cut(stage)
                .keys
                .into_iter()
                .map(|(key, x, _)| (key, significant(x, 9).parse().unwrap_or(x)));
            Node::map(
                [("depth".into(), stage.depths[0])]
                    .into_iter()
                    .chain(keys)
                    .map(|(key, x)| (key, Node::number(x))),
            )
        };
        self.model.variant([(
            "process.stages".into(),
            Node::new(Content::List(stages.iter().map(row).collect())),
        )])
    }

    /// Of the limit that is nearest to being broken.
    fn strain(&self, sample: &Sample) -> Strain {
        let stated = self.limits.iter().filter_map(|limit| {
            Some((1.0 + limit.excess(load(limit, sample)?), limit.output.clone()))
        });
        let machine = sample
            .machine
            .0
            .iter()
            .filter(|(key, _)| *key != "spindle_speed")
            .map(|(key, share)| (*share, format!("the machine's {key}")));
        let all = stated
            .chain(machine)
            .chain(sample.peeling().map(|share| (share, "delamination".into())));
        all.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    }

    /// The model's parts as stages. A slower one starts early, and a faster one late.
    fn whole_parts(&self, share: f64) -> Vec<Stage> {
        let border = |next: usize| match (
            next.checked_sub(1).map(|before| &self.parts[before]),
            self.parts.get(next),
        ) {
            (Some(before), Some(part)) if part.motion.axial_feed > before.motion.axial_feed => {
                on_grain(part.depths[0], f64::ceil)
            }
            (_, Some(part)) => on_grain(part.depths[0], f64::floor),
            (_, None) => self.parts[next - 1].depths[1],
        };
        let mut reached = f64::NEG_INFINITY;
        let stages = (0..self.parts.len()).map(|part| {
            let from = if part == 0 { border(0) } else { reached };
            reached = border(part + 1).max(from);
            Stage { depths: [from, reached], part, share }
        });
        stages.filter(|stage| stage.depths[1] > stage.depths[0]).collect()
    }

    /// At each of `depths`, the greatest share of the model's feed that keeps the limits.
    fn ceiling(&self, depths: &[f64]) -> Result<Vec<f64>> {
        let (mut shares, mut open) = (
            vec![1.0; depths.len()],
            Vec::from_iter((0..depths.len()).map(|index| (index, None::<[f64; 2]>))),
        );
        let mut share: f64 = 1.0;
        while !open.is_empty() {
            let places: Vec<f64> = open.iter().map(|&(index, _)| depths[index]).collect();
            let samples = Runner::new(self.with(&self.whole_parts(share))?.check()?)
                .samples(Some(&places))?;
            let mut still_open = Vec::new();
            for ((index, faster), sample) in open.into_iter().zip(&samples) {
                match (self.strain(sample), faster) {
                    (strain, _) if strain.0 > 1.0 && share <= SLOWEST => {
                        return Err(beyond_reach(&strain, sample.depth));
                    }
                    ((strain, _), _) if strain > 1.0 => {
                        still_open.push((index, Some([share, strain])))
                    }
                    // Between two feeds, a load goes nearly with a power of the feed.
                    ((strain, _), Some([above, over])) if strain > 0.0 => {
                        shares[index] =
                            share * (above / share).powf(strain.ln() / (strain / over).ln())
                    }
                    _ => shares[index] = share,
                }
            }
            (open, share) = (still_open, (share * RUNG).max(SLOWEST));
        }
        Ok(shares)
    }

    /// Short stretches, each with the greatest share that it allows.
    fn cells(&self, depths: impl Iterator<Item = f64>) -> Result<Vec<Stage>> {
        let (wholes, mut depths) = (self.whole_parts(1.0), depths.collect::<Vec<f64>>());
        depths.dedup_by(|next, kept| *next - *kept < 1e-4);
        let whole_at = |depth: f64| {
            &wholes[wholes.partition_point(|whole| whole.depths[0] <= depth).max(1) - 1]
        };
        let feed_at = |depth: f64| self.parts[whole_at(depth).part].motion.axial_feed;
        let shares = self.ceiling(&depths)?;
        let allowed =
            |i: usize| if shares[i] < 1.0 { shares[i] * feed_at(depths[i]) } else { f64::INFINITY };
        // The chips of a faster feed last for up to a revolution, so a slow stretch gets that much more.
        let slow = (1..depths.len())
            .map(|i| (i, allowed(i - 1).min(allowed(i))))
            .filter(|(_, feed)| feed.is_finite());
        let slow: Vec<([f64; 2], f64)> = slow
            .map(|(i, feed)| {
                (
                    [
                        on_grain(depths[i - 1] - feed, f64::floor),
                        on_grain(depths[i] + feed, f64::ceil),
                    ],
                    feed,
                )
            })
            .collect();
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
            Stage { depths, part: whole_at(from).part, share: feeds.fold(1.0, f64::min) }
        };
        Ok(borders.array_windows().map(cell).collect())
    }

    /// Gives a stage of under two revolutions to a neighbour that is slower in feed and in speed.
    fn without_slivers(&self, mut stages: Vec<Stage>) -> Vec<Stage> {
        let absorbs = |stages: &[Stage], (sliver, other): (usize, usize)| {
            let [short, slow] = [sliver, other].map(|index| self.cut(&stages[index]).motion);
            let [from, to] = stages[sliver].depths;
            let full = self.parts[stages[sliver].part].motion.axial_feed;
            to - from < 2.0 * full
                && slow.axial_feed <= short.axial_feed
                && slow.spindle_speed < short.spindle_speed
        };
        while let Some((sliver, other)) = (1..stages.len())
            .flat_map(|next| [(next - 1, next), (next, next - 1)])
            .find(|&pair| absorbs(&stages, pair))
        {
            let side = usize::from(sliver > other);
            stages[other].depths[side] = stages[sliver].depths[side];
            stages.remove(sliver);
        }
        stages
    }

    /// Rounds the feeds down, and lowers them until the whole hole keeps the limits.
    fn settle(&self, mut stages: Vec<Stage>) -> Result<(Vec<Stage>, Vec<Strain>)> {
        loop {
            for stage in stages.iter_mut().filter(|stage| stage.share < 1.0) {
                let keys = &self.parts[stage.part].keys;
                let stated = keys
                    .iter()
                    .find(|(.., unit)| unit.starts_with("mm/"))
                    .map_or(1.0, |(_, feed, _)| *feed);
                stage.share = floor_to(stage.share * stated, 3) / stated;
            }
            let mut runner = Runner::new(self.with(&stages)?.check()?);
            let (parts, _) = runner.parts()?;
            let mut worst = vec![((0.0, String::new()), 0.0); stages.len()];
            for sample in runner.samples(None)? {
                let [from, to] = parts[sample.part].depths;
                // Equal stages are one part.
                let depth = sample.depth.min(to - 1e-6).max(from + 1e-6);
                let (own, strain) = (
                    &mut worst[stages.partition_point(|stage| stage.depths[0] <= depth).max(1) - 1],
                    self.strain(&sample),
                );
                if strain.0 > own.0.0 {
                    *own = (strain, sample.depth);
                }
            }
            if worst.iter().all(|(strain, _)| strain.0 <= 1.0) {
                return Ok((stages, worst.into_iter().map(|(strain, _)| strain).collect()));
            }
            for (stage, (strain, depth)) in
                stages.iter_mut().zip(&worst).filter(|(_, (strain, _))| strain.0 > 1.0)
            {
                if stage.share < SLOWEST {
                    return Err(beyond_reach(strain, *depth));
                }
                stage.share *= (0.998 / strain.0.powf(1.3)).max(RUNG);
            }
        }
    }
}

fn beyond_reach((share, name): &Strain, depth: f64) -> Error {
    let [over, depth] = [100.0 * (share - 1.0), depth].map(|x| significant(x, 3));
    Error::failed(format!(
        "no feed keeps the limit on {name}: even at {} % of the model's feed, the load is {over} % over it at a depth of {depth} mm",
        100.0 * SLOWEST
    ))
    .cure("relax the limit, or take the load off by a pilot hole, a thinned point, a smaller tool or a lower speed")
}
