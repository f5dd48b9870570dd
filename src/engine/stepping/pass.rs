//! The loads at any steps: the process's chips, clipped to the stock, through the laws.

use std::ops::Range;

use cutforce_api::{Bend, ChipList};

use super::clip::{Position, clip};
use super::leg::Leg;
use crate::engine::fibres::Lay;
use crate::engine::job::Job;
use crate::engine::loads::{Loads, turn};
use crate::engine::resultant::{Resultant, Target};
use crate::io::error::Result;

/// What the tool cuts.
pub enum Stock {
    /// The material of one layer, without any face.
    Endless(usize),
    Workpiece(Leg),
}

pub struct Pass<'a> {
    pub job: &'a Job<'a>,
    pub resultant: &'a mut Resultant,
    pub stock: Stock,
    /// A rigid tool's chips in endless material, by zone and step, once they are needed.
    rigid: Vec<Vec<ChipList>>,
    /// A bent tool's, for one zone and step.
    bent: ChipList,
    /// In a workpiece, where the tool stands at the present steps.
    positions: Vec<Position>,
}

impl<'a> Pass<'a> {
    pub fn new(job: &'a Job<'a>, resultant: &'a mut Resultant, stock: Stock) -> Self {
        Self {
            job,
            resultant,
            stock,
            rigid: Vec::new(),
            bent: ChipList::default(),
            positions: Vec::new(),
        }
    }

    /// Writes the loads to `sums`: step after step, each zone by zone.
    pub fn loads(
        &mut self,
        steps: Range<usize>,
        bend: Option<&dyn Bend>,
        sums: &mut [Loads],
    ) -> Result<()> {
        let Self { job, resultant, stock, rigid, bent, positions } = self;
        let (layers, leg) = match &*stock {
            &Stock::Endless(layer) => (layer..layer + 1, None),
            Stock::Workpiece(leg) => (leg.layers(job, steps.clone()).0, Some(leg)),
        };
        if bend.is_none() && rigid.is_empty() {
            *rigid = rigid_chips(job);
        }
        sums.fill(Loads::default());
        let zones = job.mesh.zones.len();
        positions.clear();
        positions.extend(
            leg.into_iter().flat_map(|leg| steps.clone().map(|step| leg.position(job, step))),
        );
        for (layer, zone) in layers.flat_map(|layer| (0..zones).map(move |zone| (layer, zone))) {
            let fill = |(step, copy): (usize, usize), chips: &mut ChipList| {
                let (mut instant, elements) = (job.instants[copy], job.mesh.zones[zone].clone());
                instant.bend = bend;
                let lay = match positions.get(step - steps.start) {
                    None => {
                        job.cut.chips(&instant, elements, chips);
                        job.steady_lay(instant.heading)
                    }
                    Some(at) => {
                        let endless = if bend.is_some() {
                            bent.restart(elements.start);
                            job.cut.chips(&instant, elements, bent);
                            &*bent
                        } else {
                            &rigid[zone][copy % rigid[zone].len()]
                        };

                        clip(job, (layer, zone), at, instant.heading, endless, chips);
                        Lay {
                            depth: at.depth - job.workpiece.top(layer),
                            heading: turn(instant.heading, at.to_machine),
                        }
                    }
                };
                Target { sum: (step - steps.start) * zones + zone, heading: instant.heading, lay }
            };
            let instants =
                steps.clone().flat_map(|step| job.copies(step).map(move |copy| (step, copy)));
            resultant.add(job, (layer, zone), instants, fill, sums)?;
        }
        Ok(())
    }
}

fn rigid_chips(job: &Job<'_>) -> Vec<Vec<ChipList>> {
    let instants = if job.motion.uniform { &job.instants[..1] } else { job.instants };
    let zone = |elements: &Range<usize>| {
        let chips = |instant| {
            let mut chips = ChipList::default();
            chips.restart(elements.start);
            job.cut.chips(instant, elements.clone(), &mut chips);
            chips
        };
        instants.iter().map(chips).collect()
    };
    job.mesh.zones.iter().map(zone).collect()
}
