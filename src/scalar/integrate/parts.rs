//! Integration by parts, to take a logarithm or an inverse trigonometric function away.

use super::line::Line;
use super::{Failure, Outcome, range, rational};
use crate::scalar::calculus::limit::{Approach, LimitValue};
use crate::scalar::functions::kind::KernelKind;
use crate::scalar::{InverseTrig, Kernel, Scalar, Variable};

/// Whether the kernel is a logarithm or an angle that is smooth inside the range.
fn is_smooth(kernel: Variable, axis: Variable) -> bool {
    let (argument, is_inside) = match kernel.kernel() {
        Kernel::Log(argument) => (argument, argument.sign().is_non_negative()),
        Kernel::InverseTrig(InverseTrig::Atan, argument) => (argument, true),
        Kernel::InverseTrig(_, argument) => (
            argument,
            (Scalar::one() - argument.squared())
                .sign()
                .is_non_negative(),
        ),
        _ => return false,
    };
    let divisors = argument.denominator_factors().into_iter();
    let mut divisors = divisors.map(|(divisor, _)| Scalar::from(divisor));
    is_inside && divisors.all(|divisor| !divisor.depends_on(axis) || divisor.sign().is_strict())
}

/// The limit of a smooth kernel at an end, if it is finite and can be found.
fn finite_limit(kernel: Variable, axis: Variable, end: Approach) -> Outcome<Option<Scalar>> {
    let argument = kernel.kernel().arguments()[0];
    match (
        argument.limit(axis, end).ok_or(Failure::NoRule)?,
        kernel.kernel(),
    ) {
        (LimitValue::Finite(value), function) => Ok(function.at(&[value]).ok()),
        (LimitValue::Infinite, Kernel::Log(_)) => Ok(None),
        (LimitValue::Infinite, _) => {
            let size = argument.divide(&(Scalar::one() + argument.squared()).sqrt())?;
            match size.limit(axis, end) {
                Some(LimitValue::Finite(sign)) => {
                    Ok(Some(sign * Scalar::pi() * Scalar::ratio(1, 2)))
                }
                _ => Err(Failure::NoRule),
            }
        }
    }
}

/// `R · Lⁿ + lower powers of L`, where `R` has a rational antiderivative.
pub(super) fn by_parts(line: &Line) -> Outcome {
    let axis = line.axis;
    let kernel = line.kernels.iter().find(|&&kernel| is_smooth(kernel, axis));
    let kernel = *kernel.ok_or(Failure::NoRule)?;
    let coefficients = line
        .integrand
        .coefficients_in(kernel)
        .ok_or(Failure::NoRule)?;
    let (degree, factor) = (
        coefficients.len() - 1,
        &coefficients[coefficients.len() - 1],
    );
    if !factor.kernels_of(axis).is_empty() {
        return Err(Failure::NoRule);
    }
    let (mut antiderivative, rest) = rational::reduce(factor, axis)?;
    let mut divisors = antiderivative.denominator_factors().into_iter();
    if !rest.is_zero()
        || divisors.any(|(q, _)| q.degree(axis) > 0 && !Scalar::from(q).sign().is_definite())
    {
        return Err(Failure::NoRule);
    }
    let ends = range(axis).ends();
    let limits = [
        finite_limit(kernel, axis, ends[0])?,
        finite_limit(kernel, axis, ends[1])?,
    ];
    let value = |function: &Scalar, end| match function.limit(axis, end) {
        Some(LimitValue::Finite(value)) => Ok(value),
        _ => Err(Failure::NoRule),
    };
    // Where the logarithm is infinite, a zero of the antiderivative outweighs it.
    if let Some(index) = limits.iter().position(Option::is_none) {
        antiderivative = &antiderivative - value(&antiderivative, ends[index])?;
    }
    let whole = &antiderivative * Scalar::from(kernel).power(degree);
    let boundary = |index: usize| match (value(&antiderivative, ends[index]), &limits[index]) {
        (Ok(factor), _) if factor.is_zero() => Ok(factor),
        (Ok(factor), Some(limit)) => Ok(factor * limit.power(degree)),
        _ => value(&whole, ends[index]),
    };
    let remaining = &line.integrand - whole.derivative(axis);
    Ok(boundary(1)? - boundary(0)? + line.then(&remaining, axis).map_err(Failure::of_term)?)
}
