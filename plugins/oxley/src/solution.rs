//! The shear angle of one cut, and how far to trust it.

use crate::search::root;
use crate::theory::{Cut, Material, State};

/// The shear angles that are tried, in degrees: from 45 down in steps of 3.
const ANGLES: usize = 15;
/// Between these shear angles the trust rises from none to full.
const TRUSTED: [f64; 2] = [5.0, 8.0];
/// A root vanishes when the surplus no longer gets above 0, so trust also needs this much of it.
const SURPLUS: f64 = 0.05;
/// Steps of the search for δ, for the surplus and for the temperature.
const CARE: [usize; 2] = [8, 20];

#[derive(Clone, Copy, Default)]
pub struct Solution {
    pub state: State,
    /// From 0 to 1. It is continuous over the cut's conditions.
    pub trust: f64,
}

fn smooth(share: f64) -> f64 {
    let x = share.clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}

/// Steps φ down to where the surplus turns positive. If it is so at 45°, the roots further down are false.
pub fn solve(material: &Material, cut: Cut) -> Solution {
    let surplus = |phi: f64| {
        Some(material.state(cut, phi, CARE[0]).surplus).filter(|x| x.is_finite()).unwrap_or(-1.0)
    };
    let mut tried = (0..ANGLES)
        .map(|step| (45.0 - 3.0 * step as f64).to_radians())
        .map(|phi| (phi, surplus(phi)));
    let mut above = None;
    let first = loop {
        match tried.next() {
            None => return Solution::default(),
            Some(point) if point.1 > 0.0 => break point,
            point => above = point,
        }
    };
    let mut most = first.1;
    while most < SURPLUS
        && let Some((_, more)) = tried.next().filter(|point| point.1 > 0.0)
    {
        most = most.max(more);
    }
    let phi = above.map_or(first.0, |above| root(surplus, [above, first], 1e-9));
    let state = material.state(cut, phi, CARE[1]);
    let trust = smooth(most / SURPLUS)
        * smooth((phi.to_degrees() - TRUSTED[0]) / (TRUSTED[1] - TRUSTED[0]));
    if (state.fc + state.ff + state.contact + state.temperatures[1]).is_finite() {
        Solution { state, trust }
    } else {
        Solution::default()
    }
}

/// A cut that the theory solves, if there is any.
pub fn easy(material: &Material) -> Option<Cut> {
    let cuts = [5.0, 20.0, 80.0].map(|v| Cut { h: 4e-4, v, gamma: 0.1 });
    cuts.into_iter().find(|&cut| solve(material, cut).trust == 1.0)
}

/// Fc/h and Ff/h of the first wholly trusted state on the way from `cut` to an `easy` one.
pub fn nearest(material: &Material, cut: Cut, easy: Cut) -> [f64; 2] {
    let at = |share: f64| {
        let between = Cut {
            h: cut.h * (easy.h / cut.h).powf(share),
            v: cut.v * (easy.v / cut.v).powf(share),
            gamma: cut.gamma + share * (easy.gamma - cut.gamma),
        };
        let Solution { state, trust } = solve(material, between);
        (trust == 1.0).then_some([state.fc / between.h, state.ff / between.h])
    };
    let (mut unsolved, mut solved, mut forces) = (0.0, 1.0, at(1.0).unwrap_or_default());
    for _ in 0..12 {
        let middle = f64::midpoint(unsolved, solved);
        match at(middle) {
            Some(nearer) => (solved, forces) = (middle, nearer),
            None => unsolved = middle,
        }
    }
    forces
}
