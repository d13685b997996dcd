//! The field operations and integer powers.

use std::ops::{Add, Mul, Neg, Sub};

use dashu_int::ops::{BitTest, UnsignedAbs};

use super::form::{Parts, check_power};
use super::irreducible::{self, FactorPowers};
use crate::budget::{self, Limit};
use crate::poly::Poly;
use crate::scalar::{Error, Rational, Result, Scalar, Sum, Variable};

impl Scalar {
    fn plus(&self, multiple: i64, other: &Self) -> Self {
        let mut sum = Sum::new();
        sum.add(1, self);
        sum.add(multiple, other);
        sum.finish()
    }

    fn times(&self, other: &Self) -> Self {
        let product = match (self.as_rational(), other.as_rational()) {
            (Some(scale), _) => other.scaled(scale),
            (_, Some(scale)) => self.scaled(scale),
            _ => Self::dot([(self, other)]),
        };
        check_digits(product.coefficient(), 1);
        product
    }

    pub(crate) fn divide(&self, divisor: &Self) -> Result<Self> {
        Ok(self * divisor.inverse()?)
    }

    pub(crate) fn inverse(&self) -> Result<Self> {
        if self.is_zero() {
            return Err(Error::new("division by zero")
                .help("the divisor simplifies to 0; series(f, x, n) finds a limit"));
        }
        let mut powers: FactorPowers = self.factors().map(|(factor, e)| (factor, -e)).collect();
        let coefficient = Rational::ONE / self.coefficient();
        let one = Poly::one().repacked(self.numerator().layout());
        let Some(kernel) = self.algebraic_kernel() else {
            powers.extend(
                irreducible::split(self.numerator())
                    .into_iter()
                    .map(|(f, e)| (f, -e)),
            );
            let powers = irreducible::merged(powers);
            return Ok(Self::assume_normal(Parts {
                coefficient,
                numerator: one,
                powers,
            }));
        };
        let rest = Self::assume_normal(Parts {
            coefficient,
            numerator: one,
            powers,
        });
        Ok(rest * rationalize(self.numerator(), kernel)?)
    }

    /// The inverse on the part of the domain where the scalar is not zero, even if it vanishes on
    /// a region as `|x| + x` does. Where `a + b·w` is not zero but `a − b·w` is, it equals `2a`.
    pub(in crate::scalar) fn inverse_where_defined(&self) -> Self {
        self.inverse().unwrap_or_else(|_| {
            let parts = self
                .algebraic_kernel()
                .and_then(|kernel| Some((kernel, self.coefficients_in(kernel)?)));
            let Some((kernel, parts)) = parts else {
                return Self::zero();
            };
            let conjugate = &parts[0] * Self::from(2) - self;
            match self * &conjugate {
                norm if norm.is_zero() => (self + conjugate).inverse_where_defined(),
                norm => {
                    assert!(
                        !norm.variables().contains(&kernel),
                        "a root of a divisor that vanishes on a region"
                    );
                    conjugate * norm.inverse_where_defined()
                }
            }
        })
    }

    pub(crate) fn pow(&self, exponent: i64) -> Result<Self> {
        let base = if exponent < 0 {
            self.inverse()?
        } else {
            self.clone()
        };
        Ok(base.power(exponent.unsigned_abs() as usize))
    }

    /// A power that needs no division.
    pub(crate) fn power(&self, exponent: usize) -> Self {
        if exponent == 0 {
            return Self::one();
        }
        if exponent == 1 || self.is_zero() {
            return self.clone();
        }
        check_digits(self.coefficient(), exponent);
        if let Some(value) = self.as_rational() {
            let unit = value.is_int() && value.numerator().unsigned_abs().is_one();
            return rational_power(value, if unit { exponent % 2 } else { exponent }).into();
        }
        check_power(exponent);
        if self.algebraic_kernel().is_some() {
            let square = self.power(exponent / 2);
            let square = &square * &square;
            return if exponent % 2 == 1 {
                square * self
            } else {
                square
            };
        }
        let base = if self.numerator().len() > 1 {
            self.split()
        } else {
            self.clone()
        };
        let raise = |(factor, own): (_, i32)| {
            check_power(own.unsigned_abs() as usize * exponent);
            (factor, own * exponent as i32)
        };
        Self::assume_normal(Parts {
            coefficient: rational_power(base.coefficient(), exponent),
            numerator: base.numerator().pow(exponent as u32),
            powers: base.factors().map(raise).collect(),
        })
    }

