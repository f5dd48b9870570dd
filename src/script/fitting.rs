//! Recordings, fits and comparisons in scripts.

use std::path::PathBuf;
use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rhai::{Dynamic, Engine, Map, NativeCallContext};

use super::convert::{Call, from_json, to_numbers};
use super::host::Host;
use crate::data::statistics::mean;
use crate::data::table::Table;
use crate::formula::columns::{Numbers, common_length};
use crate::formula::{self, Answer, Options};
use crate::io::error::{Error, Result};
use crate::io::limits;
use crate::lab::recording::Hints;
use crate::lab::recording::measurement::{self, Measurement, Settings};
use crate::lab::test_series::{self};
use crate::model::Model;
use crate::study::fit::{Loss, Tests};
use crate::study::measure::{Data, Treatment, measure};

const OF_RECORDINGS: [&str; 7] = ["from", "to", "no_drift", "low_pass", "rate", "sheet", "ignore"];

fn treatment(options: &Options) -> Result<Treatment> {
    Ok(Treatment {
        settings: Settings {
            window: [options.number("from")?, options.number("to")?],
            raw: options.flag("no_drift")?,
            low_pass: options.number("low_pass")?,
        },
        hints: Hints {
            rate: options.number("rate")?,
            sheet: options.text("sheet")?,
            ignored: options.texts("ignore")?,
        },
    })
}

pub fn data_file(host: &Host, name: &str) -> Result<PathBuf> {
    let path = host.folder.join(name);
    test_series::data_file(&path).map(|()| path)
}

/// A file's name, or a table.
fn data(host: &Host, call: &Call<'_>, given: Dynamic) -> Result<Data> {
    Ok(if given.is_string() {
        data_file(host, &given.to_string())?.into()
    } else {
        call.table(given)?.into()
    })
}

fn tests(host: &Host, call: &Call<'_>, given: Dynamic, options: &Options) -> Result<Tests> {
    let mut tests = Tests::new(data(host, call, given)?).treatment(treatment(options)?);
    tests.folder = host.folder.to_path_buf();
    Ok(tests.channels(&options.text("channels")?.unwrap_or_default()))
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
    let loss = options.text("loss")?.as_deref().map(Loss::named).transpose()?.unwrap_or_default();
    let paths = formula::texts(paths).ok_or(
        Error::input("the parameters to fit are not named")
            .cure("give a list such as [\"law.kc11\", \"law.mc\"]"),
    )?;
    let fit = model.calibrate(&tests(host, call, given, &options)?.loss(loss), &paths)?;
    let mut document = fit.to_json();
    document["residuals"].take();
    let mut result: Map = from_json(&document).cast();
    let tables = [
        ("estimates", fit.estimates()),
        ("quality", fit.qualities()),
        ("residuals", fit.residuals()),
    ];
    result.extend(tables.map(|(key, table)| (key.into(), Dynamic::from(table))));
    let fitted = fit.model()?;
    host.used(&fitted, fit.warnings())?;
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
    let (table, warnings) = model.compare(&tests(host, call, given, &options)?)?;
    host.used(model, &warnings)?;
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
            let tests = measure(
                data(host, call, given)?,
                &treatment(&Options::new(options, &OF_RECORDINGS)?)?,
            )?;
            host.warn(tests.iter().flat_map(Measurement::warnings).cloned())?;
            Ok(from_json(&measurement::to_json(&tests)))
        }),
        ("recording", |host, call, given, options| {
            let test = treatment(&Options::new(options, &OF_RECORDINGS)?)?
                .measure_one(data(host, call, given)?)?;
            host.warn(test.warnings().to_vec())?;
            let table = test.into_table();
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
