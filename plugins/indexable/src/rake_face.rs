//! A linear law for the forces along (u) and normal to (v) the rake face (Parsian's eq. 1, 2 and 5):
//!
//! ```text
//! Fu = b (kuc h + kue)            Fv = b (kvc h + kve)
//! Fc = Fu sin γ + Fv cos γ        Ff = Fu cos γ − Fv sin γ
//! ```

use cutforce_api::{
    Abilities, BoundLaw, Chips, Description, Elements, ForceLaw, Forces, Param, Plugin, Problem,
    Values,
};

#[derive(Clone, Copy)]
struct RakeFace {
    kuc: f64,
    kvc: f64,
    kue: f64,
    kve: f64,
}

struct Bound {
    law: RakeFace,
    /// b sin γ and b cos γ.
    faces: Vec<(f64, f64)>,
}

impl BoundLaw for Bound {
    fn forces(&self, chips: Chips<'_>, mut out: Forces<'_>) -> Result<(), Problem> {
        let RakeFace { kuc, kvc, kue, kve } = self.law;
        out.fill(chips, |element, h| {
            let (u, v) = (kuc * h + kue, kvc * h + kve); // Parsian eq. 1 and 2
            let (sin, cos) = self.faces[element];
            [u * sin + v * cos, u * cos - v * sin, 0.0] // Parsian eq. 5
        });
        Ok(())
    }
}

impl ForceLaw for RakeFace {
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        let faces = elements
            .width
            .iter()
            .zip(&elements.rake)
            .map(|(b, rake)| (b * rake.sin(), b * rake.cos()));
        Ok(Box::new(Bound { law: *self, faces: faces.collect() }))
    }

    fn abilities(&self) -> Abilities {
        Abilities::READS_RAKE
    }
}

pub fn plugin() -> Plugin {
    let area = |name, meaning| {
        Param::number(name, "N/mm²", meaning).within(-1e6, 1e6).usually(-10_000.0, 10_000.0)
    };
    let edge = |name, meaning| {
        Param::number(name, "N/mm", meaning).within(-1e5, 1e5).usually(-2000.0, 2000.0).or(0.0)
    };
    let params = vec![
        area("kuc", "Friction force per chip area"),
        area("kvc", "Normal force per chip area").above(0.0).usually(20.0, 10_000.0),
        edge("kue", "Friction force per edge width"),
        edge("kve", "Normal force per edge width"),
    ];
    let about = Description::new(
        "rake_face",
        "Fu = b (kuc h + kue) along the rake face, Fv = b (kvc h + kve) normal to it",
        crate::PARSIAN,
        params,
    );
    Plugin::law(about, RakeFace::new)
}

impl RakeFace {
    fn new(values: &Values) -> Result<Self, Problem> {
        let [kuc, kvc, kue, kve] = ["kuc", "kvc", "kue", "kve"].map(|key| values.number(key));
        Ok(Self { kuc: kuc?, kvc: kvc?, kue: kue?, kve: kve? })
    }
}
