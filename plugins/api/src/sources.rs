//! This crate's own text, from which `cutforce plugin new` makes a copy to build against.

macro_rules! texts {
    ($($name:literal),*) => { &[$(($name, include_str!($name))),*] };
}

/// Every file of `src`, by name.
pub const RUST: &[(&str, &str)] = texts!(
    "abilities.rs",
    "edge.rs",
    "engagement.rs",
    "export.rs",
    "ffi.rs",
    "geometry.rs",
    "law.rs",
    "lib.rs",
    "math.rs",
    "param.rs",
    "passes.rs",
    "plugin.rs",
    "polyline.rs",
    "problem.rs",
    "series.rs",
    "sources.rs",
    "speeds.rs",
    "teeth.rs",
    "values.rs"
);

/// The C header.
pub const HEADER: &str = include_str!("../include/cutforce.h");
