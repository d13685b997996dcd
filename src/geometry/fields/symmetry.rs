//! Symmetries of tensor slots, by which redundant components are not stored.

use crate::order::OrderBy;
use smallvec::SmallVec;

/// One position in a frame per slot.
pub(crate) type Index = SmallVec<[u16; 8]>;

/// Whether exchanging two slots keeps the sign of a component or reverses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parity {
    Even,
    Odd,
}

impl Parity {
    pub(crate) fn sign(self) -> i64 {
        if self == Self::Even { 1 } else { -1 }
    }
}

/// Disjoint groups of slots, each symmetric or antisymmetric. An index is canonical if it
/// ascends within each group.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Symmetry {
    groups: Vec<(Vec<usize>, Parity)>,
    /// Slots 0, 1 may be exchanged with slots 2, 3, as in the lowered Riemann tensor.
    exchanges_pairs: bool,
}

impl Symmetry {
    /// Symmetry or antisymmetry in these slots, and none in the others.
    pub(crate) fn group(slots: impl IntoIterator<Item = usize>, parity: Parity) -> Self {
        Self::default().and(slots, parity)
    }

    /// That of `R_abcd`: antisymmetric in each pair, and symmetric between the pairs.
    pub(crate) fn of_riemann() -> Self {
        Self {
            exchanges_pairs: true,
            ..Self::group([0, 1], Parity::Odd).and([2, 3], Parity::Odd)
        }
    }

    /// Adds a group, whose slots leave the groups they were in.
    pub(crate) fn and(self, slots: impl IntoIterator<Item = usize>, parity: Parity) -> Self {
        let mut slots: Vec<_> = slots.into_iter().collect();
        slots.sort_unstable();
        let mut result = self.renumbered(|slot| (!slots.contains(&slot)).then_some(slot));
        if slots.len() > 1 {
            result.groups.push((slots, parity));
            result.groups.order_by_key(|group| group.0[0]);
        }
        result
    }

    /// The symmetry that is left when slots are moved or dropped.
    pub(crate) fn renumbered(&self, new_place: impl Fn(usize) -> Option<usize>) -> Self {
        self.renumbered_erased(&new_place)
    }

    /// The body of `renumbered`, compiled once for all closures.
    fn renumbered_erased(&self, new_place: &dyn Fn(usize) -> Option<usize>) -> Self {
        let groups = self.groups.iter().map(|(slots, parity)| {
            let mut slots: Vec<_> = slots.iter().filter_map(|&slot| new_place(slot)).collect();
            slots.sort_unstable();
            (slots, *parity)
        });
        let mut groups: Vec<_> = groups.filter(|(slots, _)| slots.len() > 1).collect();
        groups.order_by_key(|group| group.0[0]);
        Self {
            groups,
            exchanges_pairs: self.exchanges_pairs && (0..4).all(|s| new_place(s) == Some(s)),
        }
    }

    /// The symmetry of a product, whose second factor starts at slot `offset`.
    pub(crate) fn followed_by(&self, other: &Self, offset: usize) -> Self {
        let mut result = self.clone();
        result
            .groups
            .extend(other.renumbered(|slot| Some(slot + offset)).groups);
        result
    }

    /// The symmetry that both have, which is that of a sum.
    pub(crate) fn common(&self, other: &Self) -> Self {
        let pairs = self
            .groups
            .iter()
            .flat_map(|a| other.groups.iter().map(move |b| (a, b)));
        let shared = pairs
            .filter(|(a, b)| a.1 == b.1)
            .fold(Self::default(), |all, (a, b)| {
                all.and(a.0.iter().copied().filter(|slot| b.0.contains(slot)), a.1)
            });
        Self {
            exchanges_pairs: self.exchanges_pairs && other.exchanges_pairs,
            ..shared
        }
    }

    /// What exchanging two slots does; `None` if they are in no one group.
    pub(crate) fn parity_of(&self, first: usize, second: usize) -> Option<Parity> {
        let mut groups = self.groups.iter();
        groups
            .find(|(slots, _)| slots.contains(&first) && slots.contains(&second))
            .map(|group| group.1)
    }

    pub(crate) fn exchanges_pairs(&self) -> bool {
        self.exchanges_pairs
    }

    pub(crate) fn groups(&self) -> &[(Vec<usize>, Parity)] {
        &self.groups
    }

    /// Whether a component is stored at this index, rather than implied by another or zero.
    pub(crate) fn is_canonical(&self, index: &[u16]) -> bool {
        let ascends = |(slots, parity): &(Vec<usize>, Parity)| {
            slots.is_sorted_by(|&a, &b| {
                index[a] < index[b] || index[a] == index[b] && *parity == Parity::Even
            })
        };
        self.groups.iter().all(ascends) && (!self.exchanges_pairs || index[..2] <= index[2..4])
    }

    /// The sign and the canonical index of a component, unless symmetry makes it zero.
    pub(crate) fn canonical(&self, index: &[u16]) -> Option<(i64, Index)> {
        let (mut sign, mut index) = (1, Index::from_slice(index));
        for (slots, parity) in &self.groups {
            for end in 1..slots.len() {
                for place in (0..end).rev() {
                    if index[slots[place]] > index[slots[place + 1]] {
                        index.swap(slots[place], slots[place + 1]);
                        sign *= parity.sign();
                    }
                }
            }
        }
        if self.exchanges_pairs && index[..2] > index[2..4] {
            index[..4].rotate_left(2);
        }
        self.is_canonical(&index).then_some((sign, index))
    }

    /// Every index that a canonical one stands for, with its sign.
    pub(crate) fn orbit(&self, index: &Index) -> Vec<(i64, Index)> {
        let mut orbit = vec![(1, index.clone())];
        if self.exchanges_pairs && index[..2] != index[2..4] {
            orbit.push((1, index.clone()));
            orbit[1].1[..4].rotate_left(2);
        }
        for (slots, parity) in &self.groups {
            for (done, &slot) in slots.iter().enumerate() {
                crate::budget::check(
                    crate::budget::Limit::Terms,
                    orbit.len() * (slots.len() - done),
                );
                for (sign, index) in orbit.clone() {
                    for (place, &other) in slots.iter().enumerate().skip(done + 1) {
                        if slots[done..place]
                            .iter()
                            .all(|&seen| index[seen] != index[other])
                        {
                            let mut swapped = index.clone();
                            swapped.swap(slot, other);
                            orbit.push((sign * parity.sign(), swapped));
                        }
                    }
                }
            }
        }
        orbit
    }
}
