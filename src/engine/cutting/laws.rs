//! Builds the model's laws, and binds one to each zone of each layer.

use cutforce_api::{Abilities, BoundLaw, Element, Elements, ForceLaw, Motion, Plugin, math};

use super::fibres::Fibres;
use super::mesh::Mesh;
use super::wear;
use crate::io::error::{Error, Result, unknown};
use crate::model::checked::Checked;
use crate::model::checking::validity::{DIAMETER, RAKE, SPEED, Validity, holds};
use crate::model::workpiece::Workpiece;

#[derive(Default)]
pub struct Laws {
    /// By the place of their section in the model, once they are needed.
    built: Vec<Option<Box<dyn ForceLaw>>>,
    /// By layer and zone. A zone that cannot cut has none.
    bound: Vec<Vec<Option<Bound>>>,
}

pub struct Bound {
    pub law: Box<dyn BoundLaw>,
    /// The place of its section in the model.
    pub section: usize,
    pub abilities: Abilities,
    /// Whether it has ranges of validity, or flags that go by the share of the load.
    pub needs_survey: bool,
    /// By element, whether its rake, speed or tool is outside those ranges. Empty if none is.
    strays: Vec<bool>,
    /// Set if the law reads the angle to a laminate's fibres.
    pub fibres: Option<Fibres>,
}

impl Bound {
    pub fn has_strays(&self) -> bool {
        !self.strays.is_empty()
    }

    #[inline]
    pub fn strays(&self, element: usize) -> bool {
        self.strays.get(element) == Some(&true)
    }
}

impl Laws {
    /// Forgets the elements, but keeps the coefficients.
    pub fn unbind(&mut self) {
        self.bound.clear();
    }

    /// Binds the first `layers` layers, if they are not yet.
    pub fn bind(
        &mut self,
        model: &Checked,
        workpiece: &Workpiece,
        mesh: &Mesh,
        motion: &Motion,
        layers: usize,
    ) -> Result<()> {
        if self.bound.is_empty() {
            check_zones(model, mesh)?;
            self.built.resize_with(model.laws.len(), || None);
        }
        for (number, layer) in
            model.layer_laws.iter().enumerate().take(layers).skip(self.bound.len())
        {
            let has_plies = workpiece.laminates[number]
                .as_ref()
                .is_some_and(|laminate| !laminate.plies.is_empty());
            let mut zones = Vec::new();
            for (zone, name) in mesh.outline.zones.iter().enumerate() {
                if mesh.zones[zone].is_empty() {
                    zones.push(None);
                    continue;
                }
                let own = layer.zones.iter().find(|law| law.name.eq_ignore_ascii_case(name));
                let index = match (own, &layer.shared) {
                    (Some(own), _) => own.section,
                    (None, Ok(shared)) => *shared,
                    (None, Err(error)) if layer.zones.is_empty() => return Err(error.clone()),
                    (None, Err(error)) => {
                        return Err(error
                            .clone()
                            .about(format!("the zone `{name}` has no law of its own")));
                    }
                };
                let (mut elements, validity) =
                    (columns(mesh, zone, motion), &model.laws[index].about.validity);
                elements.fibre_angle = vec![if has_plies { 0.0 } else { f64::NAN }; elements.len()];
                let law = self.build(model, index)?;
                let abilities = law.abilities();
                let (fibres, copies) = (has_plies && abilities.has(Abilities::READS_FIBRE_ANGLE))
                    .then(|| Fibres::new(number, &elements, mesh.elements_of(zone)))
                    .unzip();
                let law = law.bind(copies.as_ref().unwrap_or(&elements));
                let law = law.map_err(|problem| model.locate(&model.laws[index], problem))?;
                let law = wear::add(
                    law,
                    copies.as_ref().unwrap_or(&elements),
                    model,
                    number,
                    mesh,
                    motion,
                )?;
                let is_strained =
                    law.flags().iter().any(|flag| flag.by_share && !flag.elements.is_empty());
                zones.push(Some(Bound {
                    law,
                    section: index,
                    abilities,
                    needs_survey: validity.is_stated() || is_strained,
                    strays: strays(validity, mesh, &elements),
                    fibres,
                }));
            }
            self.bound.push(zones);
        }
        Ok(())
    }

