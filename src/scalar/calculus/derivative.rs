//! Derivatives along a coordinate or a vector field.

use std::hash::Hash;
use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;

use crate::poly::Poly;
use crate::scalar::normal::form::Parts;
use crate::scalar::normal::irreducible::FactorPowers;
use crate::scalar::{InverseTrig, Kernel, Rational, Scalar, Sum, Variable, Wave};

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
}

impl Derivation {
    pub(crate) fn new(mut weights: Vec<(Variable, Scalar)>) -> Self {
        weights.retain(|(_, weight)| !weight.is_zero());
        Self {
            weights,
            of_kernel: DerivativeCache(RwLock::default()),
            logarithmic: DerivativeCache(RwLock::default()),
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
        self.add_chain_rule(sum, multiple, coefficient, numerator, powers);
        let varies = |&(factor, _): &(crate::scalar::normal::irreducible::Factor, i32)| {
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
    fn logarithmic(&self, powers: &FactorPowers) -> Scalar {
        self.logarithmic.get(powers, || {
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
            sum.finish()
        })
    }

    fn of_kernel(&self, variable: Variable) -> Scalar {
        if let Some((_, weight)) = self.weights.iter().find(|(symbol, _)| *symbol == variable) {
            return weight.clone();
        }
        self.of_kernel.get(&variable, || {
            let arguments = variable.kernel().arguments().into_iter().enumerate();
            let slopes = arguments.map(|(index, argument)| (index, self.apply(argument)));
            let slopes = slopes.filter(|(_, slope)| !slope.is_zero());
            slopes
                .map(|(index, slope)| partial(variable, index) * slope)
                .sum()
        })
    }
}

/// The derivative of a kernel in one of its arguments.
pub(in crate::scalar) fn partial(variable: Variable, index: usize) -> Scalar {
    let own = Scalar::from(variable);
    let inverse = Scalar::inverse_where_defined;
    match variable.kernel() {
        Kernel::Symbol(_) | Kernel::Pi | Kernel::ImaginaryUnit => Scalar::zero(),
        Kernel::Unknown {
            function,
            arguments,
            orders,
        } => {
            let mut orders = orders.clone();
            orders[index] += 1;
            Kernel::Unknown {
                function: *function,
                arguments: arguments.clone(),
                orders,
            }
            .scalar()
        }
        Kernel::Wave {
            function, parts, ..
        } => {
            let outer = match (function, variable.cosine_and_sine()) {
                (Wave::Cos, Some([_, sine])) => -Scalar::from(sine),
                (Wave::Sin, Some([cosine, _])) => cosine.into(),
                _ => own,
            };
            outer * Scalar::ratio(1, (*parts).into())
        }
        Kernel::Log(argument)
        | Kernel::Abs(argument)
        | Kernel::Root {
            radicand: argument, ..
        } => {
            let outer = match variable.kernel() {
                Kernel::Log(_) => Scalar::one(),
                Kernel::Root { index, .. } => own * Scalar::ratio(1, (*index).into()),
                _ => own,
            };
            outer * inverse(argument)
        }
        Kernel::InverseTrig(InverseTrig::Atan, tangent) => {
            inverse(&(Scalar::one() + tangent.squared()))
        }
        Kernel::InverseTrig(function, argument) => {
            let slope = inverse(&(Scalar::one() - argument.squared()).sqrt());
            if *function == InverseTrig::Asin {
                slope
            } else {
                -slope
            }
        }
        Kernel::Atan2 { y, x } => {
            let other = if index == 0 { Scalar::clone(x) } else { -&**y };
            other * inverse(&(x.squared() + y.squared()))
        }
    }
}

impl Scalar {
    pub(crate) fn derivative(&self, symbol: Variable) -> Self {
        Derivation::along(symbol).apply(self)
    }
}
