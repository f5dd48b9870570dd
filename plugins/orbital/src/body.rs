//! The turning tool as a solid of revolution, and the floor that it leaves along its helix.
//!
//! Take a point at distance ρ from the hole's axis, an angle α ahead of the tool's center. It lies
//! d = √(ρ² + e² − 2ρe cos α) from the tool's axis. Going back along the orbit, α grows and the tool
//! rises by `climb` per radian, so the tool's underside stood at Q(α) = P(d) + climb × α over that
//! point, P being its profile. The floor there is the least Q of the last orbit. Only the local
//! minima of Q need a look, and on a straight piece of profile they have a closed form.

use std::f64::consts::{FRAC_PI_2, TAU};

use cutforce_api::{Edge, Element, Vector2, math, polyline};

/// Radius and height.
type Place = [f64; 2];

pub struct Body {
    /// The underside, from the axis outwards.
    profile: Vec<Place>,
    /// Its pieces that are steep enough to hold a minimum of Q, and the walls at both ends.
    slopes: Vec<Slope>,
    /// For each point of the profile, a height that no earlier pass has cut below.
    untouched: Vec<f64>,
    /// The lowest point of any slope, if all of them rise.
    foot: Option<f64>,
    offset: f64,
    climb: f64,
}

struct Slope {
    ends: [Place; 2],
    /// 2 (climb/slope)².
    flatness: f64,
    rises: bool,
    /// Whether all later slopes rise, each more steeply than the one before.
    steepens: bool,
}

impl Body {
    pub fn new(edge: &Edge, offset: f64, pitch: f64) -> Self {
        let climb = pitch / TAU;
        let profile = simplify(&underside(edge));
        let wall = |place: Option<&Place>, rises| {
            place.filter(|place| place[0] > 1e-9).map(|&place| Slope {
                ends: [place; 2],
                flatness: 0.0,
                rises,
                steepens: rises,
            })
        };
        let pieces = profile.array_windows().map(|&ends @ [a, b]| {
            let flatness = 2.0 * (climb * (b[0] - a[0]) / (b[1] - a[1])).powi(2);
            Slope { ends, flatness, rises: b[1] > a[1], steepens: false }
        });
        let steep = pieces.filter(|slope| slope.flatness < 2.0 * offset * offset);
        let mut slopes: Vec<Slope> = wall(profile.first(), false)
            .into_iter()
            .chain(steep)
            .chain(wall(profile.last(), true))
            .collect();
        for i in (1..slopes.len()).rev() {
            let (this, next) = (&slopes[i - 1], &slopes[i]);
            slopes[i - 1].steepens = this.rises
                && next.steepens
                && next.flatness <= this.flatness
                && next.ends[0] == this.ends[1];
        }

        // To shift by Δr under a point, the tool must go back at least Δr/offset radians.
        let mut untouched: Vec<f64> = profile.iter().map(|place| place[1]).collect();
        let forwards = (1..profile.len()).map(|i| (i, i - 1));
        for (i, from) in forwards.clone().chain(forwards.rev().map(|(i, before)| (before, i))) {
            let rise = climb / offset * (profile[i][0] - profile[from][0]).abs();
            untouched[i] = untouched[i].min(untouched[from] + rise);
        }
        let foot = slopes
            .iter()
            .try_fold(f64::MAX, |foot, slope| slope.rises.then_some(foot.min(slope.ends[0][1])));
        Self { profile, slopes, untouched, foot, offset, climb }
    }

    /// The radius of the underside's outer end.
    pub fn radius(&self) -> f64 {
        self.profile.last().map_or(0.0, |place| place[0])
    }

