//! The arguments of one call, taken one after the other.

use super::options::Options;
use super::value::{Map, Value};
use crate::io::error::{Error, Result};
use crate::model::Model;

pub struct Arguments {
    rest: std::vec::IntoIter<Value>,
    /// What is said if any of them is of the wrong sort.
    refusal: Error,
}

impl Arguments {
    pub fn new(function: &str, usage: &str, values: Vec<Value>) -> Self {
        let sorts: Vec<&str> = values.iter().map(Value::sort).collect();
        let refusal = Error::input(format!(
            "`{function}` does not take these values: ({})",
            sorts.join(", ")
        ))
        .cure(format!("write {function}({usage})"));
        Self { rest: values.into_iter(), refusal }
    }

    pub fn is_empty(&self) -> bool {
        self.rest.len() == 0
    }

    pub fn any(&mut self) -> Result<Value> {
        self.rest.next().ok_or_else(|| self.refusal.clone())
    }

    pub fn model(&mut self) -> Result<Model> {
        if let Value::Model(model) = self.any()? { Ok(model) } else { Err(self.refusal.clone()) }
    }

    pub fn text(&mut self) -> Result<String> {
        if let Value::Text(text) = self.any()? { Ok(text) } else { Err(self.refusal.clone()) }
    }

    pub fn map(&mut self) -> Result<Map> {
        if let Value::Map(map) = self.any()? { Ok(*map) } else { Err(self.refusal.clone()) }
    }

    /// They may be left out.
    pub fn options(&mut self, known: &[&str]) -> Result<Options> {
        Options::new(if self.is_empty() { Map::new() } else { self.map()? }, known)
    }
}
