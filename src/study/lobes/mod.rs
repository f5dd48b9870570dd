//! Stability lobes: for each speed, the value of one parameter at which chatter starts.

mod lattice;
mod record;
mod search;

use cutforce_api::{Kind, Param};
use rayon::prelude::*;

use self::lattice::{Lattice, SPEED, set_up};
pub use self::record::Lobes;
use self::record::Point;
use super::response::Response;
use crate::data::number::{short, significant};
use crate::engine::resting;
use crate::io::context::Context;
use crate::io::digest::Digest;
use crate::io::error::{Error, Result, Warning, unknown};
use crate::io::limits;
use crate::io::progress::Progress;
use crate::model::Model;
use crate::model::checked::Checked;

const USUAL_SPEEDS: usize = 400;

/// What [`Model::lobes`] looks at. What is left out is chosen to suit the model.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct LobeSearch {
    pub(crate) speeds: Option<Vec<f64>>,
    pub(crate) path: Option<String>,
    pub(crate) range: Option<[f64; 2]>,
}

impl LobeSearch {
    /// The depth of cut, from half to twice the model's speed.
    pub fn new() -> Self {
        Self::default()
    }

    /// At these speeds, in rpm.
    pub fn speeds(self, rpm: impl IntoIterator<Item = f64>) -> Self {
        Self { speeds: Some(rpm.into_iter().collect()), ..self }
    }

    /// Varies the number at `path`, from a value at which the cut is `stable` towards `end`.
    pub fn limit_of(self, path: &str, stable: f64, end: f64) -> Self {
        Self { path: Some(path.into()), range: Some([stable, end]), ..self }
    }
}

/// The parameter whose limit is sought, and its whole path. By default it is the depth of cut.
pub fn parameter(model: &Checked, path: Option<&str>) -> Result<(String, Param)> {
    let is_depth = |path: &&str| {
        model.process.inner(path).is_some_and(|key| model.process.find(key).is_some())
    };
    let path = path.or_else(|| ["process.axial_depth", "process.depth"].into_iter().find(is_depth)).ok_or_else(|| {
        Error::input("this process has no depth of cut to find the limit of")
            .cure("name a parameter and its range, as in `--limit dynamics.modes.0.stiffness=100:1` or `--limit process.feed=0.3:0.02`")
    })?;
    let path = path.trim().to_lowercase();
    let (param, _) = model.find(&path).ok_or_else(|| unknown("path", &path, model.paths()))?;
    if !matches!(param.kind, Kind::Number | Kind::Numbers)
        || [SPEED, "process.cutting_speed"].contains(&path.as_str())
    {
        return Err(Error::input(format!("`{path}` cannot be varied smoothly at one speed"))
            .cure("name a depth, a feed, a coefficient or a value of a mode"));
    }
    Ok((path, param.clone()))
}

/// Evenly spaced, with both ends.
pub fn spaced([from, to]: [f64; 2], count: Option<usize>) -> Vec<f64> {
    let cells = count.unwrap_or(USUAL_SPEEDS).saturating_sub(1);
    (0..=cells).map(|index| from + (to - from) * index as f64 / cells.max(1) as f64).collect()
}

/// From half to twice the model's, as far as the machine goes.
fn usual_speeds(model: &Model) -> Result<Vec<f64>> {
    let mut response = Response::new(model, [], [])?;
    let own = response.runner.systems()?.0.first().map_or(0.0, |system| system.spindle_speed);
    let top = response
        .runner
        .model()
        .machine
        .values
        .get("spindle_speed")
        .map_or(2.0 * own, |most| most.min(2.0 * own));
    let mut speeds: Vec<f64> = spaced([top / 4.0, top], None)
        .into_iter()
        .map(|rpm| if top > 1000.0 { rpm.floor() } else { rpm })
        .collect();
    speeds.dedup();
    Ok(speeds)
}

/// Up to twice the tool's diameter or 20 mm, or as deep as the edge reaches.
fn usual_range(model: &Model, checked: &Checked, path: &str, rpm: f64) -> Result<[f64; 2]> {
    let missing = || {
        Error::input(format!("the limit of `{path}` needs a range"))
            .cure("give where to start and where to end, as in `--limit process.feed=0.02:0.3`")
    };
    let own = checked.number(path).filter(|_| {
        path.ends_with("depth")
            && checked.process.description().is_some_and(|about| !about.makes_holes)
    });
    let own = own.ok_or_else(missing)?;
    let is_valid = |depth: f64| {
        set_up(model, path, rpm, depth).and_then(|mut response| response.runner.totals()).is_ok()
    };
    let (mut valid, mut beyond) =
        (own, checked.number("tool.diameter").map_or(20.0, |diameter| 2.0 * diameter).max(own));
    if is_valid(beyond) {
        return Ok([0.0, beyond]);
    }
    for _ in 0..16 {
        let middle = valid.midpoint(beyond);
        *(if is_valid(middle) { &mut valid } else { &mut beyond }) = middle;
    }
    Ok([0.0, significant(valid, 3).parse().ok().filter(|&round| is_valid(round)).unwrap_or(valid)])
}

