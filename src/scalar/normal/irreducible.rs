//! Interned irreducible polynomials, out of which denominators are built.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use dashu_int::IBig;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::conjugates::{Conjugates, SHORT_NORM};
use super::long_roots::Roots;
use crate::budget;
use crate::poly::factor::factor;
use crate::poly::probe::{Image, Probe};
use crate::poly::{Layout, Poly};
use crate::scalar::Variable;
use crate::scalar::decide::sign::SignCache;
use crate::scalar::functions::kernel::fingerprint;
use crate::scalar::symbol::ByAddress;

/// A polynomial that is irreducible when its kernels are taken as free variables. What is cached
/// here is a function of the polynomial alone.
pub(in crate::scalar) struct Irreducible {
    /// Short factors come first, and then the fingerprint decides, so that the order of factors
    /// does not depend on the order in which the process met them.
    pub(super) order_key: u64,
    serial: usize,
    /// Primitive, with a positive leading coefficient.
    pub poly: Poly,
    pub variables: Vec<Variable>,
    /// Whether one of the variables has a rule.
    pub is_algebraic: bool,
    pub long_roots: Roots,
    /// The variable in which divisibility is probed, and the image in it.
    probed: (Variable, Image),
    pub sign: SignCache,
    pub(super) is_evidently_unit: OnceLock<bool>,
    pub(super) conjugates: OnceLock<Option<Conjugates>>,
}

pub(in crate::scalar) type Factor = ByAddress<Irreducible>;

/// Distinct factors in ascending order, with non-zero exponents.
pub(in crate::scalar) type FactorPowers = SmallVec<[(Factor, i32); 6]>;

impl Factor {
    pub(super) fn intern(poly: Poly) -> Self {
        static INTERNED: LazyLock<Mutex<FxHashMap<Poly, Factor>>> = LazyLock::new(Mutex::default);
        let mut interned = INTERNED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&known) = interned.get(&poly) {
            return known;
        }
        let poly = poly.compacted();
        let variables = poly.variables();
        let probed = variables.iter().copied().min_by_key(|&v| poly.degree(v));
        let probed = probed.expect("a factor is not constant");
        let factor = Self::new(Irreducible {
            order_key: (poly.len().min(0xffff) as u64) << 48 | fingerprint(&poly) >> 16,
            serial: interned.len(),
            probed: (probed, Probe::new(&poly).image(probed).monic()),
            poly: poly.clone(),
            is_algebraic: variables.iter().any(|variable| variable.rule().is_some()),
            long_roots: variables
                .iter()
                .copied()
                .filter(|variable| variable.is_long_root())
                .collect(),
            variables,
            sign: SignCache::default(),
            is_evidently_unit: OnceLock::new(),
            conjugates: OnceLock::new(),
        });
        interned.insert(poly, factor);
        factor
    }

    pub(in crate::scalar) fn as_variable(self) -> Option<Variable> {
        (self.poly.len() == 1).then(|| self.variables[0])
    }

    pub(super) fn probed_variable(self) -> Variable {
        self.probed.0
    }

    /// False if an image modulo a prime shows that the factor does not divide.
    pub(super) fn may_divide(self, poly: &Poly) -> bool {
        Probe::new(poly)
            .image(self.probed.0)
            .multiplicity_bound(&self.probed.1)
            > 0
    }

    /// Whether the factor is a sum with long roots and yet has a short norm. Then its logarithmic
    /// derivative is simplest without it.
    pub(in crate::scalar) fn has_collapsing_norm(self) -> bool {
        let length = |conjugates: &Conjugates| {
            conjugates
                .norm
                .iter()
                .map(|power| power.0.poly.len())
                .sum::<usize>()
        };
        self.poly.len() > 1
            && !self.long_roots.is_empty()
            && self
                .conjugates()
                .is_some_and(|own| length(own) <= SHORT_NORM)
    }
}

impl Ord for Factor {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.order_key, self.serial).cmp(&(other.order_key, other.serial))
    }
}

impl PartialOrd for Factor {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::fmt::Debug for Irreducible {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.poly.fmt(f)
    }
}

