//! The indexable-insert drill and its rake-face law, after Parsian and others.

mod geometry;
mod insert;
mod rake_face;

use cutforce_api::Plugin;

const PARSIAN: &str = "Parsian, Magnevall, Beno and Eynian, A Mechanistic Approach to Model \
                       Cutting Forces in Drilling with Indexable Inserts, 5th Machining \
                       Innovations Conference, 2014";

/// `indexable_drill` and `rake_face`.
pub fn plugins() -> Vec<Plugin> {
    vec![geometry::plugin(), rake_face::plugin()]
}
