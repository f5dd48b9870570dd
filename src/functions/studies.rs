//! `optimize`, `plan` and `uncertainty`.

use super::call::{Arguments, Call, Options, Value};
use crate::data::results::limit::Limit;
use crate::data::units;
use crate::io::error::{Error, Result, unknown};
use crate::model::checked::Checked;
use crate::report::record::Item;
use crate::study::optimum::Goal;
use crate::study::uncertainty::{CHANCE, Uncertainty};

/// `[least, greatest]`, in the unit of the parameter at `path`.
fn bounds(model: &Checked, path: &str, given: &Value) -> Result<[f64; 2]> {
    let (param, _) = model.find(path).ok_or_else(|| unknown("path", path, model.paths()))?;
    let ends = given.items();
    let ends =
        ends.iter().map(|end| end.quantity(path, &param.unit)).collect::<Result<Vec<f64>>>()?;
    ends.try_into()
        .map_err(|_| Error::input(format!("`{path}` has no range")).cure("give [least, greatest]"))
}

/// Those of `at_most` and `at_least`.
fn limits(model: &Checked, options: &Options) -> Result<Vec<Limit>> {
    let mut limits = Vec::new();
    for (key, limit) in
        [("at_most", Limit::at_most as fn(&str, f64) -> Limit), ("at_least", Limit::at_least)]
    {
        for (output, value) in &options.map(key)?.unwrap_or_default() {
            limits.push(limit(output, value.quantity(output, model.unit_of(output))?));
        }
    }
    Ok(limits)
}

pub fn plan(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let model = &arguments.model()?;
    let plan = model.plan(&limits(&model.check()?, &arguments.options(&["at_most"])?)?)?;
    call.host.used(plan.model(), plan.warnings())?;
    Ok(Value::extended(
        &plan.to_json(),
        [("table", plan.table().into()), ("model", Value::Model(plan.model().clone()))],
    ))
}

pub fn optimize(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let model = &arguments.model()?;
    let options = arguments.options(&["minimize", "maximize", "over", "at_most", "at_least"])?;
    let mut goal = match (options.text("minimize")?, options.text("maximize")?) {
        (Some(output), None) => Goal::minimize(&output),
        (None, Some(output)) => Goal::maximize(&output),
        _ => {
            return Err(Error::input("`optimize` needs one goal")
                .cure("give either `minimize` or `maximize`, with an output's name"));
        }
    };
    let checked = model.check()?;
    for (path, given) in &options.map("over")?.unwrap_or_default() {
        let [least, greatest] = bounds(&checked, path, given)?;
        goal = goal.over(path, least, greatest);
    }
    let optimum =
        model.optimize(&limits(&checked, &options)?.into_iter().fold(goal, Goal::within))?;
    call.host.used(optimum.model(), optimum.warnings())?;
    call.host.show(Item::Text(optimum.sentence()))?;
    Ok(Value::fields([
        ("value", Value::Number(optimum.value())),
        ("at", Value::fields(optimum.at().map(|(path, value)| (path, Value::Number(value))))),
        ("binding", Value::List(optimum.binding().map(|path| Value::Text(path.into())).collect())),
        ("checks", (&optimum.checks.to_json()).into()),
        ("verdict", Value::Text(optimum.verdict().name().into())),
        ("table", optimum.table().into()),
        ("model", Value::Model(optimum.model().clone())),
    ]))
}

/// Adds `[least, greatest]`, `#{ tolerance: t }` or `#{ std: s }`, where t and s may be in % of the value.
fn with_scatter(
    request: Uncertainty,
    model: &Checked,
    path: &str,
    given: &Value,
) -> Result<Uncertainty> {
    let Some(map) = given.map().cloned() else {
        let [least, greatest] = bounds(model, path, given)
            .map_err(|error| error.also("Or give #{ tolerance: \"5 %\" } or #{ std: 0.1 }"))?;
        return Ok(request.between(path, least, greatest));
    };
    let value = model
        .number(path)
        .ok_or_else(|| unknown("number of the model", path, model.numeric_paths()))?;
    let size = |given: &Value| match given.text().filter(|text| text.trim_end().ends_with('%')) {
        Some(percent) => Ok(units::parse(percent, "")? * value.abs()),
        None => given.quantity(path, model.unit_of(path)),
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

pub fn uncertainty(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let model = &arguments.model()?;
    let options = arguments.options(&["vary", "fit", "outputs", "samples", "seed", "over"])?;
    let (checked, mut request) = (model.check()?, Uncertainty::new());
    for (path, given) in &options.map("vary")?.unwrap_or_default() {
        request = with_scatter(request, &checked, path, given)?;
    }
    if options.flag("fit")? {
        request = request.with_fit();
    }
    if let Some(over) = options.map("over")? {
        let only = over.first().filter(|_| over.len() == 1);
        let Some((path, values)) = only.and_then(|(path, values)| Some((path, values.numbers()?)))
        else {
            return Err(Error::input("`over` takes one path and its numbers")
                .cure("write over: #{ \"process.feed\": linspace(0.1, 0.3, 5) }"));
        };
        request = request.over(path, values.iter().copied());
    }
    request = options.count("samples")?.into_iter().fold(request, Uncertainty::samples);
    request =
        options.texts("outputs")?.iter().fold(request, |request, output| request.output(output));
    let spread = model.uncertainty(&request.seed(options.count("seed")?.unwrap_or(0) as u64))?;
    call.host.budget.charge_column(spread.samples().size());
    call.host.used(model, spread.warnings())?;
    let chance = spread.chance_of_chatter().map(|chance| (CHANCE, Value::Number(chance)));
    let tables =
        [("samples", spread.samples()), ("bands", spread.bands()), ("ranking", spread.ranking())];
    Ok(Value::fields(
        tables.into_iter().map(|(key, table)| (key, table.clone().into())).chain(chance),
    ))
}
