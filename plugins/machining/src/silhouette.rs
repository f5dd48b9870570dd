//! How wide a turning tool is.

use cutforce_api::EdgeGeometry;

/// The greatest radius of any edge, up to `height` above the tip.
pub fn radius_below(tool: &dyn EdgeGeometry, height: f64) -> f64 {
    let mut points = Vec::new();
    let reach = |(span, [start, end]): (usize, &[cutforce_api::EdgePoint; 2])| {
        let mut last = if end.position.z <= height { *end } else { *start };
        let mut bounds = [0.0, 1.0];
        for _ in 0..if start.position.z <= height && end.position.z > height { 40 } else { 0 } {
            let middle = (bounds[0] + bounds[1]) / 2.0;
            points.clear();
            tool.points(span, &[middle], &mut points);
            match points.first().filter(|point| point.position.z <= height) {
                Some(point) => (bounds[0], last) = (middle, *point),
                None => bounds[1] = middle,
            }
        }
        if last.position.z <= height { tool.outline().radius_of(&last) } else { 0.0 }
    };
    tool.ends().iter().enumerate().map(reach).fold(0.0, f64::max)
}
