//! The last argument of most functions.

use super::value::{Map, Value};
use crate::io::error::{Error, Result, unknown};

/// A map of options, of which every key must be known.
pub struct Options(Map);

impl Options {
    pub fn new(map: Map, known: &[&str]) -> Result<Self> {
        match map.keys().find(|key| !known.contains(&key.as_str())) {
            Some(key) => Err(unknown("option", key, known)),
            None => Ok(Self(map)),
        }
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.0.get(key)
    }

    fn typed<T>(
        &self,
        key: &str,
        wanted: &str,
        read: impl Fn(&Value) -> Option<T>,
    ) -> Result<Option<T>> {
        let wrong = || {
            Error::input(format!("the option `{key}` has the wrong sort of value"))
                .cure(format!("give {wanted}"))
        };
        self.get(key).map(|value| read(value).ok_or_else(wrong)).transpose()
    }

    pub fn number(&self, key: &str) -> Result<Option<f64>> {
        self.typed(key, "a number", |value| value.number().filter(|x| x.is_finite()))
    }

    pub fn count(&self, key: &str) -> Result<Option<usize>> {
        self.typed(key, "a whole number, 0 or more", |value| {
            value.number().filter(|x| *x >= 0.0 && x.fract() == 0.0).map(|x| x as usize)
        })
    }

    pub fn flag(&self, key: &str) -> Result<bool> {
        Ok(self
            .typed(key, "true or false", |value| {
                if let Value::Bool(is) = value { Some(*is) } else { None }
            })?
            .unwrap_or(false))
    }

    pub fn text(&self, key: &str) -> Result<Option<String>> {
        self.typed(key, "text in quotes", |value| value.text().map(String::from))
    }

    /// One text or a list of them.
    pub fn texts(&self, key: &str) -> Result<Vec<String>> {
        Ok(self
            .typed(key, "a name in quotes, or a list of them", Value::texts)?
            .unwrap_or_default())
    }

    pub fn map(&self, key: &str) -> Result<Option<Map>> {
        self.typed(key, "a map, as in #{ key: value }", |value| value.map().cloned())
    }
}
