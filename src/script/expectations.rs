//! `expect` and `tolerance`: what a script's results must be.

use std::sync::Arc;

use rhai::{Array, Dynamic, Engine};

use super::convert::to_numbers;
use crate::data::number::significant;
use crate::data::units;
use crate::formula::{Answer, number};
use crate::functions::Host;
use crate::io::error::{Error, Result};

/// A share such as `0.001` or `"0.1 %"`.
pub fn share(given: &str) -> Result<f64> {
    let share = units::parse(given, "")?;
    if (0.0..1.0).contains(&share) {
        Ok(share)
    } else {
        Err(Error::input(format!("a tolerance cannot be {given}"))
            .cure("give a share below 1, such as 1e-4 or \"0.01 %\""))
    }
}

/// The range that `expected` and `tolerance` allow. A tolerance is in the value's unit, or in %.
fn around(expected: &Dynamic, tolerance: &Dynamic) -> Result<[f64; 2]> {
    let expected = number(expected).ok_or(Error::input("the expected value is not a number"))?;
    let in_percent = || {
        tolerance
            .to_string()
            .trim_end()
            .ends_with('%')
            .then(|| Some(units::parse(&tolerance.to_string(), "").ok()? * expected.abs()))?
    };
    let slack = number(tolerance).or_else(in_percent).filter(|slack| *slack >= 0.0);
    let slack = slack.ok_or(
        Error::input("the tolerance is not one")
            .cure("give a number in the value's unit, or text such as \"1 %\""),
    )?;
    Ok([expected - slack, expected + slack])
}

fn between(range: &Array) -> Result<[f64; 2]> {
    match range.iter().map(number).collect::<Vec<_>>()[..] {
        [Some(low), Some(high)] if low <= high => Ok([low, high]),
        _ => Err(Error::input("this is no range").cure("give [least, greatest]")),
    }
}

/// `value` is a number, or a column of which every entry must lie in the range.
fn expect(host: &Host, label: &str, value: &Dynamic, [low, high]: [f64; 2]) -> Result<()> {
    let values = number(value)
        .map(|x| vec![x])
        .or_else(|| Some(to_numbers(value)?.0.to_vec()))
        .filter(|values| !values.is_empty());
    let values = values.ok_or(Error::input("`expect` takes a number, or a column with entries"))?;
    host.count_expectation();
    let Some(&miss) = values.iter().find(|x| !(low..=high).contains(*x)) else { return Ok(()) };
    let [low, high] = [low, high].map(|end| significant(end, 7));
    let miss = if miss.is_nan() { "missing".into() } else { significant(miss, 7) };
    Err(Error::failed(format!("expected {label} from {low} to {high}, but it is {miss}")))
}

pub fn register(engine: &mut Engine, host: &Arc<Host>) {
    let h = host.clone();
    let in_range = move |label: &str, value: Dynamic, range: Array| -> Answer<()> {
        Ok(expect(&h, label, &value, between(&range)?)?)
    };
    engine
        .register_fn("expect", in_range.clone())
        .register_fn("expect", move |value: Dynamic, range: Array| {
            in_range("a value", value, range)
        });
    let h = host.clone();
    let near =
        move |label: &str, value: Dynamic, expected: Dynamic, tolerance: Dynamic| -> Answer<()> {
            Ok(expect(&h, label, &value, around(&expected, &tolerance)?)?)
        };
    engine.register_fn("expect", near.clone());
    engine.register_fn("expect", move |value: Dynamic, expected: Dynamic, tolerance: Dynamic| {
        near("a value", value, expected, tolerance)
    });
    let h = host.clone();
    engine.register_fn("tolerance", move |given: Dynamic| -> Answer<()> {
        h.set_tolerance(share(&given.to_string())?);
        Ok(())
    });
}