/// Divides `poly` by each `wanted` factor as often as it goes, raising the factor's exponent to match.
/// A lone variable is only divided out as far as it cancels.
pub(super) fn extract(poly: &mut Poly, powers: &mut [(Factor, i32)], wanted: fn(Factor) -> bool) {
    let mut bounds: SmallVec<[u32; 8]> = SmallVec::new();
    if poly.len() > 1 {
        let mut probe = None;
        let mut images: SmallVec<[(Variable, Image); 4]> = SmallVec::new();
        for (factor, _) in powers
            .iter()
            .filter(|(factor, _)| factor.as_variable().is_none() && wanted(*factor))
        {
            let (variable, divisor) = &factor.probed;
            let place = images
                .iter()
                .position(|(v, _)| v == variable)
                .unwrap_or_else(|| {
                    let probe = probe.get_or_insert_with(|| Probe::new(poly));
                    images.push((*variable, probe.image(*variable)));
                    images.len() - 1
                });
            bounds.push(images[place].1.multiplicity_bound(divisor));
        }
    }
    let mut bounds = bounds.into_iter();
    for (factor, exponent) in powers.iter_mut().filter(|power| wanted(power.0)) {
        if let Some(variable) = factor.as_variable() {
            if *exponent < 0 {
                let count = poly.lowest_degree(variable).min(exponent.unsigned_abs());
                poly.divide_by_power(variable, count);
                *exponent += count as i32;
            }
            continue;
        }
        for _ in 0..bounds.next().unwrap_or(0) {
            let Some(quotient) = poly.divide_exact(&factor.poly) else {
                break;
            };
            *poly = quotient;
            *exponent += 1;
        }
    }
}

/// The irreducible factors of a primitive polynomial with a positive leading coefficient.
pub(in crate::scalar) fn split(poly: &Poly) -> FactorPowers {
    split_short(poly).unwrap_or_else(|| split_afresh(poly))
}

/// The same, if a bounded effort finds them.
pub(super) fn try_split(poly: &Poly) -> Option<FactorPowers> {
    match poly.len() {
        ..=LONGEST_REMEMBERED => split_short(poly),
        _ => budget::attempt_aside(EFFORT, || split_afresh(poly)),
    }
}

/// The steps spent on factoring that is optional.
const EFFORT: u64 = 200_000;
const LONGEST_REMEMBERED: usize = 64;

/// Short polynomials come up again and again, so the outcome is remembered.
fn split_short(poly: &Poly) -> Option<FactorPowers> {
    const MOST_REMEMBERED: usize = 4096;
    thread_local!(static KNOWN: RefCell<FxHashMap<Poly, Option<FactorPowers>>> = RefCell::default());
    if poly.len() > LONGEST_REMEMBERED {
        return None;
    }
    if let Some(known) = KNOWN.with_borrow(|known| known.get(poly).cloned()) {
        return known;
    }
    let found = budget::attempt_aside(EFFORT, || split_afresh(poly));
    KNOWN.with_borrow_mut(|known| {
        if known.len() >= MOST_REMEMBERED {
            known.clear();
        }
        known.insert(poly.clone(), found.clone());
    });
    found
}

fn split_afresh(poly: &Poly) -> FactorPowers {
    let found = factor(poly);
    debug_assert_eq!(found.content, IBig::ONE);
    let found = found.factors.into_iter();
    merged(
        found
            .map(|(poly, exponent)| (Factor::intern(poly), exponent as i32))
            .collect(),
    )
}

/// Sorts the factors, adds the exponents of equal ones and drops those that cancel.
pub(in crate::scalar) fn merged(mut powers: FactorPowers) -> FactorPowers {
    powers.sort_unstable_by_key(|&(factor, _)| factor);
    powers.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        if same {
            kept.1 += next.1;
        }
        same
    });
    powers.retain(|(_, exponent)| *exponent != 0);
    powers
}

/// A product of positive powers, as a few polynomials to multiply by in turn: a long polynomial
/// is multiplied faster by several short ones than by their product.
pub(in crate::scalar) fn expansion(powers: FactorPowers, layout: &'static Layout) -> Arc<[Poly]> {
    const LONGEST_PIECE: usize = 48;
    const MOST_CACHED: usize = 4096;
    type ExpansionCache = FxHashMap<(FactorPowers, *const Layout), Arc<[Poly]>>;
    thread_local!(static CACHE: RefCell<ExpansionCache> = RefCell::default());
    let key = (powers, std::ptr::from_ref(layout));
    if let Some(pieces) = CACHE.with_borrow(|cache| cache.get(&key).cloned()) {
        return pieces;
    }
    let mut pieces = vec![Poly::one().repacked(layout)];
    for &(factor, exponent) in &key.0 {
        if factor.as_variable().is_some() {
            pieces[0] = &pieces[0] * &factor.poly.pow(exponent as u32);
            continue;
        }
        factor.poly.check_power(exponent as u32);
        for _ in 0..exponent {
            let last = pieces.last_mut().expect("there is a first piece");
            if last.len() == 1 || last.len() * factor.poly.len() <= LONGEST_PIECE {
                *last = &*last * &factor.poly;
            } else {
                pieces.push(&Poly::one().repacked(layout) * &factor.poly);
            }
        }
    }
    let pieces: Arc<[Poly]> = pieces.into();
    CACHE.with_borrow_mut(|cache| {
        if cache.len() >= MOST_CACHED {
            cache.clear();
        }
        cache.insert(key, pieces.clone());
    });
    pieces
}
