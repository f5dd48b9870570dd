//! The checks that every force law must pass, built in or not.

use std::panic::{AssertUnwindSafe, catch_unwind};

use cutforce_api::export::panic_message;
use cutforce_api::{
    Abilities, BoundLaw, Chips, Elements, ForceLaw, Forces, Kind, Param, Plugin, Presence, Problem,
    Values,
};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::data::number::short;

const THICKNESSES: [f64; 6] = [1e-6, 1e-3, 0.02, 0.1, 0.4, 2.0];
const RANDOM_SETS: usize = 24;
/// Stands after the end of each buffer, where no law may write.
const GUARD: f64 = -12_345.678;

type Check = fn(&Trial<'_>) -> Result<(), String>;

const CHECKS: [(&str, Check); 5] = [
    ("forces are finite over the declared ranges", is_finite),
    ("forces are proportional to the width", is_proportional),
    ("forces are the same in any batch", ignores_batches),
    ("forces are the same from several threads", ignores_threads),
    ("forces depend on nothing that the law does not declare", keeps_its_word),
];

/// Each check's name, with the first failure if there is one; or why no check could run.
pub fn check(plugin: &Plugin) -> Result<Vec<(&'static str, Option<String>)>, String> {
    let Plugin::Law(about, build) = plugin else { return Err("this is not a force law".into()) };
    let (mut failures, mut tried, mut refusal) = ([const { None }; CHECKS.len()], 0, None);
    for values in value_sets(&about.params) {
        let numbers: Vec<String> = values
            .0
            .iter()
            .filter_map(|(name, _)| Some(format!("{name} = {}", short(values.get(name)?))))
            .collect();
        let context = |failure: String| {
            if numbers.is_empty() {
                failure
            } else {
                format!("{failure}, with {}", numbers.join(", "))
            }
        };
        let attempt = catch_unwind(AssertUnwindSafe(|| {
            let law = build(&values)?;
            let trial = Trial::new(&*law)?;
            Ok::<_, Problem>(
                (!trial.element.is_empty()).then(|| CHECKS.map(|(_, check)| check(&trial).err())),
            )
        }));
        match attempt.map_err(|payload| Problem::new(panic_message(&*payload))).flatten() {
            Ok(Some(found)) => {
                tried += 1;
                failures
                    .iter_mut()
                    .zip(found)
                    .filter(|(known, _)| known.is_none())
                    .for_each(|(known, new)| *known = new.map(context));
            }
            Ok(None) => {}
            Err(problem) if problem.message.starts_with("panicked") => {
                return Err(context(problem.to_string()));
            }
            // A law may refuse values that do not go together.
            Err(problem) => refusal = refusal.or(Some(problem.to_string())),
        }
    }
    match tried {
        0 => Err(refusal.unwrap_or("it refuses every element".into())),
        _ => Ok(CHECKS.iter().map(|(name, _)| *name).zip(failures).collect()),
    }
}

/// Typical values; each parameter at both ends of its range; and random values.
fn value_sets(params: &[Param]) -> Vec<Values> {
    let ends = |param: &Param| match (&param.kind, param.range) {
        (Kind::Choice(words), _) => [0.0, words.len() as f64 - 1.0],
        (_, range) => {
            let [min, max] =
                [range.min.max(range.max.min(0.0) - 1e6), range.max.min(range.min.max(0.0) + 1e6)];
            let inset = |is_open: bool| {
                f64::from(is_open)
                    * if matches!(param.kind, Kind::Integer) { 1.0 } else { 1e-9 * (max - min) }
            };
            [min + inset(range.min_open), max - inset(range.max_open)]
        }
    };
    let typical: Vec<f64> = params
        .iter()
        .map(|param| match (&param.presence, ends(param)) {
            (Presence::Default(value), _) => param.encode(value),
            (_, [min, max]) => min.max(0.0).min(max) + 0.1 * (max - min.max(0.0)).max(0.0),
        })
        .collect();
    let mut sets = vec![typical.clone()];
    for (index, end) in
        params.iter().enumerate().flat_map(|(index, param)| ends(param).map(|end| (index, end)))
    {
        sets.push_mut(typical.clone())[index] = end;
    }
    let mut random = ChaCha8Rng::seed_from_u64(0);
    for _ in 0..RANDOM_SETS {
        sets.push(
            params
                .iter()
                .map(ends)
                .map(|[min, max]| min + random.random::<f64>() * (max - min))
                .collect(),
        );
    }
    let value = |(param, x): (&Param, f64)| {
        Some((
            param.name.clone(),
            param.decode(if matches!(param.kind, Kind::Number) { x } else { x.round() })?,
        ))
    };
    sets.into_iter()
        .map(|numbers| Values(params.iter().zip(numbers).filter_map(value).collect()))
        .collect()
}

/// From a chisel's center to a sharp, fast flank.
fn elements(width: f64) -> Elements {
    let mut elements = Elements::default();
    for rake in [-60.0, -30.0, -10.0, 0.0, 6.0, 15.0, 35.0_f64] {
        for (inclination, kappa, speed, radius) in [
            (0.0, 90.0, 100.0, 0.0),
            (0.0, 90.0, 0.5, 0.02),
            (45.0, 45.0, 30.0, 1.5),
            (15.0, 59.0, 120.0, 5.0),
            (-30.0, 0.0, 800.0, 40.0),
        ] {
            elements.push(
                width,
                rake.to_radians(),
                f64::to_radians(inclination),
                f64::to_radians(kappa),
                speed,
                radius,
            );
        }
    }
    elements
}

/// One set of values, on every chip that the law does not refuse.
struct Trial<'a> {
    law: &'a dyn ForceLaw,
    bound: Box<dyn BoundLaw>,
    element: Vec<u32>,
    thickness: Vec<f64>,
}

