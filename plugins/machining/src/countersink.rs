//! A conical countersink.

use cutforce_api::{Description, Param, Plugin, Problem, Values};

use crate::cutter::{self, Cutter, Piece};

pub fn plugin() -> Plugin {
    let own = [
        Param::number("angle", "°", "Included angle of the cone")
            .within(1.0, 180.0)
            .usually(10.0, 180.0)
            .or(90.0),
        Param::number(
            "tip_diameter",
            "mm",
            "Of the flat where the cone ends; depths count from there",
        )
        .within(0.0, 1e4)
        .or(0.0),
    ];
    let about = Description::new(
        "countersink",
        "Chamfers a pilot hole with its zone `cone`, as far as `process.depth` sinks it",
        "Tool angles as in ISO 3002-1",
        cutter::params("Of the cone's wide end", own),
    );
    Plugin::tool(about, new)
}

fn new(values: &Values) -> Result<Cutter, Problem> {
    let (inner, outer) = (values.number("tip_diameter")? / 2.0, values.number("diameter")? / 2.0);
    if inner >= outer {
        return Err(Problem::at("tip_diameter", "the tip is as wide as the tool")
            .cure("give less than `diameter`"));
    }
    let height = (outer - inner) / (values.angle("angle")? / 2.0).tan();
    Cutter::new(values, &[("cone", Piece::Line([[inner, 0.0], [outer, height]]))])
}
