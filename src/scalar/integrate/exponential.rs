//! Exponentials: times polynomials and waves, Gaussians, and rational functions of one.

use rustc_hash::FxHashMap;

use super::line::Line;
use super::{Failure, Outcome, axis_like, range};
use crate::scalar::calculus::limit::Approach;
use crate::scalar::solve::univariate::Univariate;
use crate::scalar::{Kernel, Range, Scalar, Substitution, Symbol, Variable, Wave};

/// `Σ polynomial · exp(exponent)`, where each exponent is at most quadratic and may be complex.
pub(super) fn polynomial_times_exponential(line: &Line) -> Outcome {
    // One letter stands for each exp(argument), and for exp(I·angle).
    let (mut images, mut letters) = (Vec::new(), Vec::<(Variable, Scalar)>::new());
    for &kernel in &line.kernels {
        let (function, argument) = kernel.wave().ok_or(Failure::NoRule)?;
        Univariate::of(&argument, line.axis)
            .filter(|exponent| exponent.degree() <= 2)
            .ok_or(Failure::NoRule)?;
        let unit = Scalar::imaginary_unit();
        let exponent = if function == Wave::Exp {
            argument
        } else {
            argument * &unit
        };
        let known = letters.iter().find(|(_, known)| known.same_as(&exponent));
        let letter = known.map_or_else(|| Symbol::auxiliary(Range::default()), |known| known.0);
        if known.is_none() {
            letters.push((letter, exponent));
        }
        let (letter, half) = (Scalar::from(letter), Scalar::ratio(1, 2));
        let image = match function {
            Wave::Exp => letter,
            Wave::Cos => (letter.inverse()? + letter) * half,
            Wave::Sin => (letter.inverse()? - letter) * half * unit,
        };
        images.push((kernel, image));
    }
    let is_allowed = |(divisor, _): &(crate::poly::Poly, u32)| {
        let mut own = divisor
            .variables()
            .into_iter()
            .filter(|v| v.depends_on(line.axis));
        own.all(|v| divisor.len() == 1 && matches!(v.wave(), Some((Wave::Exp, _))))
    };
    if !line.integrand.denominator_factors().iter().all(is_allowed) {
        return Err(Failure::NoRule);
    }

    let mut terms = vec![(
        Scalar::zero(),
        Substitution::outermost(images).apply(&line.integrand)?,
    )];
    for (letter, exponent) in &letters {
        let mut expanded = Vec::new();
        for (so_far, value) in terms {
            let depth = value.as_fraction().1.degree(*letter) as usize;
            let cleared = value * Scalar::from(*letter).power(depth);
            let parts = cleared.coefficients_in(*letter).ok_or(Failure::NoRule)?;
            for (power, part) in (-(depth as i64)..).zip(parts).filter(|(_, p)| !p.is_zero()) {
                expanded.push((&so_far + exponent * Scalar::from(power), part));
            }
        }
        terms = expanded;
    }
    let mut merged: FxHashMap<_, Scalar> = FxHashMap::default();
    for (exponent, part) in terms {
        let sum = merged.entry(exponent.canonical()).or_default();
        *sum = &*sum + part;
    }
    let polynomial = |value: &Scalar| Univariate::of(value, line.axis).ok_or(Failure::NoRule);
    let nonzero = merged.iter().filter(|(_, part)| !part.is_zero());
    nonzero
        .map(|(exponent, part)| term(polynomial(part)?, &polynomial(exponent)?, line.axis))
        .sum()
}

/// Checks that `exp(exponent)` falls off towards an infinite end.
fn check_decay(exponent: &Univariate, end: Approach, axis: Variable) -> Outcome<()> {
    let real = exponent.map(|_, value| value.real_part());
    let leading = real.coefficient(real.degree()).sign();
    let growth = if end.from_above && real.degree() % 2 == 1 {
        -leading
    } else {
        leading
    };
    match growth {
        _ if real.degree() == 0 || growth.is_non_negative() => Err(Failure::Diverges(axis.name())),
        _ if growth.is_non_positive() => Ok(()),
        _ => Err(Failure::Undecided),
    }
}

