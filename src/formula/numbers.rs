//! Arithmetic on single numbers, in which whole and decimal numbers mix freely.

use std::any::TypeId;
use std::cmp::Ordering::{self, Equal, Greater, Less};

use rhai::{Array, Dynamic, Engine, ImmutableString, Map};

use super::Answer;
use super::columns::{Mask, Numbers};
use super::kernels::{FUNCTIONS, ROUNDINGS, Unary};
use crate::data::number::short;
use crate::io::error::Error;

type OnTwo = fn(f64, f64) -> f64;

fn on_one(kernel: Unary, x: f64) -> f64 {
    let mut column = [x];
    kernel(&mut column);
    column[0]
}

fn finite(x: f64, expression: impl FnOnce() -> String) -> Answer<f64> {
    let error = || {
        Error::input(format!("{} has no finite value", expression()))
            .cure("check the numbers that go into it")
    };
    if x.is_finite() { Ok(x) } else { Err(error().into()) }
}

/// A whole number stays whole where that is exact, so that it can still index and count.
fn whole_if_exact(x: f64) -> Dynamic {
    if x.fract() == 0.0 && x.abs() < 9e15 {
        Dynamic::from_int(x as i64)
    } else {
        Dynamic::from_float(x)
    }
}

pub fn register(engine: &mut Engine) {
    for (name, kernel) in FUNCTIONS {
        let apply = move |x: f64| finite(on_one(kernel, x), || format!("{name}({})", short(x)));
        engine.register_fn(name, apply).register_fn(name, move |x: i64| apply(x as f64));
    }
    for (name, kernel) in ROUNDINGS {
        engine
            .register_fn(name, move |x: f64| whole_if_exact(on_one(kernel, x)))
            .register_fn(name, |x: i64| x);
    }
    let round = |x: f64, decimals: i64| {
        let scale = 10_f64.powi(decimals.clamp(-15, 15) as i32);
        (x * scale).round() / scale
    };
    engine
        .register_fn("round", round)
        .register_fn("round", move |x: i64, decimals: i64| round(x as f64, decimals));
    engine.register_fn("log", |_: Dynamic| -> Answer<()> { Err(unclear_log()) });
    engine.register_fn("log", |_: f64| -> Answer<()> { Err(unclear_log()) });

    let binary: [(&str, OnTwo); 5] = [
        ("/", |a, b| a / b),
        ("**", f64::powf),
        ("pow", f64::powf),
        ("atan2", f64::atan2),
        ("hypot", f64::hypot),
    ];
    for (name, f) in binary {
        let apply = move |a: f64, b: f64| {
            finite(f(a, b), || format!("`{name}` of {} and {}", short(a), short(b)))
        };
        engine.register_fn(name, apply);
        engine.register_fn(name, move |a: i64, b: f64| apply(a as f64, b));
        engine.register_fn(name, move |a: f64, b: i64| apply(a, b as f64));
        engine
            .register_fn(name, move |a: i64, b: i64| apply(a as f64, b as f64).map(whole_if_exact));
    }
    register_operators(engine);
    let clamp = |x: Dynamic, low: Dynamic, high: Dynamic| -> Answer<f64> {
        let [Some(x), Some(low), Some(high)] = [x, low, high].each_ref().map(super::number) else {
            return Err(Error::input("`clamp` takes a number or a column, and two numbers").into());
        };
        Ok(x.max(low).min(high))
    };
    engine.register_fn("clamp", clamp);
    engine.register_fn(
        "select",
        |condition: bool, a: Dynamic, b: Dynamic| if condition { a } else { b },
    );

    for other in [
        TypeId::of::<Map>(),
        TypeId::of::<Array>(),
        TypeId::of::<ImmutableString>(),
        TypeId::of::<bool>(),
        TypeId::of::<Mask>(),
    ] {
        forbid_mixed(engine, other, &COMPARISONS);
    }
    forbid_mixed(engine, TypeId::of::<()>(), &COMPARISONS[2..]);
    for own in [TypeId::of::<Map>(), TypeId::of::<Array>()] {
        forbid(engine, [own; 2], &COMPARISONS[2..]);
    }
}

