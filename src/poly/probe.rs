//! Images of polynomials modulo a prime, which rule out most divisors without dividing.
//!
//! Every variable has a fixed pseudo-random value. The image in a variable `x` sends `x` to its
//! value times `t` and the others to their values. If `f^k` divides `g`, so do their images.

use dashu_int::IBig;
use smallvec::{SmallVec, smallvec};

use super::storage::Coefficients;
use super::{Poly, Variable};

const PRIME: u64 = (1 << 31) - 1;

/// Folds a product of two values below 2³² to a congruent value below 2³².
#[inline]
fn fold(value: u64) -> u64 {
    let once = (value & PRIME) + (value >> 31);
    (once & PRIME) + (once >> 31)
}

fn power(mut base: u64, mut exponent: u64) -> u64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = fold(result * base);
        }
        base = fold(base * base);
        exponent /= 2;
    }
    result % PRIME
}

/// The first powers of a variable's value.
pub(super) struct ProbePowers([u32; 64]);

impl ProbePowers {
    pub(super) fn seeded(seed: u64) -> Self {
        let mixed = (seed + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let value = 2 + (mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) % (PRIME - 3);
        let mut next = 1;
        Self(std::array::from_fn(|_| {
            let current = next;
            next = next * value % PRIME;
            current as u32
        }))
    }

    #[inline]
    fn get(&self, exponent: u32) -> u64 {
        match self.0.get(exponent as usize) {
            Some(&value) => value.into(),
            None => power(self.0[1].into(), exponent.into()),
        }
    }
}

/// A polynomial in `t` modulo the prime, constant term first, with no leading zero.
#[derive(Clone, Debug)]
pub(crate) struct Image(SmallVec<[u64; 16]>);

/// The value of each term of a polynomial at the probe point.
pub(crate) struct Probe<'a> {
    poly: &'a Poly,
    values: Vec<u64>,
}

impl<'a> Probe<'a> {
    /// Evaluates each term once; the images in all variables follow from those values.
    pub(crate) fn new(poly: &'a Poly) -> Self {
        Self::modulo(poly, &[], &[])
    }

    /// Whether the polynomial is certainly not zero after the `rules`, each a variable, a degree
    /// and the value of that power. The values must be free of those variables.
    pub(crate) fn survives(poly: &'a Poly, rules: &[(Variable, u32, &Poly)]) -> bool {
        Self::modulo(poly, rules, &[]).value() != 0
    }

    /// A polynomial in the `kept` variables that is congruent to `poly` with all others at their
    /// values. `None` if its degrees are too high for that to pay.
    pub(crate) fn specialized(poly: &'a Poly, kept: &[Variable]) -> Option<Poly> {
        const MOST_TERMS: usize = 1 << 14;
        let mut bounds = poly.degree_bounds();
        bounds.retain(|power| kept.contains(&power.0));
        let mut sizes = bounds.iter().map(|power| power.1 as usize + 1);
        let size = sizes.try_fold(1, |all: usize, size| {
            Some(all * size).filter(|&all| all <= MOST_TERMS)
        })?;
        let fields: Vec<_> = bounds
            .iter()
            .map(|&(variable, bound)| Some((poly.layout.field(variable)?, bound as usize + 1)))
            .collect::<Option<_>>()?;
        let mut sums = vec![0; size];
        for (value, monomial) in Self::modulo(poly, &[], kept)
            .values
            .iter()
            .zip(poly.monomials())
        {
            sums[fields.iter().fold(0, |place, (field, size)| {
                place * size + field.read(monomial) as usize
            })] += value;
        }
        let term = |(mut place, sum): (usize, u64)| {
            let mut monomial = bounds.clone();
            for power in monomial.iter_mut().rev() {
                let size = power.1 as usize + 1;
                (power.1, place) = ((place % size) as u32, place / size);
            }
            (monomial, IBig::from(sum % PRIME))
        };
        Some(Poly::from_terms(
            sums.into_iter()
                .enumerate()
                .filter(|term| term.1 != 0)
                .map(term),
        ))
    }

