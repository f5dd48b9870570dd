//! What the calls of one script share: its record, its files and its budget. A call from Python has a host of its own.

use std::collections::HashSet;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cpu_time::ThreadTime;

use super::budget::{Budget, CALL_COST, OVER_LIMIT};
use crate::io::error::{Error, Result, Sort, Source, Warning};
use crate::io::{paths, write};
use crate::model::Model;
use crate::model::checked::Checked;
use crate::registry::Registry;
use crate::report::record::{Item, Record};

const MOST_OUTPUTS: usize = 500;
const KEPT_MODELS: usize = 12;
const WARNINGS_OF_ONE_SORT: usize = 10;

/// Is shown each item as it comes.
pub type Audience = Box<dyn FnMut(&Item) -> Result<()> + Send>;

struct State {
    record: Record,
    audience: Audience,
    /// The script, and the modules that it has imported.
    sources: Vec<Arc<Source>>,
    names: HashSet<String>,
    tolerance: Option<f64>,
    warned: Vec<(Sort, String)>,
    /// What went wrong where Rhai takes no error.
    failure: Option<Error>,
}

pub struct Host {
    pub registry: Arc<Registry>,
    pub folder: Arc<Path>,
    /// The same from the root, for models, which may outlast the working folder.
    pub anchored_folder: Arc<Path>,
    pub budget: Budget,
    state: Mutex<State>,
}

impl Host {
    pub fn new(folder: &Path, registry: Registry, factor: usize, audience: Audience) -> Self {
        let state = State {
            record: Record::default(),
            audience,
            sources: Vec::new(),
            names: HashSet::new(),
            tolerance: None,
            warned: Vec::new(),
            failure: None,
        };
        Self {
            registry: registry.into(),
            folder: folder.into(),
            anchored_folder: paths::anchored(folder).into(),
            budget: Budget::new(factor),
            state: Mutex::new(state),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn finish(&self) -> Result<Record> {
        let mut state = self.state();
        state.failure.take().map_or_else(|| Ok(std::mem::take(&mut state.record)), Err)
    }

    pub fn sources(&self) -> Vec<Arc<Source>> {
        self.state().sources.clone()
    }

    pub fn add_source(&self, source: Arc<Source>) {
        self.state().sources.push(source);
    }

    pub fn show(&self, item: Item) -> Result<()> {
        self.budget.charge(match &item {
            Item::Text(text) | Item::Title(text) => 200 + text.len() as u64 / 4,
            Item::Plot { svg, .. } => CALL_COST + svg.len() as u64 / 32,
            _ => CALL_COST,
        });
        let start = ThreadTime::now();
        let mut state = self.state();
        (state.audience)(&item)?;
        state.record.items.push(item);
        self.budget.excuse(start);
        Ok(())
    }

    /// Shows an item where Rhai takes no error. The first failure ends the run when the script ends.
    pub fn show_or_remember(&self, item: Item) {
        if let Err(error) = self.show(item) {
            self.state().failure.get_or_insert(error);
        }
    }

    /// Shows each warning once, and not too many of one sort.
    pub fn warn(&self, warnings: impl IntoIterator<Item = Warning>) -> Result<()> {
        for warning in warnings {
            let (sort, text, mut state) = (warning.sort(), warning.brief(), self.state());
            let alike: Vec<&String> = state
                .warned
                .iter()
                .filter(|(known, _)| *known == sort)
                .map(|(_, text)| text)
                .collect();
            if alike.len() <= WARNINGS_OF_ONE_SORT && !alike.contains(&&text) {
                let is_last = alike.len() == WARNINGS_OF_ONE_SORT;
                state.warned.push((sort, text));
                drop(state);
                self.show(Item::Warning(if is_last {
                    warning.about("no more of this sort are shown")
                } else {
                    warning
                }))?;
            }
        }
        Ok(())
    }

    pub fn count_expectation(&self) {
        self.state().record.expectations += 1;
    }

    /// For the tables from here on.
    pub fn set_tolerance(&self, share: f64) {
        self.state().tolerance = Some(share);
    }

    pub fn tolerance(&self) -> Option<f64> {
        self.state().tolerance
    }

    /// Reserves the file `name.ending` in the output folder.
    pub fn claim(&self, name: &str, ending: &str) -> Result<()> {
        let is_allowed = |c: char| !c.is_control() && !"/\\:*?\"<>|".contains(c);
        if name.trim().is_empty()
            || name.len() > 100
            || name.starts_with('.')
            || !name.chars().all(is_allowed)
        {
            return Err(Error::input(format!(
                "`{}` cannot be the name of an output",
                name.escape_debug()
            ))
            .cure(
                "give a plain name of up to 100 letters, such as \"forces\"; it is never a path",
            ));
        }
        write::check_name(name)?;
        let names = &mut self.state().names;
        if !names.insert(format!("{}.{ending}", name.to_lowercase())) {
            return Err(Error::input(format!("`{name}.{ending}` would be written twice"))
                .cure("give each output a name of its own"));
        }
        if names.len() > MOST_OUTPUTS * self.budget.factor {
            return Err(Error::input(format!(
                "the script is over its limit of {} files",
                MOST_OUTPUTS * self.budget.factor
            ))
            .cure(OVER_LIMIT));
        }
        Ok(())
    }

    /// Notes a model for the report, and shows the warnings that it has drawn.
    pub fn used(&self, model: &Model, warnings: &[Warning]) -> Result<()> {
        // A sweep may start from a model that only its rows make whole.
        if let Ok(checked) = model.check() {
            self.note(&checked);
        }
        self.warn(warnings.to_vec())
    }

    /// Notes a model for the report.
    pub fn note(&self, model: &Checked) {
        let record = &mut self.state().record;
        let plugins = model
            .sections()
            .filter_map(|section| section.about.plugin.as_ref())
            .map(|plugin| &plugin.description().source);
        for source in plugins.chain(&model.sources).filter(|source| !source.is_empty()) {
            if !record.sources.contains(source) {
                record.sources.push(source.clone());
            }
        }
        if record.models.len() < KEPT_MODELS {
            record
                .models
                .extend(Some(model.to_json()).filter(|model| !record.models.contains(model)));
        }
    }
}
