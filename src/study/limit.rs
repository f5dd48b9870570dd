//! A bound on an output.

use crate::data::number::short;
use crate::data::vibration::GROWTH;
use crate::model::checked::Checked;

#[derive(Clone)]
pub struct Limit {
    pub output: String,
    pub value: f64,
    /// 1 for "at most", −1 for "at least".
    pub sign: f64,
}

impl Limit {
    /// One for each thing that the model says of its machine, and one against chatter if it has modes.
    pub fn of_model(model: &Checked) -> impl Iterator<Item = Self> {
        let keys = model.machine.values.0.iter().filter(|(key, _)| key != "efficiency");
        let chatter = (!model.dynamics.is_rigid()).then(|| GROWTH.into());
        keys.map(|(key, _)| format!("machine.load.{key}")).chain(chatter).map(|output| Self {
            output,
            value: 1.0,
            sign: 1.0,
        })
    }

    /// The output as it is judged in a hole, where a bare name must not peak above the limit.
    pub fn in_hole(&self) -> String {
        match self.output.contains('.') || self.sign < 0.0 {
            true => self.output.clone(),
            false => format!("max.{}", self.output),
        }
    }

    /// By which share of it `value` breaks it; below 0 if it is kept.
    pub fn excess(&self, value: f64) -> f64 {
        self.sign * (value - self.value) / if self.value == 0.0 { 1.0 } else { self.value.abs() }
    }

    pub fn words(&self) -> String {
        format!(
            "{} at {} {}",
            self.output,
            if self.sign > 0.0 { "most" } else { "least" },
            short(self.value)
        )
    }
}
