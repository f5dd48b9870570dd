//! The modes of a model, as oscillators that move the tool along a few shapes.

use std::f64::consts::TAU;

use cutforce_api::{Problem, Vector2};
use nalgebra::{Complex, Vector3, Vector4};

use crate::data::results::vibration::Mode;
use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::turn;
use crate::io::error::{Result, Warning};
use crate::lab::response::{self, Options};
use crate::model::checking::section::Section;
use crate::model::parts::dynamics::AXES;

/// How the tool moves for each mm of a mode.
#[derive(Clone, Copy, PartialEq)]
pub struct Shape {
    pub direction: Vector3<f64>,
    /// In rad/mm.
    twist: f64,
    pub turns_with_tool: bool,
}

impl Shape {
    /// Its x, y, z and twist in a frame where the tool's and the machine's have these headings.
    #[inline]
    pub fn at(&self, tool: Vector2<f64>, machine: Vector2<f64>) -> Vector4<f64> {
        let side = turn(self.direction.xy(), if self.turns_with_tool { tool } else { machine });
        Vector4::new(side.x, side.y, self.direction.z, self.twist)
    }
}

/// q̈/ω² + 2ζ q̇/ω + q = f/k. Its state is one complex number z, with q = Im z.
#[derive(Clone, Copy)]
pub struct Oscillator {
    /// The place of its shape.
    pub shape: usize,
    pub omega: f64,
    pub damping: f64,
    /// In N/mm.
    pub stiffness: f64,
}

impl Oscillator {
    /// Left alone, z changes by the exponential of this times the time.
    pub fn pole(&self) -> Complex<f64> {
        Complex::new(-self.damping, (1.0 - self.damping.powi(2)).sqrt()) * self.omega
    }

    /// What an impulse of 1 N·s adds to z.
    pub fn kick(&self) -> f64 {
        self.omega.powi(2) / (self.stiffness * self.pole().im)
    }
}

#[derive(Clone, Default)]
pub struct Structure {
    pub shapes: Vec<Shape>,
    pub modes: Vec<Oscillator>,
}

/// The feed, passive and cutting directions, in the frame of a tool that stands still.
fn of_turning([feed, passive, cutting]: [f64; 3]) -> Vector3<f64> {
    Vector3::new(-passive, cutting, feed)
}

fn named(word: &str, rotates: bool) -> Result<[f64; 3], Problem> {
    let own = if rotates { &AXES[..3] } else { &AXES[3..] };
    let axis = own.iter().position(|axis| *axis == word).ok_or_else(|| {
        Problem::new(format!("`{word}` is no direction of this process"))
            .cure(format!("name one of {}", own.join(", ")))
    })?;
    Ok(std::array::from_fn(|i| f64::from(i == axis)))
}

fn shape(job: &Job<'_>, section: &Section, axis: Option<&str>) -> Result<Shape, Problem> {
    let (values, rotates) = (&section.values, job.mesh.outline.rotates);
    let given = match (axis.or(values.text("direction")), values.numbers("direction")) {
        (Some(word), _) => named(word, rotates)?,
        (None, Some(&[a, b, c])) if a.hypot(b).hypot(c).is_normal() => {
            [a, b, c].map(|x| x / a.hypot(b).hypot(c))
        }
        _ => {
            return Err(Problem::at("direction", "this is no direction")
                .cure("give three numbers that are not all 0, as in [1, 2, 0]"));
        }
    };
    let twist = values.get("twist").unwrap_or(0.0).to_radians();
    if twist != 0.0 && !rotates {
        return Err(Problem::at("twist", "a tool that stands still has no axis to twist about")
            .cure("remove this key"));
    }
    let frame = values.text("frame").or(job.model.dynamics.shared.values.text("frame"));
    Ok(Shape {
        direction: if rotates { given.into() } else { of_turning(given) },
        twist,
        turns_with_tool: rotates && frame == Some("tool"),
    })
}

fn stated(section: &Section) -> Result<Mode, Problem> {
    let (values, frequency_hz) = (&section.values, section.values.number("frequency")?);
    let of_mass = values.get("mass").map(|mass| mass * (TAU * frequency_hz).powi(2) / 1e6);
    let stiffness_n_per_um = of_mass.map_or_else(|| values.number("stiffness"), Ok)?;
    Ok(Mode { frequency_hz, damping: values.number("damping")?, stiffness_n_per_um })
}

impl Structure {
    pub fn new(job: &Job<'_>, warnings: &mut Vec<Warning>) -> Result<Self> {
        let (model, mut structure) = (job.model, Self::default());
        for section in &model.dynamics.modes {
            let both = shape(job, section, None).and_then(|shape| Ok((shape, stated(section)?)));
            let (shape, mode) = both.map_err(|problem| model.locate(section, problem))?;
            structure.add(shape, mode);
        }
        for measured in &model.dynamics.responses {
            let section = &measured.section;
            let shape = shape(job, section, Some(measured.axis))
                .map_err(|problem| model.locate(section, problem))?;
            let fitted =
                response::fitted(&measured.file, &Options::of(measured, &model.dynamics.responses));
            let fitted = fitted.map_err(|error| error.at(model.place(&section.about.path)))?;
            warnings.extend(fitted.warnings());
            fitted.modes.iter().for_each(|&mode| structure.add(shape, mode));
        }
        Ok(structure)
    }

    fn add(&mut self, shape: Shape, mode: Mode) {
        let place = self.shapes.iter().position(|known| *known == shape).unwrap_or_else(|| {
            self.shapes.push(shape);
            self.shapes.len() - 1
        });
        self.modes.push(Oscillator {
            shape: place,
            omega: TAU * mode.frequency_hz,
            damping: mode.damping,
            stiffness: 1e3 * mode.stiffness_n_per_um,
        });
    }

    pub fn turns_with_tool(&self) -> bool {
        self.shapes.iter().any(|shape| shape.turns_with_tool)
    }
}
