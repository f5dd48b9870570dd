//! Forces in proportion to the chip's area, plus edge forces in proportion to its width:
//!
//! ```text
//! Fc = b (ktc h + kte)     Ff = b (kfc h + kfe)     Fl = b (kac h + kae)
//! ```

use cutforce_api::{
    Abilities, BoundLaw, Chips, Description, Elements, ForceLaw, Forces, Param, Plugin, Problem,
    Values,
};

#[derive(Clone, Copy)]
struct Linear {
    area: [f64; 3],
    edge: [f64; 3],
}

struct Bound {
    law: Linear,
    width: Vec<f64>,
}

impl BoundLaw for Bound {
    fn forces(&self, chips: Chips<'_>, mut out: Forces<'_>) -> Result<(), Problem> {
        let Linear { area, edge } = self.law;
        out.fill(chips, |element, h| {
            [0, 1, 2].map(|i| self.width[element] * (area[i] * h + edge[i]))
        });
        Ok(())
    }
}

impl ForceLaw for Linear {
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        Ok(Box::new(Bound { law: *self, width: elements.width.clone() }))
    }

    fn abilities(&self) -> Abilities {
        Abilities::NONE
    }
}

/// The six coefficients, each of the area followed by its like of the edge.
pub fn params() -> Vec<Param> {
    let area = |name, meaning| {
        Param::number(name, "N/mm²", meaning).within(-1e6, 1e6).usually(-10_000.0, 10_000.0)
    };
    let edge = |name, meaning| {
        Param::number(name, "N/mm", meaning).within(-1e5, 1e5).usually(-2000.0, 2000.0).or(0.0)
    };
    vec![
        area("ktc", "Cutting force per chip area").above(0.0).usually(20.0, 10_000.0),
        edge("kte", "Cutting force per edge width"),
        area("kfc", "Feed force per chip area").or(0.0).alias("krc"),
        edge("kfe", "Feed force per edge width").alias("kre"),
        area("kac", "Lateral force per chip area").or(0.0),
        edge("kae", "Lateral force per edge width"),
    ]
}

pub fn plugin() -> Plugin {
    let about = Description::new(
        "linear",
        "Fc = b (ktc h + kte), and likewise Ff and Fl",
        "The linear edge-force model. With ktc alone, the law of Rey, Moussaoui, Senatore and \
         Landon, 11th International Conference on High Speed Machining, 2014",
        params(),
    );
    Plugin::law(about, Linear::new)
}

impl Linear {
    fn new(values: &Values) -> Result<Self, Problem> {
        Ok(Self {
            area: [values.number("ktc")?, values.number("kfc")?, values.number("kac")?],
            edge: [values.number("kte")?, values.number("kfe")?, values.number("kae")?],
        })
    }
}
