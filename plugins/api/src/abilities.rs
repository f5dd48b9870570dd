//! What a law tells the host about itself.

use std::ops::BitOr;

/// What a law reads and gives, as far as the host needs to know. Join several with `|`.
///
/// The host trusts this declaration. `cutforce plugin check` tests it against the law's forces.
///
/// ```
/// use cutforce_api::Abilities;
///
/// let speed_exponent = 0.0;
/// let abilities = Abilities::READS_RAKE | Abilities::READS_SPEED.only_if(speed_exponent != 0.0);
/// assert!(abilities.has(Abilities::FEED_READS_RAKE) && !abilities.has(Abilities::READS_SPEED));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Abilities(pub(crate) u32);

impl Abilities {
    /// None of the abilities below.
    pub const NONE: Self = Self(0);
    /// The cutting force depends on the rake.
    pub const CUTTING_READS_RAKE: Self = Self(1);
    /// The feed force depends on the rake.
    pub const FEED_READS_RAKE: Self = Self(2);
    /// Both forces depend on the rake. Without it, the host warns a user who varies the rake.
    pub const READS_RAKE: Self = Self(3);
    /// A force depends on the cutting speed. Without it, all speeds of a lobe diagram share their work.
    pub const READS_SPEED: Self = Self(4);
    /// The law depends on the angle to a laminate's fibres. Without it, a laminate is as quick as a metal.
    pub const READS_FIBRE_ANGLE: Self = Self(8);
    /// The law's details may have the column `temperature_c`.
    pub const GIVES_TEMPERATURE: Self = Self(16);
    /// All of the above. The host assumes this of a law that declares nothing: it is right, but slow.
    pub const UNDECLARED: Self = Self(31);

    /// These abilities if `holds`, and else none.
    #[must_use]
    pub fn only_if(self, holds: bool) -> Self {
        if holds { self } else { Self::NONE }
    }

    /// Whether any of `abilities` is among these.
    pub fn has(self, abilities: Self) -> bool {
        self.0 & abilities.0 != 0
    }
}

impl BitOr for Abilities {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
