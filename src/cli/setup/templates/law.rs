//! A force law for Cutforce.

use cutforce_api::{
    BoundLaw, Chips, Description, Elements, ForceLaw, Forces, Param, Plugin, Problem, Values, math,
};

cutforce_api::export_law!(plugin);

fn plugin() -> Plugin {
    let params = vec![
        Param::number("kc11", "N/mm²", "Specific cutting force at h = 1 mm").within(1.0, 1e5),
        Param::number("mc", "", "Its exponent").within(0.0, 1.0).or(0.2),
        Param::number("kf11", "N/mm²", "Specific feed force at h = 1 mm").within(0.0, 1e5),
        Param::number("mf", "", "Its exponent").within(0.0, 1.0).or(0.4),
        Param::number("kc_rake", "%/°", "Fall of Fc per degree of rake").within(0.0, 1.0).or(1.0),
    ];
    let summary = "Kienzle's power law, corrected for rake";
    let source = "Say here what users of this law should cite";
    Plugin::law(Description::new("my_law", summary, source, params), Law::new)
}

struct Law {
    kc11: f64,
    mc: f64,
    kf11: f64,
    mf: f64,
    kc_rake: f64,
}

impl Law {
    fn new(values: &Values) -> Result<Self, Problem> {
        Ok(Self {
            kc11: values.number("kc11")?,
            mc: values.number("mc")?,
            kf11: values.number("kf11")?,
            mf: values.number("mf")?,
            kc_rake: values.number("kc_rake")?,
        })
    }
}

/// What the geometry fixes is worked out once for each element.
impl ForceLaw for Law {
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        let cutting = |(b, rake): (&f64, &f64)| {
            let correction = 1.0 - self.kc_rake / 100.0 * rake.to_degrees();
            self.kc11 * correction * b
        };
        Ok(Box::new(Bound {
            cutting: elements.width.iter().zip(&elements.rake).map(cutting).collect(),
            feed: elements.width.iter().map(|b| self.kf11 * b).collect(),
            exponents: [self.mc, self.mf].map(|m| vec![1.0 - m; elements.len()]),
        }))
    }

    // Once the law is finished, `fn abilities` can declare what it reads. That makes lobes and laminates faster.
}

/// By element: the forces at h = 1 mm, and their exponents.
struct Bound {
    cutting: Vec<f64>,
    feed: Vec<f64>,
    exponents: [Vec<f64>; 2],
}

/// `out.fill(chips, |element, h| [fc, ff, fl])` is the short way. Whole columns are the fast one.
impl BoundLaw for Bound {
    fn forces(&self, chips: Chips<'_>, out: Forces<'_>) -> Result<(), Problem> {
        let ln_h = out.lateral;
        ln_h.copy_from_slice(chips.thickness);
        math::ln(ln_h);
        math::power_law(out.cutting, ln_h, chips.element, &self.cutting, &self.exponents[0]);
        math::power_law(out.feed, ln_h, chips.element, &self.feed, &self.exponents[1]);
        ln_h.fill(0.0);
        Ok(())
    }
}
