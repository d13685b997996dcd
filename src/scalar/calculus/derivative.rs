//! Derivatives along a coordinate or a vector field.

use std::hash::Hash;
use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;

use crate::poly::Poly;
use crate::scalar::functions::kind::KernelKind;
use crate::scalar::normal::form::Parts;
use crate::scalar::normal::irreducible::{Factor, FactorPowers};
use crate::scalar::{Rational, Scalar, Sum, Variable, Wave};

/// Remembers results, without holding its lock while one is computed.
struct DerivativeCache<K>(RwLock<FxHashMap<K, Scalar>>);

impl<K: Clone + Eq + Hash> DerivativeCache<K> {
    fn get(&self, key: &K, compute: impl FnOnce() -> Scalar) -> Scalar {
        if let Some(known) = self
            .0
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .get(key)
        {
            return known.clone();
        }
        let value = compute();
        self.0
            .write()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(key.clone(), value.clone());
        value
    }
}

/// The operator `Σ weight · ∂/∂symbol`. It remembers what it does to kernels and denominators.
pub(crate) struct Derivation {
    weights: Vec<(Variable, Scalar)>,
    of_kernel: DerivativeCache<Variable>,
    logarithmic: DerivativeCache<FactorPowers>,
    /// Logarithmic derivatives of factors in the same long roots.
    rationalized: DerivativeCache<FactorPowers>,
}

impl Derivation {
    pub(crate) fn new(mut weights: Vec<(Variable, Scalar)>) -> Self {
        weights.retain(|(_, weight)| !weight.is_zero());
        Self {
            weights,
            of_kernel: DerivativeCache(RwLock::default()),
            logarithmic: DerivativeCache(RwLock::default()),
            rationalized: DerivativeCache(RwLock::default()),
        }
    }

    pub(crate) fn along(symbol: Variable) -> Self {
        Self::new(vec![(symbol, Scalar::one())])
    }

    pub(crate) fn apply(&self, value: &Scalar) -> Scalar {
        let mut sum = Sum::new();
        self.add_to(&mut sum, 1, value);
        sum.finish()
    }

    /// Adds a multiple of the derivative of `value` to a sum, with nothing cancelled yet.
    pub(crate) fn add_to(&self, sum: &mut Sum, multiple: i64, value: &Scalar) {
        let Parts {
            coefficient,
            numerator,
            powers,
        } = value.parts();
        match self.collapsed_logarithmic(numerator) {
            Some(slope) => sum.add_product(multiple, value, &slope),
            None => self.add_chain_rule(sum, multiple, coefficient, numerator, powers),
        }
        let varies = |&(factor, _): &(Factor, i32)| {
            factor
                .variables
                .iter()
                .any(|&variable| self.moves(variable))
        };
        let varying: FactorPowers = value.factors().filter(varies).collect();
        if !varying.is_empty() {
            sum.add_product(multiple, value, &self.logarithmic(&varying));
        }
    }

    fn moves(&self, variable: Variable) -> bool {
        self.weights
            .iter()
            .any(|&(symbol, _)| variable.depends_on(symbol))
    }

    /// Adds `multiple · coefficient · poly′ · powers`.
    fn add_chain_rule(
        &self,
        sum: &mut Sum,
        multiple: i64,
        coefficient: &Rational,
        poly: &Poly,
        powers: &FactorPowers,
    ) {
        for (variable, _) in poly
            .degree_bounds()
            .into_iter()
            .filter(|&(v, _)| self.moves(v))
        {
            let (content, numerator) = poly.derivative(variable).into_primitive();
            let parts = Parts {
                coefficient: coefficient * content,
                numerator,
                powers: powers.clone(),
            };
            sum.add_product(
                multiple,
                &Scalar::assume_normal(parts),
                &self.of_kernel(variable),
            );
        }
    }

