//! The whole hole, revolution by revolution, from first contact until it is complete.

mod ledger;
mod travel;

use cutforce_api::Frame;

use self::ledger::Ledger;
pub use self::travel::Travel;
use super::job::Job;
use super::resultant::Resultant;
use super::series::Recorder;
use super::steady::Revolution;
use super::stepping::{Leg, Pass, Rigid, Spring, Stock, Stretch, Support};
use crate::data::outcome::Hole;
use crate::io::error::Result;
use crate::io::progress::Progress;

pub fn make(
    job: &Job<'_>,
    resultant: &mut Resultant,
    frame: Frame,
    mut recorder: Option<&mut Recorder<'_>>,
) -> Result<Hole> {
    let travel = Travel::checked(job)?;
    let leg = travel.leg(job);
    recorder.as_mut().map_or(Ok(()), |recorder| recorder.expect(job, leg.steps.len()))?;
    let mut support: Box<dyn Support> = match job.stiffness {
        Some(stiffness) => Box::new(Spring::in_hole(
            job,
            stiffness,
            job.workpiece.thickness().unwrap_or_default(),
        )?),
        None => Box::new(Rigid),
    };
    let mut ledger = Ledger::new(frame, recorder);
    follow(job, resultant, &leg, &mut *support, &mut ledger)?;
    Ok(ledger.close(job, travel.seconds(job), support.profile()))
}

/// Steps through one leg. Away from all faces, a tool without memory only repeats itself.
fn follow(
    job: &Job<'_>,
    resultant: &mut Resultant,
    leg: &Leg,
    support: &mut dyn Support,
    ledger: &mut Ledger<'_, '_>,
) -> Result<()> {
    let (mut pass, mut stretch) =
        (Pass::new(job, resultant, Stock::Workpiece(leg)), Stretch::default());
    let progress = Progress::new("hole", leg.steps.len());
    // The last layer that was cut steadily.
    let mut steady = None;
    for first in leg.steps.clone().step_by(job.steps()) {
        let steps = first..leg.steps.end.min(first + job.steps());
        progress.advance(steps.len());
        let (layers, is_steady) = leg.layers(job, steps.clone());
        if is_steady && steps.len() == job.steps() && !support.has_memory() {
            let (_, repeated) = match steady.take() {
                Some(known @ (layer, _)) if layer == layers.start => steady.insert(known),
                _ => {
                    let revolution = Revolution::new(job, pass.resultant, layers.start)?;
                    steady.insert((layers.start, ledger.repeatable(job, revolution)))
                }
            };
            ledger.repeat(job, leg, steps, repeated)?;
        } else {
            stretch.restart(steps, job.mesh.zones.len());
            support.advance(&mut pass, &mut stretch)?;
            ledger.add(job, leg, &stretch)?;
        }
    }
    Ok(())
}
