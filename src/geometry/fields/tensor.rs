//! Tensor fields with slots in any bundles. Sections are tensors with one slot.
//!
//! Operations on two tensors expect them in one place: see [`crate::geometry::Atlas::align`].

use std::collections::BTreeMap;

use crate::algebra::linear::matrix::Matrix;
use crate::budget::{self, Limit};
use crate::geometry::{Chart, Frame, Index, Parity, Slot, Symmetry, Variance};
use crate::scalar::{Error, Result, Scalar, Sum, Truth};

/// A tensor field, by its components. It may have more symmetry than it is stored under.
#[derive(Clone)]
pub(crate) struct Tensor {
    /// The chart that the components are written in.
    chart: Chart,
    slots: Vec<Slot>,
    symmetry: Symmetry,
    /// The non-zero components at canonical indices.
    components: BTreeMap<Index, Scalar>,
}

/// A tensor under construction. Terms are offered for every index; those at indices that the
/// symmetry makes redundant are dropped.
pub(crate) struct TensorSum {
    symmetry: Symmetry,
    sums: BTreeMap<Index, Sum>,
}

impl TensorSum {
    pub(crate) fn new(symmetry: Symmetry) -> Self {
        Self {
            symmetry,
            sums: BTreeMap::new(),
        }
    }

    /// The sum for one component; `None` if the index is not canonical.
    pub(crate) fn at(&mut self, index: Index) -> Option<&mut Sum> {
        if self.sums.len() % 1024 == 1023 {
            budget::poll();
            budget::check(Limit::Terms, 8 * self.sums.len());
        }
        self.symmetry
            .is_canonical(&index)
            .then(|| self.sums.entry(index).or_default())
    }

    pub(crate) fn add(&mut self, index: Index, multiple: i64, value: &Scalar) {
        if let Some(sum) = self.at(index) {
            sum.add(multiple, value);
        }
    }

    /// Adds `multiple · left · right` to a component, if its index is canonical.
    pub(crate) fn add_product(
        &mut self,
        index: Index,
        multiple: i64,
        left: &Scalar,
        right: &Scalar,
    ) {
        if !left.is_zero()
            && let Some(sum) = self.at(index)
        {
            sum.add_product(multiple, left, right);
        }
    }

    pub(crate) fn finish(self, chart: &Chart, slots: Vec<Slot>) -> Tensor {
        Tensor::new(chart, slots, self.symmetry, Sum::finish_map(self.sums))
    }
}

pub(crate) fn index(positions: impl IntoIterator<Item = usize>) -> Index {
    positions
        .into_iter()
        .map(|position| position as u16)
        .collect()
}

impl Tensor {
    /// Keeps the components that are canonical and not zero.
    pub(crate) fn new(
        chart: &Chart,
        slots: Vec<Slot>,
        symmetry: Symmetry,
        mut components: BTreeMap<Index, Scalar>,
    ) -> Self {
        components.retain(|index, value| !value.is_zero() && symmetry.is_canonical(index));
        Self {
            chart: chart.clone(),
            slots,
            symmetry,
            components,
        }
    }

    pub(crate) fn from_vector(chart: &Chart, slot: Slot, components: Vec<Scalar>) -> Self {
        let components = components
            .into_iter()
            .enumerate()
            .map(|(i, value)| (index([i]), value));
        Self::new(chart, vec![slot], Symmetry::default(), components.collect())
    }

    /// The tensor with two slots and these components, which must have the symmetry.
    pub(crate) fn from_matrix(
        chart: &Chart,
        slots: [Slot; 2],
        symmetry: Symmetry,
        matrix: &Matrix,
    ) -> Self {
        let places = (0..matrix.rows()).flat_map(|i| (0..matrix.columns()).map(move |j| (i, j)));
        let components = places.map(|(i, j)| (index([i, j]), matrix[(i, j)].clone()));
        Self::new(chart, slots.into(), symmetry, components.collect())
    }

    /// An element of a frame or of its dual.
    pub(crate) fn basis(frame: &Frame, variance: Variance, position: usize) -> Self {
        let components = (0..=position).map(|i| i64::from(i == position).into());
        Self::from_vector(
            frame.chart(),
            Slot::new(frame, variance),
            components.collect(),
        )
    }

    /// `δ^a_b`, the identity endomorphism of the frame's bundle.
    pub(crate) fn identity(frame: &Frame) -> Self {
        let slots = [Slot::upper(frame), Slot::lower(frame)];
        Self::from_matrix(
            frame.chart(),
            slots,
            Symmetry::default(),
            &Matrix::identity(frame.rank()),
        )
    }

    pub(crate) fn chart(&self) -> &Chart {
        &self.chart
    }

    pub(crate) fn slots(&self) -> &[Slot] {
        &self.slots
    }

    pub(crate) fn symmetry(&self) -> &Symmetry {
        &self.symmetry
    }

    /// The independent non-zero components.
    pub(crate) fn components(&self) -> &BTreeMap<Index, Scalar> {
        &self.components
    }

