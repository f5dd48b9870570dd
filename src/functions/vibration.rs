//! `lobes` and `modes`.

use super::call::{Arguments, Call, Value};
use super::lab::data;
use crate::io::error::{Error, Result, unknown};
use crate::lab::response::{self, Modal};
use crate::model::parts::dynamics::AXES;
use crate::study::lobes::{LobeSearch, parameter};
use crate::study::measure::Data;

pub fn lobes(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (model, options) = (&arguments.model()?, arguments.options(&["speeds", "limit"])?);
    let (checked, mut request) = (model.check()?, LobeSearch::default());
    if let Some(speeds) = options.get("speeds") {
        let speeds = speeds.numbers().ok_or(
            Error::input("`speeds` are no numbers")
                .cure("write speeds: linspace(5000, 25000, 400)"),
        )?;
        request.speeds = Some(speeds.to_vec());
    }
    if let Some(limit) = options.map("limit")? {
        let wrong = || {
            Error::input("`limit` takes one path and two ends")
                .cure("write limit: #{ \"process.axial_depth\": [0, 10] }")
        };
        let (path, ends) = limit.first().filter(|_| limit.len() == 1).ok_or_else(wrong)?;
        let (path, param) = parameter(&checked, Some(path))?;
        let ends = ends.items();
        let ends = ends
            .iter()
            .map(|end| end.quantity(&path, &param.unit))
            .collect::<Result<Vec<f64>>>()?;
        (request.path, request.range) = (Some(path), Some(ends.try_into().map_err(|_| wrong())?));
    }
    let lobes = model.lobes(&request)?;
    call.host.used(model, lobes.warnings())?;
    Ok(lobes.table().into())
}

pub fn modes(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (given, options) = (
        arguments.any()?,
        arguments.options(&["from", "to", "modes", "unit", "sheet", "direction"])?,
    );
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
    let modal = match data(call.host, given)? {
        Data::File(path) => Modal::read(&path, &reading),
        Data::Table(table) => Modal::of_table(&table, &reading),
    }?;
    call.host.warn(modal.warnings())?;
    let listed = modal.listed(direction.as_deref());
    let fields = [
        ("table", modal.table().into()),
        ("curves", modal.curves().into()),
        ("listed", (&listed).into()),
    ];
    Ok(Value::extended(&modal.to_json(), fields))
}
