//! A conical drill point: a radial chisel, and straight lips that stand off the axis by half the web.

use std::f64::consts::TAU;

use cutforce_api::{EdgeGeometry, EdgePoint, Outline, Problem, Value, Values, math, teeth};

pub struct TwistDrill {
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
    Step(Step),
}

/// A cone higher up, on which the lips go on where the flutes have wound to.
#[derive(Clone, Copy)]
struct Step {
    radii: [f64; 2],
    height: f64,
    /// Sine and cosine of half its angle.
    cone: (f64, f64),
}

/// `radius` and `height` are those of the lips' outer corner.
fn steps(values: &Values, mut radius: f64, mut height: f64) -> Result<Vec<Step>, Problem> {
    let step = |(index, row): (usize, &Values)| {
        let (length, outer) = (row.number("length")?, row.number("diameter")? / 2.0);
        if outer <= radius {
            return Err(Problem::at(
                format!("steps.{index}.diameter"),
                "this step is no wider than the drill below it",
            )
            .cure(format!("list the steps from the tip up, and give over {} mm", 2.0 * radius)));
        }
        if length < height - 1e-9 {
            return Err(Problem::at(
                format!("steps.{index}.length"),
                "this step starts below the end of the edge before it",
            )
            .cure(format!("list the steps from the tip up, and give at least {height:.3} mm")));
        }
        let step = Step {
            radii: [radius, outer],
            height: length,
            cone: (row.angle("angle")? / 2.0).sin_cos(),
        };
        (radius, height) = (outer, length + (outer - radius) * step.cone.1 / step.cone.0);
        Ok(step)
    };
    values.rows("steps").unwrap_or_default().iter().enumerate().map(step).collect()
}

impl TwistDrill {
    pub fn new(values: &Values) -> Result<Self, Problem> {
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
        let lip = [chisel_radius, radius].map(|r| (r * r - half_web * half_web).max(0.0).sqrt());
        let point = half_point.sin_cos();
        let steps = steps(values, radius, (lip[1] - lip[0]) * point.1 / point.0)?;
        let names: Vec<String> = (1..=steps.len()).map(|number| format!("step{number}")).collect();
        zones.extend(names.iter().map(String::as_str).zip(steps.iter().copied().map(Part::Step)));

        let mut outline = Outline::new(steps.last().map_or(radius, |step| step.radii[1]), flutes);
        let listed = if lip_height_error == 0.0 { 1 } else { flutes };
        outline.repeats = flutes / listed;
        for tooth in 0..listed {
            for (zone, _) in &zones {
                outline.add_span(tooth, zone);
            }
        }
        outline.margin = teeth::margin(values)?;
        Ok(Self {
            outline,
            parts: zones.into_iter().map(|(_, part)| part).collect(),
            flutes,
            lip_height_error,
            half_web,
            lip,
            point,
            twist: values.angle("helix_angle")?.tan() / radius,
        })
    }

    /// Appends points of the first flute.
    fn trace(&self, part: Part, along: &[f64], out: &mut Vec<EdgePoint>) {
        let ([inner, outer], w) = (self.lip, self.half_web);
        let first = out.len();
        match part {
            Part::Radial { from, to, rake } => {
                let fractions = along.iter().map(|u| from + u * (to - from));
                out.extend(
                    fractions
                        .map(|fraction| EdgePoint::new(fraction * inner, -fraction * w, 0.0, rake)),
                );
            }
            Part::Lip => {
                let (xs, rise) = (
                    along.iter().map(|u| inner + u * (outer - inner)),
                    self.point.1 / self.point.0,
                );
                out.extend(xs.map(|x| EdgePoint::new(x, -w, (x - inner) * rise, 0.0)));
                self.set_rakes(&mut out[first..], self.point);
            }
            Part::Step(Step { radii: [from, to], height, cone }) => {
                let radii = along.iter().map(|u| from + u * (to - from));
                out.extend(radii.map(|r| {
                    EdgePoint::new(
                        (r * r - w * w).sqrt(),
                        -w,
                        height + (r - from) * cone.1 / cone.0,
                        0.0,
                    )
                }));
                self.set_rakes(&mut out[first..], cone);
                out[first..]
                    .iter_mut()
                    .for_each(|point| *point = point.turned(self.twist * height));
            }
        }
    }

    /// Of `points` on a straight lip, on a cone whose half angle is p:
    /// γ = atan(tan δr cos β / (sin p − cos p tan δr sin β)) − atan(tan β cos p), as one angle,
    /// with tan δr = twist r, r cos β = x and r sin β = w.
    fn set_rakes(&self, points: &mut [EdgePoint], (sin_p, cos_p): (f64, f64)) {
        const AT_ONCE: usize = 64;
        let w = self.half_web;
        let run = sin_p - cos_p * self.twist * w;
        for points in points.chunks_mut(AT_ONCE) {
            let [mut rakes, mut across] = [[0.0; AT_ONCE]; 2];
            for (i, x) in points.iter().map(|point| point.position.x).enumerate() {
                (rakes[i], across[i]) =
                    (self.twist * x * x - run * w * cos_p, (run + self.twist * w * cos_p) * x);
            }
            math::atan2(&mut rakes[..points.len()], &across);
            points.iter_mut().zip(rakes).for_each(|(point, rake)| point.rake = rake);
        }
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
