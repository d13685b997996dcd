//! The signs that a real scalar can take on its declared domain.

use std::cell::Cell;
use std::ops::{Add, Mul, Neg};

use super::range_proof::sign_of_poly;
use crate::budget;
use crate::scalar::{Rational, Scalar};

/// The signs that have not been ruled out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sign {
    negative: bool,
    zero: bool,
    positive: bool,
}

impl Sign {
    pub(crate) const ZERO: Self = Self {
        negative: false,
        zero: true,
        positive: false,
    };
    pub(crate) const POSITIVE: Self = Self {
        negative: false,
        zero: false,
        positive: true,
    };
    pub(crate) const NEGATIVE: Self = Self {
        negative: true,
        zero: false,
        positive: false,
    };
    pub(crate) const NON_NEGATIVE: Self = Self {
        negative: false,
        zero: true,
        positive: true,
    };
    /// Also the sign of anything complex.
    pub(crate) const UNKNOWN: Self = Self {
        negative: true,
        zero: true,
        positive: true,
    };

    pub(crate) fn of<T: PartialOrd + Default>(value: &T) -> Self {
        let zero = T::default();
        Self {
            negative: *value < zero,
            zero: *value == zero,
            positive: *value > zero,
        }
    }

    pub(crate) fn is_non_negative(self) -> bool {
        !self.negative
    }

    pub(crate) fn is_non_positive(self) -> bool {
        !self.positive
    }

    /// Whether the sign never changes, though it may touch zero.
    pub(crate) fn is_definite(self) -> bool {
        !(self.negative && self.positive)
    }

    pub(crate) fn is_strict(self) -> bool {
        self.is_definite() && !self.zero
    }

    /// The signs of a quantity that has one of two signs, depending on the place.
    pub(in crate::scalar) fn or(self, other: Self) -> Self {
        Self {
            negative: self.negative || other.negative,
            zero: self.zero || other.zero,
            positive: self.positive || other.positive,
        }
    }

    /// On the domain of a scalar, its divisors are not zero.
    pub(in crate::scalar) fn pow(self, exponent: i32) -> Self {
        let zero = self.zero && exponent > 0;
        if exponent % 2 == 0 {
            Self {
                negative: false,
                zero,
                positive: self.negative || self.positive || exponent == 0,
            }
        } else {
            Self { zero, ..self }
        }
    }
}

impl Neg for Sign {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            negative: self.positive,
            positive: self.negative,
            ..self
        }
    }
}

impl Mul for Sign {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self {
            negative: (self.negative && other.positive) || (self.positive && other.negative),
            zero: self.zero || other.zero,
            positive: (self.positive && other.positive) || (self.negative && other.negative),
        }
    }
}

impl Add for Sign {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let either = self.or(other);
        Self {
            zero: (self.zero && other.zero) || !either.is_definite(),
            ..either
        }
    }
}

/// The steps spent on the sign of one scalar.
const EFFORT: u64 = 60_000;

impl Scalar {
    /// What the declared ranges prove about the sign.
    pub(crate) fn sign(&self) -> Sign {
        if let Some(value) = self.as_rational() {
            return Sign::of::<Rational>(value);
        }
        let effort = EFFORT + 10 * self.size() as u64;
        budget::attempt(effort, || self.sign_by_factors()).unwrap_or(Sign::UNKNOWN)
    }

    pub(super) fn sign_by_factors(&self) -> Sign {
        budget::spend(20);
        if !self.has_real_kernels() {
            return self.sign_with_complex_kernels();
        }
        let mut sign = Sign::of(self.coefficient());
        for (factor, exponent) in self.factors() {
            let own = match factor.sign.get() {
                Some(&known) => known,
                None if exponent % 2 == 0 && exponent < 0 => Sign::UNKNOWN,
                None => {
                    let found = sign_of_poly(&factor.poly);
                    *factor.sign.get_or_init(|| found)
                }
            };
            sign = sign * own.pow(exponent);
        }
        let whole = sign * sign_of_poly(self.numerator());
        if whole.is_definite() || self.numerator().len() == 1 && self.factors().count() < 2 {
            return whole;
        }
        let factored = self.factored();
        let pieces = factored.pieces.iter().map(|(piece, exponent)| {
            if exponent % 2 == 0 {
                Sign::UNKNOWN
            } else {
                sign_of_poly(piece)
            }
            .pow(*exponent)
        });
        let by_pieces = pieces.fold(Sign::of(&factored.coefficient), Sign::mul);
        if by_pieces.is_definite() {
            by_pieces
        } else {
            self.sign_by_restrictions()
        }
    }

    /// Compares with the quantities that a chart declares positive.
    pub(super) fn sign_by_restrictions(&self) -> Sign {
        // A restriction may hold the very kernel whose sign is being asked for.
        thread_local!(static IS_COMPARING: Cell<bool> = const { Cell::new(false) });
        struct Comparing;
        impl Drop for Comparing {
            fn drop(&mut self) {
                IS_COMPARING.set(false);
            }
        }
        if IS_COMPARING.replace(true) {
            return Sign::UNKNOWN;
        }
        let _comparing = Comparing;
        let symbols = self.symbols();
        let positives = symbols
            .iter()
            .filter_map(|s| s.symbol())
            .flat_map(|s| s.positives());
        let ratios = positives.filter_map(|positive| self.divide(positive).ok());
        let mut signs = ratios.map(|ratio| {
            let factors = ratio
                .factors()
                .map(|(f, e)| super::range_proof::termwise(&f.poly).pow(e));
            let numerator = super::range_proof::termwise(ratio.numerator());
            factors.fold(Sign::of(ratio.coefficient()) * numerator, Sign::mul)
        });
        signs
            .find(|sign| sign.is_definite())
            .unwrap_or(Sign::UNKNOWN)
    }

    fn sign_with_complex_kernels(&self) -> Sign {
        let real = self.in_real_symbols();
        if real.has_real_kernels() {
            real.sign_by_factors()
        } else {
            Sign::UNKNOWN
        }
    }
}
