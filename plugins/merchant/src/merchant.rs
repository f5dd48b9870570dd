//! The shear plane, with a stress that rises with pressure and a friction that falls with speed.

use std::f64::consts::FRAC_PI_2;

use cutforce_api::{
    BoundLaw, Chips, Description, Detail, Elements, Flag, ForceLaw, Forces, Param, Plugin, Problem,
    Values,
};

pub fn plugin() -> Plugin {
    let ratio = |name, meaning| Param::number(name, "", meaning);
    let edge = |name, meaning| Param::number(name, "N/mm", meaning).within(0.0, 1e5).or(0.0);
    let params = vec![
        Param::number("tau0", "N/mm²", "Shear stress at zero pressure")
            .above(0.0)
            .at_most(1e5)
            .usually(10.0, 5000.0),
        ratio("pressure_factor", "Rise of the shear stress with normal stress (Bridgman)")
            .within(-1.0, 2.0)
            .or(0.0),
        Param::number(
            "a1",
            "°",
            "Shear angle φ = a1 + a2 (γ − β); by default arccot(pressure_factor)/2",
        )
        .above(0.0)
        .below(90.0)
        .usually(5.0, 80.0)
        .optional(),
        ratio("a2", "Slope of the shear angle").within(-1.0, 2.0).or(0.5),
        ratio("friction", "Friction coefficient μ = tan β, at friction_speed").within(0.0, 5.0),
        ratio("friction_exponent", "μ scales with (sliding speed/friction_speed) to this power")
            .within(-1.0, 1.0)
            .or(0.0),
        Param::number("friction_speed", "m/min", "The sliding speed at which `friction` holds")
            .within(1e-3, 1e6)
            .optional(),
        ratio("friction_min", "Least μ").within(0.0, 5.0).or(0.0),
        ratio("friction_max", "Greatest μ").within(0.0, 5.0).or(5.0),
        ratio("sliding_ratio", "Sliding speed over the chip's speed")
            .above(0.0)
            .at_most(10.0)
            .or(1.0),
        ratio("chip_flow", "Chip flow angle over inclination; 1 is Stabler's rule")
            .within(0.0, 2.0)
            .or(1.0),
        edge("kte", "Ploughing: cutting force per edge width"),
        edge("kfe", "Ploughing: feed force per edge width"),
    ];
    let about = Description::new(
        "merchant",
        "Oblique cutting on a shear plane, from stress and friction",
        "Naisson's modified Merchant model of drilling, in the standard forms of Merchant, \
         Bridgman, Stabler and Oxley",
        params,
    );
    Plugin::law(about, Merchant::new)
}

#[derive(Clone, Copy)]
struct Merchant {
    tau0: f64,
    pressure_factor: f64,
    a1: f64,
    a2: f64,
    friction: f64,
    friction_exponent: f64,
    friction_speed: f64,
    friction_range: [f64; 2],
    sliding_ratio: f64,
    chip_flow: f64,
    kte: f64,
    kfe: f64,
}

/// The state of one element's shear plane. None of it depends on the chip's thickness.
#[derive(Clone, Copy, Default)]
struct Plane {
    shear_angle: f64,
    friction: f64,
    sliding_speed: f64,
    shear_stress: f64,
    chip_flow: f64,
    /// The chip's thickness over h.
    compression: f64,
    /// Fc, Ff and Fl over b h.
    specific: [f64; 3],
}

impl Merchant {
    fn new(values: &Values) -> Result<Self, Problem> {
        let pressure_factor = values.number("pressure_factor")?;
        let (friction_exponent, friction_speed) =
            (values.number("friction_exponent")?, values.get("friction_speed"));
        if friction_exponent != 0.0 && friction_speed.is_none() {
            return Err(Problem::at(
                "friction_exponent",
                "`friction_exponent` needs a `friction_speed`",
            )
            .cure("add the sliding speed at which `friction` was measured"));
        }
        let friction_range = [values.number("friction_min")?, values.number("friction_max")?];
        if friction_range[0] > friction_range[1] {
            return Err(Problem::at("friction_min", "`friction_min` is above `friction_max`")
                .cure("swap them"));
        }
        Ok(Self {
            tau0: values.number("tau0")?,
            pressure_factor,
            a1: values.angle("a1").unwrap_or((FRAC_PI_2 - pressure_factor.atan()) / 2.0),
            a2: values.number("a2")?,
            friction: values.number("friction")?,
            friction_exponent,
            friction_speed: friction_speed.unwrap_or(1.0),
            friction_range,
            sliding_ratio: values.number("sliding_ratio")?,
            chip_flow: values.number("chip_flow")?,
            kte: values.number("kte")?,
            kfe: values.number("kfe")?,
        })
    }

    fn friction_at(&self, sliding_speed: f64) -> f64 {
        let factor = (sliding_speed.max(1e-12) / self.friction_speed).powf(self.friction_exponent);
        (self.friction * factor).clamp(self.friction_range[0], self.friction_range[1])
    }

    fn shear_angle(&self, gamma: f64, mu: f64) -> f64 {
        self.a1 + self.a2 * (gamma - mu.atan())
    }

