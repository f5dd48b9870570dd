//! What happens along the edge: means over a revolution, and the chip at one angle.

use std::f64::consts::TAU;

use cutforce_api::{ChipList, Detail, Element};
use indexmap::IndexMap;

use crate::data::table::{Column, Table};
use crate::engine::cutting::job::Job;
use crate::engine::cutting::loads::{heading, turn};
use crate::engine::cutting::resultant::Resultant;
use crate::engine::run::SteadyLoads;
use crate::io::error::{Error, Result};

/// One element over a steady revolution.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// The share of the time that it cuts.
    pub engaged: f64,
    /// Its mean h, Fc, Ff and Fl while it does.
    pub means: [f64; 4],
}

pub struct Distribution {
    /// By element of the edge.
    pub tallies: Vec<Tally>,
    /// What the laws add, by element; NaN where there is no value.
    details: IndexMap<String, Vec<f64>>,
}

impl Distribution {
    pub fn new(job: &Job<'_>, resultant: &mut Resultant, steady: &SteadyLoads) -> Result<Self> {
        let (count, steps) = (job.mesh.edge.elements().len(), steady.distinct_steps(job));
        let (mut tallies, mut details) =
            (vec![Tally::default(); count], IndexMap::<String, Vec<f64>>::new());
        for (zone, elements) in job.mesh.zones.iter().enumerate() {
            let Some(bound) = job.laws.of(0, zone) else { continue };
            let tallies = &mut tallies[elements.clone()];
            for step in 0..steps {
                resultant.chips.restart(elements.start);
                steady.chips(job, job.instants[step], zone, &mut resultant.chips);
                if !resultant.chips.is_empty() {
                    resultant.evaluate_at(
                        job,
                        bound,
                        zone,
                        job.steady_lay(job.instants[step].heading),
                    )?;
                }
                for (i, ((element, h), weight)) in
                    resultant.chips.chips().iter().zip(resultant.chips.weights()).enumerate()
                {
                    let (tally, share) = (&mut tallies[element], weight / steps as f64);
                    tally.engaged += share;
                    let values =
                        [h, resultant.forces[0][i], resultant.forces[1][i], resultant.forces[2][i]];
                    tally.means.iter_mut().zip(values).for_each(|(mean, value)| {
                        *mean += (value - *mean) * share / tally.engaged.max(1e-300)
                    });
                }
            }
            let cutting = (0..).zip(&*tallies).filter(|(_, tally)| tally.means[0] > 0.0);
            resultant.chips.restart(0);
            cutting.for_each(|(index, tally)| resultant.chips.push(index, tally.means[0], 1.0));
            if resultant.chips.is_empty() {
                continue;
            }
            resultant.evaluate_at(job, bound, zone, job.steady_lay(job.instants[0].heading))?;
            let element = resultant.chips.chips().element;
            for Detail { name, values } in resultant.details(job, bound)? {
                let column = details.entry(name).or_insert_with(|| vec![f64::NAN; count]);
                let finite = element.iter().zip(values).filter(|(_, value)| value.is_finite());
                finite.for_each(|(&index, value)| column[elements.start + index as usize] = value);
            }
        }
        Ok(Self { tallies, details })
    }

    /// The mean over the edge of each detail that every cutting element has.
    pub fn means(&self, job: &Job<'_>) -> Vec<(String, f64)> {
        self.details
            .keys()
            .filter_map(|name| Some((name.clone(), self.mean(job, name, 0..self.tallies.len())?)))
            .collect()
    }

    /// The mean thickness of the formed chip over some elements, if their laws predict it.
    pub fn formed_chip(&self, job: &Job<'_>, elements: std::ops::Range<usize>) -> Option<f64> {
        self.mean(job, "chip_thickness_mm", elements)
    }

    /// The mean of a detail, weighted by the area of each element's chip.
    fn mean(&self, job: &Job<'_>, detail: &str, elements: std::ops::Range<usize>) -> Option<f64> {
        let values = self.details.get(detail)?;
        let area = |i: usize| self.tallies[i].means[0] * job.mesh.edge.elements()[i].width;
        let cutting = || elements.clone().filter(|&i| area(i) > 0.0);
        Some(cutting().map(|i| area(i) * values[i]).sum::<f64>() / cutting().map(area).sum::<f64>())
            .filter(|mean| mean.is_finite())
    }

