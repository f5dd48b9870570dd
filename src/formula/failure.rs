//! Turns Rhai's errors into ours, with the line and a cure.

use std::sync::Arc;

use rhai::{Engine, EvalAltResult, Position};

use crate::io::error::{Error, Place, Source, unknown};

pub fn place(source: &Arc<Source>, position: Position) -> Option<Place> {
    Some(source.place_at(position.line()?, position.position().unwrap_or(1)))
}

/// `sources` are the files that ran, the main one first. `over_limit` is the cure for a limit.
pub fn explain(
    engine: &Engine,
    sources: &[Arc<Source>],
    mut cause: EvalAltResult,
    over_limit: &str,
) -> Error {
    let named = |name: &str| sources.iter().find(|source| source.name == name);
    let (mut source, mut outer) = (sources.first(), None);
    loop {
        let (inner, file) = match cause {
            EvalAltResult::ErrorInFunctionCall(_, file, inner, position)
            | EvalAltResult::ErrorInModule(file, inner, position) => {
                outer = source.and_then(|source| place(source, position)).or(outer);
                (inner, file)
            }
            _ => break,
        };
        (cause, source) = (*inner, named(&file).or(source));
    }
    let at = source.and_then(|source| place(source, cause.take_position())).or(outer);
    let error = match cause {
        EvalAltResult::ErrorRuntime(value, _) | EvalAltResult::ErrorTerminated(value, _) => {
            match value.clone().try_cast::<Error>() {
                Some(error) => error,
                None => Error::failed(value.to_string()),
            }
        }
        EvalAltResult::ErrorTooManyOperations(_) => {
            Error::input("this code is over the limit of operations, and may hold an endless loop")
                .cure(over_limit)
        }
        EvalAltResult::ErrorStackOverflow(_) => {
            Error::input("calls nest beyond the limit of depth, and may recur without end")
                .cure(over_limit)
        }
        EvalAltResult::ErrorDataTooLarge(what, _) => {
            Error::input(format!("{} is over its limit", what.to_lowercase())).cure(over_limit)
        }
        EvalAltResult::ErrorMismatchDataType(wanted, found, _)
            if wanted == "bool"
                && (found.contains("column")
                    || found.contains("Mask")
                    || found.contains("Condition")) =>
        {
            Error::input(
                "`if`, `while`, `&&` and `||` need one truth value, but this is a whole column",
            )
            .cure(
                "choose element by element with `select(condition, a, b)`, and join conditions \
                 with `&` and `|`",
            )
        }
        EvalAltResult::ErrorFunctionNotFound(call, _) => no_function(engine, &call),
        EvalAltResult::ErrorPropertyNotFound(key, _) => {
            Error::input(format!("this map has no key `{key}`"))
                .cure("`print(map.keys())` shows those that it has")
        }
        EvalAltResult::ErrorVariableNotFound(name, _) => {
            Error::input(format!("unknown variable `{name}`"))
                .cure("define it with `let`; a function sees only its arguments")
        }
        other => Error::input(other.to_string()),
    };
    let is_shown = at.as_ref().is_some_and(|at| error.points_to_line_of(at));
    error.at(at.as_ref().filter(|_| !is_shown))
}

fn no_function(engine: &Engine, call: &str) -> Error {
    let name = call.split(" (").next().unwrap_or(call);
    let is_word = |name: &str| name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let mut names = engine.collect_fn_metadata(
        None,
        |function| Some(function.metadata.name.to_string()).filter(|name| is_word(name)),
        true,
    );
    names.sort();
    names.dedup();
    if is_word(name) && !names.iter().any(|known| known == name) {
        return unknown("function", name, names).without_list();
    }
    let hint = if call.contains("array") {
        "`column([...])` makes an array fit for arithmetic"
    } else {
        "check their number and order"
    };
    Error::input(format!("`{name}` does not take these values: {}", call[name.len()..].trim()))
        .cure(hint)
}
