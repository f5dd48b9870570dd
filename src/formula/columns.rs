//! Arithmetic on whole columns, element by element.

use std::any::TypeId;
use std::sync::Arc;

use cutforce_api::math;
use rhai::{Dynamic, Engine};

use super::numbers::{FUNCTIONS, ROUNDINGS};
use super::{Answer, Meter, number};
use crate::error::Error;

/// A column of numbers. In a script, NaN stands for a missing value.
#[derive(Clone, Debug)]
pub struct Numbers(pub Arc<Vec<f64>>);

/// A column of truth values.
#[derive(Clone, Debug)]
pub struct Mask(pub Arc<Vec<bool>>);

impl FromIterator<f64> for Numbers {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Self(Arc::new(values.into_iter().collect()))
    }
}

impl FromIterator<bool> for Mask {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Self {
        Self(Arc::new(values.into_iter().collect()))
    }
}

/// A column, or a number that stands for every entry of one.
pub enum Operand {
    One(f64),
    Many(Numbers),
}

impl Operand {
    pub fn new(value: Dynamic) -> Option<Self> {
        number(&value).map(Self::One).or_else(|| value.try_cast().map(Self::Many))
    }

    fn len(&self) -> Option<usize> {
        match self {
            Self::One(_) => None,
            Self::Many(column) => Some(column.0.len()),
        }
    }

    fn at(&self, index: usize) -> f64 {
        match self {
            Self::One(x) => *x,
            Self::Many(column) => column.0[index],
        }
    }

    /// Replaces each of `values` by `f(value, own entry)`.
    #[inline]
    fn combine(&self, values: &mut [f64], f: impl Fn(f64, f64) -> f64) {
        match self {
            Self::One(y) => values.iter_mut().for_each(|x| *x = f(*x, *y)),
            Self::Many(column) => {
                values.iter_mut().zip(&*column.0).for_each(|(x, y)| *x = f(*x, *y))
            }
        }
    }

    /// Its entries, in a buffer of their own.
    fn into_values(self, length: usize) -> Vec<f64> {
        match self {
            Self::One(x) => vec![x; length],
            Self::Many(column) => Arc::unwrap_or_clone(column.0),
        }
    }
}

/// The one length that columns have.
pub fn common_length(lengths: impl IntoIterator<Item = Option<usize>>) -> Result<usize, Error> {
    let mut lengths = lengths.into_iter().flatten();
    let first = lengths.next().unwrap_or(1);
    match lengths.find(|&length| length != first) {
        Some(other) => {
            Err(Error::input(format!("columns of length {first} and {other} do not go together"))
                .cure("use columns of one length"))
        }
        None => Ok(first),
    }
}

struct Arithmetic<'a> {
    engine: &'a mut Engine,
    meter: Option<Meter>,
}

impl Arithmetic<'_> {
    /// Registers `f` for every mix of columns and numbers that has a column.
    fn pairs<T: Clone + Send + Sync + 'static>(
        &mut self,
        name: &'static str,
        f: impl Fn(Operand, Operand, usize) -> Answer<T> + Clone + Send + Sync + 'static,
    ) {
        let [column, float, whole] =
            [TypeId::of::<Numbers>(), TypeId::of::<f64>(), TypeId::of::<i64>()];
        for types in
            [[column, column], [column, float], [float, column], [column, whole], [whole, column]]
        {
            let (f, meter) = (f.clone(), self.meter.clone());
            self.engine.register_raw_fn(name, types, move |_, args| {
                // The first argument may be a variable itself, which must keep its value.
                let [a, b] = [args[0].clone(), args[1].take()]
                    .map(|value| Operand::new(value).unwrap_or(Operand::One(0.0)));
                let length = common_length([a.len(), b.len()])?;
                meter.iter().for_each(|meter| meter(length));
                f(a, b, length)
            });
        }
    }

    /// `f` turns the first operand's entries into the result.
    fn binary(
        &mut self,
        name: &'static str,
        f: impl Fn(&mut [f64], &Operand) + Clone + Send + Sync + 'static,
    ) {
        let is_strict = self.meter.is_some();
        self.pairs(name, move |a, b, length| {
            let missing = is_strict
                .then(|| (0..length).filter(|&i| a.at(i).is_nan() || b.at(i).is_nan()).collect());
            let mut values = a.into_values(length);
            f(&mut values, &b);
            finish(name, values, missing)
        });
    }

    fn elementwise(
        &mut self,
        name: &'static str,
        f: impl Fn(f64, f64) -> f64 + Copy + Send + Sync + 'static,
    ) {
        self.binary(name, move |values, other| other.combine(values, f));
    }

    fn unary(&mut self, name: &'static str, f: impl Fn(&mut [f64]) + Send + Sync + 'static) {
        let meter = self.meter.clone();
        self.engine.register_fn(name, move |column: Numbers| {
            let mut values = Arc::unwrap_or_clone(column.0);
            meter.iter().for_each(|meter| meter(values.len()));
            let missing =
                meter.as_ref().map(|_| (0..values.len()).filter(|&i| values[i].is_nan()).collect());
            f(&mut values);
            finish(name, values, missing)
        });
    }

    fn comparison(&mut self, name: &'static str, f: fn(&f64, &f64) -> bool) {
        self.pairs(name, move |a, b, length| {
            Ok((0..length).map(|i| f(&a.at(i), &b.at(i))).collect::<Mask>())
        });
    }
}

