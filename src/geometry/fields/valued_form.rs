//! Tensors read as forms with values in a bundle: value slots first, form slots last.

use std::collections::BTreeMap;

use super::tensor::index;
use crate::algebra::linear::blade::Blade;
use crate::geometry::{Exterior, Frame, Index, Parity, Slot, Symmetry, Tensor, Variance};
use crate::scalar::{Result, Scalar};

impl Tensor {
    /// Whether the first slot can be that of the values.
    pub(crate) fn is_valued_form(&self) -> bool {
        let first = &self.slots()[0];
        first.variance == Variance::Upper || !first.frame.is_tangent()
    }

    /// How many of the last slots are those of a form. The first slot never counts.
    pub(crate) fn form_degree(&self) -> usize {
        let slots = self.slots();
        let is_form_slot = |position: usize| {
            slots[position].variance == Variance::Lower
                && slots[position].frame.is_tangent()
                && (position + 1 == slots.len()
                    || self.has_symmetry(position, position + 1, Parity::Odd))
        };
        (1..slots.len())
            .rev()
            .take_while(|&position| is_form_slot(position))
            .count()
    }

    /// The forms of the given degree that fill the last slots, by the index of the others.
    pub(crate) fn form_values(&self, degree: usize) -> BTreeMap<Index, Exterior> {
        let count = self.slots().len() - degree;
        let mut values: BTreeMap<Index, Exterior> = BTreeMap::new();
        for (whole, sign, value) in self
            .entries()
            .filter(|(whole, ..)| whole[count..].is_sorted())
        {
            let blade = Blade(
                whole[count..]
                    .iter()
                    .map(|&i| Blade::generator(i.into()).0)
                    .sum(),
            );
            values
                .entry(Index::from_slice(&whole[..count]))
                .or_default()
                .insert(blade, value.scaled(&sign.into()));
        }
        values
    }

    /// The tensor with the first `count` slots of this one, and forms of one degree in `base`
    /// after them.
    pub(crate) fn with_form_values(
        &self,
        count: usize,
        base: &Frame,
        degree: usize,
        values: Vec<(Index, Exterior)>,
    ) -> Self {
        let components = values.into_iter().flat_map(|(head, form)| {
            form.into_iter().map(move |(blade, value)| {
                (
                    head.iter().copied().chain(index(blade.indices())).collect(),
                    value,
                )
            })
        });
        let mut slots = self.slots()[..count].to_vec();
        slots.resize(count + degree, Slot::lower(base));
        Self::new(
            self.chart(),
            slots,
            Symmetry::group(count..count + degree, Parity::Odd),
            components.collect(),
        )
    }

    /// Joins the last `p + q` slots, those of a `p`-form and a `q`-form, into their wedge product.
    fn wedged(&self, p: usize, q: usize) -> Result<Self> {
        if p == 0 || q == 0 {
            return Ok(self.clone());
        }
        let slots: Vec<_> = (self.slots().len() - p - q..self.slots().len()).collect();
        let shuffles: Scalar = (1..=q)
            .map(|k| Scalar::ratio((p + k) as i64, k as u64))
            .product();
        Ok(self.symmetrized(&slots, Parity::Odd)?.scaled(&shuffles))
    }

    /// `self ∧ form`, for a bundle-valued form and a form given as a tensor.
    pub(crate) fn wedge_form(&self, form: &Self) -> Result<Self> {
        self.product(form, &[])?
            .wedged(self.form_degree(), form.slots().len())
    }

    /// `form ∧ self`. The value slots stay first, at the cost of a sign if both degrees are odd.
    pub(crate) fn wedged_by_form(&self, form: &Self) -> Result<Self> {
        let is_even = (form.slots().len() * self.form_degree()).is_multiple_of(2);
        Ok(self
            .wedge_form(form)?
            .scaled(&if is_even { 1 } else { -1 }.into()))
    }

    /// The exterior product within one bundle other than the tangent bundle; `None` unless all
    /// slots of both tensors are alike and in such a bundle.
    pub(crate) fn wedge_sections(&self, other: &Self) -> Result<Option<Self>> {
        let mut slots = self.slots().iter().chain(other.slots());
        if !slots.all(|slot| *slot == self.slots()[0] && !slot.frame.is_tangent()) {
            return Ok(None);
        }
        self.product(other, &[])?
            .wedged(self.slots().len(), other.slots().len())
            .map(Some)
    }

    /// The slot that an interior product fills: the first, if it takes a vector, and else the first
    /// of the form slots.
    pub(crate) fn interior_slot(&self) -> Option<usize> {
        if !self.is_valued_form() {
            return Some(0);
        }
        let degree = self.form_degree();
        (degree > 0).then(|| self.slots().len() - degree)
    }

    /// An endomorphism-valued form applied to the first slot of another, their forms wedged. In
    /// the tangent bundle, an endomorphism is told from a vector-valued form by its slot order.
    pub(crate) fn acting_on(&self, other: &Self) -> Result<Self> {
        let (p, count) = (self.slots().len() - 2, other.slots().len());
        let is_endomorphism = count > 1
            && other.slots()[1].frame == other.slots()[0].frame
            && other.form_degree() < count - 1;
        let q = if count == 2 && other.slots()[1].frame == other.slots()[0].frame || is_endomorphism
        {
            count - 2
        } else {
            other.form_degree()
        };
        let values = count - 1 - q;
        let order = std::iter::once(0)
            .chain(p + 1..p + 1 + values)
            .chain(1..=p)
            .chain(p + 1 + values..p + count);
        self.product(other, &[(1, 0)])?
            .permuted(&order.collect::<Vec<_>>())
            .wedged(p, q)
    }
}
