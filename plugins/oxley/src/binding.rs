//! From the orthogonal solutions to the forces on an edge.
//!
//! ```text
//! Fc = b (kc h + kte)    Ff = b (kf h + kfe)    with kc and kf at the normal rake and the element's speed
//! Fl = b h (kc (sin λ − cos λ sin γ tan λ) − kf cos γ tan λ)/(sin λ sin γ tan λ + cos λ)
//! ```
//!
//! The chip flows at the angle λ, by Stabler's rule. As far as `metal` takes over, it replaces all
//! of these, since its constants already hold an edge's rounding.

use std::sync::Arc;

use cutforce_api::{
    Abilities, BoundLaw, Chips, Detail, Elements, Flag, ForceLaw, Forces, Problem, math,
};

use crate::table::{Node, RAKE, Row, SPEED, THICKNESS, Table};

/// In m²/s. Titanium and nickel alloys lie below it, and stainless steel just above.
const SEGMENTING: f64 = 3.6e-6;
/// Below this trust, or below this shear angle in degrees, a chip has no details.
const SOLVED: [f64; 2] = [0.5, 8.0];

pub struct Oxley {
    pub table: Arc<Table>,
    /// kte and kfe.
    pub edge: [f64; 2],
}

/// The cells of a rake and a speed, and how far they lie within them.
type Place = [(usize, f64); 2];

struct Element {
    width: f64,
    place: Place,
    /// Elements in a row that have one place share this number.
    group: usize,
    /// Fl for each N of the theory's Fc and Ff, and of the Fc of `metal`.
    lateral: [f64; 3],
}

struct Bound {
    table: Arc<Table>,
    edge: [f64; 2],
    elements: Vec<Element>,
    flags: Vec<Flag>,
}

impl ForceLaw for Oxley {
    fn bind(&self, given: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        let mut elements: Vec<Element> = Vec::with_capacity(given.len());
        for i in 0..given.len() {
            let ((sin_gamma, cos_gamma), (sin, cos)) =
                (given.rake[i].sin_cos(), given.inclination[i].sin_cos());
            // It would vanish where the chip flows along the edge.
            let across = (sin * sin_gamma * sin + cos * cos).max(0.2);
            let place = [RAKE.place(given.rake[i].to_degrees()), SPEED.place(given.speed[i].ln())];
            let is_near = |last: &&Element| {
                last.place.iter().zip(place).all(|(a, b)| a.0 == b.0 && (a.1 - b.1).abs() < 1e-11)
            };
            let (place, group) =
                elements.last().filter(is_near).map_or((place, i), |last| (last.place, last.group));
            let lateral =
                [sin * cos * (1.0 - sin_gamma) / across, -cos_gamma * sin / across, 0.5 * sin];
            elements.push(Element { width: given.width[i], place, group, lateral });
        }
        let material = &self.table.material;
        let unsuited = (material.diffusivity(material.temperature) < SEGMENTING).then(|| {
            let problem = Problem::new("the metal conducts so little heat that its chips are segmented, as titanium's are, which Oxley's theory does not describe");
            Flag::strained((0..given.len()).collect(), problem.cure("take forces from the `metal` law, and the temperatures as a trend only"))
        });
        Ok(Box::new(Bound {
            table: self.table.clone(),
            edge: self.edge,
            elements,
            flags: unsuited.into_iter().collect(),
        }))
    }

    fn abilities(&self) -> Abilities {
        Abilities::READS_RAKE | Abilities::READS_SPEED | Abilities::GIVES_TEMPERATURE
    }
}

