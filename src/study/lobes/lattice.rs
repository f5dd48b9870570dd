//! Linear systems over speed and one parameter. Each is worked out once, when a search first needs
//! it, and those between are blended from their neighbours.

use std::sync::OnceLock;

use crate::data::number::short;
use crate::engine::System;
use crate::io::error::{Error, Result};
use crate::model::Model;
use crate::study::response::Response;

pub const CELLS: usize = 128;
/// From one speed at which the gains are worked out to the next, if they depend on it.
const SPEED_RATIO: f64 = 1.2;
/// A blend between two speeds may be off by this share of the greatest gain.
const BLEND_ERROR: f64 = 0.005;
pub const SPEED: &str = "process.spindle_speed";

pub struct Lattice<'a> {
    model: &'a Model,
    path: &'a str,
    values: Vec<f64>,
    speeds: Vec<f64>,
    depends_on_speed: bool,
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
        let mut lattice = Self {
            model,
            path,
            values: values(range),
            speeds: vec![low],
            depends_on_speed: false,
            nodes: Vec::new(),
        };
        if set_up(model, path, low, range[1])?
            .runner
            .systems()
            .is_ok_and(|(_, depend_on_speed)| depend_on_speed)
        {
            lattice.depends_on_speed = true;
            let cells = ((high / low).ln() / SPEED_RATIO.ln()).ceil();
            lattice.speeds = match speeds.len() as f64 <= cells + 1.0 {
                true => speeds.to_vec(),
                false => (0..cells as i32)
                    .map(|node| low * (high / low).powf(f64::from(node) / cells))
                    .chain([high])
                    .collect(),
            };
        }
        // A speed or an end of the range that the model refuses shows here, before the search.
        lattice.exact(low, range[1])?;
        lattice.exact(high, range[1])?;
        lattice.nodes.resize_with(lattice.speeds.len() * (CELLS + 1), OnceLock::new);
        Ok(lattice)
    }

    fn exact(&self, rpm: f64, value: f64) -> Result<Vec<System>> {
        let systems = set_up(self.model, self.path, rpm, value)?.runner.systems();
        let (systems, _) =
            systems.map_err(|error| error.about(format!("at {} = {}", self.path, short(value))))?;
        if systems.iter().any(|system| (system.spindle_speed / rpm - 1.0).abs() > 1e-9) {
            return Err(Error::input("a layer or a stage has a speed of its own, so the lobes would not be over one speed")
                .cure("take those speeds out, or draw the lobes of each material alone"));
        }
        Ok(systems)
    }

    fn node(&self, speed: usize, value: usize) -> Result<&[System]> {
        let node = self.nodes[speed * (CELLS + 1) + value]
            .get_or_init(|| self.exact(self.speeds[speed], self.values[value]));
        node.as_deref().map_err(Error::clone)
    }

    /// Whether the blend at `rpm` is what the model gives there, next to `place`. It is not if the
    /// law changes sharply between two of the lattice's speeds.
    pub fn holds_at(&self, rpm: f64, place: f64) -> Result<bool> {
        if !self.depends_on_speed || self.speeds.contains(&rpm) {
            return Ok(true);
        }
        let (blend, exact) =
            (self.systems(rpm, place.ceil())?, self.exact(rpm, self.value(place.ceil()))?);
        Ok(blend.len() == exact.len()
            && blend
                .iter()
                .zip(&exact)
                .all(|(blend, exact)| blend.has_gains_of(exact, BLEND_ERROR)))
    }

    /// The same range at one speed alone.
    pub fn only_at(&self, rpm: f64) -> Self {
        let nodes = std::iter::repeat_with(OnceLock::new).take(CELLS + 1).collect();
        Self { values: self.values.clone(), speeds: vec![rpm], nodes, ..*self }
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
        let slower = self.speeds.partition_point(|&known| known <= rpm).max(1) - 1;
        match self.speeds[slower..] {
            [low, high, ..] if rpm > low => Ok(blend(
                &at_speed(slower)?,
                &at_speed(slower + 1)?,
                (rpm / low).ln() / (high / low).ln(),
            )),
            _ => at_speed(slower),
        }
    }
}
