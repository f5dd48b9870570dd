//! A machine reamer, which cuts with its chamfer.

use cutforce_api::{Description, Param, Plugin, Problem, Values, teeth};

use crate::cutter::{self, Cutter, Piece};

pub fn plugin() -> Plugin {
    let own = [
        Param::number("chamfer_angle", "°", "Between the chamfer and the axis")
            .within(0.1, 89.0)
            .or(45.0),
        Param::number("chamfer_length", "mm", "Along the axis; or in % of the diameter")
            .above(0.0)
            .at_most(1e4)
            .or_percent_of("diameter"),
        teeth::margin_param(),
    ];
    let about = Description::new(
        "reamer",
        "Widens a pilot hole with its zone `chamfer`",
        "Tool angles as in ISO 3002-1",
        cutter::params("Of the finished hole", own),
    );
    Plugin::tool(about, new)
}

fn new(values: &Values) -> Result<Cutter, Problem> {
    let (radius, length) = (values.number("diameter")? / 2.0, values.number("chamfer_length")?);
    let slope = values.angle("chamfer_angle")?.tan();
    if length * slope >= radius {
        return Err(Problem::at("chamfer_length", "the chamfer reaches the axis").cure(format!(
            "give less than {:.3} mm; the angle counts from the axis",
            radius / slope
        )));
    }
    let chamfer = Piece::Line([[radius - length * slope, 0.0], [radius, length]]);
    let mut reamer = Cutter::new(values, &[("chamfer", chamfer)])?;
    reamer.outline.margin = teeth::margin(values)?;
    Ok(reamer)
}
