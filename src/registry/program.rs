//! The arithmetic of a Rhai law, as a list of steps on columns that runs without Rhai.
//!
//! The steps that do not depend on h are done once, when the law is bound.

use std::cell::RefCell;
use std::sync::Arc;

use cutforce_api::{
    Abilities, BoundLaw, Chips, Detail, Elements, Flag, ForceLaw, Forces, Problem, math,
};

use crate::formula::kernels::{Binary, Other, Unary};

/// How many chips go through all steps together.
const CHUNK: usize = 256;

/// A number, or the column that an earlier step made.
#[derive(Clone, Copy)]
pub enum Term {
    Constant(f64),
    Step(usize),
}

#[derive(Clone, Copy)]
pub enum Step {
    Thickness,
    /// A column of the elements, and the ability of a law that reads it.
    Geometry(fn(&Elements) -> &[f64], Abilities),
    Unary(Unary, Term),
    Binary(Binary, [Term; 2]),
    /// The second term where the first is not 0, and else the third.
    Select([Term; 3]),
}

impl Step {
    fn terms(&self) -> &[Term] {
        match self {
            Self::Thickness | Self::Geometry(..) => &[],
            Self::Unary(_, term) => std::slice::from_ref(term),
            Self::Binary(_, terms) => terms,
            Self::Select(terms) => terms,
        }
    }

    /// Works out this step, from the terms that `view` lends.
    #[inline]
    fn run<'a>(&self, out: &mut [f64], view: impl Fn(Term) -> Other<'a>) {
        let mut load = |term| match view(term) {
            Other::One(x) => out.fill(x),
            Other::Many(column) => out.copy_from_slice(column),
        };
        match *self {
            Self::Thickness | Self::Geometry(..) => {}
            Self::Unary(kernel, term) => {
                load(term);
                kernel(out);
            }
            Self::Binary(kernel, [a, b]) => {
                load(a);
                kernel(out, view(b));
            }
            Self::Select(terms) => {
                let [condition, a, b] = terms.map(view);
                out.iter_mut()
                    .enumerate()
                    .for_each(|(i, x)| *x = if condition.at(i) == 0.0 { b.at(i) } else { a.at(i) });
            }
        }
    }
}

#[derive(Clone, Default)]
pub struct Program {
    /// Each step, and whether it depends on h.
    steps: Vec<(Step, bool)>,
    /// Fc, Ff and Fl.
    pub forces: Vec<Term>,
    pub details: Vec<(String, Term)>,
    /// A condition on the geometry, and the flag for the elements that meet it.
    pub flags: Vec<(Term, Flag)>,
}

impl Program {
    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn add(&mut self, step: Step) -> Term {
        let is_live = matches!(step, Step::Thickness)
            || step.terms().iter().any(|&term| self.depends_on_thickness(term));
        self.steps.push((step, is_live));
        Term::Step(self.steps.len() - 1)
    }

    pub fn depends_on_thickness(&self, term: Term) -> bool {
        matches!(term, Term::Step(step) if self.steps[step].1)
    }

    /// The abilities that come with the columns on which `results` depend.
    fn reads(&self, results: impl IntoIterator<Item = Term>) -> Abilities {
        let (mut is_seen, mut abilities) = (vec![false; self.steps.len()], Abilities::NONE);
        let mut pending = Vec::from_iter(results);
        while let Some(term) = pending.pop() {
            if let Term::Step(step) = term
                && !std::mem::replace(&mut is_seen[step], true)
            {
                match &self.steps[step].0 {
                    Step::Geometry(_, own) => abilities = abilities | *own,
                    other => pending.extend(other.terms()),
                }
            }
        }
        abilities
    }

    /// The steps to do for each chip to get `results`: those that depend on h, and the fixed
    /// columns that they read.
    fn schedule(&self, results: impl Iterator<Item = Term>) -> Vec<usize> {
        let mut is_needed = vec![false; self.steps.len()];
        let mut pending: Vec<Term> = results.collect();
        while let Some(term) = pending.pop() {
            if let Term::Step(step) = term
                && !std::mem::replace(&mut is_needed[step], true)
                && self.steps[step].1
            {
                pending.extend(self.steps[step].0.terms());
            }
        }
        (0..self.steps.len()).filter(|&step| is_needed[step]).collect()
    }
}

pub struct Traced(pub Arc<Program>);

