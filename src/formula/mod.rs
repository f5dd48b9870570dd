//! Rhai, made safe for engineers' arithmetic. Scripts and force laws both run on this.

pub mod columns;
mod failure;
pub mod kernels;
mod numbers;
mod traps;

use rhai::module_resolvers::DummyModuleResolver;
use rhai::{Dynamic, Engine, EvalAltResult, OptimizationLevel, Position};

pub use self::failure::explain;
pub use self::numbers::forbid_comparisons;
pub use self::traps::compile;
use crate::io::error::{Error, unknown};

/// What a function that Rhai calls gives back.
pub type Answer<T> = Result<T, Box<EvalAltResult>>;

impl From<Error> for Box<EvalAltResult> {
    fn from(error: Error) -> Self {
        Box::new(EvalAltResult::ErrorRuntime(Dynamic::from(error), Position::NONE))
    }
}

/// The size of what Rhai code may build. They are the same in debug and release builds.
pub const ARRAY_LENGTH: usize = 50_000;
pub const STRING_BYTES: usize = 1 << 20;
pub const CALL_DEPTH: usize = 64;

/// An engine without access to files. `factor` multiplies its limits on sizes.
pub fn engine(factor: usize) -> Engine {
    let mut engine = Engine::new();
    engine
        .set_fast_operators(false)
        .set_optimization_level(OptimizationLevel::None)
        .set_fail_on_invalid_map_property(true)
        .set_module_resolver(DummyModuleResolver::new())
        .set_max_array_size(ARRAY_LENGTH * factor)
        .set_max_map_size(ARRAY_LENGTH * factor)
        .set_max_string_size(STRING_BYTES * factor)
        .set_max_call_levels(CALL_DEPTH * factor.min(4))
        .set_max_expr_depths(128, 128)
        .set_max_variables(4096)
        .set_max_functions(4096)
        .set_max_modules(256)
        .disable_symbol("eval");
    let refuse = || -> Answer<()> {
        Err(Error::input("there is no `sleep`").cure("remove it; nothing runs meanwhile").into())
    };
    engine
        .register_fn("sleep", move |_: f64| refuse())
        .register_fn("sleep", move |_: i64| refuse());
    engine
        .register_type_with_name::<Error>("error")
        .register_fn("to_string", |error: &mut Error| error.brief());
    numbers::register(&mut engine);
    engine
}

/// A whole or a decimal number.
pub fn number(value: &Dynamic) -> Option<f64> {
    value.as_float().ok().or(value.as_int().ok().map(|x| x as f64))
}

/// A map of options, of which every key must be known.
pub struct Options(rhai::Map);

impl Options {
    pub fn new(map: rhai::Map, known: &[&str]) -> Result<Self, Error> {
        match map.keys().find(|key| !known.contains(&key.as_str())) {
            Some(key) => Err(unknown("option", key, known)),
            None => Ok(Self(map)),
        }
    }

    pub fn get(&self, key: &str) -> Option<&Dynamic> {
        self.0.get(key)
    }

    fn typed<T>(
        &self,
        key: &str,
        wanted: &str,
        read: impl Fn(&Dynamic) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        let wrong = || {
            Error::input(format!("the option `{key}` has the wrong sort of value"))
                .cure(format!("give {wanted}"))
        };
        self.get(key).map(|value| read(value).ok_or_else(wrong)).transpose()
    }

    pub fn number(&self, key: &str) -> Result<Option<f64>, Error> {
        self.typed(key, "a number", |value| number(value).filter(|x| x.is_finite()))
    }

    pub fn count(&self, key: &str) -> Result<Option<usize>, Error> {
        self.typed(key, "a whole number, 0 or more", |value| {
            number(value).filter(|x| *x >= 0.0 && x.fract() == 0.0).map(|x| x as usize)
        })
    }

    pub fn flag(&self, key: &str) -> Result<bool, Error> {
        Ok(self.typed(key, "true or false", |value| value.as_bool().ok())?.unwrap_or(false))
    }

    pub fn text(&self, key: &str) -> Result<Option<String>, Error> {
        self.typed(key, "text in quotes", |value| value.clone().into_string().ok())
    }

    /// One text or a list of them.
    pub fn texts(&self, key: &str) -> Result<Vec<String>, Error> {
        Ok(self.typed(key, "a name in quotes, or a list of them", texts)?.unwrap_or_default())
    }

    pub fn map(&self, key: &str) -> Result<Option<rhai::Map>, Error> {
        self.typed(key, "a map, as in #{ key: value }", |value| value.clone().try_cast())
    }
}

/// One text or a list of them.
pub fn texts(value: &Dynamic) -> Option<Vec<String>> {
    let items = value.clone().into_array().unwrap_or_else(|_| vec![value.clone()]);
    items.into_iter().map(|item| item.into_string().ok()).collect()
}
