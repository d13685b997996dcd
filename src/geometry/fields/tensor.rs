//! Tensor fields with slots in any bundles, and their algebra. Sections are tensors with one slot.
//!
//! Operations on two tensors expect them in one place: see [`crate::geometry::Atlas::align`].

use std::collections::BTreeMap;

use crate::algebra::linear::matrix::Matrix;
use crate::budget::{self, Limit};
use crate::geometry::{Chart, Frame, Index, Parity, Symmetry};
use crate::scalar::{Error, Result, Scalar, Sum, Truth};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variance {
    /// Contravariant, as a vector or section.
    Upper,
    /// Covariant, as a 1-form.
    Lower,
}

impl Variance {
    pub(crate) fn opposite(self) -> Self {
        if self == Self::Upper {
            Self::Lower
        } else {
            Self::Upper
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Slot {
    pub frame: Frame,
    pub variance: Variance,
}

impl Slot {
    pub(crate) fn new(frame: &Frame, variance: Variance) -> Self {
        Self {
            frame: frame.clone(),
            variance,
        }
    }

    pub(crate) fn upper(frame: &Frame) -> Self {
        Self::new(frame, Variance::Upper)
    }

    pub(crate) fn lower(frame: &Frame) -> Self {
        Self::new(frame, Variance::Lower)
    }

    pub(crate) fn describe(&self) -> String {
        match (self.frame.is_tangent(), self.variance) {
            (true, Variance::Upper) => "vector".into(),
            (true, Variance::Lower) => "1-form".into(),
            (false, Variance::Upper) => format!("section of {}", self.frame.bundle().name()),
            (false, Variance::Lower) => format!("section of dual({})", self.frame.bundle().name()),
        }
    }
}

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

    pub(crate) fn from_vector(
        chart: &Chart,
        slot: Slot,
        components: impl IntoIterator<Item = Scalar>,
    ) -> Self {
        let components = components
            .into_iter()
            .enumerate()
            .map(|(i, value)| (index([i]), value));
        Self::new(chart, vec![slot], Symmetry::default(), components.collect())
    }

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
        Self::from_vector(frame.chart(), Slot::new(frame, variance), components)
    }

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

    pub(crate) fn has_slots(&self, variances: &[Variance]) -> bool {
        self.slots
            .iter()
            .map(|slot| slot.variance)
            .eq(variances.iter().copied())
    }

    pub(crate) fn is_vector(&self) -> bool {
        self.has_slots(&[Variance::Upper]) && self.slots[0].frame.is_tangent()
    }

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

    /// The same components with other labels.
    pub(crate) fn relabelled(self, chart: &Chart, slots: Vec<Slot>) -> Self {
        Self {
            chart: chart.clone(),
            slots,
            ..self
        }
    }

    pub(crate) fn try_map(
        &self,
        mut change: impl FnMut(&Scalar) -> Result<Scalar>,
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

    pub(crate) fn plus(&self, multiple: i64, other: &Self) -> Result<Self> {
        Self::sum(&[(1, self.clone()), (multiple, other.clone())])
    }

    fn require_pairing(one: &Slot, other: &Slot) -> Result<()> {
        if one.frame == other.frame && one.variance != other.variance {
            return Ok(());
        }
        Err(Error::new(format!(
            "a {} slot cannot be paired with a {}",
            one.describe(),
            other.describe()
        ))
        .help(
            "pair an upper with a lower slot of one bundle; raise and lower change which is which",
        ))
    }

    /// The tensor product, contracted on each pair of a slot of this tensor and one of the other.
    pub(crate) fn product(&self, other: &Self, pairs: &[(usize, usize)]) -> Result<Self> {
        pairs
            .iter()
            .try_for_each(|&(a, b)| Self::require_pairing(&self.slots[a], &other.slots[b]))?;
        let (own, others): (Vec<usize>, Vec<usize>) = pairs.iter().copied().unzip();
        let free = |count: usize, used: &[usize]| {
            (0..count).filter(|s| !used.contains(s)).collect::<Vec<_>>()
        };
        let (left, right) = (
            free(self.slots.len(), &own),
            free(other.slots.len(), &others),
        );
        let kept = |tensor: &Self, free: &[usize]| {
            tensor
                .symmetry
                .renumbered(|s| free.iter().position(|&f| f == s))
        };
        let (left_symmetry, right_symmetry) = (kept(self, &left), kept(other, &right));
        let pick = |index: &Index, slots: &[usize]| {
            slots.iter().map(|&slot| index[slot]).collect::<Index>()
        };
        let mut partners: BTreeMap<Index, Vec<_>> = BTreeMap::new();
        for (index, sign, value) in other
            .entries()
            .filter(|e| right_symmetry.is_canonical(&pick(&e.0, &right)))
        {
            partners.entry(pick(&index, &others)).or_default().push((
                pick(&index, &right),
                sign,
                value,
            ));
        }
        let mut sum = TensorSum::new(left_symmetry.followed_by(&right_symmetry, left.len()));
        for (index, sign, value) in self.entries() {
            for (tail, other_sign, other) in partners.get(&pick(&index, &own)).into_iter().flatten()
            {
                let mut whole = pick(&index, &left);
                whole.extend_from_slice(tail);
                sum.add_product(whole, sign * other_sign, value, other);
            }
        }
        let slots = left
            .iter()
            .map(|&s| self.slots[s].clone())
            .chain(right.iter().map(|&s| other.slots[s].clone()));
        Ok(sum.finish(&self.chart, slots.collect()))
    }

    pub(crate) fn trace(&self, first: usize, second: usize) -> Result<Self> {
        Self::require_pairing(&self.slots[first], &self.slots[second])?;
        let identity = Self::identity(&self.slots[first].frame);
        let (upper, lower) = if self.slots[first].variance == Variance::Upper {
            (first, second)
        } else {
            (second, first)
        };
        self.product(&identity, &[(lower, 0), (upper, 1)])
    }

    /// The tensor whose slot `k` is slot `order[k]` of this one.
    pub(crate) fn permuted(&self, order: &[usize]) -> Self {
        let symmetry = self
            .symmetry
            .renumbered(|slot| order.iter().position(|&old| old == slot));
        let mut sum = TensorSum::new(symmetry);
        for (index, sign, value) in self.entries() {
            sum.add(order.iter().map(|&old| index[old]).collect(), sign, value);
        }
        sum.finish(
            &self.chart,
            order.iter().map(|&old| self.slots[old].clone()).collect(),
        )
    }

    /// The average over all permutations of the slots, with signs if the parity is odd.
    pub(crate) fn symmetrized(&self, slots: &[usize], parity: Parity) -> Result<Self> {
        if slots
            .iter()
            .any(|&slot| self.slots[slot] != self.slots[slots[0]])
        {
            return Err(Error::new("only slots of one kind can be exchanged")
                .help("name the slots, counted from 1, or move some with raise or lower"));
        }
        let group = Symmetry::group(slots.iter().copied(), parity);
        let mut sum = TensorSum::new(self.symmetry.clone().and(slots.iter().copied(), parity));
        for (index, sign, value) in self.entries() {
            if let Some((order, index)) = group.canonical(&index) {
                let share = Scalar::ratio(1, group.orbit(&index).len() as u64);
                sum.add_product(index, sign * order, &share, value);
            }
        }
        Ok(sum.finish(&self.chart, self.slots.clone()))
    }

    /// Fixes the first slots at positions of their frames.
    pub(crate) fn slice(&self, head: &[u16]) -> Self {
        let count = head.len();
        let mut sum = TensorSum::new(self.symmetry.renumbered(|slot| slot.checked_sub(count)));
        for (index, sign, value) in self.entries().filter(|(index, ..)| index.starts_with(head)) {
            sum.add(Index::from_slice(&index[count..]), sign, value);
        }
        sum.finish(&self.chart, self.slots[count..].to_vec())
    }

    /// Applies a matrix to some slots: `new[…a…] = Σ matrix[a, i] · old[…i…]`. Slots of one
    /// symmetric group that get the same matrix keep their symmetry.
    pub(crate) fn transformed(&self, changes: &[(usize, &Matrix, Slot)]) -> Self {
        let mut result = self.clone();
        for (done, (slot, matrix, label)) in changes.iter().enumerate() {
            let mut slots = result.slots.clone();
            slots[*slot] = label.clone();
            let is_changed = |slot: usize| changes[..=done].iter().any(|change| change.0 == slot);
            let mut symmetry = self.symmetry.clone();
            if !(0..slots.len()).all(is_changed) {
                let (changed, unchanged) = (
                    symmetry.renumbered(|s| is_changed(s).then_some(s)),
                    symmetry.renumbered(|s| (!is_changed(s)).then_some(s)),
                );
                symmetry = changed
                    .groups()
                    .iter()
                    .fold(unchanged, |all, (g, parity)| all.and(g.clone(), *parity));
            }
            let mut sum = TensorSum::new(symmetry);
            for (index, sign, value) in result.entries() {
                for (new, weight) in matrix.column(index[*slot].into()).enumerate() {
                    let mut index = index.clone();
                    index[*slot] = new as u16;
                    sum.add_product(index, sign, weight, value);
                }
            }
            result = sum.finish(&self.chart, slots);
        }
        result
    }
}
