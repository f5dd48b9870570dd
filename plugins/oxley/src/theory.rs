//! Oxley's theory with Johnson and Cook's flow stress, after Lalwani and others 2009. SI units and
//! °C, per unit of width; K and cp are linear in T.
//!
//! ```text
//! k(ε, ε̇, T) = (a + b εⁿ)(1 + c ln(ε̇/ε̇0))(1 − ((T − Tr)/(Tm − Tr))^m)/√3        Pe(T) = ρ cp V h/K
//! l = h/sin φ    t = h cos(φ−γ)/sin φ    Vs = V cos γ/cos(φ−γ)    Vch = V sin φ/cos(φ−γ)
//!
//! Shear zone  ε1 = cos γ/(2√3 sin φ cos(φ−γ))    ε̇1 = C0 Vs/(√3 l)    k1 = k(ε1, ε̇1, T1)
//!             X = Pe(T1) tan φ    β = 0.5 − 0.35 log X up to X = 10, then 0.3 − 0.15 log X
//!             ΔT1 = (1−β) k1 l Vs/(ρ V h cp(T1))    T1 = Tw + 0.9 ΔT1
//! Forces      x = C0 n b ε1ⁿ/(a + b ε1ⁿ)    tan θ = 1 + π/2 − 2φ − x    λ = θ + γ − φ    R = k1 l/cos θ
//!             Fc = R cos(θ−φ)    Ff = R sin(θ−φ)    F = R sin λ
//! Contact     lc = h sin θ (1 + x/(3 tan θ))/(cos λ sin φ)    ε2 = 2 ε1 + lc/(2√3 δ t)    ε̇2 = Vch/(√3 δ t)
//!             ΔTc = F Vch/(ρ V h cp(Tc))    Tc = Tw + ΔT1 + ΔTc    s = √(Pe(Tc) t/lc)
//!             T2 = Tw + ΔT1 + 0.9 ΔTc s 10^(0.06 − 0.195 δ s)    k2 = k(ε2, ε̇2, T2), the least over δ
//!
//! Normal stress   cos²λ (1 + tan²θ)/(tan θ + x/3) = 1 + π/2 − 2γ − 2x, a quadratic in x
//! Shear stress    F/lc = k2, at the greatest φ up to 45° that meets it
//! ```

use std::f64::consts::{FRAC_PI_2, LN_10};

use crate::search::{least, root};

const ROOT_3: f64 = 1.732_050_807_568_877_2;

#[derive(Clone, Copy, PartialEq)]
pub struct Material {
    pub a: f64,
    pub b: f64,
    pub n: f64,
    pub c: f64,
    pub m: f64,
    pub reference_rate: f64,
    pub reference_temperature: f64,
    pub melting: f64,
    pub density: f64,
    /// At 0 °C, and what each degree adds.
    pub conductivity: [f64; 2],
    pub heat_capacity: [f64; 2],
    /// Tw.
    pub temperature: f64,
}

/// An orthogonal cut: h, V and γ.
#[derive(Clone, Copy)]
pub struct Cut {
    pub h: f64,
    pub v: f64,
    pub gamma: f64,
}

/// All that one shear angle gives.
#[derive(Clone, Copy, Default)]
pub struct State {
    pub phi: f64,
    pub fc: f64,
    pub ff: f64,
    /// t and lc.
    pub chip: f64,
    pub contact: f64,
    /// T1 and T2.
    pub temperatures: [f64; 2],
    /// (F/lc − k2)/k1.
    pub surplus: f64,
}

impl Material {
    pub fn homologous(&self, temperature: f64) -> f64 {
        (temperature - self.reference_temperature) / (self.melting - self.reference_temperature)
    }

    /// k without its thermal factor.
    fn cold(&self, strain: f64, rate: f64) -> f64 {
        (self.a + self.b * strain.powf(self.n)) * (1.0 + self.c * (rate / self.reference_rate).ln())
            / ROOT_3
    }

    fn softening(&self, temperature: f64) -> f64 {
        1.0 - self.homologous(temperature).max(0.0).powf(self.m)
    }

