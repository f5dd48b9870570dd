//! Finds the idle parts of a recording, and its steady cut.

pub mod glitches;
mod guides;
mod period;
mod rise;

use std::ops::Range;

pub use self::guides::guides;
use self::period::SLOWEST_TEETH;
use self::rise::{Blocks, Rise};
use super::{Channel, Recording};
use crate::data::statistics::{deviation, mean};
use crate::data::units;
use crate::lab::formats::names::Nature;

/// A recording is judged by the means of this many blocks, or of fewer if it is noisy.
const BLOCKS: [usize; 3] = [400, 100, 30];

/// Stretches of samples.
pub struct Phases {
    /// Before the cut, after it, or both.
    pub idle: Vec<Range<usize>>,
    /// The longest cut, and its part between the ramps.
    cut: Range<usize>,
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
    /// A load that cuts at another time, as one of another test does.
    pub stranger: Option<usize>,
}

/// The phases that one channel shows, and its height. `rate` is known if the recording has a time.
fn phases(
    values: &[f64],
    channel: usize,
    period: Option<f64>,
    rate: Option<f64>,
) -> Option<(Phases, f64)> {
    let (Blocks { step, width }, rise) = BLOCKS.into_iter().find_map(|count| {
        let blocks = Blocks::new(values.len(), count, period);
        Some((
            blocks,
            Rise::new(values, Some(blocks).filter(|blocks| blocks.width < values.len())?)?,
        ))
    })?;
    let (cuts, count) = (rise.cuts(), rise.blocks());
    let (longest, [before, after]) = (cuts.iter().max_by_key(|cut| cut.len())?, rise.rests(&cuts));

    // In a revolution or two, no period can be found, and the gaps between teeth look like rests.
    let seconds = |samples: usize| rate.map(|rate| samples as f64 / rate);
    let rests_briefly = [&before, &after].into_iter().flatten().all(|rest| rest.len() < count / 10);
    let is_brief = seconds(longest.len() * step).is_some_and(|cut| cut < SLOWEST_TEETH[0] / 2.0);
    let is_short = seconds(values.len()).is_none_or(|all| all < SLOWEST_TEETH[1]);
    let may_be_teeth = is_brief || (rests_briefly && is_short && (cuts.len() > 1 || rise.swings()));
    if period.is_none() && may_be_teeth && !rise.holds_level(longest) {
        return None;
    }

    let idle = |rest: Range<usize>| {
        let start = if rest.start == 0 {
            0
        } else {
            (rest.start + rest.len() / 10) * step + (width - step) / 2
        };
        // A block at rest may end just where a tooth would have come, so only half of the last is counted.
        let last = rest.end - 1 - (rest.len() - 1).div_ceil(10);
        let end = if rest.end == count { values.len() } else { last * step + step.max(width / 2) };
        Some(start..end).filter(|part| !part.is_empty())
    };
    let mut idle: Vec<Range<usize>> =
        [before, after].into_iter().flatten().filter_map(idle).collect();
    if let [first, last] = idle.clone().as_slice() {
        idle.retain(|part| {
            !is_on_ramp(values, part, if part == first { last } else { first }, rise.top)
        });
    }
    let samples = |blocks: &Range<usize>| blocks.start * step..(blocks.end - 1) * step + width;
    // A level to which several cuts return is a zero, however great it is.
    let is_sure = rise.is_sure || (cuts.len() > 2 && idle.len() == 2);
    let (cut, steady) = (samples(longest), samples(&rise.plateau(longest.clone())));
    (!idle.is_empty())
        .then_some((Phases { idle, cut, steady, cuts: cuts.len(), channel, is_sure }, rise.top))
}

/// Whether a very short `part` at one end lies on the cut's ramp: it is off the `other` idle part's
/// level, and the drift in that one does not lead there.
fn is_on_ramp(values: &[f64], part: &Range<usize>, other: &Range<usize>, top: f64) -> bool {
    if 50 * part.len() > values.len() || other.len() < 4 * part.len() {
        return false;
    }
    let (early, late) = values[other.clone()].split_at(other.len() / 2);
    let slope = (mean(late) - mean(early)) / (other.len() as f64 / 2.0);
    let apart = (part.start + part.end) as f64 / 2.0 - (other.start + other.end) as f64 / 2.0;
    let offset = mean(&values[part.clone()]) - mean(&values[other.clone()]);
    offset.abs() > 0.03 * top && (offset - slope * apart).abs() > 0.5 * offset.abs()
}

/// The length of a short recording that ends where it began, as whole revolutions do.
fn own_period(values: &[f64], rate: Option<f64>) -> Option<f64> {
    let part = (values.len() / 50).max(1);
    let [first, last] = [&values[..part], &values[values.len() - part..]].map(mean);
    let is_short = rate.is_some_and(|rate| values.len() as f64 / rate < SLOWEST_TEETH[0]);
    (is_short && (first - last).abs() < 0.5 * deviation(values)).then_some(values.len() as f64)
}

pub fn find(recording: &Recording) -> Course {
    let (guides, channels) = (guides(recording), &recording.channels);
    if recording.time.len() < 20 || guides.is_empty() {
        return Course { guides, period: None, phases: None, rival: None, stranger: None };
    }
    let (lead, rate) = (&channels[guides[0]], recording.has_time.then_some(recording.rate));
    let alike =
        guides.iter().map(|&index| &channels[index]).filter(|channel| channel.unit == lead.unit);
    let period = period::of_teeth(
        &alike.take(3).map(|channel| &channel.values[..]).collect::<Vec<_>>(),
        rate,
    );
    let mut found: Vec<(Phases, f64)> = guides
        .iter()
        .take(16)
        .filter_map(|&index| phases(&channels[index].values, index, period, rate))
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
    let Some((mut phases, top)) = found.next().filter(|first| !is_dwarfed(first)) else {
        let period = period.or_else(|| own_period(&lead.values, rate));
        return Course { guides, period, phases: None, rival: None, stranger: None };
    };
    let lies_in = |inner: &Range<usize>, outer: &Range<usize>| {
        10 * (inner.end.min(outer.end).saturating_sub(inner.start.max(outer.start)))
            > 9 * inner.len()
    };
    let is_stranger = |(other, own_top): &&(Phases, f64)| {
        let is_comparable =
            channels[other.channel].unit == channels[phases.channel].unit && *own_top > 0.2 * top;
        let overlaps = lies_in(&phases.steady, &other.cut) || lies_in(&other.steady, &phases.cut);
        is_comparable
            && other.is_sure
            && (other.cuts, phases.cuts) == (1, 1)
            && 4 * other.cut.len() > phases.cut.len()
            && !overlaps
    };
    let stranger = found.as_slice().iter().find(is_stranger).map(|(other, _)| other.channel);
    // A spindle runs for longer than it cuts.
    let mut rival = None;
    for (other, _) in found.filter(|_| lead.nature == Nature::Unknown) {
        let is_within =
            phases.steady.start <= other.steady.start && other.steady.end <= phases.steady.end;
        if is_within && other.is_sure && 4 * other.steady.len() < 3 * phases.steady.len() {
            rival = Some(std::mem::replace(&mut phases, other).channel);
        }
    }
    Course { guides, period, phases: Some(phases), rival, stranger }
}
