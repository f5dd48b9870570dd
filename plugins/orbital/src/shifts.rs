//! How far a bent tool has moved since earlier passes. Most elements ask for the same few.

use std::cell::Cell;

use cutforce_api::{Bend, Vector2};

pub struct Shifts<'a> {
    pub bend: &'a dyn Bend,
    pub now: Vector2<f64>,
    /// By the revolutions since the pass.
    known: [Cell<(f64, Vector2<f64>)>; 4],
    oldest: Cell<usize>,
}

impl<'a> Shifts<'a> {
    pub fn new(bend: &'a dyn Bend) -> Self {
        Self { bend, now: bend.deflection(0.0), known: Default::default(), oldest: Cell::new(0) }
    }

    #[inline]
    pub fn since(&self, turns: f64) -> Vector2<f64> {
        let known = self.known.iter().map(Cell::get).find(|(ago, _)| (ago - turns).abs() < 1e-12);
        known.map_or_else(|| self.learn(turns), |(_, shift)| shift)
    }

    fn learn(&self, turns: f64) -> Vector2<f64> {
        let (shift, slot) = (self.now - self.bend.deflection(turns), self.oldest.get());
        self.known[slot].set((turns, shift));
        self.oldest.set((slot + 1) % self.known.len());
        shift
    }
}
