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

/// While the theory takes over from `metal`, a force rises at most with this power of the thickness.
const STEEPEST: f64 = 1.25;
/// The theory's share rises by at most this much from node to node, so that the edge forces come in gradually.
const SHARE_STEP: f64 = 0.1;
/// Above this shear angle, in degrees, a chip is far thicker than the thinnest solved one.
const WELL_SOLVED: f64 = 18.0;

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
    /// The trust, and then each of these multiplied by it: φ, t/h, lc/h, T1, T2, and the theory's Fc over that of `metal`.
    pub details: [f64; 7],
}

/// The nodes of one rake and speed.
pub struct Row {
    rake: f64,
    speed: f64,
    nodes: Vec<OnceLock<Box<Node>>>,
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
        };
        self.rows[rake].get_or_init(|| empty(&SPEED))[speed].get_or_init(new)
    }

    #[inline]
    pub fn node<'a>(&self, row: &'a Row, thickness: usize) -> &'a Node {
        row.nodes[thickness].get_or_init(|| Box::new(self.work_out(row, thickness)))
    }

    #[cold]
    fn work_out(&self, row: &Row, thickness: usize) -> Node {
        let h = THICKNESS.value(thickness).exp();
        let cut = Cut { h: h / 1e3, v: row.speed / 60.0, gamma: row.rake };
        let Solution { state, trust } = solve(&self.material, cut);
        let theory = [state.fc, state.ff].map(|force| force / cut.h / 1e6);
        let (forces, ratio) = match &self.fallback {
            Fallback::Metal(law, _) => {
                let [fc, ff, _] =
                    per_width(&**law, row.rake, row.speed, h).unwrap_or([f64::NAN; 3]);
                let metal = [fc / h, ff / h];
                let share = match thickness > 0
                    && trust > 0.0
                    && (state.phi.to_degrees() < WELL_SOLVED
                        || theory[0] > metal[0]
                        || theory[1] > metal[1])
                {
                    true => trust.min(greatest_share(self.node(row, thickness - 1), theory, metal)),
                    false => trust,
                };
                let ([kc, kf], [metal_c, metal_f]) =
                    (theory.map(|k| share * k), metal.map(|k| (1.0 - share) * k));
                ([kc, kf, metal_c, metal_f, share], theory[0] / metal[0])
            }
            Fallback::Nearest(easy) => {
                let near = if trust < 1.0 { nearest(&self.material, cut, *easy) } else { [0.0; 2] };
                let [kc, kf] =
                    [0, 1].map(|force| trust * theory[force] + (1.0 - trust) * near[force] / 1e6);
                ([kc, kf, 0.0, 0.0, 1.0], f64::NAN)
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

/// The greatest share that the theory may have in the node after a `thinner` one, from the specific
/// forces of both laws there.
///
/// Where the theory first has a solution, its force may lie far above that of `metal`. A quick change
/// from one to the other would be a step in the force, and so a cutting stiffness that no metal has.
fn greatest_share(thinner: &Node, theory: [f64; 2], metal: [f64; 2]) -> f64 {
    let [kc, kf, metal_c, metal_f, share] = thinner.forces;
    let most = [kc + metal_c, kf + metal_f].map(|k| k * ((STEEPEST - 1.0) * THICKNESS.step).exp());
    let higher = [0, 1].into_iter().filter(|&force| theory[force] > metal[force]);
    let shares = higher.map(|force| (most[force] - metal[force]) / (theory[force] - metal[force]));
    shares.fold(share + SHARE_STEP, f64::min).max(0.0)
}

fn per_width(law: &dyn ForceLaw, rake: f64, speed: f64, h: f64) -> Result<[f64; 3], Problem> {
    let mut element = Elements::default();
    element.push(1.0, rake, 0.0, std::f64::consts::FRAC_PI_2, speed, 0.0);
    law.bind(&element)?.force(0, h)
}
