//! The functions that scripts and Python share. They read plain values, call a study, and give plain values.

mod call;
mod lab;
mod models;
mod plots;
mod studies;
mod sweeps;
mod tables;
mod vibration;

use std::ops::RangeInclusive;

use self::call::Arguments;
pub use self::call::{Audience, Call, Host, OVER_LIMIT, Value};
pub use self::models::parameter;
pub use self::tables::{table, to_column};
use crate::io::error::{Result, unknown};

pub struct Function {
    pub name: &'static str,
    /// Its arguments as a message shows them. Those in brackets may be left out.
    usage: &'static str,
    run: fn(&Call<'_>, &mut Arguments) -> Result<Value>,
    /// Whether it only rearranges values, and so does not count as a call of the engine.
    is_light: bool,
}

const fn function(
    name: &'static str,
    usage: &'static str,
    run: fn(&Call<'_>, &mut Arguments) -> Result<Value>,
) -> Function {
    Function { name, usage, run, is_light: false }
}

pub static FUNCTIONS: [Function; 22] = [
    function("model", "name or map", models::model),
    function("variant", "model, overrides", models::variant).light(),
    function("materials", "[word]", models::materials).light(),
    function("simulate", "model, [options]", models::simulate),
    function("series", "model, [options]", models::series),
    function("edge", "model, [options]", models::edge),
    function("chip_section", "model, [options]", models::chip_section),
    function("save", "name, model", models::save).light(),
    function("save_material", "name, model", models::save_material).light(),
    function("sweep", "model, values", sweeps::sweep),
    function("optimize", "model, options", studies::optimize),
    function("plan", "model, [options]", studies::plan),
    function("uncertainty", "model, options", studies::uncertainty),
    function("lobes", "model, [options]", vibration::lobes),
    function("modes", "file or table, [options]", vibration::modes),
    function("measure", "file or table, [options]", lab::measure),
    function("recording", "file or table, [options]", lab::recording),
    function("calibrate", "model, tests, paths, [options]", lab::calibrate),
    function("compare", "model, tests, [options]", lab::compare),
    function("read_table", "file, [options]", tables::read),
    function("to_table", "columns or rows", |call, arguments| {
        Ok(tables::table(call.host, arguments.any()?)?.into())
    })
    .light(),
    function("plot", "name, table or model, [options]", plots::plot),
];

impl Function {
    const fn light(self) -> Self {
        Self { is_light: true, ..self }
    }

    pub fn named(name: &str) -> Result<&'static Self> {
        let names = FUNCTIONS.iter().map(|function| function.name);
        FUNCTIONS
            .iter()
            .find(|function| function.name == name)
            .ok_or_else(|| unknown("function", name, names))
    }

    /// How many arguments it takes.
    pub fn arity(&self) -> RangeInclusive<usize> {
        let all = self.usage.split(',').count();
        all - self.usage.matches('[').count()..=all
    }

    pub fn call(&self, call: &Call<'_>, arguments: Vec<Value>) -> Result<Value> {
        let run = || (self.run)(call, &mut Arguments::new(self.name, self.usage, arguments));
        if self.is_light { run() } else { call.host.budget.work(run) }
    }
}
