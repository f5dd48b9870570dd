//! A model as a function: numbers in at some paths, outputs out.

use cutforce_api::Kind;

use crate::data::results::loads::{Statistic, Stats};
use crate::data::results::outcome::Outcome;
use crate::data::results::output::{Output, Part, Scope};
use crate::data::results::vibration::GROWTH;
use crate::engine::{Detail, Runner, Wanted};
use crate::io::error::{Error, Result, unknown};
use crate::model::Model;
use crate::model::checked::Checked;
use crate::model::document::node::Node;

pub struct Response {
    pub runner: Runner,
    /// What each slot holds; NaN if it is not known.
    filled: Vec<f64>,
}

impl Response {
    /// `model` with the overrides `fixed`, and with the numbers at `paths` left open.
    pub fn new<'a>(
        model: &Model,
        fixed: impl IntoIterator<Item = (String, Node)>,
        paths: impl IntoIterator<Item = &'a String>,
    ) -> Result<Self> {
        let slots: Vec<(String, Node)> = Model::slots(paths).collect();
        let filled = vec![f64::NAN; slots.len()];
        Ok(Self {
            runner: Runner::new(model.variant(fixed.into_iter().chain(slots))?.check()?),
            filled,
        })
    }

    pub fn set(&mut self, numbers: impl IntoIterator<Item = f64>) -> Result<()> {
        for (slot, (filled, x)) in self.filled.iter_mut().zip(numbers).enumerate() {
            if *filled != x {
                *filled = f64::NAN;
                self.runner.set(slot, x)?;
                *filled = x;
            }
        }
        Ok(())
    }

    /// Makes the next `set` fill in every slot, and so raise its warnings again.
    pub fn forget(&mut self) {
        self.filled.fill(f64::NAN);
    }

    /// The `outputs` as `simulate` gives them, or the parameters at those paths. It simulates no more than they need.
    pub fn simulated(&mut self, outputs: &[Output]) -> Result<Vec<f64>> {
        let is_total =
            |output: &Output| output.load().is_some_and(|load| load.scope == Scope::Tool);
        if outputs.iter().all(is_total)
            && let Some(totals) = self.runner.totals_unless(Runner::has_heat)?
        {
            let loads = outputs.iter().filter_map(Output::load);
            let values = loads.map(|load| {
                totals.of(load.statistic.unwrap_or(Statistic::Mean)).get(load.quantity)
            });
            if let Some(values) = values.collect() {
                return Ok(values);
            }
        }
        let wanted =
            outputs.iter().fold(Wanted::default(), |wanted, output| wanted.with(output, false));
        let outcome = self.runner.evaluate(wanted, None)?.outcome;
        outputs.iter().map(|output| self.value(&outcome, output, outcome.find(output))).collect()
    }

    /// `wanted`, with what it takes to show `outputs` as a study does: in a stack or with stages, a
    /// load is that of the worst revolution.
    pub fn to_study<'a>(&self, wanted: Wanted<'a>, outputs: &[Output]) -> Wanted<'a> {
        outputs
            .iter()
            .fold(wanted, |wanted, output| wanted.with(output, self.runner.model().is_varied()))
    }

    /// The parameter at the path of `output`, or else what was `found` in `outcome`, or else why there is neither.
    pub fn value(&self, outcome: &Outcome, output: &Output, found: Option<f64>) -> Result<f64> {
        self.runner.model().number(&output.path).or(found).ok_or_else(|| outcome.lacks(output))
    }

    /// As [`Runner::totals_at_feeds`], for further `numbers` in the last slot.
    pub fn totals_together(&mut self, numbers: &[f64], take: impl FnMut(Stats)) -> bool {
        let Some((filled, earlier)) = self.filled.split_last_mut() else { return false };
        let all = || std::iter::once(&*filled).chain(numbers);
        if !(all().is_sorted() || all().rev().is_sorted()) {
            return false;
        }
        *filled = f64::NAN;
        self.runner.totals_at_feeds(earlier.len(), numbers, take)
    }
}

impl Wanted<'_> {
    /// With what `output` needs. A load `is_worst` if it is that of the worst revolution, not of the first layer.
    pub fn with(mut self, output: &Output, is_worst: bool) -> Self {
        match output.part() {
            Some(Part::Process | Part::Material) => self.figures = true,
            Some(Part::Hole) => self.hole = true,
            Some(Part::Machine | Part::Delamination) => self.peaks = true,
            Some(Part::Checks) => self.checks = true,
            Some(Part::Stability) if output.path == GROWTH => {
                self.vibration = self.vibration.max(Detail::Stability)
            }
            Some(Part::Stability | Part::Vibration | Part::Transient) => {
                self.vibration = self.vibration.max(Detail::Figures)
            }
            Some(Part::Edge | Part::Layers | Part::Temperature) => {}
            None => {
                // A path that leads nowhere gets a message that lists the zones and the figures.
                self.figures |= output.load().is_none_or(|load| load.scope != Scope::Tool);
                self.peaks |= is_worst && output.load().is_some();
            }
        }
        self
    }
}

/// Refuses a `range` over which the number at `path` cannot be varied smoothly.
pub fn check_range(model: &Checked, path: &str, [low, high]: [f64; 2]) -> Result<()> {
    let (param, _) = model.find(path).ok_or_else(|| unknown("path", path, model.paths()))?;
    if matches!(param.kind, Kind::Integer) {
        Err(Error::input(format!("`{path}` is a whole number"))
            .cure("compare its values with `sweep`"))
    } else if low < high && (high - low).is_finite() {
        Ok(())
    } else {
        Err(Error::input(format!("`{path}` has no range")).cure("give [least, greatest]"))
    }
}
