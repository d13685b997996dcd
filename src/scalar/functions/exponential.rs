//! Exponentials, logarithms, general powers and the hyperbolic functions.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::trigonometric::Turn;
use crate::poly::factor::factor_integer;
use crate::poly::{Monomial, Poly};
use crate::scalar::normal::form::check_power;
use crate::scalar::{Error, Kernel, Rational, Result, Scalar, Sign, Truth, Wave};

/// One term `multiple · atom` of the argument of an exponential, sine or cosine.
pub(in crate::scalar) struct Term {
    pub multiple: Rational,
    pub atom: Scalar,
}

impl Term {
    /// The atom divided by `I`, if `I` is a factor of it.
    pub(super) fn over_imaginary_unit(&self) -> Option<Scalar> {
        let unit = Kernel::ImaginaryUnit.variable();
        let parts = self.atom.coefficients_in(unit)?;
        matches!(&parts[..], [real, _] if real.is_zero()).then(|| parts[1].clone())
    }

    /// A kernel, and the integer by which its argument is multiplied to give this term. A
    /// multiple past `largest` becomes part of the atom, to keep degrees low.
    pub(in crate::scalar) fn kernel(&self, function: Wave, largest: u32) -> (Kernel, i64) {
        let small = |value: UBig| u32::try_from(value).ok().filter(|&value| value <= largest);
        let sign = if self.multiple < Rational::ZERO {
            -1
        } else {
            1
        };
        let times = small(self.multiple.numerator().unsigned_abs());
        let (atom, parts, times) = match (times, small(self.multiple.denominator().clone())) {
            (Some(times), Some(parts)) => (self.atom.clone(), parts, i64::from(times)),
            _ => (self.atom.scaled(&(&self.multiple * IBig::from(sign))), 1, 1),
        };
        (
            Kernel::Wave {
                function,
                atom: atom.canonical(),
                parts,
            },
            sign * times,
        )
    }
}

impl Scalar {
    /// Splits into rational multiples of monomials: first the polynomial part, then the
    /// remainder over the denominator.
    pub(in crate::scalar) fn terms(&self) -> Vec<Term> {
        let whole = self.coarsened().multiplied_out();
        let over_denominator =
            Self::normalize(Rational::ONE, Poly::one(), whole.factors().collect());
        let below = over_denominator.as_fraction().1;
        let (mut scale, mut rest) = (whole.coefficient().clone(), whole.numerator().clone());
        let mut terms = Vec::new();
        if let Some((lead, lead_coefficient)) = below.terms().next().filter(|_| below.len() > 1) {
            loop {
                let divisible = rest
                    .terms()
                    .find_map(|(m, c)| Some((quotient(m, &lead)?, c)));
                let Some((monomial, coefficient)) = divisible else {
                    break;
                };
                let monomial = Poly::monomial(&monomial);
                scale /= Rational::from(lead_coefficient.clone());
                rest = &rest.scaled(&lead_coefficient) - &(&monomial * &below).scaled(&coefficient);
                terms.push(Term {
                    multiple: &scale * coefficient,
                    atom: monomial.into(),
                });
            }
        }
        terms.extend(rest.terms().map(|(monomial, coefficient)| Term {
            multiple: &scale * coefficient,
            atom: Self::from(Poly::monomial(&monomial)) * &over_denominator,
        }));
        terms
    }

    pub(crate) fn exp(&self) -> Self {
        /// The largest numerator or denominator that becomes a degree.
        const LARGEST_MULTIPLE: u32 = 500;
        let exponential = |term: Term| {
            if let Some(angle) = term.over_imaginary_unit() {
                let Turn { cosine, sine } = Turn::by(&angle.scaled(&term.multiple));
                return cosine + Self::imaginary_unit() * sine;
            }
            if let Some(Kernel::Log(base)) = term.atom.as_variable().map(|v| v.kernel())
                && let Ok(power) = base.pow_rational(&term.multiple)
            {
                return power;
            }
            let (kernel, times) = term.kernel(Wave::Exp, LARGEST_MULTIPLE);
            kernel
                .scalar()
                .pow(times)
                .expect("an exponential is not zero")
        };
        self.terms().into_iter().map(exponential).product()
    }

