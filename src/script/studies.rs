//! `optimize`, `plan` and `uncertainty`.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};
use rhai::{Dynamic, Engine, Map, NativeCallContext};

use super::convert::{Call, from_json, quantity, to_numbers};
use super::host::Host;
use crate::data::number::short;
use crate::data::table::{Column, Table};
use crate::data::units;
use crate::data::vibration::GROWTH;
use crate::engine::Runner;
use crate::formula::{Answer, Options};
use crate::io::error::{Error, Result, unknown};
use crate::model::Model;
use crate::model::checked::Checked;
use crate::report::record::Item;
use crate::study::limit::Limit;
use crate::study::optimum::{Task, Variable};
use crate::study::uncertainty::{CHANCE, Scatter, Study};

const MOST_VARIABLES: usize = 20;
const MOST_SAMPLES: usize = 1_000_000;

/// The unit of a parameter or of an output.
fn unit_of<'a>(model: &'a Checked, path: &str) -> &'a str {
    model.find(path).map_or(units::split_suffix(path).1, |(param, _)| &param.unit)
}

fn bounds(model: &Checked, path: &str, given: &Dynamic) -> Result<[f64; 2]> {
    let (param, _) = model.find(path).ok_or_else(|| unknown("path", path, model.paths()))?;
    let ends = given
        .clone()
        .into_array()
        .unwrap_or_default()
        .iter()
        .map(|end| quantity(end, path, &param.unit))
        .collect::<Result<Vec<f64>>>()?;
    match ends[..] {
        _ if matches!(param.kind, cutforce_api::Kind::Integer) => {
            Err(Error::input(format!("`{path}` is a whole number"))
                .cure("compare its values with `sweep`"))
        }
        [low, high] if low < high => Ok([low, high]),
        _ => Err(Error::input(format!("`{path}` has no range")).cure("give [least, greatest]")),
    }
}

/// Those of `at_most` and `at_least`.
fn limits(call: &Call<'_>, model: &Checked, options: &Options) -> Result<Vec<Limit>> {
    let mut limits = Vec::new();
    for (key, sign) in [("at_most", 1.0), ("at_least", -1.0)] {
        for (output, value) in call.written_order(&options.map(key)?.unwrap_or_default()) {
            limits.push(Limit {
                output: output.into(),
                value: quantity(value, output, unit_of(model, output))?,
                sign,
            });
        }
    }
    Ok(limits)
}

fn plan(host: &Host, call: &Call<'_>, model: &Model, options: Map) -> Result<Map> {
    let limits = limits(call, &model.check()?, &Options::new(options, &["at_most"])?)?;
    let plan = crate::study::plan::plan(model, limits)?;
    host.note(&plan.model.check()?);
    host.warn(plan.warnings.clone())?;
    let mut fields: Map = from_json(&plan.to_json()).try_cast().unwrap_or_default();
    fields.extend([
        ("table".into(), Dynamic::from(plan.table())),
        ("model".into(), Dynamic::from(plan.model)),
    ]);
    Ok(fields)
}

fn optimize(host: &Host, call: &Call<'_>, model: &Model, options: Map) -> Result<Map> {
    let (options, checked) = (
        Options::new(options, &["minimize", "maximize", "over", "at_most", "at_least"])?,
        model.check()?,
    );
    let (objective, sign) = match (options.text("minimize")?, options.text("maximize")?) {
        (Some(output), None) => (output, 1.0),
        (None, Some(output)) => (output, -1.0),
        _ => {
            return Err(Error::input("`optimize` needs one goal")
                .cure("give either `minimize` or `maximize`, with an output's name"));
        }
    };
    let over = options.map("over")?.filter(|over| (1..=MOST_VARIABLES).contains(&over.len()));
    let over = over.ok_or(
        Error::input(format!("`optimize` varies from 1 to {MOST_VARIABLES} parameters"))
            .cure("give over: #{ \"process.feed\": [0.05, 0.3] }"),
    )?;
    let variables = call.written_order(&over).into_iter().map(|(path, given)| {
        Ok(Variable { path: path.into(), bounds: bounds(&checked, path, given)? })
    });
    let mut limits = limits(call, &checked, &options)?;
    let stated: Vec<String> = limits.iter().map(|limit| limit.output.clone()).collect();
    limits.extend(Limit::of_model(&checked).filter(|limit| !stated.contains(&limit.output)));
    let task = Task { objective, sign, variables: variables.collect::<Result<_>>()?, limits };
    let optimum = task.solve(model)?;
    host.warn(optimum.warnings)?;

    let paths = || task.variables.iter().map(|variable| &variable.path);
    let names: Vec<&String> =
        paths().chain(task.limits.iter().map(|limit| &limit.output)).collect();
    let ranges = task
        .variables
        .iter()
        .map(|Variable { bounds: [low, high], .. }| format!("{} to {}", short(*low), short(*high)));
    let limits = task.limits.iter().map(|limit| limit.words()[limit.output.len() + 1..].to_owned());
    let binding: Vec<&str> = names
        .iter()
        .zip(&optimum.is_binding)
        .filter(|(_, binds)| **binds)
        .map(|(name, _)| name.as_str())
        .collect();
    let goal = if sign > 0.0 { "least" } else { "greatest" };
    let table = Table::from_iter([
        (
            "quantity",
            [&task.objective].into_iter().chain(names.iter().copied()).cloned().collect::<Column>(),
        ),
        (
            "value",
            optimum.outputs[..1]
                .iter()
                .chain(&optimum.values)
                .chain(&optimum.outputs[1..])
                .copied()
                .collect(),
        ),
        (
            "unit",
            [&task.objective]
                .into_iter()
                .chain(names.iter().copied())
                .map(|name| unit_of(&checked, name).to_owned())
                .collect(),
        ),
        ("allowed", [goal.to_owned()].into_iter().chain(ranges).chain(limits).collect()),
        (
            "binds",
            [&false]
                .into_iter()
                .chain(&optimum.is_binding)
                .map(|&binds| if binds { "yes" } else { "" }.to_owned())
                .collect(),
        ),
    ]);
    let held = if binding.is_empty() {
        "No limit binds.".into()
    } else {
        format!("What binds: {}.", binding.join(", "))
    };
    host.show(Item::Text(format!(
        "The {goal} {} is {}. {held}",
        task.objective,
        short(optimum.outputs[0])
    )))?;
    let best = model.with_numbers(paths(), &optimum.values)?;
    host.note(&best.check()?);
    let values: Map =
        paths().zip(optimum.values).map(|(path, value)| (path.into(), value.into())).collect();
    let binding: rhai::Array = binding.into_iter().map(|name| name.to_owned().into()).collect();
    let fields = [
        ("value", optimum.outputs[0].into()),
        ("at", values.into()),
        ("binding", binding.into()),
        ("table", Dynamic::from(table)),
        ("model", Dynamic::from(best)),
    ];
    Ok(fields.map(|(key, value)| (key.into(), value)).into())
}

