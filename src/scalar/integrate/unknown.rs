//! Total derivatives of expressions in unknown functions.

use super::line::Line;
use super::{Failure, Outcome, range, rational};
use crate::scalar::{Kernel, Range, Scalar, Substitution, Symbol, Variable};

/// The order of an unknown function of the axis itself, and its derivative of one order less.
fn lowered(kernel: Variable, axis: Variable) -> Option<(u32, Variable)> {
    let Kernel::Unknown {
        function,
        arguments,
        orders,
    } = kernel.kernel()
    else {
        return None;
    };
    let place = arguments
        .iter()
        .position(|argument| argument.depends_on(axis))?;
    let (arguments, mut lower) = (
        arguments
            .iter()
            .map(|a| Scalar::clone(a))
            .collect::<Vec<_>>(),
        orders.clone(),
    );
    lower[place] = orders[place].checked_sub(1)?;
    let below = function.apply(&arguments, lower);
    below
        .derivative(axis)
        .same_as(&kernel.into())
        .then_some((orders[place], below.as_variable()?))
}

/// Takes away one derivative after another, each removing the highest that is left.
pub(super) fn total_derivative(line: &Line) -> Outcome {
    const MOST_STEPS: usize = 32;
    let (axis, mut rest, mut antiderivative) = (line.axis, line.integrand.clone(), Scalar::zero());
    for step in 0..MOST_STEPS {
        let kernels = rest.variables().into_iter();
        let Some(((_, below), kernel)) = kernels.filter_map(|k| Some((lowered(k, axis)?, k))).max()
        else {
            if step == 0 {
                break;
            }
            let at = |end: &Option<Scalar>| {
                Outcome::Ok(antiderivative.substitute(axis, end.as_ref().ok_or(Failure::NoRule)?)?)
            };
            let change = at(&range(axis).upper)? - at(&range(axis).lower)?;
            return Ok(change + line.then(&rest, axis).map_err(Failure::of_term)?);
        };
        let Ok([_, factor]) =
            <[Scalar; 2]>::try_from(rest.coefficients_in(kernel).unwrap_or_default())
        else {
            break;
        };
        let letter = Symbol::auxiliary(Range::default());
        let factor = Substitution::new([(below, letter.into())]).apply(&factor)?;
        if !factor.kernels_of(letter).is_empty() {
            break;
        }
        let (part, remainder) = rational::reduce(&factor, letter)?;
        let part = part.substitute(letter, &below.into())?;
        if !remainder.is_zero() || !is_smooth(&part, axis) {
            break;
        }
        rest = rest - part.derivative(axis);
        antiderivative = antiderivative + part;
    }
    Err(Failure::NoRule)
}

/// Whether it is a quotient of polynomials in smooth kernels, with no zero below.
fn is_smooth(value: &Scalar, axis: Variable) -> bool {
    let is_entire = |kernel: &Variable| {
        matches!(
            kernel.kernel(),
            Kernel::Symbol(_) | Kernel::Unknown { .. } | Kernel::Wave { .. }
        ) && kernel
            .kernel()
            .arguments()
            .iter()
            .all(|argument| argument.denominator_factors().is_empty())
    };
    let mut divisors = value
        .denominator_factors()
        .into_iter()
        .map(|(q, _)| Scalar::from(q));
    value
        .kernels()
        .iter()
        .filter(|kernel| kernel.depends_on(axis))
        .all(is_entire)
        && divisors.all(|divisor| !divisor.depends_on(axis) || divisor.sign().is_strict())
}
