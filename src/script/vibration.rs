//! `lobes`, `modes`, and the transient of `simulate`, `series` and `plot`.

use std::sync::Arc;

use rhai::{Dynamic, Engine, Map, NativeCallContext};

use super::convert::{Call, from_json, quantity, to_numbers};
use super::fitting::data_file;
use super::host::Host;
use crate::data::results::outcome::Outcome;
use crate::data::table::Table;
use crate::formula::{Answer, Options};
use crate::io::error::{Error, Result, unknown};
use crate::lab::response::{self, Modal};
use crate::model::Model;
use crate::model::parts::dynamics::AXES;
use crate::study::lobes::{LobeSearch, parameter};
use crate::study::simulation::{Recorded, Simulation};

/// If the option `transient` asks for one.
pub fn transient(
    host: &Host,
    model: &Model,
    options: &Options,
) -> Result<Option<(Outcome, Recorded)>> {
    let Some(revolutions) = options.count("transient")? else { return Ok(None) };
    let simulation = Simulation {
        frame: None,
        hole: options.flag("hole")?,
        transient: Some((revolutions, true)),
    };
    let (outcome, recorded) = simulation.run(model, None)?;
    host.used(model, outcome.warnings())?;
    recorded.iter().for_each(|recorded| host.charge_column(10 * recorded.places.len()));
    Ok(recorded.map(|recorded| (outcome, recorded)))
}

pub fn lobes(host: &Host, model: &Model, options: &Options) -> Result<Table> {
    let (checked, mut request) = (model.check()?, LobeSearch::default());
    if let Some(speeds) = options.get("speeds") {
        let speeds = to_numbers(speeds).ok_or(
            Error::input("`speeds` are no numbers")
                .cure("write speeds: linspace(5000, 25000, 400)"),
        )?;
        request.speeds = Some(speeds.0.to_vec());
    }
    if let Some(limit) = options.map("limit")? {
        let wrong = || {
            Error::input("`limit` takes one path and two ends")
                .cure("write limit: #{ \"process.axial_depth\": [0, 10] }")
        };
        let (path, ends) =
            limit.first_key_value().filter(|_| limit.len() == 1).ok_or_else(wrong)?;
        let (path, param) = parameter(&checked, Some(path))?;
        let ends = ends.clone().into_array().unwrap_or_default();
        let ends = ends
            .iter()
            .map(|end| quantity(end, &path, &param.unit))
            .collect::<Result<Vec<f64>>>()?;
        (request.path, request.range) = (Some(path), Some(ends.try_into().map_err(|_| wrong())?));
    }
    let lobes = model.lobes(&request)?;
    host.used(model, lobes.warnings())?;
    Ok(lobes.table())
}

fn modes(host: &Host, call: &Call<'_>, given: Dynamic, options: Map) -> Result<Map> {
    let options = Options::new(options, &["from", "to", "modes", "unit", "sheet", "direction"])?;
    let direction = options.text("direction")?.map(|word| word.to_lowercase());
    if let Some(other) = direction.as_deref().filter(|word| !AXES.contains(word)) {
        return Err(unknown("direction", other, AXES));
    }
    let reading = response::Options {
        band: [options.number("from")?, options.number("to")?],
        modes: options.count("modes")?,
        unit: options.text("unit")?,
        sheet: options.text("sheet")?,
        axis: AXES[..3].iter().position(|axis| Some(*axis) == direction.as_deref()),
        is_shared: false,
    };
    let modal = match given.is_string() {
        true => Modal::read(&data_file(host, &given.to_string())?, &reading),
        false => Modal::of_table(&call.table(given)?, &reading),
    }?;
    host.warn(modal.warnings())?;
    let mut fields: Map = from_json(&modal.to_json()).try_cast().unwrap_or_default();
    fields.extend([
        ("table".into(), Dynamic::from(modal.table())),
        ("curves".into(), Dynamic::from(modal.curves())),
        ("listed".into(), from_json(&modal.listed(direction.as_deref()))),
    ]);
    Ok(fields)
}

pub fn register(engine: &mut Engine, host: &Arc<Host>) {
    let host = host.clone();
    let with = move |context: NativeCallContext<'_>, given: Dynamic, options: Map| -> Answer<Map> {
        Ok(host.work(|| modes(&host, &Call::new(&host, &context), given.flatten(), options))?)
    };
    engine
        .register_fn("modes", with.clone())
        .register_fn("modes", move |context: NativeCallContext<'_>, given: Dynamic| {
            with(context, given, Map::new())
        });
}