    fn sliding_speed(&self, gamma: f64, phi: f64, speed: f64) -> f64 {
        self.sliding_ratio * speed * phi.sin() / (phi - gamma).cos()
    }

    /// The μ at which friction, shear angle and sliding speed agree, by Steffensen's iteration.
    fn settle(&self, gamma: f64, speed: f64) -> Option<f64> {
        let next =
            |mu| self.friction_at(self.sliding_speed(gamma, self.shear_angle(gamma, mu), speed));
        let mut mu = self.friction_at(self.sliding_ratio * speed);
        for _ in 0..200 {
            let once = next(mu);
            if (once - mu).abs() < 1e-13 {
                return Some(once);
            }
            let twice = next(once);
            let rate = (twice - once) / (once - mu);
            mu = if rate < 0.8 { mu + (once - mu) / (1.0 - rate) } else { twice };
        }
        None
    }

    fn plane(&self, gamma: f64, lambda: f64, speed: f64) -> Result<Plane, &'static str> {
        let mu = self.settle(gamma, speed).ok_or("friction and sliding speed do not settle")?;
        let (beta, phi) = (mu.atan(), self.shear_angle(gamma, mu));
        let resultant_angle = phi + beta - gamma;
        if phi <= 0.0 {
            return Err("the shear angle is not above zero");
        }
        if resultant_angle.abs() >= FRAC_PI_2
            || (phi - gamma).abs() >= FRAC_PI_2
            || phi >= FRAC_PI_2
        {
            return Err("φ + β − γ reaches 90°, so no force can shear the chip");
        }
        let relief = 1.0 - self.pressure_factor * resultant_angle.tan(); // Bridgman
        if relief <= 0.0 {
            return Err("the shear stress has no positive value");
        }
        let tau = self.tau0 / relief;
        let resultant = tau / (phi.sin() * resultant_angle.cos());
        let (fc, ff) = (resultant * (beta - gamma).cos(), resultant * (beta - gamma).sin());

        let eta = self.chip_flow * lambda;
        let across = lambda.sin() * gamma.sin() * eta.tan() + lambda.cos();
        if eta.abs() >= FRAC_PI_2 || across <= 0.0 {
            return Err("the chip would flow along the edge");
        }
        // Oxley
        let fl = (fc * (lambda.sin() - lambda.cos() * gamma.sin() * eta.tan())
            - ff * gamma.cos() * eta.tan())
            / across;
        Ok(Plane {
            shear_angle: phi,
            friction: mu,
            sliding_speed: self.sliding_speed(gamma, phi, speed),
            shear_stress: tau,
            chip_flow: eta,
            compression: (phi - gamma).cos() / phi.sin(),
            specific: [fc, ff, fl],
        })
    }
}

impl ForceLaw for Merchant {
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        let (mut planes, mut refused, mut first_reason) = (Vec::new(), Vec::new(), None);
        for i in 0..elements.len() {
            let plane = self.plane(elements.rake[i], elements.inclination[i], elements.speed[i]);
            if let Err(reason) = plane {
                first_reason.get_or_insert((reason, elements.rake[i].to_degrees()));
                refused.push(i);
            }
            planes.push(plane.unwrap_or_default());
        }
        let flags = Vec::from_iter(first_reason.map(|(reason, rake)| {
            let problem = Problem::new(format!(
                "Merchant's law does not apply at a rake of {rake:.1}°: {reason}"
            ));
            Flag::refusal(
                refused,
                problem.cure(
                    "on a drill, clear these radii with `workpiece.pilot_diameter`, or give the \
                     zone another law, as in `zones: {chisel: {type: indentation, shear_strength: \
                     600}}`; else check the friction and shear angle",
                ),
            )
        }));
        Ok(Box::new(Bound {
            planes,
            width: elements.width.clone(),
            ploughing: [self.kte, self.kfe, 0.0],
            flags,
        }))
    }
}

struct Bound {
    planes: Vec<Plane>,
    width: Vec<f64>,
    ploughing: [f64; 3],
    flags: Vec<Flag>,
}

impl BoundLaw for Bound {
    fn forces(&self, chips: Chips<'_>, mut out: Forces<'_>) -> Result<(), Problem> {
        out.fill(chips, |e, h| {
            [0, 1, 2].map(|i| self.width[e] * (self.planes[e].specific[i] * h + self.ploughing[i]))
        });
        Ok(())
    }

    fn flags(&self) -> &[Flag] {
        &self.flags
    }

    fn details(&self, chips: Chips<'_>) -> Result<Vec<Detail>, Problem> {
        let column = |name: &str, value: fn(&Plane, f64) -> f64| Detail {
            name: name.into(),
            values: chips.iter().map(|(element, h)| value(&self.planes[element], h)).collect(),
        };
        Ok(vec![
            column("shear_angle_deg", |plane, _| plane.shear_angle.to_degrees()),
            column("friction", |plane, _| plane.friction),
            column("sliding_speed_m_per_min", |plane, _| plane.sliding_speed),
            column("shear_stress_mpa", |plane, _| plane.shear_stress),
            column("chip_flow_deg", |plane, _| plane.chip_flow.to_degrees()),
            column("chip_thickness_mm", |plane, h| plane.compression * h),
        ])
    }
}
