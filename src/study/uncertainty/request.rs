//! What a study of uncertainty is asked for.

use nalgebra::{DMatrix, DVector};

use super::scatter::Scatter;
use crate::io::error::{Error, Result, unknown};
use crate::model::Model;
use crate::study::response::check_range;

/// Which parameters [`Model::uncertainty`] lets scatter, and which outputs it watches.
///
/// If no parameter is named, the scatter is that of the model's fit.
#[derive(Clone, Debug)]
#[must_use]
pub struct Uncertainty {
    varied: Vec<(String, Distribution)>,
    has_fit: bool,
    pub(super) outputs: Vec<String>,
    pub(super) samples: usize,
    pub(super) seed: u64,
    pub(super) over: Option<(String, Vec<f64>)>,
}

#[derive(Clone, Copy, Debug)]
enum Distribution {
    Even([f64; 2]),
    /// With its standard deviation.
    Normal(f64),
}

impl Default for Uncertainty {
    fn default() -> Self {
        Self {
            varied: Vec::new(),
            has_fit: false,
            outputs: Vec::new(),
            samples: 1000,
            seed: 0,
            over: None,
        }
    }
}

impl Uncertainty {
    /// With 1,000 samples of the process's first two loads, and the seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number at `path` lies anywhere from `least` to `greatest`.
    pub fn between(mut self, path: &str, least: f64, greatest: f64) -> Self {
        self.varied.push((path.into(), Distribution::Even([least, greatest])));
        self
    }

    /// The number at `path` scatters normally about the model's, with this standard deviation.
    pub fn normal(mut self, path: &str, deviation: f64) -> Self {
        self.varied.push((path.into(), Distribution::Normal(deviation)));
        self
    }

    /// The fitted parameters scatter too, as the model's fit has found.
    pub fn with_fit(self) -> Self {
        Self { has_fit: true, ..self }
    }

    /// Watches this output, named by its path in `simulate --json`.
    pub fn output(mut self, path: &str) -> Self {
        self.outputs.push(path.into());
        self
    }

    /// From 20 to a million.
    pub fn samples(self, samples: usize) -> Self {
        Self { samples, ..self }
    }

    /// The same seed gives the same samples.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Gives the bands at each of these values of another number.
    pub fn over(self, path: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self { over: Some((path.into(), values.into_iter().collect())), ..self }
    }

    pub(super) fn scatters(&self, model: &Model) -> Result<Vec<Scatter>> {
        let (checked, mut scatters) = (model.check()?, Vec::new());
        for (path, distribution) in self.varied.iter().cloned() {
            scatters.push(match distribution {
                Distribution::Even(range) => {
                    check_range(&checked, &path, range).map(|()| Scatter::Even { path, range })?
                }
                Distribution::Normal(deviation) if deviation > 0.0 && deviation.is_finite() => {
                    let mean = checked.number(&path).ok_or_else(|| {
                        unknown("number of the model", &path, checked.numeric_paths())
                    })?;
                    let (means, spread) =
                        (DVector::from_element(1, mean), DMatrix::from_element(1, 1, deviation));
                    Scatter::Normal { paths: vec![path], means, spread }
                }
                Distribution::Normal(_) => {
                    return Err(Error::input(format!("`{path}` has no scatter"))
                        .cure("give a standard deviation above 0"));
                }
            });
        }
        if scatters.is_empty() || self.has_fit {
            scatters.push(Scatter::of_fit(model)?);
        }
        Ok(scatters)
    }
}
