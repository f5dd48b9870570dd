//! Making columns, looking into them and summing them up.

use std::sync::Arc;

use rhai::{Array, Dynamic, Engine, FnPtr, NativeCallContext};

use super::convert::{from_number, to_numbers};
use crate::data::number::short;
use crate::data::statistics;
use crate::formula::columns::{Mask, Numbers, common_length};
use crate::formula::{Answer, number};
use crate::functions::Host;
use crate::io::error::{Error, Result};
use crate::io::limits;

/// The place of entry `index` among `length`; a negative one counts from the end.
pub fn position(index: i64, length: usize) -> Result<usize> {
    let from_start = if index < 0 { index.saturating_add(length as i64) } else { index };
    let error =
        || Error::input(format!("there is no entry {index} among {length}")).cure("count from 0");
    usize::try_from(from_start).ok().filter(|&place| place < length).ok_or_else(error)
}

pub fn marked_rows(mask: &Mask, length: usize) -> Result<Vec<usize>> {
    common_length([Some(length), Some(mask.0.len())])?;
    Ok((0..length).filter(|&row| mask.0[row]).collect())
}

fn linspace(from: &Dynamic, to: &Dynamic, count: &Dynamic) -> Result<Numbers> {
    let [Some(from), Some(to), Some(count)] =
        [from, to, count].map(|value| number(value).filter(|x| x.is_finite()))
    else {
        return Err(Error::input("`linspace` takes three numbers")
            .cure("write linspace(first, last, count)"));
    };
    if count.fract() != 0.0 || !(1.0..=limits::ROWS as f64).contains(&count) {
        return Err(Error::input(format!("a column cannot have {} entries", short(count)))
            .cure("give a whole number from 1 up to the limit of 10 million"));
    }
    // A step of 0.05 should give 0.15, not 0.15000000000000002.
    let scale = 10_f64.powi(14 - from.abs().max(to.abs()).max(1e-200).log10().ceil() as i32);
    let point = |i: usize| match i as f64 {
        0.0 => from,
        i if i == count - 1.0 => to,
        i => ((from + (to - from) * (i / (count - 1.0))) * scale).round() / scale,
    };
    Ok((0..count as usize).map(point).collect())
}

impl IntoIterator for Numbers {
    type Item = Dynamic;
    type IntoIter = Box<dyn Iterator<Item = Dynamic>>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new((0..self.0.len()).map(move |row| from_number(self.0[row])))
    }
}

fn describe(column: &mut Numbers) -> String {
    let shown: Vec<String> = column
        .0
        .iter()
        .take(20)
        .map(|&x| if x.is_nan() { "()".into() } else { short(x) })
        .collect();
    format!(
        "[{}{}]",
        shown.join(", "),
        if column.0.len() > 20 {
            format!(", … {} in all", column.0.len())
        } else {
            String::new()
        }
    )
}

