//! A hammer test's frequency response, and the modes that explain it.

mod choice;
mod columns;
mod fit;
mod points;
mod unit;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::SystemTime;

use nalgebra::Complex;
use serde_json::{Value, json};

use self::fit::Fit;
use self::points::Stated;
use self::unit::Unit;
use super::formats;
use super::formats::trace::{Purpose, Traces, scope};
use crate::data::number::significant;
use crate::data::results::vibration::Mode;
use crate::data::statistics::median;
use crate::data::table::{Column, Table};
use crate::io::error::{Error, Result, Warning};
use crate::model::parts::dynamics::{AXES, Measured};

/// A frequency in Hz, and the response there.
pub type Point = (f64, Complex<f64>);

const FEWEST_POINTS: usize = 12;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// In Hz.
    pub band: [Option<f64>; 2],
    pub modes: Option<usize>,
    pub unit: Option<String>,
    pub sheet: Option<String>,
    /// The direction that is wanted: 0, 1 or 2 for x, y or z.
    pub axis: Option<usize>,
    /// Whether one test serves several directions on purpose, so that its own direction is no cause for doubt.
    pub is_shared: bool,
}

impl Options {
    /// For one of `all` the responses of a model.
    pub fn of(measured: &Measured, all: &[Measured]) -> Self {
        let values = &measured.section.values;
        Self {
            band: [values.get("from"), values.get("to")],
            modes: values.count("modes").ok(),
            unit: measured.unit.clone(),
            sheet: None,
            axis: AXES[..3].iter().position(|axis| *axis == measured.axis),
            is_shared: all
                .iter()
                .any(|other| other.file == measured.file && other.axis != measured.axis),
        }
    }
}

pub struct Modal {
    pub file: String,
    /// By rising frequency.
    pub modes: Vec<Mode>,
    /// Within the band, in µm/N.
    pub points: Vec<Point>,
    /// At those points, with what lies outside the band.
    fitted: Vec<Complex<f64>>,
    /// The share of the response that the fit leaves unexplained.
    pub misfit: f64,
    /// 0, 1 or 2, if it was asked for or the file states it.
    axis: Option<usize>,
    unit: Unit,
    is_unit_assumed: bool,
    /// How the file was read.
    pub notes: Vec<String>,
    pub warnings: Vec<Warning>,
}

/// Where a response has risen out of the noise and drift that an accelerometer has at low frequencies.
fn trusted_start(points: &[Point]) -> usize {
    let top = points[points.len() - 1].0;
    let size = |from: f64| {
        let [start, end] =
            [from, 1.3 * from].map(|at| points.partition_point(|point| point.0 < at));
        median(
            &points[start..end.max(start + 3).min(points.len())]
                .iter()
                .map(|point| point.1.norm())
                .collect::<Vec<_>>(),
        )
    };
    let mut from = points[3].0;
    while from < 0.1 * top && [2.0, 3.0].iter().all(|times| size(from) > 1.15 * size(times * from))
    {
        from *= 1.2;
    }
    if from == points[3].0 { 0 } else { points.partition_point(|point| point.0 < from) }
}

fn no_response(why: impl std::fmt::Display) -> Error {
    Error::input(format!("this is no frequency response of a tool: {why}"))
        .cure("give motion over force, measured where and in the direction that the hammer hit, as frequency, real and imaginary part")
}

fn within(
    points: &mut Vec<Point>,
    band: [Option<f64>; 2],
    warnings: &mut Vec<Warning>,
) -> Result<()> {
    let (first, last) = (points[0].0, points[points.len() - 1].0);
    let measured =
        format!("it was measured from {} to {} Hz", significant(first, 4), significant(last, 4));
    points.retain(|point| {
        band[0].is_none_or(|from| point.0 >= from) && band[1].is_none_or(|to| point.0 <= to)
    });
    if points.len() < FEWEST_POINTS {
        return Err(Error::input(format!(
            "the band holds only {} points: {measured}",
            points.len()
        ))
        .cure("choose a `from` and a `to` within that, and further apart"));
    }
    if band[1].is_some_and(|to| to > 1.05 * last)
        || band[0].is_some_and(|from| from < first - 0.05 * last)
    {
        warnings.push(Warning::new(
            "response_band",
            format!("the band reaches outside the measured one: {measured}"),
            "modes outside that are not found; measure them, or narrow the band",
        ));
    }
    Ok(())
}

