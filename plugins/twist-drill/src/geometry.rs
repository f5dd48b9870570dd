//! A conical drill point: a radial chisel, and straight lips that stand off the axis by half the web.

use std::f64::consts::TAU;

use cutforce_api::{
    Description, EdgeGeometry, EdgePoint, Kind, Margin, Outline, Param, Plugin, Problem, Value,
    Values, math,
};

pub fn plugin() -> Plugin {
    let thinning = vec![
        Param::number(
            "chisel_length",
            "mm",
            "Full length of the chisel that is left; or in % of the diameter",
        )
        .within(0.0, 1e4)
        .or_percent_of("diameter"),
        Param::number("rake", "°", "Normal rake of the thinned edge").within(-85.0, 60.0),
    ];
    let margin = vec![
        Param::number(
            "cutting_factor",
            "",
            "Share of the summed cutting force, at the drill's radius",
        )
        .within(0.0, 1.0)
        .or(0.0),
        Param::number("thrust_factor", "", "Share of the thrust").within(0.0, 1.0).or(0.0),
    ];
    let params = vec![
        Param::number("diameter", "mm", "At the margins").within(0.01, 1e4).usually(0.03, 200.0),
        Param::choice(
            "point",
            &["standard", "split", "carbide"],
            "A usual point, which supplies every value below that is left out",
        )
        .optional(),
        Param::number("point_angle", "°", "Between the lips")
            .above(0.0)
            .at_most(180.0)
            .usually(50.0, 180.0),
        Param::number("helix_angle", "°", "At the margins").within(-45.0, 60.0).usually(2.0, 55.0),
        Param::number("web_thickness", "mm", "Between the lips; or in % of the diameter")
            .above(0.0)
            .at_most(1e4)
            .or_percent_of("diameter"),
        Param::number("chisel_edge_angle", "°", "Between chisel and lip, seen along the axis")
            .above(0.0)
            .below(180.0)
            .usually(30.0, 150.0),
        Param::integer("flutes", "Number of lips").within(1.0, 16.0).or(2.0),
        Param::number(
            "lip_height_error",
            "mm",
            "How far the second flute is lifted towards the spindle",
        )
        .within(-10.0, 10.0)
        .or(0.0),
        Param::new(
            "thinning",
            Kind::Group(thinning),
            "A shortened chisel (type A); adds the zone `thinning`",
        )
        .optional(),
        Param::new("margin", Kind::Group(margin), "Rubbing at the wall; adds the zone `margin`")
            .optional(),
    ];
    let about = Description::new(
        "twist_drill",
        "A conical point, with zones `chisel` and `lip`",
        crate::BOEIRA,
        params,
    );
    Plugin::tool(with_points(about), TwistDrill::new)
}

/// The web and the chisels are those of Machinery's Handbook: 15.5 %, and 18 % or 3 % of the
/// diameter. The margins, the rake of the thinning and the carbide point are assumed.
fn with_points(about: Description) -> Description {
    let all =
        [("helix_angle", "30"), ("chisel_edge_angle", "120.56"), ("margin.cutting_factor", "0.05")];
    let steel =
        [("point_angle", "118"), ("web_thickness", "15.5 %"), ("margin.thrust_factor", "0.1")];
    let carbide =
        [("point_angle", "140"), ("web_thickness", "25 %"), ("margin.thrust_factor", "0.05")];
    let thinned = [("thinning.chisel_length", "3 %"), ("thinning.rake", "0")];
    about
        .preset("point", "standard", &[&all[..], &steel].concat())
        .preset("point", "split", &[&all[..], &steel, &thinned].concat())
        .preset("point", "carbide", &[&all[..], &carbide, &thinned].concat())
}

struct TwistDrill {
    outline: Outline,
    /// The spans of one flute.
    parts: Vec<Part>,
    flutes: usize,
    lip_height_error: f64,
    half_web: f64,
    /// The x of the lip's inner and outer end.
    lip: [f64; 2],
    /// Sine and cosine of half the point angle.
    point: (f64, f64),
    /// tan δ / R.
    twist: f64,
}

#[derive(Clone, Copy)]
enum Part {
    /// Between two fractions of the way from the axis to the lip.
    Radial {
        from: f64,
        to: f64,
        rake: f64,
    },
    Lip,
}

