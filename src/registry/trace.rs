//! Runs a law's `forces` once, on stand-ins for its columns, and records the arithmetic.

use std::cell::RefCell;

use cutforce_api::{Abilities, Flag, Problem};
use rhai::{Dynamic, Engine, Map, Scope};

use super::program::{Program, Step, Term};
use crate::formula::columns::mixed_pairs;
use crate::formula::kernels::{self, Binary};
use crate::formula::{Answer, number};
use crate::io::error::{Error, Result, unknown};

const MOST_STEPS: usize = 10_000;

/// The columns that a law sees.
pub const COLUMNS: [&str; 9] =
    ["h", "b", "rake", "inclination", "kappa", "speed", "radius", "rake_deg", "inclination_deg"];

#[derive(Clone, Copy)]
struct Column(Term);

/// A column of truth values, as 1 and 0.
#[derive(Clone, Copy)]
struct Condition(Term);

thread_local! {
    /// The program that this thread is recording.
    static PROGRAM: RefCell<Program> = RefCell::default();
}

fn add(step: Step) -> Answer<Term> {
    PROGRAM.with_borrow_mut(|program| {
        let too_long = || {
            Error::input(format!(
                "the law takes over {MOST_STEPS} steps on columns, and may hold an endless loop"
            ))
            .cure("give loops a fixed, small count")
        };
        if program.len() < MOST_STEPS { Ok(program.add(step)) } else { Err(too_long().into()) }
    })
}

fn term(value: &Dynamic) -> Result<Term> {
    let column = || value.read_lock::<Column>().map(|column| column.0);
    number(value).map(Term::Constant).or_else(column).ok_or_else(|| {
        match value.read_lock::<rhai::Array>() {
            Some(list) => Error::input(format!(
                "a list of length {} is no column: it has the wrong length for the chips",
                list.len()
            ))
            .cure("work the column out from `h` and `b`, so that it has one entry for each chip"),
            None => Error::input("a value is neither a column nor a number")
                .cure("work it out from the columns and the parameters"),
        }
    })
}

fn binary(kernel: Binary, a: &Dynamic, b: &Dynamic) -> Answer<Term> {
    add(Step::Binary(kernel, [term(a)?, term(b)?]))
}

fn flag(condition: &Dynamic, flag: Flag) -> Answer<()> {
    let plain = condition.as_bool().ok().map(|is| Term::Constant(is.into()));
    let condition = plain
        .or(condition.read_lock::<Condition>().map(|condition| condition.0))
        .ok_or(Error::input("the first argument must be a condition"))?;
    PROGRAM.with_borrow_mut(|program| {
        if program.depends_on_thickness(condition) {
            return Err(Error::input("this condition depends on `h`")
                .cure("use only the geometry and the parameters in it")
                .into());
        }
        program.flags.push((condition, flag));
        Ok(())
    })
}

