//! The keys that one map of a model may hold.

use cutforce_api::{Alternatives, Param};

#[derive(Clone, Copy)]
pub struct Schema<'a> {
    pub params: &'a [Param],
    pub alternatives: &'a [Alternatives],
    /// Keys that someone else reads.
    pub others: &'a [&'a str],
    /// Whether values may be missing.
    pub partial: bool,
}

impl<'a> Schema<'a> {
    pub fn of(params: &'a [Param]) -> Self {
        Self { params, alternatives: &[], others: &[], partial: false }
    }
}
