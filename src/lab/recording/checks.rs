//! Reasons why a mean over the window may be wrong.

use std::ops::Range;

use super::Channel;
use crate::data::number::significant;
use crate::data::statistics::{deviation, extent, mean};
use crate::io::error::Warning;

/// Of an idle part in which a charge amplifier was held in reset, so that it shows no true zero.
pub fn reset(channel: &Channel, idle: &Range<usize>, window: &Range<usize>) -> Option<Warning> {
    const LOOK: usize = 40;
    let values = &channel.values;
    let held = values[idle.start.midpoint(idle.end)];
    let is_held = |value: &&f64| **value == held;
    if 10 * values[idle.clone()].iter().filter(is_held).count() < 9 * idle.len() {
        return None;
    }
    // When the reset ends, the signal jumps to its own offset and rests there.
    let after: Vec<f64> = match idle.end <= window.start {
        true => values[idle.start..].iter().skip_while(is_held).take(LOOK).copied().collect(),
        false => values[..idle.end].iter().rev().skip_while(is_held).take(LOOK).copied().collect(),
    };
    let (jump, cut) = (mean(&after) - held, mean(&values[window.clone()]) - held);
    let rests = after.len() == LOOK && deviation(&after) < 0.25 * jump.abs();
    (rests && (0.02..0.5).contains(&(jump / cut).abs())).then(|| {
        let message = format!(
            "`{}` is held at {} and then rests at {}; the amplifier seems to have been in reset, so the zero is doubtful",
            channel.name,
            significant(held, 3),
            significant(held + jump, 3)
        );
        Warning::new("amplifier_reset", message, "cut the reset off the recording, so that it starts with the idle tool")
    })
}

/// Of a channel that ran into the end of its range.
pub fn clipping(channel: &Channel, window: &Range<usize>) -> Option<Warning> {
    let (values, [least, greatest]) = (&channel.values, extent(channel.values.iter().copied())?);
    let is_clipped = |&limit: &f64| {
        let held = values[window.clone()]
            .array_windows()
            .filter(|[a, b]| *a == limit && *b == limit)
            .count();
        if held < (window.len() / 200).max(4) || limit.abs() < 0.3 * least.abs().max(greatest.abs())
        {
            return false;
        }
        // A made-up signal holds its level too, but has no noise elsewhere; a coarse one holds many levels.
        let elsewhere = values.array_windows().filter(|three: &&[f64; 3]| !three.contains(&limit));
        let (count, bent) = elsewhere.fold((0, 0), |(count, bent), [a, b, c]| {
            (count + 1, bent + usize::from((a - 2.0 * b + c).abs() > 1e-9 * limit.abs()))
        });
        let next = values
            .iter()
            .filter(|&&value| value != limit)
            .map(|value| (value - limit).abs())
            .fold(f64::MAX, f64::min);
        let near = values
            .iter()
            .filter(|&&value| value != limit && (value - limit).abs() < 2.5 * next)
            .count();
        2 * bent > count && held > 2 * near
    };
    let limit = [greatest, least].into_iter().find(is_clipped)?;
    let message = format!(
        "`{}` is clipped at {} {}, so its mean and peaks are too small",
        channel.name,
        significant(limit, 4),
        channel.unit
    );
    Some(Warning::new("clipped", message.replace(" ,", ","), "record again with a wider range"))
}

/// The means of up to eight parts of a window, each of whole periods.
fn parts(values: &[f64], period: Option<f64>) -> Vec<f64> {
    let period = period.unwrap_or(1.0);
    let periods = (values.len() as f64 / period + 1e-6) as usize;
    let count = periods.min(8);
    let border = |part: usize| {
        (((part * periods / count.max(1)) as f64 * period).round() as usize).min(values.len())
    };
    (0..count)
        .map(|part| border(part)..border(part + 1))
        .filter(|part| !part.is_empty())
        .map(|part| mean(&values[part]))
        .collect()
}

/// What is known of the zero that was taken off.
pub struct Zero<'a> {
    pub idle: &'a [Range<usize>],
    pub is_taken_off: bool,
}

/// Of a load that does not hold still over a window that was not asked for, or whose zero may have moved.
pub fn steadiness(
    channel: &Channel,
    window: &Range<usize>,
    period: Option<f64>,
    zero: &Zero<'_>,
) -> Option<Warning> {
    const CHOOSE: &str = "look at it with `--plot`, and choose a window with `--from` and `--to`";
    let (name, values) = (&channel.name, &channel.values);
    let (level, parts) =
        (mean(&values[window.clone()]).abs(), parts(&values[window.clone()], period));
    let [least, greatest] =
        extent(parts.iter().copied()).filter(|_| window.len() >= 20 && level > 0.0)?;
    let percent = |size: f64| (100.0 * size / level).min(999.0).round();
    if greatest - least > if zero.idle.is_empty() { 0.1 } else { 0.25 } * level {
        return Some(Warning::new(
            "unsteady",
            format!(
                "`{name}` is not steady in the window: the means of its parts differ by {} %",
                percent(greatest - least)
            ),
            CHOOSE,
        ));
    }
    // The scatter from one part to the next tells the noise, whatever the trend.
    let steps: Vec<f64> = parts.array_windows().map(|[a, b]| b - a).collect();
    let scatter =
        if steps.len() > 2 { deviation(&steps) / (2.0 * parts.len() as f64).sqrt() } else { 0.0 };
    let of_idle =
        |part: &Range<usize>| deviation(&values[part.clone()]) / (part.len() as f64).sqrt();
    let idle = zero.idle.iter().filter(|part| zero.is_taken_off && part.len() > 2);
    let noise = idle.clone().map(|part| deviation(&values[part.clone()])).fold(0.0, f64::max)
        / (window.len() as f64).sqrt();
    let doubt = 2.5
        * scatter.max(noise).hypot(
            idle.map(of_idle).map(|error| error * error).sum::<f64>().sqrt()
                / zero.idle.len().max(1) as f64,
        );
    if doubt > 0.03 * level {
        return Some(Warning::new(
            "noisy",
            format!(
                "the noise in `{name}` leaves its mean uncertain by about {} %",
                percent(doubt)
            ),
            "record a longer cut, and longer idle parts",
        ));
    }
    let [only] = zero.idle else { return None };
    let middle = |part: &Range<usize>| (part.start + part.end) as f64 / 2.0;
    let (first, last) =
        (only.start..only.start + only.len() / 2, only.start + only.len() / 2..only.end);
    let change = (mean(&values[last.clone()]) - mean(&values[first.clone()])).abs();
    let is_clear = first.len() > 2 && change > 3.0 * of_idle(&first).hypot(of_idle(&last));
    let (in_cut, in_idle) = (
        mean(&steps).abs() * parts.len() as f64 / window.len() as f64,
        if is_clear { change / (middle(&last) - middle(&first)) } else { 0.0 },
    );
    let drift = in_cut.max(in_idle) * (middle(window) - middle(only)).abs();
    (zero.is_taken_off && drift > 0.02 * level).then(|| {
        Warning::new(
            "drift",
            format!("`{name}` may have drifted by {} % since its one idle part", percent(drift)),
            "record an idle part at each end, so that drift can be removed",
        )
    })
}
