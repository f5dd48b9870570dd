//! How much the outputs scatter if the parameters do, by seeded sampling.

mod request;
mod scatter;

use nalgebra::{DMatrix, DVector};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

pub use self::request::Uncertainty;
use super::response::Response;
use super::sweep::{Levels, Runs, Sweep};
use crate::data::results::checks::CHATTER;
use crate::data::results::output::Output;
use crate::data::results::vibration::{GROWTH, is_stable};
use crate::data::statistics::{deviation, mean, quantile, sorted};
use crate::data::table::{Column, Table};
use crate::engine::{Runner, Wanted};
use crate::io::digest::Digest;
use crate::io::error::{Error, Result, Warning};
use crate::io::limits;
use crate::model::Model;

pub const CHANCE: &str = "chance_of_chatter";
const MOST_SAMPLES: usize = 1_000_000;

/// The result of [`Model::uncertainty`].
#[derive(Clone, Debug)]
pub struct Spread {
    samples: Table,
    bands: Table,
    ranking: Table,
    warnings: Vec<Warning>,
}

impl Spread {
    /// The parameters and the outputs of each sample.
    pub fn samples(&self) -> &Table {
        &self.samples
    }

    /// For each output: its value without scatter, and the samples' `.mean`, `.std`, and middle 95 %
    /// from `.low` to `.high`. It has one row, or one for each value of [`Uncertainty::over`].
    pub fn bands(&self) -> &Table {
        &self.bands
    }

    /// For each output, the parameters by their share in its scatter.
    pub fn ranking(&self) -> &Table {
        &self.ranking
    }

    /// The share of the samples that chatter. None without `dynamics`.
    pub fn chance_of_chatter(&self) -> Option<f64> {
        chance_of_chatter(&self.samples)
    }

    /// Every reason to doubt it.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl Model {
    /// Finds how much the outputs scatter if the parameters do.
    pub fn uncertainty(&self, request: &Uncertainty) -> Result<Spread> {
        let (checked, mut request) = (self.check()?, request.clone());
        let (samples, places) =
            (request.samples, request.over.as_ref().map_or(1, |(_, values)| values.len()));
        if !(20..=MOST_SAMPLES).contains(&samples) || samples * places > limits::ROWS {
            return Err(Error::input(format!("{samples} samples are too few, or over the limit"))
                .cure("take from 20 to a million, and 10 million in all"));
        }
        let has_modes = !checked.dynamics.is_rigid();
        if request.outputs.is_empty() {
            request.outputs.extend(
                Runner::new(checked).totals()?.mean.names()[..2].iter().map(|&name| name.into()),
            );
        }
        if has_modes && !request.outputs.iter().any(|output| output == GROWTH) {
            request.outputs.push(GROWTH.into());
        }
        request.run(self)
    }
}

fn chance_of_chatter(samples: &Table) -> Option<f64> {
    let growths = samples.has(GROWTH).then(|| samples.numbers(GROWTH).ok())??;
    Some(growths.iter().filter(|&&growth| !is_stable(growth)).count() as f64 / growths.len() as f64)
}

