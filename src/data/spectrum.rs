//! The Fourier transform of evenly spaced samples.

use nalgebra::Complex;
use realfft::RealFftPlanner;

/// For each signal, the sums for the harmonics from 0 to half its length.
pub fn transforms(signals: impl IntoIterator<Item = Vec<f64>>) -> Vec<Vec<Complex<f64>>> {
    let mut planner = RealFftPlanner::new();
    let transform = |mut signal: Vec<f64>| {
        let plan = planner.plan_fft_forward(signal.len());
        let mut harmonics = plan.make_output_vec();
        plan.process(&mut signal, &mut harmonics).map(|()| harmonics).unwrap_or_default()
    };
    signals.into_iter().map(transform).collect()
}

/// The amplitude of each harmonic about the mean, seen through Hann's window.
pub fn amplitudes(signal: &[f64]) -> Vec<f64> {
    let (mean, count) = (super::statistics::mean(signal), signal.len() as f64);
    let window = |i: usize| 1.0 - (std::f64::consts::TAU * i as f64 / count).cos();
    let windowed = signal.iter().enumerate().map(|(i, x)| (x - mean) * window(i)).collect();
    transforms([windowed]).concat().iter().map(|sum| 2.0 * sum.norm() / count).collect()
}
