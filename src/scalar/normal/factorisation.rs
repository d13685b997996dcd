//! Complete factorisations, with algebraic kernels where a reader would put them.

use super::rules;
use crate::budget;
use crate::poly::Poly;
use crate::poly::factor::factor;
use crate::scalar::{Rational, Scalar, Variable};

/// The steps spent on factoring one numerator, besides some for each of its terms.
const EFFORT: u64 = 2_000_000;

/// `coefficient · ∏ piece^exponent`. The pieces are distinct, primitive, and have positive
/// leading coefficients. They need not be in normal form: `sin²` may occur, and `sin` may divide.
#[derive(Clone, Debug)]
pub(crate) struct Factored {
    pub coefficient: Rational,
    pub pieces: Vec<(Poly, i32)>,
}

impl Factored {
    /// Multiplies by a power of a polynomial, which is kept as one piece.
    pub(crate) fn push(&mut self, poly: Poly, exponent: i32) {
        let (content, poly) = poly.into_primitive();
        let content = Rational::from(content.pow(exponent.unsigned_abs() as usize));
        self.coefficient *= if exponent < 0 {
            Rational::ONE / content
        } else {
            content
        };
        match self.pieces.iter().position(|(known, _)| *known == poly) {
            Some(place) => self.pieces[place].1 += exponent,
            None if poly.is_constant() => {}
            None => self.pieces.push((poly, exponent)),
        }
        self.pieces.retain(|(_, exponent)| *exponent != 0);
    }

    /// Multiplies by a power of a polynomial, factored as far as a bounded effort goes.
    pub(crate) fn push_factors(&mut self, mut poly: Poly, exponent: i32) {
        for variable in poly.variables() {
            let lowest = poly.lowest_degree(variable);
            if lowest > 0 {
                poly.divide_by_power(variable, lowest);
                self.push(Poly::variable(variable), exponent * lowest as i32);
            }
        }
        let effort = EFFORT + 20 * poly.len() as u64;
        let found = if poly.len() > 1 {
            budget::attempt(effort, || factor(&poly))
        } else {
            None
        };
        let Some(found) = found else {
            return self.push(poly, exponent);
        };
        self.push(Poly::constant(found.content), exponent);
        for (piece, times) in found.factors {
            self.push(piece, exponent * times as i32);
        }
    }

    /// Multiplies by a power of another product, which is not zero.
    pub(crate) fn multiply(&mut self, other: &Self, exponent: i32) {
        let (above, below) = other.coefficient.clone().into_parts();
        self.push(Poly::constant(above), exponent);
        self.push(Poly::constant(below), -exponent);
        for (piece, own) in &other.pieces {
            self.push(piece.clone(), own * exponent);
        }
    }

    pub(crate) fn exponent_of(&self, piece: &Poly) -> i32 {
        self.pieces
            .iter()
            .find(|(known, _)| known == piece)
            .map_or(0, |found| found.1)
    }

    /// The cosines and sines that occur, in pairs.
    pub(crate) fn angles(&self) -> Vec<[Variable; 2]> {
        let variables = self.pieces.iter().flat_map(|(piece, _)| piece.variables());
        let mut pairs: Vec<_> = variables.filter_map(Variable::cosine_and_sine).collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// Refactors each piece that is a polynomial in the sine, such as `(2 + sin)²`.
    fn refactor_in_sine(&mut self, [cosine, sine]: [Variable; 2]) {
        let square = &Poly::one() - &Poly::monomial(&[(sine, 2)]);
        for (piece, exponent) in self.pieces.clone() {
            if piece.degree(sine) == 0 || piece.degree(cosine) < 2 {
                continue;
            }
            let mut other = Self {
                coefficient: Rational::ONE,
                pieces: Vec::new(),
            };
            other.push_factors(piece.replace_power(cosine, 2, &square), exponent);
            if !matches!(other.pieces[..], [(_, times)] if times == exponent) {
                self.push(piece, -exponent);
                self.coefficient *= other.coefficient;
                other
                    .pieces
                    .into_iter()
                    .for_each(|(piece, times)| self.push(piece, times));
            }
        }
    }

    /// Turns `(cos − 1)(cos + 1)` into `−sin²`, above or below the line.
    fn collect_sines(&mut self, [cosine, sine]: [Variable; 2]) {
        let (cosine, one) = (Poly::variable(cosine), Poly::one());
        let halves = [&cosine - &one, &cosine + &one];
        let [minus, plus] = halves.each_ref().map(|half| self.exponent_of(half));
        if minus.signum() * plus.signum() == 1 {
            let count = minus.signum() * minus.abs().min(plus.abs());
            halves.into_iter().for_each(|half| self.push(half, -count));
            self.push(Poly::variable(sine), 2 * count);
            self.push(Poly::constant(-1), count);
        }
    }
}

impl Scalar {
    /// The factors of the stored spelling. [`Self::simplified`] may cancel more first.
    pub(crate) fn factored(&self) -> Factored {
        let mut factored = Factored {
            coefficient: self.coefficient().clone(),
            pieces: Vec::new(),
        };
        if self.is_zero() {
            return factored;
        }
        for (factor, exponent) in self.factors() {
            factored.push(factor.poly.clone(), exponent);
        }
        let mut numerator = self.numerator().clone();
        for (kernel, count) in rules::divide_out_kernels(&mut numerator) {
            factored.push(Poly::variable(kernel), count as i32);
        }
        factored.push_factors(numerator, 1);
        for angle in factored.angles() {
            factored.refactor_in_sine(angle);
            factored.collect_sines(angle);
        }
        factored
    }
}
