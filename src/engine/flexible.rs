//! A tool that bends under its side force, without mass: at each time step the tip stands where
//! the spring balances the chips that it meets there.

use cutforce_api::{Bend, Problem, Vector2};
use nalgebra::Matrix2;

use super::Job;
use super::adder::{Adder, Target};
use super::loads::{Loads, heading, turn};
use super::wall::Facing;
use crate::error::{Error, Result};

/// The most revolutions that a steady cut may take to repeat itself.
const SETTLING_REVOLUTIONS: usize = 400;
/// A deflection below this, in mm, is none.
const NOTHING: f64 = 1e-10;

/// The deflections of the last two revolutions, each in the cut's frame of its time.
pub struct Path {
    ring: Vec<Vector2<f64>>,
    /// What turns the frame of so many steps ago into the present one.
    carried: Vec<Vector2<f64>>,
    steps_per_turn: f64,
}

/// A [`Path`] as it looks at one step.
pub struct Bent<'a> {
    path: &'a Path,
    now: usize,
    wall: Option<Facing<'a>>,
}

impl Path {
    pub fn straight(job: &Job<'_>) -> Self {
        let length = 2 * job.steps();
        let carried =
            (0..length).map(|ago| heading(-job.turned(job.cut_frame(), ago as f64))).collect();
        Self {
            ring: vec![Vector2::zeros(); length],
            carried,
            steps_per_turn: 1.0 / job.turns_per_step(),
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

    fn set(&mut self, step: usize, deflection: Vector2<f64>) {
        let length = self.ring.len();
        self.ring[step % length] = deflection;
    }

    /// The last step's deflection, plus the change that this step brought a revolution ago.
    fn guess(&self, step: usize) -> Vector2<f64> {
        let (length, steps) = (self.ring.len(), self.ring.len() / 2);
        self.deflection(step + length - 1) + self.deflection(step + steps)
            - self.deflection(step + steps - 1)
    }
}

impl Bend for Bent<'_> {
    fn deflection(&self, turns: f64) -> Vector2<f64> {
        let Path { ring, carried, steps_per_turn } = self.path;
        if turns <= 0.0 {
            return ring[self.now];
        }
        let steps_ago = turns.min(1.0) * steps_per_turn;
        let whole = steps_ago as usize;
        let [newer, older] = [whole, whole + 1].map(|ago| {
            turn(
                ring[if ago > self.now { self.now + ring.len() - ago } else { self.now - ago }],
                carried[ago],
            )
        });
        newer.lerp(&older, steps_ago - whole as f64)
    }

    fn wall(&self, height: f64) -> Option<f64> {
        self.wall.as_ref()?.radius(height)
    }
}

/// The tool's support. A model of vibration would take its place, with a mass and a damper.
pub struct Spring {
    /// In N/mm.
    stiffness: f64,
    /// The relative error at which a balance is found.
    tolerance: f64,
    /// Newton's step for a unit of imbalance. It is kept while it serves.
    response: Matrix2<f64>,
}

impl Spring {
    pub fn new(job: &Job<'_>, stiffness: f64, tolerance: f64) -> Result<Self> {
        if job.orbit_rate().abs() > 0.45 {
            let problem = Problem::new(
                "the orbit turns too fast against the spindle to follow a flexible tool",
            );
            return Err(job.model.locate(
                &job.model.process,
                problem.cure("lower the tangential feed, or widen the hole"),
            ));
        }
        Ok(Self { stiffness, tolerance, response: Matrix2::identity() })
    }

