//! One straight edge with a round nose. The tip is at x = 0, and the edge runs towards −x.

use std::f64::consts::FRAC_PI_2;

use cutforce_api::{Description, EdgeGeometry, EdgePoint, Outline, Param, Plugin, Problem, Values};

pub fn plugin() -> Plugin {
    let params = vec![
        Param::number("rake", "°", "Normal rake").within(-85.0, 85.0).or(0.0),
        Param::number("inclination", "°", "ISO inclination; λ is its negative")
            .within(-80.0, 80.0)
            .or(0.0),
        Param::number("cutting_edge_angle", "°", "Between the edge and the feed direction")
            .within(1.0, 135.0)
            .usually(5.0, 135.0)
            .or(90.0),
        Param::number("nose_radius", "mm", "Radius of the tip").within(0.0, 100.0).or(0.0),
        Param::number("edge_length", "mm", "Length of the straight edge")
            .within(1e-3, 1e4)
            .or(100.0),
    ];
    let about = Description::new(
        "turning_tool",
        "One edge with a nose; at 90° and without a nose, an orthogonal or oblique test",
        "Tool angles as in ISO 3002-1",
        params,
    );
    Plugin::tool(about, TurningTool::new)
}

struct TurningTool {
    outline: Outline,
    rake: f64,
    tan_inclination: f64,
    kappa: f64,
    nose: f64,
    length: f64,
    /// The stretches of the nose, each from one κ down to another.
    arcs: Vec<[f64; 2]>,
}

impl TurningTool {
    fn new(values: &Values) -> Result<Self, Problem> {
        let (kappa, nose) = (values.angle("cutting_edge_angle")?, values.number("nose_radius")?);
        let arcs = match (nose > 0.0, kappa > FRAC_PI_2) {
            (false, _) => vec![],
            (true, false) => vec![[kappa, 0.0]],
            (true, true) => vec![[kappa, FRAC_PI_2], [FRAC_PI_2, 0.0]],
        };
        let mut outline = Outline::new(0.0, 1);
        outline.rotates = false;
        outline.add_span(0, "edge");
        for _ in &arcs {
            outline.add_span(0, "nose");
        }
        Ok(Self {
            outline,
            rake: values.angle("rake")?,
            tan_inclination: -values.angle("inclination")?.tan(),
            kappa,
            nose,
            length: values.number("edge_length")?,
            arcs,
        })
    }

    /// The point `back` before the place on the nose where the edge angle is `kappa`.
    fn point(&self, kappa: f64, back: f64) -> EdgePoint {
        let (sin, cos) = kappa.sin_cos();
        let from_tip = self.nose * kappa + back;
        let (x, z) = (self.nose * (cos - 1.0) - back * sin, self.nose * (1.0 - sin) - back * cos);
        EdgePoint::new(x, -self.tan_inclination * from_tip, z, self.rake)
    }
}

impl EdgeGeometry for TurningTool {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn points(&self, span: usize, along: &[f64], out: &mut Vec<EdgePoint>) {
        out.extend(along.iter().map(|u| match span.checked_sub(1).map(|arc| self.arcs[arc]) {
            None => self.point(self.kappa, (1.0 - u) * self.length),
            Some([from, to]) => self.point(from + u * (to - from), 0.0),
        }));
    }
}
