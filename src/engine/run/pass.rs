//! The loads at any steps: the chips that the stock allows, through the laws.

use std::iter::StepBy;
use std::ops::Range;

use cutforce_api::{Bend, ChipList};

use super::revolution::Revolution;
use crate::engine::cutting::fibres::Lay;
use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::{Loads, turn};
use crate::engine::cutting::resultant::{Resultant, Target};
use crate::engine::stock::{Position, Stock, clip};
use crate::io::error::Result;

pub struct Pass<'a> {
    pub job: &'a Job<'a>,
    resultant: &'a mut Resultant,
    pub stock: Stock<'a>,
    /// A rigid tool's steady chips, by zone and step, once they are needed.
    steady: Vec<Vec<ChipList>>,
    /// Any other chips of one zone and step, before they are clipped.
    unclipped: ChipList,
    /// In plates, where the tool stands at the present steps.
    positions: Vec<Position<'a>>,
}

impl<'a> Pass<'a> {
    pub fn new(job: &'a Job<'a>, resultant: &'a mut Resultant, stock: Stock<'a>) -> Self {
        let (steady, positions) = (Vec::new(), Vec::new());
        Self { job, resultant, stock, steady, unclipped: ChipList::default(), positions }
    }

    /// Fills in the loads on a rigid tool.
    pub fn cut(&mut self, revolution: &mut Revolution) -> Result<()> {
        self.loads(revolution.taken_steps(), None, &mut revolution.loads)
    }

    /// Writes the loads at `steps` to `sums`: step after step, each zone by zone.
    pub fn loads(
        &mut self,
        steps: StepBy<Range<usize>>,
        bend: Option<&dyn Bend>,
        sums: &mut [Loads],
    ) -> Result<()> {
        let Self { job, resultant, stock, steady, unclipped, positions } = self;
        let zones = job.mesh.zones.len();
        positions.clear();
        let layers = match stock {
            Stock::Endless(layer) => *layer..*layer + 1,
            Stock::Plates(site) => {
                positions.extend(steps.clone().map(|step| site.position(step)));
                let [first, last] = [steps.clone().next(), steps.clone().next_back()]
                    .map(Option::unwrap_or_default);
                site.layers(job, &(first..last + 1))
            }
        };
        if bend.is_none() && steady.is_empty() {
            let distinct = if job.motion.uniform { 1 } else { job.steps() };
            let of_zone = |zone| (0..distinct).map(|step| job.rigid_chips(step, zone)).collect();
            *steady = (0..zones).map(of_zone).collect();
        }
        sums.fill(Loads::default());
        for (layer, zone) in layers.flat_map(|layer| (0..zones).map(move |zone| (layer, zone))) {
            let fill = |(number, step, copy): (usize, usize, usize), chips: &mut ChipList| {
                let mut instant = job.instants[copy];
                instant.bend = bend;
                let (sum, heading) = (number * zones + zone, instant.heading);
                let Stock::Plates(site) = stock else {
                    job.chips(&instant, zone, chips);
                    return Target { sum, heading, lay: job.steady_lay(heading) };
                };
                let whole = if site.is_settled(step) && bend.is_none() {
                    &steady[zone][copy % steady[zone].len()]
                } else {
                    unclipped.restart(job.mesh.zones[zone].start);
                    match site.is_settled(step) {
                        true => job.chips(&instant, zone, unclipped),
                        false => site.remembered_chips(step, &instant, zone, unclipped),
                    }
                    &*unclipped
                };
                let at = &positions[number];
                clip(job, (layer, zone), at, heading, whole, chips);
                let depth = at.depth - job.workpiece.top(layer);
                Target { sum, heading, lay: Lay { depth, heading: turn(heading, at.to_machine) } }
            };
            let copies = |(number, step)| job.copies(step).map(move |copy| (number, step, copy));
            resultant.add(
                job,
                (layer, zone),
                steps.clone().enumerate().flat_map(copies),
                fill,
                sums,
            )?;
        }
        Ok(())
    }
}
