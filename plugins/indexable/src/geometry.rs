//! A drill body that holds inserts, each in an axial plane of its own.

use cutforce_api::{
    Description, EdgeGeometry, EdgePoint, Kind, Outline, Param, Plugin, Problem, Values,
};

use crate::insert::{self, Curve, Insert};

pub fn plugin() -> Plugin {
    let length = |name, meaning| Param::number(name, "mm", meaning).within(-1e4, 1e4);
    let profile = vec![
        length("r", "Distance from the axis").within(0.0, 1e4).alias("radius"),
        length("z", "Towards the spindle"),
    ];
    let insert = vec![
        Param::new("zone", Kind::Name, "Its name, for results and for a law of its own"),
        Param::number("angle", "°", "Of its plane, counter-clockwise from +x")
            .within(-360.0, 360.0),
        Param::number("rake", "°", "Normal rake").within(-85.0, 85.0).or(0.0),
        Param::new(
            "profile",
            Kind::Rows(profile),
            "Its edge as [r, z] points, from the axis outwards",
        )
        .optional(),
        Param::choice("shape", &insert::SHAPES, "In place of a profile").optional(),
        length("size", "Diameter of the shape's inscribed circle").within(0.01, 1e3).optional(),
        length("corner_radius", "Of the shape's corners; by default 0")
            .within(0.0, 500.0)
            .optional(),
        length("outer_radius", "From the axis to the shape's outermost point")
            .within(0.01, 1e4)
            .optional(),
        length("height", "Of the shape's lowest point, towards the spindle; by default 0")
            .optional(),
        Param::number("tilt", "°", "Lifts the outer end of the shape's bottom side; by default 0")
            .within(-80.0, 80.0)
            .optional(),
    ];
    let params = vec![Param::new("inserts", Kind::Rows(insert), "The inserts, up to 64")];
    let about = Description::new(
        "indexable_drill",
        "Inserts, by their profile or by shape, size and position",
        crate::PARSIAN,
        params,
    );
    Plugin::tool(about, IndexableDrill::new)
}

struct IndexableDrill {
    outline: Outline,
    spans: Vec<Mounted>,
    /// The z of the lowest point, as given.
    lowest: f64,
    warnings: Vec<Problem>,
    /// Of each insert that has a shape.
    corners: Vec<Vec<Curve>>,
}

struct Mounted {
    curve: Curve,
    angle: f64,
    rake: f64,
}

impl IndexableDrill {
    fn new(values: &Values) -> Result<Self, Problem> {
        let inserts = values.rows("inserts").unwrap_or_default();
        if !(1..=64).contains(&inserts.len()) {
            return Err(Problem::at("inserts", format!("the drill has {} inserts", inserts.len()))
                .cure("give from 1 to 64"));
        }
        let (mut outline, mut spans, mut reaches) = (Outline::new(0.0, 1), Vec::new(), Vec::new());
        let mut shapes = Vec::new();
        for (tooth, insert) in inserts.iter().enumerate() {
            let Insert { edge, corners } = insert::read(insert).map_err(|mut problem| {
                let key = problem.key.map_or(String::new(), |key| format!(".{key}"));
                problem.key = Some(format!("inserts.{tooth}{key}"));
                problem
            })?;
            shapes.extend((!corners.is_empty()).then_some(corners));
            reaches.push(edge.last().map_or(0.0, |curve| curve.point(1.0).x));
            for curve in edge {
                outline.add_span(tooth, insert.text("zone").unwrap_or_default());
                spans.push(Mounted {
                    curve,
                    angle: insert.angle("angle")?,
                    rake: insert.angle("rake")?,
                });
            }
        }
        outline.radius = reaches.iter().copied().fold(0.0, f64::max);
        outline.effective_teeth =
            reaches.iter().filter(|&&reach| reach >= 0.99 * outline.radius).count();
        let heights = spans.iter().flat_map(|span| [0.0, 1.0].map(|u| span.curve.point(u).y));
        let rubbing =
            spans.iter().zip(&outline.spans).filter(|(span, _)| rubs(span.curve, outline.radius));
        let warnings = rubbing.map(|(_, span)| {
            Problem::at(
                format!("inserts.{}.tilt", span.tooth),
                "this insert leans outwards, so that its whole side rubs on the hole's wall",
            )
            .cure("tilt it the other way, so that its corner is outermost")
        });
        Ok(Self {
            lowest: heights.fold(f64::MAX, f64::min),
            warnings: warnings.collect(),
            corners: shapes,
            outline,
            spans,
        })
    }
}

/// Whether a long, steep side leads up to the drill's full radius.
fn rubs(curve: Curve, radius: f64) -> bool {
    let Curve::Line([start, end]) = curve else { return false };
    let side = end - start;
    side.y > 0.15 * radius
        && side.x > 1e-3 * side.y
        && side.x < 0.27 * side.y
        && end.x > 0.98 * radius
}

impl EdgeGeometry for IndexableDrill {
    fn warnings(&self) -> Vec<Problem> {
        self.warnings.clone()
    }

    fn bodies(&self) -> Vec<Vec<[f64; 2]>> {
        let round = |corners: &Vec<Curve>| {
            let arcs = corners
                .iter()
                .flat_map(|corner| (0..=10).map(|tenth| corner.point(f64::from(tenth) / 10.0)));
            arcs.chain([corners[0].point(0.0)]).map(|p| [p.x, p.y - self.lowest]).collect()
        };
        self.corners.iter().map(round).collect()
    }

    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn points(&self, span: usize, along: &[f64], out: &mut Vec<EdgePoint>) {
        let Mounted { curve, angle, rake } = self.spans[span];
        let points = along.iter().map(|&u| curve.point(u));
        out.extend(points.map(|p| EdgePoint::polar(p.x, angle, p.y - self.lowest, rake)));
    }
}