impl<'a> Trial<'a> {
    const WIDTH: f64 = 0.125;

    fn new(law: &'a dyn ForceLaw) -> Result<Self, Problem> {
        let elements = elements(Self::WIDTH);
        let bound = law.bind(&elements)?;
        let is_refused = |element: &usize| {
            bound.flags().iter().any(|flag| flag.fatal && flag.elements.contains(element))
        };
        let allowed = (0..elements.len()).filter(|element| !is_refused(element));
        let (element, thickness) =
            allowed.flat_map(|element| THICKNESSES.map(|h| (element as u32, h))).unzip();
        Ok(Self { law, bound, element, thickness })
    }

    /// The forces on all chips, in batches of `size`, the last batch first.
    fn forces(&self, law: &dyn BoundLaw, size: usize) -> Result<Vec<[f64; 3]>, String> {
        let mut forces = Vec::new();
        for (element, thickness) in self.element.chunks(size).zip(self.thickness.chunks(size)).rev()
        {
            let count = element.len();
            let mut columns = [(); 3].map(|()| vec![GUARD; count + 8]);
            let [cutting, feed, lateral] = columns.each_mut().map(|column| &mut column[..count]);
            law.forces(Chips { element, thickness }, Forces { cutting, feed, lateral })
                .map_err(|problem| problem.to_string())?;
            if columns.iter().any(|column| column[count..].iter().any(|&x| x != GUARD)) {
                return Err(format!(
                    "a column has the wrong length: it runs past the batch's {count} entries"
                ));
            }
            forces.extend((0..count).rev().map(|i| columns.each_ref().map(|column| column[i])));
        }
        forces.reverse();
        Ok(forces)
    }

    fn all_forces(&self) -> Result<Vec<[f64; 3]>, String> {
        self.forces(&*self.bound, usize::MAX)
    }

    /// Names the first force for which `is_wrong(got, expected)` holds.
    fn compare(
        &self,
        got: &[[f64; 3]],
        expected: &[[f64; 3]],
        is_wrong: fn(f64, f64) -> bool,
    ) -> Result<(), String> {
        let mut places = (0..got.len()).flat_map(|chip| (0..3).map(move |force| (chip, force)));
        let Some((chip, force)) =
            places.find(|&(chip, force)| is_wrong(got[chip][force], expected[chip][force]))
        else {
            return Ok(());
        };
        let (elements, element) = (elements(Self::WIDTH), self.element[chip] as usize);
        let [got, expected] = [got, expected].map(|forces| forces[chip][force]);
        let what = match got {
            _ if got.is_nan() => "NaN, or was not written,".into(),
            _ if got.is_infinite() => "infinite".into(),
            _ => format!("{got} and not {expected}"),
        };
        let [rake, inclination] = [&elements.rake, &elements.inclination]
            .map(|angles| short(angles[element].to_degrees()));
        let (name, h, speed, radius) = (
            ["cutting", "feed", "lateral"][force],
            self.thickness[chip],
            elements.speed[element],
            elements.radius[element],
        );
        Err(format!(
            "the {name} force is {what} at h = {h} mm, rake {rake}°, inclination {inclination}°, \
             {speed} m/min and radius {radius} mm"
        ))
    }
}

