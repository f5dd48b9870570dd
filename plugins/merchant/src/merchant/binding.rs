//! The law on a zone's elements and on batches of chips, with what to say of them.

use cutforce_api::{Abilities, BoundLaw, Chips, Detail, Elements, Flag, ForceLaw, Forces, Problem};

use super::{Merchant, Plane};

/// A resultant of this many times tau0 b h is several times that of any ordinary cut.
const NEAR_POLE: f64 = 20.0;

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
        let mut flags = Vec::from_iter(first_reason.map(|(reason, rake)| {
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
        let is_near_pole =
            |&i: &usize| planes[i].specific[0].hypot(planes[i].specific[1]) > NEAR_POLE * self.tau0;
        let steep: Vec<usize> = (0..planes.len()).filter(is_near_pole).collect();
        if let Some(phi) = steep.iter().map(|&i| planes[i].shear_angle).min_by(f64::total_cmp) {
            let message = format!(
                "Merchant's law is near its pole, where forces grow without end: the shear angle falls to {:.1}°",
                phi.to_degrees()
            );
            let cure = "give so blunt an edge another law under `zones`, or name a `material` in place of the law";
            flags.push(Flag::strained(steep, Problem::new(message).cure(cure)));
        }
        Ok(Box::new(Bound {
            planes,
            width: elements.width.clone(),
            ploughing: [self.kte, self.kfe, 0.0],
            flags,
        }))
    }

    fn abilities(&self) -> Abilities {
        Abilities::READS_RAKE | Abilities::READS_SPEED.only_if(self.friction_exponent != 0.0)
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
