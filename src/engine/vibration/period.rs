//! The linear map that takes a system's state through one period.
//!
//! Between evenly spaced nodes the modes swing freely, which is exact. At each node they get the
//! impulse that a cubic through the neighbouring nodes assigns to it. So only nodes in the cut cost
//! anything, and the state is the modes' and those few past places that the cut will meet again.

use nalgebra::{Complex, DMatrix};

use super::system::System;

/// One delay.
struct Echo {
    /// How many nodes back its newest sample lies, and the weights of that and the older ones.
    back: usize,
    weights: Vec<f64>,
    /// For each node, the impulses for each mm of the delayed place.
    gains: Vec<f64>,
    is_active: Vec<bool>,
}

struct Mode {
    shape: usize,
    pole: Complex<f64>,
    kick: f64,
}

pub struct Period {
    pub nodes: usize,
    pub seconds: f64,
    shapes: usize,
    modes: Vec<Mode>,
    echoes: Vec<Echo>,
    /// For each node: what turns a speed into an impulse, and what allows for that impulse's own effect.
    damping: Vec<Option<[DMatrix<f64>; 2]>>,
    /// How many nodes before the period are remembered, and which of them are needed.
    past: usize,
    kept: Vec<usize>,
    visited: Vec<usize>,
    /// For each of those and each mode, the free swing until the next.
    swings: Vec<Complex<f64>>,
    /// The places of the shapes, over the past and then the period.
    places: Vec<f64>,
    states: Vec<Complex<f64>>,
    scratch: Vec<f64>,
}

/// The weights of samples at 0, 1, 2 and 3 for the value at `x`.
pub fn cubic(x: f64) -> [f64; 4] {
    let (a, b, c) = (x - 1.0, x - 2.0, x - 3.0);
    [-a * b * c / 6.0, x * b * c / 2.0, -x * a * c / 2.0, x * a * b / 6.0]
}

/// How far back the newest of four samples lies that give the value `delay` samples ago, and their weights.
pub fn stencil(delay: f64) -> (usize, [f64; 4]) {
    let back = (delay as usize).saturating_sub(1);
    (back, cubic(delay - back as f64))
}

/// The integrals from 0 to `x` of the weights of samples at −1, 0, 1 and 2.
fn integrals(x: f64) -> [f64; 4] {
    let (square, cube, fourth) = (x * x / 2.0, x * x * x / 3.0, x * x * x * x / 4.0);
    [
        (-fourth + 3.0 * cube - 2.0 * square) / 6.0,
        (fourth - 2.0 * cube - square + 2.0 * x) / 2.0,
        (-fourth + cube + 2.0 * square) / 2.0,
        (fourth - square) / 6.0,
    ]
}

/// Shares matrices of `size` numbers, each of which holds for one of `steps`, among `nodes`.
fn share_out(matrices: &[f64], size: usize, steps: usize, nodes: usize, scale: f64) -> Vec<f64> {
    let (mut shares, length) = (vec![0.0; nodes * size], nodes as f64 / steps as f64);
    let all = matrices.chunks(size).cycle().take(steps).enumerate();
    for (step, matrix) in all.filter(|(_, matrix)| matrix.iter().any(|&x| x != 0.0)) {
        // A step is centered on its instant. One period is added to keep the nodes positive.
        let from = (step as f64 - 0.5) * length + nodes as f64;
        for node in (from as usize..).take_while(|&node| (node as f64) < from + length) {
            let [start, end] =
                [from, from + length].map(|x| integrals((x - node as f64).clamp(0.0, 1.0)));
            let mut place = (node - 1) % nodes;
            for (start, end) in start.into_iter().zip(end) {
                let own = shares[place * size..].iter_mut().zip(matrix);
                own.for_each(|(share, x)| *share += scale * (end - start) * x);
                place = if place + 1 == nodes { 0 } else { place + 1 };
            }
        }
    }
    shares
}

