//! A plugin as the host's registry holds it: a description and a constructor.

use std::sync::Arc;

use crate::{EdgeGeometry, Engagement, ForceLaw, Param, Problem, Setup, Values};

/// What a plugin is called, where it comes from and what it takes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    /// The `type` in a model file.
    pub name: String,
    /// One line for the user.
    pub summary: String,
    /// The publication to cite.
    pub source: String,
    /// Its keys.
    pub params: Vec<Param>,
    /// Keys that stand in for each other.
    pub alternatives: Vec<Alternatives>,
    /// Sets of values that one word stands for.
    pub presets: Vec<Preset>,
    /// Where a law holds, unless a model says otherwise: keys of `validity`, with their ranges.
    pub validity: Vec<(String, [f64; 2])>,
    /// See [`Description::making_holes`].
    pub makes_holes: bool,
}

/// The values that `key: word` supplies, as far as a model leaves them out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preset {
    /// A choice among the parameters.
    pub key: String,
    /// One of its words.
    pub word: String,
    /// Paths among the parameters, with values as a model file would write them.
    pub values: Vec<(String, String)>,
}

/// Quantities of which `needed` fix the rest. An override of one replaces an older one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alternatives {
    /// Each quantity, by the keys that can state it. An earlier one gives way first.
    pub quantities: Vec<Vec<String>>,
    /// How many must be given. If one file gives more, the plugin judges whether they agree.
    pub needed: usize,
}

impl Description {
    /// A description without alternatives.
    pub fn new(name: &str, summary: &str, source: &str, params: Vec<Param>) -> Self {
        Self {
            name: name.into(),
            summary: summary.into(),
            source: source.into(),
            params,
            alternatives: Vec::new(),
            presets: Vec::new(),
            validity: Vec::new(),
            makes_holes: false,
        }
    }

    /// Adds a [`Preset`] of a tool or a process.
    #[must_use]
    pub fn preset(mut self, key: &str, word: &str, values: &[(&str, &str)]) -> Self {
        let values = values.iter().map(|&(path, value)| (path.into(), value.into())).collect();
        self.presets.push(Preset { key: key.into(), word: word.into(), values });
        self
    }

    /// States where a law holds: for `chip_thickness` or the tool's `diameter` in mm, `rake` in
    /// degrees, or `speed` in m/min. The host warns where much of the load comes from outside.
    #[must_use]
    pub fn valid_for(mut self, quantity: &str, least: f64, greatest: f64) -> Self {
        self.validity.push((quantity.into(), [least, greatest]));
        self
    }

    /// Lets a process have a `depth` and `stages`. A stage or a layer may then change any key of
    /// its [`Alternatives`].
    #[must_use]
    pub fn making_holes(self) -> Self {
        Self { makes_holes: true, ..self }
    }

    /// Requires exactly one of `keys`.
    #[must_use]
    pub fn one_of(self, keys: &[&str]) -> Self {
        self.some_of(1, &[keys])
    }

    /// Requires `needed` of the `quantities`; see [`Alternatives`].
    #[must_use]
    pub fn some_of(mut self, needed: usize, quantities: &[&[&str]]) -> Self {
        let quantities =
            quantities.iter().map(|keys| keys.iter().map(|&key| key.into()).collect()).collect();
        self.alternatives.push(Alternatives { quantities, needed });
        self
    }
}

type Build<T> = Arc<dyn Fn(&Values) -> Result<Box<T>, Problem> + Send + Sync>;
type BuildProcess =
    Arc<dyn Fn(&Values, &Setup<'_>) -> Result<Box<dyn Engagement>, Problem> + Send + Sync>;

/// A tool, law or process that models can name.
#[derive(Clone)]
#[non_exhaustive]
pub enum Plugin {
    /// Goes under `tool`.
    Tool(Description, Build<dyn EdgeGeometry>),
    /// Goes under `law`.
    Law(Description, Build<dyn ForceLaw>),
    /// Goes under `process`.
    Process(Description, BuildProcess),
}

impl Plugin {
    /// A tool.
    pub fn tool<T: EdgeGeometry + 'static>(
        description: Description,
        new: impl Fn(&Values) -> Result<T, Problem> + Send + Sync + 'static,
    ) -> Self {
        Self::Tool(description, Arc::new(move |values| Ok(Box::new(new(values)?))))
    }

    /// A force law.
    pub fn law<T: ForceLaw + 'static>(
        description: Description,
        new: impl Fn(&Values) -> Result<T, Problem> + Send + Sync + 'static,
    ) -> Self {
        Self::Law(description, Arc::new(move |values| Ok(Box::new(new(values)?))))
    }

    /// A process.
    pub fn process<T: Engagement + 'static>(
        description: Description,
        new: impl Fn(&Values, &Setup<'_>) -> Result<T, Problem> + Send + Sync + 'static,
    ) -> Self {
        Self::Process(description, Arc::new(move |values, setup| Ok(Box::new(new(values, setup)?))))
    }

    /// Its name, source and parameters.
    pub fn description(&self) -> &Description {
        let (Self::Tool(about, _) | Self::Law(about, _) | Self::Process(about, _)) = self;
        about
    }
}
