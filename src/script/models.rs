//! The functions that make and run models.

use std::sync::Arc;

use cutforce_api::{Frame, Value};
use indexmap::IndexMap;
use rhai::{Array, Dynamic, Engine, Map, NativeCallContext};

use super::convert::{Call, from_json, to_numbers};
use super::host::Host;
use crate::engine::{Runner, Sampling};
use crate::error::{Error, Result, unknown};
use crate::formula::{self, Answer, Options, number};
use crate::model::Model;
use crate::model::node::Node;
use crate::output::table::{Collected, Column, Table};
use crate::study::sweep::{Levels, Sweep};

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
    let frames = [("tool", Frame::Tool), ("machine", Frame::Machine), ("orbit", Frame::Orbit)];
    let named = |name: String| {
        let found = frames.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name));
        found
            .map(|&(_, frame)| frame)
            .ok_or_else(|| unknown("frame", &name, frames.map(|(name, _)| name)))
    };
    options.text("frame")?.map(named).transpose()
}

fn simulate(host: &Host, model: &Model, options: &Options) -> Result<Dynamic> {
    let outcome =
        run(host, model, |runner| runner.outcome(frame(options)?, options.flag("hole")?))?;
    host.warn(outcome.warnings.clone())?;
    Ok(from_json(&outcome.document()))
}

fn series(host: &Host, model: &Model, options: &Options) -> Result<Table> {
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

fn parameter(model: &Model, path: &str) -> Result<Dynamic> {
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

fn levels(call: &Call<'_>, path: &str, cells: &[Dynamic]) -> Result<Levels> {
    match cells.iter().map(number).collect::<Option<Vec<f64>>>() {
        Some(numbers) => Ok(Levels::Numbers(numbers.into())),
        None => Ok(Levels::Nodes(
            cells.iter().map(|cell| call.entry(path, cell).map(Some)).collect::<Result<_>>()?,
        )),
    }
}

fn grid(call: &Call<'_>, model: &Model, axes: &Map) -> Result<Sweep> {
    let axis = |(path, values): (&str, &Dynamic)| {
        let levels = match to_numbers(values) {
            Some(column) => Levels::Numbers(column.0),
            None if let Some(range) = values.read_lock::<std::ops::Range<i64>>() => {
                whole_numbers(range.start, range.end.saturating_sub(1))?
            }
            None if let Some(range) = values.read_lock::<std::ops::RangeInclusive<i64>>() => {
                whole_numbers(*range.start(), *range.end())?
            }
            None => levels(
                call,
                path,
                &values.clone().into_array().unwrap_or_else(|_| vec![values.clone()]),
            )?,
        };
        Ok((path.to_owned(), levels))
    };
    Sweep::grid(model, call.written_order(axes).into_iter().map(axis).collect::<Result<_>>()?)
}

fn whole_numbers(first: i64, last: i64) -> Result<Levels> {
    if last.saturating_sub(first) >= crate::limits::ROWS as i64 {
        return Err(Error::input("this range is over the limit of 10 million rows")
            .cure("take fewer values"));
    }
    Ok(Levels::Numbers(Arc::new((first..=last).map(|x| x as f64).collect())))
}

/// Cases that each override some paths. `name` labels a case.
fn listed(call: &Call<'_>, model: &Model, cases: &Array) -> Result<Sweep> {
    let mut columns = IndexMap::<String, Vec<Option<Dynamic>>>::new();
    for (index, case) in cases.iter().enumerate() {
        let case = case.read_lock::<Map>().ok_or(
            Error::input("a case is not a map").cure("write each as #{ \"process.feed\": 0.1 }"),
        )?;
        let is_known = case.keys().all(|path| columns.contains_key(path.as_str()));
        let entries = if is_known {
            case.iter().map(|(path, value)| (path.as_str(), value)).collect()
        } else {
            call.written_order(&case)
        };
        for (path, value) in entries {
            columns.entry(path.into()).or_insert_with(|| vec![None; cases.len()])[index] =
                Some(value.clone());
        }
    }
    let names = columns.shift_remove("name").map(|names| {
        names.iter().map(|name| name.as_ref().map(Dynamic::to_string).unwrap_or_default()).collect()
    });
    let column = |(path, cells): (String, Vec<Option<Dynamic>>)| {
        let levels = match cells.iter().cloned().collect::<Option<Array>>() {
            Some(cells) => levels(call, &path, &cells)?,
            None => Levels::Nodes(
                cells
                    .iter()
                    .map(|cell| cell.as_ref().map(|cell| call.entry(&path, cell)).transpose())
                    .collect::<Result<_>>()?,
            ),
        };
        Ok((path, levels))
    };
    let mut sweep =
        Sweep::listed(model, columns.into_iter().map(column).collect::<Result<_>>()?, cases.len())?;
    sweep.names = names;
    Ok(sweep)
}

/// One case for each row. A column's unit, if it has one, goes with its numbers.
fn tabled(model: &Model, cases: &Table) -> Result<Sweep> {
    let levels = |name: &String, column: &Column| match (column, cases.units.get(name)) {
        (Column::Numbers(numbers), None) if !numbers.iter().any(|x| x.is_nan()) => {
            Levels::Numbers(numbers.clone())
        }
        (_, unit) => {
            let text = |row| {
                Some(column.cell(row, crate::output::number::exact)).filter(|text| !text.is_empty())
            };
            let unit =
                unit.filter(|_| matches!(column, Column::Numbers(_))).map_or("", String::as_str);
            Levels::Nodes(
                (0..column.len())
                    .map(|row| text(row).map(|text| Node::text(format!("{text} {unit}").trim())))
                    .collect(),
            )
        }
    };
    let paths = cases.columns().filter(|(name, _)| *name != "name");
    let mut sweep = Sweep::listed(
        model,
        paths.map(|(name, column)| (name.clone(), levels(name, column))).collect(),
        cases.rows(),
    )?;
    sweep.names = cases.has("name").then(|| cases.get("name")).transpose()?.map(|names| {
        (0..names.len()).map(|row| names.cell(row, crate::output::number::exact)).collect()
    });
    Ok(sweep)
}

fn sweep(host: &Host, call: &Call<'_>, model: &Model, over: &Dynamic) -> Result<Table> {
    let sweep =
        match (over.read_lock::<Map>(), over.read_lock::<Array>(), over.read_lock::<Table>()) {
            (Some(axes), ..) => grid(call, model, &axes),
            (_, Some(cases), _) => listed(call, model, &cases),
            (.., Some(cases)) => tabled(model, &cases),
            _ => Err(Error::input("`sweep` has nothing to vary").cure(
                "give a map such as #{ \"process.feed\": [0.1, 0.2] }, a list of cases, or a table",
            )),
        }?;
    model.check().iter().for_each(|checked| host.note(checked));
    let (table, warnings) = sweep.run()?;
    host.charge(table.rows() as u64);
    host.warn(warnings)?;
    Ok(table)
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
    with_options(engine, host, "simulate", &["hole", "frame"], simulate);
    with_options(engine, host, "series", &["hole", "frame", "every"], series);
    with_options(engine, host, "edge", &[], |host, model, _| run(host, model, Runner::edge));
    with_options(engine, host, "chip_section", &["tooth", "angle"], chip_section);
}
