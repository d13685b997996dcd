//! Shorter spellings of a factored scalar. Each step keeps the value exactly.

use std::collections::BTreeMap;

use dashu_int::IBig;

use super::atom::Atoms;
use super::fourier::use_multiple_angles;
use super::hyperbolic::use_hyperbolic;
use crate::order::OrderBy;
use crate::poly::{Monomial, Poly};
use crate::scalar::{Factored, Kernel, Rational, Scalar, Variable, Wave, without_whole_powers};

/// The longest polynomial that is multiplied out in search of a shorter spelling.
pub(super) const SHORT: usize = 64;

/// With `may_merge`, factors are multiplied together too where that saves terms.
pub(super) fn shorten(factored: &mut Factored, atoms: &mut Atoms, may_merge: bool) {
    let mut variables: Vec<_> = factored
        .pieces
        .iter()
        .flat_map(|(p, _)| p.variables())
        .collect();
    variables.sort_unstable();
    variables.dedup();
    variables.retain(|&variable| !atoms.is_written(variable));
    variables.order_by_cached_key(|&variable| atoms.get(variable).order.clone());
    let cosines = variables
        .iter()
        .filter_map(|variable| variable.cosine_and_sine());
    let mut angles: Vec<[Variable; 2]> = Vec::new();
    for angle in cosines {
        if !angles.contains(&angle) {
            angles.push(angle);
        }
    }
    if may_merge {
        while merge_a_pair(factored, |piece| {
            piece
                .variables()
                .iter()
                .all(|v| atoms.is_written(*v) || !is_exponential(*v))
        }) {}
        use_multiple_angles(factored, &angles, atoms);
    }
    for variable in variables {
        use_hyperbolic(factored, variable, atoms);
    }
    if may_merge {
        while merge_a_pair(factored, |_| true) {}
    }
    for (piece, exponent) in std::mem::take(&mut factored.pieces) {
        let respelled = angles
            .iter()
            .fold(piece, |piece, &angle| use_sines(&piece, angle));
        factored.push(join_logarithms(&respelled, atoms), exponent);
    }
}

pub(super) fn expand_numerator(factored: &mut Factored) {
    let above = factored
        .pieces
        .extract_if(.., |(_, exponent)| *exponent > 0);
    let product = above.fold(Poly::one(), |all, (piece, e)| &all * &piece.pow(e as u32));
    let product = without_whole_powers(product);
    if product.len() > 1 {
        let (above, below) = std::mem::take(&mut factored.coefficient).into_parts();
        factored.coefficient = Rational::from_parts(IBig::ONE, below);
        factored.pieces.push((product.scaled(&above), 1));
    } else {
        factored.push(product, 1);
    }
}

fn is_exponential(variable: Variable) -> bool {
    matches!(
        variable.kernel(),
        Kernel::Wave {
            function: Wave::Exp,
            ..
        }
    )
}

/// Writes `log a − log b` as `log(a/b)`, for arguments that are not negative.
fn join_logarithms(poly: &Poly, atoms: &mut Atoms) -> Poly {
    let argument = |variable: Variable, atoms: &mut Atoms| match atoms.get(variable).kernel {
        Some(Kernel::Log(argument)) if argument.sign().is_non_negative() => Some(&**argument),
        _ => None,
    };
    let variables = poly.variables().into_iter();
    let logarithms: Vec<_> = variables
        .filter_map(|v| Some((v, argument(v, atoms)?)))
        .collect();
    if logarithms.len() < 2 {
        return poly.clone();
    }
    let mut terms = Vec::new();
    /// A logarithm, its argument and its sign.
    type Logarithm<'a> = (Variable, &'a Scalar, IBig);
    let mut groups: BTreeMap<(Monomial, IBig), Vec<Logarithm>> = BTreeMap::new();
    for (monomial, coefficient) in poly.terms() {
        let find = |variable| logarithms.iter().find(|(own, _)| *own == variable);
        let (own, rest): (Monomial, Monomial) = monomial
            .iter()
            .copied()
            .partition(|power| find(power.0).is_some());
        match own[..] {
            [(variable, 1)] if let Some((_, argument)) = find(variable) => {
                let sign = coefficient.signum();
                groups
                    .entry((rest, coefficient * &sign))
                    .or_default()
                    .push((variable, argument, sign));
            }
            _ => terms.push((monomial, coefficient)),
        }
    }
    for ((mut monomial, size), group) in groups {
        // The sign of the argument with the newest symbol stays in front.
        let (first, _, front) = group
            .iter()
            .max_by_key(|(_, argument, _)| (argument.symbols().pop(), argument.size()))
            .expect("a group has a term");
        let power = |(_, argument, sign): &(_, &Scalar, IBig)| {
            argument
                .pow(if sign == front { 1 } else { -1 })
                .unwrap_or_default()
        };
        let joined = if group.len() == 1 {
            *first
        } else {
            match group.iter().map(power).product::<Scalar>() {
                argument if argument.is_one() => continue,
                argument => atoms.written("log", &argument),
            }
        };
        monomial.push((joined, 1));
        terms.push((monomial, size * front));
    }
    Some(Poly::from_terms(terms))
        .filter(|joined| !joined.is_zero())
        .unwrap_or_else(|| poly.clone())
}

