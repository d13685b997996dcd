//! Derivatives of tensors. The Lie and the covariant derivative differ only in how they move frames.

use std::collections::BTreeSet;

use super::exterior;
use super::tensor::{TensorSum, index};
use crate::algebra::linear::blade::Blade;
use crate::algebra::linear::matrix::Matrix;
use crate::budget;
use crate::geometry::{Form, Frame, Index, Parity, Slot, Symmetry, Tensor, Variance};
use crate::scalar::{Derivation, Error, Result, Scalar};

impl Tensor {
    /// The derivative along a vector field.
    pub(crate) fn derivation(&self) -> Derivation {
        let frame = &self.slots()[0].frame;
        let components = Matrix::new(frame.rank(), 1, self.vector());
        let along_root = frame
            .derived()
            .map_or(components.clone(), |(_, matrix, _)| {
                matrix.times(&components)
            });
        let weights = frame
            .chart()
            .directions
            .iter()
            .zip(along_root.into_entries());
        Derivation::new(
            weights
                .filter_map(|(direction, weight)| Some((direction.coordinate?, weight)))
                .collect(),
        )
    }

    /// Adds the derivative that acts on functions as `derivation`, and on the frame of slot `k`
    /// as `e_j ↦ Σ e_i · actions[k][i, j]`. `tail` is appended to every index.
    pub(in crate::geometry) fn add_derivative(
        &self,
        sum: &mut TensorSum,
        derivation: &Derivation,
        actions: &[Option<Matrix>],
        tail: &[u16],
    ) {
        let extended = |index: &Index| index.iter().chain(tail).copied().collect::<Index>();
        for (index, value) in self.components() {
            if let Some(sum) = sum.at(extended(index)) {
                derivation.add_to(sum, 1, value);
            }
        }
        // Each independent component that the frames' motion reaches gathers its terms.
        let moves =
            || {
                self.slots().iter().zip(actions).enumerate().filter_map(
                    |(place, (slot, action))| Some((place, slot.variance, action.as_ref()?)),
                )
            };
        let weight = |variance: Variance, action: &'_ Matrix, new: usize, old: usize| match variance
        {
            Variance::Upper => (1, action[(new, old)].clone()),
            Variance::Lower => (-1, action[(old, new)].clone()),
        };
        let replaced = |index: &Index, place: usize, position: usize| {
            let mut index = index.clone();
            index[place] = position as u16;
            self.symmetry().canonical(&index)
        };
        let mut reached = BTreeSet::new();
        for index in self.components().keys() {
            budget::poll();
            for (place, variance, action) in moves() {
                let news = (0..action.rows()).filter(|&new| {
                    !weight(variance, action, new, index[place].into())
                        .1
                        .is_zero()
                });
                reached.extend(
                    news.filter_map(|new| replaced(index, place, new))
                        .map(|(_, index)| index),
                );
            }
        }
        for index in reached {
            for (place, variance, action) in moves() {
                for old in 0..action.rows() {
                    let (sign, weight) = weight(variance, action, index[place].into(), old);
                    if !weight.is_zero()
                        && let Some((order, source)) = replaced(&index, place, old)
                        && let Some(value) = self.components().get(&source)
                    {
                        sum.add_product(extended(&index), sign * order, &weight, value);
                    }
                }
            }
        }
    }

    /// The Lie derivative along a vector field in the same frame.
    pub(crate) fn lie_derivative(&self, vector: &Self) -> Result<Self> {
        if let Some(slot) = self.slots().iter().find(|slot| !slot.frame.is_tangent()) {
            return Err(
                Error::new(format!("a flow does not move a {}", slot.describe()))
                    .help("differentiate it with a connection: nabla(s, v)"),
            );
        }
        let (frame, components) = (&vector.slots()[0].frame, vector.vector());
        // [v, e_j] has the components −(L_v θ^i)(e_j).
        let moved = |i: usize| frame.coframe(i).lie_derivative(&components);
        let moved: Vec<Form> = (0..frame.rank()).map(moved).collect();
        let action = Matrix::from_fn(frame.rank(), frame.rank(), |i, j| {
            -moved[i].coefficient(Blade::generator(j))
        });
        let mut sum = TensorSum::new(self.symmetry().clone());
        self.add_derivative(
            &mut sum,
            &vector.derivation(),
            &vec![Some(action); self.slots().len()],
            &[],
        );
        Ok(sum.finish(self.chart(), self.slots().to_vec()))
    }
}

impl Form {
    /// Cartan's formula, for a vector with the given components in the form's frame.
    pub(crate) fn lie_derivative(&self, vector: &[Scalar]) -> Self {
        let vector = exterior::linear(vector);
        self.interior(&vector)
            .d()
            .plus(1, &self.d().interior(&vector))
    }
}

impl Frame {
    /// The `C^k_ij` with `[e_i, e_j] = Σ C^k_ij e_k`, for a tangent frame.
    pub(crate) fn structure_coefficients(&self) -> Tensor {
        let components = self
            .structure()
            .iter()
            .enumerate()
            .flat_map(|(k, differential)| {
                let place = move |blade: &Blade| index(std::iter::once(k).chain(blade.indices()));
                differential
                    .iter()
                    .map(move |(blade, value)| (place(blade), -value))
            });
        let slots = vec![Slot::upper(self), Slot::lower(self), Slot::lower(self)];
        Tensor::new(
            self.chart(),
            slots,
            Symmetry::group([1, 2], Parity::Odd),
            components.collect(),
        )
    }
}
