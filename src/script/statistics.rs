//! A line through points, and seeded noise.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rhai::{Dynamic, Engine, Map};

use super::convert::to_numbers;
use crate::data::statistics::mean;
use crate::formula::Answer;
use crate::formula::columns::{Numbers, common_length};
use crate::functions::Host;
use crate::io::error::{Error, Result};
use crate::io::limits;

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
    engine
        .register_fn("fit_line", |x: Dynamic, y: Dynamic| -> Answer<Map> { Ok(fit_line(&x, &y)?) });
    let h = host.clone();
    engine.register_fn("normal", move |count: i64, seed: i64| -> Answer<Numbers> {
        let count = usize::try_from(count)
            .ok()
            .filter(|&count| count <= limits::ROWS)
            .ok_or(Error::input("`normal` gives from 0 to 10 million numbers"))?;
        let mut random = ChaCha8Rng::seed_from_u64(seed as u64);
        h.budget.charge_column(count);
        Ok((0..count).map(|_| random.sample::<f64, _>(rand_distr::StandardNormal)).collect())
    });
}
