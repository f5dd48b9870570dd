//! A transient as tables.

use super::transient::Recorded;
use crate::data::spectrum::amplitudes;
use crate::data::table::{Column, Table};

const AXES: [&str; 3] = ["x_um", "y_um", "z_um"];

impl Recorded {
    fn places_at(&self, steps: impl Iterator<Item = usize> + Clone) -> Table {
        let along = |axis: usize| {
            (AXES[axis], steps.clone().map(|step| 1e3 * self.places[step][axis] + 0.0).collect())
        };
        [("time_s", steps.clone().map(|step| step as f64 * self.tick).collect::<Column>())]
            .into_iter()
            .chain((0..3).map(along))
            .collect()
    }

    /// The place and the loads at every step, and which steps are [`Self::samples`].
    pub fn series(&self) -> Table {
        let mut table = self.places_at(0..self.places.len());
        for (index, name) in
            self.loads.first().map_or(&[][..], |first| first.names()).iter().enumerate()
        {
            table.set(name, self.loads.iter().map(|loads| loads.values()[index] + 0.0).collect());
        }
        table.set(
            "is_sample",
            (0..self.places.len()).map(|step| f64::from(step % self.period == 0)).collect(),
        );
        table
    }

    /// The place once in each of the cut's shortest periods: once a tooth, if all teeth are alike.
    pub fn samples(&self) -> Table {
        self.places_at((0..self.places.len()).step_by(self.period))
    }

    /// The amplitudes of the second half, up to well above the fastest mode.
    pub fn spectrum(&self) -> Table {
        let half = &self.places[self.places.len() / 2..];
        let (line, top) = (1.0 / (self.tick * half.len() as f64), 2.0 * self.fastest_hz);
        let lines = ((top / line) as usize).min(half.len() / 2) + 1;
        let along = |axis: usize| {
            let signal: Vec<f64> = half.iter().map(|place| 1e3 * place[axis]).collect();
            (AXES[axis], amplitudes(&signal).into_iter().take(lines).collect())
        };
        [("frequency_hz", (0..lines).map(|index| index as f64 * line).collect::<Column>())]
            .into_iter()
            .chain((0..3).map(along))
            .collect()
    }
}
