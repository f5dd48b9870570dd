//! Finds the idle parts of a recording, and its steady cut.

use std::ops::Range;

use super::names::Nature;
use super::{Channel, Recording, period};
use crate::data::statistics::{deviation, mean, median, root_mean_square};
use crate::data::units;

/// A recording is judged by the means of this many blocks, or of fewer if it is noisy.
const BLOCKS: [usize; 3] = [400, 100, 30];

/// Stretches of samples.
pub struct Phases {
    /// Before the cut, after it, or both.
    pub idle: Vec<Range<usize>>,
    pub steady: Range<usize>,
    /// How many separate cuts there are. `steady` lies in the longest.
    pub cuts: usize,
    /// The channel that showed them.
    pub channel: usize,
    /// Whether the idle parts are near zero, or quiet. Else they may be a lighter cut.
    pub is_sure: bool,
}

/// What the loads of a recording show.
pub struct Course {
    /// The channels that have a say, the greatest first.
    pub guides: Vec<usize>,
    /// Of the teeth, in samples.
    pub period: Option<f64>,
    /// None without an idle part.
    pub phases: Option<Phases>,
    /// A channel that shows quite another cut, where none is known to be a load.
    pub rival: Option<usize>,
}

/// Blocks that start `step` samples apart, and each span whole periods of the teeth.
#[derive(Clone, Copy)]
struct Blocks {
    step: usize,
    width: usize,
}

impl Blocks {
    fn new(samples: usize, count: usize, period: Option<f64>) -> Self {
        let step = samples.div_ceil(count);
        Self {
            step,
            width: period
                .map_or(step, |period| ((step as f64 / period).ceil() * period).round() as usize),
        }
    }

    /// How many blocks share a sample.
    fn overlap(self) -> usize {
        self.width.div_ceil(self.step)
    }

    /// The mean and the deviation of each.
    fn of(self, values: &[f64]) -> [Vec<f64>; 2] {
        let (level, mut sums, mut blocks) = (values[0], [0.0; 2], [Vec::new(), Vec::new()]);
        let mut held = 0..0;
        for start in (0..=values.len() - self.width).step_by(self.step) {
            let end = start + self.width;
            for (part, sign) in [(held.end..end, 1.0), (held.start..start, -1.0)] {
                values[part]
                    .iter()
                    .map(|value| value - level)
                    .for_each(|x| sums = [sums[0] + sign * x, sums[1] + sign * x * x]);
            }
            held = start..end;
            let mean = sums[0] / self.width as f64;
            blocks[0].push(level + mean);
            blocks[1].push((sums[1] / self.width as f64 - mean * mean).max(0.0).sqrt());
        }
        blocks
    }
}

/// One channel's rise above its idle level, block by block.
struct Rise {
    heights: Vec<f64>,
    top: f64,
    noise: f64,
    /// Whether the recording starts idle, and whether it ends so.
    is_idle: [bool; 2],
    is_sure: bool,
}

impl Rise {
    /// None if the channel shows no cut that stands out from an idle part.
    fn new(values: &[f64], blocks: Blocks) -> Option<Self> {
        let [raw, spreads] = blocks.of(values);
        let (count, end, apart) = (raw.len(), (raw.len() / 100).max(1), blocks.overlap());
        if count < 10 || count <= apart {
            return None;
        }
        let means: Vec<f64> = (0..count)
            .map(|at| {
                let reach = at.min(count - 1 - at).min(2);
                median(&raw[at - reach..=at + reach])
            })
            .collect();
        let ends = [0..end, count - end..count];
        let [levels, stirs] =
            [&means, &spreads].map(|blocks| ends.clone().map(|end| median(&blocks[end])));
        // Blocks that overlap differ less than their noise.
        let noise = median(&raw.array_windows().map(|[a, b]| (b - a).abs()).collect::<Vec<_>>());
        let noise = if apart > 1 {
            noise.max(stirs[0].min(stirs[1]) / (blocks.width as f64).sqrt())
        } else {
            noise
        };

        let above = |[first, last]: [f64; 2]| {
            let heights: Vec<f64> = means
                .iter()
                .enumerate()
                .map(|(at, mean)| mean - first - (last - first) * at as f64 / (count - 1) as f64)
                .collect();
            let extreme =
                heights.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0);
            (
                heights.iter().map(|height| height * extreme.signum()).collect::<Vec<f64>>(),
                extreme.abs(),
            )
        };
        let is_quieter = |end: usize| stirs[end] < 0.4 * stirs[1 - end];
        let starts_idle = is_quieter(0) || (!is_quieter(1) && levels[0].abs() < levels[1].abs());
        // Under a strong drift, both ends still lie along the line between them.
        let (over_line, bump) = above(levels);
        let rests = |at: usize| over_line[at].abs() < 0.025 * bump + 2.0 * noise;
        let both_rest = rests(count / 20)
            && rests(count - 1 - count / 20)
            && !is_quieter(0)
            && !is_quieter(1)
            && bump > 20.0 * noise;
        let is_idle = if both_rest || bump > 1.5 * (levels[1] - levels[0]).abs() {
            [true; 2]
        } else {
            [starts_idle, !starts_idle]
        };
        let idle = usize::from(!is_idle[0]);
        let (heights, top) =
            if is_idle == [true; 2] { (over_line, bump) } else { above([levels[idle]; 2]) };

