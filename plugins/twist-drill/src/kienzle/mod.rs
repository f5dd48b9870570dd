//! Kienzle's power law, with Boeira's corrections for rake γ and inclination λ (his eq. 5 and 6):
//!
//! ```text
//! Fc = kc11 C(kc) b h^((1 − mc) C(mc))      and likewise Ff from kf11, mf, and Fl from kp11, mp
//! C(x) = 1 + (x_rake (reference_rake − γ) + x_inclination λ)/100
//! ```

mod binding;
mod parameters;

pub use self::parameters::plugin;

/// One of the three forces.
struct Force {
    k11: f64,
    m: f64,
    c_k: Correction,
    c_m: Correction,
}

impl Force {
    /// The force per width, as scale × h^exponent. A correction that falls below zero is held there.
    #[inline]
    fn power(&self, angles: Angles) -> (f64, f64) {
        let scale = self.k11 * self.c_k.at(angles).max(0.0);
        let exponent = (1.0 - self.m) * self.c_m.at(angles).max(0.0);
        (scale, exponent)
    }
}

/// Boeira's C, from its percentages per degree.
#[derive(Clone, Copy)]
struct Correction {
    rake: f64,
    inclination: f64,
}

impl Correction {
    #[inline]
    fn at(self, angles: Angles) -> f64 {
        1.0 + (self.rake * angles.below_reference + self.inclination * angles.inclination) * 0.01
    }
}

/// Of one element, in degrees.
#[derive(Clone, Copy)]
struct Angles {
    /// reference_rake − γ.
    below_reference: f64,
    inclination: f64,
}

struct Kienzle {
    /// Fc, Ff and Fl.
    forces: [Force; 3],
    has_feed_force: bool,
    reference_rake: f64,
    /// Whether a zone has one λ, that at which it equals γ, as in the paper.
    crossover: bool,
    /// Whether Ff acts along the axis, as in the paper.
    axial_feed_force: bool,
    /// Below it, the specific force stops growing.
    min_thickness: f64,
    /// All forces scale with (speed/reference_speed)^speed_exponent.
    speed_exponent: f64,
    reference_speed: f64,
}

/// The letters of the cutting, feed and passive force.
const LETTERS: [char; 3] = ['c', 'f', 'p'];