    /// Finds the deflection at `step`. The last call of `side_force` is for the one found.
    pub fn balance(
        &mut self,
        job: &Job<'_>,
        path: &mut Path,
        step: usize,
        mut side_force: impl FnMut(&Path) -> Result<Vector2<f64>>,
    ) -> Result<()> {
        let (stiffness, mut x) = (self.stiffness, path.guess(step));
        let mut imbalance = |x: Vector2<f64>| {
            path.set(step, x);
            Ok::<_, Error>(side_force(path)? / stiffness - x)
        };
        let (mut rest, mut is_fresh) = (imbalance(x)?, false);
        for _ in 0..100 {
            let enough =
                self.tolerance * (x.norm() + (x + rest).norm()).min(2.0 * x.norm()) + NOTHING;
            if rest.norm() <= enough {
                return if x.norm() > 0.2 * job.mesh.outline.radius {
                    Err(unsettled(job, "the tool bends by over a tenth of its diameter"))
                } else {
                    Ok(())
                };
            }
            // Where the chips all but cancel the spring, Newton's step would leap to a far-off balance.
            let mut change = (self.response * rest).cap_magnitude(3.0 * rest.norm());
            let mut next = imbalance(x + change)?;
            while is_fresh && next.norm() >= rest.norm() && change.norm() > enough {
                change /= 2.0;
                next = imbalance(x + change)?;
            }
            let progress = next.norm() / rest.norm();
            if progress >= 1.0 && is_fresh {
                // An edge force sets in at once, so the balance may lie on that very step.
                return Ok(());
            }
            if progress < 1.0 {
                (x, rest) = (x + change, next);
            }
            is_fresh = progress > 0.3;
            if is_fresh {
                let size = (0.1 * change.norm()).clamp(1e-9, 1e-4);
                let slopes = [
                    (rest - imbalance(x + size * Vector2::x())?) / size,
                    (rest - imbalance(x + size * Vector2::y())?) / size,
                ];
                self.response =
                    Matrix2::from_columns(&slopes).try_inverse().unwrap_or(Matrix2::identity());
                imbalance(x)?;
            }
        }
        Err(unsettled(job, "the bent tool finds no balance with its chips"))
    }
}

fn unsettled(job: &Job<'_>, why: &str) -> Error {
    let key = job.model.stiffness.values.0.first().map_or("stiffness", |(key, _)| key);
    let problem = Problem::at(key, format!("the solution does not settle: {why}"))
        .cure("check that the stiffness is in N/µm; else stiffen the tool or lighten the cut");
    job.model.locate(&job.model.stiffness, problem).into_failure()
}

/// The side force at one step of a steady cut.
fn side_force(
    job: &Job<'_>,
    adder: &mut Adder,
    layer: usize,
    path: &Path,
    step: usize,
) -> Result<Vector2<f64>> {
    let (bend, mut sum) = (path.at(step, None), [Loads::default()]);
    for (zone, elements) in job.mesh.zones.iter().enumerate() {
        let fill = |copy: usize, chips: &mut _| {
            let mut instant = job.instants[copy];
            instant.bend = Some(&bend);
            job.cut.chips(&instant, elements.clone(), chips);
            Target { sum: 0, heading: instant.heading }
        };
        adder.add(job, (layer, zone), job.copies(step), fill, &mut sum)?;
    }
    Ok(sum[0].side)
}

/// Cuts in one layer until the tip's path repeats itself.
pub fn settle(job: &Job<'_>, adder: &mut Adder, layer: usize, stiffness: f64) -> Result<Path> {
    let (mut path, mut spring, steps) =
        (Path::straight(job), Spring::new(job, stiffness, 1e-6)?, job.steps());
    let mut change = f64::INFINITY;
    for revolution in 0..SETTLING_REVOLUTIONS {
        for step in revolution * steps..(revolution + 1) * steps {
            spring
                .balance(job, &mut path, step, |path| side_force(job, adder, layer, path, step))?;
        }
        let before = change;
        change = (0..steps)
            .map(|step| (path.ring[step] - path.ring[step + steps]).norm())
            .fold(0.0, f64::max);
        // Edge forces that switch on and off can keep up a small jitter for ever.
        let allowed = if revolution >= 30 && change >= before { 2e-3 } else { 2e-5 };
        if revolution > 0 && change <= allowed * path.greatest() + 10.0 * NOTHING {
            check_stability(job, adder, layer, stiffness, &mut path)?;
            return Ok(path);
        }
    }
    Err(unsettled(
        job,
        &format!(
            "after {SETTLING_REVOLUTIONS} revolutions, the tip's path still changes by {:.2} µm \
             each time",
            change * 1e3
        ),
    ))
}

/// Refuses a balance from which the least push would drive the tool away.
fn check_stability(
    job: &Job<'_>,
    adder: &mut Adder,
    layer: usize,
    stiffness: f64,
    path: &mut Path,
) -> Result<()> {
    let push = (0.01 * path.greatest()).max(1e-6);
    let mut unstable_steps = 0;
    for step in 0..job.steps() {
        let rest = path.deflection(step);
        let mut force_at = |aside: Vector2<f64>| {
            path.set(step, rest + push * aside);
            side_force(job, adder, layer, path, step)
        };
        let mut slope = |axis: Vector2<f64>| {
            Ok::<_, Error>(stiffness * axis + (force_at(-axis)? - force_at(axis)?) / (2.0 * push))
        };
        let is_stable = slope(Vector2::x())?.perp(&slope(Vector2::y())?) > 0.0;
        path.set(step, rest);
        // A single such step is an edge force that sets in.
        unstable_steps = if is_stable { 0 } else { unstable_steps + 1 };
        if unstable_steps > (job.steps() / 120).max(1) {
            return Err(unsettled(
                job,
                "the chips pull the tool in harder than it springs back, so it would chatter",
            ));
        }
    }
    Ok(())
}