/// `[least, greatest]`, `#{ tolerance: t }` or `#{ std: s }`, where t and s may be in % of the value.
fn scatter(model: &Checked, path: &str, given: &Dynamic) -> Result<Scatter> {
    let Some(map) = given.clone().try_cast::<Map>() else {
        let range = bounds(model, path, given)
            .map_err(|error| error.also("Or give #{ tolerance: \"5 %\" } or #{ std: 0.1 }"))?;
        return Ok(Scatter::Even { path: path.into(), range });
    };
    let value = model
        .number(path)
        .ok_or_else(|| unknown("number of the model", path, model.numeric_paths()))?;
    let size = |given: &Dynamic| match given.to_string().trim_end().ends_with('%') {
        true => Ok(units::parse(&given.to_string(), "")? * value.abs()),
        false => quantity(given, path, unit_of(model, path)),
    };
    let options = Options::new(map, &["tolerance", "std"])?;
    match (
        options.get("tolerance").map(size).transpose()?,
        options.get("std").map(size).transpose()?,
    ) {
        (Some(half), None) if half > 0.0 => {
            Ok(Scatter::Even { path: path.into(), range: [value - half, value + half] })
        }
        (None, Some(std)) if std > 0.0 => Ok(Scatter::Normal {
            paths: vec![path.into()],
            means: DVector::from_element(1, value),
            spread: DMatrix::from_element(1, 1, std),
        }),
        _ => Err(Error::input(format!("`{path}` has no scatter"))
            .cure("give either `tolerance` or `std`, above 0")),
    }
}

fn uncertainty(host: &Host, call: &Call<'_>, model: &Model, options: Map) -> Result<Map> {
    let (options, checked) = (
        Options::new(options, &["vary", "fit", "outputs", "samples", "seed", "over"])?,
        model.check()?,
    );
    let vary = options.map("vary")?.unwrap_or_default();
    let mut scatters = call
        .written_order(&vary)
        .into_iter()
        .map(|(path, given)| scatter(&checked, path, given))
        .collect::<Result<Vec<_>>>()?;
    if scatters.is_empty() || options.flag("fit")? {
        scatters.push(Scatter::of_fit(model)?);
    }
    let over = options.map("over")?.map(|over| {
        let only = over
            .first_key_value()
            .filter(|_| over.len() == 1)
            .and_then(|(path, values)| Some((path.to_string(), to_numbers(values)?.0.to_vec())));
        only.ok_or(
            Error::input("`over` takes one path and its numbers")
                .cure("write over: #{ \"process.feed\": linspace(0.1, 0.3, 5) }"),
        )
    });
    let (over, samples) = (over.transpose()?, options.count("samples")?.unwrap_or(1000));
    if !(20..=MOST_SAMPLES).contains(&samples)
        || samples * over.as_ref().map_or(1, |(_, values)| values.len()) > crate::io::limits::ROWS
    {
        return Err(Error::input(format!("{samples} samples are too few, or over the limit"))
            .cure("take from 20 to a million, and 10 million in all"));
    }
    let mut outputs = options.texts("outputs")?;
    if outputs.is_empty() {
        outputs = Runner::new(checked.clone()).totals()?.mean.names()[..2]
            .iter()
            .map(|name| name.to_string())
            .collect();
    }
    if !checked.dynamics.is_rigid() && !outputs.iter().any(|output| output == GROWTH) {
        outputs.push(GROWTH.into());
    }
    let spread = Study {
        scatters,
        outputs,
        samples,
        seed: options.count("seed")?.unwrap_or(0) as u64,
        over,
    }
    .run(model)?;
    host.note(&checked);
    host.charge_column(samples * spread.samples.columns().len());
    host.warn(spread.warnings)?;
    let chance = spread.chance_of_chatter.map(|chance| (CHANCE.into(), chance.into()));
    let tables =
        [("samples", spread.samples), ("bands", spread.bands), ("ranking", spread.ranking)];
    Ok(tables
        .into_iter()
        .map(|(key, table)| (key.into(), Dynamic::from(table)))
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
