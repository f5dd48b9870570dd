//! The functions that make and run models.

use std::sync::Arc;

use cutforce_api::{Frame, Value};
use rhai::{Dynamic, Engine, Map, NativeCallContext};

use super::convert::{Call, from_json};
use super::host::Host;
use super::sweeps::sweep;
use super::vibration;
use crate::data::results::frame;
use crate::data::results::series::Interval;
use crate::data::table::Table;
use crate::formula::{self, Answer, Options};
use crate::io::error::{Error, Result, Warning, unknown};
use crate::model::Model;
use crate::model::material::library::library;
use crate::study::simulation::Simulation;

/// Registers `f` with and without a last argument of options.
fn with_options<T: Clone + Send + Sync + 'static>(
    engine: &mut Engine,
    host: &Arc<Host>,
    name: &str,
    known: &'static [&str],
    f: fn(&Host, &Model, &Options) -> Result<T>,
) {
    let host = host.clone();
    let call = move |model: Model, options: Map| -> Answer<T> {
        Ok(host.work(|| f(&host, &model, &Options::new(options, known)?))?)
    };
    let plain = call.clone();
    engine.register_fn(name, call).register_fn(name, move |model: Model| plain(model, Map::new()));
}

/// Notes the model of a table, and passes its warnings on.
fn shown(host: &Host, model: &Model, (table, warnings): (Table, Vec<Warning>)) -> Result<Table> {
    host.used(model, &warnings)?;
    host.charge_column(table.size());
    Ok(table)
}

pub fn frame(options: &Options) -> Result<Option<Frame>> {
    options.text("frame")?.as_deref().map(frame::named).transpose()
}

fn simulate(host: &Host, model: &Model, options: &Options) -> Result<Dynamic> {
    if let Some((outcome, recorded)) = vibration::transient(host, model, options)? {
        let mut fields: Map = from_json(&outcome.document()).try_cast().unwrap_or_default();
        let tables = [("samples", recorded.samples()), ("spectrum", recorded.spectrum())];
        if let Some(mut own) = fields.get_mut("transient").and_then(Dynamic::write_lock::<Map>) {
            own.extend(tables.map(|(key, table)| (key.into(), Dynamic::from(table))));
        }
        return Ok(fields.into());
    }
    let simulation =
        Simulation { frame: frame(options)?, hole: options.flag("hole")?, transient: None };
    let (outcome, _) = simulation.run(model, None)?;
    host.used(model, outcome.warnings())?;
    Ok(from_json(&outcome.document()))
}

fn series(host: &Host, model: &Model, options: &Options) -> Result<Table> {
    if let Some((_, recorded)) = vibration::transient(host, model, options)? {
        return Ok(recorded.series());
    }
    let interval = match options.text("every")?.as_deref() {
        None | Some("step") => Interval::Step,
        Some("revolution") => Interval::Revolution,
        Some(other) => return Err(unknown("interval", other, ["step", "revolution"])),
    };
    let simulation =
        Simulation { frame: frame(options)?, hole: options.flag("hole")?, transient: None };
    shown(host, model, simulation.series(model, interval)?)
}

fn chip_section(host: &Host, model: &Model, options: &Options) -> Result<Table> {
    let (tooth, angle) =
        (options.count("tooth")?.unwrap_or(0), options.number("angle")?.unwrap_or(0.0));
    shown(host, model, model.chip_section(tooth, angle.to_radians())?)
}

pub fn parameter(model: &Model, path: &str) -> Result<Dynamic> {
    let checked = model.check()?;
    match checked.find(path) {
        Some((_, Some(Value::Number(x)))) => Ok(x.into()),
        Some((_, Some(Value::Text(text)))) => Ok(text.into()),
        Some(_) => Err(Error::input(format!("the model gives no `{path}`"))
            .cure("`simulate(model).process` has every derived speed and feed")),
        None => checked
            .to_json()
            .pointer(&format!("/{}", path.replace('.', "/")))
            .map(from_json)
            .ok_or_else(|| unknown("path", path, checked.paths())),
    }
}

pub fn register(engine: &mut Engine, host: &Arc<Host>) {
    engine.register_type_with_name::<Model>("model");
    formula::forbid_comparisons::<Model>(engine);
    let h = host.clone();
    engine.register_fn(
        "model",
        move |context: NativeCallContext<'_>, given: Dynamic| -> Answer<Model> {
            Ok(h.work(|| {
                Model::from_node(Call::new(&h, &context).node(&given)?, h.registry.clone())
            })?)
        },
    );
    let h = host.clone();
    engine.register_fn(
        "variant",
        move |context: NativeCallContext<'_>, model: Model, overrides: Map| -> Answer<Model> {
            let call = Call::new(&h, &context);
            h.charge(200);
            Ok(model.variant(
                overrides
                    .iter()
                    .map(|(path, value)| Ok((path.to_string(), call.entry(path, value)?)))
                    .collect::<Result<Vec<_>>>()?,
            )?)
        },
    );
    let h = host.clone();
    engine.register_fn(
        "sweep",
        move |context: NativeCallContext<'_>, model: Model, over: Dynamic| -> Answer<Table> {
            Ok(h.work(|| sweep(&h, &Call::new(&h, &context), &model, &over.flatten()))?)
        },
    );
    let h = host.clone();
    engine.register_indexer_get(move |model: &mut Model, path: &str| -> Answer<Dynamic> {
        Ok(h.work(|| parameter(model, path))?)
    });
    engine.register_fn("to_string", |model: &mut Model| -> Answer<String> { Ok(model.to_yaml()?) });
    let materials = |word: Option<&str>| -> Answer<Table> { Ok(library()?.table(word)) };
    engine
        .register_fn("materials", move || materials(None))
        .register_fn("materials", move |word: &str| materials(Some(word)));
    with_options(engine, host, "simulate", &["hole", "frame", "transient"], simulate);
    with_options(engine, host, "series", &["hole", "frame", "every", "transient"], series);
    with_options(engine, host, "lobes", &["speeds", "limit"], vibration::lobes);
    with_options(engine, host, "edge", &[], |host, model, _| shown(host, model, model.edge()?));
    with_options(engine, host, "chip_section", &["tooth", "angle"], chip_section);
}
