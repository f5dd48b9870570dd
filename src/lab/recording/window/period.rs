//! The period at which teeth pass, as opposed to that at which cuts follow each other.

use realfft::RealFftPlanner;

use crate::data::statistics::{mean, median, quantile, sorted};

/// A longer recording is first averaged down to this many samples.
const MOST_SAMPLES: usize = 1 << 17;
/// Teeth pass within the first of these periods, in seconds, and cuts take longer than the second.
pub const SLOWEST_TEETH: [f64; 2] = [0.25, 2.0];

/// In samples. `rate` is known if the recording has a time.
pub fn of_teeth(channels: &[&[f64]], rate: Option<f64>) -> Option<f64> {
    let size = channels.first()?.len().div_ceil(MOST_SAMPLES).max(1);
    let channels: Vec<Vec<f64>> =
        channels.iter().map(|values| values.chunks_exact(size).map(mean).collect()).collect();
    let count = channels[0].len();
    let mut differences = vec![0.0; (count as f64 / 2.2) as usize];
    channels.iter().for_each(|values| add_differences(values, &mut differences));
    let mut longest = differences.len();
    loop {
        let period = first_dip(&differences[..longest], count)?;
        let is_teeth = match rate.map(|rate| period as f64 * size as f64 / rate) {
            Some(seconds) if seconds <= SLOWEST_TEETH[0] => true,
            Some(seconds) if seconds > SLOWEST_TEETH[1] => false,
            _ => !has_plateaus(&channels[0], period),
        };
        if is_teeth {
            return Some(refined(&differences, period) * size as f64);
        }
        longest = period / 4;
    }
}

/// Adds, for each lag, the mean square of the difference between the signal and itself that much later.
fn add_differences(values: &[f64], sums: &mut [f64]) {
    let (count, level, length) =
        (values.len(), mean(values), (2 * values.len()).next_power_of_two());
    let mut planner = RealFftPlanner::new();
    let (forward, inverse) = (planner.plan_fft_forward(length), planner.plan_fft_inverse(length));
    let mut signal: Vec<f64> = values
        .iter()
        .map(|value| value - level)
        .chain(std::iter::repeat(0.0))
        .take(length)
        .collect();
    let mut spectrum = forward.make_output_vec();
    let is_done = forward.process(&mut signal, &mut spectrum).is_ok() && {
        spectrum.iter_mut().for_each(|bin| *bin = bin.norm_sqr().into());
        inverse.process(&mut spectrum, &mut signal).is_ok()
    };
    let mut squares = 2.0 * values.iter().map(|value| (value - level).powi(2)).sum::<f64>();
    for (lag, sum) in sums.iter_mut().enumerate().filter(|_| is_done) {
        *sum += (squares - 2.0 * signal[lag] / length as f64).max(0.0) / (count - lag) as f64;
        squares -= (values[lag] - level).powi(2) + (values[count - 1 - lag] - level).powi(2);
    }
}

/// The shortest lag at which the differences dip nearly as deep as they ever do.
fn first_dip(differences: &[f64], count: usize) -> Option<usize> {
    let (mut peak, mut depths) = (1e-300_f64, Vec::new());
    for difference in differences {
        peak = peak.max(*difference);
        depths.push(if peak > 1e-300 && depths.len() > 1 { 1.0 - difference / peak } else { 0.0 });
    }
    let deepest = depths.iter().copied().fold(0.0, f64::max);
    let start = depths
        .iter()
        .position(|&depth| depth > 0.85 * deepest)
        .filter(|_| deepest > (0.2 + 6.0 / (count as f64).sqrt()).min(0.8))?;
    let dip = (start..depths.len().min(start + start / 3 + 2))
        .min_by(|&a, &b| differences[a].total_cmp(&differences[b]))?;
    (dip + 1 < depths.len()).then_some(dip)
}

/// The period to a fraction of a sample, from the dips at ever greater multiples of it.
fn refined(differences: &[f64], period: usize) -> f64 {
    let (mut period, mut multiple) = (period as f64, 1.0);
    loop {
        let (middle, reach) = (period * multiple, (0.1 * period).max(1.0));
        let near = ((middle - reach).round() as usize).max(1)..=(middle + reach).round() as usize;
        if near.end() + 1 >= differences.len() {
            return period;
        }
        let dip =
            near.clone().min_by(|&a, &b| differences[a].total_cmp(&differences[b])).unwrap_or(1);
        let [before, at, after] = [dip - 1, dip, dip + 1].map(|lag| differences[lag]);
        if at > before || at > after || before + after <= 2.0 * at {
            return period;
        }
        period = (dip as f64 + 0.5 * (before - after) / (before + after - 2.0 * at)) / multiple;
        multiple *= 2.0;
    }
}

/// Whether the signal rests and then holds a level, as in separate cuts. A tooth's force never holds.
fn has_plateaus(values: &[f64], period: usize) -> bool {
    let smooth: Vec<f64> = values.chunks((period / 40).max(1)).map(mean).collect();
    let order = sorted(&smooth);
    let [low, high] = [0.02, 0.98].map(|share| quantile(&order, share));
    let (lower, upper) = order.split_at(order.partition_point(|&value| value < (low + high) / 2.0));
    let holds = |half: &[f64]| {
        let level = median(half);
        10 * half.iter().filter(|value| (*value - level).abs() < 0.08 * (high - low)).count()
            > 7 * half.len()
    };
    // Cuts of different heights and lengths each hold a level of their own.
    let holds_each = |parts: usize| {
        let smooth: Vec<f64> = values.chunks(period / parts).map(mean).collect();
        [true, false].into_iter().all(|is_upper| {
            let own =
                || smooth.array_windows().filter(|[a, _]| (*a > (low + high) / 2.0) == is_upper);
            let is_level = |[a, b]: &&[f64; 2]| (b - a).abs() * (parts as f64) < 0.8 * (high - low);
            10 * own().filter(is_level).count() > 7 * own().count()
        })
    };
    period >= 20
        && ((holds(lower) && holds(upper))
            || [40, 160].into_iter().any(|parts| period >= 2 * parts && holds_each(parts)))
}