impl Model {
    /// Finds, for each speed, the value of one parameter at which chatter starts. The model needs `dynamics`.
    pub fn lobes(&self, search: &LobeSearch) -> Result<Lobes> {
        lobes(self, search.clone())
    }
}

fn lobes(model: &Model, request: LobeSearch) -> Result<Lobes> {
    let checked = model.check()?;
    let (path, param) = parameter(&checked, request.path.as_deref())?;
    let speeds = request.speeds.map_or_else(|| usual_speeds(model), Ok)?;
    if !(1..=limits::SPEEDS).contains(&speeds.len())
        || !speeds.iter().all(|rpm| (1e-3..1e7).contains(rpm))
    {
        return Err(Error::input("these speeds cannot be used")
            .cure(format!("give from 1 to {} speeds in rpm, each above 0", limits::SPEEDS)));
    }
    let range = request.range.map_or_else(|| usual_range(model, &checked, &path, speeds[0]), Ok)?;
    if range[0] == range[1] || !(range[0] - range[1]).is_finite() {
        return Err(
            Error::input(format!("the range of `{path}` is empty")).cure("give two different ends")
        );
    }
    // A depth or a stiffness of 0 stands for one that is next to nothing.
    let valid = |end: usize| match range[end] {
        0.0 if !param.range.contains(0.0) => {
            ([1e-5, 1e-3][end] * range[1 - end]).max(param.range.min)
        }
        given => given,
    };
    let mut rising = crate::data::statistics::sorted(&speeds);
    rising.dedup();
    let lattice = Lattice::new(model, &path, [valid(0), valid(1)], &rising)?;
    // The slowest speed is the first to be over the limit of work.
    lattice
        .systems(rising[0], 0.0)?
        .iter()
        .try_for_each(|system| system.margins(rising[0]).map(drop))?;
    let progress = Progress::new("lobes", speeds.len());
    let context = Context::current();
    let point = |&rpm: &f64| {
        context
            .run(|| search::limit(&lattice, rpm))
            .map(|limit| Point { rpm, limit })
            .inspect(|_| progress.advance(1))
    };
    let points: Vec<Result<Point>> = speeds.par_iter().with_max_len(4).map(point).collect();
    let mut lobes = Lobes {
        title: checked.name.clone(),
        path: path.clone(),
        unit: param.unit.clone(),
        range,
        points: points.into_iter().collect::<Result<_>>()?,
        best: Vec::new(),
        warnings: Vec::new(),
    };
    lobes.best = lobes.tops();
    lobes.warnings = lobes.judge(model, valid(0))?;
    Ok(lobes)
}

impl Lobes {
    /// The model's warnings at the best limit, the least and the slowest, and whether the search starts in chatter.
    fn judge(&self, model: &Model, start: f64) -> Result<Vec<Warning>> {
        let (mut digest, distance) =
            (Digest::default(), |point: &&Point| (self.reach(point) - start).abs());
        let least = self.points.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let slowest = self.points.iter().min_by(|a, b| a.rpm.total_cmp(&b.rpm));
        for point in self
            .best
            .first()
            .map(|&best| &self.points[best])
            .into_iter()
            .chain(least)
            .chain(slowest)
        {
            let mut response = set_up(model, &self.path, point.rpm, self.reach(point))?;
            let rests = response.runner.systems()?.0.iter().any(|system| system.rests(point.rpm));
            response.runner.warnings.extend(rests.then(|| resting(point.rpm)));
            let fresh: Vec<Warning> = response
                .runner
                .warnings
                .into_iter()
                .filter(|warning| !digest.has(warning))
                .collect();
            digest.extend(fresh);
        }
        let count = self.points.iter().filter(|point| distance(point) == 0.0).count();
        digest.extend((count > 0).then(|| {
            let message = format!("at {count} of the speeds the cut chatters already where the search starts, at {} = {}", self.path, short(start));
            Warning::new("chatter_at_start", message, "start from a stable value; the first end of the range may be the greater")
        }));
        Ok(digest.into_warnings())
    }
}
