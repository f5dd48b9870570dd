//! The linear law in a laminate. Each coefficient turns with the angle θ from the cutting direction
//! to the fibres:
//!
//! ```text
//! k(θ) = k + k_sin sin 2θ + k_cos cos 2θ       Fc = b (ktc(θ) h + kte(θ)), and likewise Ff and Fl
//! ```

use cutforce_api::{
    Abilities, BoundLaw, Chips, Description, Elements, ForceLaw, Forces, Param, Plugin, Problem,
    Range, Values,
};

use crate::linear;

/// k, k_sin and k_cos, in the order of [`linear::params`].
struct Fibre(Vec<[f64; 3]>);

/// For each element, b k(θ) of the six coefficients.
struct Bound(Vec<[f64; 6]>);

impl BoundLaw for Bound {
    fn forces(&self, chips: Chips<'_>, mut out: Forces<'_>) -> Result<(), Problem> {
        out.fill(chips, |element, h| {
            let [ktc, kte, kfc, kfe, kac, kae] = self.0[element];
            [ktc * h + kte, kfc * h + kfe, kac * h + kae]
        });
        Ok(())
    }
}

impl ForceLaw for Fibre {
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        if elements.fibre_angle.iter().any(|theta| theta.is_nan()) {
            return Err(Problem::new("this law needs the direction of the fibres").cure(
                "give the workpiece or its layer a `laminate` with `plies` and `ply_thickness`",
            ));
        }
        let turned = |(b, theta): (&f64, &f64)| {
            let (sin, cos) = (2.0 * theta).sin_cos();
            std::array::from_fn(|i| {
                let [k, k_sin, k_cos] = self.0[i];
                b * (k + k_sin * sin + k_cos * cos)
            })
        };
        Ok(Box::new(Bound(elements.width.iter().zip(&elements.fibre_angle).map(turned).collect())))
    }

    fn abilities(&self) -> Abilities {
        Abilities::READS_FIBRE_ANGLE
    }
}

const PARTS: [&str; 2] = ["sin", "cos"];

pub fn plugin() -> Plugin {
    let waves = |mean: Param| {
        let [sin, cos] = PARTS.map(|part| {
            let meaning = format!("Its part that goes with {part} 2θ");
            let mut wave =
                Param::number(&format!("{}_{part}", mean.name), &mean.unit, &meaning).or(0.0);
            (wave.range, wave.usual) = (
                Range::closed(-mean.range.max, mean.range.max),
                Range::closed(-mean.usual.max, mean.usual.max),
            );
            wave
        });
        [mean, sin, cos]
    };
    let about = Description::new(
        "fibre",
        "`linear`, with each k as k + k_sin sin 2θ + k_cos cos 2θ at the angle θ to a laminate's fibres",
        "The linear edge-force model, with the first harmonic of the fibre angle",
        linear::params().into_iter().flat_map(waves).collect(),
    );
    Plugin::law(about, Fibre::new)
}

impl Fibre {
    fn new(values: &Values) -> Result<Self, Problem> {
        let coefficient = |mean: &Param| {
            let [sin, cos] = PARTS.map(|part| values.number(&format!("{}_{part}", mean.name)));
            Ok([values.number(&mean.name)?, sin?, cos?])
        };
        linear::params().iter().map(coefficient).collect::<Result<_, _>>().map(Self)
    }
}
