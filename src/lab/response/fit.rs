//! Modes from a direct response: H(f) = Σ 1/(k (1 − r² + 2iζr)), with r = f/fₙ.
//!
//! They are added one by one, each where it explains most of what is left, and then all are fitted
//! together by Levenberg and Marquardt's method. A constant and a term in 1/f² stand for the modes
//! far above and far below the band.

use nalgebra::{Complex, DMatrix, DVector};

use super::Point;
use crate::data::results::vibration::Mode;
use crate::data::statistics::median;
use crate::io::limits;

/// Points nearer to each other than this share of their frequency are merged.
const FINEST: f64 = 1e-3;
/// A mode is kept if it takes away this share of the squared error, and has this share of the greatest peak.
const GAIN: f64 = 0.15;
const SMALLEST: f64 = 0.015;

#[derive(Clone)]
pub struct Fit {
    points: Vec<Point>,
    weights: Vec<f64>,
    /// The two further terms, and then for each mode the logarithms of fₙ, ζ and 1/k.
    values: DVector<f64>,
}

fn merged(points: &[Point]) -> Vec<Point> {
    let bin = |point: &Point| (point.0.ln() / FINEST).floor();
    let mean = |own: &[Point]| {
        let count = own.len() as f64;
        (
            own.iter().map(|point| point.0).sum::<f64>() / count,
            own.iter().map(|point| point.1).sum::<Complex<f64>>() / count,
        )
    };
    points.chunk_by(|a, b| bin(a) == bin(b)).map(mean).collect()
}

/// Each point counts by the stretch of frequency that it stands for, and the less, the noisier it is there.
fn weights(points: &[Point]) -> Vec<f64> {
    const NEAR: usize = 12;
    let last = points.len() - 1;
    let around = |values: &[f64], at: usize| {
        median(&values[at.saturating_sub(NEAR)..(at + NEAR).min(last) + 1])
    };
    let beside = |at: usize| (points[at.saturating_sub(1)], points[(at + 1).min(last)]);
    let bends: Vec<f64> = (0..=last)
        .map(|at| ((beside(at).0.1 + beside(at).1.1) / 2.0 - points[at].1).norm())
        .collect();
    let noises: Vec<f64> = (0..=last).map(|at| around(&bends, at)).collect();
    let sizes: Vec<f64> = points.iter().map(|point| point.1.norm()).collect();
    let peak = sizes
        .iter()
        .zip(&noises)
        .map(|(size, noise)| size - 5.0 * noise)
        .fold(median(&sizes), f64::max);
    let weight = |at: usize| {
        let stretch = (beside(at).1.0 - beside(at).0.0) / points[at].0.max(0.1 * points[last].0);
        let doubt = noises[at].hypot(0.02 * peak);
        stretch.sqrt() / doubt.max(1e-150)
    };
    (0..=last).map(weight).collect()
}

/// Of a mode with these fₙ, ζ and 1/k, and how it changes with the logarithm of each.
fn response(
    [natural, damping, compliance]: [f64; 3],
    frequency: f64,
) -> (Complex<f64>, [Complex<f64>; 3]) {
    let r = frequency / natural;
    let inverse = Complex::new(1.0 - r * r, 2.0 * damping * r).inv();
    let (value, damped) = (compliance * inverse, Complex::new(0.0, 2.0 * damping * r));
    (value, [value * inverse * (damped - 2.0 * r * r), -value * inverse * damped, value])
}

fn height([_, damping, compliance]: [f64; 3]) -> f64 {
    compliance / (2.0 * damping)
}

impl Fit {
    pub fn new(points: &[Point]) -> Self {
        let points = Some(merged(points))
            .filter(|merged| merged.len() >= 100)
            .unwrap_or_else(|| points.to_vec());
        Self { weights: weights(&points), points, values: DVector::zeros(2) }
    }

    fn band(&self) -> [f64; 2] {
        [self.points[0].0, self.points[self.points.len() - 1].0]
    }

    fn all(&self) -> Vec<[f64; 3]> {
        self.values.as_slice()[2..]
            .as_chunks()
            .0
            .iter()
            .map(|logs: &[f64; 3]| logs.map(f64::exp))
            .collect()
    }

