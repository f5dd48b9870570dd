//! Kienzle's power law, with Boeira's corrections for rake and inclination.

use cutforce_api::{
    BoundLaw, Chips, Description, Elements, Flag, ForceLaw, Forces, Param, Plugin, Problem, Values,
    math,
};

/// The letters of the cutting, feed and passive force.
const LETTERS: [char; 3] = ['c', 'f', 'p'];

pub fn plugin() -> Plugin {
    let constant = |name, meaning| {
        Param::number(name, "N/mm²", meaning).within(0.0, 1e6).usually(10.0, 50_000.0)
    };
    let exponent = |name, meaning| Param::number(name, "", meaning).within(-1.0, 1.5);
    let mut params = vec![
        constant("kc11", "Specific cutting force at h = 1 mm").above(0.0),
        exponent("mc", "Its exponent"),
        constant("kf11", "Specific feed force at h = 1 mm").optional(),
        exponent("mf", "Its exponent").or(0.0),
        constant("kp11", "Specific passive force at h = 1 mm, along the edge").or(0.0),
        exponent("mp", "Its exponent").or(0.0),
        Param::number("reference_rake", "°", "The rake at which the constants hold")
            .within(-90.0, 90.0)
            .or(0.0),
    ];
    for letter in LETTERS {
        for (name, what) in [
            (format!("k{letter}"), format!("k{letter}11")),
            (format!("m{letter}"), format!("1 − m{letter}")),
        ] {
            for (angle, per) in
                [("rake", "rake below the reference"), ("inclination", "inclination")]
            {
                let meaning = format!("Rise of {what} per degree of {per}");
                params.push(
                    Param::number(&format!("{name}_{angle}"), "%/°", &meaning)
                        .within(-20.0, 20.0)
                        .or(0.0),
                );
            }
        }
    }
    params.extend([
        Param::choice(
            "inclination",
            &["local", "crossover"],
            "Each element's own λ, or for the whole zone the λ where it equals γ",
        ),
        Param::choice(
            "feed_direction",
            &["normal", "axial"],
            "Ff acts normal to the cut surface, or along the axis",
        ),
        Param::number("min_thickness", "mm", "Below it, the specific force stops growing")
            .within(0.0, 10.0)
            .or(0.0),
        Param::number(
            "speed_exponent",
            "",
            "All forces scale with (speed/reference_speed) to this power",
        )
        .within(-2.0, 2.0)
        .or(0.0),
        Param::number("reference_speed", "m/min", "The speed at which the constants hold")
            .within(1e-3, 1e6)
            .optional(),
    ]);
    let about = Description::new(
        "kienzle",
        "Fc = kc11 b h^(1 − mc), and likewise Ff and Fl",
        crate::BOEIRA,
        params,
    );
    Plugin::law(about, Kienzle::new)
}

struct Kienzle {
    forces: [Component; 3],
    has_feed_force: bool,
    reference_rake: f64,
    crossover: bool,
    axial_feed_force: bool,
    min_thickness: f64,
    speed_exponent: f64,
    reference_speed: f64,
}

struct Component {
    k11: f64,
    m: f64,
    k_correction: Correction,
    m_correction: Correction,
}

/// Boeira's C, in percent per degree.
struct Correction {
    name: String,
    rake: f64,
    inclination: f64,
}

impl Correction {
    fn new(values: &Values, name: String) -> Result<Self, Problem> {
        let rake = values.number(&format!("{name}_rake"))?;
        Ok(Self { rake, inclination: values.number(&format!("{name}_inclination"))?, name })
    }

    /// The factor for each element, held at zero with a warning.
    fn factors(&self, angles: &[[f64; 2]], flags: &mut Vec<Flag>) -> Vec<f64> {
        let (per_rake, per_inclination) = (self.rake / 100.0, self.inclination / 100.0);
        let factor = |[rake_drop, inclination]: &[f64; 2]| {
            1.0 + per_rake * rake_drop + per_inclination * inclination
        };
        let mut factors: Vec<f64> = angles.iter().map(factor).collect();
        if factors.iter().fold(false, |any, &factor| any | (factor < 0.0)) {
            let negative: Vec<usize> = (0..factors.len()).filter(|&i| factors[i] < 0.0).collect();
            negative.iter().for_each(|&i| factors[i] = 0.0);
            let name = &self.name;
            let key = format!("{name}_{}", if self.rake == 0.0 { "inclination" } else { "rake" });
            let problem = Problem::at(
                key,
                format!("the correction of {name} falls below zero, and is held at zero"),
            );
            flags.push(Flag::warning(
                negative,
                problem.cure("lower its percentages, or give the zone constants of its own"),
            ));
        }
        factors
    }
}

impl Kienzle {
    fn new(values: &Values) -> Result<Self, Problem> {
        let [cutting, feed, passive] = LETTERS.map(|letter| {
            Ok::<_, Problem>(Component {
                k11: values.get(&format!("k{letter}11")).unwrap_or(0.0),
                m: values.number(&format!("m{letter}"))?,
                k_correction: Correction::new(values, format!("k{letter}"))?,
                m_correction: Correction::new(values, format!("m{letter}"))?,
            })
        });
        let (speed_exponent, reference_speed) =
            (values.number("speed_exponent")?, values.get("reference_speed"));
        if speed_exponent != 0.0 && reference_speed.is_none() {
            return Err(Problem::at(
                "speed_exponent",
                "`speed_exponent` needs a `reference_speed`",
            )
            .cure("add the cutting speed at which the constants were measured"));
        }
        Ok(Self {
            forces: [cutting?, feed?, passive?],
            has_feed_force: values.get("kf11").is_some(),
            reference_rake: values.angle("reference_rake")?,
            crossover: values.text("inclination") == Some("crossover"),
            axial_feed_force: values.text("feed_direction") == Some("axial"),
            min_thickness: values.number("min_thickness")?,
            speed_exponent,
            reference_speed: reference_speed.unwrap_or(1.0),
        })
    }

