//! Exponentials written as hyperbolic functions.

use super::atom::Atoms;
use super::respell::{SHORT, by_coefficient, clutter, in_either, take_side};
use crate::poly::Poly;
use crate::scalar::Rational;
use crate::scalar::{Factored, Kernel, Scalar, Variable, Wave};
use crate::typeset::Node;

/// Writes `cosh` and `sinh` for an exponential, if no bare power of it is left over.
pub(super) fn use_hyperbolic(factored: &mut Factored, exponential: Variable, atoms: &mut Atoms) {
    let Some((Wave::Exp, argument)) = exponential.wave() else {
        return;
    };
    let is_power = argument
        .variables()
        .iter()
        .any(|v| matches!(v.kernel(), Kernel::Log(_)));
    let involves = |piece: &Poly| piece.degree(exponential) > 0;
    let weight = |(piece, exponent): &(Poly, i32)| {
        i64::from(piece.degree(exponential) + piece.lowest_degree(exponential))
            * i64::from(*exponent)
    };
    if is_power || factored.pieces.iter().map(weight).sum::<i64>() != 0 {
        return;
    }
    let is_lopsided = |(piece, _): &(Poly, i32)| {
        let parts = piece.coefficients_in(exponential);
        piece.len() > 4 && parts[0].1.len() != parts[parts.len() - 1].1.len()
    };
    if factored.pieces.iter().any(is_lopsided) {
        return;
    }
    let mut merged = factored.clone();
    let (variable, one) = (Poly::variable(exponential), Poly::one());
    let halves = [&variable - &one, &variable + &one];
    let [minus, plus] = halves.each_ref().map(|half| merged.exponent_of(half));
    if minus.signum() == plus.signum() {
        let count = minus.signum() * minus.abs().min(plus.abs());
        merged.push(&halves[0] * &halves[1], count);
        halves
            .into_iter()
            .for_each(|half| merged.push(half, -count));
    }
    let mut whole = factored.clone();
    let sides = [1, -1].map(|side| {
        Some((
            take_side(&mut whole, side, |p| p.len() > 1 && involves(p))?,
            side,
        ))
    });
    let whole = sides.into_iter().try_fold(whole, |mut whole, side| {
        side.map(|(product, side)| whole.push(product, side))?;
        Some(whole)
    });
    let candidates = std::iter::once(merged).chain(whole).map(|candidate| {
        let mut other = Factored {
            coefficient: candidate.coefficient,
            pieces: Vec::new(),
        };
        for (piece, exponent) in candidate.pieces {
            let piece = if involves(&piece) {
                centred(&piece, exponential, &argument, atoms)
            } else {
                piece
            };
            other.push(piece, exponent);
        }
        other
    });
    if let Some(best) = candidates
        .min_by_key(clutter)
        .filter(|best| clutter(best) <= clutter(factored))
    {
        *factored = best;
    }
}

