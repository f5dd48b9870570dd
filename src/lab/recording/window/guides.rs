//! Which channels have a say in finding the cut.

use crate::data::statistics::{deviation, root_mean_square};
use crate::data::units;
use crate::lab::formats::names::Nature;
use crate::lab::recording::{Channel, Recording};

/// Whether a channel is a set point or a state, which mostly stands still or moves evenly.
fn is_commanded(values: &[f64]) -> bool {
    let even = values
        .array_windows()
        .filter(|[a, b, c]| (a - 2.0 * b + c).abs() <= 1e-9 * b.abs())
        .count();
    10 * even > 8 * values.len()
}

/// Whether a channel only counts up, in whole numbers.
fn is_counter(values: &[f64]) -> bool {
    let rises = values.array_windows().filter(|[a, b]| b > a).count();
    rises >= 20 && values.is_sorted() && values.iter().all(|value| value.fract() == 0.0)
}

/// The loads, or else the channels that may be some. Forces know best; among them, the greatest.
pub fn guides(recording: &Recording) -> Vec<usize> {
    let channels = &recording.channels;
    let newtons = |channel: &Channel| {
        units::are_alike(&channel.unit, "N")
            .then(|| units::factor(&channel.unit, "N").unwrap_or(1.0))
    };
    let tiers: [&dyn Fn(&Channel) -> bool; 3] = [
        &|channel| channel.nature == Nature::Load && !is_counter(&channel.values),
        &|channel| {
            channel.nature == Nature::Unknown
                && !is_commanded(&channel.values)
                && !is_counter(&channel.values)
        },
        &|channel| channel.nature != Nature::Other,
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