    /// The point of the underside that is nearest to a radius and height, or a corner within
    /// `snap` of that. Just beside a corner, a point would be in material on the wrong side.
    pub fn nearest(&self, place: Vector2<f64>, snap: f64) -> Vector2<f64> {
        let foot = |ends: &[Place; 2]| {
            let [a, b] = ends.map(Vector2::from);
            a.lerp(&b, ((place - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0))
        };
        let nearest_to = |to: Vector2<f64>| {
            move |a: &Vector2<f64>, b: &Vector2<f64>| {
                (a - to).norm_squared().total_cmp(&(b - to).norm_squared())
            }
        };
        let foot =
            self.profile.array_windows().map(foot).min_by(nearest_to(place)).unwrap_or(place);
        let corner =
            self.profile.iter().map(|&corner| Vector2::from(corner)).min_by(nearest_to(foot));
        corner.filter(|corner| (corner - foot).norm() < snap).unwrap_or(foot)
    }

    /// Whether no earlier orbit can have cut below this point of the tool, at any angle.
    pub fn is_always_buried(&self, [radius, height]: Place) -> bool {
        let next = self.profile.partition_point(|place| place[0] < radius);
        let bound = |i: usize| {
            self.untouched[i] + self.climb / self.offset * (self.profile[i][0] - radius).abs()
        };
        (next.saturating_sub(1)..self.profile.len().min(next + 1))
            .all(|i| bound(i) >= height - 1e-12)
    }

    /// A quick test that [`Self::depth`] is above zero, which may miss.
    ///
    /// Rising slopes have their minima behind the tool's center, so for a point α ahead of it they
    /// lie at least π − α back.
    fn is_surely_buried(&self, height: f64, from_axis: Vector2<f64>) -> bool {
        self.foot.filter(|_| from_axis.y > 0.0).is_some_and(|foot| {
            // It holds if cos α is above this.
            let least =
                (height - foot) / self.climb - if from_axis.x > 0.0 { FRAC_PI_2 } else { 1.0 };
            from_axis.x * from_axis.x.abs() > least * least.abs() * from_axis.norm_squared()
        })
    }

    /// How far the floor of earlier passes lies above a point of the tool; at most one pitch.
    ///
    /// `from_axis` is the point as seen from the hole's axis, with the tool's center on +x and
    /// moving towards +y.
    pub fn depth(&self, place: Place, from_axis: Vector2<f64>) -> f64 {
        self.depth_up_to(TAU * self.climb, place, from_axis)
    }

    /// Whether [`Self::depth`] is zero or more.
    pub fn is_buried(&self, place: Place, from_axis: Vector2<f64>) -> bool {
        self.is_surely_buried(place[1], from_axis) || self.depth_up_to(0.0, place, from_axis) >= 0.0
    }

    /// The lower `most` is, the fewer slopes need a look. With 0, only the sign is right.
    #[inline]
    fn depth_up_to(&self, most: f64, [radius, height]: Place, from_axis: Vector2<f64>) -> f64 {
        // Rounding must not put a point of the wall beyond the reach of every earlier pass.
        let wall = self.radius() + self.offset * (1.0 - 1e-7);
        let (rho2, e2) = (from_axis.norm_squared().min(wall * wall), self.offset * self.offset);
        let rho = rho2.sqrt();
        let (mut depth, mut falling) = (most, f64::NAN);
        let nearest = (rho - self.offset).abs();
        let is_short = |slope: &Slope| slope.ends[1][0] < nearest;
        let first = match self.slopes.first() {
            Some(slope) if is_short(slope) => self.slopes.partition_point(is_short),
            _ => 0,
        };
        for slope in &self.slopes[first..] {
            let [[r0, z0], [r1, z1]] = slope.ends;
            if r0 > rho + self.offset || (slope.steepens && z0 - height >= depth) {
                break;
            }
            // Q falls where d² lies between the roots of a quadratic.
            let discriminant = (2.0 * e2 - slope.flatness) * (2.0 * rho2 - slope.flatness);
            if discriminant <= 0.0 {
                continue;
            }
            let middle = rho2 + e2 - slope.flatness;
            let short = (middle - r1 * r1).max(r0 * r0 - middle);
            if short > 0.0 && short * short > discriminant * (1.0 + 1e-9) {
                continue;
            }
            let half = discriminant.sqrt();
            let (low, high) = ((middle - half).max(r0 * r0), (middle + half).min(r1 * r1));
            if low > high {
                continue;
            }
            let goes_on = slope.rises && low == falling;
            falling = if slope.rises { high } else { f64::NAN };
            let d2 = if slope.rises { low } else { high };
            let d = d2.sqrt();
            let above = if r1 > r0 { z0 + (z1 - z0) * (d - r0) / (r1 - r0) } else { z0 } - height;
            // A point's own pass last came by a whole orbit ago.
            let is_now = (d - radius).abs() < 1e-9 && slope.rises == (from_axis.y < 0.0);
            if is_now {
                depth = depth.min(above + TAU * self.climb);
            } else if !goes_on && above < depth {
                let cos = ((rho2 + e2 - d2) / (2.0 * rho * self.offset)).clamp(-1.0, 1.0);
                let sin = (1.0 - cos * cos).sqrt() * if slope.rises { -1.0 } else { 1.0 };
                // From the point's present α to that of the minimum.
                let minimum = Vector2::new(cos, sin);
                let mut back = [from_axis.perp(&minimum)];
                math::atan2(&mut back, &[from_axis.dot(&minimum)]);
                let [back] = back;
                depth = depth.min(above + self.climb * if back > 0.0 { back } else { back + TAU });
            }
            if depth < 0.0 && most == 0.0
                || slope.steepens && middle + half >= self.radius().powi(2)
            {
                break;
            }
        }
        depth
    }
}

/// The lowest edge of any tooth, at each radius where an element ends.
fn underside(edge: &Edge) -> Vec<Place> {
    let mut facing_down: Vec<&Element> =
        edge.elements().iter().filter(|e| e.sin_kappa > 0.0 && !e.is_upright()).collect();
    facing_down.sort_by(|a, b| a.ends[0].radius.total_cmp(&b.ends[0].radius));
    let mut places: Vec<Place> =
        facing_down.iter().flat_map(|e| e.ends).map(|end| [end.radius, end.height]).collect();
    places.sort_by(|a, b| a[0].total_cmp(&b[0]));
    for element in facing_down {
        let [start, end] = element.ends;
        let first = places.partition_point(|place| place[0] < start.radius - 1e-9);
        for place in places[first..].iter_mut().take_while(|place| place[0] <= end.radius + 1e-9) {
            let height =
                start.height + (place[0] - start.radius) * element.cos_kappa / element.sin_kappa;
            place[1] = place[1].min(height);
        }
    }
    places.dedup_by(|next, kept| next[0] - kept[0] < 1e-9);
    places
}

fn simplify(places: &[Place]) -> Vec<Place> {
    let tolerance = 1e-5 * places.last().map_or(0.0, |last| last[0]);
    polyline::corners(places, tolerance).into_iter().map(|index| places[index]).collect()
}

#[cfg(test)]
mod tests {
    use cutforce_api::{EdgePoint, Outline};

