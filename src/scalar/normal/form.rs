//! The scalar type and its normal form.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::{Arc, LazyLock};

use dashu_int::IBig;

use super::irreducible::{self, Factor, FactorPowers};
use crate::budget::{self, Limit};
use crate::poly::{Layout, Poly, Traits};
use crate::scalar::functions::kernel::{self, ALGEBRAIC, FINE};
use crate::scalar::{Kernel, Rational, Variable};

/// An exact function: `coefficient · numerator · ∏ factor^exponent`.
///
/// Invariant: the numerator is primitive with a positive leading coefficient, no rule applies to
/// it, and no factor with a negative exponent divides it. No two kernels are of one family. So
/// zero has one spelling, and so has every denominator. Factors with positive exponents are kept
/// apart as far as they happen to be known, which keeps numerators short.
#[derive(Clone, Default)]
pub(crate) struct Scalar(Option<Arc<Parts>>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::scalar) struct Parts {
    pub coefficient: Rational,
    pub numerator: Poly,
    pub powers: FactorPowers,
}

static ZERO: LazyLock<Parts> = LazyLock::new(|| Parts {
    coefficient: Rational::ZERO,
    numerator: Poly::zero(),
    powers: FactorPowers::new(),
});

impl Scalar {
    pub(crate) fn zero() -> Self {
        Self(None)
    }

    pub(crate) fn one() -> Self {
        Rational::ONE.into()
    }

    /// `numerator / denominator`, for a denominator other than zero.
    pub(crate) fn ratio(numerator: i64, denominator: u64) -> Self {
        Rational::from_parts(numerator.into(), denominator.into()).into()
    }

    pub(crate) fn pi() -> Self {
        Kernel::Pi.scalar()
    }

    pub(crate) fn imaginary_unit() -> Self {
        Kernel::ImaginaryUnit.scalar()
    }

    /// Wraps parts that satisfy the invariant, or that only go into a [`crate::scalar::Sum`].
    pub(in crate::scalar) fn assume_normal(parts: Parts) -> Self {
        Self(Some(Arc::new(parts)))
    }

    /// The normal form of any such product. `powers` are ascending, and may have zero exponents:
    /// those factors are looked for in the numerator too.
    pub(in crate::scalar) fn normalize(
        coefficient: Rational,
        numerator: Poly,
        mut powers: FactorPowers,
    ) -> Self {
        let (content, mut numerator) = apply_rules(numerator).into_primitive();
        if content.is_zero() {
            return Self::zero();
        }
        irreducible::extract(&mut numerator, &mut powers);
        powers.retain(|(_, exponent)| *exponent != 0);
        if let Some(highest) = powers
            .iter()
            .map(|(_, exponent)| exponent.unsigned_abs())
            .max()
        {
            check_power(highest as usize);
        }
        let coefficient = if content.is_one() {
            coefficient
        } else {
            coefficient * content
        };
        let scalar = Self::assume_normal(Parts {
            coefficient,
            numerator,
            powers,
        });
        if scalar.traits().intersects(FINE) {
            scalar.refined()
        } else {
            scalar
        }
    }

    pub(in crate::scalar) fn parts(&self) -> &Parts {
        self.0.as_deref().unwrap_or_else(|| &ZERO)
    }

    pub(in crate::scalar) fn numerator(&self) -> &Poly {
        &self.parts().numerator
    }

