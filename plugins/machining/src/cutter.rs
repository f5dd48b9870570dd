//! A cutter with equal teeth, each a chain of lines and arcs on one helical rake face.
//!
//! The axial rake γp and the radial rake γf give, where the cutting edge angle is κ (ISO 3002-1):
//!
//! ```text
//! tan λ = tan γp cos κ − tan γf sin κ      tan γ = (tan γf cos κ + tan γp sin κ) cos λ
//! ```
//!
//! Here κ is 90° on a flat end and 0 on a cylinder.

use cutforce_api::{EdgeGeometry, EdgePoint, Outline, Param, Problem, Values};

/// A piece of a tooth. Places are radius and height.
#[derive(Clone, Copy)]
pub enum Piece {
    Line([[f64; 2]; 2]),
    /// Starts level at `foot`, and turns upwards by `sweep`.
    Arc {
        foot: [f64; 2],
        radius: f64,
        sweep: f64,
    },
}

impl Piece {
    /// The place at `u`, and the angle by which the edge rises there.
    pub fn at(self, u: f64) -> ([f64; 2], f64) {
        match self {
            Self::Line([a, b]) => (
                [0, 1].map(|axis| a[axis] + u * (b[axis] - a[axis])),
                (b[1] - a[1]).atan2(b[0] - a[0]),
            ),
            Self::Arc { foot, radius, sweep } => {
                let (sin, cos) = (u * sweep).sin_cos();
                ([foot[0] + radius * sin, foot[1] + radius * (1.0 - cos)], u * sweep)
            }
        }
    }
}

pub struct Cutter {
    pub outline: Outline,
    pieces: Vec<Piece>,
    /// tan γp and tan γf.
    rakes: [f64; 2],
    normal_rake: Option<f64>,
}

/// `diameter` and `teeth`, then `own`, then the rakes.
pub fn params(diameter: &str, own: impl IntoIterator<Item = Param>) -> Vec<Param> {
    let angle = |name, meaning| Param::number(name, "°", meaning).within(-60.0, 60.0);
    let size = [
        Param::number("diameter", "mm", diameter).within(0.01, 1e4).usually(0.2, 700.0),
        Param::integer("teeth", "Number of teeth").within(1.0, 64.0).alias("flutes"),
    ];
    let rakes = [
        angle("axial_rake", "Or the helix; right-handed is positive").or(0.0).alias("helix_angle"),
        angle("radial_rake", "In the plane across the axis").or(0.0),
        angle("rake", "Normal rake; by default what the two others give").optional(),
    ];
    size.into_iter().chain(own).chain(rakes).collect()
}

impl Cutter {
    /// `pieces` are those of one tooth, each with its zone.
    pub fn new(values: &Values, pieces: &[(&str, Piece)]) -> Result<Self, Problem> {
        let teeth = values.count("teeth")?;
        let mut outline = Outline::new(values.number("diameter")? / 2.0, teeth);
        outline.repeats = teeth;
        let pieces = pieces.iter().filter(|(_, piece)| piece.at(0.0).0 != piece.at(1.0).0);
        for (zone, piece) in pieces.clone() {
            outline.add_span(0, zone).is_cylinder =
                matches!(piece, Piece::Line([a, b]) if a[0] == b[0]);
        }
        Ok(Self {
            outline,
            pieces: pieces.map(|(_, piece)| *piece).collect(),
            rakes: [values.angle("axial_rake")?.tan(), values.angle("radial_rake")?.tan()],
            normal_rake: values.angle("rake").ok(),
        })
    }
}

impl EdgeGeometry for Cutter {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn points(&self, span: usize, along: &[f64], out: &mut Vec<EdgePoint>) {
        let ([axial, radial], radius) = (self.rakes, self.outline.radius);
        out.extend(along.iter().map(|&u| {
            let ([r, z], rise) = self.pieces[span].at(u);
            let (cos_kappa, sin_kappa) = rise.sin_cos();
            let inclination = (axial * cos_kappa - radial * sin_kappa).atan();
            let rake = ((radial * cos_kappa + axial * sin_kappa) * inclination.cos()).atan();
            let lag = (axial * z - radial * (r - radius)) / radius;
            EdgePoint::polar(r, lag, z, self.normal_rake.unwrap_or(rake))
        }));
    }
}
