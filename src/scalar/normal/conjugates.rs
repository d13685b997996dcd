//! The conjugates of an algebraic factor, and what they decide: whether the factor may divide, and
//! whether it divides a numerator once the rules are counted.

use std::borrow::Cow;

use dashu_int::IBig;
use dashu_int::ops::Gcd;

use super::families::{are_apart, in_finest_members};
use super::form::Parts;
use super::irreducible::{self, Factor, FactorPowers};
use super::rules::{self, Rule, Rules};
use crate::budget;
use crate::poly::Poly;
use crate::poly::probe::Probe;
use crate::scalar::decide::equality::are_independent;
use crate::scalar::{Kernel, Rational, Scalar, Variable};

/// The most terms of a norm that counts as having collapsed.
pub(super) const SHORT_NORM: usize = 24;
/// Past this many term products, a division is tried modulo a prime first.
const WORTH_PROBING: usize = 600;

/// `factor · product = content · ∏ norm`, where the norm has no algebraic kernel.
#[derive(Clone)]
pub(super) struct Conjugates {
    /// Primitive, with a positive leading coefficient.
    pub product: Poly,
    content: IBig,
    pub norm: FactorPowers,
}

/// What `value` must be multiplied by to lose `kernel`.
///
/// Multiplication by the value is a linear map on the powers of the kernel. The Faddeev-LeVerrier
/// recurrence gives its adjugate from traces alone.
fn adjugate(value: &Poly, kernel: Variable, degree: u32, rules: Rules) -> Poly {
    let lowest = value.lowest_degree(kernel);
    if lowest > 0 {
        return Poly::monomial(&[(kernel, degree - lowest)]);
    }
    // A polynomial in a power of the kernel has only as many conjugates as that power.
    let degree = degree
        / value
            .exponents(kernel)
            .fold(degree, |common, exponent| common.gcd(exponent));
    let mut adjugate = Poly::one();
    for step in 1..degree {
        let product = rules::reduce_by(value * &adjugate, rules);
        let parts = product.coefficients_in(kernel);
        let free = parts.first().filter(|part| part.0 == 0);
        let trace = free.map_or_else(Poly::zero, |part| part.1.scaled(&degree.into()));
        adjugate = (&product.scaled(&step.into()) - &trace).into_primitive().1;
    }
    adjugate
}

/// The multipliers that remove the algebraic kernels one by one, outermost first, and what is left.
fn steps_to_norm(value: &Poly, rules: Rules) -> (Vec<Poly>, Poly) {
    let (mut steps, mut norm) = (Vec::new(), rules::reduce_by(value.clone(), rules));
    while let Some((kernel, rule)) = norm
        .variables()
        .into_iter()
        .rev()
        .find_map(|v| Some((v, rules(v)?)))
    {
        let step = adjugate(&norm, kernel, rule.degree, rules);
        norm = rules::reduce_by(&norm * &step, rules);
        steps.push(step);
    }
    (steps, norm)
}

impl Conjugates {
    /// `None` if the norm is zero, or has more than `longest` terms.
    fn of(value: &Poly, longest: usize) -> Option<Self> {
        let (steps, norm) = steps_to_norm(value, &|variable| variable.rule());
        if norm.is_zero() || norm.len() > longest {
            return None;
        }
        let product = steps
            .iter()
            .fold(Poly::one(), |all, step| rules::reduce(&all * step));
        let ((scale, product), (content, norm)) = (product.into_primitive(), norm.into_primitive());
        // Where the roots are related, much of the norm divides the product.
        let mut powers = irreducible::split(&norm);
        powers.iter_mut().for_each(|power| power.1 = -power.1);
        let mut inverse = Parts {
            coefficient: Rational::ONE,
            numerator: product,
            powers,
        };
        inverse.cancel();
        let (mut product, mut norm) = (inverse.numerator, FactorPowers::new());
        for (piece, exponent) in inverse.powers {
            match u32::try_from(exponent) {
                Ok(surplus) => product = &product * &piece.poly.pow(surplus),
                Err(_) => norm.push((piece, -exponent)),
            }
        }
        Some(Self {
            product,
            content: content / scale,
            norm,
        })
    }
}

