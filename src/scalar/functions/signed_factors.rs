//! The factors of a scalar sorted by their signs, which decides what may leave a root or a logarithm.

use dashu_int::ops::Abs;

use crate::scalar::{Rational, Scalar, Wave};

/// `± magnitude · ∏ non_negative · ∏ other`, where each base is a polynomial.
pub(super) struct SignedFactors {
    pub is_negated: bool,
    pub magnitude: Rational,
    pub non_negative: Vec<(Scalar, i32)>,
    /// Bases of unknown sign, and complex ones.
    pub other: Vec<(Scalar, i32)>,
}

impl SignedFactors {
    fn push(&mut self, base: Scalar, exponent: i32) {
        let content = base.coefficient().clone();
        let base = base.scaled(&(Rational::ONE / &content));
        self.push_rational(&content, exponent);
        let sign = base.sign();
        if base.is_one() {
        } else if sign.is_non_negative() {
            self.non_negative.push((base, exponent));
        } else if sign.is_definite() {
            self.push_rational(&Rational::NEG_ONE, exponent);
            self.non_negative.push((-base, exponent));
        } else {
            self.other.push((base, exponent));
        }
    }

    fn push_rational(&mut self, value: &Rational, exponent: i32) {
        self.is_negated ^= *value < Rational::ZERO && exponent % 2 != 0;
        let power = Scalar::from(value.clone().abs()).pow(exponent.into());
        self.magnitude *= power.expect("a content is not zero").coefficient();
    }

    /// Joins each complex base with its conjugate, as far as both occur.
    fn pair_conjugates(&mut self) {
        for first in 0..self.other.len() {
            let (base, exponent) = self.other[first].clone();
            if base.has_real_kernels() {
                continue;
            }
            let conjugate = base.conjugate();
            let is_partner = |(other, own): &(Scalar, i32)| {
                own.signum() * exponent.signum() == 1
                    && (other.same_as(&conjugate) || other.same_as(&-&conjugate))
            };
            let Some(offset) = self.other[first + 1..].iter().position(is_partner) else {
                continue;
            };
            let partner = &mut self.other[first + 1 + offset];
            let shared = exponent.signum() * exponent.abs().min(partner.1.abs());
            partner.1 -= shared;
            self.is_negated ^= !partner.0.same_as(&conjugate) && shared % 2 != 0;
            self.other[first].1 -= shared;
            let norm = base * conjugate;
            let content = norm.coefficient().clone().abs();
            self.push_rational(&content, shared);
            if norm.as_rational().is_none() {
                self.non_negative
                    .push((norm.scaled(&(Rational::ONE / content)), shared));
            }
        }
        self.other.retain(|(_, exponent)| *exponent != 0);
    }
}

impl Scalar {
    /// The factors of a non-zero scalar, sorted by what is known of their signs.
    pub(super) fn signed_factors(&self) -> SignedFactors {
        let factored = self.coarsened().simplified().factored();
        let mut signed = SignedFactors {
            is_negated: false,
            magnitude: Rational::ONE,
            non_negative: Vec::new(),
            other: Vec::new(),
        };
        signed.push_rational(&factored.coefficient, 1);
        for (piece, exponent) in factored.pieces {
            let base = Self::from(piece);
            match base.as_square() {
                Some((scale, root)) => {
                    signed.push(scale, exponent);
                    signed.push(root, 2 * exponent);
                }
                None => signed.push(base, exponent),
            }
        }
        signed.pair_conjugates();
        signed
    }

    /// Writes a polynomial as `scale · root²` with a rational scale, where a rule hides the
    /// square: `1 + cos θ`, or `3 + 2√2`.
    fn as_square(&self) -> Option<(Self, Self)> {
        let one = Self::one();
        if let [variable] = self.variables()[..]
            && let Some((Wave::Cos, angle)) = variable.wave()
        {
            let (half, cosine) = (angle * Self::ratio(1, 2), Self::from(variable));
            if self.same_as(&(&cosine + &one)) {
                return Some((2.into(), half.cos()));
            }
            return self
                .same_as(&(cosine - one))
                .then(|| ((-2).into(), half.sin()));
        }
        // If a + b·w = k·(x + y·w)², then a ± √(a² − b²w²) = 2k·x² for one sign.
        let kernel = self
            .algebraic_kernel()
            .filter(|kernel| kernel.entry().is_real)?;
        let [free, linear] = &self.coefficients_in(kernel)?[..] else {
            return None;
        };
        let rule = kernel.rule().filter(|rule| rule.degree == 2)?;
        if free.is_zero() || self.size() > 200 {
            return None;
        }
        let norm = free.squared() - linear.squared() * Self::from(rule.value.clone());
        let (scale, root) = norm.as_scaled_square()?;
        let root = root * rational_square_root(&scale)?;
        [free + &root, free - &root].into_iter().find_map(|twice| {
            let (scale, x) = twice.as_scaled_square()?;
            let scale = Self::from(scale) * Self::ratio(1, 2);
            let y = linear.divide(&(&scale * &x * Self::from(2))).ok()?;
            let root = x + y * Self::from(kernel);
            (root.divisors().is_empty() && self.same_as(&(&scale * root.squared())))
                .then_some((scale, root))
        })
    }

    /// Writes a non-zero scalar as `rational · root²`, if its factors show that it is one.
    fn as_scaled_square(&self) -> Option<(Rational, Self)> {
        let factored = self.factored();
        if self.is_zero()
            || factored
                .pieces
                .iter()
                .any(|(_, exponent)| exponent % 2 != 0)
        {
            return None;
        }
        let halves = factored.pieces.into_iter();
        let halves =
            halves.map(|(piece, exponent)| Self::from(piece).pow((exponent / 2).into()).ok());
        Some((factored.coefficient, halves.product::<Option<Self>>()?))
    }
}

fn rational_square_root(value: &Rational) -> Option<Scalar> {
    Some(Scalar::from(value.clone()).sqrt()).filter(|root| root.as_rational().is_some())
}