fn differs(got: f64, expected: f64) -> bool {
    expected.is_finite() && (got.is_nan() || (got - expected).abs() > 1e-9 * expected.abs() + 1e-12)
}

fn is_finite(trial: &Trial<'_>) -> Result<(), String> {
    let forces = trial.all_forces()?;
    let details = trial
        .bound
        .details(Chips { element: &trial.element, thickness: &trial.thickness })
        .map_err(|problem| problem.to_string())?;
    if let Some(detail) = details.iter().find(|detail| detail.values.len() != forces.len()) {
        return Err(format!("the column `{}` has the wrong length", detail.name));
    }
    trial.compare(&forces, &forces, |got, _| !got.is_finite())
}

fn is_proportional(trial: &Trial<'_>) -> Result<(), String> {
    let wide =
        trial.law.bind(&elements(4.0 * Trial::WIDTH)).map_err(|problem| problem.to_string())?;
    let expected: Vec<[f64; 3]> =
        trial.all_forces()?.iter().map(|forces| forces.map(|force| 4.0 * force)).collect();
    trial
        .compare(&trial.forces(&*wide, usize::MAX)?, &expected, differs)
        .map_err(|failure| format!("at four times the width, {failure}"))
}

fn keeps_its_word(trial: &Trial<'_>) -> Result<(), String> {
    type Change = fn(&mut Elements);
    let blunter: Change = |own| own.rake.iter_mut().for_each(|rake| *rake -= 0.05);
    let faster: Change = |own| own.speed.iter_mut().for_each(|speed| *speed *= 3.0);
    // Each with the forces that must stay the same if the law lacks the ability.
    let changes: [(&str, Abilities, Change, &[usize]); 4] = [
        ("rake", Abilities::CUTTING_READS_RAKE, blunter, &[0]),
        ("rake", Abilities::FEED_READS_RAKE, blunter, &[1]),
        ("speed", Abilities::READS_SPEED, faster, &[0, 1, 2]),
        ("fibre angle", Abilities::READS_FIBRE_ANGLE, |own| own.fibre_angle.fill(1.0), &[0, 1, 2]),
    ];
    let (abilities, before) = (trial.law.abilities(), trial.all_forces()?);
    for (name, _, change, kept) in changes.into_iter().filter(|own| !abilities.has(own.1)) {
        let mut changed = elements(Trial::WIDTH);
        change(&mut changed);
        let bound = trial.law.bind(&changed).map_err(|problem| problem.to_string())?;
        let after = trial.forces(&*bound, usize::MAX)?;
        let mut expected = after.clone();
        for (chip, forces) in expected.iter_mut().enumerate() {
            kept.iter().for_each(|&force| forces[force] = before[chip][force]);
        }
        trial.compare(&after, &expected, differs).map_err(|failure| {
            format!("its `abilities` leave out the {name}, but with another {name}, {failure}")
        })?;
    }
    Ok(())
}

fn ignores_batches(trial: &Trial<'_>) -> Result<(), String> {
    let expected = trial.all_forces()?;
    [1, 7, 64].into_iter().try_for_each(|size| {
        trial
            .compare(&trial.forces(&*trial.bound, size)?, &expected, differs)
            .map_err(|failure| format!("in batches of {size}, {failure}"))
    })
}

fn ignores_threads(trial: &Trial<'_>) -> Result<(), String> {
    let start = std::sync::Barrier::new(4);
    let repeat = |size: usize, expected: Result<Vec<[f64; 3]>, String>| {
        start.wait();
        let expected = expected?;
        (0..25).try_for_each(|_| {
            trial.compare(&trial.forces(&*trial.bound, size)?, &expected, differs)
        })
    };
    let jobs = [13, 50, 101, usize::MAX].map(|size| (size, trial.forces(&*trial.bound, size)));
    std::thread::scope(|scope| {
        let threads = jobs.map(|(size, expected)| scope.spawn(move || repeat(size, expected)));
        threads.into_iter().try_for_each(|thread| {
            thread.join().unwrap_or_else(|payload| Err(panic_message(&*payload)))
        })
    })
}