    /// One row for each element of each tooth.
    pub fn table(&self, job: &Job<'_>) -> Table {
        let (outline, elements) = (&job.mesh.outline, job.mesh.edge.elements());
        let mut order: Vec<(usize, usize)> = (0..outline.repeats)
            .flat_map(|copy| (0..elements.len()).map(move |i| (copy, i)))
            .collect();
        let tooth = |&(copy, i): &(usize, usize)| copy * outline.teeth() + elements[i].span.tooth;
        order.sort_by(|a, b| {
            tooth(a)
                .cmp(&tooth(b))
                .then(along_edge(&elements[a.1]).total_cmp(&along_edge(&elements[b.1])))
        });
        let column = |value: &dyn Fn(usize, &Element) -> f64| {
            Column::from_iter(order.iter().map(|&(_, i)| value(i, &elements[i])))
        };
        let position = |axis: usize| {
            let turned = |&(copy, i): &(usize, usize)| {
                turn(
                    elements[i].direction * elements[i].radius,
                    heading(copy as f64 / outline.repeats as f64),
                )[axis]
            };
            Column::from_iter(order.iter().map(turned))
        };
        let per_width =
            |force: usize| column(&|i, element| self.tallies[i].means[force] / element.width);
        let mut table = Table::from_iter([
            ("tooth", Column::from_iter(order.iter().map(|row| tooth(row) as f64))),
            (
                "zone",
                Column::from_iter(
                    order.iter().map(|&(_, i)| outline.zones[elements[i].span.zone].clone()),
                ),
            ),
            ("radius_mm", column(&|_, element| element.radius)),
            ("height_mm", column(&|_, element| element.height)),
            ("x_mm", position(0)),
            ("y_mm", position(1)),
            ("width_mm", column(&|_, element| element.width)),
            ("rake_deg", column(&|_, element| element.rake.to_degrees())),
            ("inclination_deg", column(&|_, element| element.tan_inclination.atan().to_degrees())),
            (
                "kappa_deg",
                column(&|_, element| element.sin_kappa.atan2(element.cos_kappa).to_degrees()),
            ),
            ("speed_m_per_min", column(&|_, element| job.mesh.speed_of(element, &job.motion))),
            ("engaged", column(&|i, _| self.tallies[i].engaged.min(1.0))),
            ("uncut_chip_thickness_mm", column(&|i, _| self.tallies[i].means[0])),
            ("cutting_n_per_mm", per_width(1)),
            ("feed_n_per_mm", per_width(2)),
            ("lateral_n_per_mm", per_width(3)),
        ]);
        for (name, values) in &self.details {
            let name = if table.has(name) { format!("law.{name}") } else { name.clone() };
            table.set(&name, column(&|i, _| values[i]));
        }
        table
    }
}

/// A key that sorts elements along an edge: down an inner wall, outwards, and up the flank.
fn along_edge(element: &Element) -> f64 {
    match element.is_upright() {
        true => element.cos_kappa.signum() * (1e6 + element.height),
        false => element.radius,
    }
}

/// The chip of one tooth, when its corner points at `angle` in the cut's frame.
pub fn section(job: &Job<'_>, steady: &SteadyLoads, tooth: usize, angle: f64) -> Result<Table> {
    let (outline, elements) = (&job.mesh.outline, job.mesh.edge.elements());
    let teeth = outline.teeth() * outline.repeats;
    if tooth >= teeth {
        return Err(Error::input(format!("the tool has no tooth {tooth}"))
            .cure(format!("count its {teeth} teeth from 0")));
    }
    let mut own: Vec<usize> = (0..elements.len())
        .filter(|&i| elements[i].span.tooth == tooth % outline.teeth())
        .collect();
    own.sort_by(|&a, &b| along_edge(&elements[a]).total_cmp(&along_edge(&elements[b])));
    let corner = own
        .iter()
        .map(|&i| &elements[i])
        .rfind(|element| !element.is_upright())
        .or(own.first().map(|&i| &elements[i]));
    let turns = ((angle - corner.map_or(0.0, Element::azimuth)) / TAU).rem_euclid(1.0);
    let mut instant =
        job.instants[((1.0 - turns) * job.steps() as f64).round() as usize % job.steps()];
    (instant.angle, instant.heading) = (TAU * (turns - 1.0), heading(turns));

    let mut chips = ChipList::default();
    (0..job.mesh.zones.len()).for_each(|zone| steady.chips(job, instant, zone, &mut chips));
    let mut cut = vec![(0.0, 0.0); elements.len()];
    chips.chips().iter().zip(chips.weights()).for_each(|((i, h), &weight)| cut[i] = (h, weight));
    let column = |value: &dyn Fn(&Element, f64, f64) -> f64| {
        Column::from_iter(own.iter().map(|&i| value(&elements[i], cut[i].0, cut[i].1)))
    };
    Ok(Table::from_iter([
        (
            "zone",
            Column::from_iter(own.iter().map(|&i| outline.zones[elements[i].span.zone].clone())),
        ),
        ("radius_mm", column(&|element, _, _| element.radius)),
        ("height_mm", column(&|element, _, _| element.height)),
        ("width_mm", column(&|element, _, _| element.width)),
        (
            "kappa_deg",
            column(&|element, _, _| element.sin_kappa.atan2(element.cos_kappa).to_degrees()),
        ),
        ("engaged", column(&|_, _, weight| weight)),
        ("uncut_chip_thickness_mm", column(&|_, h, _| h)),
        ("area_mm2", column(&|element, h, weight| element.width * h * weight)),
        (
            "surface_radius_mm",
            column(&|element, h, weight| element.radius - h * weight * element.cos_kappa),
        ),
        (
            "surface_height_mm",
            column(&|element, h, weight| element.height + h * weight * element.sin_kappa),
        ),
    ]))
}

/// The greatest mean chip thickness along the edge.
pub fn thickest_chip(
    job: &Job<'_>,
    resultant: &mut Resultant,
    steady: &SteadyLoads,
) -> Result<f64> {
    Ok(Distribution::new(job, resultant, steady)?
        .tallies
        .iter()
        .map(|tally| tally.means[0])
        .fold(0.0, f64::max))
}
