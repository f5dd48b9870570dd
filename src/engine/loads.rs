//! Summed loads on the tool, and the outputs that users see of them.

use std::f64::consts::TAU;
use std::ops::AddAssign;

use cutforce_api::{Frame, Vector2};

use super::Job;
use crate::output::outcome::Outputs;

#[derive(Clone, Copy, Debug, Default)]
pub struct Loads {
    pub side: Vector2<f64>,
    pub thrust: f64,
    /// In N·mm.
    pub torque: f64,
    /// The sum of Fc.
    pub cutting: f64,
    /// The volume that the chips remove per radian. It is summed only for a whole hole.
    pub removal: f64,
}

impl AddAssign for Loads {
    fn add_assign(&mut self, other: Self) {
        self.side += other.side;
        self.thrust += other.thrust;
        self.torque += other.torque;
        self.cutting += other.cutting;
        self.removal += other.removal;
    }
}

impl std::iter::Sum for Loads {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let mut sum = Self::default();
        parts.for_each(|part| sum += part);
        sum
    }
}

impl Loads {
    pub fn is_finite(&self) -> bool {
        (self.side.norm_squared()
            + self.thrust.powi(2)
            + self.torque.powi(2)
            + self.cutting.powi(2))
        .is_finite()
    }

    /// The loads of this many evenly spaced copies, whose side forces cancel.
    pub fn repeated(self, copies: usize) -> Self {
        let side = if copies == 1 { self.side } else { Vector2::zeros() };
        let n = copies as f64;
        Self {
            side,
            thrust: n * self.thrust,
            torque: n * self.torque,
            cutting: n * self.cutting,
            removal: n * self.removal,
        }
    }
}

/// `v`, turned counter-clockwise by the angle whose cosine and sine are `by`.
#[inline]
pub fn turn(v: Vector2<f64>, by: Vector2<f64>) -> Vector2<f64> {
    Vector2::new(by.x * v.x - by.y * v.y, by.y * v.x + by.x * v.y)
}

/// The cosine and sine of this many turns.
pub fn heading(turns: f64) -> Vector2<f64> {
    let (sin, cos) = (TAU * turns.fract()).sin_cos();
    Vector2::new(cos, sin)
}

impl Job<'_> {
    /// The frame that a [`Cut`](cutforce_api::Cut) works in.
    pub fn cut_frame(&self) -> Frame {
        if self.motion.orbit.is_some() { Frame::Orbit } else { Frame::Machine }
    }

    /// How far `frame` has turned against the machine's after `step` steps, in turns.
    pub fn turned(&self, frame: Frame, step: f64) -> f64 {
        let rate = match frame {
            Frame::Tool => -1.0,
            Frame::Orbit => self.orbit_rate(),
            _ => 0.0,
        };
        rate * step * self.turns_per_step()
    }

    /// What turns a vector of frame `from` into frame `to`, after `step` steps.
    pub fn change_of_frame(&self, from: Frame, to: Frame, step: f64) -> Vector2<f64> {
        if from == to {
            Vector2::x()
        } else {
            heading(self.turned(from, step) - self.turned(to, step))
        }
    }

    /// What the margins add to the loads of the edges.
    pub fn margin(&self, edges: &Loads) -> Option<Loads> {
        let margin = self.mesh.outline.margin?;
        let cutting = margin.cutting_factor * edges.cutting;
        Some(Loads {
            cutting,
            torque: cutting * self.mesh.outline.radius,
            thrust: margin.thrust_factor * edges.thrust,
            ..Loads::default()
        })
    }

    /// The loads of the whole tool, from those of its zones.
    pub fn total(&self, zones: impl Iterator<Item = Loads>) -> Loads {
        let mut total: Loads = zones.sum();
        total += self.margin(&total).unwrap_or_default();
        total
    }

    #[inline]
    pub fn outputs(&self, loads: &Loads, change_of_frame: Vector2<f64>) -> Outputs {
        if !self.mesh.outline.rotates {
            let power = loads.cutting * self.motion.cutting_speed / 60.0;
            return Outputs::turning(loads.cutting, loads.thrust, -loads.side.x, power);
        }
        let (side, torque) = (turn(loads.side, change_of_frame), loads.torque / 1e3);
        let power = torque * (self.motion.spindle_speed * (TAU / 60.0));
        Outputs::rotating([loads.thrust, torque, power, side.x, side.y, side.norm(), loads.cutting])
    }
}
