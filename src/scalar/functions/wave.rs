//! What `exp`, `cos` and `sin` share: their arguments split into rational multiples of atoms.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};

use crate::poly::{Monomial, Poly};
use crate::scalar::{Kernel, Rational, Scalar, Variable};

/// The functions with an addition theorem, whose arguments are split into atoms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Wave {
    Exp,
    Cos,
    Sin,
}

impl Wave {
    pub(in crate::scalar) fn of(self, argument: &Scalar) -> Scalar {
        match self {
            Self::Exp => argument.exp(),
            Self::Cos => argument.cos(),
            Self::Sin => argument.sin(),
        }
    }
}

/// One term `multiple · atom` of the argument of an exponential, sine or cosine.
pub(in crate::scalar) struct Term {
    pub multiple: Rational,
    pub atom: Scalar,
}

impl Term {
    /// A scalar other than zero, as its rational factor times the rest.
    pub(super) fn whole(value: &Scalar) -> Self {
        let multiple = value.coefficient().clone();
        Self {
            atom: value.scaled(&(Rational::ONE / &multiple)),
            multiple,
        }
    }

    /// The atom divided by `I`, if `I` is a factor of it.
    pub(super) fn over_imaginary_unit(&self) -> Option<Scalar> {
        let unit = Kernel::ImaginaryUnit.variable();
        let parts = self.atom.coefficients_in(unit)?;
        matches!(&parts[..], [real, _] if real.is_zero()).then(|| parts[1].clone())
    }

    /// A kernel, and the integer by which its argument is multiplied to give this term. A
    /// multiple past `largest` becomes part of the atom, to keep degrees low.
    pub(in crate::scalar) fn kernel(&self, function: Wave, largest: u32) -> (Kernel, i64) {
        // The angles 11/7 and 6/5 would meet as polynomials of degree 55 in cos(1/35).
        let is_fraction = function != Wave::Exp
            && self.atom.is_one()
            && !(&self.multiple * IBig::from(2)).is_int();
        let largest = if is_fraction { 0 } else { largest };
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
        let (mut scale, mut rest) = (whole.coefficient().clone(), whole.numerator().clone());
        let mut terms = Vec::new();
        let below = (!whole.has_algebraic_factor()).then(|| over_denominator.as_fraction().1);
        if let Some(below) = below.filter(|below| below.len() > 1)
            && let Some((lead, lead_coefficient)) = below.terms().next()
        {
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
        terms.extend(rest.terms().map(|(monomial, coefficient)| {
            let fraction = Self::from(Poly::monomial(&monomial)) * &over_denominator;
            Term::whole(&fraction.scaled(&(&scale * coefficient)))
        }));
        terms
    }

    /// The terms of the argument of a wave. Where long roots stand below the line, each term keeps
    /// only its own: `m/r₁ + n/r₂` is two terms, and not a dozen over `r₁²r₂²`.
    pub(in crate::scalar) fn wave_terms(&self) -> Vec<Term> {
        let mut terms: Vec<Term> = Vec::new();
        for term in self.parts_by_long_roots().iter().flat_map(Self::terms) {
            match terms
                .iter_mut()
                .find(|known| known.atom.parts() == term.atom.parts())
            {
                Some(known) => known.multiple += term.multiple,
                None => terms.push(term),
            }
        }
        terms.retain(|term| !term.multiple.is_zero());
        terms
    }
}

/// The terms of the atom of a cosine or a sine, if it is a sum.
pub(super) fn angle_terms(kernel: &Kernel) -> Vec<Term> {
    match kernel {
        Kernel::Wave {
            function: Wave::Cos | Wave::Sin,
            atom,
            ..
        } if atom.polys().any(|poly| poly.len() > 1) => Some(atom.wave_terms())
            .filter(|terms| terms.len() > 1)
            .unwrap_or_default(),
        _ => Vec::new(),
    }
}

/// Whether the atom is a monomial in symbols. Waves of different such atoms are independent.
pub(super) fn is_monomial_in_symbols(atom: &Scalar) -> bool {
    let variables = atom.variables();
    atom.coefficient().is_one()
        && atom.polys().all(|poly| poly.len() == 1)
        && !variables.is_empty()
        && variables.iter().all(|variable| variable.symbol().is_some())
}

fn quotient(mut monomial: Monomial, divisor: &Monomial) -> Option<Monomial> {
    for &(variable, exponent) in divisor {
        let own = monomial.iter_mut().find(|power| power.0 == variable)?;
        own.1 = own.1.checked_sub(exponent)?;
    }
    monomial.retain(|power| power.1 > 0);
    Some(monomial)
}

impl Variable {
    /// The function and the argument of an exponential, cosine or sine.
    pub(crate) fn wave(self) -> Option<(Wave, Scalar)> {
        let Kernel::Wave {
            function,
            atom,
            parts,
        } = self.kernel()
        else {
            return None;
        };
        Some((
            *function,
            atom.scaled(&Rational::from_parts(1.into(), (*parts).into())),
        ))
    }

    /// The cosine and the sine of the angle in a cosine or a sine.
    pub(crate) fn cosine_and_sine(self) -> Option<[Variable; 2]> {
        let Kernel::Wave {
            function: Wave::Cos | Wave::Sin,
            atom,
            parts,
        } = self.kernel()
        else {
            return None;
        };
        let kernel = |function| Kernel::Wave {
            function,
            atom: atom.clone(),
            parts: *parts,
        };
        Some([Wave::Cos, Wave::Sin].map(|function| kernel(function).variable()))
    }
}