impl Period {
    /// Over `steps` of the system's, which are whole periods, in so many `nodes`.
    pub fn new(system: &System, rpm: f64, steps: usize, nodes: usize) -> Self {
        let (shapes, turns) = (system.structure.shapes.len(), steps as f64 / system.steps as f64);
        let (size, seconds) = (shapes * shapes, turns * system.seconds(rpm));
        let tick = seconds / nodes as f64;
        let echo = |term: &super::system::Term| {
            let delay = term.delay / turns * nodes as f64;
            let (back, weights) = match (delay - delay.round()).abs() < 1e-6 {
                true => (delay.round() as usize, vec![1.0]),
                false => (stencil(delay).0, stencil(delay).1.into()),
            };
            let gains = share_out(&term.gains, size, steps, nodes, tick);
            let is_active =
                gains.chunks(size).map(|matrix| matrix.iter().any(|&x| x != 0.0)).collect();
            Echo { back, weights, gains, is_active }
        };
        let echoes: Vec<Echo> = system.terms.iter().map(echo).collect();
        let modes = system.structure.modes.iter().map(|mode| Mode {
            shape: mode.shape,
            pole: mode.pole(),
            kick: mode.kick(),
        });
        let past = echoes.iter().map(|echo| echo.back + echo.weights.len()).max().unwrap_or(0);
        let mut period = Self {
            nodes,
            seconds,
            shapes,
            modes: modes.collect(),
            echoes,
            damping: Vec::new(),
            past,
            kept: Vec::new(),
            visited: Vec::new(),
            swings: Vec::new(),
            places: vec![0.0; (past + nodes) * shapes],
            states: Vec::new(),
            scratch: vec![0.0; 2 * shapes],
        };
        if !system.damping.is_empty() {
            period.damp(&share_out(&system.damping, size, steps, nodes, tick * 60.0 / rpm));
        }
        period.choose_nodes();
        period
    }

    /// Process damping acts on the mean of the speeds before and after an impulse.
    fn damp(&mut self, matrices: &[f64]) {
        let mut agility = DMatrix::zeros(self.shapes, self.shapes);
        self.modes
            .iter()
            .for_each(|mode| agility[(mode.shape, mode.shape)] += mode.kick * mode.pole.im);
        let pair = |matrix: &[f64]| {
            let matrix = matrix
                .iter()
                .any(|&x| x != 0.0)
                .then(|| DMatrix::from_row_slice(self.shapes, self.shapes, matrix))?;
            let inverse = (DMatrix::identity(self.shapes, self.shapes) + &matrix * &agility * 0.5)
                .try_inverse()?;
            Some([matrix, inverse])
        };
        self.damping = matrices.chunks(self.shapes * self.shapes).map(pair).collect();
    }

    fn choose_nodes(&mut self) {
        let (past, nodes) = (self.past, self.nodes);
        let mut is_needed = vec![false; past + nodes];
        for echo in &self.echoes {
            for node in (0..nodes).filter(|&node| echo.is_active[node]) {
                let newest = past + node - echo.back;
                is_needed[newest + 1 - echo.weights.len()..=newest].fill(true);
            }
        }
        for slot in 0..past {
            is_needed[slot + nodes] |= is_needed[slot];
        }
        self.kept = (0..past).filter(|&slot| is_needed[slot]).collect();
        let is_wanted = |&node: &usize| {
            node == 0
                || is_needed[past + node]
                || self.echoes.iter().any(|echo| echo.is_active[node])
                || self.damping.get(node).is_some_and(Option::is_some)
        };
        self.visit((0..nodes).filter(is_wanted).collect());
    }

    /// Makes [`Self::places`] whole, and lets loads act at any node.
    pub fn visit_all(&mut self) {
        self.visit((0..self.nodes).collect());
    }

    fn visit(&mut self, nodes: Vec<usize>) {
        let tick = self.seconds / self.nodes as f64;
        let one: Vec<Complex<f64>> =
            self.modes.iter().map(|mode| (mode.pole * tick).exp()).collect();
        self.swings.clear();
        for (node, next) in nodes.iter().zip(nodes[1..].iter().chain([&self.nodes])) {
            match next - node {
                1 => self.swings.extend(&one),
                gap => self
                    .swings
                    .extend(self.modes.iter().map(|mode| (mode.pole * (tick * gap as f64)).exp())),
            }
        }
        self.visited = nodes;
    }