impl Bound {
    /// Hands `take` each chip's number, its element, and some `values` of the table between its nodes.
    #[inline]
    fn interpolate<const N: usize>(
        &self,
        chips: Chips<'_>,
        values: impl Fn(&Node) -> &[f64; N],
        mut take: impl FnMut(usize, &Element, [f64; N]),
    ) {
        const { assert!(THICKNESS.count <= u128::BITS as usize) };
        let mut logarithms = chips.thickness.to_vec();
        math::ln(&mut logarithms);
        // The nodes of one group, blended for its rake and speed as its chips come to need them.
        let (mut blended, mut is_blended) = ([[0.0; N]; THICKNESS.count], 0_u128);
        let mut known: Option<(usize, [(&Row, f64); 4])> = None;
        for (chip, (&element, &ln_h)) in chips.element.iter().zip(&logarithms).enumerate() {
            let (element, (cell, share)) =
                (&self.elements[element as usize], THICKNESS.place(ln_h));
            let corners = match &known {
                Some((group, corners)) if *group == element.group => corners,
                _ => {
                    is_blended = 0;
                    &known.insert((element.group, self.corners(element.place))).1
                }
            };
            if (is_blended >> cell) & 3 != 3 {
                for (node, blended) in (cell..).zip(&mut blended[cell..cell + 2]) {
                    let mut sum = [0.0; N];
                    for (row, weight) in corners {
                        let own = values(self.table.node(row, node));
                        sum.iter_mut().zip(own).for_each(|(sum, value)| *sum += weight * value);
                    }
                    *blended = sum;
                }
                is_blended |= 3 << cell;
            }
            let (below, above) = (&blended[cell], &blended[cell + 1]);
            take(chip, element, std::array::from_fn(|i| below[i] + share * (above[i] - below[i])));
        }
    }

    /// The table's rows around a place, with their weights.
    #[inline(always)]
    fn corners(&self, [(rake, a), (speed, b)]: Place) -> [(&Row, f64); 4] {
        [
            (self.table.row(rake, speed), (1.0 - a) * (1.0 - b)),
            (self.table.row(rake, speed + 1), (1.0 - a) * b),
            (self.table.row(rake + 1, speed), a * (1.0 - b)),
            (self.table.row(rake + 1, speed + 1), a * b),
        ]
    }
}

impl BoundLaw for Bound {
    fn forces(&self, chips: Chips<'_>, out: Forces<'_>) -> Result<(), Problem> {
        let [kte, kfe] = self.edge;
        self.interpolate(
            chips,
            |node| &node.forces,
            |chip, element, [kc, kf, metal_c, metal_f, share]| {
                let (b, h, lateral) = (element.width, chips.thickness[chip], element.lateral);
                out.cutting[chip] = b * ((kc + metal_c) * h + share * kte);
                out.feed[chip] = b * ((kf + metal_f) * h + share * kfe);
                out.lateral[chip] =
                    b * h * (lateral[0] * kc + lateral[1] * kf + lateral[2] * metal_c);
            },
        );
        Ok(())
    }

    fn flags(&self) -> &[Flag] {
        &self.flags
    }

    fn review(&self, details: &[Detail], shares: &[f64]) -> Vec<Problem> {
        Vec::from_iter(crate::review::doubt(details, shares))
    }

    fn details(&self, chips: Chips<'_>) -> Result<Vec<Detail>, Problem> {
        const NAMES: [&str; 8] = [
            "temperature_c",
            "shear_angle_deg",
            "contact_length_mm",
            "chip_thickness_mm",
            "shear_zone_temperature_c",
            "homologous_temperature",
            "times_metal",
            "solved",
        ];
        let mut details = NAMES.map(|name| Detail {
            name: name.into(),
            values: Vec::with_capacity(chips.element.len()),
        });
        self.interpolate(
            chips,
            |node| &node.details,
            |chip, _, sums| {
                let (trust, h) = (sums[0], chips.thickness[chip]);
                let is_solved = trust >= SOLVED[0] && sums[1].to_degrees() >= SOLVED[1] * trust;
                let [_, phi, chip, contact, t1, t2, ratio] =
                    sums.map(|sum| if is_solved { sum / trust } else { f64::NAN });
                let values = [
                    t2,
                    phi.to_degrees(),
                    contact * h,
                    chip * h,
                    t1,
                    self.table.material.homologous(t2),
                    ratio,
                    trust,
                ];
                details
                    .iter_mut()
                    .zip(values)
                    .for_each(|(detail, value)| detail.values.push(value));
            },
        );
        Ok(details.into())
    }
}