/// Whether the norm is other than zero when small integers stand for all kernels without a rule.
/// Members of one family, here and in the rules, are first written in the finest.
fn has_norm_at_a_point(value: &Poly) -> bool {
    let mut kernels = rules::closure(value);
    let finer: Vec<(Variable, Poly)> = in_finest_members(&kernels)
        .into_iter()
        .map(|(kernel, image)| (kernel, image.as_fraction().0))
        .collect();
    kernels.retain(|kernel| finer.iter().all(|coarse| coarse.0 != *kernel));
    kernels.extend(finer.iter().flat_map(|(_, image)| rules::closure(image)));
    kernels.sort_unstable();
    kernels.dedup();
    let free = kernels.iter().filter(|kernel| kernel.rule().is_none());
    let point = free
        .zip(0i64..)
        .map(|(&kernel, k)| (kernel, Poly::constant(3 + k * (2 * k + 5) % 97 + k)));
    let images: Vec<_> = finer.into_iter().chain(point).collect();
    let at_point = |poly: &Poly| {
        images.iter().fold(poly.clone(), |poly, (kernel, image)| {
            poly.substitute(*kernel, image)
        })
    };
    let has_norm = |rules: Rules| !steps_to_norm(&at_point(value), rules).1.is_zero();
    are_apart(&kernels)
        && with_rules_changed(&kernels, &|poly| Some(at_point(poly)), &has_norm) == Some(true)
}

/// Runs a test under the rules of `kernels`, with `change` applied to their values.
fn with_rules_changed(
    kernels: &[Variable],
    change: &dyn Fn(&Poly) -> Option<Poly>,
    test: &dyn Fn(Rules) -> bool,
) -> Option<bool> {
    let mut changed = Vec::new();
    for &kernel in kernels {
        if let Some(Rule { degree, value }) = kernel.rule() {
            changed.push((
                kernel,
                Rule {
                    degree: *degree,
                    value: change(value)?,
                },
            ));
        }
    }
    Some(test(&|variable| {
        changed
            .iter()
            .find(|known| known.0 == variable)
            .map(|known| &known.1)
    }))
}

/// Whether `piece` may divide the reduced product of a long and a short polynomial. It is tried
/// modulo a prime, in the algebraic kernels of the short one and one other variable.
fn may_divide_product(piece: Factor, long: &Poly, short: &Poly) -> bool {
    let mut kept = rules::closure(short);
    kept.retain(|kernel| kernel.rule().is_some());
    kept.push(piece.probed_variable());
    let special = |poly: &Poly| Probe::specialized(poly, &kept);
    let Some((long, short)) = special(long).zip(special(short)) else {
        return true;
    };
    with_rules_changed(&kept, &special, &|rules| {
        piece.may_divide(&rules::reduce_by(&long * &short, rules))
    }) != Some(false)
}

impl Factor {
    /// Whether no choice of the branches of its kernels makes the factor zero. Then it may divide.
    /// `|x| + x` is no unit, nor is `√x·√y − √(xy)`.
    pub(super) fn is_unit(self) -> bool {
        self.is_evidently_unit()
            || !Scalar::from(steps_to_norm(&self.poly, &|variable| variable.rule()).1).is_zero()
    }

    /// Whether a bounded effort shows that it is a unit, without multiplying out the norm.
    pub(super) fn is_evidently_unit(self) -> bool {
        const EFFORT: u64 = 20_000_000;
        if !self.is_algebraic || self.poly.len() == 1 {
            return true;
        }
        *self.0.is_evidently_unit.get().unwrap_or_else(|| {
            let kernels = rules::closure(&self.poly);
            let decide = || {
                are_independent(&kernels) && are_apart(&kernels) || has_norm_at_a_point(&self.poly)
            };
            let found = budget::attempt_aside(EFFORT, decide).unwrap_or(false);
            self.0.is_evidently_unit.get_or_init(|| found)
        })
    }

    /// The conjugates, if they are cheap enough to use in arithmetic. With several long roots they
    /// are only if the norm collapses, as that of `r₁ + r₂ − 2m` does for the ends of a rod.
    pub(super) fn conjugates(self) -> Option<&'static Conjugates> {
        let known = self.0.conjugates.get().unwrap_or_else(|| {
            let terms = self.poly.len() as u64;
            let (effort, longest) = match self.long_roots.len() {
                0 | 1 => (200_000 + 20 * terms * terms, usize::MAX),
                _ => (20_000, SHORT_NORM),
            };
            let found = budget::attempt_aside(effort, || Conjugates::of(&self.poly, longest));
            self.0.conjugates.get_or_init(|| found.flatten())
        });
        known.as_ref()
    }

    /// The product of the other conjugates, if that is cheap, and the factor times it.
    pub(in crate::scalar) fn conjugates_and_norm(self) -> Option<(&'static Poly, Scalar)> {
        let Conjugates {
            product,
            content,
            norm,
        } = self.conjugates().filter(|_| self.poly.len() > 1)?;
        Some((
            product,
            Scalar::normalize(content.clone().into(), Poly::one(), norm.clone()),
        ))
    }

    pub(super) fn conjugates_at_any_cost(self) -> Cow<'static, Conjugates> {
        let anew = || Conjugates::of(&self.poly, usize::MAX).expect("a factor is a unit");
        self.conjugates()
            .map_or_else(|| Cow::Owned(anew()), Cow::Borrowed)
    }
}

