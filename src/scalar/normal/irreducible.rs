//! Interned irreducible polynomials, out of which denominators are built.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};

use dashu_int::IBig;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::poly::factor::factor;
use crate::poly::probe::{Image, Probe};
use crate::poly::{Layout, Poly};
use crate::scalar::symbol::ByAddress;
use crate::scalar::{Scalar, Sign, Variable};

pub(in crate::scalar) struct Irreducible {
    serial: usize,
    /// Primitive, with a positive leading coefficient and no algebraic kernel.
    pub poly: Poly,
    pub variables: Vec<Variable>,
    /// The variable in which divisibility is probed, and the image in it.
    probed: (Variable, Image),
    pub sign: OnceLock<Sign>,
    /// Divisors with algebraic kernels that were rationalised into this factor.
    origins: Mutex<Vec<Scalar>>,
}

pub(in crate::scalar) type Factor = ByAddress<Irreducible>;

/// Distinct factors in ascending order, with non-zero exponents.
pub(in crate::scalar) type FactorPowers = SmallVec<[(Factor, i32); 6]>;

#[derive(Default)]
struct Registry {
    by_poly: FxHashMap<Poly, Factor>,
    by_newest_variable: FxHashMap<Variable, Vec<Factor>>,
}

fn registry() -> MutexGuard<'static, Registry> {
    static REGISTRY: LazyLock<Mutex<Registry>> = LazyLock::new(Mutex::default);
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Factor {
    fn intern(poly: Poly) -> Self {
        let mut registry = registry();
        if let Some(&known) = registry.by_poly.get(&poly) {
            return known;
        }
        let poly = poly.compacted();
        let variables = poly.variables();
        let newest = *variables.last().expect("a factor is not constant");
        let probed = variables
            .iter()
            .copied()
            .min_by_key(|&v| poly.degree(v))
            .unwrap_or(newest);
        let factor = Self::new(Irreducible {
            serial: registry.by_poly.len(),
            probed: (probed, Probe::new(&poly).image(probed).monic()),
            poly: poly.clone(),
            variables,
            sign: OnceLock::new(),
            origins: Mutex::default(),
        });
        registry.by_poly.insert(poly, factor);
        if factor.as_variable().is_none() {
            registry
                .by_newest_variable
                .entry(newest)
                .or_default()
                .push(factor);
        }
        factor
    }

    pub(in crate::scalar) fn as_variable(self) -> Option<Variable> {
        (self.poly.len() == 1).then(|| self.variables[0])
    }

    pub(super) fn origins(self) -> Vec<Scalar> {
        self.origins
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    pub(super) fn record_origin(self, origin: &Scalar) {
        let mut origins = self.origins.lock().unwrap_or_else(PoisonError::into_inner);
        if !origins
            .iter()
            .any(|known| known.numerator() == origin.numerator())
        {
            origins.push(origin.clone());
        }
    }
}

impl Ord for Factor {
    fn cmp(&self, other: &Self) -> Ordering {
        self.serial.cmp(&other.serial)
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

/// Divides `poly` by each factor as often as it goes, raising the factor's exponent to match.
/// A lone variable is only divided out as far as it cancels.
pub(super) fn extract(poly: &mut Poly, powers: &mut [(Factor, i32)]) {
    let mut bounds: SmallVec<[u32; 8]> = SmallVec::new();
    if poly.len() > 1 {
        let mut probe = None;
        let mut images: SmallVec<[(Variable, Image); 4]> = SmallVec::new();
        for (factor, _) in powers
            .iter()
            .filter(|(factor, _)| factor.as_variable().is_none())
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
    for (factor, exponent) in powers {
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

/// Divides out the factors met so far, which spares most calls of the factoring algorithm.
pub(super) fn extract_known(poly: &mut Poly) -> FactorPowers {
    /// Per variable, so that a long session does not slow down.
    const MOST_CANDIDATES: usize = 24;
    let variables = poly.variables();
    let mut powers: FactorPowers = {
        let registry = registry();
        let lists = variables
            .iter()
            .filter_map(|v| registry.by_newest_variable.get(v));
        let known = lists.flat_map(|list| list.iter().rev().take(MOST_CANDIDATES));
        let possible = known.filter(|known| known.variables.iter().all(|v| variables.contains(v)));
        possible.map(|&known| (known, 0)).collect()
    };
    extract(poly, &mut powers);
    powers.retain(|(_, exponent)| *exponent != 0);
    powers
}

/// The irreducible factors of a primitive polynomial with a positive leading coefficient and no
/// algebraic kernel.
pub(in crate::scalar) fn split(poly: &Poly) -> FactorPowers {
    let mut rest = poly.clone();
    let mut powers = extract_known(&mut rest);
    if !rest.is_constant() {
        let found = factor(&rest);
        debug_assert_eq!(found.content, IBig::ONE);
        let found = found.factors.into_iter();
        powers.extend(found.map(|(poly, exponent)| (Factor::intern(poly), exponent as i32)));
    }
    merged(powers)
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
