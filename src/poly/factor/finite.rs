//! Factoring square-free polynomials modulo an odd prime (Cantor and Zassenhaus).

use crate::poly::modular::{PrimeField, Random, Residues, trimmed};

/// For each degree that occurs, the product of the irreducible factors of that degree.
pub(super) fn by_degree(field: PrimeField, mut rest: Residues) -> Vec<(Residues, usize)> {
    let mut products = Vec::new();
    let mut frobenius = vec![0, 1];
    let mut degree = 1;
    while 2 * degree < rest.len() {
        frobenius = field.power_modulo(&frobenius, field.prime(), &rest);
        let product = field.gcd(rest.clone(), field.difference(&frobenius, &[0, 1]));
        if product.len() > 1 {
            rest = field.divide(rest, &product).0;
            products.push((product, degree));
        }
        degree += 1;
    }
    if let degree @ 1.. = rest.len() - 1 {
        products.push((rest, degree));
    }
    products
}

/// The irreducible factors of a monic product of factors of one degree.
pub(super) fn of_equal_degree(
    field: PrimeField,
    product: Residues,
    degree: usize,
) -> Vec<Residues> {
    let mut random = Random::default();
    let (mut pending, mut factors) = (vec![product], Vec::new());
    while let Some(product) = pending.pop() {
        if product.len() == degree + 1 {
            factors.push(product);
            continue;
        }
        // Modulo each factor the norm is a number, which is a square half of the time.
        let coefficients = (1..product.len()).map(|_| random.below(field.prime()));
        let mut conjugate = trimmed(coefficients.collect());
        let mut norm = conjugate.clone();
        for _ in 1..degree {
            conjugate = field.power_modulo(&conjugate, field.prime(), &product);
            norm = field.product_modulo(&norm, &conjugate, &product);
        }
        let character = field.power_modulo(&norm, field.prime() / 2, &product);
        let part = field.gcd(product.clone(), field.difference(&character, &[1]));
        let other = field.divide(product, &part).0;
        pending.extend([part, other].into_iter().filter(|piece| piece.len() > 1));
    }
    factors
}