    /// Every non-zero component, as an index, a sign and a stored value.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (Index, i64, &Scalar)> {
        self.components.iter().flat_map(|(index, value)| {
            self.symmetry
                .orbit(index)
                .into_iter()
                .map(move |(sign, index)| (index, sign, value))
        })
    }

    /// The component at any index, canonical or not.
    pub(crate) fn component(&self, index: &[u16]) -> Scalar {
        let found = self
            .symmetry
            .canonical(index)
            .and_then(|(sign, index)| Some((sign, self.components.get(&index)?)));
        found.map_or_else(Scalar::zero, |(sign, value)| value.scaled(&sign.into()))
    }

    /// The components of a tensor with one slot.
    pub(crate) fn vector(&self) -> Vec<Scalar> {
        (0..self.slots[0].frame.rank())
            .map(|i| self.component(&index([i])))
            .collect()
    }

    /// The components of a tensor with two slots.
    pub(crate) fn matrix(&self) -> Matrix {
        let [rows, columns] = [0, 1].map(|slot| self.slots[slot].frame.rank());
        Matrix::from_fn(rows, columns, |i, j| self.component(&index([i, j])))
    }

    /// Whether it has exactly these variances, in any bundles.
    pub(crate) fn has_slots(&self, variances: &[Variance]) -> bool {
        self.slots
            .iter()
            .map(|slot| slot.variance)
            .eq(variances.iter().copied())
    }

    /// Whether it has just one slot, upper and in the tangent bundle.
    pub(crate) fn is_vector(&self) -> bool {
        self.has_slots(&[Variance::Upper]) && self.slots[0].frame.is_tangent()
    }

    /// For messages: its type, such as "vector ⊗ 1-form".
    pub(crate) fn describe(&self) -> String {
        self.slots
            .iter()
            .map(Slot::describe)
            .collect::<Vec<_>>()
            .join(" ⊗ ")
    }

    pub(crate) fn vanishes(&self) -> Truth {
        Truth::all(self.components.values().map(Scalar::vanishes))
    }

    /// The same components, declared to be in another chart and other slots. Nothing is converted.
    pub(crate) fn relabelled(self, chart: &Chart, slots: Vec<Slot>) -> Self {
        Self {
            chart: chart.clone(),
            slots,
            ..self
        }
    }

    /// Changes every stored component. The change must commute with negation, or symmetry is lost.
    pub(crate) fn try_map(
        &self,
        change: &mut dyn FnMut(&Scalar) -> Result<Scalar>,
    ) -> Result<Self> {
        let components = self
            .components
            .iter()
            .map(|(index, value)| Ok((index.clone(), change(value)?)));
        Ok(Self::new(
            &self.chart,
            self.slots.clone(),
            self.symmetry.clone(),
            components.collect::<Result<_>>()?,
        ))
    }

    /// Stores the tensor under a symmetry that the caller knows it to have.
    pub(crate) fn assuming(self, symmetry: Symmetry) -> Self {
        if symmetry == self.symmetry {
            return self;
        }
        let canonical = self
            .entries()
            .filter(|(index, ..)| symmetry.is_canonical(index));
        let components = canonical
            .map(|(index, sign, value)| (index, value.scaled(&sign.into())))
            .collect();
        Self {
            symmetry,
            components,
            ..self
        }
    }

    /// Whether exchanging two slots has this parity, as stored or as the components show.
    pub(crate) fn has_symmetry(&self, first: usize, second: usize, parity: Parity) -> bool {
        let mirrored = |(mut index, sign, value): (Index, i64, &Scalar)| {
            index.swap(first, second);
            self.component(&index)
                .same_as(&value.scaled(&(sign * parity.sign()).into()))
        };
        self.symmetry.parity_of(first, second) == Some(parity)
            || self.slots[first] == self.slots[second] && self.entries().all(mirrored)
    }

    /// The same tensor, with all its symmetries of slots found.
    pub(crate) fn with_symmetries_found(self) -> Self {
        let mut symmetry = self.symmetry.clone();
        let mut free: Vec<usize> = (0..self.slots.len()).rev().collect();
        while let Some(first) = free.pop().filter(|_| !self.components.is_empty()) {
            for parity in [Parity::Even, Parity::Odd] {
                let mut group: Vec<_> = free
                    .extract_if(.., |slot| self.has_symmetry(first, *slot, parity))
                    .collect();
                if group
                    .iter()
                    .any(|&slot| symmetry.parity_of(first, slot).is_none())
                {
                    group.push(first);
                    symmetry = symmetry.and(group, parity);
                }
            }
        }
        self.assuming(symmetry)
    }

    pub(crate) fn scaled(&self, scale: &Scalar) -> Self {
        let mut sum = TensorSum::new(self.symmetry.clone());
        self.components
            .iter()
            .for_each(|(index, value)| sum.add_product(index.clone(), 1, scale, value));
        sum.finish(&self.chart, self.slots.clone())
    }

    /// `Σ multiple · tensor`, for at least one tensor.
    pub(crate) fn sum(terms: &[(i64, Self)]) -> Result<Self> {
        let first = &terms[0].1;
        if let Some((_, other)) = terms.iter().find(|(_, other)| other.slots != first.slots) {
            let (first, other) = (first.describe(), other.describe());
            return Err(Error::new(format!(
                "these tensors have different types: {first}, and {other}"
            ))
            .help("reorder slots with permute, or move one with raise or lower"));
        }
        let symmetry = terms.iter().fold(first.symmetry.clone(), |all, (_, term)| {
            all.common(&term.symmetry)
        });
        let mut sum = TensorSum::new(symmetry.clone());
        for (multiple, term) in terms {
            let term = term.clone().assuming(symmetry.clone());
            term.components
                .into_iter()
                .for_each(|(index, value)| sum.add(index, *multiple, &value));
        }
        Ok(sum.finish(&first.chart, first.slots.clone()))
    }

    /// `self + multiple · other`.
    pub(crate) fn plus(&self, multiple: i64, other: &Self) -> Result<Self> {
        Self::sum(&[(1, self.clone()), (multiple, other.clone())])
    }
}
