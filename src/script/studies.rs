//! `optimize`, `plan` and `uncertainty`.

use std::sync::Arc;

use rhai::{Dynamic, Engine, Map, NativeCallContext};

use super::convert::{Call, from_json, quantity, to_numbers};
use super::host::Host;
use crate::data::results::limit::Limit;
use crate::data::units;
use crate::formula::{Answer, Options};
use crate::io::error::{Error, Result, unknown};
use crate::model::Model;
use crate::model::checked::Checked;
use crate::report::record::Item;
use crate::study::optimum::Goal;
use crate::study::uncertainty::{CHANCE, Uncertainty};

/// `[least, greatest]`, in the unit of the parameter at `path`.
fn bounds(model: &Checked, path: &str, given: &Dynamic) -> Result<[f64; 2]> {
    let (param, _) = model.find(path).ok_or_else(|| unknown("path", path, model.paths()))?;
    let ends = given.clone().into_array().unwrap_or_default();
    let ends =
        ends.iter().map(|end| quantity(end, path, &param.unit)).collect::<Result<Vec<f64>>>()?;
    ends.try_into()
        .map_err(|_| Error::input(format!("`{path}` has no range")).cure("give [least, greatest]"))
}

/// Those of `at_most` and `at_least`.
fn limits(call: &Call<'_>, model: &Checked, options: &Options) -> Result<Vec<Limit>> {
    let mut limits = Vec::new();
    for (key, limit) in
        [("at_most", Limit::at_most as fn(&str, f64) -> Limit), ("at_least", Limit::at_least)]
    {
        for (output, value) in call.written_order(&options.map(key)?.unwrap_or_default()) {
            limits.push(limit(output, quantity(value, output, model.unit_of(output))?));
        }
    }
    Ok(limits)
}

fn plan(host: &Host, call: &Call<'_>, model: &Model, options: Map) -> Result<Map> {
    let plan =
        model.plan(&limits(call, &model.check()?, &Options::new(options, &["at_most"])?)?)?;
    host.used(plan.model(), plan.warnings())?;
    let mut fields: Map = from_json(&plan.to_json()).try_cast().unwrap_or_default();
    fields.extend([
        ("table".into(), Dynamic::from(plan.table())),
        ("model".into(), Dynamic::from(plan.model().clone())),
    ]);
    Ok(fields)
}

fn optimize(host: &Host, call: &Call<'_>, model: &Model, options: Map) -> Result<Map> {
    let options = Options::new(options, &["minimize", "maximize", "over", "at_most", "at_least"])?;
    let mut goal = match (options.text("minimize")?, options.text("maximize")?) {
        (Some(output), None) => Goal::minimize(&output),
        (None, Some(output)) => Goal::maximize(&output),
        _ => {
            return Err(Error::input("`optimize` needs one goal")
                .cure("give either `minimize` or `maximize`, with an output's name"));
        }
    };
    let checked = model.check()?;
    for (path, given) in call.written_order(&options.map("over")?.unwrap_or_default()) {
        let [least, greatest] = bounds(&checked, path, given)?;
        goal = goal.over(path, least, greatest);
    }
    let optimum =
        model.optimize(&limits(call, &checked, &options)?.into_iter().fold(goal, Goal::within))?;
    host.used(optimum.model(), optimum.warnings())?;
    host.show(Item::Text(optimum.sentence()))?;
    let at: Map = optimum.at().map(|(path, value)| (path.into(), value.into())).collect();
    let binding: rhai::Array = optimum.binding().map(|name| name.to_owned().into()).collect();
    let fields = [
        ("value", optimum.value().into()),
        ("at", at.into()),
        ("binding", binding.into()),
        ("checks", from_json(&optimum.checks.to_json())),
        ("verdict", optimum.verdict().name().into()),
        ("table", Dynamic::from(optimum.table())),
        ("model", Dynamic::from(optimum.model().clone())),
    ];
    Ok(fields.map(|(key, value)| (key.into(), value)).into())
}