pub fn register(engine: &mut Engine, host: &Arc<Host>) {
    let meter = host.clone();
    engine.register_fn(
        "linspace",
        move |from: Dynamic, to: Dynamic, count: Dynamic| -> Answer<Numbers> {
            Ok(linspace(&from, &to, &count)
                .inspect(|column| meter.budget.charge_column(column.0.len()))?)
        },
    );
    let meter = host.clone();
    engine.register_fn("column", move |values: Dynamic| -> Answer<Numbers> {
        meter.budget.charge_column(values.read_lock::<Array>().map_or(0, |items| items.len()));
        Ok(to_numbers(&values).ok_or(Error::input("`column` takes a list of numbers"))?)
    });
    engine.register_iterator::<Numbers>();
    engine.register_fn(
        "map",
        |context: NativeCallContext<'_>, column: Numbers, f: FnPtr| -> Answer<Array> {
            column.into_iter().map(|x| f.call_within_context(&context, (x,))).collect()
        },
    );
    engine.register_fn("to_array", |column: Numbers| column.into_iter().collect::<Array>());
    engine
        .register_fn("len", |column: &mut Numbers| column.0.len() as i64)
        .register_get("len", |column: &mut Numbers| column.0.len() as i64);
    engine.register_fn("to_string", describe).register_fn("to_debug", describe);
    engine.register_indexer_get(|column: &mut Numbers, index: i64| -> Answer<Dynamic> {
        Ok(from_number(column.0[position(index, column.0.len())?]))
    });
    let meter = host.clone();
    engine.register_indexer_get(move |column: &mut Numbers, mask: Mask| -> Answer<Numbers> {
        meter.budget.charge_column(column.0.len());
        Ok(marked_rows(&mask, column.0.len())?.into_iter().map(|row| column.0[row]).collect())
    });

    type Reduction = fn(&[f64]) -> f64;
    let reductions: [(&str, Reduction); 7] = [
        ("sum", |values| values.iter().sum()),
        ("mean", statistics::mean),
        ("min", |values| values.iter().copied().fold(f64::NAN, f64::min)),
        ("max", |values| values.iter().copied().fold(f64::NAN, f64::max)),
        ("std", statistics::deviation),
        ("rms", statistics::root_mean_square),
        ("median", statistics::median),
    ];
    for (name, reduce) in reductions {
        engine.register_fn(name, move |values: Dynamic| -> Answer<f64> {
            Ok(reduced(name, &values, reduce)?)
        });
    }
    engine.register_fn("quantile", |values: Dynamic, share: Dynamic| -> Answer<f64> {
        let share = number(&share)
            .filter(|share| (0.0..=1.0).contains(share))
            .ok_or(Error::input("a quantile lies between 0 and 1"))?;
        Ok(reduced("quantile", &values, |values| {
            statistics::quantile(&statistics::sorted(values), share)
        })?)
    });
    for (name, sign) in [("argmin", 1.0), ("argmax", -1.0)] {
        engine.register_fn(name, move |column: Numbers| -> Answer<i64> {
            let rows = (0..column.0.len()).filter(|&row| !column.0[row].is_nan());
            let best = rows.min_by(|&a, &b| (sign * column.0[a]).total_cmp(&(sign * column.0[b])));
            Ok(best.ok_or(Error::input(format!("`{name}` of an empty column has no value")))?
                as i64)
        });
    }

    engine.register_fn("any", |mask: Mask| mask.0.contains(&true));
    engine.register_fn("all", |mask: Mask| !mask.0.contains(&false));
    engine.register_fn("count", |mask: Mask| mask.0.iter().filter(|&&is| is).count() as i64);
    engine.register_fn("to_string", |mask: &mut Mask| {
        format!("{:?}", &mask.0[..mask.0.len().min(20)])
    });
    for (operator, wanted) in [("==", true), ("!=", false)] {
        engine.register_fn(operator, move |texts: Array, text: &str| {
            texts.iter().map(|cell| (cell.to_string() == text) == wanted).collect::<Mask>()
        });
    }
}

/// One number for a column or a list. Missing entries are left out.
fn reduced(name: &str, values: &Dynamic, reduce: impl Fn(&[f64]) -> f64) -> Result<f64> {
    let column = to_numbers(values).ok_or_else(|| {
        Error::input(format!("`{name}` takes a column or a list of numbers"))
            .cure("pick one, as in `runs[\"thrust_n\"]`")
    })?;
    let present: Option<Vec<f64>> = column
        .0
        .iter()
        .any(|x| x.is_nan())
        .then(|| column.0.iter().copied().filter(|x| !x.is_nan()).collect());
    let values = present.as_ref().unwrap_or(&column.0);
    Some(reduce(values)).filter(|x| x.is_finite()).ok_or_else(|| {
        Error::input(format!("`{name}` of these {} numbers has no value", values.len()))
            .cure("check any filter before it")
    })
}
