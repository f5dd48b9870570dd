//! A face mill with straight or round inserts.

use std::f64::consts::FRAC_PI_2;

use cutforce_api::{Description, Param, Plugin, Problem, Values};

use crate::cutter::{self, Cutter, Piece};

pub fn plugin() -> Plugin {
    let length = |name, meaning| Param::number(name, "mm", meaning).within(0.0, 1e3);
    let own = [
        Param::number(
            "cutting_edge_angle",
            "°",
            "Between the edge and the face; 90 makes a shoulder",
        )
        .within(1.0, 90.0)
        .usually(5.0, 90.0)
        .optional(),
        length("corner_radius", "At the lowest point of a straight edge").or(0.0),
        length("insert_diameter", "Of round inserts").above(0.0).optional(),
        length("max_depth", "How high a straight edge runs; by default half the diameter")
            .above(0.0)
            .optional(),
    ];
    let about = Description::new(
        "face_mill",
        "A cutter with inserts, whose zone is `edge`",
        "Tool angles as in ISO 3002-1",
        cutter::params("At the edge's lowest point, where the cutting speed counts", own),
    );
    Plugin::tool(about.one_of(&["cutting_edge_angle", "insert_diameter"]), new)
}

fn new(values: &Values) -> Result<Cutter, Problem> {
    let foot = [values.number("diameter")? / 2.0, 0.0];
    if let Some(insert) = values.get("insert_diameter") {
        return Cutter::new(
            values,
            &[("edge", Piece::Arc { foot, radius: insert / 2.0, sweep: FRAC_PI_2 })],
        );
    }
    let (angle, top) =
        (values.angle("cutting_edge_angle")?, values.get("max_depth").unwrap_or(foot[0]));
    let corner = Piece::Arc { foot, radius: values.number("corner_radius")?, sweep: angle };
    let (start, _) = corner.at(1.0);
    if start[1] > top {
        return Err(Problem::at("corner_radius", "the corner is higher than the edge")
            .cure("give a smaller one, or a greater `max_depth`"));
    }
    let side = Piece::Line([start, [start[0] + (top - start[1]) * (FRAC_PI_2 - angle).tan(), top]]);
    Cutter::new(values, &[("edge", corner), ("edge", side)])
}