impl Modal {
    pub fn read(path: &Path, options: &Options) -> Result<Self> {
        let traces = formats::traces(path, options.sheet.as_deref(), Purpose::Responses)?;
        let file = path.display().to_string();
        let mut modal =
            Self::new(traces, options).map_err(|error| error.about(format!("`{file}`")))?;
        modal.warnings =
            modal.warnings.into_iter().map(|warning| warning.about(format!("`{file}`"))).collect();
        Ok(Self { file, ..modal })
    }

    pub fn of_table(table: &Table, options: &Options) -> Result<Self> {
        Ok(Self { file: "the table".into(), ..Self::new(Traces::of_table(table)?, options)? })
    }

    fn new(traces: Traces, options: &Options) -> Result<Self> {
        let Traces { list, statements, mut notes, mut warnings, .. } = traces;
        let choice = choice::choose(
            &columns::pairs(&list)?,
            &list,
            &statements,
            options.axis,
            options.is_shared,
        )?;
        notes.extend(choice.note);
        warnings.extend(choice.warning);
        let statements =
            statements.iter().filter(|statement| scope(statement, &list)(choice.pair.parts[0]));
        let stated = Stated { pair: choice.pair, statements: statements.collect() };
        let (mut points, given) = stated.points(
            options.unit.as_deref().map(Unit::given).transpose()?,
            &mut notes,
            &mut warnings,
        )?;
        let unit = given.clone().unwrap_or_else(|| Unit::guess(&points[trusted_start(&points)..]));
        notes.push(match given {
            Some(_) => format!("It is {unit}."),
            None => format!("It states no unit, and is assumed to be {unit}."),
        });
        within(&mut points, options.band, &mut warnings)?;
        points.iter_mut().for_each(|point| point.1 = unit.to_receptance(*point));
        if options.band[0].is_none() {
            points.drain(..trusted_start(&points).min(points.len() - FEWEST_POINTS));
        }
        if !points.iter().map(|point| point.1.norm_sqr()).sum::<f64>().is_normal() {
            return Err(no_response("it is zero, or of no finite size"));
        }
        let mut fit = Fit::new(&points);
        if fit.is_reversed() {
            // Either the sensor faced the other way, or the phase is counted as a lag.
            let [mut negated, mut mirrored] = [points.clone(), points.clone()];
            negated.iter_mut().for_each(|point| point.1 = -point.1);
            mirrored.iter_mut().for_each(|point| point.1 = point.1.conj());
            let misfit = |points: &[Point]| Fit::new(points).with_modes(Some(2)).misfit();
            let is_negated = misfit(&negated) <= misfit(&mirrored);
            notes.push(
                if is_negated {
                    "Its sign is reversed, as when the sensor faces the hammer."
                } else {
                    "Its phase is taken as a lag."
                }
                .into(),
            );
            points = if is_negated { negated } else { mirrored };
            fit = Fit::new(&points);
        }
        let fit = fit.with_modes(options.modes);
        warnings.extend(judge(&fit, options)?);
        Ok(Self {
            file: String::new(),
            modes: fit.modes(),
            fitted: points.iter().map(|point| fit.at(point.0)).collect(),
            misfit: fit.misfit(),
            points,
            is_unit_assumed: given.is_none(),
            axis: options.axis.or(choice.direction),
            unit,
            notes,
            warnings,
        })
    }

    /// Its warnings, for a user who does not see its notes.
    pub fn warnings(&self) -> Vec<Warning> {
        let guessed = (self.is_unit_assumed && !self.unit.is_usual()).then(|| {
            Warning::new(
                "assumed_unit",
                format!("`{}` states no unit, and is assumed to be {}", self.file, self.unit),
                "say which it is, as in `{file: tip.csv, unit: g/N}`",
            )
        });
        self.warnings.iter().cloned().chain(guessed).collect()
    }

    pub fn table(&self) -> Table {
        let column = |value: fn(&Mode) -> f64| self.modes.iter().map(value).collect::<Column>();
        Table::from_iter([
            ("frequency_hz", column(|mode| mode.frequency_hz)),
            ("damping", column(|mode| mode.damping)),
            ("stiffness_n_per_um", column(|mode| mode.stiffness_n_per_um)),
        ])
    }