    pub(in crate::scalar) fn factors(&self) -> impl Iterator<Item = (Factor, i32)> + Clone + '_ {
        self.parts().powers.iter().copied()
    }

    /// The numerator and every factor, without exponents.
    pub(in crate::scalar) fn polys(&self) -> impl Iterator<Item = &Poly> + Clone {
        std::iter::once(self.numerator()).chain(self.factors().map(|(factor, _)| &factor.0.poly))
    }

    pub(in crate::scalar) fn traits(&self) -> Traits {
        self.polys()
            .fold(Traits::default(), |all, poly| all | poly.traits())
    }

    /// Zero in normal form. For a verdict on the function, see [`Self::vanishes`].
    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.as_rational().is_some_and(|value| value.is_one())
    }

    /// Whether the difference is zero in normal form.
    pub(crate) fn same_as(&self, other: &Self) -> bool {
        self.parts() == other.parts() || (self - other).is_zero()
    }

    pub(crate) fn as_rational(&self) -> Option<&Rational> {
        let parts = self.parts();
        (parts.powers.is_empty() && parts.numerator.is_constant()).then_some(&parts.coefficient)
    }

    pub(crate) fn as_integer(&self) -> Option<IBig> {
        self.as_rational()
            .filter(|value| value.is_int())
            .map(|value| value.numerator().clone())
    }

    /// The kernel, if the scalar is exactly one.
    pub(crate) fn as_variable(&self) -> Option<Variable> {
        let [variable] = self.variables()[..] else {
            return None;
        };
        (self.size() <= 2 && self.same_as(&variable.into())).then_some(variable)
    }

    /// The rational factor in front; its sign is that of the leading terms.
    pub(crate) fn coefficient(&self) -> &Rational {
        &self.parts().coefficient
    }

    /// The number of terms stored, a measure of cost.
    pub(crate) fn size(&self) -> usize {
        self.polys().map(Poly::len).sum()
    }

    /// The number of terms in the part of the numerator that is not known in factors.
    pub(crate) fn numerator_size(&self) -> usize {
        self.numerator().len()
    }

    /// Summands, one for each power of `variable` in that part; `None` if it is in a longer factor.
    pub(crate) fn parts_by_power(&self, variable: Variable) -> Option<Vec<Self>> {
        if self
            .factors()
            .any(|(factor, _)| factor.poly.len() > 1 && factor.variables.contains(&variable))
        {
            return None;
        }
        let parts = self.numerator().coefficients_in(variable).into_iter();
        Some(
            parts
                .map(|(power, part)| {
                    self.with_numerator(&part * &Poly::variable(variable).pow(power))
                })
                .collect(),
        )
    }

    /// How much dividing by this scalar complicates other ones.
    pub(crate) fn pivot_cost(&self) -> usize {
        let above = self.factors().filter(|&(_, exponent)| exponent > 0);
        let rationalizing = if self.algebraic_kernel().is_some() {
            8
        } else {
            1
        };
        self.numerator().len() * rationalizing
            + above.map(|(factor, _)| factor.poly.len()).sum::<usize>()
    }

    /// The kernels that occur outside all arguments, oldest first.
    pub(crate) fn variables(&self) -> Vec<Variable> {
        let mut variables = self.numerator().variables();
        variables.extend(self.factors().flat_map(|(factor, _)| &factor.0.variables));
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// The parameters and coordinates that occur anywhere, oldest first.
    pub(crate) fn symbols(&self) -> Vec<Variable> {
        kernel::symbols_of(&self.variables())
    }

    pub(crate) fn depends_on(&self, symbol: Variable) -> bool {
        self.variables()
            .iter()
            .any(|variable| variable.depends_on(symbol))
    }

    pub(crate) fn scaled(&self, scale: &Rational) -> Self {
        if self.is_zero() || scale.is_zero() {
            return Self::zero();
        }
        if scale.is_one() {
            return self.clone();
        }
        Self::assume_normal(Parts {
            coefficient: self.coefficient() * scale,
            ..self.parts().clone()
        })
    }

    /// The irreducible factors of the denominator, with their multiplicities.
    pub(crate) fn denominator_factors(&self) -> Vec<(Poly, u32)> {
        let below = self.factors().filter(|&(_, exponent)| exponent < 0);
        below
            .map(|(factor, exponent)| (factor.poly.clone(), exponent.unsigned_abs()))
            .collect()
    }

    /// The numerator and the denominator, multiplied out, with integer coefficients.
    pub(crate) fn as_fraction(&self) -> (Poly, Poly) {
        let above = self
            .multiplied_out()
            .numerator()
            .scaled(self.coefficient().numerator());
        let below = Poly::constant(self.coefficient().denominator().clone());
        let factors = self.denominator_factors().into_iter();
        (
            above,
            factors.fold(below, |below, (factor, exponent)| {
                &below * &factor.pow(exponent)
            }),
        )
    }

    /// The spelling with no positive exponent.
    pub(in crate::scalar) fn multiplied_out(&self) -> Self {
        let (above, powers): (FactorPowers, FactorPowers) =
            self.factors().partition(|&(_, e)| e > 0);
        if above.is_empty() {
            return self.clone();
        }
        let pieces = irreducible::expansion(above, self.numerator().layout());
        let numerator = pieces
            .iter()
            .fold(self.numerator().clone(), |all, piece| &all * piece);
        Self::assume_normal(Parts {
            coefficient: self.coefficient().clone(),
            numerator,
            powers,
        })
    }

    /// The spelling with as many factors apart as a bounded effort finds. Worth having for a
    /// value that goes into many products.
    pub(crate) fn split(&self) -> Self {
        const EFFORT: u64 = 200_000;
        if self.numerator().is_constant() || self.algebraic_kernel().is_some() {
            return self.clone();
        }
        let Some(mut powers) = budget::attempt(EFFORT, || irreducible::split(self.numerator()))
        else {
            return self.clone();
        };
        powers.extend(self.factors());
        let coefficient = self.coefficient().clone();
        let numerator = Poly::one().repacked(self.numerator().layout());
        Self::assume_normal(Parts {
            coefficient,
            numerator,
            powers: irreducible::merged(powers),
        })
    }

    /// The most deeply nested kernel with a rule, on which no other here can depend.
    pub(in crate::scalar) fn algebraic_kernel(&self) -> Option<Variable> {
        if !self.numerator().traits().intersects(ALGEBRAIC) {
            return None;
        }
        let variables = self.numerator().variables().into_iter();
        variables
            .filter(|v| v.entry().rule.is_some())
            .max_by_key(|v| v.entry().depth)
    }

    /// The coefficients of the powers of `variable`, constant term first; `None` if the variable
    /// divides. Kernels that merely depend on it count as coefficients.
    pub(crate) fn coefficients_in(&self, variable: Variable) -> Option<Vec<Self>> {
        let involved = |factor: Factor| factor.variables.contains(&variable);
        if self
            .factors()
            .any(|(factor, exponent)| exponent < 0 && involved(factor))
        {
            return None;
        }
        let expand = self.factors().any(|(factor, _)| involved(factor));
        let whole = if expand {
            self.multiplied_out()
        } else {
            self.clone()
        };
        let mut coefficients = Vec::new();
        for (power, part) in whole.numerator().coefficients_in(variable) {
            coefficients.resize(power as usize, Self::zero());
            coefficients.push(whole.with_numerator(part));
        }
        Some(coefficients)
    }

    /// This scalar with its stored numerator replaced.
    pub(in crate::scalar) fn with_numerator(&self, numerator: Poly) -> Self {
        Self::normalize(
            self.coefficient().clone(),
            numerator,
            self.parts().powers.clone(),
        )
    }

    /// Packs the numerators alike, so that arithmetic among them does not repack.
    pub(crate) fn align<'a>(scalars: impl IntoIterator<Item = &'a mut Self>) {
        let mut scalars: Vec<_> = scalars.into_iter().collect();
        let layout: &'static Layout = Poly::common_layout(scalars.iter().flat_map(|s| s.polys()));
        for parts in scalars.iter_mut().filter_map(|scalar| scalar.0.as_mut()) {
            let parts = Arc::make_mut(parts);
            parts.numerator =
                std::mem::replace(&mut parts.numerator, Poly::zero()).repacked(layout);
        }
    }

    pub(crate) fn canonical(&self) -> Canonical {
        Canonical(self.coarsened().multiplied_out())
    }
}

