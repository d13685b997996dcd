//! Polynomials of two terms. A change of monomials makes each `a·tⁿ + b`, whatever its degree.

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::univariate;
use crate::poly::{Dense, Monomial, Poly};

/// The irreducible factors of a primitive binomial that no variable divides.
pub(super) fn factor(poly: Poly) -> Vec<Poly> {
    let terms: Vec<(Monomial, IBig)> = poly.terms().collect();
    let exponents = terms.iter().flat_map(|term| &term.0);
    let degree = exponents.fold(0, |all, power| power.1.gcd(all));
    let [a, b] = [0, 1].map(|index| &terms[index].1);
    let Some(parts) = split(a, b, degree as usize) else {
        return vec![poly];
    };
    let [above, below] = [0, 1].map(|index| -> Monomial {
        let powers = terms[index].0.iter();
        powers
            .map(|&(v, exponent)| (v, exponent / degree))
            .collect()
    });
    let sparse = |part: &Dense| part.homogenized(&above, &below);
    parts.iter().map(sparse).collect()
}

fn exact_root(value: &IBig, index: usize) -> Option<IBig> {
    let magnitude: UBig = value.unsigned_abs();
    let root = magnitude.nth_root(index);
    (root.pow(index) == magnitude).then(|| root.into())
}

fn binomial(a: IBig, degree: usize, b: IBig) -> Dense {
    let zeros = std::iter::repeat_n(IBig::ZERO, degree - 1);
    [b].into_iter().chain(zeros).chain([a]).collect()
}

/// The factors of `a·t^degree + b` for a positive `a`, or `None` if Capelli's theorem shows it to
/// be irreducible.
fn split(a: &IBig, b: &IBig, degree: usize) -> Option<Vec<Dense>> {
    let is_power = |value: &IBig, index| exact_root(value, index).is_some();
    // It is reducible only if −b/a is a k-th power for some k > 1 that divides the degree, or if
    // 4 divides the degree and −b/a is −4 times a fourth power.
    let negative = *b < IBig::ZERO;
    let allowed = |&index: &usize| degree.is_multiple_of(index) && (negative || index % 2 == 1);
    let reducible = (2..=degree)
        .filter(allowed)
        .any(|index| is_power(a, index) && is_power(b, index))
        || !negative && degree.is_multiple_of(4) && is_power(&(4 * a.pow(3) * b), 4);
    if !reducible {
        return None;
    }
    let (Some(top), Some(bottom)) = (exact_root(a, degree), exact_root(b, degree)) else {
        let poly = binomial(a.clone(), degree, b.clone());
        return Some(univariate::square_free(poly));
    };
    let order = if negative { degree } else { 2 * degree };
    let scaled = |(_, cyclotomic): (usize, Dense)| {
        let terms = cyclotomic.coefficients().iter().enumerate();
        let weight = |k: usize| top.pow(k) * bottom.pow(cyclotomic.degree() - k);
        terms.map(|(k, value)| value * weight(k)).collect()
    };
    let wanted = |(index, _): &(usize, Dense)| negative || !degree.is_multiple_of(*index);
    let factors = cyclotomic_divisors(order).into_iter().filter(wanted);
    Some(factors.map(scaled).collect())
}

/// The cyclotomic polynomial of each divisor of `order`.
fn cyclotomic_divisors(order: usize) -> Vec<(usize, Dense)> {
    let mut found: Vec<(usize, Dense)> = Vec::new();
    for index in (1..=order).filter(|&index| order.is_multiple_of(index)) {
        let divisors = found.iter().rev().filter(|(d, _)| index.is_multiple_of(*d));
        let whole = binomial(IBig::ONE, index, IBig::NEG_ONE);
        let primitive = divisors.fold(whole, |rest, (_, divisor)| {
            rest.divide_exact(divisor)
                .expect("its roots are among ours")
        });
        found.push((index, primitive));
    }
    found
}