impl TwistDrill {
    fn new(values: &Values) -> Result<Self, Problem> {
        let (radius, half_web) =
            (values.number("diameter")? / 2.0, values.number("web_thickness")? / 2.0);
        let (half_point, psi) =
            (values.angle("point_angle")? / 2.0, values.angle("chisel_edge_angle")?);
        let chisel_radius = half_web / psi.sin();
        if chisel_radius >= radius {
            let what = if half_web >= radius { "web" } else { "chisel edge" };
            let size = 2.0 * if half_web >= radius { half_web } else { chisel_radius };
            let message =
                format!("a {what} of {size:.3} mm does not fit in a drill of {} mm", 2.0 * radius);
            return Err(Problem::at("web_thickness", message).cure(format!(
                "give a web below {:.3} mm; 15 % to 30 % of the diameter is common",
                2.0 * radius * psi.sin()
            )));
        }
        let (flutes, lip_height_error) =
            (values.count("flutes")?, values.number("lip_height_error")?);
        if flutes == 1 && lip_height_error != 0.0 {
            return Err(Problem::at(
                "lip_height_error",
                "a drill with one flute has no second lip",
            )
            .cure("leave it out"));
        }

        let rake = -(half_point.tan() * psi.sin()).atan();
        let mut zones = Vec::new();
        match values.group("thinning") {
            None => zones.push(("chisel", Part::Radial { from: 0.0, to: 1.0, rake })),
            Some(thinning) => {
                let length = match thinning.value("chisel_length") {
                    Some(Value::Percent(percent, _)) => 2.0 * radius * percent / 100.0,
                    _ => thinning.number("chisel_length")?,
                };
                let kept = length / (2.0 * chisel_radius);
                if kept > 1.0 {
                    let message = format!(
                        "the chisel is only {:.3} mm long before thinning",
                        2.0 * chisel_radius
                    );
                    return Err(Problem::at("thinning.chisel_length", message)
                        .cure("give a shorter length"));
                }
                zones.push(("chisel", Part::Radial { from: 0.0, to: kept, rake }));
                zones.push((
                    "thinning",
                    Part::Radial { from: kept, to: 1.0, rake: thinning.angle("rake")? },
                ));
            }
        }
        zones.push(("lip", Part::Lip));

        let mut outline = Outline::new(radius, flutes);
        let listed = if lip_height_error == 0.0 { 1 } else { flutes };
        outline.repeats = flutes / listed;
        for tooth in 0..listed {
            for (zone, _) in &zones {
                outline.add_span(tooth, zone);
            }
        }
        if let Some(margin) = values.group("margin") {
            // Boeira eq. 1
            let (cutting_factor, thrust_factor) =
                (margin.number("cutting_factor")?, margin.number("thrust_factor")?);
            outline.margin = Some(Margin { cutting_factor, thrust_factor });
        }
        Ok(Self {
            outline,
            parts: zones.into_iter().map(|(_, part)| part).collect(),
            flutes,
            lip_height_error,
            half_web,
            lip: [chisel_radius, radius].map(|r| (r * r - half_web * half_web).max(0.0).sqrt()),
            point: half_point.sin_cos(),
            twist: values.angle("helix_angle")?.tan() / radius,
        })
    }

    /// Appends points of the first flute.
    fn trace(&self, part: Part, along: &[f64], out: &mut Vec<EdgePoint>) {
        let ([inner, outer], w, (sin_p, cos_p)) = (self.lip, self.half_web, self.point);
        if let Part::Radial { from, to, rake } = part {
            let fractions = along.iter().map(|u| from + u * (to - from));
            return out.extend(
                fractions
                    .map(|fraction| EdgePoint::new(fraction * inner, -fraction * w, 0.0, rake)),
            );
        }
        // γ = atan(tan δr cos β / (sin p − cos p tan δr sin β)) − atan(tan β cos p), as one angle,
        // with tan δr = twist r, r cos β = x and r sin β = w.
        let (xs, run) =
            (along.iter().map(|u| inner + u * (outer - inner)), sin_p - cos_p * self.twist * w);
        let mut rakes: Vec<f64> =
            xs.clone().map(|x| self.twist * x * x - run * w * cos_p).collect();
        math::atan2(
            &mut rakes,
            &xs.clone().map(|x| (run + self.twist * w * cos_p) * x).collect::<Vec<f64>>(),
        );
        let rise = cos_p / sin_p;
        out.extend(xs.zip(rakes).map(|(x, rake)| EdgePoint::new(x, -w, (x - inner) * rise, rake)));
    }
}

impl EdgeGeometry for TwistDrill {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn points(&self, span: usize, along: &[f64], out: &mut Vec<EdgePoint>) {
        let (flute, part) = (span / self.parts.len(), self.parts[span % self.parts.len()]);
        let lift =
            if flute == 1 { self.lip_height_error } else { 0.0 } - self.lip_height_error.min(0.0);
        let first = out.len();
        self.trace(part, along, out);
        if flute == 0 && lift == 0.0 {
            return;
        }
        for point in &mut out[first..] {
            *point = point.turned(TAU * flute as f64 / self.flutes as f64);
            point.position.z += lift;
        }
    }
}