/// The polynomial divided by the middle power of the exponential, in hyperbolic functions.
fn centred(poly: &Poly, exponential: Variable, argument: &Scalar, atoms: &mut Atoms) -> Poly {
    let middle = i64::from(poly.degree(exponential) + poly.lowest_degree(exponential));
    let parts = poly.coefficients_in(exponential);
    // Twice the centred exponents, and the step that they share.
    let doubled: Vec<i64> = parts
        .iter()
        .map(|(power, _)| 2 * i64::from(*power) - middle)
        .collect();
    let step = if middle % 2 == 0 { 2 } else { 1 };
    let mut pair = |doubled: i64| {
        let argument = argument * Scalar::ratio(doubled.abs(), 2);
        ["cosh", "sinh"].map(|function| atoms.written(function, &argument))
    };
    let base @ [cosh, sinh] = pair(step);
    let turn = |[cosh, sinh]: [Variable; 2], sign: i64| {
        &Poly::variable(cosh) + &Poly::variable(sinh).scaled(&sign.signum().into())
    };
    let square = &Poly::monomial(&[(cosh, 2)]) - &Poly::one();
    let (mut by_multiples, mut by_powers) = (Poly::zero(), Poly::zero());
    let has_powers = middle <= 2 * SHORT as i64;
    for ((_, part), &doubled) in parts.iter().zip(&doubled) {
        let multiple = if doubled == 0 {
            Poly::one()
        } else {
            turn(pair(doubled), doubled)
        };
        by_multiples = &by_multiples + &(part * &multiple);
        if has_powers {
            by_powers =
                &by_powers + &(part * &turn(base, doubled).pow((doubled.abs() / step) as u32));
        }
    }
    let back = &Poly::monomial(&[(sinh, 2)]) + &Poly::one();
    let by_powers = by_powers.replace_power(sinh, 2, &square);
    let by_powers = by_coefficient(&by_powers, cosh, |own| in_either(own, base, &square, &back));
    if has_powers && by_powers.len() <= by_multiples.len() {
        by_powers
    } else {
        by_multiples
    }
}

/// Writes `√(e²ˣ + 1)·e^(−x/2)` as `√2·√cosh(x)`, where that takes the bare exponential away.
pub(super) fn use_in_roots(factored: &mut Factored, atoms: &mut Atoms) {
    for (piece, exponent) in factored.pieces.clone() {
        let [variable] = piece.variables()[..] else {
            continue;
        };
        let Some(Kernel::Root { radicand, index }) =
            atoms.get(variable).kernel.filter(|_| piece.len() == 1)
        else {
            continue;
        };
        let Some(middle) = middle_exponential(radicand) else {
            continue;
        };
        let is_plain = |piece: &Poly, atoms: &mut Atoms| {
            piece.len() == 1
                && atoms
                    .get(piece.variables()[0])
                    .kernel
                    .is_some_and(|kernel| match kernel {
                        Kernel::Root { radicand, .. } => radicand.as_rational().is_some(),
                        other => matches!(
                            other,
                            Kernel::Wave {
                                function: Wave::Exp,
                                ..
                            }
                        ),
                    })
        };
        let mut other = factored.clone();
        let taken: Vec<_> = other
            .pieces
            .extract_if(.., |(piece, _)| is_plain(piece, atoms))
            .collect();
        let share = Rational::from_parts(exponent.into(), (*index).into());
        let powers = taken
            .into_iter()
            .map(|(piece, exponent)| Scalar::from(piece).pow(exponent.into()));
        let outside = powers
            .chain([middle.pow_rational(&share)])
            .product::<crate::scalar::Result<Scalar>>();
        let (Ok(outside), Ok(inside)) = (outside, radicand.divide(&middle)) else {
            continue;
        };
        if middle
            .symbols()
            .iter()
            .any(|&symbol| outside.depends_on(symbol))
        {
            continue;
        }
        other.push(piece, -exponent);
        let root = Node::Root(Box::new(atoms.scalar(&inside)), *index);
        other.push(Poly::variable(atoms.written_root(root)), exponent);
        other.multiply(&outside.coarsened().factored(), 1);
        *factored = other;
    }
}

/// `2·exp(x)` for a radicand `exp(2x) ± 1` with real `x`.
fn middle_exponential(radicand: &Scalar) -> Option<Scalar> {
    let [exponential] = radicand.variables()[..] else {
        return None;
    };
    let (Wave::Exp, argument) = exponential
        .wave()
        .filter(|(_, argument)| argument.is_real())?
    else {
        return None;
    };
    let (poly, _) = radicand.as_fraction();
    let is_balanced = poly.len() == 2
        && poly
            .terms()
            .all(|(_, coefficient)| coefficient.pow(2).is_one());
    is_balanced.then(|| {
        (argument * Scalar::ratio(poly.degree(exponential).into(), 2)).exp() * Scalar::from(2)
    })
}
