//! Finds the idle parts of a recording, and its steady cut.

use std::ops::Range;

use super::Recording;
use crate::data::statistics::{deviation, mean, median};

/// A recording is judged by the means of this many blocks.
const BLOCKS: usize = 400;

/// Stretches of samples.
pub struct Phases {
    /// Before the cut, after it, or both.
    pub idle: Vec<Range<usize>>,
    pub steady: Range<usize>,
    /// How many separate cuts there are. `steady` lies in the longest.
    pub cuts: usize,
    /// The channel that showed them.
    pub channel: usize,
}

/// One channel's rise above its idle level, block by block.
struct Rise {
    heights: Vec<f64>,
    top: f64,
    noise: f64,
    /// Whether the recording starts idle, and whether it ends so.
    is_idle: [bool; 2],
}

impl Rise {
    /// None if the channel shows no cut that stands out from an idle part.
    fn new(values: &[f64], size: usize) -> Option<Self> {
        let raw: Vec<f64> = values.chunks_exact(size).map(mean).collect();
        let spreads: Vec<f64> = values
            .chunks_exact(size)
            .map(|block| if size > 1 { deviation(block) } else { 0.0 })
            .collect();
        let (count, end) = (raw.len(), (raw.len() / 100).max(1));
        let means: Vec<f64> = (0..count)
            .map(|at| {
                let reach = at.min(count - 1 - at).min(2);
                median(&raw[at - reach..=at + reach])
            })
            .collect();
        let noise = median(&raw.array_windows().map(|[a, b]| (b - a).abs()).collect::<Vec<_>>());
        let ends = [0..end, count - end..count];
        let [levels, stirs] =
            [&means, &spreads].map(|blocks| ends.clone().map(|end| median(&blocks[end])));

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
        let is_idle = if above(levels).1 > 1.5 * (levels[1] - levels[0]).abs() {
            [true; 2]
        } else {
            [starts_idle, !starts_idle]
        };
        let idle = usize::from(!is_idle[0]);
        let (heights, top) = above(if is_idle == [true; 2] { levels } else { [levels[idle]; 2] });

        let cutting: Vec<usize> = (0..count).filter(|&at| heights[at] > top / 2.0).collect();
        let [cut_level, cut_stir] = [&means, &spreads]
            .map(|blocks| median(&cutting.iter().map(|&at| blocks[at]).collect::<Vec<_>>()));
        // A slow trend or swell within a cut is no idle part. That lies near zero, or is quiet, or
        // is a plateau far from the cut's.
        let resting = heights.iter().filter(|height| height.abs() < 0.05 * top).count();
        let has_plateaus =
            heights.iter().filter(|height| (0.2 * top..0.7 * top).contains(height)).count()
                < resting.min(count / 8)
                && top > 8.0 * stirs[idle]
                && top > 0.1 * levels[idle].abs();
        let stands_out = levels[idle].abs() < 0.4 * cut_level.abs()
            || stirs[idle] < 0.4 * cut_stir
            || has_plateaus;
        (top > 10.0 * noise && top > 1e-9 * cut_level.abs() && cutting.len() >= 3 && stands_out)
            .then_some(Self { heights, top, noise, is_idle })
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

/// None if no channel shows an idle part.
pub fn find(recording: &Recording) -> Option<Phases> {
    let samples = recording.time.len();
    let size = samples.div_ceil(BLOCKS);
    if samples < 20 {
        return None;
    }
    // Forces know best; among them, the greatest.
    let is_force =
        |channel: usize| crate::data::units::factor(&recording.channels[channel].unit, "N").ok();
    let rises = recording
        .channels
        .iter()
        .enumerate()
        .filter_map(|(channel, own)| Some((channel, Rise::new(&own.values, size)?)));
    let size_of = |(channel, rise): &(usize, Rise)| {
        (is_force(*channel).is_some(), rise.top * is_force(*channel).unwrap_or(1.0))
    };
    let (channel, rise) = rises.max_by(|a, b| {
        size_of(a).0.cmp(&size_of(b).0).then(size_of(a).1.total_cmp(&size_of(b).1))
    })?;
    // A small channel that wanders about zero proves nothing beside a great, steady one.
    let dwarfs = |other: &super::Channel| {
        other.unit == recording.channels[channel].unit
            && !other.unit.is_empty()
            && deviation(&other.values[..size.max(2)]) > rise.top
    };
    if recording.channels.iter().any(dwarfs) {
        return None;
    }

    let (cuts, count) = (rise.cuts(), rise.heights.len());
    let at_rest = |at: &usize| {
        rise.heights[*at].abs() <= (3.0 * rise.noise).clamp(0.01 * rise.top, 0.1 * rise.top)
    };
    let before = (0..cuts.first()?.start)
        .rfind(at_rest)
        .map(|last| 0..(last + 1 - last.div_ceil(10)) * size);
    let after = (cuts.last()?.end..count)
        .find(at_rest)
        .map(|first| (first + (count - first) / 10) * size..samples);
    let idle: Vec<Range<usize>> = [before, after]
        .into_iter()
        .zip(rise.is_idle)
        .filter_map(|(part, is_idle)| part.filter(|_| is_idle))
        .collect();
    let plateau = rise.plateau(cuts.iter().max_by_key(|cut| cut.len())?.clone());
    (!idle.is_empty()).then(|| Phases {
        idle,
        steady: plateau.start * size..plateau.end * size,
        cuts: cuts.len(),
        channel,
    })
}
