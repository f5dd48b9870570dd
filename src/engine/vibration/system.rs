//! Modes and cut together: a linear system with delays, whose gains repeat.
//!
//! With one coordinate q for each shape, the loads on the shapes are f(t) = Σ G(t) q(t − τ) − B(t) q̇.

use cutforce_api::Vector2;
use nalgebra::{Matrix4x3, Vector4};

use super::slopes::Slopes;
use super::structure::{Oscillator, Structure};
use crate::data::number::significant;
use crate::engine::cutting::loads::heading;
use crate::io::error::Warning;

#[derive(Clone)]
pub struct System {
    pub structure: Structure,
    /// The heading of the machine's frame in that of the cut.
    pub(super) machine: Vector2<f64>,
    /// Time steps of a revolution, and of the cut's shortest period.
    pub(super) steps: usize,
    pub(super) period: usize,
    /// Revolutions of the spindle in one of those of the steps, which count against an orbit.
    pub(super) turns: f64,
    pub(super) terms: Vec<Term>,
    /// B, laid out like a term's gains, for speeds in mm per revolution. Empty without process damping.
    pub(super) damping: Vec<f64>,
    pub spindle_speed: f64,
}

#[derive(Clone)]
pub(super) struct Term {
    /// In revolutions.
    pub delay: f64,
    /// A matrix for each step of the period, row after row.
    pub gains: Vec<f64>,
}

fn greatest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, x| x.abs().max(most))
}

/// Whether `values` repeat after so many, to within a small share of `scale`.
fn repeats(values: &[f64], after: usize, scale: f64) -> bool {
    values.iter().zip(values.iter().skip(after)).all(|(a, b)| (a - b).abs() <= 1e-6 * scale)
}

/// Adds `values` times `weight` to `sums`, as often as they fit.
fn add(sums: &mut [f64], weight: f64, values: &[f64]) {
    for part in sums.chunks_mut(values.len().max(1)) {
        part.iter_mut().zip(values).for_each(|(sum, value)| *sum += weight * value);
    }
}

impl System {
    pub fn new(
        structure: &Structure,
        slopes: &Slopes,
        machine: Vector2<f64>,
        turns: f64,
        spindle_speed: f64,
    ) -> Self {
        let (steps, count) = (slopes.steps, structure.shapes.len());
        let known = if structure.turns_with_tool() { steps } else { slopes.loads.len() };
        let shapes_at = |turned: f64| -> Vec<Vector4<f64>> {
            let tool = if structure.turns_with_tool() { heading(-turned) } else { Vector2::x() };
            structure.shapes.iter().map(|shape| shape.at(tool, machine)).collect()
        };
        let gains = |matrix: &dyn Fn(usize) -> Matrix4x3<f64>, delay: f64| {
            let mut gains = vec![0.0; known * count * count];
            for (step, gains) in gains.chunks_mut(count * count).enumerate() {
                let (matrix, now) = (matrix(step % slopes.loads.len()), step as f64 / steps as f64);
                if matrix != Matrix4x3::zeros() {
                    let (loaded, moved) = (shapes_at(now), shapes_at(now - delay));
                    let pairs = loaded
                        .iter()
                        .flat_map(|a| moved.iter().map(move |b| a.dot(&(matrix * b.xyz()))));
                    gains.iter_mut().zip(pairs).for_each(|(gain, pair)| *gain = pair);
                }
            }
            gains
        };
        let present = |step: usize| {
            -slopes.delayed.iter().map(|each| each.stiffness[step]).sum::<Matrix4x3<f64>>()
        };
        let mut terms = vec![Term { delay: 0.0, gains: gains(&present, 0.0) }];
        terms.extend(slopes.delayed.iter().map(|each| Term {
            delay: each.delay,
            gains: gains(&|step| each.stiffness[step], each.delay),
        }));
        let mut damping = match slopes.damping.is_empty() {
            true => Vec::new(),
            false => gains(&|step| slopes.damping[step].insert_row(3, 0.0), 0.0),
        };

        let longest = terms.iter().map(|term| term.delay).fold(0.0, f64::max) * steps as f64;
        let loads: Vec<f64> = slopes.loads.iter().cycle().take(known).flatten().copied().collect();
        let scale = terms.iter().map(|term| greatest(&term.gains)).fold(0.0, f64::max);
        let is_period = |&period: &usize| {
            known % period == 0
                && period as f64 > longest - 0.5
                && terms.iter().all(|term| repeats(&term.gains, period * count * count, scale))
                && repeats(&loads, 4 * period, greatest(&loads))
        };
        let period = (1..known).find(is_period).unwrap_or(known);
        terms.iter_mut().for_each(|term| term.gains.truncate(period * count * count));
        damping.truncate(period * count * count);
        Self {
            structure: structure.clone(),
            machine,
            steps,
            period,
            turns,
            terms,
            damping,
            spindle_speed,
        }
    }