    /// The measured and the fitted response.
    pub fn curves(&self) -> Table {
        let measured = |part: fn(&Point) -> f64| self.points.iter().map(part).collect::<Column>();
        let mut table = Table::from_iter([
            ("frequency_hz", measured(|point| point.0)),
            ("real", measured(|point| point.1.re)),
            ("imaginary", measured(|point| point.1.im)),
            ("fitted_real", self.fitted.iter().map(|value| value.re).collect()),
            ("fitted_imaginary", self.fitted.iter().map(|value| value.im).collect()),
        ]);
        table.units.extend(
            ["real", "imaginary", "fitted_real", "fitted_imaginary"]
                .map(|name| (name.into(), "µm/N".into())),
        );
        table
    }

    /// The modes as a model lists them.
    pub fn listed(&self, direction: Option<&str>) -> Value {
        let direction = direction.unwrap_or(AXES[self.axis.unwrap_or(0)]);
        let rounded = |x: f64| significant(x, 6).parse().unwrap_or(x);
        let mode = |mode: &Mode| json!({"direction": direction, "frequency": rounded(mode.frequency_hz), "damping": rounded(mode.damping), "stiffness": rounded(mode.stiffness_n_per_um)});
        self.modes.iter().map(mode).collect()
    }

    pub fn band(&self) -> [f64; 2] {
        [self.points[0].0, self.points[self.points.len() - 1].0]
    }

    pub fn to_json(&self) -> Value {
        json!({
            "format": 1,
            "modes": self.modes,
            "band_hz": self.band(),
            "misfit_percent": 100.0 * self.misfit,
            "unit": self.unit.name,
            "unit_is_assumed": self.is_unit_assumed,
            "notes": self.notes,
            "warnings": self.warnings.iter().map(Warning::brief).collect::<Value>(),
        })
    }
}

/// Refuses a fit that explains too little, and says what is doubtful about another.
fn judge(fit: &Fit, options: &Options) -> Result<Vec<Warning>> {
    let (count, percent) = (fit.modes().len(), significant(100.0 * fit.misfit(), 2));
    let outside = fit.outside().map(|(is_above, end)| {
        let side = if is_above { "above" } else { "below" };
        let cure = match options.band[usize::from(is_above)] {
            Some(_) => "widen the band",
            None if is_above => "measure to a higher frequency, with a harder tip on the hammer",
            None => "give a lower `from`, or measure from a lower frequency",
        };
        Error::input(format!("a mode lies outside the measured band, at or {side} its end at {} Hz, so chatter in it is not foreseen", significant(end, 4))).cure(cure)
    });
    match (count, outside) {
        (0, Some(outside)) if fit.misfit() < 0.3 => Err(outside),
        (0, _) => Err(no_response("no mode stands out of it")),
        _ if fit.misfit() > 0.6 && options.modes.is_none() => {
            Err(no_response(format!("modes leave {percent} % of it unexplained")))
        }
        (_, outside) => {
            let poor = (fit.misfit() > 0.25).then(|| {
                Warning::new("poor_modes", format!("the modes leave {percent} % of the response unexplained"), "look at the plot; narrow the band, allow more modes, or check that it was measured where the hammer hit")
            });
            let fewer = options.modes.filter(|&wanted| wanted > count).map(|wanted| {
                Warning::new(
                    "few_modes",
                    format!("the band has only {count} modes, not {wanted}"),
                    "ask for fewer, or widen the band",
                )
            });
            let transfer = fit.has_reversed_peak().then(|| {
                Warning::new("transfer_response", 
                    "its peaks point both ways, so it seems not to be measured where the hammer hit",
                    "measure again with the sensor at the tool's tip, opposite the hammer",
                )
            });
            Ok(outside
                .map(|error| error.into_warning("mode_outside_band"))
                .into_iter()
                .chain(transfer.or(poor))
                .chain(fewer)
                .collect())
        }
    }
}

/// The same as [`Modal::read`], done once for as long as the file stays as it is.
pub fn fitted(path: &Path, options: &Options) -> Result<Arc<Modal>> {
    type Key = (PathBuf, Option<(SystemTime, u64)>, String);
    const KEPT: usize = 64;
    static KNOWN: LazyLock<Mutex<HashMap<Key, Arc<Modal>>>> = LazyLock::new(Mutex::default);
    super::test_series::data_file(path)?;
    let version =
        path.metadata().ok().and_then(|about| Some((about.modified().ok()?, about.len())));
    let key = (std::path::absolute(path).unwrap_or_default(), version, format!("{options:?}"));
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(modal) = known.get(&key) {
        return Ok(modal.clone());
    }
    if known.len() >= KEPT {
        known.clear();
    }
    Ok(known.entry(key).insert_entry(Arc::new(Modal::read(path, options)?)).get().clone())
}
