//! The cutting edge of one insert in its axial plane, as lines and arcs.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use cutforce_api::{Problem, Values, Vector2};

/// The shapes, each with its synonyms and ISO 1832 letter.
pub const SHAPES: [&str; 6] =
    ["square|s", "triangle|t", "trigon|w", "rhombic_80|c", "rhombic_55|d", "round|r"];

/// A curve of edge; x is the radius and y the height.
#[derive(Clone, Copy, Debug)]
pub enum Curve {
    Line([Vector2<f64>; 2]),
    /// Between two directions of the outward normal.
    Arc {
        center: Vector2<f64>,
        radius: f64,
        normals: [f64; 2],
    },
}

impl Curve {
    pub fn point(&self, u: f64) -> Vector2<f64> {
        match *self {
            Self::Line([a, b]) => a.lerp(&b, u),
            Self::Arc { center, radius, normals: [a, b] } => {
                center + radius * unit(a + u * (b - a))
            }
        }
    }

    fn moved(self, by: Vector2<f64>) -> Self {
        match self {
            Self::Line(ends) => Self::Line(ends.map(|end| end + by)),
            Self::Arc { center, radius, normals } => {
                Self::Arc { center: center + by, radius, normals }
            }
        }
    }

    /// The part on this side of the axis. What lies beyond it moves backwards and cannot cut.
    fn before_the_axis(self) -> Option<Self> {
        let [start, end] = [0.0, 1.0].map(|u| self.point(u));
        if end.x <= 1e-9 || (end - start).norm() < 1e-9 {
            return None;
        }
        Some(match self {
            _ if start.x >= 0.0 => self,
            Self::Line(_) => {
                let height = start.lerp(&end, start.x / (start.x - end.x)).y;
                Self::Line([Vector2::new(0.0, height), end])
            }
            Self::Arc { center, radius, normals } => {
                let crossing = -(-center.x / radius).clamp(-1.0, 1.0).acos();
                Self::Arc { center, radius, normals: [crossing, normals[1]] }
            }
        })
    }
}

fn unit(angle: f64) -> Vector2<f64> {
    Vector2::new(angle.cos(), angle.sin())
}

pub struct Insert {
    /// From the axis outwards.
    pub edge: Vec<Curve>,
    /// All the way round, if its shape is known.
    pub corners: Vec<Curve>,
}

/// Keys in problems are the insert's.
pub fn read(insert: &Values) -> Result<Insert, Problem> {
    const SHAPE_KEYS: [&str; 6] =
        ["shape", "size", "corner_radius", "outer_radius", "height", "tilt"];
    match (insert.rows("profile"), SHAPE_KEYS.iter().find(|key| insert.value(key).is_some())) {
        (Some(rows), None) => Ok(Insert { edge: profile(rows)?, corners: Vec::new() }),
        (None, Some(_)) => shaped(insert),
        (Some(_), Some(key)) => {
            Err(Problem::at(*key, format!("`{key}` has no effect on an insert with a `profile`"))
                .cure("give either a `profile`, or a `shape` with its size and position"))
        }
        (None, None) => Err(Problem::new("this insert has no edge")
            .cure("give a `profile`, or `shape`, `size` and `outer_radius`")),
    }
}

fn profile(rows: &[Values]) -> Result<Vec<Curve>, Problem> {
    let point = |row: &Values| Ok(Vector2::new(row.number("r")?, row.number("z")?));
    let points = rows.iter().map(point).collect::<Result<Vec<_>, Problem>>()?;
    if let Some(before) = points.array_windows().position(|[a, b]| b.x < a.x) {
        return Err(Problem::at(
            format!("profile.{}", before + 1),
            "the profile turns back towards the axis here",
        )
        .cure("list its [r, z] points from the axis outwards"));
    }
    let lines: Vec<Curve> =
        points.array_windows().filter_map(|&ends| Curve::Line(ends).before_the_axis()).collect();
    if lines.is_empty() {
        return Err(Problem::at("profile", "a profile needs at least two points that lie apart")
            .cure("give the [r, z] of each end of the edge"));
    }
    Ok(lines)
}

/// Every side of these shapes touches the inscribed circle, so a shape is fixed by how far the
/// outward normal turns at each corner. The first corner is at the outer end of the bottom side.
fn corner_turns(shape: &str) -> &'static [f64] {
    match shape {
        "triangle" => &[120.0; 3],
        "trigon" => &[100.0, 20.0, 100.0, 20.0, 100.0, 20.0],
        "rhombic_80" => &[100.0, 80.0, 100.0, 80.0],
        "rhombic_55" => &[125.0, 55.0, 125.0, 55.0],
        _ => &[90.0; 4],
    }
}

fn shaped(insert: &Values) -> Result<Insert, Problem> {
    let shape = insert.text("shape").ok_or_else(|| {
        Problem::new("this insert has no `shape`").cure("add one, such as `shape: square`")
    })?;
    let inscribed = insert.number("size")? / 2.0;
    let corner =
        if shape == "round" { inscribed } else { insert.get("corner_radius").unwrap_or(0.0) };
    if corner > inscribed {
        return Err(Problem::at("corner_radius", "the corner is rounder than the insert")
            .cure(format!("give at most {inscribed} mm")));
    }
    let turns: Vec<f64> = corner_turns(shape).iter().map(|turn| turn.to_radians()).collect();
    // Go round twice from a full turn back, and keep what faces down: normals from −π to 0.
    let mut normal = insert.get("tilt").unwrap_or(0.0).to_radians() - FRAC_PI_2 - TAU;
    let (mut lower, mut corners, mut last_center) = (Vec::new(), Vec::new(), None);
    for turn in turns.iter().chain(&turns) {
        let center = (inscribed - corner) / (turn / 2.0).cos() * unit(normal + turn / 2.0);
        if let Some(last) = last_center
            && normal > 1e-9 - PI
            && normal < 1e-9
        {
            lower.push(Curve::Line([last, center].map(|c| c + corner * unit(normal))));
        }
        for [from, to] in [[-PI, -FRAC_PI_2], [-FRAC_PI_2, 0.0]] {
            let normals = [normal.max(from), (normal + turn).min(to)];
            if normals[1] > normals[0] {
                lower.push(Curve::Arc { center, radius: corner, normals });
            }
        }
        corners.push(Curve::Arc { center, radius: corner, normals: [normal, normal + turn] });
        (normal, last_center) = (normal + turn, Some(center));
    }
    let ends = || lower.iter().map(|curve| curve.point(1.0));
    let outermost = ends().map(|end| end.x).fold(f64::MIN, f64::max);
    let lowest = ends().map(|end| end.y).fold(f64::MAX, f64::min);
    let by = Vector2::new(
        insert.number("outer_radius")? - outermost,
        insert.get("height").unwrap_or(0.0) - lowest,
    );
    Ok(Insert {
        edge: lower.iter().filter_map(|curve| curve.moved(by).before_the_axis()).collect(),
        corners: corners[..turns.len()].iter().map(|corner| corner.moved(by)).collect(),
    })
}
