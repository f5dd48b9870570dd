//! The checked values that a plugin is built from.

use crate::Problem;

/// The value of one [`Param`](crate::Param), in the unit that it declares.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A number, whole or not.
    Number(f64),
    /// A percentage of the number under a sibling key.
    Percent(f64, String),
    /// A list of numbers.
    Numbers(Vec<f64>),
    /// A name, or the word of a choice.
    Text(String),
    /// A map.
    Group(Values),
    /// A list of maps.
    Rows(Vec<Values>),
}

/// A plugin's values, with defaults filled in. The host has checked each against its description.
///
/// ```
/// use cutforce_api::Values;
///
/// let values = Values::of(&[("rake", 90.0)]);
/// assert_eq!(values.angle("rake"), Ok(std::f64::consts::FRAC_PI_2));
/// assert_eq!(values.get("helix_angle"), None);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Values(pub Vec<(String, Value)>);

impl Values {
    /// Plain numbers, as a test needs them.
    pub fn of(numbers: &[(&str, f64)]) -> Self {
        Self(numbers.iter().map(|&(key, x)| (key.into(), Value::Number(x))).collect())
    }

    /// The value under `key`, of whatever kind.
    #[inline]
    pub fn value(&self, key: &str) -> Option<&Value> {
        self.0.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    /// An optional number.
    #[inline]
    pub fn get(&self, key: &str) -> Option<f64> {
        match self.value(key)? {
            Value::Number(x) => Some(*x),
            Value::Percent(percent, of) => match self.value(of)? {
                Value::Number(whole) => Some(whole * percent / 100.0),
                _ => None,
            },
            _ => None,
        }
    }

    /// A number that must be there.
    pub fn number(&self, key: &str) -> Result<f64, Problem> {
        self.get(key).ok_or_else(|| missing(key))
    }

    /// An angle that is declared in degrees, in radians.
    pub fn angle(&self, key: &str) -> Result<f64, Problem> {
        self.number(key).map(f64::to_radians)
    }

    /// A whole number that must be there.
    pub fn count(&self, key: &str) -> Result<usize, Problem> {
        self.number(key).map(|x| x as usize)
    }

    /// A name, or the word of a choice.
    pub fn text(&self, key: &str) -> Option<&str> {
        match self.value(key)? {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// A list of numbers.
    pub fn numbers(&self, key: &str) -> Option<&[f64]> {
        match self.value(key)? {
            Value::Numbers(numbers) => Some(numbers),
            _ => None,
        }
    }

    /// A map.
    pub fn group(&self, key: &str) -> Option<&Values> {
        match self.value(key)? {
            Value::Group(values) => Some(values),
            _ => None,
        }
    }

    /// A list of maps.
    pub fn rows(&self, key: &str) -> Option<&[Values]> {
        match self.value(key)? {
            Value::Rows(rows) => Some(rows),
            _ => None,
        }
    }
}

fn missing(key: &str) -> Problem {
    Problem::new(format!("`{key}` is missing")).cure(format!("give `{key}` a value"))
}
