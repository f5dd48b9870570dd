//! The keys by which a process states its feeds and speeds.

use cutforce_api::{Description, Param, Presence, Rate};

/// A key that a stage or a layer may change.
#[derive(Clone)]
pub struct CuttingKey {
    pub name: String,
    /// None for a key that stays the same when a cut is slowed down, such as a helix's pitch.
    pub rate: Option<Rate>,
}

/// Which sort of feed or speed a parameter of a process is.
pub fn rate(param: &Param) -> Option<Rate> {
    // Processes that were written before `Param::stating` existed say it only by the unit.
    param.rate.or(match param.unit.as_str() {
        "m/min" | "rpm" => Some(Rate::Speed),
        "mm/rev" | "mm/tooth" => Some(Rate::Feed),
        "mm/min" => Some(Rate::FeedRate),
        _ => None,
    })
}

/// Those among the alternatives of `process`, in their order.
fn alternatives(process: &Description) -> impl Iterator<Item = &Param> {
    let names = process.alternatives.iter().flat_map(|each| each.quantities.iter().flatten());
    names.filter_map(|name| process.params.iter().find(|param| param.name == *name))
}

pub fn of(process: &Description) -> Vec<CuttingKey> {
    let key = |param: &Param| CuttingKey { name: param.name.clone(), rate: rate(param) };
    alternatives(process).map(key).collect()
}

/// The same keys as parameters of a stage or a layer. Only a process that makes holes has any.
pub fn params(process: &Description) -> Vec<Param> {
    let is_key = |param: &&Param| alternatives(process).any(|key| key.name == param.name);
    let keys = process.params.iter().filter(is_key).filter(|_| process.makes_holes);
    let mut params: Vec<Param> = keys.cloned().collect();
    params.iter_mut().for_each(|param| param.presence = Presence::Optional);
    params.sort_by_key(|param| param.name != "feed");
    params
}
