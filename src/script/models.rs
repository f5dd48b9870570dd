//! The functions that make and run models.

use std::sync::Arc;

use cutforce_api::{Frame, Value};
use rhai::{Dynamic, Engine, Map, NativeCallContext};

use super::convert::{Call, from_json};
use super::host::Host;
use super::sweeps::sweep;
use super::vibration;
use crate::data::frame;
use crate::data::series::{Collected, Sampling};
use crate::data::table::Table;
use crate::engine::Runner;
use crate::formula::{self, Answer, Options};
use crate::io::error::{Error, Result, unknown};
use crate::model::Model;
use crate::model::material::library::library;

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

/// Runs `work` on a model, and passes its warnings on.
pub fn run<T>(
    host: &Host,
    model: &Model,
    work: impl FnOnce(&mut Runner) -> Result<T>,
) -> Result<T> {
    let mut runner = Runner::new(model.check()?);
    host.note(runner.model());
    let result = work(&mut runner)?;
    host.warn(runner.warnings)?;
    Ok(result)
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
    let outcome =
        run(host, model, |runner| runner.outcome(frame(options)?, options.flag("hole")?))?;
    host.warn(outcome.warnings.clone())?;
    Ok(from_json(&outcome.document()))
}

fn series(host: &Host, model: &Model, options: &Options) -> Result<Table> {
    if let Some((_, recorded)) = vibration::transient(host, model, options)? {
        return Ok(recorded.series());
    }
    let sampling = match options.text("every")?.as_deref() {
        None | Some("step") => Sampling::Step,
        Some("revolution") => Sampling::Revolution,
        Some(other) => return Err(unknown("interval", other, ["step", "revolution"])),
    };
    let mut rows = Collected::default();
    let outcome = run(host, model, |runner| {
        runner.outcome_with_series(
            frame(options)?,
            options.flag("hole")?,
            Some((&mut rows, sampling)),
        )
    })?;
    host.warn(outcome.warnings)?;
    Ok(rows.into_table()).inspect(|table| host.charge_column(table.rows() * table.columns().len()))
}

fn chip_section(host: &Host, model: &Model, options: &Options) -> Result<Table> {
    let (tooth, angle) =
        (options.count("tooth")?.unwrap_or(0), options.number("angle")?.unwrap_or(0.0));
    run(host, model, |runner| runner.chip_section(tooth, angle.to_radians()))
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
    with_options(engine, host, "edge", &[], |host, model, _| run(host, model, Runner::edge));
    with_options(engine, host, "chip_section", &["tooth", "angle"], chip_section);
}