    /// The principal logarithm. Factors split off only where they are known to be positive.
    pub(crate) fn log(&self) -> Result<Self> {
        if self.is_zero() {
            return Err(Error::new("the logarithm of zero is undefined"));
        }
        let signed = self.signed_factors();
        let mut terms = Vec::new();
        let (above, below) = signed.magnitude.into_parts();
        for (integer, sign) in [(above.unsigned_abs(), 1), (below, -1)] {
            for (prime, exponent) in factor_integer(&integer) {
                let logarithm = Kernel::Log(Self::from(IBig::from(prime)).canonical()).scalar();
                terms.push(logarithm * Self::from(sign * i64::from(exponent)));
            }
        }
        let mut rest = Self::from(if signed.is_negated { -1 } else { 1 });
        for (base, exponent) in signed.non_negative {
            terms.push(logarithm_of_factor(&base)? * Self::from(i64::from(exponent)));
        }
        for (base, exponent) in signed.other {
            if exponent % 2 == 0 && base.is_real() {
                terms.push(logarithm_of_factor(&base.abs())? * Self::from(i64::from(exponent)));
            } else {
                rest = rest * base.pow(exponent.into())?;
            }
        }
        if rest.symbols().is_empty() {
            let modulus = rest.abs();
            if !modulus.is_one() {
                terms.push(logarithm_of_factor(&modulus)?);
            }
            terms.push(Self::imaginary_unit() * rest.imaginary_part().atan2(&rest.real_part())?);
        } else {
            terms.push(logarithm_of_factor(&rest)?);
        }
        Ok(terms.into_iter().sum())
    }

    /// The principal value of any power.
    pub(crate) fn pow_scalar(&self, exponent: &Self) -> Result<Self> {
        if let Some(exponent) = exponent.as_rational() {
            // A zero that the normal form does not show is no divisor either.
            let is_zero = *exponent < Rational::ZERO && self.vanishes() == Truth::True;
            return if is_zero {
                Self::zero().inverse()
            } else {
                self.pow_rational(exponent)
            };
        }
        if self.is_zero() && exponent.sign() == Sign::POSITIVE {
            return Ok(Self::zero());
        }
        let logarithm = self
            .log()
            .map_err(|_| Error::new("0 has only positive powers"))?;
        Ok((exponent * logarithm).exp())
    }

    pub(crate) fn pow_rational(&self, exponent: &Rational) -> Result<Self> {
        let index = usize::try_from(exponent.denominator()).unwrap_or(usize::MAX);
        check_power(index);
        let times = exponent.numerator();
        let base = self.root(index as u32);
        // Only 0 and ±1 have powers past this size, and for them sign and parity are enough.
        let huge = || {
            i64::from(times % 2i8)
                + if *times < IBig::ZERO {
                    -1 << 62
                } else {
                    1 << 62
                }
        };
        base.pow(times.try_into().unwrap_or_else(|_| huge()))
    }

    pub(crate) fn cosh(&self) -> Self {
        (self.exp() + (-self).exp()) * Self::ratio(1, 2)
    }

    pub(crate) fn sinh(&self) -> Self {
        (self.exp() - (-self).exp()) * Self::ratio(1, 2)
    }

    pub(crate) fn asinh(&self) -> Result<Self> {
        if *self.coefficient() < Rational::ZERO && self.is_real() {
            return Ok(-(-self).asinh()?);
        }
        (self + (self.squared() + Self::one()).sqrt()).log()
    }

    pub(crate) fn acosh(&self) -> Result<Self> {
        let one = Self::one();
        (self + (self - &one).sqrt() * (self + &one).sqrt()).log()
    }

    pub(crate) fn atanh(&self) -> Result<Self> {
        let one = Self::one();
        let infinite = |_| Error::new("atanh is infinite at 1 and -1");
        let [above, below] = [&one + self, &one - self].map(|side| side.log().map_err(infinite));
        Ok((above? - below?) * Self::ratio(1, 2))
    }
}

fn quotient(mut monomial: Monomial, divisor: &Monomial) -> Option<Monomial> {
    for &(variable, exponent) in divisor {
        let own = monomial.iter_mut().find(|power| power.0 == variable)?;
        own.1 = own.1.checked_sub(exponent)?;
    }
    monomial.retain(|power| power.1 > 0);
    Some(monomial)
}

fn logarithm_of_factor(base: &Scalar) -> Result<Scalar> {
    let variable = base.as_variable();
    if let Some((Wave::Exp, exponent)) = variable.and_then(|v| v.wave())
        && exponent.is_real()
    {
        return Ok(exponent);
    }
    match variable.map(|variable| variable.kernel()) {
        Some(Kernel::Root { radicand, index }) => {
            Ok(radicand.log()? * Scalar::ratio(1, (*index).into()))
        }
        _ => Ok(Kernel::Log(base.canonical()).scalar()),
    }
}
