//! How much of the load comes from outside the ranges in which the laws hold.

use cutforce_api::{Chips, Element};

use super::job::Job;
use super::laws::Bound;
use super::projection::{ChipRun, Loaded, sizes};
use crate::data::statistics::widen;
use crate::model::checking::validity::{CHIP, DIAMETER, RAKE, SPEED, holds};

/// The sizes of the feed and cutting loads of some chips: on a drill, their thrust and torque.
pub type Load = [f64; 2];

fn add(sum: &mut Load, load: Load) {
    *sum = [sum[0] + load[0], sum[1] + load[1]];
}

/// How many chips are looked at together.
const BLOCK: usize = 8;

/// The chips of one law that lie on one side of one of its ranges.
pub struct Excursion {
    pub section: usize,
    pub quantity: usize,
    pub is_above: bool,
    pub load: Load,
    /// Their values, each times the sum of its chip's forces; and the sum of those forces.
    weighted: [f64; 2],
}

impl Excursion {
    pub fn typical(&self) -> f64 {
        self.weighted[0] / self.weighted[1].max(1e-300)
    }
}

/// The chips under one of a law's flags.
pub struct Flagged {
    pub zone: usize,
    pub flag: usize,
    pub load: Load,
}

/// How much of a steady revolution's load comes from outside the laws' ranges.
#[derive(Default)]
pub struct Survey {
    total: Load,
    /// Outside any range.
    pub outside: Load,
    pub excursions: Vec<Excursion>,
    pub flagged: Vec<Flagged>,
    /// The least and greatest of each quantity, by the place of the law's section, if they are asked for.
    pub extents: Option<Vec<[Option<[f64; 2]>; 4]>>,
}

impl Survey {
    /// The share of `load` in the tool's feed load or in its cutting load, whichever is greater, and which it is.
    pub fn share(&self, load: Load) -> (f64, usize) {
        let share = |which: usize| {
            if self.total[which] > 0.0 { load[which] / self.total[which] } else { 0.0 }
        };
        if share(0) >= share(1) { (share(0), 0) } else { (share(1), 1) }
    }

    pub fn add(
        &mut self,
        job: &Job<'_>,
        bound: &Bound,
        zone: usize,
        (batch, runs): (Chips<'_>, &[ChipRun]),
        loaded: Loaded<'_>,
    ) {
        let (elements, first) = (job.mesh.elements_of(zone), job.mesh.zones[zone].start);
        let Loaded { weights, forces: [fc, ff, _], .. } = loaded;
        let load_of = |runs: &[ChipRun]| {
            sizes(loaded, runs, job.motion.axial_feed > 0.0, job.mesh.outline.rotates)
        };
        add(&mut self.total, load_of(runs));

        let ranges = &job.model.laws[bound.section].about.validity.ranges;
        let [thinnest, thickest] = ranges[CHIP].unwrap_or([0.0, f64::INFINITY]);
        let is_outside = |h: f64| (h < thinnest) | (h > thickest);
        let needs_all = bound.has_strays() || self.extents.is_some();
        for (block, own) in batch.thickness.chunks(BLOCK).enumerate() {
            let is_within =
                |own: &[f64; BLOCK]| !own.iter().fold(false, |any, &h| any | is_outside(h));
            if !needs_all && own.as_array().is_some_and(is_within) {
                continue;
            }
            for (chip, &h) in (BLOCK * block..).zip(own) {
                let element = batch.element[chip] as usize;
                if is_outside(h) || bound.strays(element) || self.extents.is_some() {
                    let values = quantities(job, &elements[element], h);
                    let force = weights[chip] * (fc[chip].abs() + ff[chip].abs());
                    let load =
                        load_of(&[ChipRun { chips: chip..chip + 1, first: first + element }]);
                    self.note(bound.section, ranges, values, load, force);
                }
            }
        }
        for (number, flag) in bound
            .law
            .flags()
            .iter()
            .enumerate()
            .filter(|(_, flag)| flag.by_share && !flag.elements.is_empty())
        {
            let mut load = Load::default();
            for run in runs {
                let start = run.first - first;
                let [from, to] = [start, start + run.chips.len()]
                    .map(|end| flag.elements.partition_point(|&element| element < end));
                for own in flag.elements[from..to].chunk_by(|a, b| a + 1 == *b) {
                    let chip = run.chips.start + own[0] - start;
                    add(
                        &mut load,
                        load_of(&[ChipRun {
                            chips: chip..chip + own.len(),
                            first: first + own[0],
                        }]),
                    );
                }
            }
            match self.flagged.iter_mut().find(|own| (own.zone, own.flag) == (zone, number)) {
                Some(own) => add(&mut own.load, load),
                None => self.flagged.push(Flagged { zone, flag: number, load }),
            }
        }
    }

    fn note(
        &mut self,
        section: usize,
        ranges: &[Option<[f64; 2]>; 4],
        values: [Option<f64>; 4],
        load: Load,
        force: f64,
    ) {
        let mut is_outside = false;
        for (quantity, value) in
            values.into_iter().enumerate().filter_map(|(quantity, value)| Some((quantity, value?)))
        {
            if let Some(extents) = &mut self.extents {
                widen(&mut extents[section][quantity], [value; 2]);
            }
            let Some(range) = ranges[quantity].filter(|range| !holds(*range, value)) else {
                continue;
            };
            let key = (section, quantity, value > range[1]);
            let known = self
                .excursions
                .iter()
                .position(|own| (own.section, own.quantity, own.is_above) == key);
            let excursion = match known {
                Some(index) => &mut self.excursions[index],
                None => self.excursions.push_mut(Excursion {
                    section,
                    quantity,
                    is_above: key.2,
                    load: [0.0; 2],
                    weighted: [0.0; 2],
                }),
            };
            add(&mut excursion.load, load);
            add(&mut excursion.weighted, [force * value, force]);
            is_outside = true;
        }
        if is_outside {
            add(&mut self.outside, load);
        }
    }
}

fn quantities(job: &Job<'_>, element: &Element, h: f64) -> [Option<f64>; 4] {
    let mut values = [None; 4];
    values[CHIP] = Some(h);
    values[RAKE] = Some(element.rake.to_degrees());
    values[SPEED] = Some(job.mesh.speed_of(element, &job.motion));
    values[DIAMETER] = job.mesh.outline.rotates.then_some(2.0 * job.mesh.outline.radius);
    values
}
