//! Arithmetic on slices, by the names that Rhai code uses for it.

use cutforce_api::math;

/// A second operand: a column, or a number that stands for every entry of one.
#[derive(Clone, Copy)]
pub enum Other<'a> {
    One(f64),
    Many(&'a [f64]),
}

impl Other<'_> {
    #[inline]
    fn combine(self, values: &mut [f64], f: impl Fn(f64, f64) -> f64) {
        match self {
            Self::One(y) => values.iter_mut().for_each(|x| *x = f(*x, y)),
            Self::Many(column) => values.iter_mut().zip(column).for_each(|(x, y)| *x = f(*x, *y)),
        }
    }

    pub fn at(self, index: usize) -> f64 {
        match self {
            Self::One(x) => x,
            Self::Many(column) => column[index],
        }
    }
}

/// Replaces each number by a function of it.
pub type Unary = fn(&mut [f64]);
/// Replaces each number by a function of it and of the other operand's.
pub type Binary = fn(&mut [f64], Other<'_>);

macro_rules! each {
    ($f:expr) => {
        |values| values.iter_mut().for_each(|x| *x = $f(*x))
    };
}

macro_rules! pairs {
    ($f:expr) => {
        |values, other| other.combine(values, $f)
    };
}

pub const FUNCTIONS: [(&str, Unary); 18] = [
    ("sqrt", each!(f64::sqrt)),
    ("cbrt", each!(f64::cbrt)),
    ("exp", math::exp),
    ("ln", math::ln),
    ("log10", each!(f64::log10)),
    ("sin", each!(f64::sin)),
    ("cos", each!(f64::cos)),
    ("tan", each!(f64::tan)),
    ("asin", each!(f64::asin)),
    ("acos", each!(f64::acos)),
    ("atan", each!(f64::atan)),
    ("sinh", each!(f64::sinh)),
    ("cosh", each!(f64::cosh)),
    ("tanh", each!(f64::tanh)),
    ("to_radians", each!(f64::to_radians)),
    ("to_degrees", DEGREES),
    ("radians", each!(f64::to_radians)),
    ("degrees", DEGREES),
];

pub const DEGREES: Unary = each!(f64::to_degrees);

/// Functions that give a whole number.
pub const ROUNDINGS: [(&str, Unary); 3] =
    [("round", each!(f64::round)), ("floor", each!(f64::floor)), ("ceil", each!(f64::ceil))];

/// Every function of one column.
pub fn unary() -> impl Iterator<Item = (&'static str, Unary)> {
    let sign: Unary =
        |values| values.iter_mut().filter(|x| **x != 0.0).for_each(|x| *x = x.signum());
    let others: [(&str, Unary); 3] =
        [("abs", each!(f64::abs)), ("-", each!(std::ops::Neg::neg)), ("sign", sign)];
    FUNCTIONS.into_iter().chain(ROUNDINGS).chain(others)
}

// These two keep a NaN, so that a fault is not hidden.
pub const MIN: Binary = pairs!(|a, b| if a < b || a.is_nan() { a } else { b });
pub const MAX: Binary = pairs!(|a, b| if a > b || a.is_nan() { a } else { b });

pub const ARITHMETIC: [(&str, Binary); 11] = [
    ("+", pairs!(|a, b| a + b)),
    ("-", pairs!(|a, b| a - b)),
    ("*", pairs!(|a, b| a * b)),
    ("/", pairs!(|a, b| a / b)),
    ("%", pairs!(|a, b| a % b)),
    ("**", power),
    ("pow", power),
    ("min", MIN),
    ("max", MAX),
    ("atan2", pairs!(f64::atan2)),
    ("hypot", pairs!(f64::hypot)),
];

/// These give 1 for true and 0 for false.
pub const COMPARISONS: [(&str, Binary); 6] = [
    ("==", pairs!(|a, b| f64::from(a == b))),
    ("!=", pairs!(|a, b| f64::from(a != b))),
    ("<", pairs!(|a, b| f64::from(a < b))),
    ("<=", pairs!(|a, b| f64::from(a <= b))),
    (">", pairs!(|a, b| f64::from(a > b))),
    (">=", pairs!(|a, b| f64::from(a >= b))),
];

/// To the last digit, for what a script shows.
pub const EXACT_POWER: Binary = pairs!(f64::powf);

/// Positive numbers go through the fast `ln` and `exp`.
fn power(values: &mut [f64], exponent: Other<'_>) {
    match exponent {
        Other::One(2.0) => values.iter_mut().for_each(|x| *x *= *x),
        Other::One(y) if y.fract() == 0.0 => exponent.combine(values, f64::powf),
        _ if values.iter().fold(true, |all, &x| all & (x > 0.0)) => {
            math::ln(values);
            exponent.combine(values, |ln, y| ln * y);
            math::exp(values);
        }
        _ => exponent.combine(values, f64::powf),
    }
}
