//! Stability: the greatest eigenvalue of the map over one period, and the motion that goes with it.

use std::f64::consts::TAU;

use nalgebra::{Complex, Vector3};

use super::krylov::{Krylov, dot, norm};
use super::period::Period;
use super::system::System;
use crate::data::number::significant;
use crate::data::results::vibration::{Kind, Stability};
use crate::data::spectrum;
use crate::io::error::{Error, Result};
use crate::io::limits;

const NODES_PER_WAVE: f64 = 20.0;
const FEWEST_NODES: usize = 60;
/// A growth above this is given as this.
const RUNAWAY: f64 = 1e9;
/// With many waves in a period the multipliers crowd together, and powers of the map part them.
/// Each round has its power, and the most vectors that it takes.
const ROUNDS: [(u32, usize); 3] = [(1, 24), (4, 24), (16, 32)];

/// How far a system is from chatter.
#[derive(Clone, Copy)]
pub struct Margins {
    /// Over one revolution of the spindle.
    pub growth: f64,
    /// The product of the distances of the two multipliers nearest to −1 from there, and the same
    /// for 1. These pass smoothly through 0 where the growth peaks sharply.
    pub islands: [f64; 2],
}

struct Greatest {
    /// Over the period.
    multiplier: Complex<f64>,
    /// Its real and its imaginary part.
    vector: [Vec<f64>; 2],
    islands: [f64; 2],
}

fn islands(multipliers: &[Complex<f64>]) -> [f64; 2] {
    [-1.0, 1.0].map(|end| {
        let mut distances: Vec<f64> =
            multipliers.iter().map(|value| (value - end).norm_sqr()).collect();
        distances.sort_by(f64::total_cmp);
        distances.iter().take(2).product::<f64>().sqrt()
    })
}

/// None if the motion overflows or vanishes. A rough one is the more exact, the nearer it is to 1.
fn greatest(period: &mut Period, modes: usize, waves: f64, is_rough: bool) -> Option<Greatest> {
    let tolerance =
        |size: f64| if is_rough { (0.02 * (size - 1.0).abs()).clamp(1e-5, 0.01) } else { 1e-6 };
    let mut start: Vec<f64> =
        (0..period.dimension()).map(|i| ((i * i) as f64 * 0.618 + 1.0).fract() - 0.4).collect();
    period.run(&mut start, &[]);
    let mut found: Option<Greatest> = None;
    for (power, most) in ROUNDS {
        let scale = found.as_ref().map_or(1.0, |found| found.multiplier.norm());
        let most = if power == 1 && waves > 50.0 { 8 } else { most };
        let mut map = |state: &mut [f64]| {
            for _ in 0..power {
                period.run(state, &[]);
                state.iter_mut().for_each(|x| *x /= scale);
            }
        };
        let (mut krylov, mut count) = (Krylov::new(start)?, (2 * modes + 3).min(10).min(most));
        let (values, mut size, mut is_settled) = loop {
            krylov.grow(count, &mut map).then_some(())?;
            match krylov.eigenvalues() {
                Some(values) => {
                    let (top, root) = (values[0].norm(), 1.0 / f64::from(power));
                    let size = scale * top.powf(root);
                    let reach = top * (1.0 + f64::from(power) * tolerance(size));
                    let is_settled = values
                        .iter()
                        .take(4)
                        .all(|&value| value.norm() + krylov.eigenvector(value).1 <= reach);
                    if is_settled || krylov.is_closed || count >= most {
                        break (values, size, is_settled || krylov.is_closed);
                    }
                    count = (count * 3 / 2).min(most);
                }
                None if krylov.is_closed || count > 2 * most => return found,
                None => count += 1,
            }
        };
        let (parts, _) = krylov.eigenvector(values[0]);
        let vector = [
            krylov.combine(parts.iter().map(|part| part.re)),
            krylov.combine(parts.iter().map(|part| part.im)),
        ];
        start = Vec::new();
        if !is_settled {
            // Within a crowd the eigenvalues found lie too low, and plain stretching tells the size better.
            let (last, stretch) = krylov.last_power();
            (start, size) = (last, size.max(scale * stretch.powf(1.0 / f64::from(power))));
            let distance = if power == 1 { 1.0 - size } else { (1.0 - size).abs() };
            is_settled = is_rough && distance * f64::from(power) * count as f64 > 2.5;
        }
        let multiplier = Complex::from_polar(
            size,
            if power == 1 { values[0] } else { rayleigh(period, &vector) }.arg(),
        );
        found = Some(Greatest {
            multiplier,
            vector,
            islands: found.map_or_else(|| islands(&values), |first| first.islands),
        });
        if is_settled {
            break;
        }
    }
    found
}

fn rayleigh(period: &mut Period, [re, im]: &[Vec<f64>; 2]) -> Complex<f64> {
    let [of_re, of_im] = [re, im].map(|part| {
        let mut image = part.clone();
        period.run(&mut image, &[]);
        image
    });
    Complex::new(dot(re, &of_re) + dot(im, &of_im), dot(re, &of_im) - dot(im, &of_re))
}

