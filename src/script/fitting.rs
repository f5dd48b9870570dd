//! Recordings, fits and comparisons in scripts.

use std::path::PathBuf;
use std::sync::Arc;

use clap::ValueEnum;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rhai::{Dynamic, Engine, Map, NativeCallContext};

use super::convert::{Call, from_json, to_numbers};
use super::host::Host;
use crate::data::statistics::mean;
use crate::data::table::Table;
use crate::formula::columns::{Numbers, common_length};
use crate::formula::{self, Answer, Options};
use crate::io::error::{Error, Result, unknown};
use crate::io::limits;
use crate::lab::recording::measurement::{self, Measurement, Settings};
use crate::lab::recording::{self, Hints, Recording};
use crate::lab::test_series::{self, Reading, TestSeries};
use crate::model::Model;
use crate::study::fit::{self, Loss};

const OF_RECORDINGS: [&str; 7] = ["from", "to", "no_drift", "low_pass", "rate", "sheet", "ignore"];

fn settings(options: &Options) -> Result<Settings> {
    Ok(Settings {
        window: [options.number("from")?, options.number("to")?],
        raw: options.flag("no_drift")?,
        low_pass: options.number("low_pass")?,
    })
}

fn hints(options: &Options) -> Result<Hints> {
    match options.number("rate")? {
        Some(rate) if !(1e-9..1e12).contains(&rate) => {
            Err(Error::input("a sampling rate must be above 0"))
        }
        rate => {
            Ok(Hints { rate, sheet: options.text("sheet")?, ignored: options.texts("ignore")? })
        }
    }
}

pub fn data_file(host: &Host, name: &str) -> Result<PathBuf> {
    let path = host.folder.join(name);
    test_series::data_file(&path).map(|()| path)
}

/// Measures those of a file's tests that `choose` keeps.
fn measure(
    host: &Host,
    call: &Call<'_>,
    given: Dynamic,
    options: Map,
    choose: fn(Vec<Recording>) -> Result<Vec<Recording>>,
) -> Result<Vec<Measurement>> {
    let options = Options::new(options, &OF_RECORDINGS)?;
    let tests = match given.is_string() {
        true => recording::read_all(&data_file(host, &given.to_string())?, &hints(&options)?)?,
        false => vec![recording::of_table(&call.table(given)?, &hints(&options)?)?],
    };
    let measure = |test| {
        let measurement = Measurement::new(test, &settings(&options)?, &[])?;
        host.warn(measurement.recording.warnings.clone())?;
        Ok(measurement)
    };
    choose(tests)?.into_iter().map(measure).collect()
}

fn tests(
    host: &Host,
    call: &Call<'_>,
    model: &Model,
    given: Dynamic,
    options: &Options,
) -> Result<TestSeries> {
    let (checked, reading) = (
        model.check()?,
        Reading {
            channels: options.text("channels")?.unwrap_or_default(),
            settings: settings(options)?,
            hints: hints(options)?,
            is_for_script: true,
        },
    );
    match given.is_string() {
        true => TestSeries::read(&data_file(host, &given.to_string())?, &checked, &reading),
        false => TestSeries::from_table(&call.table(given)?, &host.folder, &checked, &reading),
    }
}

fn calibrate(
    host: &Host,
    call: &Call<'_>,
    model: &Model,
    given: Dynamic,
    paths: &Dynamic,
    options: Map,
) -> Result<Map> {
    let options = Options::new(options, &[&OF_RECORDINGS[..], &["channels", "loss"]].concat())?;
    let loss = options.text("loss")?.map_or(Ok(Loss::Absolute), |name| {
        Loss::from_str(&name, true).map_err(|_| unknown("loss", &name, ["absolute", "relative"]))
    })?;
    let paths = formula::texts(paths).ok_or(
        Error::input("the parameters to fit are not named")
            .cure("give a list such as [\"law.kc11\", \"law.mc\"]"),
    )?;
    let fit = fit::fit(model, tests(host, call, model, given, &options)?, &paths, loss)?;
    host.warn(fit.warnings.clone())?;
    let mut document = fit.to_json();
    document["residuals"].take();
    let mut result: Map = from_json(&document).cast();
    let tables = [
        ("estimates", fit.estimates()),
        ("quality", fit.qualities()),
        ("residuals", fit.used_residuals()),
    ];
    result.extend(tables.map(|(key, table)| (key.into(), Dynamic::from(table))));
    let fitted = fit.model()?;
    host.note(&fitted.check()?);
    result.insert("model".into(), Dynamic::from(fitted));
    Ok(result)
}

