//! A smooth wedge of half angle α = −γ, pressed into a rigid-plastic solid:
//!
//! ```text
//! ε + acos(tan(π/4 − ε/2)) = 2α
//! P = 2 shear_strength (1 + ε) b h/(cos α − sin(α − ε))
//! Fc = P cos α        Ff = 2 P sin α
//! ```

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use cutforce_api::{
    Abilities, BoundLaw, Chips, Description, Detail, Elements, Flag, ForceLaw, Forces, Param,
    Plugin, Problem, Values,
};

struct Indentation {
    shear_strength: f64,
}

/// The angle ε of the field's fan, from ε + acos(tan(π/4 − ε/2)) = 2α, by bisection.
fn fan_angle(alpha: f64) -> f64 {
    let (mut low, mut high) = (0.0, FRAC_PI_2);
    for _ in 0..56 {
        let epsilon = (low + high) / 2.0;
        if epsilon + (FRAC_PI_4 - epsilon / 2.0).tan().acos() < 2.0 * alpha {
            low = epsilon;
        } else {
            high = epsilon;
        }
    }
    (low + high) / 2.0
}

impl ForceLaw for Indentation {
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        let (mut wedges, mut refused) = (Vec::<Wedge>::new(), Vec::new());
        for (i, (b, rake)) in elements.width.iter().zip(&elements.rake).enumerate() {
            let alpha = -rake;
            if alpha <= 0.0 || alpha >= 89.9_f64.to_radians() {
                refused.push(i);
                wedges.push(Wedge { alpha, fan: 0.0, per_thickness: [0.0; 2] });
                continue;
            }
            let same_wedge = wedges.last().filter(|wedge| wedge.alpha == alpha);
            let fan = same_wedge.map_or_else(|| fan_angle(alpha), |wedge| wedge.fan);
            let p =
                2.0 * self.shear_strength * (1.0 + fan) * b / (alpha.cos() - (alpha - fan).sin());
            wedges.push(Wedge {
                alpha,
                fan,
                per_thickness: [p * alpha.cos(), 2.0 * p * alpha.sin()],
            });
        }
        let problem = Problem::new("indentation needs a wedge, with a rake between 0° and −90°")
            .cure("use this law under `zones` for the chisel alone");
        let flags =
            if refused.is_empty() { Vec::new() } else { vec![Flag::refusal(refused, problem)] };
        Ok(Box::new(Bound { wedges, flags }))
    }

    fn abilities(&self) -> Abilities {
        Abilities::READS_RAKE
    }
}

struct Wedge {
    alpha: f64,
    fan: f64,
    /// Fc and Ff over h.
    per_thickness: [f64; 2],
}

struct Bound {
    wedges: Vec<Wedge>,
    flags: Vec<Flag>,
}

impl BoundLaw for Bound {
    fn forces(&self, chips: Chips<'_>, mut out: Forces<'_>) -> Result<(), Problem> {
        out.fill(chips, |element, h| {
            let [cutting, feed] = self.wedges[element].per_thickness;
            [cutting * h, feed * h, 0.0]
        });
        Ok(())
    }

    fn flags(&self) -> &[Flag] {
        &self.flags
    }

    fn details(&self, chips: Chips<'_>) -> Result<Vec<Detail>, Problem> {
        let values =
            chips.iter().map(|(element, _)| self.wedges[element].fan.to_degrees()).collect();
        Ok(vec![Detail { name: "fan_angle_deg".into(), values }])
    }
}

pub fn plugin() -> Plugin {
    let strength = Param::number("shear_strength", "N/mm²", "Yield stress in shear")
        .above(0.0)
        .at_most(1e5)
        .usually(10.0, 3000.0);
    let about = Description::new(
        "indentation",
        "Wedge indentation, for a chisel's negative rake",
        "The slip-line field of a smooth wedge",
        vec![strength],
    );
    Plugin::law(about, Indentation::new)
}

impl Indentation {
    fn new(values: &Values) -> Result<Self, Problem> {
        Ok(Self { shear_strength: values.number("shear_strength")? })
    }
}
