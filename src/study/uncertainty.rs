//! How much the outputs scatter if the parameters do, by seeded sampling.

use nalgebra::{DMatrix, DVector};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::sweep::{Levels, Sweep};
use crate::data::statistics::{deviation, mean, quantile, sorted};
use crate::data::table::{Column, Table};
use crate::data::vibration::{GROWTH, is_stable};
use crate::io::digest::Digest;
use crate::io::error::{Error, Result, Warning};
use crate::model::Model;
use crate::model::node::{Content, Node};

/// The 97.5 % quantile of the normal distribution.
const NORMAL_95: f64 = 1.959_963_984_540_054;

pub const CHANCE: &str = "chance_of_chatter";

pub enum Scatter {
    Even {
        path: String,
        range: [f64; 2],
    },
    /// Means, and a matrix that turns independent standard normals into their deviations.
    Normal {
        paths: Vec<String>,
        means: DVector<f64>,
        spread: DMatrix<f64>,
    },
}

impl Scatter {
    /// The scatter that the `calibration` of a fitted model records.
    ///
    /// It is widened until 95 % of it lies within each confidence interval, which allows for
    /// the few tests behind it.
    pub fn of_fit(model: &Model) -> Result<Self> {
        let missing = || {
            Error::input("the model records no covariance of a fit")
                .cure("use the model of a fit that had spare tests, or say what to `vary`")
        };
        let numbers = |node: &Node| match &node.content {
            Content::List(items) => items.iter().map(Node::as_number).collect::<Option<Vec<f64>>>(),
            _ => None,
        };
        let (checked, record) =
            (model.check()?, model.root().get("calibration").ok_or_else(missing)?);
        let (parameters, covariance) =
            record.get("parameters").zip(record.get("covariance")).ok_or_else(missing)?;
        let Content::List(rows) = &covariance.content else { return Err(missing()) };
        let (count, cells) = (
            parameters.entries().len(),
            rows.iter().map(numbers).collect::<Option<Vec<_>>>().ok_or_else(missing)?.concat(),
        );
        let widths = parameters.entries().iter().map(|entry| {
            Some(
                numbers(entry.node.get("ci95")?)?.into_iter().reduce(|low, high| high - low)?
                    / (2.0 * NORMAL_95),
            )
        });
        let widths = DVector::from(
            widths
                .collect::<Option<Vec<f64>>>()
                .filter(|_| count > 0 && cells.len() == count * count)
                .ok_or_else(missing)?,
        );
        let correlation = DMatrix::from_fn(count, count, |i, j| {
            Some(cells[i * count + j] / (cells[i * count + i] * cells[j * count + j]).sqrt())
                .filter(|r| r.is_finite())
                .unwrap_or(0.0)
        });
        let eigen = correlation.try_symmetric_eigen(f64::EPSILON, 10_000).ok_or_else(missing)?;
        let root = &eigen.eigenvectors
            * DMatrix::from_diagonal(&eigen.eigenvalues.map(|value| value.max(0.0).sqrt()))
            * eigen.eigenvectors.transpose();
        let paths: Vec<String> =
            parameters.entries().iter().map(|entry| entry.key.clone()).collect();
        let means = paths
            .iter()
            .map(|path| checked.number(path))
            .collect::<Option<Vec<f64>>>()
            .ok_or_else(missing)?;
        Ok(Self::Normal {
            paths,
            means: means.into(),
            spread: DMatrix::from_diagonal(&widths) * root,
        })
    }

    fn draw(&self, samples: usize, random: &mut ChaCha8Rng) -> Vec<(String, Vec<f64>)> {
        match self {
            Self::Even { path, range: [low, high] } => vec![(
                path.clone(),
                (0..samples).map(|_| low + random.random::<f64>() * (high - low)).collect(),
            )],
            Self::Normal { paths, means, spread } => {
                let deviations = spread
                    * DMatrix::from_fn(paths.len(), samples, |_, _| {
                        random.sample::<f64, _>(StandardNormal)
                    });
                paths
                    .iter()
                    .enumerate()
                    .map(|(row, path)| {
                        (
                            path.clone(),
                            deviations
                                .row(row)
                                .iter()
                                .map(|deviation| means[row] + deviation)
                                .collect(),
                        )
                    })
                    .collect()
            }
        }
    }
}

pub struct Study {
    pub scatters: Vec<Scatter>,
    pub outputs: Vec<String>,
    pub samples: usize,
    pub seed: u64,
    /// A path, and the values of it at which to give bands.
    pub over: Option<(String, Vec<f64>)>,
}

pub struct Spread {
    /// The parameters and outputs of each sample, at the model's own values.
    pub samples: Table,
    pub bands: Table,
    pub ranking: Table,
    /// The share of the samples that chatter, if their growth is among the outputs.
    pub chance_of_chatter: Option<f64>,
    pub warnings: Vec<Warning>,
}

fn chance_of_chatter(samples: &Table) -> Option<f64> {
    let growths = samples.has(GROWTH).then(|| samples.numbers(GROWTH).ok())??;
    Some(growths.iter().filter(|&&growth| !is_stable(growth)).count() as f64 / growths.len() as f64)
}

impl Study {
    pub fn run(&self, model: &Model) -> Result<Spread> {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        let drawn: Vec<(String, Vec<f64>)> = self
            .scatters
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
        let mut digest = Digest::default();
        let mut sample = |model: &Model| {
            let (table, warnings) = Sweep::listed(model, levels.clone(), self.samples)?.run()?;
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
            None => rows.push(self.band(model, &samples)?),
            Some((path, values)) => {
                bands.set(path, values.iter().copied().collect());
                bands.units.extend(
                    model.check()?.find(path).map(|(param, _)| (path.clone(), param.unit.clone())),
                );
                for &value in values {
                    let variant = model.with_numbers([path], &[value])?;
                    rows.push(self.band(&variant, &sample(&variant)?)?);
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
        Ok(Spread {
            ranking: self.ranking(&samples, &paths)?,
            chance_of_chatter,
            samples,
            bands,
            warnings: digest.into_warnings(),
        })
    }

    /// For each output: its value without scatter, and the samples' mean, deviation and middle 95 %.
    fn band(&self, model: &Model, samples: &Table) -> Result<Vec<f64>> {
        let nominal = super::response::Response::new(model, [], [])?.studied(&self.outputs, &[])?;
        let mut band = Vec::new();
        for (output, nominal) in self.outputs.iter().zip(nominal) {
            let values = sorted(&samples.numbers(output)?);
            band.extend([
                nominal,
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
