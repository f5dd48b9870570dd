//! The functions with which a script says something.

use std::sync::Arc;

use rhai::{Dynamic, Engine, NativeCallContext};

use super::convert::Reader;
use crate::formula::Answer;
use crate::functions::Host;
use crate::functions::table;
use crate::io::error::Error;
use crate::report::record::Item;

pub fn register(engine: &mut Engine, host: &Arc<Host>) {
    let h = host.clone();
    engine.on_print(move |text| h.show_or_remember(Item::Text(text.into())));
    let h = host.clone();
    engine.on_debug(move |text, _, _| h.show_or_remember(Item::Text(text.into())));
    let number = |x: f64| -> Answer<String> {
        let refusal = || {
            Error::input("this number has no finite value")
                .cure("check the arithmetic that led to it")
        };
        if x.is_finite() { Ok(format!("{:?}", x + 0.0)) } else { Err(refusal().into()) }
    };
    engine.register_fn("print", number).register_fn("to_string", number);
    let h = host.clone();
    engine.register_fn("title", move |title: &str| -> Answer<()> {
        Ok(h.show(Item::Title(title.into()))?)
    });
    let h = host.clone();
    engine.register_fn(
        "table",
        move |context: NativeCallContext<'_>, name: &str, rows: Dynamic| -> Answer<()> {
            let table = table(&h, Reader::new(&h, &context).value(rows)?)?;
            h.claim(name, "csv")?;
            Ok(h.show(Item::Table { name: name.into(), table, tolerance: h.tolerance() })?)
        },
    );
}
