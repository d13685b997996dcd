//! The scalar type and its normal form.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::BuildHasher;
use std::sync::{Arc, LazyLock};

use dashu_int::IBig;
use rustc_hash::FxBuildHasher;

use super::irreducible::{Factor, FactorPowers};
use crate::poly::{Layout, Monomial, Poly, Traits};
use crate::scalar::functions::kernel::{self, ALGEBRAIC};
use crate::scalar::{Rational, Variable};

/// An exact function. Cloning is cheap.
#[derive(Clone, Default)]
pub(crate) struct Scalar(Option<Arc<Parts>>);

/// `coefficient · numerator · ∏ factor^exponent`.
///
/// In a scalar, the numerator is primitive with a positive leading coefficient, and no factor with
/// a negative exponent divides it. Factors with positive exponents are kept apart as far as they
/// happen to be known, which keeps products of long expressions from being multiplied out.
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

    /// Wraps parts that satisfy the invariant, or that only go into a [`crate::scalar::Sum`].
    pub(in crate::scalar) fn assume_normal(parts: Parts) -> Self {
        Self(Some(Arc::new(parts)))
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

    /// Summands, one for each class of terms in the numerator. `class` is given a variable and its
    /// exponent, and terms are in one class if it answers alike. An absent variable counts as 0.
    /// A factor that was split off a numerator counts as part of it, if nothing else is left.
    pub(crate) fn parts_by(&self, class: &dyn Fn(Variable, u32) -> u32) -> Vec<Self> {
        let mut whole = self.parts().clone();
        let mut classed = self.factors().filter(|&(factor, exponent)| {
            exponent > 0
                && factor.poly.len() > 1
                && factor
                    .variables
                    .iter()
                    .any(|&variable| class(variable, 1) != 0)
        });
        if let (Some((factor, 1)), None, 1) =
            (classed.next(), classed.next(), self.numerator_size())
        {
            whole.powers.retain(|power| power.0 != factor);
            whole.numerator = &whole.numerator * &factor.poly;
        }
        let mut groups: BTreeMap<Monomial, Vec<(Monomial, IBig)>> = BTreeMap::new();
        for term in whole.numerator.terms() {
            let classes = term
                .0
                .iter()
                .map(|&(variable, exponent)| (variable, class(variable, exponent)));
            let key = classes.filter(|class| class.1 != 0).collect();
            groups.entry(key).or_default().push(term);
        }
        if groups.len() < 2 {
            return vec![self.clone()];
        }
        let summand = |terms| {
            Self::normalize(
                whole.coefficient.clone(),
                Poly::from_terms(terms),
                whole.powers.clone(),
            )
        };
        groups.into_values().map(summand).collect()
    }

    /// How much dividing by this scalar complicates other ones.
    pub(crate) fn pivot_cost(&self) -> usize {
        let above = self.factors().filter(|&(_, exponent)| exponent > 0);
        let weight = if self.algebraic_kernel().is_some() {
            8
        } else {
            1
        };
        self.numerator().len() * weight + above.map(|(factor, _)| factor.poly.len()).sum::<usize>()
    }

    /// The kernels that occur outside all arguments, in the order of variables.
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

    /// The factors below the line as they are stored, with their multiplicities. The scalar has
    /// no pole elsewhere. They may hold algebraic kernels, unlike [`Self::denominator_factors`].
    pub(crate) fn divisors(&self) -> Vec<(Poly, u32)> {
        let below = self.factors().filter(|&(_, exponent)| exponent < 0);
        below
            .map(|(factor, exponent)| (factor.poly.clone(), exponent.unsigned_abs()))
            .collect()
    }

    pub(in crate::scalar) fn has_algebraic_factor(&self) -> bool {
        self.factors().any(|(factor, _)| factor.is_algebraic)
    }

    /// The most deeply nested kernel with a rule, on which no other here can depend.
    pub(in crate::scalar) fn algebraic_kernel(&self) -> Option<Variable> {
        if !self.traits().intersects(ALGEBRAIC) {
            return None;
        }
        self.variables()
            .into_iter()
            .rfind(|variable| variable.rule().is_some())
    }

    /// A hash of the spelling, the same in every process.
    pub(in crate::scalar) fn fingerprint(&self) -> u64 {
        let factors = self
            .factors()
            .map(|(factor, exponent)| (factor.order_key, exponent));
        let start =
            FxBuildHasher.hash_one((self.coefficient(), kernel::fingerprint(self.numerator())));
        factors.fold(start, |hash, power| FxBuildHasher.hash_one((hash, power)))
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
