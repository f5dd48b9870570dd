//! A script's arithmetic on whole columns, element by element.

use std::any::TypeId;
use std::sync::Arc;

use rhai::{Dynamic, Engine};

use super::kernels::{self, Binary, Other};
use super::{Answer, number};
use crate::io::error::Error;

/// A column of numbers. NaN stands for a missing value.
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

/// A column, or a number that stands for every entry of one.
enum Operand {
    One(f64),
    Many(Numbers),
}

impl Operand {
    fn new(value: &Dynamic) -> Result<Self, Error> {
        let column = || Some(Self::Many(value.read_lock::<Numbers>()?.clone()));
        number(value)
            .map(Self::One)
            .or_else(column)
            .ok_or_else(|| Error::input("this is neither a number nor a column"))
    }

    fn len(&self) -> Option<usize> {
        match self {
            Self::One(_) => None,
            Self::Many(column) => Some(column.0.len()),
        }
    }

    fn view(&self) -> Other<'_> {
        match self {
            Self::One(x) => Other::One(*x),
            Self::Many(column) => Other::Many(&column.0),
        }
    }
}

/// The pairs of types that have a `T`, and else numbers.
pub fn mixed_pairs<T: 'static>() -> [[TypeId; 2]; 5] {
    let [own, float, whole] = [TypeId::of::<T>(), TypeId::of::<f64>(), TypeId::of::<i64>()];
    [[own, own], [own, float], [float, own], [own, whole], [whole, own]]
}

fn combine(name: &str, kernel: Binary, a: &Operand, b: &Operand) -> Answer<Numbers> {
    let (length, a, b) = (common_length([a.len(), b.len()])?, a.view(), b.view());
    let mut values: Vec<f64> = (0..length).map(|row| a.at(row)).collect();
    kernel(&mut values, b);
    finish(name, values, |row| a.at(row).is_nan() || b.at(row).is_nan())
}

/// What was missing stays missing, and all else must be finite.
fn finish(
    name: &str,
    mut values: Vec<f64>,
    was_missing: impl Fn(usize) -> bool,
) -> Answer<Numbers> {
    for (row, value) in values.iter_mut().enumerate() {
        if was_missing(row) {
            *value = f64::NAN;
        } else if !value.is_finite() {
            let error =
                Error::input(format!("`{name}` has no finite value in row {row} of this column"));
            return Err(error
                .cure("check the numbers that go into it, or filter the row out")
                .into());
        }
    }
    Ok(Numbers(values.into()))
}

/// `meter` is told the length of every column that arithmetic makes.
pub fn register(engine: &mut Engine, meter: impl Fn(usize) + Clone + Send + Sync + 'static) {
    engine
        .register_type_with_name::<Numbers>("column")
        .register_type_with_name::<Mask>("column of truth values");
    let of_masks = meter.clone();
    let metered_mask = move |mask: Mask| {
        of_masks(mask.0.len() / 4);
        mask
    };
    let metered = move |column: Numbers| {
        meter(column.0.len());
        column
    };
    for types in mixed_pairs::<Numbers>() {
        let apply = |name: &'static str, kernel: Binary| {
            let metered = metered.clone();
            move |args: &mut [&mut Dynamic]| {
                combine(name, kernel, &Operand::new(args[0])?, &Operand::new(args[1])?)
                    .map(&metered)
            }
        };
        for (name, kernel) in kernels::ARITHMETIC {
            let apply = apply(
                name,
                if ["**", "pow"].contains(&name) { kernels::EXACT_POWER } else { kernel },
            );
            engine.register_raw_fn(name, types, move |_, args| apply(args));
        }
        for (name, kernel) in kernels::COMPARISONS {
            let apply = apply(name, kernel);
            engine.register_raw_fn(name, types, move |_, args| {
                Ok(apply(args)?.0.iter().map(|&is| is == 1.0).collect::<Mask>())
            });
        }
    }
    for (name, kernel) in kernels::unary() {
        let metered = metered.clone();
        engine.register_fn(name, move |column: Numbers| {
            let mut values = column.0.to_vec();
            kernel(&mut values);
            finish(name, values, |row| column.0[row].is_nan()).map(&metered)
        });
    }
    for (name, truth) in [
        ("&", [false, false, true]),
        ("|", [false, true, true]),
        ("==", [true, false, true]),
        ("!=", [false, true, false]),
    ] {
        let metered = metered_mask.clone();
        engine.register_fn(name, move |a: Mask, b: Mask| -> Answer<Mask> {
            common_length([Some(a.0.len()), Some(b.0.len())])?;
            Ok(metered(
                a.0.iter()
                    .zip(&*b.0)
                    .map(|(&a, &b)| truth[usize::from(a) + usize::from(b)])
                    .collect(),
            ))
        });
    }
    engine.register_fn("!", move |mask: Mask| metered_mask(mask.0.iter().map(|is| !is).collect()));
    let clamped = metered.clone();
    engine.register_fn(
        "clamp",
        move |column: Numbers, low: Dynamic, high: Dynamic| -> Answer<Numbers> {
            let raised =
                combine("clamp", kernels::MAX, &Operand::Many(column), &Operand::new(&low)?)?;
            combine("clamp", kernels::MIN, &Operand::Many(raised), &Operand::new(&high)?)
                .map(&clamped)
        },
    );
    engine.register_fn("select", move |mask: Mask, a: Dynamic, b: Dynamic| -> Answer<Numbers> {
        let (a, b) = (Operand::new(&a)?, Operand::new(&b)?);
        common_length([Some(mask.0.len()), a.len(), b.len()])?;
        Ok(metered(
            mask.0
                .iter()
                .enumerate()
                .map(|(row, &is)| if is { &a } else { &b }.view().at(row))
                .collect(),
        ))
    });
}
