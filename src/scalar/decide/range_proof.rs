//! Proofs that a real polynomial keeps its sign, from the ranges of its kernels.
//!
//! Each kernel is treated as a free variable between its bounds. Moving an interval onto the
//! positive half-line leaves a polynomial whose coefficients, if of one sign, settle the matter.

use crate::budget;
use crate::order::OrderBy;
use crate::poly::Poly;
use crate::scalar::functions::kind::{Bounds, KernelKind};
use crate::scalar::{Kernel, Range, Scalar, Sign, Sum, Variable, samples};

/// How often an interval is halved before giving up on a polynomial in one variable.
const BISECTIONS: u32 = 6;

/// The sign that follows from the sign of each term.
pub(in crate::scalar) fn termwise(poly: &Poly) -> Sign {
    let mut sum = Sign::ZERO;
    for (monomial, coefficient) in poly.terms() {
        let powers = monomial
            .iter()
            .map(|&(v, exponent)| v.sign().pow(exponent as i32));
        sum = sum + powers.fold(Sign::of(&coefficient), |product, power| product * power);
        if !sum.is_definite() {
            break;
        }
    }
    sum
}

/// The sign of a polynomial that is a multiple of one which a chart declares positive.
pub(in crate::scalar) fn restricted(poly: &Poly) -> Sign {
    let symbols = crate::scalar::functions::kernel::symbols_of(&poly.variables());
    let positives = symbols
        .iter()
        .filter_map(|s| s.symbol())
        .flat_map(|s| s.positives());
    let (content, primitive) = poly.clone().into_primitive();
    let mut polynomial = positives.filter(|positive| positive.divisors().is_empty());
    let found = polynomial.find(|positive| *positive.multiplied_out().numerator() == primitive);
    found.map_or(Sign::UNKNOWN, |positive| {
        Sign::of(positive.coefficient()) * Sign::of(&content)
    })
}

pub(super) fn sign_of_poly(poly: &Poly) -> Sign {
    budget::spend(poly.len() + 20);
    let mut best = termwise(poly);
    if best.is_strict() || poly.len() <= 1 {
        return best;
    }
    let scalar = Scalar::from(poly.clone());
    if let Some(sign) = scalar.approximate().and_then(|value| value.sign()) {
        return sign;
    }
    if is_seen_with_both_signs(&scalar) {
        return Sign::UNKNOWN;
    }
    let mut variables = poly.variables();
    variables.order_by_key(|&v| std::cmp::Reverse((v.kernel() != &Kernel::Pi, v)));
    let by_range = variables
        .iter()
        .take(3)
        .map(|&variable| eliminating(poly, variable));
    let by_rule = std::iter::once_with(|| by_norm(&scalar));
    let by_chart = std::iter::once_with(|| restricted(poly));
    for sign in by_chart.chain(by_range).chain(by_rule) {
        if sign.is_definite() && !best.is_definite() || sign.is_strict() {
            best = sign;
        }
        if best.is_definite() {
            return best;
        }
    }
    scalar.sign_by_restrictions()
}

/// A few points spare the search for a proof that cannot exist.
fn is_seen_with_both_signs(value: &Scalar) -> bool {
    let values = samples(std::slice::from_ref(value)).take(16);
    let mut signs = values.filter_map(|values| values[0].sign());
    signs
        .next()
        .is_some_and(|first| signs.any(|sign| sign != first))
}

/// In `a + b·w` with `w²` known, the larger of `a²` and `b²w²` decides.
fn by_norm(value: &Scalar) -> Sign {
    let Some(kernel) = value.algebraic_kernel() else {
        return Sign::UNKNOWN;
    };
    let square = kernel.rule().filter(|rule| rule.degree == 2);
    let parts = value.coefficients_in(kernel).unwrap_or_default();
    let (Some(square), [free, linear]) = (square, &parts[..]) else {
        return Sign::UNKNOWN;
    };
    let (of_free, of_rest) = (
        free.sign_by_factors(),
        linear.sign_by_factors() * kernel.sign(),
    );
    if (of_free + of_rest).is_definite() || !(of_free.is_definite() || of_rest.is_definite()) {
        return of_free + of_rest;
    }
    let norm = free.squared() - linear.squared() * Scalar::from(square.value.clone());
    let norm = norm.sign_by_factors();
    let larger = match (norm.is_non_negative(), norm.is_non_positive()) {
        (true, _) if of_free.is_definite() => of_free,
        (_, true) if of_rest.is_definite() => of_rest,
        _ => return Sign::UNKNOWN,
    };
    if norm.is_strict() {
        larger.pow(-1)
    } else {
        larger.or(Sign::ZERO)
    }
}