    /// Whether the two differ only in numbers, and so can be blended.
    fn is_akin(&self, other: &Self) -> bool {
        let shapes = |system: &Self| {
            system.structure.modes.iter().map(|mode| mode.shape).collect::<Vec<_>>()
        };
        self.steps == other.steps && shapes(self) == shapes(other)
    }

    /// The system that lies `share` of the way to a neighbour.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        if share <= 0.0 || share >= 1.0 || !self.is_akin(other) {
            return if share < 0.5 { self } else { other }.clone();
        }
        let mix = |a: f64, b: f64| a + share * (b - a);
        let period = if self.period == other.period { self.period } else { self.steps };
        let size = period * self.structure.shapes.len().pow(2);
        let mut structure = self.structure.clone();
        for (own, other) in structure.modes.iter_mut().zip(&other.structure.modes) {
            *own = Oscillator {
                omega: mix(own.omega, other.omega),
                damping: mix(own.damping, other.damping),
                stiffness: mix(own.stiffness, other.stiffness),
                ..*own
            };
        }
        let mut terms: Vec<Term> = Vec::with_capacity(self.terms.len());
        let mut damping =
            vec![0.0; if self.damping.is_empty() && other.damping.is_empty() { 0 } else { size }];
        for (system, weight) in [(self, 1.0 - share), (other, share)] {
            add(&mut damping, weight, &system.damping);
            for Term { delay, gains } in &system.terms {
                let place = terms
                    .iter()
                    .position(|known| (known.delay - delay).abs() < 1e-6)
                    .unwrap_or_else(|| {
                        terms.push(Term { delay: *delay, gains: vec![0.0; size] });
                        terms.len() - 1
                    });
                add(&mut terms[place].gains, weight, gains);
            }
        }
        Self { structure, period, turns: mix(self.turns, other.turns), terms, damping, ..*self }
    }

    /// Of one revolution of the steps.
    pub(super) fn seconds(&self, rpm: f64) -> f64 {
        60.0 * self.turns / rpm
    }

    /// Whether all modes die out between two teeth. A vibration then swells within each tooth's
    /// cut, by far more than its growth from tooth to tooth tells.
    pub fn rests(&self, rpm: f64) -> bool {
        const DECAY: f64 = 12.0;
        let steps = self.terms[0].gains.chunks(self.structure.shapes.len().pow(2));
        let idle: Vec<bool> = steps.map(|gains| greatest(gains) == 0.0).collect();
        let longest = idle
            .repeat(2)
            .split(|&is_idle| !is_idle)
            .map(<[bool]>::len)
            .max()
            .filter(|&count| count < self.period);
        let seconds = longest.unwrap_or(0) as f64 * self.seconds(rpm) / self.steps as f64;
        self.structure.modes.iter().all(|mode| mode.damping * mode.omega * seconds > DECAY)
    }

    /// How often the fastest mode swings in the cut's shortest period, when the cut stiffens it most.
    pub fn waves(&self, rpm: f64) -> f64 {
        let count = self.structure.shapes.len();
        let stiffened = |mode: &Oscillator| {
            let own =
                self.terms[0].gains.iter().skip(mode.shape * (count + 1)).step_by(count * count);
            let gain = own.fold(0.0, |most, gain| gain.abs().max(most));
            mode.omega * (1.0 + 2.0 * gain / mode.stiffness).sqrt().min(4.0)
        };
        let omega = self.structure.modes.iter().map(stiffened).fold(0.0, f64::max);
        omega / std::f64::consts::TAU * self.seconds(rpm) * self.period as f64 / self.steps as f64
    }
}

/// For a system that [rests](System::rests) near its limit.
pub fn resting(rpm: f64) -> Warning {
    Warning::new(
        "resting_tool",
        format!(
            "at {} rpm the tool comes to rest between its teeth, so a vibration may swell within each cut well below the limit",
            significant(rpm, 4)
        ),
        "check the cut with `simulate --transient`",
    )
}