fn compare(
    host: &Host,
    call: &Call<'_>,
    model: &Model,
    given: Dynamic,
    options: Map,
) -> Result<Table> {
    let options = Options::new(options, &[&OF_RECORDINGS[..], &["channels"]].concat())?;
    let (table, warnings) = fit::compare(model, &tests(host, call, model, given, &options)?)?;
    host.note(&model.check()?);
    host.warn(warnings)?;
    Ok(table)
}

/// The straight line through points, by least squares.
fn fit_line(x: &Dynamic, y: &Dynamic) -> Result<Map> {
    let (x, y) =
        to_numbers(x).zip(to_numbers(y)).ok_or(Error::input("`fit_line` takes two columns"))?;
    common_length([Some(x.0.len()), Some(y.0.len())])?;
    let (x, y): (Vec<f64>, Vec<f64>) =
        x.0.iter().zip(&*y.0).filter(|(x, y)| !x.is_nan() && !y.is_nan()).unzip();
    let (x0, y0) = (mean(&x), mean(&y));
    let spread = x.iter().map(|x| (x - x0).powi(2)).sum::<f64>();
    if x.len() < 2 || spread <= (1e-12 * x0).powi(2) * x.len() as f64 {
        return Err(
            Error::input("these points fix no line").cure("give at least two with different x")
        );
    }
    let slope = x.iter().zip(&y).map(|(x, y)| (x - x0) * (y - y0)).sum::<f64>() / spread;
    Ok([("slope", slope), ("intercept", y0 - slope * x0)]
        .map(|(key, value)| (key.into(), value.into()))
        .into())
}

pub fn register(engine: &mut Engine, host: &Arc<Host>) {
    type View = fn(&Host, &Call<'_>, Dynamic, Map) -> Result<Dynamic>;
    let views: [(&str, View); 2] = [
        ("measure", |host, call, given, options| {
            Ok(from_json(&measurement::to_json(&measure(host, call, given, options, Ok)?)))
        }),
        ("recording", |host, call, given, options| {
            let only = |tests| Ok(vec![recording::only_test(tests, &[])?]);
            let table = measure(host, call, given, options, only)?.remove(0).into_table();
            host.charge_column(table.rows() * table.columns().len());
            Ok(Dynamic::from(table))
        }),
    ];
    for (name, view) in views {
        let h = host.clone();
        let with = move |context: NativeCallContext<'_>,
                         given: Dynamic,
                         options: Map|
              -> Answer<Dynamic> {
            Ok(h.work(|| view(&h, &Call::new(&h, &context), given.flatten(), options))?)
        };
        engine
            .register_fn(name, with.clone())
            .register_fn(name, move |context: NativeCallContext<'_>, given: Dynamic| {
                with(context, given, Map::new())
            });
    }
    let h = host.clone();
    let with = move |context: NativeCallContext<'_>,
                     model: Model,
                     tests: Dynamic,
                     paths: Dynamic,
                     options: Map|
          -> Answer<Map> {
        Ok(h.work(|| {
            calibrate(&h, &Call::new(&h, &context), &model, tests.flatten(), &paths, options)
        })?)
    };
    engine.register_fn("calibrate", with.clone());
    engine.register_fn(
        "calibrate",
        move |context: NativeCallContext<'_>, model: Model, tests: Dynamic, paths: Dynamic| {
            with(context, model, tests, paths, Map::new())
        },
    );
    let h = host.clone();
    let with = move |context: NativeCallContext<'_>,
                     model: Model,
                     tests: Dynamic,
                     options: Map|
          -> Answer<Table> {
        Ok(h.work(|| compare(&h, &Call::new(&h, &context), &model, tests.flatten(), options))?)
    };
    engine.register_fn("compare", with.clone());
    engine.register_fn(
        "compare",
        move |context: NativeCallContext<'_>, model: Model, tests: Dynamic| {
            with(context, model, tests, Map::new())
        },
    );
    engine
        .register_fn("fit_line", |x: Dynamic, y: Dynamic| -> Answer<Map> { Ok(fit_line(&x, &y)?) });
    let h = host.clone();
    engine.register_fn("normal", move |count: i64, seed: i64| -> Answer<Numbers> {
        let count = usize::try_from(count)
            .ok()
            .filter(|&count| count <= limits::ROWS)
            .ok_or(Error::input("`normal` gives from 0 to 10 million numbers"))?;
        let mut random = ChaCha8Rng::seed_from_u64(seed as u64);
        h.charge_column(count);
        Ok((0..count).map(|_| random.sample::<f64, _>(rand_distr::StandardNormal)).collect())
    });
}
