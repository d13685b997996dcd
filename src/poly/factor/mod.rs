//! Factoring over the integers. Start at [`factor`], which returns a [`Factorization`].
//!
//! A polynomial is viewed in its variable of least degree, the main variable. Factors free of that
//! variable divide its shortest coefficient, which is factored first if images modulo a prime allow
//! any. Then the other variables are given integer values. If the image is irreducible, so is the
//! polynomial; otherwise the factors of the image are lifted to all variables.
//!
//! | File | Holds |
//! |---|---|
//! | `table` | A polynomial unpacked for evaluating it many times |
//! | `binomial` | Two terms, by Capelli's theorem and cyclotomic polynomials |
//! | `univariate` | One variable, by Zassenhaus's algorithm |
//! | `finite` | One variable modulo a prime, by Cantor and Zassenhaus's algorithm |
//! | `lift`, `bivariate` | Sparse Hensel lifting, through lifts in two variables |
//! | `integer` | Integers, by trial division and Pollard's rho |
//!
//! Lifted factors are confirmed by exact division, so an unlucky point or prime costs only time.
//! Points and primes come from a fixed sequence, so every run does the same work.

mod binomial;
mod bivariate;
mod finite;
mod integer;
mod lift;
mod table;
#[cfg(test)]
mod tests;
mod univariate;

use dashu_int::IBig;

pub(crate) use integer::factor_integer;

use super::modular::Random;
use super::probe::Probe;
use super::{Dense, Poly, Variable};
use crate::budget;
use table::UnpackedPoly;

/// `content · ∏ factor^exponent`. The factors are distinct, irreducible, primitive and have a
/// positive leading coefficient.
#[derive(Clone, Debug)]
pub(crate) struct Factorization {
    pub content: IBig,
    pub factors: Vec<(Poly, u32)>,
}

/// Factors a non-zero polynomial.
pub(crate) fn factor(poly: &Poly) -> Factorization {
    let (content, mut rest) = poly.clone().into_primitive();
    let mut factors = Vec::new();
    for variable in rest.variables() {
        let exponent = rest.lowest_degree(variable);
        if exponent > 0 {
            rest.divide_by_power(variable, exponent);
            factors.push((Poly::variable(variable), exponent));
        }
    }
    split(rest, &mut factors);
    Factorization { content, factors }
}

/// Appends the factors of a primitive polynomial that no variable divides.
fn split(mut poly: Poly, factors: &mut Vec<(Poly, u32)>) {
    loop {
        let variables = poly.variables();
        match (variables.as_slice(), poly.len()) {
            ([], _) => return,
            (_, 2) => return factors.extend(binomial::factor(poly).into_iter().map(|f| (f, 1))),
            (&[variable], _) => {
                let parts = univariate::factor(&Dense::of(&poly, variable)).into_iter();
                let sparse = |part: Dense| part.homogenized(&[(variable, 1)], &[]);
                return factors.extend(parts.map(|(part, exponent)| (sparse(part), exponent)));
            }
            _ => {}
        }
        let table = UnpackedPoly::new(&poly, variables);
        let found = factors.len();
        if let Some(exponent) = table.coefficient_holding_content() {
            let coefficients = poly.coefficients_in(table.main_variable());
            let shortest = coefficients.iter().find(|(power, _)| *power == exponent);
            for (candidate, most) in factor(&shortest.expect("it has terms").1).factors {
                let count = divide_out(&mut poly, &candidate, most);
                factors.extend((count > 0).then_some((candidate, count)));
            }
        }
        if factors.len() == found {
            return factors.extend(factors_without_content(poly, &table));
        }
    }
}

/// Divides by `divisor` as often as possible, up to `most` times, and says how often.
fn divide_out(poly: &mut Poly, divisor: &Poly, most: u32) -> u32 {
    let variable: Variable = divisor.variables()[0];
    let image = Probe::new(divisor).image(variable).monic();
    let most = most.min(Probe::new(poly).image(variable).multiplicity_bound(&image));
    for count in 0..most {
        match poly.divide_exact(divisor) {
            Some(quotient) => *poly = quotient,
            None => return count,
        }
    }
    most
}

/// The factors of a polynomial of which each holds the main variable.
fn factors_without_content(poly: Poly, table: &UnpackedPoly) -> Vec<(Poly, u32)> {
    if table.main_degree() == 1 {
        return vec![(poly, 1)];
    }
    let mut random = Random::default();
    let mut range = 1 << 8;
    loop {
        budget::poll();
        range = (range * 4).min(1 << 30);
        let point: Vec<u64> = (0..table.variables.len())
            .map(|_| 2 + random.below(range))
            .collect();
        let image = table.at(&point);
        if image.degree() < table.main_degree() {
            continue;
        }
        let parts = univariate::factor(&image);
        if let [(_, 1)] = parts.as_slice() {
            return vec![(poly, 1)];
        }
        if let Some(factors) = lift::lift(&poly, table, &point, &parts, &mut random) {
            return factors;
        }
    }
}
