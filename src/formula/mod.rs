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
use crate::io::error::Error;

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

/// One text or a list of them.
pub fn texts(value: &Dynamic) -> Option<Vec<String>> {
    let items = value.clone().into_array().unwrap_or_else(|_| vec![value.clone()]);
    items.into_iter().map(|item| item.into_string().ok()).collect()
}