/// In a script, where `missing` lists the entries that had no value, all others must be finite.
fn finish(name: &str, mut values: Vec<f64>, missing: Option<Vec<usize>>) -> Answer<Numbers> {
    if let Some(missing) = missing {
        missing.iter().for_each(|&i| values[i] = f64::NAN);
        if let Some(row) =
            (0..values.len()).find(|i| !values[*i].is_finite() && missing.binary_search(i).is_err())
        {
            return Err(Error::input(format!(
                "`{name}` has no finite value in row {row} of this column"
            ))
            .cure("check the numbers that go into it, or filter the row out")
            .into());
        }
    }
    Ok(Numbers(values.into()))
}

/// A power of positive numbers, through the fast `ln` and `exp`.
fn power(values: &mut [f64], exponent: &Operand) {
    match exponent {
        Operand::One(2.0) => values.iter_mut().for_each(|x| *x *= *x),
        Operand::One(y) if y.fract() == 0.0 => exponent.combine(values, f64::powf),
        _ if values.iter().fold(true, |all, &x| all & (x > 0.0)) => {
            math::ln(values);
            exponent.combine(values, |ln, y| ln * y);
            math::exp(values);
        }
        _ => exponent.combine(values, f64::powf),
    }
}

pub fn register(engine: &mut Engine, meter: Option<Meter>) {
    engine
        .register_type_with_name::<Numbers>("column")
        .register_type_with_name::<Mask>("column of truth values");
    let mut on = Arithmetic { engine, meter };
    on.elementwise("+", |a, b| a + b);
    on.elementwise("-", |a, b| a - b);
    on.elementwise("*", |a, b| a * b);
    on.elementwise("/", |a, b| a / b);
    on.elementwise("%", |a, b| a % b);
    // These keep a NaN, so that a law's fault is not hidden.
    on.elementwise("min", |a, b| if a < b || a.is_nan() { a } else { b });
    on.elementwise("max", |a, b| if a > b || a.is_nan() { a } else { b });
    on.elementwise("atan2", f64::atan2);
    on.elementwise("hypot", f64::hypot);
    on.binary("**", power);
    on.binary("pow", power);
    let others: [(&str, fn(f64) -> f64); 3] =
        [("abs", f64::abs), ("-", |x| -x), ("sign", |x| if x == 0.0 { 0.0 } else { x.signum() })];
    for (name, f) in FUNCTIONS.into_iter().chain(ROUNDINGS).chain(others) {
        on.unary(name, move |values| values.iter_mut().for_each(|x| *x = f(*x)));
    }
    on.unary("ln", math::ln);
    on.unary("exp", math::exp);
    for (name, f) in [
        ("==", f64::eq as fn(&f64, &f64) -> bool),
        ("!=", f64::ne),
        ("<", f64::lt),
        ("<=", f64::le),
        (">", f64::gt),
        (">=", f64::ge),
    ] {
        on.comparison(name, f);
    }

    let Arithmetic { engine, meter } = on;
    for (name, f) in [
        ("&", (|a, b| a & b) as fn(bool, bool) -> bool),
        ("|", |a, b| a | b),
        ("==", |a, b| a == b),
        ("!=", |a, b| a != b),
    ] {
        engine.register_fn(name, move |a: Mask, b: Mask| -> Answer<Mask> {
            common_length([Some(a.0.len()), Some(b.0.len())])?;
            Ok(a.0.iter().zip(&*b.0).map(|(&a, &b)| f(a, b)).collect())
        });
    }
    engine.register_fn("!", |mask: Mask| mask.0.iter().map(|is| !is).collect::<Mask>());
    engine.register_fn(
        "select",
        |condition: bool, a: Dynamic, b: Dynamic| if condition { a } else { b },
    );
    engine.register_fn("select", move |mask: Mask, a: Dynamic, b: Dynamic| -> Answer<Numbers> {
        let (a, b) = Operand::new(a)
            .zip(Operand::new(b))
            .ok_or(Error::input("`select` chooses between numbers or columns"))?;
        let length = common_length([Some(mask.0.len()), a.len(), b.len()])?;
        meter.iter().for_each(|meter| meter(length));
        Ok(mask.0.iter().enumerate().map(|(i, &is)| if is { a.at(i) } else { b.at(i) }).collect())
    });
    engine.register_fn(
        "clamp",
        |column: Numbers, low: Dynamic, high: Dynamic| -> Answer<Numbers> {
            let (low, high) = number(&low)
                .zip(number(&high))
                .filter(|(low, high)| low <= high)
                .ok_or(Error::input("`clamp` needs two numbers, the lower first"))?;
            Ok(column.0.iter().map(|x| x.clamp(low, high)).collect())
        },
    );
}