impl System {
    /// Refuses a speed at which the work is too great.
    fn period_at(&self, rpm: f64) -> Result<(Period, f64)> {
        let waves = self.waves(rpm);
        let numbers =
            NODES_PER_WAVE * waves * (self.terms.len() * self.structure.shapes.len().pow(2)) as f64;
        let excess = (waves / limits::WAVES).max(numbers / limits::REVOLUTION_WORK);
        if excess > 1.0 {
            let [speed, count, most, least] =
                [rpm, waves, waves / excess, 1.01 * rpm * excess].map(|x| significant(x, 3));
            return Err(Error::input(format!("at {speed} rpm the fastest mode swings {count} times in one period of the cut, which is over the limit of {most}"))
                .cure(format!("stay above {least} rpm, or leave out that mode")));
        }
        let nodes = ((NODES_PER_WAVE * waves) as usize).max(FEWEST_NODES).next_multiple_of(4);
        Ok((Period::new(self, rpm, self.period, nodes), waves))
    }

    /// Without a multiplier, the motion has either vanished or run away.
    fn growth(&self, period: &mut Period, greatest: Option<&Greatest>) -> f64 {
        let periods = self.steps as f64 / (self.period as f64 * self.turns);
        let vanishes = |period: &mut Period| {
            let mut state = vec![1.0; period.dimension()];
            (0..2).for_each(|_| period.run(&mut state, &[]));
            norm(&state) < 1.0
        };
        match greatest {
            Some(greatest) => greatest.multiplier.norm().powf(periods).min(RUNAWAY),
            None if vanishes(period) => 0.0,
            None => RUNAWAY,
        }
    }

    /// The growth is the more exact, the nearer it is to 1.
    pub fn margins(&self, rpm: f64) -> Result<Margins> {
        let (mut period, waves) = self.period_at(rpm)?;
        let found = greatest(&mut period, self.structure.modes.len(), waves, true);
        Ok(Margins {
            growth: self.growth(&mut period, found.as_ref()),
            islands: found.map_or([1.0; 2], |found| found.islands),
        })
    }

    pub fn stability(&self, rpm: f64) -> Result<Stability> {
        let (mut period, waves) = self.period_at(rpm)?;
        let found = greatest(&mut period, self.structure.modes.len(), waves, false);
        let growth = self.growth(&mut period, found.as_ref());
        let Some(found) = found else {
            let softest = self
                .structure
                .modes
                .iter()
                .min_by(|a, b| (a.stiffness * a.damping).total_cmp(&(b.stiffness * b.damping)));
            return Ok(Stability {
                growth,
                frequency_hz: softest.map_or(0.0, |mode| mode.omega / TAU),
                kind: Kind::Hopf,
            });
        };
        let kind = match found.multiplier {
            value if value.im.abs() > 1e-6 * value.re.abs() => Kind::Hopf,
            value if value.re < 0.0 => Kind::Flip,
            _ => Kind::Fold,
        };
        Ok(Stability { growth, frequency_hz: self.frequency(&mut period, found), kind })
    }

    /// The motion is a steady growth times one that repeats, whose strongest harmonic is sought.
    fn frequency(&self, period: &mut Period, found: Greatest) -> f64 {
        period.visit_all();
        let [re, im] = found.vector.map(|mut part| {
            period.run(&mut part, &[]);
            period.places().to_vec()
        });
        let (shapes, nodes) = (&self.structure.shapes, period.nodes);
        let (back, mut undone) =
            ((-found.multiplier.ln() / nodes as f64).exp(), Complex::new(1.0, 0.0));
        let repeating: Vec<Vector3<Complex<f64>>> = (0..nodes * shapes.len())
            .step_by(shapes.len())
            .map(|first| {
                let place = |(own, shape): (usize, &super::structure::Shape)| {
                    shape.direction.map(|x| Complex::new(re[own], im[own]) * undone * x)
                };
                let sum = (first..).zip(shapes).map(place).sum();
                undone *= back;
                sum
            })
            .collect();
        let axes = (0..3).filter(|&axis| shapes.iter().any(|shape| shape.direction[axis] != 0.0));
        let parts = spectrum::transforms(axes.flat_map(|axis| {
            [
                repeating.iter().map(|u| u[axis].re).collect(),
                repeating.iter().map(|u| u[axis].im).collect(),
            ]
        }));
        let power = |harmonic: i64| {
            let sum = |part: &[Complex<f64>]| match part[harmonic.unsigned_abs() as usize] {
                sum if harmonic < 0 => sum.conj(),
                sum => sum,
            };
            parts
                .chunks(2)
                .map(|pair| (sum(&pair[0]) + Complex::<f64>::i() * sum(&pair[1])).norm_sqr())
                .sum::<f64>()
        };
        let half = nodes as i64 / 2;
        let strongest = (1 - half..half)
            .map(|harmonic| (harmonic, power(harmonic)))
            .max_by(|a, b| a.1.total_cmp(&b.1));
        (found.multiplier.arg() / TAU + strongest.map_or(0.0, |(harmonic, _)| harmonic as f64))
            .abs()
            / period.seconds
    }
}
