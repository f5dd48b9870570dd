//! The bottom that a helix leaves in a blind hole: the tool's underside, swept round its orbit.
//!
//! When the feed stops, the teeth still meet what stands above that bottom. That is what they would
//! meet if the feed went on, clipped to it.

use crate::engine::cutting::job::Job;

const CELLS: usize = 1024;

pub struct Floor {
    /// Of the tip.
    pub depth: f64,
    /// Above the tip, from the hole's axis outwards.
    heights: Vec<f64>,
    cell: f64,
}

impl Floor {
    pub fn new(job: &Job<'_>, depth: f64) -> Self {
        let elements =
            || job.mesh.edge.elements().iter().filter(|element| element.sin_kappa > 1e-9);
        let radius = elements().map(|element| element.ends[1].radius).fold(1e-9, f64::max);
        let cell = (radius + job.offset()) / CELLS as f64;
        let mut underside = vec![f64::INFINITY; CELLS + 2];
        for [a, b] in elements().map(|element| element.ends) {
            let (first, last) =
                ((a.radius / cell) as usize, ((b.radius / cell) as usize + 1).min(CELLS + 1));
            for (index, height) in underside.iter_mut().enumerate().take(last + 1).skip(first) {
                let share =
                    ((index as f64 * cell - a.radius) / (b.radius - a.radius)).clamp(0.0, 1.0);
                // An element's line holds only over its own radii, unless no other is there.
                if height.is_infinite() || (first < index && index < last) {
                    *height = height.min(a.height + share * (b.height - a.height));
                }
            }
        }
        let offset = (job.offset() / cell).round() as usize;
        let lowest = |index: usize| {
            let swept = &underside[index.abs_diff(offset)..=(index + offset).min(CELLS + 1)];
            swept.iter().copied().fold(f64::INFINITY, f64::min)
        };
        let mut heights: Vec<f64> = (0..CELLS + 2).map(lowest).collect();
        let highest =
            heights.iter().copied().filter(|height| height.is_finite()).fold(0.0, f64::max);
        heights.iter_mut().for_each(|height| *height = height.min(highest));
        Self { depth, heights, cell }
    }

    /// At `radius` from the hole's axis.
    pub fn height(&self, radius: f64) -> f64 {
        let place = (radius / self.cell).min(CELLS as f64);
        let [inner, outer] = [0, 1].map(|next| self.heights[place as usize + next]);
        inner + place.fract() * (outer - inner)
    }
}