    fn build(&mut self, model: &Checked, index: usize) -> Result<&dyn ForceLaw> {
        let section = &model.laws[index];
        let law = match (
            self.built[index].take(),
            section.about.plugin.as_ref().map(|entry| &entry.plugin),
        ) {
            (Some(law), _) => law,
            (None, Some(Plugin::Law(_, build))) => {
                build(&section.values).map_err(|problem| model.locate(section, problem))?
            }
            (None, _) => return Err(Error::input(format!("`{}` is no law", section.about.path))),
        };
        Ok(&**self.built[index].insert(law))
    }

    /// Whether any law of a layer has any of `abilities`.
    pub fn any_has(&self, layer: usize, abilities: Abilities) -> bool {
        self.of_layer(layer).any(|bound| bound.abilities.has(abilities))
    }

    /// Those of one layer.
    pub fn of_layer(&self, layer: usize) -> impl Iterator<Item = &Bound> + Clone {
        self.bound[layer].iter().flatten()
    }

    pub fn turn_with_fibres(&self, layer: usize) -> bool {
        self.of_layer(layer).any(|bound| bound.fibres.is_some())
    }

    /// How many layers are bound.
    pub fn layers(&self) -> usize {
        self.bound.len()
    }

    pub fn of(&self, layer: usize, zone: usize) -> Option<&Bound> {
        self.bound[layer][zone].as_ref()
    }
}

fn strays(validity: &Validity, mesh: &Mesh, elements: &Elements) -> Vec<bool> {
    let is_out = |quantity: usize, value: f64| {
        validity.ranges[quantity].is_some_and(|range| !holds(range, value))
    };
    let tool = mesh.outline.rotates && is_out(DIAMETER, 2.0 * mesh.outline.radius);
    let each = elements.rake.iter().zip(&elements.speed).take(if validity.is_stated() {
        usize::MAX
    } else {
        0
    });
    let each =
        each.map(|(rake, &speed)| tool || is_out(RAKE, rake.to_degrees()) || is_out(SPEED, speed));
    if each.clone().any(|strays| strays) { each.collect() } else { Vec::new() }
}

fn check_zones(model: &Checked, mesh: &Mesh) -> Result<()> {
    let names = &mesh.outline.zones;
    let mut listed = model.layer_laws.iter().flat_map(|layer| &layer.zones);
    let Some(stray) =
        listed.find(|zone| !names.iter().any(|name| name.eq_ignore_ascii_case(&zone.name)))
    else {
        return Ok(());
    };
    let error = unknown("zone", &stray.name, names).at(stray.place.as_ref());
    Err(if stray.name == "margin" {
        error.cure("the margin takes no law; set the factors under `tool.margin`")
    } else {
        error
    })
}

/// A zone as its law sees it: first the elements that can cut, then the idle ones.
fn columns(mesh: &Mesh, zone: usize, motion: &Motion) -> Elements {
    let parts = [mesh.elements_of(zone), &mesh.idle[zone]];
    let mut columns = Elements::default();
    columns.width = column(parts, |element| element.width);
    columns.rake = column(parts, |element| element.rake);
    columns.inclination = column(parts, |element| element.tan_inclination);
    math::atan2(&mut columns.inclination, &vec![1.0; columns.width.len()]);
    columns.edge_angle = column(parts, |element| element.sin_kappa);
    math::atan2(&mut columns.edge_angle, &column(parts, |element| element.cos_kappa));
    columns.radius =
        column(parts, |element| if mesh.outline.rotates { element.radius } else { 0.0 });
    columns.speed = column(parts, |element| mesh.speed_of(element, motion));
    columns
}

fn column(parts: [&[Element]; 2], value: impl Fn(&Element) -> f64) -> Vec<f64> {
    let mut column = Vec::with_capacity(parts[0].len() + parts[1].len());
    for part in parts {
        column.extend(part.iter().map(&value));
    }
    column
}