/// Rhai's own would let a result without a value pass, cut the fraction off a whole number's, and
/// take any tiny number for zero.
fn register_operators(engine: &mut Engine) {
    let [whole, decimal] = [TypeId::of::<i64>(), TypeId::of::<f64>()];
    let numbers =
        |args: &[&mut Dynamic]| [0, 1].map(|index| super::number(args[index]).unwrap_or_default());
    let arithmetic: [(&str, OnTwo); 6] = [
        ("/", |a, b| a / b),
        ("**", f64::powf),
        ("+", |a, b| a + b),
        ("-", |a, b| a - b),
        ("*", |a, b| a * b),
        ("%", |a, b| a % b),
    ];
    let orders: [(&str, &[Ordering]); 6] = [
        ("==", &[Equal]),
        ("!=", &[Less, Greater]),
        ("<", &[Less]),
        ("<=", &[Less, Equal]),
        (">", &[Greater]),
        (">=", &[Greater, Equal]),
    ];
    for types in [[decimal; 2], [decimal, whole], [whole, decimal], [whole; 2]] {
        let is_whole = types == [whole; 2];
        for (name, f) in arithmetic.into_iter().take(if is_whole { 2 } else { 6 }) {
            let apply = move |[a, b]: [f64; 2]| {
                finite(f(a, b), || format!("`{name}` of {} and {}", short(a), short(b)))
            };
            engine.register_raw_fn(format!("{name}="), types, move |_, args| {
                let result = apply(numbers(args))?;
                *args[0] = if is_whole { whole_if_exact(result) } else { result.into() };
                Ok(())
            });
            if !is_whole {
                engine.register_raw_fn(name, types, move |_, args| apply(numbers(args)));
            }
        }
        for (name, holds) in orders.into_iter().filter(|_| !is_whole) {
            engine.register_raw_fn(name, types, move |_, args| {
                // 0.1 + 0.2 is 0.3.
                let [a, b] = numbers(args);
                let is_rounding =
                    (a - b).abs() <= f64::EPSILON * a.abs().max(b.abs()).min(f64::MAX);
                Ok(holds.contains(&if is_rounding { Equal } else { a.total_cmp(&b) }))
            });
        }
    }
}

fn unclear_log() -> Box<rhai::EvalAltResult> {
    Error::input("`log` could be to the base e or 10").cure("write `ln` or `log10`").into()
}

const COMPARISONS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];

/// Makes it an error to compare a `T`. Rhai would call that false.
pub fn forbid_comparisons<T: 'static>(engine: &mut Engine) {
    forbid_mixed(engine, TypeId::of::<T>(), &COMPARISONS);
    forbid(engine, [TypeId::of::<T>(); 2], &COMPARISONS);
    forbid(engine, [TypeId::of::<T>(), TypeId::of::<ImmutableString>()], &COMPARISONS);
}

fn forbid_mixed(engine: &mut Engine, other: TypeId, operators: &[&'static str]) {
    for number in [TypeId::of::<i64>(), TypeId::of::<f64>(), TypeId::of::<Numbers>()] {
        forbid(engine, [number, other], operators);
        forbid(engine, [other, number], operators);
    }
}

fn forbid(engine: &mut Engine, types: [TypeId; 2], operators: &[&'static str]) {
    for &operator in operators {
        engine.register_raw_fn(operator, types, move |context, args| -> Answer<bool> {
            let [a, b] =
                [0, 1].map(|index| context.engine().map_type_name(args[index].type_name()));
            Err(Error::input(format!("`{operator}` cannot compare {a} with {b}"))
                .cure("compare numbers, such as `result.mean.thrust_n`")
                .into())
        });
    }
}
