//! The twist drill and Kienzle's force law, after Boeira and others.

mod geometry;
mod kienzle;
mod parameters;

use cutforce_api::Plugin;

const BOEIRA: &str = "Boeira, Schroeter, Margot, Kuster and Wegener, Determination of cutting \
                      forces in drilling with helical drills using data obtained through turning \
                      of circular segments";

/// `twist_drill` and `kienzle`.
pub fn plugins() -> Vec<Plugin> {
    vec![parameters::plugin(), kienzle::plugin()]
}
