//! Gives a script the functions that it shares with Python, and models.

use std::any::TypeId;
use std::sync::Arc;

use rhai::{Dynamic, Engine};

use super::convert::{Reader, to_rhai};
use crate::formula::{self, Answer};
use crate::functions::{FUNCTIONS, Host, parameter};
use crate::io::error::Result;
use crate::model::Model;

pub fn register(engine: &mut Engine, host: &Arc<Host>) {
    for function in &FUNCTIONS {
        for count in function.arity() {
            let (host, any) = (host.clone(), vec![TypeId::of::<Dynamic>(); count]);
            engine.register_raw_fn(function.name, any, move |context, arguments| {
                let mut reader = Reader::new(&host, &context);
                let values =
                    arguments.iter().map(|argument| reader.value(argument.flatten_clone()));
                let values = values.collect::<Result<_>>()?;
                Ok(to_rhai(function.call(&reader.call, values)?))
            });
        }
    }
    engine.register_type_with_name::<Model>("model");
    formula::forbid_comparisons::<Model>(engine);
    let host = host.clone();
    engine.register_indexer_get(move |model: &mut Model, path: &str| -> Answer<Dynamic> {
        Ok(to_rhai(host.budget.work(|| parameter(model, path))?))
    });
    engine.register_fn("to_string", |model: &mut Model| -> Answer<String> { Ok(model.to_yaml()?) });
}