pub fn register(engine: &mut Engine) {
    engine
        .register_type_with_name::<Column>("column")
        .register_type_with_name::<Condition>("column of truth values");
    for types in mixed_pairs::<Column>() {
        for (name, kernel) in kernels::ARITHMETIC {
            engine.register_raw_fn(name, types, move |_, args| {
                binary(kernel, args[0], args[1]).map(Column)
            });
        }
        for (name, kernel) in kernels::COMPARISONS {
            engine.register_raw_fn(name, types, move |_, args| {
                binary(kernel, args[0], args[1]).map(Condition)
            });
        }
    }
    for (name, kernel) in kernels::unary() {
        engine.register_fn(name, move |column: Column| {
            add(Step::Unary(kernel, column.0)).map(Column)
        });
    }
    for (name, kernel) in
        [("&", kernels::MIN), ("|", kernels::MAX), kernels::COMPARISONS[0], kernels::COMPARISONS[1]]
    {
        let join = move |a: Term, b: Term| add(Step::Binary(kernel, [a, b])).map(Condition);
        engine.register_fn(name, move |a: Condition, b: Condition| join(a.0, b.0));
        engine.register_fn(name, move |a: Condition, b: bool| join(a.0, Term::Constant(b.into())));
        engine.register_fn(name, move |a: bool, b: Condition| join(Term::Constant(a.into()), b.0));
    }
    engine.register_fn("!", |a: Condition| {
        add(Step::Select([a.0, Term::Constant(0.0), Term::Constant(1.0)])).map(Condition)
    });
    engine.register_fn("select", |is: Condition, a: Dynamic, b: Dynamic| {
        add(Step::Select([is.0, term(&a)?, term(&b)?])).map(Column)
    });
    engine.register_fn("clamp", |x: Column, low: Dynamic, high: Dynamic| {
        let raised = add(Step::Binary(kernels::MAX, [x.0, term(&low)?]))?;
        add(Step::Binary(kernels::MIN, [raised, term(&high)?])).map(Column)
    });
    engine.register_fn("warn_if", |is: Dynamic, message: &str| {
        flag(&is, Flag::warning(Vec::new(), Problem::new(message)))
    });
    engine.register_fn("refuse_if", |is: Dynamic, message: &str| {
        flag(&is, Flag::refusal(Vec::new(), Problem::new(message)))
    });
}

/// Puts the columns in `scope`, and records what `run` makes of them.
pub fn record(
    mut scope: Scope<'_>,
    run: impl FnOnce(&mut Scope<'_>) -> Result<Dynamic>,
) -> Result<Program> {
    let mut program = Program::default();
    let geometry = [
        Step::Thickness,
        Step::Geometry(|elements| &elements.width, Abilities::NONE),
        Step::Geometry(|elements| &elements.rake, Abilities::READS_RAKE),
        Step::Geometry(|elements| &elements.inclination, Abilities::NONE),
        Step::Geometry(|elements| &elements.edge_angle, Abilities::NONE),
        Step::Geometry(|elements| &elements.speed, Abilities::READS_SPEED),
        Step::Geometry(|elements| &elements.radius, Abilities::NONE),
        Step::Unary(kernels::DEGREES, Term::Step(2)),
        Step::Unary(kernels::DEGREES, Term::Step(3)),
    ];
    for (name, step) in COLUMNS.into_iter().zip(geometry) {
        scope.push(name, Column(program.add(step)));
    }
    // A parameter or a constant may have this name, and then keeps it.
    if !scope.contains("fibre_angle") {
        scope.push(
            "fibre_angle",
            Column(program.add(Step::Geometry(
                |elements| &elements.fibre_angle,
                Abilities::READS_FIBRE_ANGLE,
            ))),
        );
    }
    PROGRAM.set(program);
    let (result, mut program) = (run(&mut scope), PROGRAM.take());

    let keys = ["cutting", "feed", "lateral", "details"];
    let shape =
        "end `forces` with #{ cutting: ..., feed: ..., lateral: ... }, and no semicolon after it";
    let result: Map = result?
        .try_cast()
        .filter(|map: &Map| !map.is_empty())
        .ok_or(Error::input("`forces` gives no map of forces").cure(shape))?;
    if let Some(key) = result.keys().find(|key| !keys.contains(&key.as_str())) {
        return Err(unknown("force", key, keys));
    }
    let named =
        |name: &str, value: &Dynamic| term(value).map_err(|error| error.about(format!("`{name}`")));
    program.forces = keys[..3]
        .iter()
        .map(|key| result.get(*key).map_or(Ok(Term::Constant(0.0)), |value| named(key, value)))
        .collect::<Result<_>>()?;
    if let Some(details) = result.get("details") {
        let details = details.read_lock::<Map>().ok_or(
            Error::input("`details` is not a map").cure("write details: #{ shear_angle_deg: ... }"),
        )?;
        program.details = details
            .iter()
            .map(|(name, value)| Ok((name.to_string(), named(name, value)?)))
            .collect::<Result<_>>()?;
    }
    Ok(program)
}
