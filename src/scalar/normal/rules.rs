//! The rules of algebraic kernels, applied to polynomials.

use crate::poly::Poly;
use crate::poly::probe::Probe;
use crate::scalar::Variable;
use crate::scalar::functions::kernel::{ALGEBRAIC, LONG_ROOT};

/// `kernel^degree` is replaced by `value`, which holds no kernel as deep and algebraic.
pub(in crate::scalar) struct Rule {
    pub degree: u32,
    pub value: Poly,
}

impl Rule {
    pub(in crate::scalar) fn square(value: Poly) -> Self {
        Self { degree: 2, value }
    }
}

/// Which variables have a rule, and what it is.
pub(super) type Rules<'a> = &'a dyn Fn(Variable) -> Option<&'a Rule>;

/// The deepest variable whose rule applies.
fn reducible<'a>(poly: &Poly, rules: Rules<'a>) -> Option<(Variable, &'a Rule)> {
    if !poly.traits().intersects(ALGEBRAIC) {
        return None;
    }
    poly.degree_bounds()
        .into_iter()
        .rev()
        .find_map(|(variable, bound)| {
            let rule = rules(variable)?;
            let reaches =
                bound >= rule.degree && (rule.degree == 2 || poly.degree(variable) >= rule.degree);
            reaches.then_some((variable, rule))
        })
}

/// Whether any rule applies.
pub(super) fn apply_to(poly: &Poly) -> bool {
    reducible(poly, &|variable| variable.rule()).is_some()
}

/// Lowers the degree of each variable below that of its rule.
pub(super) fn reduce_by(mut poly: Poly, rules: Rules) -> Poly {
    while let Some((variable, rule)) = reducible(&poly, rules) {
        poly = poly.replace_power(variable, rule.degree, &rule.value);
    }
    poly
}

pub(super) fn reduce(poly: Poly) -> Poly {
    reduce_by(poly, &|variable| variable.rule())
}

/// The rule of a kernel that is applied even in a deferred scalar.
pub(super) fn prompt_rule<'a>(variable: Variable) -> Option<&'a Rule> {
    variable
        .rule()
        .filter(|_| !variable.traits().intersects(LONG_ROOT))
}

pub(super) fn prompt_rules_apply_to(poly: &Poly) -> bool {
    reducible(poly, &prompt_rule).is_some()
}

/// Whether the rules of long roots turn the polynomial into zero; no other rule may apply to it.
/// A value modulo a prime answers "no" without applying them.
pub(super) fn annihilate(poly: &Poly) -> bool {
    let bounds = poly.degree_bounds().into_iter();
    let pending = bounds.filter_map(|(variable, bound)| {
        let rule = variable
            .rule()
            .filter(|rule| bound >= rule.degree && prompt_rule(variable).is_none())?;
        Some((variable, rule.degree, &rule.value))
    });
    let pending: Vec<_> = pending.collect();
    !pending.is_empty() && !Probe::survives(poly, &pending) && reduce(poly.clone()).is_zero()
}

/// Whether `kernel` is `variable`, or its rule brings that in, at once or by further rules.
pub(super) fn leads_to(kernel: Variable, variable: Variable) -> bool {
    let inner = |rule: &Rule| {
        rule.value
            .variables()
            .into_iter()
            .any(|inner| leads_to(inner, variable))
    };
    kernel == variable || kernel.rule().is_some_and(inner)
}

/// The variables of a polynomial and all that their rules bring in, in ascending order.
pub(super) fn closure(poly: &Poly) -> Vec<Variable> {
    let mut found = poly.variables();
    let mut done = 0;
    while let Some(&variable) = found.get(done) {
        for inner in variable
            .rule()
            .map(|rule| rule.value.variables())
            .unwrap_or_default()
        {
            found.extend((!found.contains(&inner)).then_some(inner));
        }
        done += 1;
    }
    found.sort_unstable();
    found
}

/// The quotient by an algebraic kernel that occurs, if it is a polynomial: `(p + a·√p)/√p` is
/// `√p + a`. A kernel with a constant power divides everything, and is left alone.
pub(super) fn divide_by_kernel(poly: &Poly, kernel: Variable) -> Option<Poly> {
    let rule = kernel.rule()?;
    let mut quotient = poly.clone();
    if poly.lowest_degree(kernel) == 0 {
        if rule.value.is_constant() || poly.degree(kernel) == 0 {
            return None;
        }
        let (_, free) = poly.coefficients_in(kernel).swap_remove(0);
        let raised = &free.divide_exact(&rule.value)? * &Poly::monomial(&[(kernel, rule.degree)]);
        quotient = &(poly - &free) + &raised;
    }
    quotient.divide_by_power(kernel, 1);
    Some(quotient)
}

/// Divides by every algebraic kernel as often as it goes, and lists them with those counts.
pub(super) fn divide_out_kernels(poly: &mut Poly) -> Vec<(Variable, u32)> {
    let mut counts = Vec::new();
    if poly.traits().intersects(ALGEBRAIC) {
        for kernel in poly.variables().into_iter().rev() {
            let mut count = 0;
            while let Some(quotient) = divide_by_kernel(poly, kernel) {
                (*poly, count) = (quotient, count + 1);
            }
            counts.extend((count > 0).then_some((kernel, count)));
        }
    }
    counts
}

/// Applies the rules of all kernels but sines, for print. The polynomial may hold variables that
/// are no kernels.
pub(crate) fn without_whole_powers(poly: Poly) -> Poly {
    let is_wanted = |variable: &Variable| {
        variable.traits().intersects(ALGEBRAIC) && variable.cosine_and_sine().is_none()
    };
    reduce_by(poly, &|variable| Some(variable).filter(is_wanted)?.rule())
}
