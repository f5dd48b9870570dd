//! Runout and uneven pitch, for any rotating tool.

use std::f64::consts::TAU;

use cutforce_api::{EdgeGeometry, EdgePoint, Outline, Problem, Values, teeth};

/// A tool with every tooth listed, turned to its place and moved by the runout.
struct Mounted {
    tool: Box<dyn EdgeGeometry>,
    outline: Outline,
    /// For each tooth, from where the tool lists it.
    turns: Vec<f64>,
    runout: f64,
    runout_angle: f64,
}

pub fn mount(
    tool: Box<dyn EdgeGeometry>,
    values: &Values,
) -> Result<Box<dyn EdgeGeometry>, Problem> {
    let (own, is_uneven) = (tool.outline(), values.numbers("pitch_angles").is_some());
    if !is_uneven && values.get("runout").is_none_or(|runout| runout == 0.0) {
        return Ok(tool);
    }
    if !own.rotates {
        let key = if is_uneven { "pitch_angles" } else { "runout" };
        return Err(Problem::at(key, "this tool does not rotate").cure("remove this key"));
    }
    let (listed, mut corners) = (own.teeth(), vec![0.0; own.teeth()]);
    for (span, [_, end]) in own.spans.iter().zip(tool.ends()).filter(|(span, _)| !span.is_cylinder)
    {
        corners[span.tooth] = end.position.y.atan2(end.position.x);
    }
    let first = corners.first().copied().unwrap_or_default();
    let turn = |(tooth, angle): (usize, f64)| match is_uneven {
        true => first + angle - corners[tooth % listed],
        false => TAU * (tooth / listed) as f64 / own.repeats as f64,
    };
    let mut outline = own.clone();
    outline.repeats = 1;
    outline.spans = own.spans.repeat(own.repeats);
    outline
        .spans
        .iter_mut()
        .enumerate()
        .for_each(|(index, span)| span.tooth += index / own.spans.len() * listed);
    Ok(Box::new(Mounted {
        turns: teeth::angles(values, listed * own.repeats)?
            .into_iter()
            .enumerate()
            .map(turn)
            .collect(),
        runout: teeth::runout(values, own.radius)?,
        runout_angle: first + values.angle("runout_angle").unwrap_or(0.0),
        outline,
        tool,
    }))
}

impl EdgeGeometry for Mounted {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn points(&self, span: usize, along: &[f64], out: &mut Vec<EdgePoint>) {
        let first = out.len();
        self.tool.points(span % self.tool.outline().spans.len(), along, out);
        // Near the axis the runout fades, so that the center leaves no core.
        let core = (0.1 * self.outline.radius).max(5.0 * self.runout);
        for point in &mut out[first..] {
            *point = point.turned(self.turns[self.outline.spans[span].tooth]);
            let (radius, p) = (self.outline.radius_of(point), &mut point.position);
            let stretch =
                1.0 + self.runout * (p.y.atan2(p.x) - self.runout_angle).cos() / radius.max(core);
            (p.x, p.y) = (p.x * stretch, p.y * stretch);
        }
    }

    fn warnings(&self) -> Vec<Problem> {
        self.tool.warnings()
    }

    fn bodies(&self) -> Vec<Vec<[f64; 2]>> {
        self.tool.bodies()
    }
}
