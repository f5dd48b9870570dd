//! How one channel rises above its idle level, judged by the means of blocks of samples.

use std::ops::Range;

use crate::data::statistics::median;

/// Blocks that start `step` samples apart, and each span whole periods of the teeth.
#[derive(Clone, Copy)]
pub struct Blocks {
    pub step: usize,
    pub width: usize,
}

impl Blocks {
    pub fn new(samples: usize, count: usize, period: Option<f64>) -> Self {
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
pub struct Rise {
    heights: Vec<f64>,
    pub top: f64,
    noise: f64,
    /// Whether the recording starts idle, and whether it ends so.
    is_idle: [bool; 2],
    pub is_sure: bool,
}

impl Rise {
    /// None if the channel shows no cut that stands out from an idle part.
    pub fn new(values: &[f64], blocks: Blocks) -> Option<Self> {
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
        // Raw numbers may sit on an offset that is far greater than the cut.
        let has_plateaus = between < resting.min(count / 8)
            && top > 8.0 * stirs[idle]
            && (top > 0.1 * levels[idle].abs()
                || (is_idle == [true; 2] && top > 12.0 * stirs[idle]));
        let is_quiet = stirs[idle] < 0.4 * cut_stir;
        let is_sure = levels[idle].abs() < 0.15 * cut_level.abs() || is_quiet;
        // A mean that climbs under the same great scatter throughout is a cut that changes.
        let only_climbs =
            !is_quiet && stirs[idle] > 0.25 * top && (!is_sure || between > count / 6);
        let stands_out = is_sure || levels[idle].abs() < 0.4 * cut_level.abs() || has_plateaus;
        (top > 10.0 * noise
            && top > 1e-9 * cut_level.abs()
            && cutting.len() >= 3
            && stands_out
            && !only_climbs)
            .then_some(Self { heights, top, noise, is_idle, is_sure })
    }

    /// The cuts that reach a quarter of the top, each from and to half of its own height.
    pub fn cuts(&self) -> Vec<Range<usize>> {
        let heavy =
            self.above(self.top / 5.0).into_iter().filter(|part| self.peak(part) > self.top / 2.0);
        let is_light = |part: &Range<usize>| {
            (self.top / 4.0..=self.top / 2.0).contains(&self.peak(part)) && part.len() >= 3
        };
        let light =
            self.above((self.top / 10.0).max(4.0 * self.noise)).into_iter().filter(is_light);
        let trimmed = |part: Range<usize>| {
            let half = self.peak(&part) / 2.0;
            let is_cutting = |at: &usize| self.heights[*at] > half;
            part.clone().find(is_cutting).unwrap_or(part.start)
                ..part.clone().rfind(is_cutting).map_or(part.end, |last| last + 1)
        };
        let mut cuts: Vec<Range<usize>> = heavy.chain(light).map(trimmed).collect();
        cuts.sort_by_key(|cut| cut.start);
        cuts
    }

    fn peak(&self, part: &Range<usize>) -> f64 {
        self.heights[part.clone()].iter().copied().fold(0.0, f64::max)
    }

    fn above(&self, level: f64) -> Vec<Range<usize>> {
        runs(0..self.heights.len(), |at| self.heights[at] > level)
    }

    /// The longest rest before the first cut, and after the last. A lighter load is no part of one.
    pub fn rests(&self, cuts: &[Range<usize>]) -> [Option<Range<usize>>; 2] {
        let count = self.heights.len();
        let at_rest = |at: &usize| {
            self.heights[*at].abs() <= (3.0 * self.noise).clamp(0.01 * self.top, 0.1 * self.top)
        };
        let is_unloaded =
            |at: usize| self.heights[at].abs() <= (6.0 * self.noise).max(0.025 * self.top);
        let longest = |span: Range<usize>| {
            let rest = |part: Range<usize>| {
                let (first, last) = (part.clone().find(at_rest)?, part.clone().rfind(at_rest)?);
                Some(
                    if part.start == 0 { 0 } else { first }..if part.end == count {
                        count
                    } else {
                        last + 1
                    },
                )
            };
            runs(span, is_unloaded).into_iter().filter_map(rest).max_by_key(Range::len)
        };
        let before =
            cuts.first().filter(|_| self.is_idle[0]).and_then(|first| longest(0..first.start));
        [before, cuts.last().filter(|_| self.is_idle[1]).and_then(|last| longest(last.end..count))]
    }

    /// Whether it also falls well below the level at which it starts.
    pub fn swings(&self) -> bool {
        self.heights.iter().any(|height| *height < -0.1 * self.top)
    }

    pub fn blocks(&self) -> usize {
        self.heights.len()
    }

    /// Whether most of a cut lies at one level. The force of a passing tooth never does.
    pub fn holds_level(&self, cut: &Range<usize>) -> bool {
        let heights = &self.heights[cut.clone()];
        let level = median(heights);
        2 * heights.iter().filter(|height| (*height - level).abs() < 0.06 * level).count()
            > heights.len()
    }

    /// The part of a cut between its ramps.
    pub fn plateau(&self, cut: Range<usize>) -> Range<usize> {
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

/// The stretches of `span` in which `holds` is true.
fn runs(span: Range<usize>, holds: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for at in span.filter(|&at| holds(at)) {
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ => runs.push(at..at + 1),
        }
    }
    runs
}
