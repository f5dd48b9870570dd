//! The tools, laws and processes that no single published model owns.

mod countersink;
mod cutter;
mod drilling;
mod edge_table;
mod face_mill;
mod fibre;
mod linear;
mod milling;
mod reamer;
mod silhouette;
mod smoothing;
mod turning;
mod turning_tool;

use cutforce_api::Plugin;

/// All of them.
pub fn plugins() -> Vec<Plugin> {
    vec![
        reamer::plugin(),
        countersink::plugin(),
        face_mill::plugin(),
        edge_table::plugin(),
        turning_tool::plugin(),
        linear::plugin(),
        fibre::plugin(),
        drilling::plugin(),
        turning::plugin(),
        milling::plugin(),
    ]
}
