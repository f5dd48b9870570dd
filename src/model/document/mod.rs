//! A model as it is written: a tree of values that know their line, with its bases merged.

pub mod load;
pub mod node;
pub mod yaml;
