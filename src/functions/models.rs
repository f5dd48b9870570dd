//! The functions that make, run and save models.

use cutforce_api::{Frame, Value as Given};

use super::call::{Arguments, Call, Host, Options, Value};
use crate::data::results::frame;
use crate::data::results::outcome::Outcome;
use crate::data::results::series::Interval;
use crate::data::table::Table;
use crate::io::error::{Error, Result, Warning, unknown};
use crate::io::inputs::Document;
use crate::model::Model;
use crate::model::material::library::library;
use crate::report::record::Item;
use crate::study::simulation::{Recorded, Simulation};

pub fn model(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    Ok(Value::Model(Model::from_node(call.node(&arguments.any()?)?, call.host.registry.clone())?))
}

pub fn variant(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (model, mut overrides) = (arguments.model()?, arguments.map()?);
    call.host.budget.charge(200);
    overrides.sort_keys();
    let overrides =
        overrides.iter().map(|(path, value)| Ok((path.clone(), call.entry(path, value)?)));
    Ok(Value::Model(model.variant(overrides.collect::<Result<Vec<_>>>()?)?))
}

pub fn materials(_: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let word = (!arguments.is_empty()).then(|| arguments.text()).transpose()?;
    Ok(library()?.table(word.as_deref()).into())
}

/// The value at a path of a model.
pub fn parameter(model: &Model, path: &str) -> Result<Value> {
    let checked = model.check()?;
    match checked.find(path) {
        Some((_, Some(Given::Number(x)))) => Ok(Value::Number(x)),
        Some((_, Some(Given::Text(text)))) => Ok(Value::Text(text)),
        Some(_) => Err(Error::input(format!("the model gives no `{path}`"))
            .cure("`simulate(model).process` has every derived speed and feed")),
        None => checked
            .to_json()
            .pointer(&format!("/{}", path.replace('.', "/")))
            .map(Value::from)
            .ok_or_else(|| unknown("path", path, checked.paths())),
    }
}

pub fn frame(options: &Options) -> Result<Option<Frame>> {
    options.text("frame")?.as_deref().map(frame::named).transpose()
}

fn simulation(options: &Options) -> Result<Simulation> {
    let transient = options.count("transient")?.map(|revolutions| (revolutions, true));
    Ok(Simulation { frame: frame(options)?, hole: options.flag("hole")?, transient })
}

/// Gives the outcome, and the motion if the option `transient` asks for it.
pub fn run(host: &Host, model: &Model, options: &Options) -> Result<(Outcome, Option<Recorded>)> {
    let checked = model.check()?;
    host.note(&checked);
    let (outcome, recorded) = simulation(options)?.run(checked, None)?;
    host.warn(outcome.warnings().to_vec())?;
    host.budget.charge_column(recorded.as_ref().map_or(0, |recorded| 10 * recorded.places.len()));
    Ok((outcome, recorded))
}

/// Notes the model of a table, and passes its warnings on.
fn shown(host: &Host, model: &Model, (table, warnings): (Table, Vec<Warning>)) -> Result<Value> {
    host.used(model, &warnings)?;
    host.budget.charge_column(table.size());
    Ok(table.into())
}

pub fn simulate(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (outcome, recorded) =
        run(call.host, &arguments.model()?, &arguments.options(&["hole", "frame", "transient"])?)?;
    let document = outcome.document();
    let transient = recorded.map(|recorded| {
        let tables =
            [("samples", recorded.samples().into()), ("spectrum", recorded.spectrum().into())];
        ("transient", Value::extended(&document["transient"], tables))
    });
    Ok(Value::extended(&document, transient))
}

pub fn series(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (model, options) =
        (arguments.model()?, arguments.options(&["hole", "frame", "every", "transient"])?);
    if options.get("transient").is_some()
        && let (_, Some(recorded)) = run(call.host, &model, &options)?
    {
        return Ok(recorded.series().into());
    }
    let interval = match options.text("every")?.as_deref() {
        None | Some("step") => Interval::Step,
        Some("revolution") => Interval::Revolution,
        Some(other) => return Err(unknown("interval", other, ["step", "revolution"])),
    };
    shown(call.host, &model, simulation(&options)?.series(&model, interval)?)
}

pub fn edge(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (model, _) = (arguments.model()?, arguments.options(&[])?);
    shown(call.host, &model, model.edge()?)
}

pub fn chip_section(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (model, options) = (arguments.model()?, arguments.options(&["tooth", "angle"])?);
    let (tooth, angle) =
        (options.count("tooth")?.unwrap_or(0), options.number("angle")?.unwrap_or(0.0));
    shown(call.host, &model, model.chip_section(tooth, angle.to_radians())?)
}

pub fn save(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (name, model) = (arguments.text()?, arguments.model()?);
    call.host.claim(&name, "yaml")?;
    call.host.show(Item::Model { yaml: model.to_yaml()?, name, document: Document::Model })?;
    Ok(Value::None)
}

pub fn save_material(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (name, model) = (arguments.text()?, arguments.model()?);
    call.host.claim(&name, "yaml")?;
    call.host.show(Item::Model {
        yaml: model.to_material_yaml(&name)?,
        name,
        document: Document::Material,
    })?;
    Ok(Value::None)
}
