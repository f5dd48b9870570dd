//! Any edge, from a table of points or of angles.

use cutforce_api::{
    Description, EdgeGeometry, EdgePoint, Kind, Outline, Param, Plugin, Problem, Values,
};

use crate::smoothing;

pub fn plugin() -> Plugin {
    let length = |name, meaning| Param::number(name, "mm", meaning).within(-1e4, 1e4);
    let rake = Param::number("rake", "°", "Normal rake").within(-89.0, 89.0);
    let zone = Param::new(
        "zone",
        Kind::Name,
        "Zone from this row to the next; by default that of the row before, or `edge`",
    )
    .optional();
    let points = vec![
        length("x", "In the tool frame"),
        length("y", "In the tool frame"),
        length("z", "Towards the spindle"),
        rake.clone(),
        zone.clone(),
    ];
    let angles = vec![
        length("radius", "Distance from the axis").within(0.0, 1e4).alias("r"),
        Param::number("kappa", "°", "Cutting edge angle: half the point angle of a cone")
            .within(1.0, 179.0)
            .usually(5.0, 175.0)
            .alias("κ")
            .alias("cutting_edge_angle"),
        rake,
        Param::number("inclination", "°", "Positive where the outer end trails")
            .within(-85.0, 85.0)
            .or(0.0),
        zone,
    ];
    let params = vec![
        Param::new("points", Kind::Rows(points), "Points of one edge, from the axis outwards")
            .optional(),
        Param::new("angles", Kind::Rows(angles), "Angles of one edge, from the axis outwards")
            .optional(),
        Param::integer("flutes", "How often the edge stands around the axis")
            .within(1.0, 64.0)
            .or(2.0),
        Param::number(
            "tolerance",
            "mm",
            "To which `points` are smoothed; by default three times their noise, if they have any",
        )
        .within(0.0, 1.0)
        .usually(0.0, 0.1)
        .optional(),
    ];
    let about = Description::new(
        "edge_table",
        "Any edge, from CAD or a measuring machine; values run linearly between rows",
        "The virtual tool of Naisson's model of drilling",
        params,
    );
    Plugin::tool(about.one_of(&["points", "angles"]), EdgeTable::new)
}

struct EdgeTable {
    outline: Outline,
    stretches: Vec<Section>,
    /// The z of the lowest point, as given.
    lowest: f64,
}

/// The edge between two rows.
enum Section {
    Straight([EdgePoint; 2]),
    /// Starts at this azimuth and height.
    Turning([Angles; 2], [f64; 2]),
}

#[derive(Clone, Copy)]
struct Angles {
    radius: f64,
    kappa: f64,
    rake: f64,
    inclination: f64,
}

impl EdgeTable {
    fn new(values: &Values) -> Result<Self, Problem> {
        let key = if values.rows("points").is_some() { "points" } else { "angles" };
        let rows = values.rows(key).unwrap_or_default();
        let stretches = match key {
            "points" => straight(rows, values.get("tolerance"))?,
            _ => turning(rows)?.into_iter().enumerate().collect(),
        };
        let zones = zones(rows);
        let flutes = values.count("flutes")?;
        let mut outline = Outline::new(0.0, flutes);
        outline.repeats = flutes;
        let (mut lowest, mut kept) = (f64::INFINITY, Vec::new());
        for (index, stretch) in stretches {
            let [start, end] = [0.0, 1.0].map(|u| stretch.point(u));
            outline.radius =
                outline.radius.max(outline.radius_of(&start)).max(outline.radius_of(&end));
            if outline.radius_of(&end) < 0.999 * outline.radius {
                return Err(Problem::at(
                    format!("{key}.{}", index + 1),
                    "the edge turns back towards the axis here",
                )
                .cure("list the rows of one edge, from the axis outwards and then upwards; give noisy points a greater `tolerance`"));
            }
            if (end.position - start.position).norm() > 1e-9 {
                lowest = lowest.min(start.position.z).min(end.position.z);
                outline.add_span(0, zones[index]);
                kept.push(stretch);
            }
        }
        if kept.is_empty() || outline.radius < 1e-3 {
            return Err(Problem::at(key, "an edge needs at least two rows that lie apart")
                .cure("add a row for each end of the edge"));
        }
        Ok(Self { outline, stretches: kept, lowest })
    }
}

