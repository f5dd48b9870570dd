//! Arnoldi's method, for a linear map that is known only by what it does.

use nalgebra::{Complex, DMatrix, DVector, Schur};

pub fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest), mut sums) = (a.as_chunks::<4>(), b.as_chunks::<4>(), [0.0; 4]);
    a.iter().zip(b).for_each(|(a, b)| (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// An orthonormal basis of a vector and its images, and the map as seen in it.
pub struct Krylov {
    basis: Vec<Vec<f64>>,
    /// The image of each vector of the basis, as its parts along the basis up to the next vector.
    images: Vec<Vec<f64>>,
    /// Whether the images stay within the basis, so that all answers are exact.
    pub is_closed: bool,
}

impl Krylov {
    /// None if `start` has no size that can be divided by.
    pub fn new(mut start: Vec<f64>) -> Option<Self> {
        let size = Some(norm(&start)).filter(|size| size.is_normal())?;
        start.iter_mut().for_each(|x| *x /= size);
        Some(Self { basis: vec![start], images: Vec::new(), is_closed: false })
    }

    /// Adds images until there are `count`. It is false if one overflows.
    pub fn grow(&mut self, count: usize, map: &mut impl FnMut(&mut [f64])) -> bool {
        while self.images.len() < count && !self.is_closed {
            let mut next = self.basis[self.images.len()].clone();
            map(&mut next);
            let (whole, mut parts) = (norm(&next), vec![0.0; self.basis.len() + 1]);
            let mut rest = whole;
            // Where nearly all cancels, rounding has spoilt the rest, and a second pass mends it.
            for _ in 0..2 {
                for (vector, part) in self.basis.iter().zip(&mut parts) {
                    let along = dot(vector, &next);
                    next.iter_mut().zip(vector).for_each(|(x, unit)| *x -= along * unit);
                    *part += along;
                }
                rest = norm(&next);
                if rest > 1e-3 * whole {
                    break;
                }
            }
            if !rest.is_finite() {
                return false;
            }
            self.is_closed = rest <= 1e-11 * whole || self.basis.len() == next.len();
            if !self.is_closed {
                parts[self.basis.len()] = rest;
                next.iter_mut().for_each(|x| *x /= rest);
                self.basis.push(next);
            }
            self.images.push(parts);
        }
        true
    }

    fn hessenberg(&self) -> DMatrix<f64> {
        let count = self.images.len();
        DMatrix::from_fn(count, count, |row, column| {
            self.images[column].get(row).copied().unwrap_or(0.0)
        })
    }

    /// Estimates of the map's eigenvalues, the greatest first. None if they cannot be told yet.
    pub fn eigenvalues(&self) -> Option<Vec<Complex<f64>>> {
        let schur = Schur::try_new(self.hessenberg(), 1e-12, 40 * self.images.len())?;
        let mut values: Vec<Complex<f64>> = schur.complex_eigenvalues().iter().copied().collect();
        values.sort_by(|a, b| b.norm_sqr().total_cmp(&a.norm_sqr()));
        values.iter().all(|value| value.is_finite()).then_some(values)
    }

    /// The eigenvector of one of those within the basis, by Hyman's recurrence, and its residual.
    pub fn eigenvector(&self, value: Complex<f64>) -> (Vec<Complex<f64>>, f64) {
        let count = self.images.len();
        let mut parts = vec![Complex::new(1.0, 0.0); count];
        for row in (1..count).rev() {
            let image: Complex<f64> =
                (row..count).map(|column| parts[column] * self.images[column][row]).sum();
            parts[row - 1] = (value * parts[row] - image) / self.images[row - 1][row];
        }
        let size = parts.iter().map(Complex::norm_sqr).sum::<f64>().sqrt();
        parts.iter_mut().for_each(|part| *part /= size);
        (parts, self.images[count - 1][count] / size)
    }

    /// The highest power of the map on the first vector that the images give, and how much each
    /// of the later powers has stretched it.
    pub fn last_power(&self) -> (Vec<f64>, f64) {
        let (mut parts, mut stretches) = (vec![1.0], Vec::new());
        for _ in &self.images {
            let mut next = vec![0.0; parts.len() + 1];
            for (part, image) in parts.iter().zip(&self.images) {
                next.iter_mut().zip(image).for_each(|(sum, x)| *sum += part * x);
            }
            let size = norm(&next);
            parts = next.iter().map(|x| x / size).collect();
            stretches.push(size.ln());
        }
        (
            self.combine(parts.into_iter()),
            crate::data::statistics::mean(&stretches[stretches.len() / 2..]).exp(),
        )
    }

    /// The vector that has these parts along the basis.
    pub fn combine(&self, parts: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut sum = vec![0.0; self.basis[0].len()];
        for (part, vector) in parts.zip(&self.basis) {
            sum.iter_mut().zip(vector).for_each(|(x, unit)| *x += part * unit);
        }
        sum
    }

    /// The x within the basis that is its own image plus the basis's first vector.
    pub fn fixed_point(&self) -> Option<Vec<f64>> {
        let count = self.images.len();
        let first = DVector::from_fn(count, |row, _| f64::from(row == 0));
        let parts = (DMatrix::identity(count, count) - self.hessenberg()).lu().solve(&first)?;
        Some(self.combine(parts.iter().copied()))
    }
}
