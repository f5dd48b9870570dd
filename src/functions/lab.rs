//! Recordings, fits and comparisons.

use super::call::{Arguments, Call, Host, Options, Value};
use super::tables::table;
use crate::io::error::{Error, Result};
use crate::lab::recording::Hints;
use crate::lab::recording::measurement::{self, Measurement, Settings};
use crate::lab::test_series;
use crate::study::fit::{Loss, Tests};
use crate::study::measure::{self, Data, Treatment};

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

/// A file's name, or a table.
pub fn data(host: &Host, given: Value) -> Result<Data> {
    let Some(name) = given.text() else { return Ok(table(host, given)?.into()) };
    let path = host.folder.join(name);
    test_series::data_file(&path).map(|()| path.into())
}

fn tests(host: &Host, given: Value, options: &Options) -> Result<Tests> {
    let mut tests = Tests::new(data(host, given)?).treatment(treatment(options)?);
    tests.folder = host.folder.to_path_buf();
    Ok(tests.channels(&options.text("channels")?.unwrap_or_default()))
}

pub fn measure(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (given, options) = (arguments.any()?, arguments.options(&OF_RECORDINGS)?);
    let tests = measure::measure(data(call.host, given)?, &treatment(&options)?)?;
    call.host.warn(tests.iter().flat_map(Measurement::warnings).cloned())?;
    Ok((&measurement::to_json(&tests)).into())
}

pub fn recording(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (given, options) = (arguments.any()?, arguments.options(&OF_RECORDINGS)?);
    let test = treatment(&options)?.measure_one(data(call.host, given)?)?;
    call.host.warn(test.warnings().to_vec())?;
    let table = test.into_table();
    call.host.budget.charge_column(table.size());
    Ok(table.into())
}

pub fn calibrate(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (model, given, paths) = (arguments.model()?, arguments.any()?, arguments.any()?);
    let options = arguments.options(&[&OF_RECORDINGS[..], &["channels", "loss"]].concat())?;
    let loss = options.text("loss")?.as_deref().map(Loss::named).transpose()?.unwrap_or_default();
    let paths = paths.texts().ok_or_else(|| {
        Error::input("the parameters to fit are not named")
            .cure("give a list such as [\"law.kc11\", \"law.mc\"]")
    })?;
    let fit = model.calibrate(&tests(call.host, given, &options)?.loss(loss), &paths)?;
    let (fitted, mut document) = (fit.model()?, fit.to_json());
    call.host.used(&fitted, fit.warnings())?;
    document["residuals"].take();
    let fields = [
        ("estimates", fit.estimates().into()),
        ("quality", fit.qualities().into()),
        ("residuals", fit.residuals().into()),
        ("model", Value::Model(fitted)),
    ];
    Ok(Value::extended(&document, fields))
}

pub fn compare(call: &Call<'_>, arguments: &mut Arguments) -> Result<Value> {
    let (model, given) = (arguments.model()?, arguments.any()?);
    let options = arguments.options(&[&OF_RECORDINGS[..], &["channels"]].concat())?;
    let (table, warnings) = model.compare(&tests(call.host, given, &options)?)?;
    call.host.used(&model, &warnings)?;
    Ok(table.into())
}
