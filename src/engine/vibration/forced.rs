//! The motion that repeats with the loads of a stable cut, and where it leaves the wall.

use std::f64::consts::TAU;

use cutforce_api::End;
use nalgebra::Vector3;

use super::krylov::{Krylov, norm};
use super::period::Period;
use super::slopes::{Delayed, Slopes};
use super::system::System;
use crate::data::statistics::extent;
use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::heading;

const NODES_PER_WAVE: f64 = 48.0;

/// The tool's place at even times, in mm and in the frame of the cut.
pub struct Forced {
    places: Vec<Vector3<f64>>,
    /// The revolutions that they span.
    turns: f64,
}

/// Along x, y and z, in µm.
pub fn peak_to_peak(places: &[Vector3<f64>]) -> [f64; 3] {
    let span = |axis: usize| {
        extent(places.iter().map(|place| place[axis])).map_or(0.0, |[low, high]| 1e3 * (high - low))
    };
    [0, 1, 2].map(|axis| Some(span(axis)).filter(|&span| span > 1e-6).unwrap_or(0.0))
}

/// Corrects `state` until it repeats. That is needed where a delay is no whole period.
fn settle(period: &mut Period, state: &mut [f64], loads: &[f64]) {
    for _ in 0..8 {
        let mut miss = state.to_vec();
        period.run(&mut miss, loads);
        miss.iter_mut().zip(&*state).for_each(|(next, now)| *next -= now);
        let size = norm(&miss);
        let Some(mut krylov) = Krylov::new(miss).filter(|_| size > 1e-7 * norm(state)) else {
            return;
        };
        krylov.grow(30, &mut |state| period.run(state, &[]));
        state
            .iter_mut()
            .zip(krylov.fixed_point().unwrap_or_default())
            .for_each(|(x, change)| *x += size * change);
    }
}

impl Forced {
    /// An unstable cut has no steady motion; then this is the one that the rigid tool's loads would force.
    pub fn new(system: &System, slopes: &Slopes, is_stable: bool) -> Self {
        let (structure, rpm) = (&system.structure, system.spindle_speed);
        let steps = if structure.turns_with_tool() { system.steps } else { system.period };
        let per_step = ((NODES_PER_WAVE * system.waves(rpm) / system.period as f64) as usize + 1)
            .max(2)
            .max(8 / steps);
        let mut period = Period::new(system, rpm, steps, steps * per_step);
        period.visit_all();
        let shapes_at = |node: usize| {
            let tool = heading(-(node as f64) / (per_step * system.steps) as f64);
            structure.shapes.iter().map(move |shape| shape.at(tool, system.machine))
        };
        let tick = period.seconds / period.nodes as f64;
        let impulses = |node: usize| {
            let [before, after] =
                [0, 1].map(|next| slopes.loads[(node / per_step + next) % slopes.loads.len()]);
            let loads = before.lerp(&after, (node % per_step) as f64 / per_step as f64);
            shapes_at(node).map(move |shape| tick * shape.dot(&loads))
        };
        let loads: Vec<f64> = (0..period.nodes).flat_map(impulses).collect();
        let mut state = period.without_feedback(&loads);
        if is_stable {
            settle(&mut period, &mut state, &loads);
            period.run(&mut state, &loads);
        }
        let place = |(node, own): (usize, &[f64])| {
            shapes_at(node).zip(own).map(|(shape, &q)| shape.xyz() * q).sum()
        };
        let places =
            period.places().chunks(structure.shapes.len()).enumerate().map(place).collect();
        Self { places, turns: steps as f64 / system.steps as f64 }
    }

    pub fn peak_to_peak(&self) -> [f64; 3] {
        peak_to_peak(&self.places)
    }

    fn at(&self, turns: f64) -> Vector3<f64> {
        let node = (turns / self.turns).rem_euclid(1.0) * self.places.len() as f64;
        let [before, after] =
            [0, 1].map(|next| self.places[(node as usize + next) % self.places.len()]);
        before.lerp(&after, node.fract())
    }

    /// The root mean square of the change that this motion makes in the chips, over that of the chips.
    pub fn change_of_chips(&self, slopes: &Slopes) -> f64 {
        let of_step = |step: usize| {
            let now = step as f64 / slopes.steps as f64;
            let of_delay = |each: &Delayed| {
                let moved = self.at(now) - self.at(now - each.delay);
                moved.dot(&(each.thinning[step] * moved))
            };
            slopes.delayed.iter().map(of_delay).sum::<f64>()
        };
        ((0..slopes.loads.len()).map(of_step).sum::<f64>() / slopes.chips).sqrt()
    }

    /// How far the tool stands off the wall, in µm, when the tip that reaches furthest passes it.
    pub fn surface_error(&self, job: &Job<'_>) -> Option<f64> {
        let (wall, edge) = (job.motion.wall?, &job.mesh.edge);
        if !job.mesh.outline.rotates {
            return Some(-1e3 * self.at(0.0).xy().dot(&wall));
        }
        let tip = |tooth: usize| -> Option<End> {
            let own = || edge.elements().iter().filter(move |element| element.span.tooth == tooth);
            let flank = own()
                .filter(|element| element.is_upright() && element.cos_kappa > 0.0)
                .map(|element| element.ends[0]);
            let widest = || {
                own().map(|element| element.ends[1]).max_by(|a, b| a.radius.total_cmp(&b.radius))
            };
            flank.min_by(|a, b| a.height.total_cmp(&b.height)).or_else(widest)
        };
        let passing = |tip: End| {
            let first = (tip.position.y.atan2(tip.position.x) - wall.y.atan2(wall.x)) / TAU;
            (0..edge.repeats()).map(move |copy| {
                (tip.radius, self.at(first + copy as f64 / edge.repeats() as f64).xy().dot(&wall))
            })
        };
        let tips = (0..job.mesh.outline.teeth()).filter_map(tip).flat_map(passing);
        tips.max_by(|a, b| (a.0 + a.1).total_cmp(&(b.0 + b.1)))
            .map(|(_, towards)| -1e3 * towards + 0.0)
    }
}
