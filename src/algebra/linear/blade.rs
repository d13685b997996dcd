//! Products of distinct anticommuting generators: the sign rule of forms, multivectors, and
//! exterior and Clifford algebras.

use std::cmp::Ordering;

/// A set of generators, multiplied in ascending order. Blades are ordered by degree, then
/// lexicographically.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Blade(pub u64);

impl Blade {
    pub(crate) const ONE: Self = Self(0);
    /// The most generators a blade can hold.
    pub(crate) const CAPACITY: usize = 64;

    pub(crate) fn generator(index: usize) -> Self {
        Self(1 << index)
    }

    /// The product of the first `count` generators.
    pub(crate) fn top(count: usize) -> Self {
        Self(
            u64::MAX
                .checked_shr((Self::CAPACITY - count) as u32)
                .unwrap_or(0),
        )
    }

    /// The product of generators in the given order, with its sign; `None` if one repeats.
    pub(crate) fn of(indices: impl IntoIterator<Item = usize>) -> Option<(i64, Self)> {
        indices
            .into_iter()
            .try_fold((1, Self::ONE), |(sign, blade), index| {
                let (step, product) = blade.wedge(Self::generator(index))?;
                Some((sign * step, product))
            })
    }

    /// Every blade of one degree in `count` generators, in order.
    pub(crate) fn all(count: usize, degree: usize) -> Vec<Self> {
        let longer = |blade: Self| {
            let start = Self::CAPACITY - blade.0.leading_zeros() as usize;
            (start..count).map(move |index| Self(blade.0 | 1 << index))
        };
        (0..degree).fold(vec![Self::ONE], |blades, _| {
            let size = blades.iter().map(|&blade| longer(blade).len()).sum();
            crate::budget::check(crate::budget::Limit::Terms, size);
            blades.into_iter().flat_map(longer).collect()
        })
    }

    pub(crate) fn degree(self) -> usize {
        self.0.count_ones() as usize
    }

    pub(crate) fn contains(self, index: usize) -> bool {
        self.0 >> index & 1 == 1
    }

    /// The generators, ascending.
    pub(crate) fn indices(self) -> impl Iterator<Item = usize> + Clone {
        let remaining =
            std::iter::successors(Some(self.0), |bits| Some(bits & bits.wrapping_sub(1)));
        remaining
            .take_while(|&bits| bits != 0)
            .map(|bits| bits.trailing_zeros() as usize)
    }

    /// The generators not in `other`.
    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// The sign of sorting the generators of `self` followed by those of `other`.
    pub(crate) fn reordering_sign(self, other: Self) -> i64 {
        let swaps: u32 = other
            .indices()
            .map(|index| (self.0 >> index >> 1).count_ones())
            .sum();
        if swaps.is_multiple_of(2) { 1 } else { -1 }
    }

    /// The exterior product and its sign, unless it is zero.
    pub(crate) fn wedge(self, other: Self) -> Option<(i64, Self)> {
        (self.0 & other.0 == 0).then(|| (self.reordering_sign(other), Self(self.0 | other.0)))
    }

    /// Moves a generator to the front and removes it.
    pub(crate) fn contract(self, index: usize) -> Option<(i64, Self)> {
        let rest = self.without(Self::generator(index));
        self.contains(index)
            .then(|| (Self::generator(index).reordering_sign(rest), rest))
    }
}

impl Ord for Blade {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.degree(), other.0.reverse_bits()).cmp(&(other.degree(), self.0.reverse_bits()))
    }
}

impl PartialOrd for Blade {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