    /// Whether enough of a mode's peak lies within the band to tell its three values.
    fn is_inside(&self, [natural, damping, _]: [f64; 3]) -> bool {
        let [from, to] = self.band();
        from < natural * (1.0 - 0.5 * damping)
            && natural * (1.0 + 0.5 * damping) < to
            && damping < 0.45
    }

    /// Those within the band, by rising frequency.
    pub fn modes(&self) -> Vec<Mode> {
        let inside = self.all().into_iter().filter(|&mode| self.is_inside(mode));
        let mut modes: Vec<Mode> = inside
            .map(|[frequency_hz, damping, compliance]| Mode {
                frequency_hz,
                damping,
                stiffness_n_per_um: 1.0 / compliance,
            })
            .collect();
        modes.sort_by(|a, b| a.frequency_hz.total_cmp(&b.frequency_hz));
        modes
    }

    /// Where the response climbs to an end of the band as high as matters: whether it is the upper, and its frequency.
    pub fn outside(&self) -> Option<(bool, f64)> {
        let greatest = self
            .all()
            .into_iter()
            .filter(|&mode| self.is_inside(mode))
            .map(height)
            .fold(0.0, f64::max);
        let [from, to] = self.band();
        let climbs = |&(is_above, end): &(bool, f64)| {
            let size = |frequency: f64| self.at(frequency).norm();
            let within = if is_above { (0.8 * end).max(from) } else { (1.25 * end).min(to) };
            size(end) > 0.25 * greatest
                && size(end) > 1.25 * size(within)
                && (is_above || from > 0.1 * to)
        };
        [(true, to), (false, from)].into_iter().find(climbs)
    }

    fn with(&self, modes: &[[f64; 3]], frequency: f64) -> Complex<f64> {
        let rest = self.values[0] + self.values[1] * (self.points[0].0 / frequency).powi(2);
        modes.iter().map(|&mode| response(mode, frequency).0).sum::<Complex<f64>>() + rest
    }

    pub fn at(&self, frequency: f64) -> Complex<f64> {
        self.with(&self.all(), frequency)
    }

    /// With their weights.
    fn errors(&self) -> Vec<Complex<f64>> {
        let modes = self.all();
        self.points
            .iter()
            .zip(&self.weights)
            .map(|(point, weight)| (point.1 - self.with(&modes, point.0)) * weight)
            .collect()
    }

    fn cost(&self) -> f64 {
        self.errors().iter().map(Complex::norm_sqr).sum()
    }

    pub fn misfit(&self) -> f64 {
        (self.cost()
            / self
                .points
                .iter()
                .zip(&self.weights)
                .map(|(point, weight)| (point.1 * weight).norm_sqr())
                .sum::<f64>())
        .sqrt()
    }

    /// A structure takes up energy, so the imaginary part of a direct response lies below 0.
    pub fn is_reversed(&self) -> bool {
        self.points
            .iter()
            .zip(&self.weights)
            .map(|(point, weight)| point.1.im * point.1.norm() * weight * weight)
            .sum::<f64>()
            > 0.0
    }

    /// Whether the imaginary part also peaks above 0, as only that between two places can.
    pub fn has_reversed_peak(&self) -> bool {
        let heights: Vec<f64> = self
            .points
            .windows(5)
            .map(|near| median(&near.iter().map(|point| point.1.im).collect::<Vec<_>>()))
            .collect();
        let (deepest, last) = (heights.iter().copied().fold(0.0, f64::min), heights.len() - 1);
        let is_peak = |at: usize| {
            // Noise and drift at either end of the band make no peak that falls off on both sides.
            let falls = |side: &[f64]| side.iter().any(|height| *height < 0.3 * heights[at]);
            heights[at] > -0.3 * deepest
                && at > last / 10
                && falls(&heights[..at])
                && falls(&heights[at..])
        };
        (0..=last).any(is_peak)
    }

