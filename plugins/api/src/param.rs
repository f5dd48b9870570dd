//! Parameters, described as data.

use std::fmt;

use crate::Value;

/// One key of a plugin in a model file.
///
/// ```
/// use cutforce_api::Param;
///
/// let ktc = Param::number("ktc", "N/mm²", "Specific cutting force").above(0.0).at_most(1e6);
/// assert_eq!(ktc.range.to_string(), "above 0 and at most 1000000");
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Param {
    /// The key.
    pub name: String,
    /// Other keys that mean the same.
    pub aliases: Vec<String>,
    /// The unit of a bare number, and of the value that the plugin gets. Empty for none.
    pub unit: String,
    /// One line for the user.
    pub meaning: String,
    /// What sort of value it takes.
    pub kind: Kind,
    /// Whether it may be left out.
    pub presence: Presence,
    /// Numbers outside this range are refused.
    pub range: Range,
    /// Numbers outside this range, except zero, draw a warning.
    pub usual: Range,
    /// The sibling key that a value in `%` refers to.
    pub percent_of: Option<String>,
    /// Of a process: which sort of feed or speed it is, if any.
    pub rate: Option<Rate>,
}

/// A sort of feed or speed. It tells the host how to slow a process down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rate {
    /// A cutting speed or a spindle speed.
    Speed,
    /// A feed per revolution or per tooth.
    Feed,
    /// A feed per minute, which grows with both.
    FeedRate,
}

/// The sort of value that a [`Param`] takes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Kind {
    /// A number, with or without a unit.
    Number,
    /// A whole number.
    Integer,
    /// A list of numbers.
    Numbers,
    /// One of these words. Each entry lists a word and then its synonyms.
    Choice(Vec<Vec<String>>),
    /// A name, which the plugin gets in lower case.
    Name,
    /// A map of further parameters.
    Group(Vec<Param>),
    /// Rows of further parameters: maps, lists in this order, or a CSV file.
    Rows(Vec<Param>),
}

/// Whether a [`Param`] may be left out.
#[derive(Clone, Debug)]
pub enum Presence {
    /// It must be given.
    Required,
    /// It may be absent.
    Optional,
    /// If absent, it has this value.
    Default(Value),
}

/// An interval of finite numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    /// The lower end, or minus infinity.
    pub min: f64,
    /// The upper end, or infinity.
    pub max: f64,
    /// Whether the lower end itself is outside.
    pub min_open: bool,
    /// Whether the upper end itself is outside.
    pub max_open: bool,
}

impl Range {
    /// Every finite number.
    pub const ANY: Self = Self::closed(f64::NEG_INFINITY, f64::INFINITY);

    /// From `min` to `max`, both included.
    pub const fn closed(min: f64, max: f64) -> Self {
        Self { min, max, min_open: false, max_open: false }
    }

    /// Whether `x` is finite and inside.
    pub fn contains(&self, x: f64) -> bool {
        let above = if self.min_open { x > self.min } else { x >= self.min };
        let below = if self.max_open { x < self.max } else { x <= self.max };
        x.is_finite() && above && below
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { min, max, min_open, max_open } = *self;
        let lower = if min_open { "above" } else { "at least" };
        let upper = if max_open { "below" } else { "at most" };
        match (min.is_finite(), max.is_finite()) {
            (true, true) if !min_open && !max_open => write!(f, "from {min} to {max}"),
            (true, true) => write!(f, "{lower} {min} and {upper} {max}"),
            (true, false) => write!(f, "{lower} {min}"),
            (false, true) => write!(f, "{upper} {max}"),
            (false, false) => f.write_str("any number"),
        }
    }
}

impl Param {
    /// A required parameter of any kind, without a unit.
    pub fn new(name: &str, kind: Kind, meaning: &str) -> Self {
        Self {
            name: name.into(),
            aliases: Vec::new(),
            unit: String::new(),
            meaning: meaning.into(),
            kind,
            presence: Presence::Required,
            range: Range::ANY,
            usual: Range::ANY,
            percent_of: None,
            rate: None,
        }
    }

    /// A required number in `unit`.
    pub fn number(name: &str, unit: &str, meaning: &str) -> Self {
        Self { unit: unit.into(), ..Self::new(name, Kind::Number, meaning) }
    }

    /// A required list of numbers in `unit`.
    pub fn numbers(name: &str, unit: &str, meaning: &str) -> Self {
        Self { kind: Kind::Numbers, ..Self::number(name, unit, meaning) }
    }

    /// A required whole number.
    pub fn integer(name: &str, meaning: &str) -> Self {
        Self::new(name, Kind::Integer, meaning)
    }

    /// One of `words`, by default the first. `"climb|down"` gives a word a synonym.
    pub fn choice(name: &str, words: &[&str], meaning: &str) -> Self {
        let words: Vec<Vec<String>> =
            words.iter().map(|word| word.split('|').map(String::from).collect()).collect();
        let first = words.iter().flatten().next().cloned();
        Self {
            presence: first.map_or(Presence::Required, |w| Presence::Default(Value::Text(w))),
            ..Self::new(name, Kind::Choice(words), meaning)
        }
    }

    /// Refuses numbers outside `min..=max`.
    #[must_use]
    pub fn within(self, min: f64, max: f64) -> Self {
        Self { range: Range::closed(min, max), ..self }
    }

    /// Refuses numbers up to and including `min`.
    #[must_use]
    pub fn above(self, min: f64) -> Self {
        Self { range: Range { min, min_open: true, ..self.range }, ..self }
    }

    /// Refuses numbers from `max` up.
    #[must_use]
    pub fn below(self, max: f64) -> Self {
        Self { range: Range { max, max_open: true, ..self.range }, ..self }
    }

    /// Refuses numbers above `max`.
    #[must_use]
    pub fn at_most(self, max: f64) -> Self {
        Self { range: Range { max, max_open: false, ..self.range }, ..self }
    }

    /// Warns of numbers outside `min..=max`, which are likely a slip of the unit.
    #[must_use]
    pub fn usually(self, min: f64, max: f64) -> Self {
        Self { usual: Range::closed(min, max), ..self }
    }

    /// Gives the number a default.
    #[must_use]
    pub fn or(self, default: f64) -> Self {
        Self { presence: Presence::Default(Value::Number(default)), ..self }
    }

    /// Lets the key be absent.
    #[must_use]
    pub fn optional(self) -> Self {
        Self { presence: Presence::Optional, ..self }
    }

    /// Accepts another key for the same value.
    #[must_use]
    pub fn alias(mut self, alias: &str) -> Self {
        self.aliases.push(alias.into());
        self
    }

    /// Accepts a value in `%` of the sibling `key`.
    #[must_use]
    pub fn or_percent_of(self, key: &str) -> Self {
        Self { percent_of: Some(key.into()), ..self }
    }

    /// Marks a parameter of a process as a feed or a speed.
    #[must_use]
    pub fn stating(self, rate: Rate) -> Self {
        Self { rate: Some(rate), ..self }
    }

    /// Whether `key` names this parameter, in any letter case.
    pub fn answers_to(&self, key: &str) -> bool {
        std::iter::once(&self.name).chain(&self.aliases).any(|name| name.eq_ignore_ascii_case(key))
    }
}
