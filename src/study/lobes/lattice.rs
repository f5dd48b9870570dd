//! Linear systems over speed and one parameter. Each is worked out once, when a search first needs
//! it, and those between are blended from their neighbours.

use std::sync::OnceLock;

use crate::data::number::short;
use crate::engine::{System, Wanted};
use crate::io::error::{Error, Result};
use crate::model::Model;
use crate::model::document::node::Node;
use crate::study::response::Response;

pub const CELLS: usize = 128;
/// From one speed at which the gains are worked out to the next, if they depend on it.
const SPEED_RATIO: f64 = 1.2;
/// A blend between two speeds may be off by this share of a load. Beyond that, the speed gets gains of its own.
const BLEND_ERROR: f64 = 0.005;
pub const SPEED: &str = "process.spindle_speed";

pub struct Lattice<'a> {
    model: &'a Model,
    path: &'a str,
    values: Vec<f64>,
    speeds: Vec<f64>,
    /// By speed and then value: one system for each layer and stage.
    nodes: Vec<OnceLock<Result<Vec<System>>>>,
}

/// `model` at one speed, with one value at `path`.
pub fn set_up(model: &Model, path: &str, rpm: f64, value: f64) -> Result<Response> {
    let mut response = Response::new(model, [], &[SPEED.into(), path.into()])?;
    response.set([rpm, value])?;
    Ok(response)
}

/// They crowd towards an end that is next to nothing, since limits matter by their ratio.
fn values([from, to]: [f64; 2]) -> Vec<f64> {
    let value = |share: f64| match to / from {
        ratio if ratio.abs() > 1e4 => from + (to - from) * share * share,
        ratio if ratio > 0.0 && !(1.0 / 3.0..3.0).contains(&ratio) => from * ratio.powf(share),
        _ => from + (to - from) * share,
    };
    (0..CELLS).map(|node| value(node as f64 / CELLS as f64)).chain([to]).collect()
}

impl<'a> Lattice<'a> {
    /// `speeds` are rising, and both ends of `range` are valid.
    pub fn new(model: &'a Model, path: &'a str, range: [f64; 2], speeds: &[f64]) -> Result<Self> {
        let (low, high) = (speeds[0], speeds[speeds.len() - 1]);
        let mut lattice =
            Self { model, path, values: values(range), speeds: vec![low], nodes: Vec::new() };
        // A speed or an end of the range that the model refuses shows here, before the search.
        lattice.exact(high, range[1])?;
        if lattice.exact(low, range[1])?.1 {
            let cells = ((high / low).ln() / SPEED_RATIO.ln()).ceil();
            lattice.speeds = match speeds.len() as f64 <= cells + 1.0 {
                true => speeds.to_vec(),
                false => (0..cells as i32)
                    .map(|node| low * (high / low).powf(f64::from(node) / cells))
                    .chain([high])
                    .collect(),
            };
            let irregular = lattice.irregular(speeds).unwrap_or_else(|_| speeds.to_vec());
            lattice.speeds.extend(irregular);
            lattice.speeds.sort_by(f64::total_cmp);
            lattice.speeds.dedup();
        }
        lattice.nodes.resize_with(lattice.speeds.len() * (CELLS + 1), OnceLock::new);
        Ok(lattice)
    }

    /// The systems, and whether their gains change with the speed.
    fn exact(&self, rpm: f64, value: f64) -> Result<(Vec<System>, bool)> {
        let systems = set_up(self.model, self.path, rpm, value)?.runner.systems();
        let (systems, depend_on_speed) =
            systems.map_err(|error| error.about(format!("at {} = {}", self.path, short(value))))?;
        if systems.iter().any(|system| (system.spindle_speed / rpm - 1.0).abs() > 1e-9) {
            return Err(Error::input("a layer or a stage has a speed of its own, so the lobes would not be over one speed")
                .cure("take those speeds out, or draw the lobes of each material alone"));
        }
        Ok((systems, depend_on_speed))
    }

    fn node(&self, speed: usize, value: usize) -> Result<&[System]> {
        let node = self.nodes[speed * (CELLS + 1) + value]
            .get_or_init(|| Ok(self.exact(self.speeds[speed], self.values[value])?.0));
        node.as_deref().map_err(Error::clone)
    }

    /// Those of `speeds` at which a blend of the lattice's speeds would be wrong, since the law changes
    /// sharply nearby. The mean loads at the end of the range show that, and cost far less than the gains.
    fn irregular(&self, speeds: &[f64]) -> Result<Vec<f64>> {
        let coarse = [("resolution.steps".into(), Node::number(24.0))];
        let mut response = Response::new(self.model, coarse, &[SPEED.into(), self.path.into()])?;
        let mut loads = |rpm: f64| -> Result<Vec<f64>> {
            response.set([rpm, self.values[CELLS]])?;
            response.runner.warnings.clear();
            let outcome = response.runner.evaluate(Wanted::default(), None)?.outcome;
            let cuts = outcome.layers.iter().map(|layer| &layer.stats).chain([&outcome.total]);
            Ok(cuts
                .flat_map(|cut| cut.mean.iter())
                .filter(|(name, _)| *name != "power_w")
                .map(|(_, load)| load)
                .collect())
        };
        let known = self.speeds.iter().map(|&rpm| loads(rpm)).collect::<Result<Vec<_>>>()?;
        let mut is_irregular = vec![false; self.speeds.len()];
        for &rpm in speeds {
            let (slower, share) = self.between(rpm);
            let neighbours =
                known[slower].iter().zip(known.get(slower + 1).unwrap_or(&known[slower]));
            let is_off = |(own, (a, b)): (&f64, (&f64, &f64))| {
                (a + share * (b - a) - own).abs() > BLEND_ERROR * own.abs() + 1e-6
            };
            is_irregular[slower] |= loads(rpm)?.iter().zip(neighbours).any(is_off);
        }
        Ok(speeds.iter().copied().filter(|&rpm| is_irregular[self.between(rpm).0]).collect())
    }

    /// The place of the lattice's last speed up to `rpm`, and how far `rpm` lies towards the next.
    fn between(&self, rpm: f64) -> (usize, f64) {
        let slower = self.speeds.partition_point(|&known| known <= rpm).max(1) - 1;
        match self.speeds[slower..] {
            [low, high, ..] if rpm > low => (slower, (rpm / low).ln() / (high / low).ln()),
            _ => (slower, 0.0),
        }
    }

    /// The parameter's value at a `place` from 0 to [`CELLS`].
    pub fn value(&self, place: f64) -> f64 {
        let [before, after] = [place.floor(), place.ceil()].map(|node| self.values[node as usize]);
        before + place.fract() * (after - before)
    }

    pub fn systems(&self, rpm: f64, place: f64) -> Result<Vec<System>> {
        let blend = |a: &[System], b: &[System], share: f64| match a.len() == b.len() {
            true => a.iter().zip(b).map(|(a, b)| a.towards(b, share)).collect(),
            false => if share < 0.5 { a } else { b }.to_vec(),
        };
        let at_speed = |speed: usize| -> Result<Vec<System>> {
            Ok(blend(
                self.node(speed, place as usize)?,
                self.node(speed, place.ceil() as usize)?,
                place.fract(),
            ))
        };
        match self.between(rpm) {
            (slower, 0.0) => at_speed(slower),
            (slower, share) => Ok(blend(&at_speed(slower)?, &at_speed(slower + 1)?, share)),
        }
    }
}