    /// Boeira eq. 5 and 6, for one of the forces.
    fn power(
        &self,
        force: &Component,
        elements: &Elements,
        angles: &[[f64; 2]],
        flags: &mut Vec<Flag>,
    ) -> Option<Power> {
        if force.k11 == 0.0 {
            return None;
        }
        let mut scale = force.k_correction.factors(angles, flags);
        for ((scale, b), speed) in scale.iter_mut().zip(&elements.width).zip(&elements.speed) {
            *scale *= force.k11 * b;
            if self.speed_exponent != 0.0 {
                *scale *= (speed / self.reference_speed).powf(self.speed_exponent);
            }
        }
        let mut exponent = force.m_correction.factors(angles, flags);
        exponent.iter_mut().for_each(|c| *c *= 1.0 - force.m);
        if force.m > 1.0 && self.min_thickness == 0.0 {
            let name = &force.m_correction.name;
            let problem = Problem::at(
                name,
                format!("with {name} above 1, the force grows without end as the chip thins"),
            );
            flags.push(Flag::warning(
                (0..elements.len()).collect(),
                problem.cure("set `min_thickness`"),
            ));
        }
        Some(Power { scale, exponent })
    }
}

/// The inclination where it equals the rake, at the smallest such radius.
fn crossover(elements: &Elements) -> Option<f64> {
    let mut order: Vec<usize> = (0..elements.len()).collect();
    order.sort_by(|&a, &b| elements.radius[a].total_cmp(&elements.radius[b]));
    let (rake, inclination) = (&elements.rake, &elements.inclination);
    order.array_windows().find_map(|&[a, b]| {
        let (before, after) = (rake[a] - inclination[a], rake[b] - inclination[b]);
        let crosses = before * after <= 0.0 && before != after;
        crosses
            .then(|| inclination[a] + (inclination[b] - inclination[a]) * before / (before - after))
    })
}

impl ForceLaw for Kienzle {
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        let shared = self.crossover.then(|| crossover(elements)).flatten();
        let angles: Vec<[f64; 2]> = (elements.rake.iter().zip(&elements.inclination))
            .map(|(rake, &own)| {
                [(self.reference_rake - rake).to_degrees(), shared.unwrap_or(own).to_degrees()]
            })
            .collect();
        let mut flags = Vec::new();
        let powers =
            self.forces.each_ref().map(|force| self.power(force, elements, &angles, &mut flags));
        if !self.has_feed_force {
            let problem =
                Problem::new("without `kf11` there is no feed force, so thrust is too low")
                    .cure("give `kf11` and `mf`, or `kf11: 0` if only torque and power matter");
            flags.push(Flag::warning((0..elements.len()).collect(), problem));
        }
        let axial = self
            .axial_feed_force
            .then(|| elements.edge_angle.iter().map(|kappa| kappa.sin_cos()).collect());
        Ok(Box::new(Bound { powers, axial, min_thickness: self.min_thickness, flags }))
    }
}

/// F = scale × h^exponent, by element.
struct Power {
    scale: Vec<f64>,
    exponent: Vec<f64>,
}

struct Bound {
    powers: [Option<Power>; 3],
    /// Sine and cosine of κ, if Ff is turned along the axis.
    axial: Option<Vec<(f64, f64)>>,
    min_thickness: f64,
    flags: Vec<Flag>,
}

impl Bound {
    fn raise(&self, power: Option<&Power>, chips: Chips<'_>, ln_h: &[f64], column: &mut [f64]) {
        let Some(Power { scale, exponent }) = power else { return column.fill(0.0) };
        math::power_law(column, ln_h, chips.element, scale, exponent);
        if self.min_thickness > 0.0 {
            column
                .iter_mut()
                .zip(chips.thickness)
                .for_each(|(x, h)| *x *= (h / self.min_thickness).min(1.0));
        }
    }
}

impl BoundLaw for Bound {
    fn forces(&self, chips: Chips<'_>, out: Forces<'_>) -> Result<(), Problem> {
        let Forces { cutting, feed, lateral } = out;
        // The last force's buffer holds ln h until it is needed.
        let ln_h = &mut *lateral;
        ln_h.copy_from_slice(chips.thickness);
        if self.min_thickness > 0.0 {
            ln_h.iter_mut().for_each(|h| *h = h.max(self.min_thickness));
        }
        math::ln(ln_h);
        let [of_cutting, of_feed, of_lateral] = self.powers.each_ref().map(Option::as_ref);
        self.raise(of_cutting, chips, ln_h, cutting);
        self.raise(of_feed, chips, ln_h, feed);
        let ln_h = of_lateral.map(|_| ln_h.to_vec()).unwrap_or_default();
        self.raise(of_lateral, chips, &ln_h, lateral);
        if let Some(kappa) = &self.axial {
            for ((feed, lateral), &element) in feed.iter_mut().zip(lateral).zip(chips.element) {
                let (sin, cos) = kappa[element as usize];
                (*feed, *lateral) = (*feed * sin, *lateral - *feed * cos);
            }
        }
        Ok(())
    }

    fn flags(&self) -> &[Flag] {
        &self.flags
    }
}
