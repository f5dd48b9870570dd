//! How parameters scatter, and seeded samples of them.

use nalgebra::{DMatrix, DVector};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::io::error::{Error, Result};
use crate::model::Model;
use crate::model::document::node::{Content, Node};

/// The 97.5 % quantile of the normal distribution.
const NORMAL_95: f64 = 1.959_963_984_540_054;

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

    pub fn draw(&self, samples: usize, random: &mut ChaCha8Rng) -> Vec<(String, Vec<f64>)> {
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
