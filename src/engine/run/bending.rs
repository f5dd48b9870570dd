//! Where the tip of a flexible tool has been.

use cutforce_api::{Bend, Vector2};

use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::{heading, turn};
use crate::engine::stock::wall::Facing;

/// The deflections of the last two revolutions, each in the cut's frame of its time.
pub struct Deflections {
    ring: Vec<Vector2<f64>>,
    /// What turns the frame of so many steps ago into the present one.
    carried: Vec<Vector2<f64>>,
    steps_per_turn: f64,
}

/// The [`Deflections`] as a process sees them at one step.
pub struct Bent<'a> {
    path: &'a Deflections,
    now: usize,
    wall: Option<Facing<'a>>,
}

impl Deflections {
    pub fn straight(job: &Job<'_>) -> Self {
        let mut path = Self {
            ring: vec![Vector2::zeros(); 2 * job.steps()],
            carried: Vec::new(),
            steps_per_turn: 0.0,
        };
        path.follow_orbit(job);
        path
    }

    /// Follows a change of the orbit's rate.
    pub fn follow_orbit(&mut self, job: &Job<'_>) {
        if self.steps_per_turn != 1.0 / job.turns_per_step() {
            self.steps_per_turn = 1.0 / job.turns_per_step();
            let carried =
                |ago: usize| heading(-job.orbit_rate() * ago as f64 * job.turns_per_step());
            self.carried = (0..self.ring.len()).map(carried).collect();
        }
    }

    pub fn deflection(&self, step: usize) -> Vector2<f64> {
        self.ring[step % self.ring.len()]
    }

    pub fn at<'a>(&'a self, step: usize, wall: Option<Facing<'a>>) -> Bent<'a> {
        Bent { path: self, now: step % self.ring.len(), wall }
    }

    pub fn greatest(&self) -> f64 {
        self.ring.iter().map(Vector2::norm).fold(0.0, f64::max)
    }

    /// How far the last revolution strays from the one before.
    pub fn change(&self) -> f64 {
        let (first, second) = self.ring.split_at(self.ring.len() / 2);
        first.iter().zip(second).map(|(a, b)| (a - b).norm()).fold(0.0, f64::max)
    }

    pub fn set(&mut self, step: usize, deflection: Vector2<f64>) {
        let length = self.ring.len();
        self.ring[step % length] = deflection;
    }

    /// The last step's deflection, plus the change that this step brought a revolution ago.
    pub fn guess(&self, step: usize) -> Vector2<f64> {
        let (length, steps) = (self.ring.len(), self.ring.len() / 2);
        self.deflection(step + length - 1) + self.deflection(step + steps)
            - self.deflection(step + steps - 1)
    }
}

impl Bend for Bent<'_> {
    fn deflection(&self, turns: f64) -> Vector2<f64> {
        let Deflections { ring, carried, steps_per_turn } = self.path;
        if turns <= 0.0 {
            return ring[self.now];
        }
        let steps_ago = turns.min(1.0) * steps_per_turn;
        let whole = steps_ago as usize;
        let before = |ago: usize| {
            turn(
                ring[if ago > self.now { self.now + ring.len() - ago } else { self.now - ago }],
                carried[ago],
            )
        };
        before(whole).lerp(&before(whole + 1), steps_ago - whole as f64)
    }

    fn wall(&self, height: f64) -> Option<f64> {
        self.wall.as_ref()?.radius(height)
    }
}