    /// The values of the terms after the `rules`, with the `skipped` variables left out.
    fn modulo(poly: &'a Poly, rules: &[(Variable, u32, &Poly)], skipped: &[Variable]) -> Self {
        let residue = |value: i64| value.rem_euclid(PRIME as i64) as u64;
        let mut values: Vec<u64> = match &poly.coefficients {
            Coefficients::Small(values) => values.iter().map(|&value| residue(value)).collect(),
            Coefficients::Big(values) => values
                .iter()
                .map(|value: &IBig| residue(value % PRIME as i64))
                .collect(),
        };
        for (variable, bound) in poly
            .degree_bounds()
            .into_iter()
            .filter(|power| !skipped.contains(&power.0))
        {
            let field = poly.layout.field(variable).expect("the variable occurs");
            let powers = variable.powers();
            if let Some(&(_, degree, replacement)) = rules.iter().find(|rule| rule.0 == variable) {
                let base = Probe::new(replacement).value();
                let table: Vec<u64> = (0..=bound)
                    .map(|e| fold(power(base, (e / degree).into()) * powers.get(e % degree)))
                    .collect();
                for (value, monomial) in values.iter_mut().zip(poly.monomials()) {
                    *value = fold(*value * table[field.read(monomial) as usize]);
                }
                continue;
            }
            for (value, monomial) in values.iter_mut().zip(poly.monomials()) {
                *value = fold(*value * powers.get(field.read(monomial)));
            }
        }
        Self { poly, values }
    }

    /// The value at the probe point, the same in every layout.
    pub(super) fn value(&self) -> u64 {
        self.values.iter().sum::<u64>() % PRIME
    }

    /// The polynomial in `t` that results when `variable` is its value times `t`.
    pub(crate) fn image(&self, variable: Variable) -> Image {
        let mut sums: SmallVec<[u64; 16]> = smallvec![0];
        match self.poly.layout.field(variable) {
            None => sums[0] = self.value(),
            Some(field) => {
                for (value, monomial) in self.values.iter().zip(self.poly.monomials()) {
                    let exponent = field.read(monomial) as usize;
                    if exponent >= sums.len() {
                        sums.resize(exponent + 1, 0);
                    }
                    sums[exponent] += value;
                }
            }
        }
        sums.iter_mut().for_each(|sum| *sum %= PRIME);
        while sums.last() == Some(&0) {
            sums.pop();
        }
        Image(sums)
    }
}

impl Image {
    /// Scaled to a leading coefficient of 1, as a divisor must be.
    pub(crate) fn monic(mut self) -> Self {
        if let Some(&leading) = self.0.last() {
            let inverse = power(leading, PRIME - 2);
            self.0
                .iter_mut()
                .for_each(|value| *value = *value * inverse % PRIME);
        }
        self
    }

    /// How often the monic `divisor` divides this image, which bounds how often the one polynomial
    /// divides the other. `u32::MAX` where the images tell nothing.
    pub(crate) fn multiplicity_bound(&self, divisor: &Self) -> u32 {
        if self.0.is_empty() || divisor.0.len() < 2 {
            return u32::MAX;
        }
        let degree = divisor.0.len() - 1;
        let mut buffer = self.0.clone();
        let mut rest = &mut buffer[..];
        let mut count = 0;
        while rest.len() > degree {
            for top in (degree..rest.len()).rev() {
                let negated = PRIME - rest[top];
                for (value, term) in rest[top - degree..top].iter_mut().zip(&divisor.0) {
                    *value = (*value + negated * term) % PRIME;
                }
            }
            let (remainder, quotient) = rest.split_at_mut(degree);
            if remainder.iter().any(|&value| value != 0) {
                break;
            }
            rest = quotient;
            count += 1;
        }
        count
    }
}
