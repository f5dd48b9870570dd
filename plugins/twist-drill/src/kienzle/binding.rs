//! The law on a zone's elements and on batches of chips, with what to say of them.

use cutforce_api::{Abilities, BoundLaw, Chips, Elements, Flag, ForceLaw, Forces, Problem, math};

use super::{Angles, Correction, Force, Kienzle, LETTERS};

impl ForceLaw for Kienzle {
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        let shared = self.crossover.then(|| crossover(elements)).flatten();
        let angles: Vec<Angles> = (elements.rake.iter().zip(&elements.inclination))
            .map(|(rake, &own)| Angles {
                below_reference: (self.reference_rake - rake).to_degrees(),
                inclination: shared.unwrap_or(own).to_degrees(),
            })
            .collect();
        let powers = self.forces.each_ref().map(|force| self.powers(force, elements, &angles));
        let axial = self
            .axial_feed_force
            .then(|| elements.edge_angle.iter().map(|kappa| kappa.sin_cos()).collect());
        Ok(Box::new(Bound {
            powers,
            axial,
            min_thickness: self.min_thickness,
            flags: self.flags(elements, &angles),
        }))
    }

    fn abilities(&self) -> Abilities {
        // At the crossover, the rake chooses the inclination.
        let reads_rake = |force: &Force| {
            let is_term = |c: Correction| c.rake != 0.0 || (self.crossover && c.inclination != 0.0);
            force.k11 != 0.0 && (is_term(force.c_k) || is_term(force.c_m))
        };
        Abilities::CUTTING_READS_RAKE.only_if(reads_rake(&self.forces[0]))
            | Abilities::FEED_READS_RAKE.only_if(reads_rake(&self.forces[1]))
            | Abilities::READS_SPEED.only_if(self.speed_exponent != 0.0)
    }
}

impl Kienzle {
    fn powers(&self, force: &Force, elements: &Elements, angles: &[Angles]) -> Option<Power> {
        if force.k11 == 0.0 {
            return None;
        }
        let mut scale: Vec<f64> = angles
            .iter()
            .zip(&elements.width)
            .map(|(&angles, b)| force.power(angles).0 * b)
            .collect();
        if self.speed_exponent != 0.0 {
            for (scale, speed) in scale.iter_mut().zip(&elements.speed) {
                *scale *= (speed / self.reference_speed).powf(self.speed_exponent);
            }
        }
        Some(Power {
            scale,
            exponent: angles.iter().map(|&angles| force.power(angles).1).collect(),
        })
    }

    fn flags(&self, elements: &Elements, angles: &[Angles]) -> Vec<Flag> {
        let (mut flags, all) = (Vec::new(), || 0..angles.len());
        for (letter, force) in
            LETTERS.iter().zip(&self.forces).filter(|(_, force)| force.k11 != 0.0)
        {
            for (symbol, c) in [('k', force.c_k), ('m', force.c_m)] {
                if angles.iter().fold(false, |any, &angles| any | (c.at(angles) < 0.0)) {
                    let angle = if c.rake == 0.0 { "inclination" } else { "rake" };
                    let problem = Problem::at(
                        format!("{symbol}{letter}_{angle}"),
                        format!(
                            "the correction of {symbol}{letter} falls below zero, and is held at zero"
                        ),
                    );
                    flags.push(Flag::warning(
                        all().filter(|&i| c.at(angles[i]) < 0.0).collect(),
                        problem
                            .cure("lower its percentages, or give the zone constants of its own"),
                    ));
                }
            }
            if force.m > 1.0 && self.min_thickness == 0.0 {
                let problem = Problem::at(
                    format!("m{letter}"),
                    format!(
                        "with m{letter} above 1, the force grows without end as the chip thins"
                    ),
                );
                flags.push(Flag::warning(all().collect(), problem.cure("set `min_thickness`")));
            }
        }
        if self.forces[2].k11 != 0.0 {
            // The passive force of turning lies along the edge only where that is square to the feed.
            // On a rotating tool, nothing but an inclination pushes along the edge.
            let is_misplaced = |&i: &usize| {
                (elements.edge_angle[i].to_degrees() - 90.0).abs() > 20.0
                    && (elements.radius[i] == 0.0 || elements.inclination[i].to_degrees() < 2.0)
            };
            let problem = Problem::at(
                "kp11",
                "`kp11` pushes along the edge, which is not where a passive force from turning acts on it",
            );
            flags.push(Flag::strained(
                all().filter(is_misplaced).collect(),
                problem.cure("set `kp11: 0`, or name a `material` in place of the law"),
            ));
        }
        let has_rake_term = |force: &Force| force.c_k.rake != 0.0 || force.c_m.rake != 0.0;
        if self.reference_rake != 0.0 && !self.forces.iter().any(has_rake_term) {
            let problem = Problem::at(
                "reference_rake",
                "the rake is over 5° from `reference_rake`, but the law has no rake term",
            );
            let elsewhere = all().filter(|&i| angles[i].below_reference.abs() > 5.0);
            flags.push(Flag::strained(
                elsewhere.collect(),
                problem.cure("give `kc_rake` and `kf_rake`, or name a `material`"),
            ));
        }
        if !self.has_feed_force {
            let problem =
                Problem::new("without `kf11` there is no feed force, so thrust is too low")
                    .cure("give `kf11` and `mf`, name a `material` in place of the law, or give `kf11: 0` if only torque and power matter");
            flags.push(Flag::warning(all().collect(), problem));
        }
        flags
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
