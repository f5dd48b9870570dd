//! The tools, law and processes that no single published model owns.

mod drilling;
mod edge_table;
mod linear;
mod milling;
mod turning;
mod turning_tool;

use cutforce_api::Plugin;

/// `edge_table`, `turning_tool`, `linear`, `drilling`, `turning` and `milling`.
pub fn plugins() -> Vec<Plugin> {
    vec![
        edge_table::plugin(),
        turning_tool::plugin(),
        linear::plugin(),
        drilling::plugin(),
        turning::plugin(),
        milling::plugin(),
    ]
}