    pub(crate) fn squared(&self) -> Self {
        self * self
    }
}

fn rational_power(base: &Rational, exponent: usize) -> Rational {
    Rational::from_parts(
        base.numerator().pow(exponent),
        base.denominator().pow(exponent),
    )
}

/// Refuses a power of `value` that has too many digits.
fn check_digits(value: &Rational, exponent: usize) {
    let bits = value
        .numerator()
        .unsigned_abs()
        .bit_len()
        .max(value.denominator().bit_len())
        - 1;
    if bits.saturating_mul(exponent) > 64 {
        budget::check(Limit::Digits, bits.saturating_mul(exponent) / 10 * 3);
    }
}

/// The inverse of a numerator, with `kernel` moved out of the denominator.
///
/// Multiplication by the numerator is a linear map on the powers of the kernel. The
/// Faddeev-LeVerrier recurrence gives its adjugate and determinant from traces alone.
fn rationalize(numerator: &Poly, kernel: Variable) -> Result<Scalar> {
    let rule = kernel
        .entry()
        .rule
        .as_ref()
        .expect("the kernel is algebraic");
    let lowest = numerator.lowest_degree(kernel);
    if lowest > 0 {
        let mut rest = numerator.clone();
        rest.divide_by_power(kernel, lowest);
        let complement = Scalar::from(Poly::monomial(&[(kernel, rule.degree - lowest)]));
        let radicand = Scalar::from(rule.value.clone());
        return Ok(complement * radicand.inverse()? * Scalar::from(rest).inverse()?);
    }
    let value = Scalar::from(numerator.clone());
    let mut adjugate = Scalar::one();
    for step in 1..rule.degree {
        let product = &value * &adjugate;
        let parts = product
            .coefficients_in(kernel)
            .expect("no algebraic kernel divides");
        let constant = parts.into_iter().next().unwrap_or_default();
        adjugate = product - constant * Scalar::ratio(rule.degree.into(), step.into());
    }
    let norm = &value * &adjugate;
    if norm.is_zero() {
        return Err(Error::new("the divisor may be zero on a whole region")
            .help("declare ranges that fix the signs inside its roots and absolute values"));
    }
    let inverse = adjugate * norm.inverse()?;
    inverse
        .factors()
        .for_each(|(factor, _)| factor.record_origin(&value));
    Ok(inverse)
}

impl Neg for &Scalar {
    type Output = Scalar;

    fn neg(self) -> Scalar {
        self.scaled(&Rational::NEG_ONE)
    }
}

impl Neg for Scalar {
    type Output = Scalar;

    fn neg(self) -> Scalar {
        -&self
    }
}

/// Implements an operator for owned and borrowed operands alike.
macro_rules! operator {
    ($name:ident, $method:ident, $body:expr) => {
        operator!($name, $method, $body, Scalar, Scalar);
        operator!($name, $method, $body, Scalar, &Scalar);
        operator!($name, $method, $body, &Scalar, Scalar);
        operator!($name, $method, $body, &Scalar, &Scalar);
    };
    ($name:ident, $method:ident, $body:expr, $left:ty, $right:ty) => {
        impl $name<$right> for $left {
            type Output = Scalar;

            fn $method(self, other: $right) -> Scalar {
                let apply: fn(&Scalar, &Scalar) -> Scalar = $body;
                apply(&self, &other)
            }
        }
    };
}

operator!(Add, add, |a, b| a.plus(1, b));
operator!(Sub, sub, |a, b| a.plus(-1, b));
operator!(Mul, mul, Scalar::times);

impl std::iter::Product for Scalar {
    fn product<I: Iterator<Item = Scalar>>(values: I) -> Self {
        values.fold(Self::one(), |product, value| product * value)
    }
}
