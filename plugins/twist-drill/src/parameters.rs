//! The keys of `twist_drill`, and the usual points.

use cutforce_api::{Description, Kind, Param, Plugin, teeth};

use crate::geometry::TwistDrill;

pub fn plugin() -> Plugin {
    let thinning = vec![
        Param::number(
            "chisel_length",
            "mm",
            "Full length of the chisel that is left; or in % of the diameter",
        )
        .within(0.0, 1e4)
        .or_percent_of("diameter"),
        Param::number("rake", "°", "Normal rake of the thinned edge").within(-85.0, 60.0),
    ];
    let step = vec![
        Param::number("length", "mm", "From the tip to where its cone starts")
            .above(0.0)
            .at_most(1e4),
        Param::number("diameter", "mm", "Where its cone ends").within(0.01, 1e4),
        Param::number("angle", "°", "Included angle of its cone; 180 is flat")
            .within(1.0, 180.0)
            .usually(10.0, 180.0),
    ];
    let params = vec![
        Param::number("diameter", "mm", "At the margins").within(0.01, 1e4).usually(0.03, 200.0),
        Param::choice(
            "point",
            &["standard", "split", "carbide"],
            "A usual point, which supplies every value below that is left out",
        )
        .optional(),
        Param::number("point_angle", "°", "Between the lips")
            .above(0.0)
            .at_most(180.0)
            .usually(50.0, 180.0),
        Param::number("helix_angle", "°", "At the margins").within(-45.0, 60.0).usually(2.0, 55.0),
        Param::number("web_thickness", "mm", "Between the lips; or in % of the diameter")
            .above(0.0)
            .at_most(1e4)
            .or_percent_of("diameter"),
        Param::number("chisel_edge_angle", "°", "Between chisel and lip, seen along the axis")
            .above(0.0)
            .below(180.0)
            .usually(30.0, 150.0),
        Param::integer("flutes", "Number of lips").within(1.0, 16.0).or(2.0),
        Param::number(
            "lip_height_error",
            "mm",
            "How far the second flute is lifted towards the spindle",
        )
        .within(-10.0, 10.0)
        .or(0.0),
        Param::new(
            "thinning",
            Kind::Group(thinning),
            "A shortened chisel (type A); adds the zone `thinning`",
        )
        .optional(),
        teeth::margin_param(),
        Param::new(
            "steps",
            Kind::Rows(step),
            "Of a step drill, from the tip up; they add the zones `step1`, `step2` and so on",
        )
        .optional(),
    ];
    let about = Description::new(
        "twist_drill",
        "A conical point, with zones `chisel` and `lip`",
        crate::BOEIRA,
        params,
    );
    Plugin::tool(with_points(about), TwistDrill::new)
}

/// The web and the chisels are those of Machinery's Handbook: 15.5 %, and 18 % or 3 % of the
/// diameter. The margins, the rake of the thinning and the carbide point are assumed.
fn with_points(about: Description) -> Description {
    let all =
        [("helix_angle", "30"), ("chisel_edge_angle", "120.56"), ("margin.cutting_factor", "0.05")];
    let steel =
        [("point_angle", "118"), ("web_thickness", "15.5 %"), ("margin.thrust_factor", "0.1")];
    let carbide =
        [("point_angle", "140"), ("web_thickness", "25 %"), ("margin.thrust_factor", "0.05")];
    let thinned = [("thinning.chisel_length", "3 %"), ("thinning.rake", "0")];
    about
        .preset("point", "standard", &[&all[..], &steel].concat())
        .preset("point", "split", &[&all[..], &steel, &thinned].concat())
        .preset("point", "carbide", &[&all[..], &carbide, &thinned].concat())
}
