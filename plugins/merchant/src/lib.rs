//! Forces from the mechanics of the cut: Merchant's shear plane as Naisson extends it to drills,
//! and wedge indentation for the chisel.

mod indentation;
mod merchant;

use cutforce_api::Plugin;

/// `merchant` and `indentation`.
pub fn plugins() -> Vec<Plugin> {
    vec![merchant::plugin(), indentation::plugin()]
}