/// The zone from each row to the next.
fn zones(rows: &[Values]) -> Vec<&str> {
    let mut zone = "edge";
    rows.iter()
        .map(|row| {
            zone = row.text("zone").unwrap_or(zone);
            zone
        })
        .collect()
}

/// Each with the row at which it starts.
fn straight(rows: &[Values], tolerance: Option<f64>) -> Result<Vec<(usize, Section)>, Problem> {
    let point = |row: &Values| {
        Ok(EdgePoint::new(row.number("x")?, row.number("y")?, row.number("z")?, row.angle("rake")?))
    };
    let points = rows.iter().map(point).collect::<Result<Vec<_>, Problem>>()?;
    let tolerance = tolerance.or_else(|| smoothing::noise(&points).map(|noise| 3.0 * noise));
    let corners = match tolerance.filter(|&tolerance| tolerance > 0.0 && points.len() > 2) {
        Some(tolerance) => {
            let zones = zones(rows);
            let borders: Vec<usize> =
                (1..rows.len()).filter(|&row| zones[row] != zones[row - 1]).collect();
            smoothing::smooth(&points, &borders, tolerance)
        }
        None => points.into_iter().enumerate().collect(),
    };
    Ok(corners
        .array_windows()
        .map(|&[(row, start), (_, end)]| (row, Section::Straight([start, end])))
        .collect())
}

fn turning(rows: &[Values]) -> Result<Vec<Section>, Problem> {
    let angles = |(index, row): (usize, &Values)| {
        let (radius, inclination) = (row.number("radius")?, row.angle("inclination")?);
        if radius == 0.0 && inclination != 0.0 {
            return Err(Problem::at(
                format!("angles.{index}.inclination"),
                "an edge through the axis has no inclination there",
            )
            .cure("give 0 at radius 0"));
        }
        Ok(Angles { radius, kappa: row.angle("kappa")?, rake: row.angle("rake")?, inclination })
    };
    let rows = rows.iter().enumerate().map(angles).collect::<Result<Vec<_>, Problem>>()?;
    let mut start = [0.0; 2];
    let stretch = |ends: &[Angles; 2]| {
        let from = start;
        start = integrate(ends, from, 1.0);
        Section::Turning(*ends, from)
    };
    Ok(rows.array_windows().map(stretch).collect())
}

fn between(a: f64, b: f64, u: f64) -> f64 {
    a + u * (b - a)
}

/// The azimuth and height at `u`, from dθ = tan λ dr/(r sin κ) and dz = dr/tan κ.
fn integrate([a, b]: &[Angles; 2], [mut azimuth, mut height]: [f64; 2], u: f64) -> [f64; 2] {
    const PANELS: usize = 16;
    let dr = (b.radius - a.radius) * u / (2 * PANELS) as f64;
    if dr == 0.0 {
        return [azimuth, height];
    }
    let gauss = 0.5 / 3.0_f64.sqrt();
    for place in (0..PANELS).flat_map(|panel| [0.5 - gauss, 0.5 + gauss].map(|x| panel as f64 + x))
    {
        let at = u * place / PANELS as f64;
        let (sin, cos) = between(a.kappa, b.kappa, at).sin_cos();
        azimuth += between(a.inclination, b.inclination, at).tan() * dr
            / (between(a.radius, b.radius, at) * sin);
        height += dr * cos / sin;
    }
    [azimuth, height]
}

impl Section {
    fn point(&self, u: f64) -> EdgePoint {
        match self {
            Self::Straight([a, b]) => {
                let p = a.position.coords.lerp(&b.position.coords, u);
                EdgePoint::new(p.x, p.y, p.z, between(a.rake, b.rake, u))
            }
            Self::Turning(ends @ [a, b], start) => {
                let [azimuth, height] = integrate(ends, *start, u);
                EdgePoint::polar(
                    between(a.radius, b.radius, u),
                    azimuth,
                    height,
                    between(a.rake, b.rake, u),
                )
            }
        }
    }
}

impl EdgeGeometry for EdgeTable {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn points(&self, span: usize, along: &[f64], out: &mut Vec<EdgePoint>) {
        out.extend(along.iter().map(|&u| {
            let mut point = self.stretches[span].point(u);
            point.position.z -= self.lowest;
            point
        }));
    }
}