/// The integral of `factor · exp(exponent)`.
fn term(mut factor: Univariate, exponent: &Univariate, axis: Variable) -> Outcome {
    let ends = range(axis).ends();
    for end in ends.iter().filter(|end| end.point.is_none()) {
        check_decay(exponent, *end, axis)?;
    }
    // Peels off the derivatives (p·exp)′ = (p′ + p·exponent′)·exp, leaving at most a constant.
    let slope = exponent.derivative();
    let mut parts = Vec::new();
    if slope.is_zero() {
        parts.push(std::mem::take(&mut factor).antiderivative());
    }
    let mut constant = Scalar::zero();
    while !factor.is_zero() {
        let (quotient, rest) = factor.divide(&slope)?;
        constant = constant + rest.coefficient(0);
        factor = Univariate::default().minus(&quotient.derivative());
        parts.push(quotient);
    }
    let at = |end: Approach| {
        let value =
            |point| parts.iter().map(|p| p.at(point)).sum::<Scalar>() * exponent.at(point).exp();
        end.point.map(value).unwrap_or_default()
    };
    let elementary = at(ends[1]) - at(ends[0]);
    if constant.is_zero() {
        return Ok(elementary);
    }
    let curvature = -exponent.coefficient(2);
    let vertex = slope.coefficient(0).divide(&curvature)? * Scalar::ratio(1, 2);
    let halves = match range(axis).bounds().collect::<Vec<_>>()[..] {
        _ if !curvature.real_part().sign().is_non_negative() => return Err(Failure::NoRule),
        [] => 2,
        [bound] if bound.same_as(&vertex) => 1,
        _ => return Err(Failure::NoRule),
    };
    let width = Scalar::pi().sqrt().divide(&curvature.sqrt())?;
    Ok(elementary + constant * exponent.at(&vertex).exp() * width * Scalar::ratio(halves, 2))
}

/// The real `k` of a kernel whose argument is `k · axis`, and whether `k` is positive.
pub(super) fn rate(argument: &Scalar, axis: Variable) -> Outcome<(Scalar, bool)> {
    let rate = argument.divide(&axis.into())?;
    if rate.depends_on(axis) || !rate.sign().is_definite() {
        return Err(Failure::NoRule);
    }
    let is_positive = rate.sign().is_non_negative();
    Ok((rate, is_positive))
}

/// An algebraic function of one exponential, in that exponential.
pub(super) fn rational(line: &Line) -> Outcome {
    let kernels = line.integrand.kernels().into_iter();
    let mut waves =
        kernels.filter(|kernel| kernel.depends_on(line.axis) && kernel.wave().is_some());
    let (Some(kernel), None) = (waves.next(), waves.next()) else {
        return Err(Failure::NoRule);
    };
    let Some((Wave::Exp, argument)) = kernel.wave() else {
        return Err(Failure::NoRule);
    };
    let (rate, rising) = rate(&argument, line.axis)?;
    let mut bounds = range(line.axis)
        .ends()
        .map(|end| end.point.map(|point| (point * &rate).exp()));
    if !rising {
        bounds.reverse();
    }
    let [lower, upper] = bounds;
    let lower = Some(lower.unwrap_or_default());
    let new = axis_like(line.axis, Range { lower, upper });
    let slope = Scalar::from(new) * rate.abs();
    let integrand = Substitution::new([(kernel, new.into())]).apply(&line.integrand)?;
    if integrand.depends_on(line.axis) {
        return Err(Failure::NoRule);
    }
    line.then(&integrand.divide(&slope)?, new)
}

/// Powers of the axis and of its logarithm, symbolic ones too, in that logarithm.
pub(super) fn logarithmic(line: &Line) -> Outcome {
    let x = Scalar::from(line.axis);
    let is_logarithm =
        |kernel: &Variable| matches!(kernel.kernel(), Kernel::Log(of) if of.same_as(&x));
    let logarithm = line.integrand.kernels().into_iter().find(is_logarithm);
    let logarithm = logarithm.filter(|_| x.sign().is_non_negative());
    let logarithm = logarithm.ok_or(Failure::NoRule)?;
    let [lower, upper] = range(line.axis).ends().map(|end| {
        let point = end.point.filter(|point| !point.is_zero());
        point.map(Scalar::log).transpose()
    });
    let (lower, upper) = (lower?, upper?);
    let new = axis_like(line.axis, Range { lower, upper });
    line.changed(
        new,
        &Scalar::from(new).exp(),
        true,
        &[(logarithm, new.into())],
    )
}
