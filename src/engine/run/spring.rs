//! A tool that bends under its side force, without mass: at each time step the tip stands where
//! the spring balances the chips that it meets there.

use cutforce_api::{Problem, Vector2};
use nalgebra::Matrix2;

use super::bending::{Bent, Deflections};
use super::pass::Pass;
use super::revolution::Revolution;
use crate::data::results::outcome::ProfilePoint;
use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::Loads;
use crate::engine::cutting::resultant::Resultant;
use crate::engine::stock::wall::Wall;
use crate::engine::stock::{Site, Stock};
use crate::io::error::{Error, Result};

/// The most revolutions that a steady cut may take to repeat itself.
const SETTLING_REVOLUTIONS: usize = 400;
/// A deflection below this, in mm, is none.
const NOTHING: f64 = 1e-10;

pub struct Spring {
    path: Deflections,
    /// The wall that the tool has cut so far, if it makes a hole.
    wall: Option<Wall>,
    balance: Balance,
}

struct Balance {
    /// In N/mm.
    stiffness: f64,
    /// The relative error at which a balance is found.
    tolerance: f64,
    /// Newton's step for a unit of imbalance. It is reused for as long as it converges.
    response: Matrix2<f64>,
}

impl Spring {
    /// A spring for a whole hole. The tool recuts its own wall.
    pub fn in_hole(job: &Job<'_>, stiffness: f64) -> Result<Self> {
        let depth = job.workpiece.thickness().min(job.stop().unwrap_or(f64::INFINITY));
        Ok(Self { wall: Some(Wall::new(job, depth)), ..Self::new(job, stiffness, 1e-3)? })
    }

    fn new(job: &Job<'_>, stiffness: f64, tolerance: f64) -> Result<Self> {
        if job.orbit_rate().abs() > 0.45 {
            let problem = Problem::new(
                "the orbit turns too fast against the spindle to follow a flexible tool",
            );
            return Err(job.model.locate(
                &job.model.process,
                problem.cure("lower the tangential feed, or widen the hole"),
            ));
        }
        let balance = Balance { stiffness, tolerance, response: Matrix2::identity() };
        Ok(Self { path: Deflections::straight(job), wall: None, balance })
    }

    /// Cuts through the steps of `revolution`, and fills it in.
    pub fn cut(&mut self, pass: &mut Pass<'_>, revolution: &mut Revolution) -> Result<()> {
        let (Self { path, wall, balance }, job) = (self, pass.job);
        path.follow_orbit(job);
        for (step, loads, deflection) in revolution.iter_mut() {
            let depth = match &pass.stock {
                Stock::Plates(site) => site.depth(step),
                Stock::Endless(_) => 0.0,
            };
            let facing = wall.as_ref().map(|wall| wall.facing(depth));
            balance.find(job, path, step, |path| {
                side_force(pass, &path.at(step, facing), step, loads)
            })?;
            *deflection = path.deflection(step);
            wall.iter_mut().for_each(|wall| wall.cut(job, step, depth, *deflection));
        }
        Ok(())
    }

    /// Goes through steps whose deflections are known.
    pub fn repeat(&mut self, job: &Job<'_>, site: &Site<'_>, revolution: &Revolution) {
        for (step, _, deflection) in revolution.iter() {
            self.path.set(step, deflection);
            self.wall.iter_mut().for_each(|wall| wall.cut(job, step, site.depth(step), deflection));
        }
    }

    /// The hole's diameter against depth.
    pub fn profile(self) -> Vec<ProfilePoint> {
        self.wall.map(Wall::profile).unwrap_or_default()
    }
}

impl Balance {
    /// Finds the deflection at `step`. The last call of `side_force` is for the one found.
    fn find(
        &mut self,
        job: &Job<'_>,
        path: &mut Deflections,
        step: usize,
        mut side_force: impl FnMut(&Deflections) -> Result<Vector2<f64>>,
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

/// The side force at one step. `loads` gets those of each zone.
fn side_force(
    pass: &mut Pass<'_>,
    bend: &Bent<'_>,
    step: usize,
    loads: &mut [Loads],
) -> Result<Vector2<f64>> {
    pass.loads((step..step + 1).step_by(1), Some(bend), loads)?;
    Ok(loads.iter().map(|zone| zone.side).sum())
}

/// Cuts in one layer until the tip's path repeats itself.
pub fn settle(
    job: &Job<'_>,
    resultant: &mut Resultant,
    layer: usize,
    stiffness: f64,
) -> Result<Deflections> {
    let (mut spring, steps) = (Spring::new(job, stiffness, 1e-6)?, job.steps());
    let (mut pass, mut last) =
        (Pass::new(job, resultant, Stock::Endless(layer)), Revolution::default());
    let mut change = f64::INFINITY;
    for revolution in 0..SETTLING_REVOLUTIONS {
        last.restart(revolution * steps..(revolution + 1) * steps, 1, job.mesh.zones.len());
        spring.cut(&mut pass, &mut last)?;
        let before = std::mem::replace(&mut change, spring.path.change());
        // Edge forces that switch on and off can keep up a small jitter for ever.
        let allowed = if revolution >= 30 && change >= before { 2e-3 } else { 2e-5 };
        if revolution > 0 && change <= allowed * spring.path.greatest() + 10.0 * NOTHING {
            check_stability(&mut pass, stiffness, &mut spring.path)?;
            return Ok(spring.path);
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
fn check_stability(pass: &mut Pass<'_>, stiffness: f64, path: &mut Deflections) -> Result<()> {
    let job = pass.job;
    let mut loads = vec![Loads::default(); job.mesh.zones.len()];
    let push = (0.01 * path.greatest()).max(1e-6);
    let mut unstable_steps = 0;
    for step in 0..job.steps() {
        let rest = path.deflection(step);
        let mut force_at = |aside: Vector2<f64>| {
            path.set(step, rest + push * aside);
            side_force(pass, &path.at(step, None), step, &mut loads)
        };
        let mut slope = |axis: Vector2<f64>| {
            Ok::<_, Error>(stiffness * axis + (force_at(-axis)? - force_at(axis)?) / (2.0 * push))
        };
        let is_stable = slope(Vector2::x())?.perp(&slope(Vector2::y())?) > 0.0;
        path.set(step, rest);
        // One unstable step alone is only an edge force that sets in, and does no harm.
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
