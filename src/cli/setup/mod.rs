//! The commands that come before any study: what there is, and projects and plugins to start from.

pub mod catalogue;
pub mod plugin;
pub mod starters;
