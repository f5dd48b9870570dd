//! What a Cutforce plugin implements, and all that it needs to know of the host.
//!
//! | Trait | Answers |
//! |---|---|
//! | [`EdgeGeometry`] | Where are the cutting edges, and what is their rake? |
//! | [`Engagement`] | Which chip does each element of the edge meet? |
//! | [`ForceLaw`] | What force does that chip take? |
//!
//! A [`Plugin`] pairs a constructor with a [`Description`], whose [`Param`]s drive validation,
//! help and fitting.
//!
//! Lengths are in mm, forces in N, angles in radians and speeds in m/min. The tool's axis is z,
//! positive towards the spindle, and the tool turns clockwise seen from there.

mod abilities;
mod edge;
mod engagement;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod ffi;
mod geometry;
mod law;
pub mod math;
mod param;
mod passes;
mod plugin;
#[doc(hidden)]
pub mod polyline;
mod problem;
mod series;
#[doc(hidden)]
pub mod sources;
mod speeds;
#[doc(hidden)]
pub mod teeth;
mod values;

pub use abilities::Abilities;
pub use edge::{Edge, Element, End};
pub use engagement::{
    Bend, ChipList, Cut, Engagement, Facing, Frame, Instant, Motion, Orbit, Reach, Setup,
};
pub use geometry::{EdgeGeometry, EdgePoint, Margin, Outline, Span};
pub use law::{BoundLaw, Chips, Detail, Elements, Flag, ForceLaw, Forces};
pub use nalgebra::{Point3, Vector2};
pub use param::{Kind, Param, Presence, Range, Rate};
pub use passes::{Passes, Ray};
pub use plugin::{Alternatives, Description, Plugin, Preset};
pub use problem::Problem;
pub use speeds::Speeds;
pub use values::{Value, Values};