/// Multiplies two pieces together if the product is no longer than the longer one.
pub(super) fn merge_a_pair(factored: &mut Factored, wanted: impl Fn(&Poly) -> bool) -> bool {
    let short = |(piece, _): &&(Poly, i32)| (2..=SHORT).contains(&piece.len()) && wanted(piece);
    let pieces: Vec<_> = factored.pieces.iter().filter(short).collect();
    let pairs = pieces
        .iter()
        .enumerate()
        .flat_map(|(i, a)| pieces[..i].iter().map(move |b| (*a, *b)));
    let products = pairs
        .filter(|(a, b)| a.1 == b.1)
        .map(|(a, b)| (without_whole_powers(&a.0 * &b.0), a, b));
    let shorter = products.filter(|(product, a, b)| product.len() <= a.0.len().max(b.0.len()));
    let best = shorter.min_by_key(|(product, a, b)| (product.len(), a.0.len() + b.0.len()));
    let Some((product, a, b)) = best.map(|(product, a, b)| (product, a.clone(), b.clone())) else {
        return false;
    };
    factored.push(a.0, -a.1);
    factored.push(b.0, -b.1);
    factored.push(product, a.1);
    true
}

/// The shorter of the spellings of a polynomial in one cosine, where `square` is `1 − cos²` or
/// `cosh² − 1`, and `back` gives the squared cosine in the sine.
pub(super) fn in_either(
    mut poly: Poly,
    [cosine, sine]: [Variable; 2],
    square: &Poly,
    back: &Poly,
) -> Poly {
    let mut sines = 0;
    while let Some(quotient) = poly.divide_exact(square) {
        poly = quotient;
        sines += 2;
    }
    let lowest = poly.lowest_degree(cosine);
    poly.divide_by_power(cosine, lowest);
    let other = poly.replace_power(cosine, 2, back);
    let best = if other.len() < poly.len() {
        other
    } else {
        poly
    };
    &best * &(&Poly::variable(cosine).pow(lowest) * &Poly::variable(sine).pow(sines))
}

/// Respells the coefficient of each monomial in the other variables.
pub(super) fn by_coefficient(
    poly: &Poly,
    variable: Variable,
    mut respell: impl FnMut(Poly) -> Poly,
) -> Poly {
    let mut groups: BTreeMap<Monomial, Vec<(Monomial, IBig)>> = BTreeMap::new();
    for (monomial, coefficient) in poly.terms() {
        let (own, others) = monomial.into_iter().partition(|power| power.0 == variable);
        groups.entry(others).or_default().push((own, coefficient));
    }
    let mut terms = Vec::with_capacity(poly.len());
    for (others, mut own) in groups {
        if own.len() > 1 {
            own = respell(Poly::from_terms(own)).terms().collect();
        }
        for (monomial, coefficient) in own {
            let mut product = others.clone();
            for (variable, exponent) in monomial {
                match product.iter_mut().find(|power| power.0 == variable) {
                    Some(power) => power.1 += exponent,
                    None => product.push((variable, exponent)),
                }
            }
            terms.push((product, coefficient));
        }
    }
    Poly::from_terms(terms)
}

/// Writes `sin²` wherever that saves a term.
pub(super) fn use_sines(poly: &Poly, angle @ [cosine, sine]: [Variable; 2]) -> Poly {
    if poly.degree(cosine) < 2 {
        return poly.clone();
    }
    let complement = |variable| &Poly::one() - &Poly::monomial(&[(variable, 2)]);
    let (square, back) = (complement(cosine), complement(sine));
    by_coefficient(poly, cosine, |own| in_either(own, angle, &square, &back))
}

/// Takes out the pieces on one side of the fraction line that pass `wanted`, multiplied out.
pub(super) fn take_side(
    factored: &mut Factored,
    side: i32,
    wanted: impl Fn(&Poly) -> bool,
) -> Option<Poly> {
    let mut product = Poly::one();
    for (piece, exponent) in factored
        .pieces
        .extract_if(.., |(p, e)| e.signum() == side && wanted(p))
    {
        for _ in 0..exponent.abs() {
            product = Some(without_whole_powers(&product * &piece))
                .filter(|product| product.len() <= SHORT)?;
        }
    }
    Some(product)
}

/// The number of terms in bracketed sums.
pub(super) fn clutter(factored: &Factored) -> usize {
    factored
        .pieces
        .iter()
        .map(|(piece, _)| piece.len())
        .filter(|&len| len > 1)
        .sum()
}
