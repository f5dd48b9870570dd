//! The first place along the lattice at which one speed chatters.

use super::lattice::{CELLS, Lattice};
use crate::data::results::vibration::Stability;
use crate::engine::Margins;
use crate::io::context;
use crate::io::error::{Error, Result};

/// The scan looks at one node in so many.
const STRIDE: usize = 4;

/// A place, and how far from chatter the cut is there: by its growth, and from a flip and a fold.
#[derive(Clone, Copy)]
struct Probe {
    place: f64,
    margins: [f64; 3],
}

impl Probe {
    fn chatters(&self) -> bool {
        self.margins[0] <= 0.0
    }
}

struct Search<'a> {
    lattice: &'a Lattice<'a>,
    rpm: f64,
}

impl Search<'_> {
    fn probe(&self, place: f64) -> Result<Probe> {
        context::check_stop()?;
        let mut margins = [f64::INFINITY; 3];
        for system in self.lattice.systems(self.rpm, place)? {
            let Margins { growth, islands: [flip, fold] } = system.margins(self.rpm)?;
            margins = [margins[0].min(1.0 - growth), margins[1].min(flip), margins[2].min(fold)];
        }
        Ok(Probe { place, margins })
    }

    /// Follows each margin that dips between three stable probes down, in case an island lies there.
    fn island(&self, probes: [Probe; 3]) -> Result<Option<[Probe; 2]>> {
        for which in 0..3 {
            let [mut left, mut middle, mut right] = probes;
            for _ in 0..4 {
                let [a, b, c] = [left, middle, right].map(|probe| probe.margins[which]);
                let (first, second) =
                    ((b - a) / (middle.place - left.place), (c - b) / (right.place - middle.place));
                if first >= 0.0 || second <= 0.0 || b > 0.7 * a.max(c) {
                    break;
                }
                let lowest = (left.place + middle.place
                    - first * (right.place - left.place) / (second - first))
                    / 2.0;
                if (lowest - middle.place).abs() < 0.02 {
                    break;
                }
                let probe = self.probe(lowest)?;
                let is_left = lowest < middle.place;
                if probe.chatters() {
                    return Ok(Some([if is_left { left } else { middle }, probe]));
                }
                [left, middle, right] = match (is_left, probe.margins[which] < b) {
                    (true, true) => [left, probe, middle],
                    (true, false) => [probe, middle, right],
                    (false, true) => [middle, probe, right],
                    (false, false) => [left, middle, probe],
                };
            }
        }
        Ok(None)
    }

    /// By the Illinois method.
    fn border(&self, [mut stable, mut unstable]: [Probe; 2]) -> Result<f64> {
        let height = |probe: &Probe| (1.0 - probe.margins[0]).max(1e-9).ln();
        let (mut heights, mut last, mut place) =
            ([height(&stable), height(&unstable)], None, stable.place);
        for _ in 0..30 {
            let before = self.lattice.value(place);
            place = stable.place
                + (unstable.place - stable.place)
                    * (heights[0] / (heights[0] - heights[1])).clamp(0.0, 1.0);
            if last.is_some() && (self.lattice.value(place) - before).abs() <= 2e-4 * before.abs() {
                break;
            }
            let probe = self.probe(place)?;
            let side = usize::from(probe.chatters());
            *(if probe.chatters() { &mut unstable } else { &mut stable }) = probe;
            heights[side] = height(&probe);
            if last.replace(side) == Some(side) {
                heights[1 - side] /= 2.0;
            }
        }
        Ok(place)
    }

    fn first_chatter(&self) -> Result<Option<f64>> {
        let mut probes: Vec<Probe> = Vec::new();
        for node in (0..=CELLS).step_by(STRIDE) {
            let probe = self.probe(node as f64)?;
            let bracket = match probes[..] {
                [] if probe.chatters() => return Ok(Some(0.0)),
                [.., last] if probe.chatters() => Some([last, probe]),
                [.., before, last] => self.island([before, last, probe])?,
                _ => None,
            };
            if let Some(bracket) = bracket {
                return self.border(bracket).map(Some);
            }
            probes.push(probe);
        }
        Ok(None)
    }
}

/// The parameter's value at which `rpm` starts to chatter, and how. None if it never does.
pub fn limit(lattice: &Lattice<'_>, rpm: f64) -> Result<Option<(f64, Stability)>> {
    let Some(place) = (Search { lattice, rpm }).first_chatter()? else { return Ok(None) };
    let each = lattice.systems(rpm, place)?.into_iter().map(|system| system.stability(rpm));
    let worst =
        each.collect::<Result<Vec<_>>>()?.into_iter().max_by(|a, b| a.growth.total_cmp(&b.growth));
    Ok(Some((lattice.value(place), worst.ok_or(Error::failed("nothing is cut"))?)))
}
