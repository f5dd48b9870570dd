//! Where on the tool the chips of a steady cut lie.

use cutforce_api::ChipList;

use crate::engine::cutting::job::Job;

#[derive(Clone, Default)]
pub struct Contact {
    /// The tip's depth at first contact.
    pub start: f64,
    /// The bands of height above the tip that hold chips, from the lowest up.
    pub bands: Vec<[f64; 2]>,
}

impl Contact {
    /// None if the process makes no hole, or nothing cuts.
    pub fn new(job: &Job<'_>) -> Option<Self> {
        let (elements, mut bands) = (job.mesh.edge.elements(), Vec::<[f64; 2]>::new());
        let mut start = f64::INFINITY;
        let mut touch = |index: usize| {
            for end in elements[index].ends {
                start =
                    start.min(end.height - job.workpiece.slope.abs() * (end.radius + job.offset()));
            }
        };
        if let Some(orbit) = job.motion.orbit {
            (0..elements.len()).for_each(touch);
            bands.push([job.mesh.heights[0], orbit.overrun]);
        } else if job.motion.axial_feed > 0.0 {
            for (index, h) in chips_at(job, 0).chips().iter() {
                touch(index);
                let [a, b] = elements[index].ends.map(|end| end.height);
                bands.push([a.min(b), a.max(b) + h / elements[index].sin_kappa]);
            }
        }
        bands.sort_by(|a, b| a[0].total_cmp(&b[0]));
        bands.dedup_by(|next, joined| {
            let touches = next[0] <= joined[1] + job.motion.axial_feed;
            joined[1] = if touches { joined[1].max(next[1]) } else { joined[1] };
            touches
        });
        start.is_finite().then_some(Self { start, bands })
    }

    /// The height of the lowest and of the highest chip.
    pub fn heights(&self) -> [f64; 2] {
        [self.bands[0][0], self.bands[self.bands.len() - 1][1]]
    }
}

pub fn chips_at(job: &Job<'_>, step: usize) -> ChipList {
    let mut chips = ChipList::default();
    job.cut.chips(&job.instants[step], 0..job.mesh.edge.elements().len(), &mut chips);
    chips
}