impl Uncertainty {
    fn run(&self, model: &Model) -> Result<Spread> {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        let drawn: Vec<(String, Vec<f64>)> = self
            .scatters(model)?
            .iter()
            .flat_map(|scatter| scatter.draw(self.samples, &mut random))
            .collect();
        let paths: Vec<String> = drawn.iter().map(|(path, _)| path.clone()).collect();
        let all = || paths.iter().chain(self.over.iter().map(|(path, _)| path));
        if let Some(path) =
            all().find(|path| all().filter(|other| other.eq_ignore_ascii_case(path)).count() > 1)
        {
            return Err(Error::input(format!("`{path}` is varied twice")).cure("name it once"));
        }
        let levels: Vec<(String, Levels)> = drawn
            .into_iter()
            .map(|(path, values)| (path, Levels::Numbers(values.into())))
            .collect();
        let (mut digest, mut of_checks) = (Digest::default(), Digest::default());
        let mut sample = |model: &Model| {
            let mut sweep = Sweep::listed(model, levels.clone(), self.samples)?;
            // Only the model's own values are checked, since some samples are meant to lie beyond a limit.
            sweep.has_checks = false;
            let Runs { table, warnings } = sweep.run()?;
            digest.extend(warnings);
            if table.rows() < paths.len() + 2 {
                return Err(Error::input("too few samples are valid")
                    .cure("take more samples, or narrow the scatter"));
            }
            table.pick_columns(&[&paths[..], &self.outputs].concat())
        };
        let samples = sample(model)?;
        let (mut bands, mut rows) = (Table::default(), Vec::new());
        match &self.over {
            None => rows.push(self.band(model, &samples, &mut of_checks)?),
            Some((path, values)) => {
                bands.set(path, values.iter().copied().collect());
                bands.units.extend(
                    model.check()?.find(path).map(|(param, _)| (path.clone(), param.unit.clone())),
                );
                for &value in values {
                    let variant = model.with_numbers([path], &[value])?;
                    rows.push(self.band(&variant, &sample(&variant)?, &mut of_checks)?);
                }
            }
        }
        let names = self.outputs.iter().flat_map(|output| {
            ["", ".mean", ".std", ".low", ".high"].map(|part| format!("{output}{part}"))
        });
        let chance_of_chatter = chance_of_chatter(&samples);
        names.chain(chance_of_chatter.map(|_| CHANCE.into())).enumerate().for_each(
            |(index, name)| bands.set(&name, rows.iter().map(|row| row[index]).collect()),
        );
        let fresh: Vec<Warning> =
            of_checks.into_warnings().into_iter().filter(|own| !digest.has(own)).collect();
        digest.extend(fresh);
        Ok(Spread {
            ranking: self.ranking(&samples, &paths)?,
            samples,
            bands,
            warnings: digest.into_warnings(),
        })
    }

    /// For each output: its value without scatter, and the samples' mean, deviation and middle 95 %.
    fn band(&self, model: &Model, samples: &Table, warnings: &mut Digest) -> Result<Vec<f64>> {
        let (mut response, outputs) = (
            Response::new(model, [], [])?,
            Vec::from_iter(self.outputs.iter().map(|path| Output::new(path))),
        );
        let wanted = response.to_study(Wanted { checks: true, ..Wanted::default() }, &outputs);
        let outcome = response.runner.evaluate(wanted, None)?.outcome;
        // The chance of chatter says more than that warning would.
        warnings
            .extend(response.runner.warnings.drain(..).filter(|warning| warning.code() != CHATTER));
        let mut band = Vec::new();
        for output in &outputs {
            let values = sorted(&samples.numbers(&output.path)?);
            band.extend([
                response.value(&outcome, output, outcome.studied(output))?,
                mean(&values),
                deviation(&values),
                quantile(&values, 0.025),
                quantile(&values, 0.975),
            ]);
        }
        band.extend(chance_of_chatter(samples));
        Ok(band)
    }

    /// By a linear regression: what one standard deviation of each parameter does to each output.
    fn ranking(&self, samples: &Table, paths: &[String]) -> Result<Table> {
        let centered = |name: &String| {
            samples
                .numbers(name)
                .map(|values| DVector::from_column_slice(&values).add_scalar(-mean(&values)))
        };
        let standard = |path: &String| {
            centered(path).map(|column| {
                column.try_normalize(1e-300).unwrap_or(column)
                    * ((samples.rows() - 1) as f64).sqrt()
            })
        };
        let regression =
            DMatrix::from_columns(&paths.iter().map(standard).collect::<Result<Vec<_>>>()?)
                .svd(true, true);
        let mut rows: Vec<(&String, &String, f64, f64)> = Vec::new();
        for output in &self.outputs {
            let values = centered(output)?;
            let effects = regression.solve(&values, 1e-9).map_err(Error::failed)?;
            if values.amax() > 1e-9 {
                let first = rows.len();
                rows.extend(paths.iter().zip(&effects).map(|(path, &effect)| {
                    (output, path, effect, 100.0 * effect * effect / effects.norm_squared())
                }));
                rows[first..].sort_by(|a, b| b.3.total_cmp(&a.3));
            }
        }
        Ok(Table::from_iter([
            ("output", rows.iter().map(|row| row.0.clone()).collect::<Column>()),
            ("parameter", rows.iter().map(|row| row.1.clone()).collect()),
            ("effect", rows.iter().map(|row| row.2).collect()),
            ("share_percent", rows.iter().map(|row| row.3).collect()),
        ]))
    }
}
