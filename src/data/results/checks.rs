//! Whether the machine, the workpiece and the user's limits allow a cut. Every command uses these.

use std::borrow::Cow;

use serde::Serialize;
use serde_json::{Value, json};

/// The checks of the machine, which are also its keys in a model.
pub const MACHINE: [&str; 4] = ["power", "torque", "thrust", SPINDLE_SPEED];
pub const SPINDLE_SPEED: &str = "spindle_speed";
pub const DELAMINATION: &str = "delamination";
pub const CHATTER: &str = "chatter";
pub const TEMPERATURE: &str = "temperature";

/// Whether a share is above 1. A limit that a search has met to the last digits is kept.
pub fn is_over(share: f64) -> bool {
    share > 1.0 + 1e-5
}

/// What checks say of a cut, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Verdict {
    /// Every limit is kept.
    Ok,
    /// Every limit is kept, but the material's expected error could break one.
    Marginal,
    /// A check cannot be worked out. It never counts as kept.
    Unknown,
    /// A limit is broken.
    Over,
}

impl Verdict {
    /// As JSON has it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Marginal => "marginal",
            Self::Unknown => "unknown",
            Self::Over => "over",
        }
    }
}

/// One value against its limit, where the cut comes nearest to that.
#[derive(Clone, Debug)]
pub struct Check {
    name: Cow<'static, str>,
    /// NaN without any.
    value: f64,
    limit: f64,
    /// The share of the limit that is taken, which may be only an estimate. NaN without any.
    pub(crate) utilisation: f64,
    /// The same at the upper end of the material's expected error.
    at_worst: f64,
    is_known: bool,
    /// Of the tip, in a hole.
    pub(crate) depth_mm: f64,
}

impl Check {
    pub(crate) fn new(name: impl Into<Cow<'static, str>>, value: f64, limit: f64) -> Self {
        let (name, share, is_known) = (name.into(), value / limit.max(1e-9), !value.is_nan());
        Self { name, value, limit, utilisation: share, at_worst: share, is_known, depth_mm: 0.0 }
    }

    pub(crate) fn with_share(self, share: f64) -> Self {
        Self { utilisation: share, at_worst: share, ..self }
    }

    /// For a value that may be so many percent higher.
    pub(crate) fn with_error(self, percent: f64) -> Self {
        Self { at_worst: self.utilisation * (1.0 + percent / 100.0), ..self }
    }

    pub(crate) fn at_depth(self, depth_mm: f64) -> Self {
        Self { depth_mm, ..self }
    }

    /// For a value that may be only an estimate, or only that of a part of the cut.
    pub(crate) fn unknown_if(self, is_unknown: bool) -> Self {
        Self { is_known: self.is_known && !is_unknown, ..self }
    }

    /// Such as `power`, `delamination` or `chatter`. That of a `Limit` is its output's path.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// In the unit of the model's key, or of the output. None if it is not known.
    pub fn value(&self) -> Option<f64> {
        self.is_known.then_some(self.value)
    }

    /// In the same unit.
    pub fn limit(&self) -> f64 {
        self.limit
    }

    /// The value over the limit, or the inverse for a lower limit. Above 1, the limit is broken.
    pub fn share(&self) -> Option<f64> {
        self.is_known.then_some(self.utilisation)
    }

    /// Of this check alone.
    pub fn verdict(&self) -> Verdict {
        match self.share() {
            None => Verdict::Unknown,
            Some(share) if is_over(share) => Verdict::Over,
            Some(_) if is_over(self.at_worst) => Verdict::Marginal,
            Some(_) => Verdict::Ok,
        }
    }
}

/// At most one check of each name.
#[derive(Clone, Debug, Default)]
pub struct Checks(pub Vec<Check>);

impl Checks {
    /// Of two with one name, the worse stays. The first of equals does.
    pub fn add(&mut self, check: Check) {
        let Some(known) = self.0.iter_mut().find(|known| known.name == check.name) else {
            return self.0.push(check);
        };
        let at_worst = known.at_worst.max(check.at_worst);
        let is_worse = match known.is_known == check.is_known {
            true => check.utilisation > known.utilisation + 1e-9 * known.utilisation.abs(),
            false => check.verdict() > known.verdict(),
        };
        if is_worse {
            *known = check;
        }
        known.at_worst = at_worst;
    }

    pub fn get(&self, name: &str) -> Option<&Check> {
        self.0.iter().find(|check| check.name == name)
    }

    pub fn verdict(&self) -> Verdict {
        self.0.iter().map(Check::verdict).max().unwrap_or(Verdict::Ok)
    }

    pub fn of_machine(&self) -> impl Iterator<Item = &Check> + Clone {
        self.0.iter().filter(|check| MACHINE.contains(&check.name()))
    }

    /// The check of the machine that is nearest to its limit, or furthest over it.
    pub fn binding_machine(&self) -> Option<&Check> {
        self.of_machine().max_by(|a, b| a.utilisation.total_cmp(&b.utilisation))
    }

    /// The machine's checks as the key `machine` has them.
    pub fn machine_json(&self) -> Option<Value> {
        let binding = self.binding_machine()?;
        let load: Value =
            self.of_machine().map(|check| (check.name(), check.utilisation)).collect();
        Some(
            json!({"load": load, "fits": self.of_machine().all(|check| check.verdict() < Verdict::Unknown), "binds": binding.name}),
        )
    }

    pub fn to_json(&self) -> Value {
        let fields = |check: &Check| json!({"value": check.value(), "limit": check.limit, "share": check.share()});
        self.0.iter().map(|check| (check.name(), fields(check))).collect()
    }
}

impl Extend<Check> for Checks {
    fn extend<T: IntoIterator<Item = Check>>(&mut self, checks: T) {
        checks.into_iter().for_each(|check| self.add(check));
    }
}

/// The check of a laminate as the key `hole.delamination` has it.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Delamination {
    /// Of one ply.
    pub critical_thrust_n: f64,
    /// The least ratio of critical to actual thrust.
    pub margin: f64,
    /// Where the tip first stands then.
    pub depth_mm: f64,
}
