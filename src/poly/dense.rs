//! Dense integer polynomials in one variable, with their GCD and square-free decomposition.

use dashu_int::ops::{BitTest, DivRem, Gcd, RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::modular::{PrimeField, Residues, charge, trimmed};
use super::{Monomial, Poly, Variable};

/// A polynomial in one variable, as all its coefficients: constant term first, with no leading
/// zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Dense(Vec<IBig>);

impl FromIterator<IBig> for Dense {
    fn from_iter<I: IntoIterator<Item = IBig>>(coefficients: I) -> Self {
        let mut coefficients: Vec<IBig> = coefficients.into_iter().collect();
        while coefficients.last().is_some_and(IBig::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }
}

/// The integer of least magnitude that is congruent to `value`.
pub(super) fn balanced(value: &IBig, modulus: &IBig) -> IBig {
    let rest = IBig::from(value.rem_euclid(modulus));
    if &rest << 1 > *modulus {
        rest - modulus
    } else {
        rest
    }
}

impl Dense {
    /// Converts a sparse polynomial in which no variable but `variable` occurs.
    pub(crate) fn of(poly: &Poly, variable: Variable) -> Self {
        let mut coefficients = vec![IBig::ZERO; poly.degree(variable) as usize + 1];
        for (monomial, coefficient) in poly.terms() {
            coefficients[monomial.first().map_or(0, |power| power.1 as usize)] = coefficient;
        }
        coefficients.into_iter().collect()
    }

    /// `Σ c_k · above^k · below^(degree − k)`, for monomials with no variable in common.
    pub(super) fn homogenized(&self, above: &[(Variable, u32)], below: &[(Variable, u32)]) -> Poly {
        let degree = self.degree() as u32;
        let terms = (0..).zip(&self.0).filter(|(_, value)| !value.is_zero());
        Poly::from_terms(terms.map(|(k, coefficient)| {
            let above = above.iter().map(|&(v, exponent)| (v, exponent * k));
            let below = below.iter().map(|&(v, e)| (v, e * (degree - k)));
            let monomial: Monomial = above.chain(below).filter(|power| power.1 > 0).collect();
            (monomial, coefficient.clone())
        }))
    }

    /// Reads the coefficients of a polynomial modulo a prime as integers.
    pub(super) fn from_residues(residues: &[u64]) -> Self {
        residues.iter().map(|&value| value.into()).collect()
    }

    pub(crate) fn coefficients(&self) -> &[IBig] {
        &self.0
    }

    /// The degree, taken as 0 for the zero polynomial.
    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The coefficient of the highest power. The polynomial must not be zero.
    pub(crate) fn leading(&self) -> &IBig {
        &self.0[self.degree()]
    }

    /// The length in bits of the largest coefficient.
    pub(crate) fn bits(&self) -> usize {
        let lengths = self.0.iter().map(|value| value.unsigned_abs().bit_len());
        lengths.max().unwrap_or(0)
    }

    fn residues(&self, field: PrimeField) -> Residues {
        trimmed(self.0.iter().map(|value| field.residue(value)).collect())
    }

    /// This polynomial modulo the prime, made monic. `None` if it loses degree there or has a
    /// repeated factor.
    pub(super) fn square_free_image(&self, field: PrimeField) -> Option<Residues> {
        let image = self.residues(field);
        let good = image.len() == self.0.len() && field.repeated_part(&image).len() == 1;
        good.then(|| field.monic(&image))
    }

    /// Each coefficient replaced by the congruent integer of least magnitude.
    pub(super) fn balanced(&self, modulus: &IBig) -> Self {
        self.0.iter().map(|c| balanced(c, modulus)).collect()
    }

    pub(super) fn scaled(&self, scale: &IBig) -> Self {
        self.0.iter().map(|value| value * scale).collect()
    }

    /// Divided by its content, with a positive leading coefficient. Not for zero.
    pub(super) fn primitive(&self) -> Self {
        let mut content = UBig::ZERO;
        for value in self.0.iter().rev() {
            content = content.gcd(value.unsigned_abs());
            if content.is_one() {
                break;
            }
        }
        let content = self.leading().signum() * content;
        self.0.iter().map(|value| value / &content).collect()
    }

    pub(super) fn derivative(&self) -> Self {
        let terms = self.0.iter().enumerate().skip(1);
        terms.map(|(exponent, value)| value * exponent).collect()
    }

    fn combined(&self, other: &Self, operation: impl Fn(&IBig, &IBig) -> IBig) -> Self {
        let zero = IBig::ZERO;
        (0..self.0.len().max(other.0.len()))
            .map(|k| {
                let [a, b] = [self, other].map(|poly| poly.0.get(k).unwrap_or(&zero));
                operation(a, b)
            })
            .collect()
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a + b)
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a - b)
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let mut product = vec![IBig::ZERO; self.0.len() + other.0.len()];
        let row_cost = other.0.len() * (1 + other.bits() / 64);
        for (shift, scale) in self.0.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            charge(4 * row_cost);
            for (target, value) in product[shift..].iter_mut().zip(&other.0) {
                *target += scale * value;
            }
        }
        product.into_iter().collect()
    }

    /// Quotient and remainder by long division. `digit` turns the leading coefficient of what is
    /// left into the next coefficient of the quotient, which must cancel it in the caller's
    /// arithmetic; `None` from it abandons the division.
    pub(super) fn divide_by(
        &self,
        divisor: &Self,
        digit: impl Fn(&IBig) -> Option<IBig>,
    ) -> Option<(Self, Self)> {
        let (mut rest, degree) = (self.0.clone(), divisor.degree());
        let row_cost = degree * (1 + divisor.bits() / 64);
        for top in (degree..rest.len()).rev() {
            let scale = digit(&rest[top])?;
            if !scale.is_zero() {
                charge(4 * row_cost);
                for (target, value) in rest[top - degree..top].iter_mut().zip(&divisor.0) {
                    *target -= &scale * value;
                }
            }
            rest[top] = scale;
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        Some((quotient.into_iter().collect(), rest.into_iter().collect()))
    }

    pub(super) fn divide_exact(&self, divisor: &Self) -> Option<Self> {
        let (quotient, rest) = self.divide_by(divisor, |top| {
            let (digit, rest) = top.div_rem(divisor.leading());
            rest.is_zero().then_some(digit)
        })?;
        rest.0.is_empty().then_some(quotient)
    }

    /// The primitive GCD with `other`, then `self` and `other` divided by it. `self` is not zero.
    ///
    /// The heuristic GCD of Char, Geddes and Gonnet: evaluate both at a large power of two, take
    /// the GCD of the two integers, and read its digits as coefficients. With a base above twice
    /// the coefficients, any common divisor found this way is the greatest.
    fn gcd(&self, other: &Self) -> [Self; 3] {
        let mut width = self.bits().max(other.bits()) + 8;
        loop {
            let [a, b] = [self, other].map(|poly| {
                charge(poly.0.len().pow(2) * width / 64);
                let horner = |sum: IBig, value| (sum << width) + value;
                poly.0.iter().rev().fold(IBig::ZERO, horner)
            });
            let (mut rest, base) = (IBig::from(a.gcd(b)), IBig::ONE << width);
            let digits = std::iter::from_fn(|| {
                (!rest.is_zero()).then(|| {
                    let digit = balanced(&(&rest & (&base - 1)), &base);
                    rest = (&rest - &digit) >> width;
                    digit
                })
            });
            let divisor = digits.collect::<Self>().primitive();
            if let (Some(a), Some(b)) = (self.divide_exact(&divisor), other.divide_exact(&divisor))
            {
                return [divisor, a, b];
            }
            width += width / 2;
        }
    }

    /// Coprime square-free parts of a primitive polynomial, with their multiplicities, by Yun's
    /// algorithm.
    pub(super) fn square_free_parts(self) -> Vec<(Self, u32)> {
        if self.square_free_image(PrimeField::largest()).is_some() {
            return vec![(self, 1)];
        }
        let [_, mut rest, mut slope] = self.gcd(&self.derivative());
        let mut parts = Vec::new();
        for multiplicity in 1.. {
            if rest.degree() == 0 {
                break;
            }
            let part;
            [part, rest, slope] = rest.gcd(&slope.minus(&rest.derivative()));
            if part.degree() > 0 {
                parts.push((part, multiplicity));
            }
        }
        parts
    }
}