/// Adds `[least, greatest]`, `#{ tolerance: t }` or `#{ std: s }`, where t and s may be in % of the value.
fn with_scatter(
    request: Uncertainty,
    model: &Checked,
    path: &str,
    given: &Dynamic,
) -> Result<Uncertainty> {
    let Some(map) = given.clone().try_cast::<Map>() else {
        let [least, greatest] = bounds(model, path, given)
            .map_err(|error| error.also("Or give #{ tolerance: \"5 %\" } or #{ std: 0.1 }"))?;
        return Ok(request.between(path, least, greatest));
    };
    let value = model
        .number(path)
        .ok_or_else(|| unknown("number of the model", path, model.numeric_paths()))?;
    let size = |given: &Dynamic| match given.to_string().trim_end().ends_with('%') {
        true => Ok(units::parse(&given.to_string(), "")? * value.abs()),
        false => quantity(given, path, model.unit_of(path)),
    };
    let options = Options::new(map, &["tolerance", "std"])?;
    match (
        options.get("tolerance").map(size).transpose()?,
        options.get("std").map(size).transpose()?,
    ) {
        (Some(half), None) if half > 0.0 => Ok(request.between(path, value - half, value + half)),
        (None, Some(deviation)) if deviation > 0.0 => Ok(request.normal(path, deviation)),
        _ => Err(Error::input(format!("`{path}` has no scatter"))
            .cure("give either `tolerance` or `std`, above 0")),
    }
}

fn uncertainty(host: &Host, call: &Call<'_>, model: &Model, options: Map) -> Result<Map> {
    let options = Options::new(options, &["vary", "fit", "outputs", "samples", "seed", "over"])?;
    let (checked, mut request) = (model.check()?, Uncertainty::new());
    for (path, given) in call.written_order(&options.map("vary")?.unwrap_or_default()) {
        request = with_scatter(request, &checked, path, given)?;
    }
    if options.flag("fit")? {
        request = request.with_fit();
    }
    if let Some(over) = options.map("over")? {
        let only = over.first_key_value().filter(|_| over.len() == 1);
        let Some((path, values)) =
            only.and_then(|(path, values)| Some((path, to_numbers(values)?)))
        else {
            return Err(Error::input("`over` takes one path and its numbers")
                .cure("write over: #{ \"process.feed\": linspace(0.1, 0.3, 5) }"));
        };
        request = request.over(path, values.0.iter().copied());
    }
    request = options.count("samples")?.into_iter().fold(request, Uncertainty::samples);
    request =
        options.texts("outputs")?.iter().fold(request, |request, output| request.output(output));
    let spread = model.uncertainty(&request.seed(options.count("seed")?.unwrap_or(0) as u64))?;
    host.charge_column(spread.samples().size());
    host.used(model, spread.warnings())?;
    let chance = spread.chance_of_chatter().map(|chance| (CHANCE.into(), chance.into()));
    let tables =
        [("samples", spread.samples()), ("bands", spread.bands()), ("ranking", spread.ranking())];
    Ok(tables
        .into_iter()
        .map(|(key, table)| (key.into(), Dynamic::from(table.clone())))
        .chain(chance)
        .collect())
}

pub fn register(engine: &mut Engine, host: &Arc<Host>) {
    for (name, study) in [
        ("optimize", optimize as fn(&Host, &Call<'_>, &Model, Map) -> Result<Map>),
        ("plan", plan),
        ("uncertainty", uncertainty),
    ] {
        let h = host.clone();
        engine.register_fn(
            name,
            move |context: NativeCallContext<'_>, model: Model, options: Map| -> Answer<Map> {
                Ok(h.work(|| study(&h, &Call::new(&h, &context), &model, options))?)
            },
        );
    }
    let h = host.clone();
    engine.register_fn(
        "plan",
        move |context: NativeCallContext<'_>, model: Model| -> Answer<Map> {
            Ok(h.work(|| plan(&h, &Call::new(&h, &context), &model, Map::new()))?)
        },
    );
}
