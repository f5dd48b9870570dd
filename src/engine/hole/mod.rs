//! The whole hole, revolution by revolution, from first contact until it is complete.

mod contact;
mod course;
pub mod envelope;
mod ledger;
mod orbits;

use cutforce_api::Frame;

pub use self::contact::Contact;
use self::course::Run;
pub use self::course::{Course, Part, Route};
pub use self::envelope::Sample;
use self::ledger::Ledger;
use self::orbits::Orbits;
use super::job::Job;
use super::resultant::Resultant;
use super::series::Recorder;
use super::steady::Revolution;
use super::stepping::{Leg, Pass, Rigid, Spring, Stock, Stretch, Support};
use crate::data::outcome::Hole;
use crate::io::context;
use crate::io::error::Result;
use crate::io::progress::Progress;

pub fn make(
    job: &Job<'_>,
    route: &Route<'_>,
    resultant: &mut Resultant,
    frame: Frame,
    mut recorder: Option<&mut Recorder<'_>>,
) -> Result<Hole> {
    route.check_work(job)?;
    recorder.as_mut().map_or(Ok(()), |recorder| recorder.expect(job, route.steps()))?;
    let depth = job.workpiece.thickness().min(job.stop().unwrap_or(f64::INFINITY));
    let mut support: Box<dyn Support> = match job.stiffness.zip(route.legs.first()) {
        Some((stiffness, first)) => Box::new(Spring::in_hole(&first.job, stiffness, depth)?),
        None => Box::new(Rigid),
    };
    let (mut ledger, progress) =
        (Ledger::new(frame, recorder), Progress::new("hole", route.steps()));
    for Run { job, leg, .. } in &route.legs {
        let job = Job { is_whole_hole: true, ..*job };
        follow(&job, resultant, leg, &mut *support, &mut ledger, &progress)?;
    }
    Ok(ledger.close(job, route.seconds, support.profile()))
}

/// Steps through one leg. Away from all faces, a tool without memory only repeats itself, and
/// one with memory may come to.
fn follow(
    job: &Job<'_>,
    resultant: &mut Resultant,
    leg: &Leg,
    support: &mut dyn Support,
    ledger: &mut Ledger<'_, '_>,
    progress: &Progress,
) -> Result<()> {
    let (mut pass, mut stretch) =
        (Pass::new(job, resultant, Stock::Workpiece(leg.clone())), Stretch::default());
    // The last layer that was cut steadily.
    let mut steady = None;
    let mut orbits = Orbits::default();
    for first in leg.steps.clone().step_by(job.steps()) {
        let steps = first..leg.steps.end.min(first + job.steps());
        progress.advance(steps.len());
        context::check_stop()?;
        let (layers, is_steady) = leg.layers(job, steps.clone());
        let is_steady =
            is_steady && steps.len() == job.steps() && !job.laws.turn_with_fibres(layers.start);
        if !is_steady {
            orbits = Orbits::default();
        }
        if let Some(repeated) = orbits.next(first) {
            support.repeat(job, leg, repeated);
            ledger.add(job, leg, repeated)?;
        } else if is_steady && !support.has_memory() {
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
            if is_steady {
                orbits.note(job, &stretch);
            }
        }
    }
    Ok(())
}
