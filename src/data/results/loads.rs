//! The loads that users see, and their mean and extremes.

use serde_json::{Value, json};

static ROTATING: [&str; 7] =
    ["thrust_n", "torque_nm", "power_w", "fx_n", "fy_n", "lateral_n", "cutting_n"];
pub static TURNING: [&str; 5] =
    ["cutting_n", "feed_n", "passive_n", "power_w", "chip_thickness_mm"];

/// The name of every output that some process has.
pub fn output_names() -> impl Iterator<Item = &'static str> {
    ROTATING.into_iter().chain(TURNING.into_iter().filter(|name| !ROTATING.contains(name)))
}

#[derive(Clone, Copy, Debug)]
pub struct Outputs {
    names: &'static [&'static str],
    values: [f64; 7],
}

impl Outputs {
    /// Thrust, torque, power, fx, fy, side force and cutting force.
    pub fn rotating(values: [f64; 7]) -> Self {
        Self { names: &ROTATING, values }
    }

    pub fn turning(cutting: f64, feed: f64, passive: f64, power: f64) -> Self {
        Self { names: &TURNING[..4], values: [cutting, feed, passive, power, 0.0, 0.0, 0.0] }
    }

    pub fn names(&self) -> &'static [&'static str] {
        self.names
    }

    /// In the order of the names, and then zeros.
    pub fn values(&self) -> &[f64; 7] {
        &self.values
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static str, f64)> + use<> {
        // Adding zero turns −0 into 0.
        self.names.iter().copied().zip(self.values.map(|value| value + 0.0))
    }

    pub fn get(&self, name: &str) -> Option<f64> {
        self.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    #[inline]
    pub fn zip(&self, other: &Self, join: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            names: self.names,
            values: std::array::from_fn(|i| join(self.values[i], other.values[i])),
        }
    }

    /// These greatest values, for a side force that comes to point in every direction.
    pub fn in_any_direction(self) -> Self {
        let [thrust, torque, power, _, _, lateral, cutting] = self.values;
        Self::rotating([thrust, torque, power, lateral, lateral, lateral, cutting])
    }

    pub fn to_json(self) -> Value {
        self.iter().collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statistic {
    Mean,
    Min,
    Max,
}

/// The mean and the extremes over a revolution.
#[derive(Clone, Copy, Debug)]
pub struct Stats {
    pub mean: Outputs,
    pub min: Outputs,
    pub max: Outputs,
}

impl Stats {
    pub fn over(first: Outputs, rest: impl Iterator<Item = Outputs>) -> Self {
        let (mut sum, mut min, mut max, mut count) = (first, first, first, 1.0);
        for next in rest {
            sum = sum.zip(&next, |a, b| a + b);
            min = min.zip(&next, |a, b| if b < a { b } else { a });
            max = max.zip(&next, |a, b| if b > a { b } else { a });
            count += 1.0;
        }
        let mean = sum.zip(&sum, |total, _| total / count).zip(&min, f64::max).zip(&max, f64::min);
        Self { mean, min, max }
    }

    /// The worse of both: the mean of greater size, and the further extremes.
    pub fn worse(&self, other: &Self) -> Self {
        Self {
            mean: self.mean.zip(&other.mean, |a, b| if b.abs() > a.abs() { b } else { a }),
            min: self.min.zip(&other.min, f64::min),
            max: self.max.zip(&other.max, f64::max),
        }
    }

    pub fn add_formed_chip(&mut self, thickness: Option<f64>) {
        for (outputs, thickness) in [&mut self.mean, &mut self.min, &mut self.max]
            .into_iter()
            .zip(thickness.into_iter().cycle())
        {
            (outputs.names, outputs.values[4]) = (&TURNING, thickness);
        }
    }

    /// These stats of a zone, with those of `next` wherever the tool's have gone from `before` to `after`.
    pub fn following(&self, next: &Self, before: &Self, after: &Self) -> Self {
        let pick = |statistic: Statistic| {
            let [own, next, before, after] =
                [self, next, before, after].map(|each| each.of(statistic));
            let value =
                |i: usize| if after.values[i] == before.values[i] { own } else { next }.values[i];
            Outputs { names: own.names, values: std::array::from_fn(value) }
        };
        Self { mean: pick(Statistic::Mean), min: pick(Statistic::Min), max: pick(Statistic::Max) }
    }

    pub fn of(&self, statistic: Statistic) -> &Outputs {
        match statistic {
            Statistic::Mean => &self.mean,
            Statistic::Min => &self.min,
            Statistic::Max => &self.max,
        }
    }

    pub fn to_json(self) -> Value {
        json!({"mean": self.mean.to_json(), "min": self.min.to_json(), "max": self.max.to_json()})
    }
}
