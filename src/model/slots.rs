//! Changes the numbers that a study has left open, without reading the model again.

use super::checked::Checked;
use super::read::judge;
use super::section::{Section, Stage};
use crate::error::{Result, Warning};

/// For each varied path, the sections that have a slot for it, and its place among their slots.
#[derive(Clone, Default)]
pub struct Slots(Vec<Vec<(usize, usize)>>);

impl Slots {
    pub fn of(model: &Checked) -> Self {
        let mut slots = Vec::new();
        for (number, section) in model.sections().enumerate() {
            for (place, slot) in section.about.slots.iter().enumerate() {
                slots.resize(slots.len().max(slot.id + 1), Vec::new());
                slots[slot.id].push((number, place));
            }
        }
        Self(slots)
    }
}

impl Checked {
    /// Fills slot number `id` with `x`, and gives the earliest stage that this changes.
    pub fn fill(
        &mut self,
        id: usize,
        x: f64,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<Stage>> {
        let mut changed = None;
        for place in 0..self.slots.0.get(id).map_or(0, Vec::len) {
            let (section, slot) = self.slots.0[id][place];
            let Some(Section { values, about }) = self.sections_mut().nth(section) else {
                continue;
            };
            let slot = &about.slots[slot];
            if let Some(doubt) = judge(&slot.param, &slot.path, x)?
                && changed.is_none()
            {
                warnings.push(doubt.into_warning());
            }
            Section::fill(values, &slot.route, x);
            changed = changed.or(Some(about.stage));
        }
        Ok(changed)
    }
}
