//! Shorter spellings of a factored scalar. Each step keeps the value exactly.

use std::collections::BTreeMap;

use dashu_int::IBig;

use super::Spelling;
use super::atom::Atoms;
use crate::poly::{Monomial, Poly};
use crate::scalar::{Factored, Kernel, Rational, Scalar, Variable, Wave};

/// The longest polynomial that is multiplied out in search of a shorter spelling.
const SHORT: usize = 64;

pub(super) fn shorten(factored: &mut Factored, atoms: &mut Atoms, spelling: Spelling) {
    let mut variables: Vec<_> = factored
        .pieces
        .iter()
        .flat_map(|(p, _)| p.variables())
        .collect();
    variables.sort_unstable();
    variables.dedup();
    variables.sort_by_cached_key(|&variable| atoms.get(variable).order.clone());
    let cosines = variables
        .iter()
        .filter_map(|variable| variable.cosine_and_sine());
    let mut angles: Vec<[Variable; 2]> = Vec::new();
    for angle in cosines {
        if !angles.contains(&angle) {
            angles.push(angle);
        }
    }
    if spelling == Spelling::Short {
        while merge_a_pair(factored, |piece| {
            piece.variables().iter().all(|v| !is_exponential(*v))
        }) {}
        use_multiple_angles(factored, &angles, atoms);
    }
    for variable in variables {
        use_hyperbolic(factored, variable, atoms);
    }
    if spelling == Spelling::Short {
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
    let mut groups: BTreeMap<(Monomial, IBig), Vec<(Variable, &Scalar, IBig)>> = BTreeMap::new();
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
            atoms.written("log", &group.iter().map(power).product())
        };
        monomial.push((joined, 1));
        terms.push((monomial, size * front));
    }
    Poly::from_terms(terms)
}

