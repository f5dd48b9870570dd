//! A user's limit on the temperature.

use super::Slowdown;
use crate::data::results::heat::HOTTEST;
use crate::engine::cutting::resultant::Resultant;
use crate::engine::path::{SteadyCut, ToolPath};
use crate::engine::watch::heat::{self, Heat};
use crate::io::error::{Result, Warning};

/// The greatest whole speed at which `cut` is known to stay at or below `most`, as a share of its own.
fn cool_speed(cut: &SteadyCut<'_>, resultant: &mut Resultant, most: f64) -> Result<Option<f64>> {
    let rpm = cut.job.motion.spindle_speed;
    let mut at = |speed: f64| -> Result<Option<f64>> {
        let found =
            cut.slowed(speed / rpm, |job| heat::temperature(job, cut.layer, resultant, None))?;
        Ok(found.and_then(|found| found.max_c))
    };
    // A law loses its solution at low speeds, so the search goes up from where there is none.
    let (mut cool, mut hot) = (0.0, rpm.ceil());
    while hot - cool > 1.0 {
        let middle = f64::midpoint(cool, hot).floor();
        if at(middle)? <= Some(most) { cool = middle } else { hot = middle }
    }
    Ok((cool > 0.0 && at(cool)?.is_some()).then_some(cool / rpm))
}

/// For each steady cut that is hotter than `most`.
pub fn slowdowns(
    path: &ToolPath<'_>,
    heat: &Heat,
    resultant: &mut Resultant,
    most: f64,
) -> Result<Vec<Slowdown>> {
    let hot = path.steady_cuts.iter().zip(&heat.of_cuts).filter(|(_, max_c)| **max_c > Some(most));
    hot.map(|(cut, _)| {
        Ok(Slowdown { depth: cut.depth, share: cool_speed(cut, resultant, most)?, cause: HOTTEST })
    })
    .collect()
}

/// Of the first layer that a limit on the temperature cannot reach, while it reaches others.
pub fn unchecked_layer(path: &ToolPath<'_>, heat: &Heat) -> Option<Warning> {
    let (cut, _) = path.steady_cuts.iter().zip(&heat.of_cuts).find(|(_, max_c)| max_c.is_none())?;
    let layer = cut.job.model.layer_name(cut.layer);
    let message =
        format!("the limit on the temperature is not checked in `{layer}`, whose law gives none");
    let warning = Warning::new("temperature", message, "judge that layer's speed by other means");
    heat.hottest.as_ref().map(|_| warning)
}
