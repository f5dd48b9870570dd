//! The one way of stepping through time.
//!
//! A [`Support`] holds the tool and says where it stands at each step. It asks a [`Pass`] for the
//! loads there, and the pass knows the [`Stock`]: endless material, or a workpiece on a [`Leg`] of
//! the feed. So a tool with mass is one more support, and a stage of feed is one more leg.

mod clip;
mod floor;
mod leg;
mod pass;
mod path;
mod spring;
mod wall;

use std::ops::Range;

use cutforce_api::Vector2;

pub use self::floor::Floor;
pub use self::leg::Leg;
pub use self::pass::{Pass, Stock};
pub use self::path::Path;
pub use self::spring::{Spring, settle};
use super::job::Job;
use super::loads::Loads;
use crate::data::outcome::ProfilePoint;
use crate::io::error::Result;

/// What holds the tool.
pub trait Support {
    /// Cuts through the steps of `stretch`, and fills it in.
    fn advance(&mut self, pass: &mut Pass<'_>, stretch: &mut Stretch) -> Result<()>;

    /// Whether the tool's place depends on earlier steps, so that none may be skipped.
    fn has_memory(&self) -> bool;

    /// Goes through steps whose outcome is known.
    fn repeat(&mut self, _job: &Job<'_>, _leg: &Leg, _stretch: &Stretch) {}

    /// The diameter against depth, if it is not the nominal one.
    fn profile(&mut self) -> Vec<ProfilePoint> {
        Vec::new()
    }
}

/// A tool that stands where it is told.
pub struct Rigid;

impl Support for Rigid {
    fn advance(&mut self, pass: &mut Pass<'_>, stretch: &mut Stretch) -> Result<()> {
        pass.loads(stretch.steps.clone(), None, &mut stretch.loads)
    }

    fn has_memory(&self) -> bool {
        false
    }
}

/// Consecutive steps, a revolution at most, in the cut's frame.
#[derive(Clone, Default)]
pub struct Stretch {
    pub steps: Range<usize>,
    zones: usize,
    /// Step after step, each zone by zone.
    loads: Vec<Loads>,
    deflections: Vec<Vector2<f64>>,
}

impl Stretch {
    /// Empties it, for other steps.
    pub fn restart(&mut self, steps: Range<usize>, zones: usize) {
        self.loads.clear();
        self.loads.resize(steps.len() * zones, Loads::default());
        self.deflections.clear();
        self.deflections.resize(steps.len(), Vector2::zeros());
        (self.steps, self.zones) = (steps, zones);
    }

    /// Each step, with the loads on its zones and the tip's deflection.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &[Loads], Vector2<f64>)> {
        let each = self.steps.clone().zip(self.loads.chunks(self.zones)).zip(&self.deflections);
        each.map(|((step, loads), &deflection)| (step, loads, deflection))
    }

    fn iter_mut(&mut self) -> impl Iterator<Item = (usize, &mut [Loads], &mut Vector2<f64>)> {
        let each =
            self.steps.clone().zip(self.loads.chunks_mut(self.zones)).zip(&mut self.deflections);
        each.map(|((step, loads), deflection)| (step, loads, deflection))
    }
}
