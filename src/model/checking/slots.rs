//! Where the numbers lie that a study has left open.

use super::section::Section;

/// For each varied path, the sections that have a slot for it, and its place among their slots.
#[derive(Clone, Default)]
pub struct Slots(Vec<Vec<(usize, usize)>>);

impl Slots {
    pub fn of<'a>(sections: impl Iterator<Item = &'a Section>) -> Self {
        let mut slots = Vec::new();
        for (number, section) in sections.enumerate() {
            for (place, slot) in section.about.slots.iter().enumerate() {
                slots.resize(slots.len().max(slot.id + 1), Vec::new());
                slots[slot.id].push((number, place));
            }
        }
        Self(slots)
    }

    #[inline]
    pub fn places(&self, id: usize) -> &[(usize, usize)] {
        self.0.get(id).map_or(&[], Vec::as_slice)
    }
}
