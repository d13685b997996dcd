//! How the exponents of a monomial are packed into machine words.
//!
//! The oldest variable takes the highest field of the first word, so comparing words compares
//! monomials lexicographically, and adding words multiplies them. The top bit of each field is a
//! guard, clear in every stored monomial: a sum cannot carry into the next field, and a
//! difference that borrows shows in the guard.

use std::cell::RefCell;
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::{Traits, Variable};
use crate::order::OrderBy;

const NARROWEST_FIELD: u32 = 5;
pub(super) const WIDEST_FIELD: u32 = 32;

/// An interned packing of a sorted list of variables; equal layouts have equal addresses.
#[derive(Debug)]
pub(crate) struct Layout {
    variables: Vec<Variable>,
    fields: Vec<ExponentField>,
    traits: Traits,
    pub(super) bits: u32,
    pub(super) words: usize,
    /// The guard bits of one word.
    pub(super) guard: u64,
}

/// The place of one variable's exponent.
#[derive(Clone, Copy, Debug)]
pub(super) struct ExponentField {
    pub word: usize,
    pub shift: u32,
    mask: u64,
}

impl ExponentField {
    #[inline]
    pub(super) fn read(self, monomial: &[u64]) -> u32 {
        ((monomial[self.word] >> self.shift) & self.mask) as u32
    }

    #[inline]
    pub(super) fn add(self, monomial: &mut [u64], exponent: u32) {
        monomial[self.word] += u64::from(exponent) << self.shift;
    }

    #[inline]
    pub(super) fn subtract(self, monomial: &mut [u64], exponent: u32) {
        monomial[self.word] -= u64::from(exponent) << self.shift;
    }
}

static EMPTY: Layout = Layout {
    variables: Vec::new(),
    fields: Vec::new(),
    traits: Traits(0),
    bits: WIDEST_FIELD,
    words: 1,
    guard: 0,
};

/// The width of a field that holds `exponent` and its guard.
pub(super) fn bits_for(exponent: u32) -> u32 {
    u32::BITS - exponent.leading_zeros() + 1
}

impl Layout {
    /// The layout of constants.
    pub(super) fn empty() -> &'static Self {
        &EMPTY
    }

    /// The layout of sorted, distinct `variables` in the fewest words that give each `bits` bits.
    pub(super) fn of(variables: &[Variable], bits: u32) -> &'static Self {
        type Interned = FxHashMap<(&'static [Variable], usize), &'static Layout>;
        static INTERNED: LazyLock<Mutex<Interned>> = LazyLock::new(Mutex::default);
        if variables.is_empty() {
            return &EMPTY;
        }
        let most_per_word = (64 / bits.clamp(NARROWEST_FIELD, WIDEST_FIELD)) as usize;
        let words = match variables.len().div_ceil(most_per_word) {
            3 => 4,
            words => words,
        };
        let mut interned = INTERNED.lock().unwrap_or_else(PoisonError::into_inner);
        let shorter_keys: &FxHashMap<(&[Variable], usize), &'static Layout> = &interned;
        if let Some(layout) = shorter_keys.get(&(variables, words)) {
            return layout;
        }
        let layout: &'static Self = Box::leak(Box::new(Self::build(variables, words)));
        interned.insert((&layout.variables, words), layout);
        layout
    }

    fn build(variables: &[Variable], words: usize) -> Self {
        let per_word = variables.len().div_ceil(words);
        let bits = (64 / per_word as u32).min(WIDEST_FIELD);
        let field = |index: usize| ExponentField {
            word: index / per_word,
            shift: (per_word - 1 - index % per_word) as u32 * bits,
            mask: (1 << bits) - 1,
        };
        Self {
            variables: variables.to_vec(),
            fields: (0..variables.len()).map(field).collect(),
            traits: variables
                .iter()
                .fold(Traits::default(), |all, v| all | v.traits()),
            bits,
            words,
            guard: (0..per_word)
                .map(|index| 1 << (field(index).shift + bits - 1))
                .sum(),
        }
    }

    /// A layout with the variables of both, and as many words as the wider one needs for them.
    pub(crate) fn union(&'static self, other: &'static Self) -> &'static Self {
        type Unions = FxHashMap<(*const Layout, *const Layout), &'static Layout>;
        thread_local!(static UNIONS: RefCell<Unions> = RefCell::default());
        if self.is(other) || other.is(&EMPTY) {
            return self;
        }
        if self.is(&EMPTY) {
            return other;
        }
        UNIONS.with_borrow_mut(|unions| {
            *unions.entry((self, other)).or_insert_with(|| {
                let mut variables = [&self.variables[..], &other.variables[..]].concat();
                variables.sort_unstable();
                variables.dedup();
                let complete = [self, other].into_iter();
                let complete = complete.filter(|layout| layout.variables.len() == variables.len());
                complete
                    .max_by_key(|layout| layout.words)
                    .unwrap_or_else(|| Self::of(&variables, 0))
            })
        })
    }

    /// A layout with the variables of all. Every pairwise union is interned for good, so once there
    /// are many variables the rest are gathered in one step.
    pub(super) fn union_of(mut layouts: impl Iterator<Item = &'static Self>) -> &'static Self {
        const MANY_VARIABLES: usize = 128;
        let mut union = &EMPTY;
        while let Some(next) = layouts.next() {
            if union.variables.len() > MANY_VARIABLES && !union.is(next) {
                let mut rest: Vec<&Self> = layouts.chain([next, union]).collect();
                rest.order_by_key(|layout| std::ptr::from_ref(*layout));
                rest.dedup_by(|a, b| a.is(b));
                let mut variables: Vec<Variable> =
                    rest.iter().flat_map(|l| l.variables.clone()).collect();
                variables.sort_unstable();
                variables.dedup();
                return union.union(Self::of(&variables, 0));
            }
            union = union.union(next);
        }
        union
    }

    /// Whether the two are the same layout.
    pub(super) fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    pub(super) fn variables(&self) -> &[Variable] {
        &self.variables
    }

    pub(super) fn traits(&self) -> Traits {
        self.traits
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = (Variable, ExponentField)> + '_ {
        self.variables
            .iter()
            .copied()
            .zip(self.fields.iter().copied())
    }

    /// Where the exponent of `variable` is stored, if this layout has it.
    pub(super) fn field(&self, variable: Variable) -> Option<ExponentField> {
        self.variables
            .iter()
            .position(|&v| v == variable)
            .map(|index| self.fields[index])
    }
}
