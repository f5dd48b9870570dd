//! A cylindrical end mill with a flat, dished or pointed end and a round corner.

use std::f64::consts::FRAC_PI_2;

use cutforce_api::{
    Description, EdgeGeometry, EdgePoint, Outline, Param, Plugin, Problem, Values, teeth,
};

/// How far the edges run if no length is given, in diameters.
const LONGEST_FLUTE: f64 = 20.0;

pub fn plugin() -> Plugin {
    let length = |name, meaning| Param::number(name, "mm", meaning).within(0.0, 1e4);
    let mut params = vec![
        length("diameter", "Of the flank").within(0.01, 1e4).usually(0.03, 400.0),
        Param::integer("teeth", "Number of teeth").within(1.0, 64.0).alias("flutes"),
        length("corner_radius", "Between the end and the flank").or(0.0),
        Param::number(
            "end_edge_angle",
            "°",
            "Between the end's edge and the axis: 90 is flat, 93 dished",
        )
        .within(30.0, 135.0)
        .or(90.0),
        Param::number("helix_angle", "°", "Of the flank; right-handed is positive")
            .within(-70.0, 70.0)
            .or(0.0),
        Param::number("rake", "°", "Normal rake").within(-85.0, 85.0).or(0.0),
        length(
            "flute_length",
            "Above it, the tool is relieved; by default one diameter, or in milling as deep as \
             the cut",
        )
        .above(0.0)
        .optional(),
        Param::integer("center_cutting_teeth", "How many teeth reach the axis; by default all")
            .within(0.0, 64.0)
            .optional(),
        length("inner_radius", "Where the other teeth stop").above(0.0).optional(),
    ];
    params.extend(teeth::params());
    let about = Description::new(
        "end_mill",
        "A cylindrical cutter, with zones `end` and `flank`",
        crate::REY,
        params,
    );
    Plugin::tool(about, EndMill::new)
}

struct EndMill {
    outline: Outline,
    /// Each span, with the angle of its tooth.
    spans: Vec<(Part, f64)>,
    corner: f64,
    /// dz/dr on the end.
    slope: f64,
    /// The z where the corner starts.
    foot: f64,
    flute_length: f64,
    /// How far the flank lags per mm of height.
    twist: f64,
    rake: f64,
    runout: f64,
    runout_angle: f64,
}

#[derive(Clone, Copy)]
enum Part {
    /// Faces the axis at this radius.
    InnerWall(f64),
    /// Starts at this radius.
    End(f64),
    Corner,
    Cylinder,
}

impl EndMill {
    fn new(values: &Values) -> Result<Self, Problem> {
        let (radius, corner) = (values.number("diameter")? / 2.0, values.number("corner_radius")?);
        if corner > radius {
            return Err(Problem::at("corner_radius", "the corner is rounder than the tool")
                .cure(format!("give at most {radius} mm, which is a ball nose")));
        }
        let runout = teeth::runout(values, radius)?;
        let teeth = values.count("teeth")?;
        let (centered, inner) = center_cut(values, teeth, radius - corner)?;
        let slope = (FRAC_PI_2 - values.angle("end_edge_angle")?).tan();
        let innermost = if centered > 0 { 0.0 } else { inner };
        let foot = (slope * (radius - corner - innermost)).max(0.0);
        let flute_length = values.get("flute_length").unwrap_or(LONGEST_FLUTE * 2.0 * radius);
        let needed = (foot + corner).max(-slope * (radius - corner));
        if flute_length < needed {
            return Err(Problem::at(
                "flute_length",
                "the flutes end below the top of the corner or the dish",
            )
            .cure(format!("give at least {needed:.3} mm")));
        }

        let mut outline = Outline::new(radius, teeth);
        let alike = (centered == 0 || centered == teeth)
            && runout == 0.0
            && values.numbers("pitch_angles").is_none();
        outline.repeats = if alike { teeth } else { 1 };
        outline.assumed_flute_length = values.get("flute_length").is_none().then_some(2.0 * radius);
        outline.zones = vec!["end".into(), "flank".into()];
        let mut spans = Vec::new();
        for (tooth, angle) in
            teeth::angles(values, teeth)?.into_iter().take(teeth / outline.repeats).enumerate()
        {
            let start = if tooth < centered { 0.0 } else { inner };
            let parts = [
                (start > 0.0, "end", Part::InnerWall(start)),
                (start < radius - corner, "end", Part::End(start)),
                (corner > 0.0, "flank", Part::Corner),
                (flute_length > foot + corner, "flank", Part::Cylinder),
            ];
            for (_, zone, part) in parts.into_iter().filter(|(exists, ..)| *exists) {
                outline.add_span(tooth, zone).is_cylinder =
                    matches!(part, Part::Cylinder | Part::InnerWall(_));
                spans.push((part, angle));
            }
        }
        Ok(Self {
            outline,
            spans,
            corner,
            slope,
            foot,
            flute_length,
            twist: values.angle("helix_angle")?.tan() / radius,
            rake: values.angle("rake")?,
            runout,
            runout_angle: values.angle("runout_angle")?,
        })
    }

    /// The radius and height of a point, without runout.
    fn profile(&self, part: Part, u: f64) -> (f64, f64) {
        let (radius, flat) = (self.outline.radius, self.outline.radius - self.corner);
        let on_end = |r: f64| (r, self.foot + (r - flat) * self.slope);
        let between = |a: f64, b: f64| a + u * (b - a);
        match part {
            Part::InnerWall(r) => (r, between(self.flute_length, on_end(r).1)),
            Part::End(start) => on_end(between(start, flat)),
            Part::Corner => {
                let (sin, cos) = (u * FRAC_PI_2).sin_cos();
                (flat + self.corner * sin, self.foot + self.corner * (1.0 - cos))
            }
            Part::Cylinder => (radius, between(self.foot + self.corner, self.flute_length)),
        }
    }
}

/// How many teeth reach the axis, and where the others stop.
fn center_cut(values: &Values, teeth: usize, flat: f64) -> Result<(usize, f64), Problem> {
    let centered = values.count("center_cutting_teeth").unwrap_or(teeth);
    if centered > teeth {
        return Err(Problem::at(
            "center_cutting_teeth",
            format!("the tool has only {teeth} teeth"),
        )
        .cure(format!("give at most {teeth}")));
    }
    match values.get("inner_radius") {
        _ if centered == teeth => Ok((centered, 0.0)),
        None => Err(Problem::at(
            "center_cutting_teeth",
            "some teeth stop short of the axis, but not at any stated radius",
        )
        .cure("add `inner_radius`")),
        Some(inner) if inner > flat => Err(Problem::at(
            "inner_radius",
            "these teeth would stop beyond the start of the corner",
        )
        .cure(format!("give at most {flat} mm"))),
        Some(inner) => Ok((centered, inner)),
    }
}

impl EdgeGeometry for EndMill {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn points(&self, span: usize, along: &[f64], out: &mut Vec<EdgePoint>) {
        let (part, tooth_angle) = self.spans[span];
        let twist = if matches!(part, Part::Corner | Part::Cylinder) { self.twist } else { 0.0 };
        out.extend(along.iter().map(|&u| {
            let (r, z) = self.profile(part, u);
            let angle = tooth_angle + twist * (z - self.foot);
            // Runout moves the flank by its full amount, and leaves the center on the axis.
            let stretch = if self.runout == 0.0 {
                0.0
            } else {
                self.runout * (angle - self.runout_angle).cos() / self.outline.radius
            };
            EdgePoint::polar(r * (1.0 + stretch), angle, z, self.rake)
        }));
    }
}