    /// ρ cp.
    fn capacity(&self, temperature: f64) -> f64 {
        self.density
            * (self.heat_capacity[0] + self.heat_capacity[1] * temperature.min(self.melting))
    }

    /// In m²/s.
    pub fn diffusivity(&self, temperature: f64) -> f64 {
        (self.conductivity[0] + self.conductivity[1] * temperature.min(self.melting))
            / self.capacity(temperature)
    }

    /// `care` is the number of steps in the search for δ. Where φ is impossible, values are not finite.
    pub fn state(&self, Cut { h, v, gamma }: Cut, phi: f64, care: usize) -> State {
        let ((sin_phi, cos_phi), (sin, cos), tw) =
            (phi.sin_cos(), (phi - gamma).sin_cos(), self.temperature);
        let (l, t, vs, vch) =
            (h / sin_phi, h * cos / sin_phi, v * gamma.cos() / cos, v * sin_phi / cos);
        let peclet = |temperature: f64| v * h / self.diffusivity(temperature);

        let (tan_free, stress) = (1.0 + FRAC_PI_2 - 2.0 * phi, 1.0 + FRAC_PI_2 - 2.0 * gamma);
        let p = cos + tan_free * sin;
        let [square, linear, constant] = [
            sin * sin - 4.0 / 3.0,
            2.0 * (tan_free + stress / 3.0 - p * sin),
            p * p - tan_free * stress,
        ];
        let x = (-linear + (linear * linear - 4.0 * square * constant).sqrt()) / (2.0 * square);

        let e1 = gamma.cos() / (2.0 * ROOT_3 * sin_phi * cos);
        let c0 = x / self.n * (1.0 + self.a / (self.b * e1.powf(self.n)));
        let cold = self.cold(e1, c0 * vs / (ROOT_3 * l));
        let rise = |t1: f64| {
            let log = (peclet(t1) * sin_phi / cos_phi).log10();
            let beta = if log <= 1.0 { 0.5 - 0.35 * log } else { 0.3 - 0.15 * log }.clamp(0.0, 1.0);
            (1.0 - beta) * cold * self.softening(t1) * l * vs / (self.capacity(t1) * v * h)
        };
        let t1 = root(
            |t1| tw + 0.9 * rise(t1) - t1,
            [(tw, 0.9 * rise(tw)), (self.melting, tw - self.melting)],
            1e-6,
        );
        let (k1, dt1) = (cold * self.softening(t1), (t1 - tw) / 0.9);

        let theta = (tan_free - x).atan();
        let (lambda, r) = (theta + gamma - phi, k1 * l / theta.cos());
        let friction = r * lambda.sin();

        let lc = h * theta.sin() * (1.0 + x / (3.0 * (tan_free - x))) / (lambda.cos() * sin_phi);
        let (heat, before, slope) = (
            friction * vch / (v * h),
            self.capacity(tw + dt1),
            self.density * self.heat_capacity[1],
        );
        let dtc = 2.0 * heat / (before + (before * before + 4.0 * slope * heat).sqrt());
        let s = (peclet(tw + dt1 + dtc) * t / lc).sqrt();
        let t2 = |delta: f64| tw + dt1 + 0.9 * dtc * s * (LN_10 * (0.06 - 0.195 * delta * s)).exp();
        let k2 = |delta: f64| {
            self.cold(2.0 * e1 + lc / (2.0 * ROOT_3 * delta * t), vch / (ROOT_3 * delta * t))
                * self.softening(t2(delta))
        };
        let (ln_delta, k2) = least(|ln_delta| k2(ln_delta.exp()), [0.005, 0.2].map(f64::ln), care);

        State {
            phi,
            fc: r * (theta - phi).cos(),
            ff: r * (theta - phi).sin(),
            chip: t,
            contact: lc,
            temperatures: [t1, t2(ln_delta.exp()).min(self.melting)],
            surplus: if x > 0.0 && friction > 0.0 {
                (friction / lc - k2.max(0.0)) / k1
            } else {
                f64::NAN
            },
        }
    }
}
