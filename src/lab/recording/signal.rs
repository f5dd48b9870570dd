//! Filtering a channel, and finding its frequencies.

use std::f64::consts::TAU;

use biquad::{Biquad, Coefficients, DirectForm2Transposed, Q_BUTTERWORTH_F64, ToHertz, Type};
use realfft::RealFftPlanner;
use serde::Serialize;

use crate::data::number::short;
use crate::data::statistics::{mean, median};
use crate::io::error::{Error, Result};

const LONGEST_SEGMENT: usize = 1 << 16;
const MOST_SEGMENTS: usize = 32;

/// A second-order Butterworth filter, run forwards and backwards so that nothing is delayed.
pub fn low_pass(values: &mut [f64], rate: f64, cutoff: f64) -> Result<()> {
    let usable = (1e-6 * rate..0.5 * rate).contains(&cutoff).then(|| {
        Coefficients::from_params(Type::LowPass, rate.hz(), cutoff.hz(), Q_BUTTERWORTH_F64).ok()
    });
    let coefficients = usable.flatten().ok_or_else(|| {
        Error::input(format!(
            "a recording at {} Hz cannot be filtered at {} Hz",
            short(rate),
            short(cutoff)
        ))
        .cure(format!("give a frequency above 0 and below {} Hz", short(rate / 2.0)))
    })?;
    for _ in 0..2 {
        // Starting from the level of the first period keeps a step out of the result.
        let level = mean(&values[..((rate / cutoff) as usize).min(values.len())]);
        let mut filter = DirectForm2Transposed::<f64>::new(coefficients);
        values.iter_mut().for_each(|value| *value = filter.run(*value - level) + level);
        values.reverse();
    }
    Ok(())
}

#[derive(Clone, Copy, Serialize)]
pub struct Tone {
    pub frequency_hz: f64,
    pub amplitude: f64,
}

/// The three strongest frequencies that stand out from the noise, by Welch's method.
pub fn tones(values: &[f64], rate: f64) -> Vec<Tone> {
    let length = values.len().min(LONGEST_SEGMENT);
    if length < 32 {
        return Vec::new();
    }
    let (fft, segments) = (
        RealFftPlanner::new().plan_fft_forward(length),
        (values.len() / length).min(MOST_SEGMENTS),
    );
    let (mut spectrum, mut power) = (fft.make_output_vec(), vec![0.0; length / 2 + 1]);
    for segment in
        values.chunks_exact(values.len() / segments).take(segments).map(|part| &part[..length])
    {
        let level = mean(segment);
        let mut tapered: Vec<f64> = segment
            .iter()
            .enumerate()
            .map(|(i, value)| (value - level) * (1.0 - (TAU * i as f64 / length as f64).cos()))
            .collect();
        if fft.process(&mut tapered, &mut spectrum).is_ok() {
            power
                .iter_mut()
                .zip(&spectrum)
                .for_each(|(power, bin)| *power += bin.norm_sqr() / segments as f64);
        }
    }
    let floor = (30.0 * median(&power)).max((1e-10 * mean(values) * length as f64).powi(2));
    let peaks = power
        .array_windows()
        .enumerate()
        .skip(2)
        .filter(|(_, [a, b, c, d, e])| *c > floor && c > a && c > b && c >= d && c >= e);
    let mut tones: Vec<Tone> = peaks
        .map(|(first, near)| {
            let total: f64 = near.iter().sum();
            let center =
                near.iter().zip(first..).map(|(power, bin)| power * bin as f64).sum::<f64>()
                    / total;
            // The Hann taper spreads a tone's power over 1.5 bins.
            Tone {
                frequency_hz: center * rate / length as f64,
                amplitude: 2.0 * (total / 1.5).sqrt() / length as f64,
            }
        })
        .collect();
    tones.sort_by(|a, b| b.amplitude.total_cmp(&a.amplitude));
    let strongest = tones.first().map_or(0.0, |tone| tone.amplitude);
    tones.into_iter().take(3).filter(|tone| tone.amplitude > 0.1 * strongest).collect()
}
