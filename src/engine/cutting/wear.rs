//! The forces on a worn flank, which add to those of any law.
//!
//! ```text
//! Ff += b VB pressure        Fc += friction b VB pressure
//! ```
//!
//! VB is `wear.flank`. In drilling that holds at the largest radius, and falls linearly to the axis.

use cutforce_api::{BoundLaw, Chips, Detail, Elements, Flag, Forces, Motion, Problem};

use super::mesh::Mesh;
use crate::io::error::Result;
use crate::model::checked::Checked;

struct Worn {
    law: Box<dyn BoundLaw>,
    /// By element.
    feed: Vec<f64>,
    friction: f64,
}

impl BoundLaw for Worn {
    fn forces(&self, chips: Chips<'_>, out: Forces<'_>) -> Result<(), Problem> {
        let Forces { cutting, feed, lateral } = out;
        self.law.forces(chips, Forces { cutting, feed, lateral })?;
        for ((fc, ff), &element) in cutting.iter_mut().zip(feed).zip(chips.element) {
            let force = self.feed[element as usize];
            (*fc, *ff) = (*fc + self.friction * force, *ff + force);
        }
        Ok(())
    }

    fn flags(&self) -> &[Flag] {
        self.law.flags()
    }

    fn batch(&self) -> usize {
        self.law.batch()
    }

    fn review(&self, details: &[Detail], shares: &[f64]) -> Vec<Problem> {
        self.law.review(details, shares)
    }

    fn details(&self, chips: Chips<'_>) -> Result<Vec<Detail>, Problem> {
        self.law.details(chips)
    }
}

/// `law`, which is bound to `elements`, with the model's wear in one layer.
pub fn add(
    law: Box<dyn BoundLaw>,
    elements: &Elements,
    model: &Checked,
    layer: usize,
    mesh: &Mesh,
    motion: &Motion,
) -> Result<Box<dyn BoundLaw>> {
    let Some(flank) = model.wear.values.get("flank").filter(|&flank| flank > 0.0) else {
        return Ok(law);
    };
    let [pressure, friction] = model.wear_in(layer)?;
    let narrows = motion.uniform && mesh.outline.rotates;
    let land = |radius: f64| if narrows { flank * radius / mesh.outline.radius } else { flank };
    let feed = elements
        .width
        .iter()
        .zip(&elements.radius)
        .map(|(b, &radius)| b * land(radius) * pressure)
        .collect();
    Ok(Box::new(Worn { law, feed, friction }))
}
