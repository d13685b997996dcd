//! Polynomial variables. What a variable stands for is the business of the scalar layer.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::BitOr;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::probe::ProbePowers;

/// Flags that the creator of a variable chooses. A layout keeps their union, so one test tells that
/// a polynomial has no variable of some kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Traits(pub u8);

impl Traits {
    pub(crate) fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Traits {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Where a variable stands in the order of variables. Of two with one key, the older is first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct OrderKey(pub u64, pub u64);

struct Identity {
    key: OrderKey,
    serial: usize,
    tag: usize,
    traits: Traits,
    powers: ProbePowers,
}

/// A variable, alive for the rest of the process. Variables are ordered by key, then by age.
#[derive(Clone, Copy)]
pub(crate) struct Variable(&'static Identity);

impl Variable {
    /// A variable unlike any other. `tag` is kept for the caller, to look up its meaning.
    pub(crate) fn fresh(tag: usize, traits: Traits, key: OrderKey) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let serial = COUNT.fetch_add(1, Relaxed);
        let powers = ProbePowers::seeded(serial as u64);
        Self(Box::leak(Box::new(Identity {
            key,
            serial,
            tag,
            traits,
            powers,
        })))
    }

    /// The number that was given to [`Self::fresh`].
    pub(crate) fn tag(self) -> usize {
        self.0.tag
    }

    /// How many variables were made before this one.
    pub(crate) fn serial(self) -> usize {
        self.0.serial
    }

    pub(crate) fn traits(self) -> Traits {
        self.0.traits
    }

    /// The powers of this variable's value at the probe point.
    pub(super) fn powers(self) -> &'static ProbePowers {
        &self.0.powers
    }
}

impl PartialEq for Variable {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Variable {}

impl Ord for Variable {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0.key, self.0.serial).cmp(&(other.0.key, other.0.serial))
    }
}

impl PartialOrd for Variable {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Variable {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.serial.hash(state);
    }
}

impl fmt::Debug for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "v{}", self.0.serial)
    }
}
