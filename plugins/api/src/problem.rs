//! How a plugin refuses a value, or warns about one.

use std::fmt;

/// What is wrong and what to do about it. The host adds the file and the line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// What is wrong.
    pub message: String,
    /// What the user can do.
    pub cure: Option<String>,
    /// The value at fault: a path among the plugin's own parameters, such as `inserts.0.rake`, or
    /// after a `/`, a path from the top of the model, such as `/tool.flute_length`.
    pub key: Option<String>,
}

impl Problem {
    /// A problem with the plugin's values as a whole.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), cure: None, key: None }
    }

    /// A problem with one value; see [`Problem::key`].
    pub fn at(key: impl Into<String>, message: impl Into<String>) -> Self {
        Self { key: Some(key.into()), ..Self::new(message) }
    }

    /// Adds what the user can do.
    #[must_use]
    pub fn cure(self, cure: impl Into<String>) -> Self {
        Self { cure: Some(cure.into()), ..self }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.cure.iter().try_for_each(|cure| write!(f, "; {cure}"))
    }
}

impl std::error::Error for Problem {}