fn eliminating(poly: &Poly, variable: Variable) -> Sign {
    let mut coefficients = vec![Scalar::zero(); poly.degree(variable) as usize + 1];
    for (power, part) in poly.coefficients_in(variable) {
        coefficients[power as usize] = part.into();
    }
    let bounds = variable.kernel().bounds(variable);
    let numeric = |value: &Scalar| value.as_rational().is_some();
    let univariate = coefficients
        .iter()
        .chain(bounds.range.bounds())
        .all(numeric);
    let sign = on_interval(
        &coefficients,
        &bounds,
        if univariate { BISECTIONS } else { 0 },
    );
    if let (false, [constant, linear, leading]) = (sign.is_definite(), &coefficients[..]) {
        let gap = (constant * leading * Scalar::from(4) - linear.squared()).sign_by_factors();
        let ends = leading.sign_by_factors().or(constant.sign_by_factors());
        if gap.is_non_negative() && ends.is_definite() {
            return if gap.is_strict() {
                ends.pow(-1)
            } else {
                ends.or(Sign::ZERO)
            };
        }
    }
    sign
}

fn on_interval(coefficients: &[Scalar], bounds: &Bounds, bisections: u32) -> Sign {
    let Range { lower, upper } = &bounds.range;
    let whole = on_half_line(coefficients, bounds);
    if whole.is_definite() {
        return whole;
    }
    let has =
        |bound: &Option<Scalar>, sign| bound.as_ref().is_none_or(|b| b.sign_by_factors() == sign);
    let (cut, bisections) = match (lower, upper) {
        _ if has(lower, Sign::NEGATIVE) && has(upper, Sign::POSITIVE) => {
            (Scalar::zero(), bisections)
        }
        _ if bisections == 0 => return Sign::UNKNOWN,
        (Some(lower), Some(upper)) => ((lower + upper) * Scalar::ratio(1, 2), bisections - 1),
        (Some(lower), None) => (lower * Scalar::from(2) + Scalar::one(), bisections - 1),
        (None, upper) => (
            upper.clone().unwrap_or_default() * Scalar::from(2) - Scalar::one(),
            bisections - 1,
        ),
    };
    let halves = [
        Range {
            lower: lower.clone(),
            upper: Some(cut.clone()),
        },
        Range {
            lower: Some(cut.clone()),
            upper: upper.clone(),
        },
    ];
    let mut sign = shifted(coefficients, &cut).swap_remove(0).sign_by_factors();
    for range in halves {
        if sign.is_definite() {
            sign = sign.or(on_interval(
                coefficients,
                &Bounds { range, ..*bounds },
                bisections,
            ));
        }
    }
    if sign.is_definite() {
        sign
    } else {
        Sign::UNKNOWN
    }
}

/// Moves the interval onto `t > 0`, and adds the signs of the coefficients.
fn on_half_line(coefficients: &[Scalar], bounds: &Bounds) -> Sign {
    let stretched = |coefficients: Vec<Scalar>, by: Scalar| -> Vec<Scalar> {
        coefficients
            .iter()
            .enumerate()
            .map(|(power, value)| value * by.power(power))
            .collect()
    };
    let moved = match (&bounds.range.lower, &bounds.range.upper) {
        (None, None) => return Sign::UNKNOWN,
        (Some(lower), None) => shifted(coefficients, lower),
        (None, Some(upper)) => stretched(shifted(coefficients, upper), (-1).into()),
        (Some(lower), Some(upper)) => {
            let mut on_unit_interval = stretched(shifted(coefficients, lower), upper - lower);
            on_unit_interval.reverse();
            shifted(&on_unit_interval, &Scalar::one())
        }
    };
    let (mut sum, mut ends) = (Sign::ZERO, Vec::new());
    for (power, coefficient) in moved.iter().enumerate() {
        let sign = coefficient.sign_by_factors();
        sum = sum + sign;
        if !sum.is_definite() {
            return Sign::UNKNOWN;
        }
        if power == 0 || power + 1 == moved.len() && bounds.range.bounds().count() == 2 {
            ends.push(sign);
        }
    }
    if bounds.closed {
        ends.into_iter().fold(sum, Sign::or)
    } else {
        sum
    }
}

/// The coefficients of `p(x + by)`.
pub(in crate::scalar) fn shifted(coefficients: &[Scalar], by: &Scalar) -> Vec<Scalar> {
    let mut result = coefficients.to_vec();
    if by.is_zero() {
        return result;
    }
    for done in 0..result.len() {
        for index in (done + 1..result.len()).rev() {
            budget::spend(5);
            let mut sum = Sum::new();
            sum.add(1, &result[index - 1]);
            sum.add_product(1, &result[index], by);
            result[index - 1] = sum.finish();
        }
    }
    result
}
