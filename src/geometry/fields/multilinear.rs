//! Products, contractions and permutations of tensors. The operands are in one place.

use std::collections::BTreeMap;

use super::tensor::TensorSum;
use crate::algebra::linear::matrix::Matrix;
use crate::geometry::{Index, Parity, Slot, Symmetry, Tensor, Variance};
use crate::scalar::{Error, Result, Scalar};

impl Tensor {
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
            .try_for_each(|&(a, b)| Self::require_pairing(&self.slots()[a], &other.slots()[b]))?;
        let (own, others): (Vec<usize>, Vec<usize>) = pairs.iter().copied().unzip();
        let free = |count: usize, used: &[usize]| {
            (0..count).filter(|s| !used.contains(s)).collect::<Vec<_>>()
        };
        let (left, right) = (
            free(self.slots().len(), &own),
            free(other.slots().len(), &others),
        );
        let kept = |tensor: &Self, free: &[usize]| {
            tensor
                .symmetry()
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
            .map(|&s| self.slots()[s].clone())
            .chain(right.iter().map(|&s| other.slots()[s].clone()));
        Ok(sum.finish(self.chart(), slots.collect()))
    }

    /// Contracts two slots, one upper and one lower in the same frame.
    pub(crate) fn trace(&self, first: usize, second: usize) -> Result<Self> {
        Self::require_pairing(&self.slots()[first], &self.slots()[second])?;
        let identity = Self::identity(&self.slots()[first].frame);
        let (upper, lower) = if self.slots()[first].variance == Variance::Upper {
            (first, second)
        } else {
            (second, first)
        };
        self.product(&identity, &[(lower, 0), (upper, 1)])
    }

    /// The tensor whose slot `k` is slot `order[k]` of this one.
    pub(crate) fn permuted(&self, order: &[usize]) -> Self {
        let symmetry = self
            .symmetry()
            .renumbered(|slot| order.iter().position(|&old| old == slot));
        let mut sum = TensorSum::new(symmetry);
        for (index, sign, value) in self.entries() {
            sum.add(order.iter().map(|&old| index[old]).collect(), sign, value);
        }
        sum.finish(
            self.chart(),
            order.iter().map(|&old| self.slots()[old].clone()).collect(),
        )
    }

    /// The average over all permutations of the slots, with signs if the parity is odd.
    pub(crate) fn symmetrized(&self, slots: &[usize], parity: Parity) -> Result<Self> {
        if slots
            .iter()
            .any(|&slot| self.slots()[slot] != self.slots()[slots[0]])
        {
            return Err(Error::new("only slots of one kind can be exchanged")
                .help("name the slots, counted from 1, or move some with raise or lower"));
        }
        let group = Symmetry::group(slots.iter().copied(), parity);
        let mut sum = TensorSum::new(self.symmetry().clone().and(slots.iter().copied(), parity));
        for (index, sign, value) in self.entries() {
            if let Some((order, index)) = group.canonical(&index) {
                let share = Scalar::ratio(1, group.orbit(&index).len() as u64);
                sum.add_product(index, sign * order, &share, value);
            }
        }
        Ok(sum.finish(self.chart(), self.slots().to_vec()))
    }

    /// Fixes the first slots at positions of their frames.
    pub(crate) fn slice(&self, head: &[u16]) -> Self {
        let count = head.len();
        let mut sum = TensorSum::new(self.symmetry().renumbered(|slot| slot.checked_sub(count)));
        for (index, sign, value) in self.entries().filter(|(index, ..)| index.starts_with(head)) {
            sum.add(Index::from_slice(&index[count..]), sign, value);
        }
        sum.finish(self.chart(), self.slots()[count..].to_vec())
    }

    /// Applies a matrix to some slots: `new[…a…] = Σ matrix[a, i] · old[…i…]`. Slots of one
    /// symmetric group that get the same matrix keep their symmetry.
    pub(crate) fn transformed(&self, changes: &[(usize, &Matrix, Slot)]) -> Self {
        let mut result = self.clone();
        for (done, (slot, matrix, label)) in changes.iter().enumerate() {
            let mut slots = result.slots().to_vec();
            slots[*slot] = label.clone();
            let is_changed = |slot: usize| changes[..=done].iter().any(|change| change.0 == slot);
            let mut symmetry = self.symmetry().clone();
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
            result = sum.finish(self.chart(), slots);
        }
        result
    }

    /// `(a⊗b + b⊗a)/2`, for tensors with one slot each.
    pub(crate) fn symmetric_product(&self, other: &Self) -> Result<Self> {
        self.product(other, &[])?.symmetrized(&[0, 1], Parity::Even)
    }

    /// The tensor applied to vectors, 1-forms or sections. Each fills the first open slot that can
    /// take it.
    pub(crate) fn filled(mut self, arguments: &[Self]) -> Result<Self> {
        let kind = self.describe();
        for argument in arguments {
            let [given] = argument.slots() else {
                return Err(Error::new(format!(
                    "an argument is a vector, 1-form or section, and this is a {}",
                    argument.describe()
                )));
            };
            let fits = |slot: &Slot| slot.frame == given.frame && slot.variance != given.variance;
            let place = self.slots().iter().position(fits).ok_or_else(|| {
                Error::new(format!(
                    "a {kind} has no slot left for this {}",
                    given.describe()
                ))
            })?;
            self = self.product(argument, &[(place, 0)])?;
        }
        Ok(self)
    }

    /// Puts a vector into the last slot, which is where a derivative has its direction.
    pub(crate) fn in_direction(&self, vector: &Self) -> Result<Self> {
        self.product(vector, &[(self.slots().len() - 1, 0)])
    }

    /// The inverse of a tensor with two slots. Its slots are the opposite ones, in reverse order.
    pub(crate) fn inverse(&self) -> Result<Self> {
        let opposite = |slot: &Slot| Slot::new(&slot.frame, slot.variance.opposite());
        let slots = [1, 0].map(|slot| opposite(&self.slots()[slot]));
        if slots[0].frame.rank() != slots[1].frame.rank() {
            return Err(Error::new(
                "this has no inverse: its slots have different ranks",
            ));
        }
        let matrix = self.matrix().inverse_or_fail()?;
        Ok(Self::from_matrix(
            self.chart(),
            slots,
            self.symmetry().clone(),
            &matrix,
        ))
    }

    /// The element of the dual frame that goes with an element of a frame; `None` for any other
    /// tensor.
    pub(crate) fn dual_element(&self) -> Option<Self> {
        let ([slot], (index, value)) = (self.slots(), self.components().first_key_value()?) else {
            return None;
        };
        (self.components().len() == 1 && value.is_one())
            .then(|| Self::basis(&slot.frame, slot.variance.opposite(), index[0].into()))
    }

    /// Whether it starts with an upper and a lower slot in one frame.
    pub(crate) fn is_endomorphism(&self) -> bool {
        matches!(self.slots(), [up, down, ..] if up.variance == Variance::Upper && *down == Slot::lower(&up.frame))
    }
}
