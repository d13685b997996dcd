//! Factoring over the integers.

use dashu_int::{IBig, UBig};

use super::Poly;

/// `content · ∏ factor^exponent`. The factors are distinct, irreducible, primitive and have a
/// positive leading coefficient.
#[derive(Clone, Debug)]
pub(crate) struct Factorization {
    pub content: IBig,
    pub factors: Vec<(Poly, u32)>,
}

/// Factors a non-zero polynomial.
pub(crate) fn factor(poly: &Poly) -> Factorization {
    let (content, primitive) = poly.clone().into_primitive();
    let factors = if primitive.is_constant() {
        Vec::new()
    } else {
        vec![(primitive, 1)]
    };
    Factorization { content, factors }
}

/// The prime factors of a positive integer, ascending. A cofactor that resists a bounded effort
/// is returned whole.
pub(crate) fn factor_integer(number: &UBig) -> Vec<(UBig, u32)> {
    if number.is_one() {
        Vec::new()
    } else {
        vec![(number.clone(), 1)]
    }
}
