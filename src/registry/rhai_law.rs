//! A force law in one Rhai file: declarations, and a function `forces`.

use std::io::Write;
use std::path::Path;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use cutforce_api::{Description, Param, Plugin, Problem, Values};
use rhai::{AST, CallFnOptions, Dynamic, Engine, Map, Scope};

use super::program::Traced;
use super::trace;
use crate::formula::{self, Answer};
use crate::io::error::{Error, Result, Source, unknown};
use crate::io::{limits, text};

const OPERATIONS: u64 = 200_000;
const OVER_LIMIT: &str =
    "check that loops end; a law works on whole columns, and needs no loop over them";

fn engine() -> Engine {
    let mut engine = formula::engine(1);
    engine
        .set_max_operations(OPERATIONS)
        .set_max_array_size(1000)
        .set_max_map_size(1000)
        .set_max_string_size(10_000)
        .set_max_call_levels(16);
    // Standard output belongs to the results.
    let say = |text: &str| drop(writeln!(std::io::stderr(), "{text}"));
    engine.on_print(say).on_debug(move |text, _, _| say(text));
    engine
}

/// The engine on which every law's `forces` runs.
static TRACER: LazyLock<Engine> = LazyLock::new(|| {
    let mut engine = engine();
    trace::register(&mut engine);
    engine
});

pub fn load(file: &Path) -> Result<Plugin> {
    parse(text::read(file, limits::TEXT_BYTES)?)
}

pub fn parse(source: Arc<Source>) -> Result<Plugin> {
    let ast = formula::compile(&source)?;
    let (description, constants) = declarations(&source, &ast)?;
    if !ast.iter_functions().any(|function| function.name == "forces" && function.params.is_empty())
    {
        return Err(Error::input("it has no `fn forces()`")
            .cure("add one without arguments; `cutforce plugin new NAME --lang rhai` shows how"));
    }
    Ok(Plugin::law(description, move |values| {
        trace_forces(&source, &ast, &constants, values).map_err(|error| Problem::new(error.brief()))
    }))
}

/// Runs the file's top level. Gives what it declares, and the constants that it defines.
fn declarations(source: &Arc<Source>, ast: &AST) -> Result<(Description, Scope<'static>)> {
    let (mut engine, mut constants) = (engine(), Scope::new());
    let shared = Arc::new(Mutex::new(Description::new("", "", "", Vec::new())));
    type Field = fn(&mut Description) -> &mut String;
    let fields: [(&str, Field); 3] = [
        ("name", |about| &mut about.name),
        ("summary", |about| &mut about.summary),
        ("source", |about| &mut about.source),
    ];
    for (function, field) in fields {
        let shared = shared.clone();
        engine.register_fn(function, move |text: &str| {
            *field(&mut shared.lock().unwrap_or_else(PoisonError::into_inner)) = text.into()
        });
    }
    let params = shared.clone();
    engine.register_fn("parameter", move |name: &str, options: Map| -> Answer<()> {
        params
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .params
            .push(parameter(name, options)?);
        Ok(())
    });
    let validity = shared.clone();
    engine.register_fn("valid_for", move |quantity: &str, range: Dynamic| -> Answer<()> {
        let range =
            ends(&range).ok_or(Error::input("this is no range").cure("give [least, greatest]"))?;
        validity
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .validity
            .push((quantity.into(), range));
        Ok(())
    });
    engine.run_ast_with_scope(&mut constants, ast).map_err(|cause| {
        formula::explain(&engine, std::slice::from_ref(source), *cause, OVER_LIMIT)
    })?;
    let description = shared.lock().unwrap_or_else(PoisonError::into_inner).clone();
    if description.name.is_empty() {
        return Err(Error::input("it declares no name").cure("start it with name(\"my_law\");"));
    }
    Ok((description, constants))
}

fn ends(range: &Dynamic) -> Option<[f64; 2]> {
    let ends: Option<Vec<f64>> =
        range.clone().into_array().ok()?.iter().map(formula::number).collect();
    ends?.try_into().ok()
}

fn parameter(name: &str, options: Map) -> Result<Param> {
    if trace::COLUMNS.contains(&name) {
        return Err(Error::input(format!("`{name}` is the name of a column"))
            .cure("give the parameter another"));
    }
    const KEYS: [&str; 4] = ["unit", "range", "default", "meaning"];
    if let Some(key) = options.keys().find(|key| !KEYS.contains(&key.as_str())) {
        return Err(unknown("option", key, KEYS));
    }
    let wrong = |key: &str, wanted: &str| {
        Error::input(format!("the option `{key}` has the wrong sort of value"))
            .cure(format!("give {wanted}"))
    };
    let text = |key: &str| {
        options.get(key).map_or(Ok(String::new()), |text| {
            text.clone().into_string().map_err(|_| wrong(key, "text in quotes"))
        })
    };
    let Some([min, max]) = options.get("range").and_then(ends) else {
        return Err(Error::input(format!("the parameter `{name}` has no range"))
            .cure("add `range: [least, greatest]`"));
    };
    let param = Param::number(name, &text("unit")?, &text("meaning")?).within(min, max);
    let Some(default) = options.get("default") else { return Ok(param) };
    let default = formula::number(default).filter(|x| x.is_finite());
    Ok(param.or(default.ok_or_else(|| wrong("default", "a number"))?))
}

fn trace_forces(
    source: &Arc<Source>,
    ast: &AST,
    constants: &Scope<'static>,
    values: &Values,
) -> Result<Traced> {
    let mut scope = constants.clone();
    for (name, _) in &values.0 {
        scope.push(name.as_str(), values.number(name)?);
    }
    let run = |scope: &mut Scope<'_>| {
        let result = TRACER.call_fn_with_options::<Dynamic>(
            CallFnOptions::new().eval_ast(false),
            scope,
            ast,
            "forces",
            (),
        );
        result.map_err(|cause| {
            formula::explain(&TRACER, std::slice::from_ref(source), *cause, OVER_LIMIT)
        })
    };
    Ok(Traced(trace::record(scope, run)?.into()))
}
