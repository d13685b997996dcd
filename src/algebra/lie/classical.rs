//! The classical Lie algebras as matrices: sl(n + 1), so(2n + 1), sp(2n) and so(2n).

use std::sync::Arc;

use super::{CartanMatrix, RootSystem, SimpleType, semisimple};
use crate::algebra::graded::letter::Letter;
use crate::algebra::graded::structure::Algebra;
use crate::algebra::graded::structure_constants::matrix_unit;
use crate::algebra::linear::matrix::Matrix;
use crate::budget::{self, Limit};
use crate::scalar::{Error, Result, Scalar};

/// The unit matrix at a first place, plus a multiple of that at a second.
struct MatrixGenerator {
    name: String,
    first: (usize, usize),
    second: Option<((usize, usize), i64)>,
}

impl SimpleType {
    fn generators(self) -> Result<(usize, Vec<MatrixGenerator>)> {
        let n = self.rank;
        let size = match self.family {
            'A' => n + 1,
            'B' => 2 * n + 1,
            'C' | 'D' => 2 * n,
            _ => {
                return Err(Error::new(format!("{self} is not a classical type"))
                    .help("adjoint(x) gives matrices for every Lie algebra"));
            }
        };
        budget::check(Limit::Terms, size.pow(4));
        let generator = |(i, j): (usize, usize)| {
            let second = match self.family {
                'A' if i != j => None,
                'B' | 'D' if i < j => Some(((j, i), -1)),
                'C' if i < n && j < n => Some(((j + n, i + n), -1)),
                'C' if i + n == j || j + n == i => None,
                'C' if i < n && i + n < j => Some(((j - n, i + n), 1)),
                'C' if j < n && i >= n && i - n < j => Some(((j + n, i - n), 1)),
                _ => return None,
            };
            let (name, first) = (matrix_unit(i, j, size), (i, j));
            Some(MatrixGenerator {
                name,
                first,
                second,
            })
        };
        let diagonal = (0..n)
            .filter(|_| self.family == 'A')
            .map(|k| MatrixGenerator {
                name: format!("H{}", k + 1),
                first: (k, k),
                second: Some(((k + 1, k + 1), -1)),
            });
        let places = (0..size).flat_map(|i| (0..size).map(move |j| (i, j)));
        Ok((size, diagonal.chain(places.filter_map(generator)).collect()))
    }

    /// The basis of the defining representation, with a name for each matrix.
    pub(crate) fn matrices(self) -> Result<Vec<(String, Matrix)>> {
        let (size, generators) = self.generators()?;
        let matrix = |MatrixGenerator {
                          name,
                          first,
                          second,
                      }| {
            let entry = |i, j| match second {
                Some((place, multiple)) if place == (i, j) => Scalar::from(multiple),
                _ => Scalar::from(i64::from(first == (i, j))),
            };
            (name, Matrix::from_fn(size, size, entry))
        };
        Ok(generators.into_iter().map(matrix).collect())
    }
}

impl Algebra {
    /// The Lie algebra of a type from A to D, in a basis of its defining matrices.
    pub(crate) fn classical(kind: SimpleType) -> Result<Self> {
        let named = kind.matrices()?.into_iter();
        let (letters, matrices): (Vec<_>, Vec<_>) =
            named.map(|(name, m)| (Letter::named(name, 0), m)).unzip();
        let roots = Arc::new(RootSystem::new(CartanMatrix::of(&[kind])?));
        Ok(Self {
            origin: semisimple(roots, Some(kind)),
            ..Self::of_matrices(&matrices, Some(letters))?
        })
    }
}