/// Refuses the exponent of a factor if it is past the limit, or near overflow.
pub(in crate::scalar) fn check_power(exponent: usize) {
    budget::check(
        Limit::Exponent,
        if exponent < 1 << 28 {
            exponent
        } else {
            usize::MAX
        },
    );
}

/// Lowers the degree of every algebraic kernel below that of its rule.
fn apply_rules(mut poly: Poly) -> Poly {
    while poly.traits().intersects(ALGEBRAIC) {
        let reducible = poly
            .degree_bounds()
            .into_iter()
            .rev()
            .find_map(|(variable, bound)| {
                let rule = variable.entry().rule.as_ref()?;
                let reaches = bound >= rule.degree
                    && (rule.degree == 2 || poly.degree(variable) >= rule.degree);
                reaches.then_some((variable, rule))
            });
        let Some((variable, rule)) = reducible else {
            break;
        };
        poly = poly.replace_power(variable, rule.degree, &rule.value);
    }
    poly
}

impl From<Rational> for Scalar {
    fn from(coefficient: Rational) -> Self {
        if coefficient.is_zero() {
            return Self::zero();
        }
        Self::assume_normal(Parts {
            coefficient,
            numerator: Poly::one(),
            powers: FactorPowers::new(),
        })
    }
}

impl From<IBig> for Scalar {
    fn from(value: IBig) -> Self {
        Rational::from(value).into()
    }
}

impl From<i64> for Scalar {
    fn from(value: i64) -> Self {
        Rational::from(value).into()
    }
}

impl From<Poly> for Scalar {
    fn from(poly: Poly) -> Self {
        Self::normalize(Rational::ONE, poly, FactorPowers::new())
    }
}

impl From<Variable> for Scalar {
    fn from(variable: Variable) -> Self {
        let numerator = Poly::variable(variable);
        Self::assume_normal(Parts {
            coefficient: Rational::ONE,
            numerator,
            powers: FactorPowers::new(),
        })
    }
}

impl fmt::Debug for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}*({:?})", self.coefficient(), self.numerator())?;
        self.factors()
            .try_for_each(|(factor, exponent)| write!(f, "*({:?})^{exponent}", *factor))
    }
}

/// A scalar in its one spelling, which can be compared and hashed: multiplied out, and in the
/// coarsest kernels that express it.
#[derive(Clone, Debug)]
pub(crate) struct Canonical(Scalar);

impl Deref for Canonical {
    type Target = Scalar;

    fn deref(&self) -> &Scalar {
        &self.0
    }
}

impl PartialEq for Canonical {
    fn eq(&self, other: &Self) -> bool {
        self.parts() == other.parts()
    }
}

impl Eq for Canonical {}

impl Hash for Canonical {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.parts().hash(state);
    }
}