        let cutting: Vec<usize> = (0..count).filter(|&at| heights[at] > top / 2.0).collect();
        let [cut_level, cut_stir] = [&means, &spreads]
            .map(|blocks| median(&cutting.iter().map(|&at| blocks[at]).collect::<Vec<_>>()));
        // A slow trend or swell within a cut is no idle part. That lies near zero, or is quiet, or
        // is a plateau far from the cut's.
        let resting = heights.iter().filter(|height| height.abs() < 0.05 * top).count();
        let between =
            heights.iter().filter(|height| (0.2 * top..0.7 * top).contains(height)).count();
        let has_plateaus = between < resting.min(count / 8)
            && top > 8.0 * stirs[idle]
            && top > 0.1 * levels[idle].abs();
        let is_sure = levels[idle].abs() < 0.15 * cut_level.abs() || stirs[idle] < 0.4 * cut_stir;
        let stands_out = is_sure || levels[idle].abs() < 0.4 * cut_level.abs() || has_plateaus;
        (top > 10.0 * noise && top > 1e-9 * cut_level.abs() && cutting.len() >= 3 && stands_out)
            .then_some(Self { heights, top, noise, is_idle, is_sure })
    }

    /// The stretches above half the top, with short dips bridged.
    fn cuts(&self) -> Vec<Range<usize>> {
        let mut cuts: Vec<Range<usize>> = Vec::new();
        for at in (0..self.heights.len()).filter(|&at| self.heights[at] > self.top / 2.0) {
            match cuts.last_mut() {
                Some(cut)
                    if self.heights[cut.end..at].iter().all(|&height| height > self.top / 5.0) =>
                {
                    cut.end = at + 1
                }
                _ => cuts.push(at..at + 1),
            }
        }
        cuts
    }

    /// The part of a cut between its ramps.
    fn plateau(&self, cut: Range<usize>) -> Range<usize> {
        let heights = &self.heights[cut.clone()];
        let level = median(heights);
        let allowed = (2.5
            * median(&heights.iter().map(|height| (height - level).abs()).collect::<Vec<_>>()))
        .clamp(0.02 * level, 0.15 * level);
        let is_level = |height: &f64| (height - level).abs() <= allowed;
        let (first, last) = (
            heights.iter().position(is_level).unwrap_or(0),
            heights.iter().rposition(is_level).unwrap_or(heights.len() - 1),
        );
        let margin = (last - first + 10) / 20;
        cut.start + first + margin..cut.start + last + 1 - margin
    }
}

fn phases(values: &[f64], channel: usize, period: Option<f64>) -> Option<(Phases, f64)> {
    let (blocks, rise) = BLOCKS.into_iter().find_map(|count| {
        let blocks = Blocks::new(values.len(), count, period);
        Some((
            blocks,
            Rise::new(values, Some(blocks).filter(|blocks| blocks.width < values.len())?)?,
        ))
    })?;
    let (cuts, count, Blocks { step, width }) = (rise.cuts(), rise.heights.len(), blocks);
    let at_rest = |at: &usize| {
        rise.heights[*at].abs() <= (3.0 * rise.noise).clamp(0.01 * rise.top, 0.1 * rise.top)
    };
    // A block at rest may end just where a tooth would have come, so only half of the last is counted.
    let before = (0..cuts.first()?.start)
        .rfind(at_rest)
        .map(|last| 0..(last - last.div_ceil(10).min(last)) * step + step.max(width / 2));
    let after = (cuts.last()?.end..count)
        .find(at_rest)
        .map(|first| (first + (count - first) / 10) * step + (width - step) / 2..values.len());
    let idle: Vec<Range<usize>> = [before, after]
        .into_iter()
        .zip(rise.is_idle)
        .filter_map(|(part, is_idle)| part.filter(|_| is_idle))
        .collect();
    let plateau = rise.plateau(cuts.iter().max_by_key(|cut| cut.len())?.clone());
    let steady = plateau.start * step..(plateau.end - 1) * step + width;
    (!idle.is_empty()).then_some((
        Phases { idle, steady, cuts: cuts.len(), channel, is_sure: rise.is_sure },
        rise.top,
    ))
}

