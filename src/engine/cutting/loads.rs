//! Summed loads on the tool.

use std::f64::consts::TAU;
use std::ops::AddAssign;

use cutforce_api::Vector2;

#[derive(Clone, Copy, Debug, Default)]
pub struct Loads {
    pub side: Vector2<f64>,
    pub thrust: f64,
    /// In N·mm.
    pub torque: f64,
    /// The sum of Fc.
    pub cutting: f64,
    /// The volume that the chips remove per radian. It is summed only where it is needed.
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