impl Parts {
    /// Trades one division by `factor` for a division by its norm. The numerator is reduced.
    pub(super) fn rationalize_once(&mut self, factor: Factor, conjugates: &Conjugates) {
        self.raise(factor, 1);
        for &(piece, exponent) in &conjugates.norm {
            self.raise(piece, -exponent);
        }
        self.coefficient /= Rational::from(conjugates.content.clone());
        self.change_numerator(|numerator| rules::reduce(&numerator * &conjugates.product));
        self.cancel_rational();
    }

    /// The same, if the norm cancels, or at least brings no new divisor and no longer numerator.
    pub(super) fn divided_by(&self, factor: Factor) -> Option<Self> {
        let conjugates = factor.conjugates()?;
        let norm = || conjugates.norm.iter().map(|power| power.0);
        if self.numerator.is_constant()
            && conjugates.product.len() > 1
            && norm().any(|piece| self.exponent(piece) <= 0)
        {
            return None;
        }
        if self.numerator.len() * conjugates.product.len() > WORTH_PROBING {
            let cancels = |piece: Factor| {
                self.exponent(piece) > 0
                    || may_divide_product(piece, &self.numerator, &conjugates.product)
            };
            let (below, others): (Vec<_>, Vec<_>) =
                norm().partition(|&piece| self.exponent(piece) < 0);
            let has_a_chance = match others[..] {
                [] => below.is_empty() || below.into_iter().any(cancels),
                _ => others.into_iter().all(cancels),
            };
            if !has_a_chance {
                return None;
            }
        }
        let mut quotient = self.clone();
        quotient.rationalize_once(factor, conjugates);
        let mut deepened =
            norm().filter(|&piece| quotient.exponent(piece) < self.exponent(piece).min(0));
        let is_short = quotient.numerator.len() <= self.numerator.len();
        deepened
            .all(|piece| is_short && self.exponent(piece) < 0)
            .then_some(quotient)
    }

    /// Cancels the algebraic divisors that divide a reduced numerator only by the rules, as
    /// `√x + 1` divides `x − 1`.
    pub(super) fn cancel_by_conjugates(&mut self) {
        for (factor, _) in self.algebraic_factors() {
            while !self.is_zero()
                && self.exponent(factor) < 0
                && let Some(quotient) = self.divided_by(factor)
            {
                *self = quotient;
            }
        }
    }

    /// Writes `(a + I·b)(a − I·b)` as `a² + b²`, above or below the line, so that a real function
    /// has a real spelling.
    pub(super) fn join_complex_conjugates(&mut self) {
        let is_complex = |factor: &Factor| {
            let mut algebraic = factor
                .variables
                .iter()
                .filter(|kernel| kernel.rule().is_some());
            algebraic.all(|kernel| *kernel.kernel() == Kernel::ImaginaryUnit)
        };
        let mut complex: Vec<Factor> = self
            .algebraic_factors()
            .iter()
            .map(|power| power.0)
            .filter(is_complex)
            .collect();
        while let Some(factor) = complex.pop().filter(|_| !complex.is_empty()) {
            let Some(conjugates) = factor.conjugates() else {
                continue;
            };
            let Some(&partner) = complex
                .iter()
                .find(|other| other.poly == conjugates.product)
            else {
                continue;
            };
            let [own, other] = [factor, partner].map(|factor| self.exponent(factor));
            if own.signum() * other.signum() == 1 {
                let shared = own.signum() * own.abs().min(other.abs());
                self.raise(factor, -shared);
                self.raise(partner, -shared);
                for &(piece, exponent) in &conjugates.norm {
                    self.raise(piece, exponent * shared);
                }
                let content =
                    Rational::from(conjugates.content.pow(shared.unsigned_abs() as usize));
                self.coefficient *= if shared < 0 {
                    Rational::ONE / content
                } else {
                    content
                };
                self.cancel_rational();
            }
        }
    }
}