    /// How many numbers a state has: two for each mode, and then the past places.
    pub fn dimension(&self) -> usize {
        2 * self.modes.len() + self.kept.len() * self.shapes
    }

    /// Of the shapes, node after node, in the last run.
    pub fn places(&self) -> &[f64] {
        &self.places[self.past * self.shapes..]
    }

    /// Takes `state` through the period. `loads` are further impulses, node after node, or none.
    pub fn run(&mut self, state: &mut [f64], loads: &[f64]) {
        let (count, (own, past)) = (self.shapes, state.split_at_mut(2 * self.modes.len()));
        let Self { modes, states, places, .. } = self;
        states.clear();
        states.extend(own.chunks(2).map(|pair| Complex::new(pair[0], pair[1])));
        for (slot, values) in self.kept.iter().zip(past.chunks(count)) {
            places[slot * count..]
                .iter_mut()
                .zip(values)
                .for_each(|(place, value)| *place = *value);
        }
        let (impulses, spare) = self.scratch.split_at_mut(count);
        for (&node, swings) in self.visited.iter().zip(self.swings.chunks(modes.len())) {
            let now = self.past + node;
            for (shape, impulse) in impulses.iter_mut().enumerate() {
                let own = modes.iter().zip(&*states).filter(|(mode, _)| mode.shape == shape);
                places[now * count + shape] = own.map(|(_, z)| z.im).sum();
                *impulse = loads.get(node * count + shape).copied().unwrap_or(0.0);
            }
            for echo in self.echoes.iter().filter(|echo| echo.is_active[node]) {
                for moved in 0..count {
                    let samples = echo.weights.iter().enumerate();
                    let place: f64 = samples
                        .map(|(older, weight)| {
                            weight * places[(now - echo.back - older) * count + moved]
                        })
                        .sum();
                    for (loaded, impulse) in impulses.iter_mut().enumerate() {
                        *impulse += echo.gains[(node * count + loaded) * count + moved] * place;
                    }
                }
            }
            if let Some(Some([damping, inverse])) = self.damping.get(node) {
                for (shape, net) in spare.iter_mut().enumerate() {
                    let rubs = modes
                        .iter()
                        .zip(&*states)
                        .map(|(mode, z)| damping[(shape, mode.shape)] * (mode.pole * z).im);
                    *net = impulses[shape] - rubs.sum::<f64>();
                }
                for (shape, impulse) in impulses.iter_mut().enumerate() {
                    *impulse = spare
                        .iter()
                        .enumerate()
                        .map(|(other, net)| inverse[(shape, other)] * net)
                        .sum();
                }
            }
            for ((z, mode), swing) in states.iter_mut().zip(&*modes).zip(swings) {
                *z = (*z + mode.kick * impulses[mode.shape]) * swing;
            }
        }
        own.chunks_mut(2).zip(&*states).for_each(|(pair, z)| pair.copy_from_slice(&[z.re, z.im]));
        for (slot, values) in self.kept.iter().zip(past.chunks_mut(count)) {
            values
                .iter_mut()
                .zip(&places[(slot + self.nodes) * count..])
                .for_each(|(value, place)| *value = *place);
        }
    }

    /// The state that would repeat under `loads` if the cut did not answer the motion.
    pub fn without_feedback(&mut self, loads: &[f64]) -> Vec<f64> {
        let feedback = (std::mem::take(&mut self.echoes), std::mem::take(&mut self.damping));
        let mut state = vec![0.0; self.dimension()];
        self.run(&mut state, loads);
        for (pair, mode) in state.chunks_mut(2).zip(&self.modes) {
            let z = Complex::new(pair[0], pair[1]) / (1.0 - (mode.pole * self.seconds).exp());
            pair.copy_from_slice(&[z.re, z.im]);
        }
        (0..self.past.div_ceil(self.nodes).max(1)).for_each(|_| self.run(&mut state, loads));
        (self.echoes, self.damping) = feedback;
        state
    }
}
