//! Solutions on a grid over rake, speed and thickness. Each is worked out when a chip first needs
//! it, and serves all tools and threads that cut the same material.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use cutforce_api::{Elements, ForceLaw, Problem, Values};

use crate::solution::{Solution, nearest, solve};
use crate::theory::{Cut, Material};

/// Evenly spaced values.
pub struct Axis {
    first: f64,
    step: f64,
    pub count: usize,
}

/// In degrees; the logarithm of m/min; and that of mm.
pub const RAKE: Axis = Axis { first: -89.0, step: 0.5, count: 357 };
pub const SPEED: Axis = Axis { first: -3.0, step: 0.1, count: 130 };
pub const THICKNESS: Axis = Axis { first: -9.0, step: 0.1, count: 120 };

/// The forces pass from `metal` to the theory over so many nodes of thickness, which is a factor of 2.
const HAND_OVER: usize = 7;

impl Axis {
    /// The cell of a value, and how far it lies within it. Beyond the ends, the last value holds.
    #[inline]
    pub fn place(&self, value: f64) -> (usize, f64) {
        let place =
            ((value - self.first) * (1.0 / self.step)).max(0.0).min((self.count - 1) as f64 - 1e-9);
        let cell = place as i32;
        (cell as usize, place - f64::from(cell))
    }

    fn value(&self, node: usize) -> f64 {
        self.first + self.step * node as f64
    }
}

/// What takes over where the theory has no solution.
pub enum Fallback {
    /// The `metal` law, and its values.
    Metal(Box<dyn ForceLaw>, Values),
    /// The nearest solved state on the way to this cut.
    Nearest(Cut),
}

#[derive(Clone, Copy)]
pub struct Node {
    /// In N/mm²: Fc and Ff by the theory and then by `metal`, each times its share; and last, the theory's share.
    pub forces: [f64; 5],
    /// The trust; and times that, φ, t/h, lc/h, T1, T2 and how many times the Fc of `metal` the theory takes.
    pub details: [f64; 7],
}

/// The nodes of one rake and speed.
pub struct Row {
    rake: f64,
    speed: f64,
    nodes: Vec<OnceLock<Box<Node>>>,
    trusts: Vec<OnceLock<f64>>,
}

pub struct Table {
    pub material: Material,
    fallback: Fallback,
    /// By rake and then speed.
    rows: Vec<OnceLock<Vec<OnceLock<Row>>>>,
}

fn empty<T>(axis: &Axis) -> Vec<OnceLock<T>> {
    (0..axis.count).map(|_| OnceLock::new()).collect()
}

impl Table {
    /// One of the last few, if it has the same values.
    pub fn shared(material: Material, fallback: Fallback) -> Arc<Self> {
        const KEPT: usize = 6;
        static LATEST: Mutex<Vec<Arc<Table>>> = Mutex::new(Vec::new());
        let is_same = |known: &Arc<Self>| {
            known.material == material
                && match (&known.fallback, &fallback) {
                    (Fallback::Metal(_, known), Fallback::Metal(_, values)) => known == values,
                    pair => matches!(pair, (Fallback::Nearest(_), Fallback::Nearest(_))),
                }
        };
        let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        let table = match latest.iter().position(is_same) {
            Some(place) => latest.remove(place),
            None => Arc::new(Self { material, fallback, rows: empty(&RAKE) }),
        };
        latest.insert(0, table.clone());
        latest.truncate(KEPT);
        table
    }

    #[inline]
    pub fn row(&self, rake: usize, speed: usize) -> &Row {
        let new = || Row {
            rake: RAKE.value(rake).to_radians(),
            speed: SPEED.value(speed).exp(),
            nodes: empty(&THICKNESS),
            trusts: empty(&THICKNESS),
        };
        self.rows[rake].get_or_init(|| empty(&SPEED))[speed].get_or_init(new)
    }

    #[inline]
    pub fn node<'a>(&self, row: &'a Row, thickness: usize) -> &'a Node {
        row.nodes[thickness].get_or_init(|| Box::new(self.work_out(row, thickness)))
    }

    #[cold]
    fn work_out(&self, row: &Row, thickness: usize) -> Node {
        let cut_at = |node: usize| Cut {
            h: THICKNESS.value(node).exp() / 1e3,
            v: row.speed / 60.0,
            gamma: row.rake,
        };
        let (cut, rake, speed, h) =
            (cut_at(thickness), row.rake, row.speed, THICKNESS.value(thickness).exp());
        let Solution { state, trust } = solve(&self.material, cut);
        row.trusts[thickness].get_or_init(|| trust);
        let thinner = |nodes: usize| {
            let node = thickness.saturating_sub(nodes);
            *row.trusts[node].get_or_init(|| solve(&self.material, cut_at(node)).trust)
        };
        // Where the theory first has a solution, its force lies far above that of `metal`. A quick change
        // from one to the other would be a step in the force, and so a cutting stiffness that no metal has.
        let is_gradual =
            matches!(self.fallback, Fallback::Metal(..)) && trust > 0.0 && thinner(HAND_OVER) < 1.0;
        let share = match is_gradual {
            true => trust.min((1..=HAND_OVER).map(thinner).sum::<f64>() / HAND_OVER as f64),
            false => trust,
        };
        let ([kc, kf], rest) =
            ([state.fc, state.ff].map(|force| share * force / cut.h / 1e6), 1.0 - share);
        let (forces, ratio) = match &self.fallback {
            Fallback::Metal(law, _) => {
                let [fc, ff, _] = per_width(&**law, rake, speed, h).unwrap_or([f64::NAN; 3]);
                ([kc, kf, rest * fc / h, rest * ff / h, share], state.fc / 1e3 / fc)
            }
            Fallback::Nearest(easy) => {
                let [near_c, near_f] =
                    if trust < 1.0 { nearest(&self.material, cut, *easy) } else { [0.0; 2] };
                ([kc + rest * near_c / 1e6, kf + rest * near_f / 1e6, 0.0, 0.0, 1.0], f64::NAN)
            }
        };
        let [t1, t2] = state.temperatures;
        Node {
            forces,
            details: [1.0, state.phi, state.chip / cut.h, state.contact / cut.h, t1, t2, ratio]
                .map(|value| trust * value),
        }
    }
}

fn per_width(law: &dyn ForceLaw, rake: f64, speed: f64, h: f64) -> Result<[f64; 3], Problem> {
    let mut element = Elements::default();
    element.push(1.0, rake, 0.0, std::f64::consts::FRAC_PI_2, speed, 0.0);
    law.bind(&element)?.force(0, h)
}