/// Multiplies two pieces together if the product is no longer than the longer one.
fn merge_a_pair(factored: &mut Factored, wanted: impl Fn(&Poly) -> bool) -> bool {
    let short = |(piece, _): &&(Poly, i32)| (2..=SHORT).contains(&piece.len()) && wanted(piece);
    let pieces: Vec<_> = factored.pieces.iter().filter(short).collect();
    let pairs = pieces
        .iter()
        .enumerate()
        .flat_map(|(i, a)| pieces[..i].iter().map(move |b| (*a, *b)));
    let products = pairs
        .filter(|(a, b)| a.1 == b.1)
        .map(|(a, b)| (&a.0 * &b.0, a, b));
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
fn in_either(mut poly: Poly, [cosine, sine]: [Variable; 2], square: &Poly, back: &Poly) -> Poly {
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
fn by_coefficient(poly: &Poly, variable: Variable, mut respell: impl FnMut(Poly) -> Poly) -> Poly {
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
fn use_sines(poly: &Poly, angle @ [cosine, sine]: [Variable; 2]) -> Poly {
    if poly.degree(cosine) < 2 {
        return poly.clone();
    }
    let complement = |variable| &Poly::one() - &Poly::monomial(&[(variable, 2)]);
    let (square, back) = (complement(cosine), complement(sine));
    by_coefficient(poly, cosine, |own| in_either(own, angle, &square, &back))
}

/// Takes out the pieces on one side of the fraction line that pass `wanted`, multiplied out.
fn take_side(factored: &mut Factored, side: i32, wanted: impl Fn(&Poly) -> bool) -> Option<Poly> {
    let mut product = Poly::one();
    for (piece, exponent) in factored
        .pieces
        .extract_if(.., |(p, e)| e.signum() == side && wanted(p))
    {
        for _ in 0..exponent.abs() {
            product = Some(&product * &piece).filter(|product| product.len() <= SHORT)?;
        }
    }
    Some(product)
}

/// The number of terms in bracketed sums.
fn clutter(factored: &Factored) -> usize {
    factored
        .pieces
        .iter()
        .map(|(piece, _)| piece.len())
        .filter(|&len| len > 1)
        .sum()
}

/// Writes `cos(2θ)` or `sin(x + y)` where that saves terms.
fn use_multiple_angles(factored: &mut Factored, angles: &[[Variable; 2]], atoms: &mut Atoms) {
    let is_angle = |variable: &Variable| angles.iter().flatten().any(|own| own == variable);
    let has_angle = |piece: &Poly| piece.variables().iter().any(is_angle);
    let shortest = |factored: &Factored| {
        let respell = |piece: &Poly| {
            angles
                .iter()
                .fold(piece.clone(), |p, &angle| use_sines(&p, angle))
        };
        let lengths = factored
            .pieces
            .iter()
            .map(|(piece, _)| respell(piece).len());
        lengths.filter(|&len| len > 1).sum::<usize>()
    };
    if !factored
        .pieces
        .iter()
        .any(|(piece, _)| piece.len() > 1 && has_angle(piece))
    {
        return;
    }
    let mut best = shortest(factored);
    let mut offer = |factored: &mut Factored, mut other: Factored, poly: &Poly, exponent: i32| {
        let Some((sum, scale)) = fourier(poly, angles, atoms) else {
            return;
        };
        other.push(sum, exponent);
        other.push(Poly::constant(scale), -exponent);
        if shortest(&other) < best {
            best = shortest(&other);
            *factored = other;
        }
    };
    for (piece, exponent) in factored.pieces.clone() {
        if (2..=SHORT).contains(&piece.len()) && has_angle(&piece) {
            let mut other = factored.clone();
            other.push(piece.clone(), -exponent);
            offer(factored, other, &piece, exponent);
        }
    }
    for side in [1, -1] {
        let mut other = factored.clone();
        if let Some(product) = take_side(&mut other, side, has_angle) {
            offer(factored, other, &product, side);
        }
    }
}

/// A multiple of the polynomial as a sum of sines and cosines of combined angles, and the multiple.
fn fourier(poly: &Poly, angles: &[[Variable; 2]], atoms: &mut Atoms) -> Option<(Poly, IBig)> {
    /// Frequencies, and quarter turns: `cos(k·θ − q·π/2)`.
    type Harmonic = (Vec<i64>, i64);
    let place = |variable| angles.iter().position(|angle| angle.contains(&variable));
    let degree = |m: &Monomial| {
        m.iter()
            .filter(|p| place(p.0).is_some())
            .map(|p| p.1)
            .sum::<u32>()
    };
    let highest = poly
        .terms()
        .map(|(m, _)| degree(&m))
        .max()
        .filter(|&highest| highest <= 50)?;
    let mut sum: BTreeMap<(Harmonic, Monomial), IBig> = BTreeMap::new();
    for (monomial, coefficient) in poly.terms() {
        let start = coefficient << (highest - degree(&monomial)) as usize;
        let mut harmonics = BTreeMap::from([((vec![0; angles.len()], 0), start)]);
        let (own, others): (Monomial, Monomial) =
            monomial.into_iter().partition(|p| place(p.0).is_some());
        for variable in own
            .iter()
            .flat_map(|&(variable, times)| (0..times).map(move |_| variable))
        {
            let index = place(variable)?;
            let quarter = i64::from(variable == angles[index][1]);
            let mut next: BTreeMap<Harmonic, IBig> = BTreeMap::new();
            for ((frequencies, turns), value) in &harmonics {
                for step in [1, -1] {
                    let mut frequencies = frequencies.clone();
                    frequencies[index] += step;
                    *next
                        .entry((frequencies, (turns + step * quarter).rem_euclid(4)))
                        .or_default() += value;
                }
            }
            harmonics = Some(next).filter(|next| next.len() <= 16 * SHORT)?;
        }
        for ((frequencies, turns), value) in harmonics {
            let direction = frequencies
                .iter()
                .find(|&&k| k != 0)
                .map_or(0, |k| k.signum());
            let turns = if direction < 0 {
                (-turns).rem_euclid(4)
            } else {
                turns
            };
            if direction != 0 || turns % 2 == 0 {
                let frequencies = frequencies.iter().map(|k| k * direction).collect();
                *sum.entry(((frequencies, turns % 2), others.clone()))
                    .or_default() += value * (1 - turns / 2 * 2);
            }
        }
    }
    sum.retain(|_, value| !value.is_zero());
    if sum.len() > SHORT {
        return None;
    }
    let terms = sum
        .into_iter()
        .map(|(((frequencies, turns), mut monomial), value)| {
            let parts = angles
                .iter()
                .zip(&frequencies)
                .filter_map(|(a, &k)| Some(a[0].wave()?.1 * Scalar::from(k)));
            let angle: Scalar = parts.sum();
            let single = frequencies
                .iter()
                .position(|&k| k == 1)
                .filter(|_| frequencies.iter().map(|k| k.abs()).sum::<i64>() == 1);
            match single {
                Some(index) => monomial.push((angles[index][turns as usize], 1)),
                None if angle.is_zero() => {}
                None => monomial.push((
                    atoms.written(if turns == 0 { "cos" } else { "sin" }, &angle),
                    1,
                )),
            }
            (monomial, value)
        });
    Some((
        Poly::from_terms(terms.collect::<Vec<_>>()),
        IBig::ONE << highest as usize,
    ))
}

/// Writes `cosh` and `sinh` for an exponential, if no bare power of it is left over.
fn use_hyperbolic(factored: &mut Factored, exponential: Variable, atoms: &mut Atoms) {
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
