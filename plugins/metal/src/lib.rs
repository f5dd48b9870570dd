//! Forces in any metal from a maker's kc11 and mc, at every rake from a chisel's to a sharp lip's.
//!
//! ```text
//! Fc = kc11 b h^(1 − mc) (1 − γ/100) (v/120)^−p       γ in degrees, v held within 10 to 400 m/min
//! Ff = Fc tan(θ − γ/2) (h/0.1)^−q                     the angle held within 5° to 75°, h within 2 µm to 1 mm
//! Fl = 0.5 Fc sin λ
//! ```
//!
//! Makers publish no feed force, and those of handbooks come from turning and fail on a chisel. So
//! Ff follows from the direction of the resultant, θ at no rake, which turns half as far as the rake.

use cutforce_api::{
    Abilities, BoundLaw, Chips, Description, Elements, ForceLaw, Forces, Param, Plugin, Problem,
    Values, math,
};

const REFERENCE_SPEED: f64 = 120.0;
const SPEEDS: [f64; 2] = [10.0, 400.0];
const REFERENCE_CHIP: f64 = 0.1;
const CHIPS: [f64; 2] = [0.002, 1.0];
const RESULTANT_ANGLES: [f64; 2] = [5.0, 75.0];

#[derive(Clone, Copy)]
struct Metal {
    kc11: f64,
    mc: f64,
    /// In degrees.
    theta: f64,
    q: f64,
    p: f64,
}

impl ForceLaw for Metal {
    fn bind(&self, elements: &Elements) -> Result<Box<dyn BoundLaw>, Problem> {
        let Self { kc11, mc, theta, q, p } = *self;
        let cutting = |i: usize| {
            let (b, gamma) = (elements.width[i], elements.rake[i].to_degrees());
            let v = elements.speed[i].clamp(SPEEDS[0], SPEEDS[1]);
            kc11 * b * (1.0 - gamma / 100.0) * (v / REFERENCE_SPEED).powf(-p)
        };
        let feed = |gamma: &f64| {
            let angle =
                (theta - gamma.to_degrees() / 2.0).clamp(RESULTANT_ANGLES[0], RESULTANT_ANGLES[1]);
            angle.to_radians().tan() * REFERENCE_CHIP.powf(q)
        };
        Ok(Box::new(Bound {
            cutting: (0..elements.len()).map(cutting).collect(),
            feed: elements.rake.iter().map(feed).collect(),
            lateral: elements.inclination.iter().map(|lambda| 0.5 * lambda.sin()).collect(),
            exponents: [1.0 - mc, -q].map(|exponent| vec![exponent; elements.len()]),
        }))
    }

    fn abilities(&self) -> Abilities {
        Abilities::READS_RAKE | Abilities::READS_SPEED.only_if(self.p != 0.0)
    }
}

/// By element.
struct Bound {
    /// Fc at h = 1 mm.
    cutting: Vec<f64>,
    /// Ff/Fc at h = 1 mm.
    feed: Vec<f64>,
    /// Fl/Fc.
    lateral: Vec<f64>,
    /// Of h, in the first two.
    exponents: [Vec<f64>; 2],
}

impl BoundLaw for Bound {
    fn forces(&self, chips: Chips<'_>, out: Forces<'_>) -> Result<(), Problem> {
        let (Forces { cutting, feed, lateral }, [thinnest, thickest]) = (out, CHIPS.map(f64::ln));
        // The last force's buffer holds ln h until it is needed.
        let ln_h = &mut *lateral;
        ln_h.copy_from_slice(chips.thickness);
        math::ln(ln_h);
        math::power_law(cutting, ln_h, chips.element, &self.cutting, &self.exponents[0]);
        ln_h.iter_mut().for_each(|ln_h| *ln_h = ln_h.clamp(thinnest, thickest));
        math::power_law(feed, ln_h, chips.element, &self.feed, &self.exponents[1]);
        math::gather(lateral, chips.element, &self.lateral);
        for ((fc, ff), fl) in cutting.iter().zip(feed).zip(lateral) {
            (*ff, *fl) = (*ff * fc, *fl * fc);
        }
        Ok(())
    }
}

/// `metal`.
pub fn plugins() -> Vec<Plugin> {
    let params = vec![
        Param::number("kc11", "N/mm²", "Specific cutting force at h = 1 mm, no rake and 120 m/min")
            .above(0.0)
            .at_most(1e6)
            .usually(50.0, 10_000.0),
        Param::number("mc", "", "Its exponent").within(0.0, 0.9).usually(0.0, 0.6),
        Param::number(
            "resultant_angle",
            "°",
            "θ, between the resultant and the cutting direction, at no rake and h = 0.1 mm",
        )
        .within(5.0, 70.0)
        .or(34.0),
        Param::number("thin_chip_exponent", "", "q: Ff/Fc grows by this power as the chip thins")
            .within(-0.5, 0.7)
            .or(0.03),
        Param::number("speed_softening", "", "p: all forces fall with this power of the speed")
            .within(-0.5, 0.5)
            .or(0.07),
    ];
    let about = Description::new(
        "metal",
        "Kienzle's cutting force, with a feed force that holds for every rake; a `material` supplies its values",
        "Cutforce's own form, on Kienzle's constants as tool makers publish them",
        params,
    );
    let about = about
        .valid_for("chip_thickness", 0.001, 2.0)
        .valid_for("rake", -75.0, 55.0)
        .valid_for("speed", 0.0, 10_000.0);
    vec![Plugin::law(about, read)]
}

fn read(values: &Values) -> Result<Metal, Problem> {
    Ok(Metal {
        kc11: values.number("kc11")?,
        mc: values.number("mc")?,
        theta: values.number("resultant_angle")?,
        q: values.number("thin_chip_exponent")?,
        p: values.number("speed_softening")?,
    })
}