    /// The derivative of the logarithm of a product of powers.
    ///
    /// In a product of many factors such as `r₁ + r₂ − 2m`, the common denominator would be their
    /// product. Taken together by the roots they hold, and rationalised, they mostly cancel.
    fn logarithmic(&self, powers: &FactorPowers) -> Scalar {
        self.logarithmic.get(powers, || {
            let collapses = |power: &(Factor, i32)| power.0.has_collapsing_norm();
            let sums = powers
                .iter()
                .filter(|power| power.0.poly.len() > 1 && !power.0.long_roots.is_empty());
            let mut roots = sums.clone().flat_map(|power| &power.0.long_roots);
            let has_several = sums.count() > 1
                && roots
                    .next()
                    .is_some_and(|first| roots.any(|other| other != first));
            let (mut collapsing, others): (FactorPowers, FactorPowers) = powers
                .iter()
                .copied()
                .partition(|power| has_several && collapses(power));
            let mut sum = self.logarithmic_terms(&others);
            while let Some(&(first, _)) = collapsing.first() {
                let (group, rest): (FactorPowers, _) = collapsing
                    .iter()
                    .copied()
                    .partition(|power| power.0.long_roots == first.long_roots);
                sum.add(
                    1,
                    &self.rationalized.get(&group, || {
                        let slope = self.logarithmic_terms(&group).finish();
                        slope.rationalized_harmlessly().unwrap_or(slope)
                    }),
                );
                collapsing = rest;
            }
            sum.finish()
        })
    }

    /// The derivative of the logarithm of a monomial such as `√A/√B`, if `A` and `B` cancel from it.
    fn collapsed_logarithmic(&self, numerator: &Poly) -> Option<Scalar> {
        if numerator.len() != 1 {
            return None;
        }
        let mut monomial = numerator.degree_bounds();
        monomial.retain(|power| self.moves(power.0));
        let mut nested = monomial.iter().filter(|power| power.0.entry().depth > 1);
        nested.find(|power| divides_by_collapsing(&self.of_kernel(power.0)))?;
        let mut sum = Sum::new();
        for &(kernel, exponent) in &monomial {
            let is_power = kernel.rule().is_some() || matches!(kernel.wave(), Some((Wave::Exp, _)));
            let inverse = is_power.then(|| Scalar::from(kernel).inverse().ok())??;
            sum.add_product(exponent.into(), &self.of_kernel(kernel), &inverse);
        }
        sum.finish().rationalized_harmlessly()
    }

    fn logarithmic_terms(&self, powers: &FactorPowers) -> Sum {
        let mut sum = Sum::new();
        for &(factor, exponent) in powers {
            let below = FactorPowers::from_slice(&[(factor, -1)]);
            self.add_chain_rule(
                &mut sum,
                exponent.into(),
                &Rational::ONE,
                &factor.poly,
                &below,
            );
        }
        sum
    }

    fn of_kernel(&self, variable: Variable) -> Scalar {
        if let Some((_, weight)) = self.weights.iter().find(|(symbol, _)| *symbol == variable) {
            return weight.clone();
        }
        self.of_kernel.get(&variable, || {
            let arguments = variable.kernel().arguments().into_iter().enumerate();
            let slopes = arguments.map(|(index, argument)| (index, self.apply(argument)));
            let slopes = slopes.filter(|(_, slope)| !slope.is_zero());
            let total: Scalar = slopes
                .map(|(index, slope)| variable.kernel().partial(variable, index) * slope)
                .sum();
            let collapsed = divides_by_collapsing(&total).then(|| total.rationalized_harmlessly());
            collapsed.flatten().unwrap_or(total)
        })
    }
}

/// Whether a slope divides, once, by a sum of several long roots that has a short norm.
fn divides_by_collapsing(slope: &Scalar) -> bool {
    slope.factors().any(|(factor, exponent)| {
        exponent == -1 && factor.long_roots.len() > 1 && factor.has_collapsing_norm()
    })
}

impl Scalar {
    pub(crate) fn derivative(&self, symbol: Variable) -> Self {
        Derivation::along(symbol).apply(self)
    }
}
