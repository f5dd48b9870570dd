//! The law on a zone's elements and on batches of chips, with what to say of them.

use cutforce_api::{BoundLaw, Chips, Detail, Elements, Flag, ForceLaw, Forces, Problem};

use super::{Merchant, Plane};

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
