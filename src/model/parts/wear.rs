//! `wear`, and what a material supplies to it.

use cutforce_api::{Description, Param};

/// The pressure as a share of kc11, and the friction. Both are fitted to public turning tests in
/// H13 (doi 10.34740/kaggle/ds/2205074), and assumed for all other metals.
pub const USUAL: [f64; 2] = [0.5, 0.27];

pub fn description() -> Description {
    let params = vec![
        Param::number(
            "flank",
            "mm",
            "VB, the width of the land; in drilling, at the largest radius",
        )
        .within(0.0, 10.0)
        .usually(0.0, 1.5),
        Param::number("pressure", "N/mm²", "On the land; by default half the material's kc11")
            .within(0.0, 1e5)
            .usually(20.0, 1e4),
        Param::number("friction", "", "On the land; by default 0.27")
            .within(0.0, 5.0)
            .usually(0.0, 1.5),
    ];
    Description::new(
        "wear",
        "A land on the flank, whose forces add to any law's",
        "",
        params.into_iter().map(Param::optional).collect(),
    )
}
