//! The shear plane, with a stress that rises with pressure and a friction that falls with speed:
//!
//! ```text
//! tan β = μ = friction (Vs/friction_speed)^friction_exponent
//! φ = a1 + a2 (γ − β)
//! Vs = sliding_ratio Vc sin φ/cos(φ − γ)
//! τ = tau0/(1 − pressure_factor tan(φ + β − γ))
//! R = τ b h/(sin φ cos(φ + β − γ))
//! Fc = R cos(β − γ) + b kte        Ff = R sin(β − γ) + b kfe
//! Fl = (Fc (sin λ − cos λ sin γ tan η) − Ff cos γ tan η)/(sin λ sin γ tan η + cos λ),  η = chip_flow λ
//! ```

mod binding;
mod parameters;

use std::f64::consts::FRAC_PI_2;

pub use self::parameters::plugin;

impl Merchant {
    fn plane(&self, gamma: f64, lambda: f64, speed: f64) -> Result<Plane, &'static str> {
        let mu = self.settle(gamma, speed).ok_or("friction and sliding speed do not settle")?;
        let (beta, phi) = (mu.atan(), self.shear_angle(gamma, mu));
        let resultant_angle = phi + beta - gamma;
        if phi <= 0.0 {
            return Err("the shear angle is not above zero");
        }
        if resultant_angle.abs() >= FRAC_PI_2
            || (phi - gamma).abs() >= FRAC_PI_2
            || phi >= FRAC_PI_2
        {
            return Err("φ + β − γ reaches 90°, so no force can shear the chip");
        }
        let relief = 1.0 - self.pressure_factor * resultant_angle.tan(); // Bridgman
        if relief <= 0.0 {
            return Err("the shear stress has no positive value");
        }
        let tau = self.tau0 / relief;
        let resultant = tau / (phi.sin() * resultant_angle.cos());
        let (fc, ff) = (resultant * (beta - gamma).cos(), resultant * (beta - gamma).sin());

        let eta = self.chip_flow * lambda;
        let across = lambda.sin() * gamma.sin() * eta.tan() + lambda.cos();
        if eta.abs() >= FRAC_PI_2 || across <= 0.0 {
            return Err("the chip would flow along the edge");
        }
        // Oxley
        let fl = (fc * (lambda.sin() - lambda.cos() * gamma.sin() * eta.tan())
            - ff * gamma.cos() * eta.tan())
            / across;
        Ok(Plane {
            shear_angle: phi,
            friction: mu,
            sliding_speed: self.sliding_speed(gamma, phi, speed),
            shear_stress: tau,
            chip_flow: eta,
            compression: (phi - gamma).cos() / phi.sin(),
            specific: [fc, ff, fl],
        })
    }

    fn friction_at(&self, sliding_speed: f64) -> f64 {
        let factor = (sliding_speed.max(1e-12) / self.friction_speed).powf(self.friction_exponent);
        (self.friction * factor).clamp(self.friction_range[0], self.friction_range[1])
    }

    fn shear_angle(&self, gamma: f64, mu: f64) -> f64 {
        self.a1 + self.a2 * (gamma - mu.atan())
    }

    fn sliding_speed(&self, gamma: f64, phi: f64, speed: f64) -> f64 {
        self.sliding_ratio * speed * phi.sin() / (phi - gamma).cos()
    }

    /// The μ at which friction, shear angle and sliding speed agree, by Steffensen's iteration.
    fn settle(&self, gamma: f64, speed: f64) -> Option<f64> {
        let next =
            |mu| self.friction_at(self.sliding_speed(gamma, self.shear_angle(gamma, mu), speed));
        let mut mu = self.friction_at(self.sliding_ratio * speed);
        for _ in 0..200 {
            let once = next(mu);
            if (once - mu).abs() < 1e-13 {
                return Some(once);
            }
            let twice = next(once);
            let rate = (twice - once) / (once - mu);
            mu = if rate < 0.8 { mu + (once - mu) / (1.0 - rate) } else { twice };
        }
        None
    }
}

#[derive(Clone, Copy)]
struct Merchant {
    tau0: f64,
    pressure_factor: f64,
    a1: f64,
    a2: f64,
    friction: f64,
    friction_exponent: f64,
    friction_speed: f64,
    friction_range: [f64; 2],
    sliding_ratio: f64,
    chip_flow: f64,
    kte: f64,
    kfe: f64,
}

/// The state of one element's shear plane. None of it depends on the chip's thickness.
#[derive(Clone, Copy, Default)]
struct Plane {
    shear_angle: f64,
    friction: f64,
    sliding_speed: f64,
    shear_stress: f64,
    chip_flow: f64,
    /// The chip's thickness over h.
    compression: f64,
    /// Fc, Ff and Fl over b h.
    specific: [f64; 3],
}