    use super::*;

    #[test]
    fn the_quick_tests_agree_with_the_search() {
        let mut outline = Outline::new(5.0, 1);
        let span = *outline.add_span(0, "ball");
        let point = |i: usize| {
            EdgePoint::new(
                5.0 * (i as f64 / 51.0).sin(),
                0.0,
                5.0 - 5.0 * (i as f64 / 51.0).cos(),
                0.0,
            )
        };
        let elements = (0..40).filter_map(|i| {
            Element::through(&outline, span, [&point(2 * i), &point(2 * i + 1), &point(2 * i + 2)])
        });
        let (edge, mut quick) = (Edge::new(elements.collect(), 1), 0);
        for (offset, pitch) in [(0.1, 0.3), (1.0, 2.0), (4.0, 0.5)] {
            let body = Body::new(&edge, offset, pitch);
            for (place, angle) in body
                .profile
                .iter()
                .flat_map(|place| (0..63).map(move |step| (*place, f64::from(step) / 10.0)))
            {
                let from_axis =
                    Vector2::new(offset + place[0] * angle.cos(), place[0] * angle.sin());
                assert_eq!(body.is_buried(place, from_axis), body.depth(place, from_axis) >= 0.0);
                if body.is_always_buried(place) || body.is_surely_buried(place[1], from_axis) {
                    assert!(body.depth(place, from_axis) >= 0.0);
                    quick += 1;
                }
            }
        }
        assert!(quick > 500);
    }
}