impl ForceLaw for Traced {
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        let (program, mut fixed) = (&self.0, Vec::<Vec<f64>>::new());
        if program.len() * elements.len() > 50_000_000 {
            return Err(Problem::new("the law has too many steps for so many elements")
                .cure("lower `resolution.elements`"));
        }
        for (step, is_live) in &program.steps {
            let mut column = match step {
                _ if *is_live => Vec::new(),
                Step::Geometry(pick, _) => pick(elements).to_vec(),
                _ => vec![0.0; elements.len()],
            };
            if !is_live {
                step.run(&mut column, |term| view(term, |step| &fixed[step]));
            }
            fixed.push(column);
        }
        let flags = program.flags.iter().filter_map(|(condition, flag)| {
            let (condition, mut flag) = (view(*condition, |step| &fixed[step]), flag.clone());
            flag.elements =
                (0..elements.len()).filter(|&element| condition.at(element) != 0.0).collect();
            (!flag.elements.is_empty()).then_some(flag)
        });
        let (flags, schedule) = (flags.collect(), program.schedule(program.forces.iter().copied()));
        Ok(Box::new(Bound { program: program.clone(), fixed, flags, schedule }))
    }

    fn abilities(&self) -> Abilities {
        let Program { forces, details, .. } = &*self.0;
        let temperature = details.iter().find(|(name, _)| name == "temperature_c").map(|own| own.1);
        let reads = |terms: &[Term], ability: Abilities| {
            ability.only_if(self.0.reads(terms.iter().copied()).has(ability))
        };
        let results: Vec<Term> = forces.iter().copied().chain(temperature).collect();
        reads(&forces[..1], Abilities::CUTTING_READS_RAKE)
            | reads(&forces[1..2], Abilities::FEED_READS_RAKE)
            | reads(forces, Abilities::READS_SPEED)
            | reads(&results, Abilities::READS_FIBRE_ANGLE)
            | Abilities::GIVES_TEMPERATURE.only_if(temperature.is_some())
    }
}

fn view<'a>(term: Term, column: impl Fn(usize) -> &'a [f64]) -> Other<'a> {
    match term {
        Term::Constant(x) => Other::One(x),
        Term::Step(step) => Other::Many(column(step)),
    }
}

struct Bound {
    program: Arc<Program>,
    /// By step and element, for the steps that do not depend on h.
    fixed: Vec<Vec<f64>>,
    flags: Vec<Flag>,
    /// What the forces need.
    schedule: Vec<usize>,
}

thread_local! {
    /// A chunk's column for each step.
    static COLUMNS: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
}

impl Bound {
    fn evaluate(&self, schedule: &[usize], chips: Chips<'_>, results: &mut [(Term, &mut [f64])]) {
        COLUMNS.with_borrow_mut(|columns| {
            columns.resize(columns.len().max(self.program.len() * CHUNK), 0.0);
            for (chunk, (elements, h)) in
                chips.element.chunks(CHUNK).zip(chips.thickness.chunks(CHUNK)).enumerate()
            {
                for &step in schedule {
                    let (earlier, own) = columns.split_at_mut(step * CHUNK);
                    let own = &mut own[..h.len()];
                    match &self.program.steps[step] {
                        (Step::Thickness, _) => own.copy_from_slice(h),
                        (_, false) => math::gather(own, elements, &self.fixed[step]),
                        (step, true) => step.run(own, |term| {
                            view(term, |step| &earlier[step * CHUNK..][..h.len()])
                        }),
                    }
                }
                for (term, out) in results.iter_mut() {
                    let out = &mut out[chunk * CHUNK..][..h.len()];
                    Step::Unary(|_| {}, *term)
                        .run(out, |term| view(term, |step| &columns[step * CHUNK..][..h.len()]));
                }
            }
        });
    }
}

impl BoundLaw for Bound {
    fn forces(&self, chips: Chips<'_>, out: Forces<'_>) -> Result<(), Problem> {
        let terms = &self.program.forces;
        self.evaluate(
            &self.schedule,
            chips,
            &mut [(terms[0], out.cutting), (terms[1], out.feed), (terms[2], out.lateral)],
        );
        Ok(())
    }

    fn flags(&self) -> &[Flag] {
        &self.flags
    }

    fn details(&self, chips: Chips<'_>) -> Result<Vec<Detail>, Problem> {
        let detail = |(name, term): &(String, Term)| {
            let mut values = vec![0.0; chips.element.len()];
            self.evaluate(
                &self.program.schedule([*term].into_iter()),
                chips,
                &mut [(*term, &mut values)],
            );
            Detail { name: name.clone(), values }
        };
        Ok(self.program.details.iter().map(detail).collect())
    }
}