/// Whether a channel is a set point or a state, which mostly stands still or moves evenly.
fn is_commanded(values: &[f64]) -> bool {
    let even = values
        .array_windows()
        .filter(|[a, b, c]| (a - 2.0 * b + c).abs() <= 1e-9 * b.abs())
        .count();
    10 * even > 8 * values.len()
}

/// The loads, or else the channels that may be some. Forces know best; among them, the greatest.
fn guides(recording: &Recording) -> Vec<usize> {
    let channels = &recording.channels;
    let newtons = |channel: &Channel| {
        units::are_alike(&channel.unit, "N")
            .then(|| units::factor(&channel.unit, "N").unwrap_or(1.0))
    };
    let tiers: [&dyn Fn(&Channel) -> bool; 3] = [
        &|channel| channel.nature == Nature::Load,
        &|channel| channel.nature == Nature::Unknown && !is_commanded(&channel.values),
        &|channel| channel.nature == Nature::Unknown,
    ];
    let tier = tiers
        .iter()
        .map(|is_in| {
            (0..channels.len()).filter(|&index| is_in(&channels[index])).collect::<Vec<_>>()
        })
        .find(|tier| !tier.is_empty());
    let size = |channel: &Channel| {
        let size = if channel.nature == Nature::Load {
            root_mean_square(&channel.values)
        } else {
            deviation(&channel.values)
        };
        (newtons(channel).is_some(), size * newtons(channel).unwrap_or(1.0))
    };
    let mut sized: Vec<_> =
        tier.unwrap_or_default().into_iter().map(|index| (index, size(&channels[index]))).collect();
    sized.sort_by(|(_, a), (_, b)| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
    sized.into_iter().map(|(index, _)| index).collect()
}

pub fn find(recording: &Recording) -> Course {
    let (guides, channels) = (guides(recording), &recording.channels);
    if recording.time.len() < 20 || guides.is_empty() {
        return Course { guides, period: None, phases: None, rival: None };
    }
    let lead = &channels[guides[0]];
    let alike =
        guides.iter().map(|&index| &channels[index]).filter(|channel| channel.unit == lead.unit);
    let period = period::of_teeth(
        &alike.take(3).map(|channel| &channel.values[..]).collect::<Vec<_>>(),
        recording.has_time.then_some(recording.rate),
    );
    let mut found: Vec<(Phases, f64)> = guides
        .iter()
        .take(16)
        .filter_map(|&index| phases(&channels[index].values, index, period))
        .collect();
    let size = |(phases, top): &(Phases, f64)| {
        let newtons = units::are_alike(&channels[phases.channel].unit, "N");
        (
            newtons,
            top * if newtons {
                units::factor(&channels[phases.channel].unit, "N").unwrap_or(1.0)
            } else {
                1.0
            },
        )
    };
    found.sort_by(|a, b| size(b).0.cmp(&size(a).0).then(size(b).1.total_cmp(&size(a).1)));
    let mut found = found.into_iter();
    // A small channel that steps proves nothing beside a great one that stirs as much throughout.
    let is_dwarfed = |(phases, top): &(Phases, f64)| {
        let stir = |other: &Channel| {
            phases
                .idle
                .iter()
                .map(|part| deviation(&other.values[part.clone()]))
                .fold(0.0, f64::max)
        };
        let own = &channels[phases.channel];
        let level = |other: &Channel| {
            phases
                .idle
                .iter()
                .map(|part| mean(&other.values[part.clone()]).abs())
                .fold(f64::MAX, f64::min)
        };
        let mut others = guides
            .iter()
            .filter(|&&index| index != phases.channel)
            .map(|&index| &channels[index])
            .filter(|other| other.unit == own.unit);
        others.any(|other| {
            stir(other) > *top || (own.nature == Nature::Unknown && level(other) > 10.0 * top)
        })
    };
    let Some((mut phases, _)) = found.next().filter(|first| !is_dwarfed(first)) else {
        return Course { guides, period, phases: None, rival: None };
    };
    // A spindle runs for longer than it cuts.
    let mut rival = None;
    for (other, _) in found.filter(|_| lead.nature == Nature::Unknown) {
        let is_within =
            phases.steady.start <= other.steady.start && other.steady.end <= phases.steady.end;
        if is_within && other.is_sure && 4 * other.steady.len() < 3 * phases.steady.len() {
            rival = Some(std::mem::replace(&mut phases, other).channel);
        }
    }
    Course { guides, period, phases: Some(phases), rival }
}