    /// The mode whose imaginary part takes most from the errors.
    fn next_mode(&self) -> Option<[f64; 3]> {
        let (errors, [from, to], mut best) = (self.errors(), self.band(), (0.0, None));
        for damping in [0.004, 0.012, 0.035, 0.1] {
            let frequencies = std::iter::successors(Some(from), |frequency| {
                Some(frequency * (1.0 + 0.7 * damping))
            });
            for natural in frequencies.take_while(|&frequency| frequency < 1.1 * to) {
                let [start, end] = [-6.0, 6.0].map(|widths| {
                    self.points
                        .partition_point(|point| point.0 < natural * f64::exp(widths * damping))
                });
                let (along, square) = (start..end).fold((0.0, 0.0), |(along, square), at| {
                    let shape = self.weights[at]
                        * response([natural, damping, 1.0], self.points[at].0).0.im;
                    (along + shape * errors[at].im, square + shape * shape)
                });
                if end - start >= 4 && along > 0.0 && along * along / square > best.0 {
                    best = (along * along / square, Some([natural, damping, along / square]));
                }
            }
        }
        best.1
    }

    fn refine(&mut self) {
        let (mut cost, mut caution, [from, to]) = (self.cost(), 1e-3, self.band());
        for _ in 0..60 {
            let (modes, mut slopes) =
                (self.all(), DMatrix::zeros(2 * self.points.len(), self.values.len()));
            for (row, (&(frequency, _), weight)) in
                self.points.iter().zip(&self.weights).enumerate()
            {
                let rest = [1.0, (from / frequency).powi(2)].map(Complex::from);
                for (column, slope) in rest
                    .into_iter()
                    .chain(modes.iter().flat_map(|&mode| response(mode, frequency).1))
                    .enumerate()
                {
                    (slopes[(2 * row, column)], slopes[(2 * row + 1, column)]) =
                        (weight * slope.re, weight * slope.im);
                }
            }
            let errors = DVector::from_iterator(
                slopes.nrows(),
                self.errors().into_iter().flat_map(|error| [error.re, error.im]),
            );
            let (square, downhill, start, before) =
                (slopes.tr_mul(&slopes), slopes.tr_mul(&errors), self.values.clone(), cost);
            while cost == before && caution < 1e8 {
                let damped = &square + DMatrix::from_diagonal(&(square.diagonal() * caution));
                self.values = &start
                    + damped
                        .cholesky()
                        .map_or_else(|| 0.0 * &start, |factors| factors.solve(&downhill));
                for logs in self.values.as_mut_slice()[2..].chunks_mut(3) {
                    logs[0] = logs[0].clamp((0.3 * from).ln(), (3.0 * to).ln());
                    logs[1] = logs[1].clamp(2e-4_f64.ln(), 0.5_f64.ln());
                }
                match self.cost() {
                    lower if lower < cost => (cost, caution) = (lower, caution / 5.0),
                    _ => (self.values, caution) = (start.clone(), caution * 8.0),
                }
            }
            if cost > (1.0 - 1e-6) * before {
                break;
            }
        }
    }

    /// With so many modes in the band, or else with all that stand out.
    pub fn with_modes(mut self, wanted: Option<usize>) -> Self {
        self.refine();
        while self.modes().len() < wanted.unwrap_or(limits::FITTED_MODES)
            && self.all().len() < self.modes().len() + 3
            && self.misfit() > 1e-3
            && let Some(mode) = self.next_mode()
        {
            let mut more = self.clone();
            more.values.extend(mode.map(f64::ln));
            more.refine();
            let heights: Vec<f64> =
                more.all().into_iter().filter(|&mode| more.is_inside(mode)).map(height).collect();
            let all_matter =
                heights.iter().all(|own| heights.iter().all(|other| *own > SMALLEST * other));
            let share_left = more.cost() / self.cost();
            let is_better = if wanted.is_some() {
                share_left < 0.999
            } else {
                share_left < 1.0 - GAIN && (all_matter || share_left < 0.5)
            };
            if !is_better || more.modes().len() > wanted.unwrap_or(usize::MAX) {
                break;
            }
            self = more;
        }
        self
    }
}
