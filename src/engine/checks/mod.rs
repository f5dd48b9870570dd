//! Whether the machine and the workpiece bear a cut, whether it chatters, and whether it runs too hot.

pub mod chatter;
pub mod loads;
pub mod temperature;

pub use self::chatter::Detail;
pub use self::loads::Sample;

/// A steady cut that chatters or runs too hot, which a lower speed may cure.
pub struct Slowdown {
    /// Of the tip, in the middle of the cut's stage.
    pub depth: f64,
    /// The share of its speed that keeps the limit, if there is one.
    pub share: Option<f64>,
    /// The limit's name.
    pub cause: &'static str,
}
