//! What the trade calls the conditions and the loads of a test.

use crate::data::units;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Term {
    /// A feed, which is this key unless its unit says otherwise.
    Feed(&'static str),
    /// Likewise.
    Speed(&'static str),
    /// The first of these keys that the model has.
    Key(&'static [&'static str]),
    Output(&'static str),
}

/// Each term with its names, as keys.
const TERMS: [(Term, &str); 16] = [
    (
        Term::Feed("feed"),
        "feed f fn feed_per_revolution feed_per_rev vorschub avance posuw подача 进给量",
    ),
    (
        Term::Feed("feed_rate"),
        "feed_rate feedrate vf feed_speed feed_velocity table_feed vorschubgeschwindigkeit 进给速度",
    ),
    (Term::Feed("feed_per_tooth"), "feed_per_tooth chip_load chipload zahnvorschub 每齿进给量"),
    (
        Term::Speed("cutting_speed"),
        "cutting_speed speed vc v cutting_velocity surface_speed schnittgeschwindigkeit vitesse_de_coupe скорость_резания 切削速度",
    ),
    (
        Term::Speed("spindle_speed"),
        "spindle_speed rpm rotational_speed rotation_speed spindle drehzahl 主轴转速 转速",
    ),
    (
        Term::Key(&["process.axial_depth", "process.depth"]),
        "ap doc adoc axial_doc stepdown step_down depth depth_of_cut cutting_depth axial_depth_of_cut schnitttiefe profondeur_de_passe глубина_резания 切削深度 背吃刀量",
    ),
    (
        Term::Key(&["process.radial_depth"]),
        "ae rdoc woc radial_doc stepover step_over width_of_cut radial_depth_of_cut eingriffsbreite 切削宽度",
    ),
    (
        Term::Key(&["tool.diameter"]),
        "dc ø drill_size drill_diameter tool_diameter cutter_diameter durchmesser",
    ),
    (Term::Key(&["tool.rake"]), "rake_angle γ gamma spanwinkel"),
    (Term::Output("thrust_n"), "fz axial_force axialkraft осевая_сила 轴向力"),
    (Term::Output("torque_nm"), "mz mc md moment drehmoment крутящий_момент 扭矩"),
    (
        Term::Output("cutting_n"),
        "fc main_cutting_force tangential_force schnittkraft сила_резания 主切削力 切削力",
    ),
    (Term::Output("feed_n"), "ff vorschubkraft 进给力"),
    (Term::Output("passive_n"), "fp radial_force passivkraft 背向力"),
    (Term::Output("lateral_n"), "side side_force"),
    (Term::Output("power_w"), "pc cutting_power"),
];

pub fn term(key: &str) -> Option<Term> {
    TERMS.iter().find(|(_, names)| names.split(' ').any(|name| name == key)).map(|(term, _)| *term)
}

/// The longer names, of which a slip can be recognised.
pub fn names() -> impl Iterator<Item = &'static str> {
    TERMS.iter().flat_map(|(_, names)| names.split(' '))
}

/// The key of the feed that has this unit.
pub fn feed_in(unit: &str) -> Option<&'static str> {
    let feeds = [("feed", "mm/rev"), ("feed_per_tooth", "mm/tooth"), ("feed_rate", "mm/min")];
    feeds.into_iter().find(|(_, own)| units::are_alike(unit, own)).map(|(key, _)| key)
}

pub fn speed_in(unit: &str) -> Option<&'static str> {
    [("cutting_speed", "m/min"), ("spindle_speed", "rpm")]
        .into_iter()
        .find(|(_, own)| units::are_alike(unit, own))
        .map(|(key, _)| key)
}
