//! Products of sines and cosines written with combined angles.

use std::collections::BTreeMap;

use dashu_int::IBig;

use super::atom::Atoms;
use super::respell::{SHORT, take_side, use_sines};
use crate::poly::{Monomial, Poly};
use crate::scalar::{Factored, Kernel, Rational, Scalar, Variable};

/// Frequencies, and quarter turns: `cos(k·θ − q·π/2)`.
type Harmonic = (Vec<i64>, i64);

/// The coefficient of each harmonic times a monomial in the other variables.
type Harmonics = BTreeMap<(Harmonic, Monomial), IBig>;

/// Writes `cos(2θ)`, `sin(x + y)` or `exp(I·φ)` where that saves terms.
pub(super) fn use_multiple_angles(
    factored: &mut Factored,
    angles: &[[Variable; 2]],
    atoms: &mut Atoms,
) {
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
    let mut offer = |factored: &mut Factored, rest: Factored, poly: &Poly, exponent: i32| {
        let Some((harmonics, scale)) = fourier(poly, angles) else {
            return;
        };
        let real = (
            in_sines_and_cosines(&harmonics, angles, atoms),
            scale.clone(),
        );
        let complex = in_exponentials(&harmonics, angles, atoms).map(|sum| (sum, scale * 2));
        for (sum, scale) in std::iter::once(real).chain(complex) {
            let mut other = rest.clone();
            other.push(sum, exponent);
            other.push(Poly::constant(scale), -exponent);
            if shortest(&other) < best {
                best = shortest(&other);
                *factored = other;
            }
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
fn fourier(poly: &Poly, angles: &[[Variable; 2]]) -> Option<(Harmonics, IBig)> {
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
    let mut sum: Harmonics = BTreeMap::new();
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
    (sum.len() <= SHORT).then(|| (sum, IBig::ONE << highest as usize))
}

fn angle(frequencies: &[i64], angles: &[[Variable; 2]]) -> Scalar {
    let parts = angles
        .iter()
        .zip(frequencies)
        .filter_map(|([cosine, _], &k)| Some(cosine.wave()?.1 * Scalar::from(k)));
    parts.sum()
}

fn in_sines_and_cosines(
    harmonics: &Harmonics,
    angles: &[[Variable; 2]],
    atoms: &mut Atoms,
) -> Poly {
    let terms = harmonics
        .iter()
        .map(|(((frequencies, turns), others), value)| {
            let mut monomial = others.clone();
            let size: i64 = frequencies.iter().map(|k| k.abs()).sum();
            match frequencies.iter().position(|&k| k != 0) {
                None => {}
                Some(index) if size == 1 => monomial.push((angles[index][*turns as usize], 1)),
                Some(_) => {
                    // A difference of sums of angles may come out negative.
                    let angle = angle(frequencies, angles);
                    let is_negated = *angle.coefficient() < Rational::ZERO;
                    let (function, angle) = (
                        ["cos", "sin"][*turns as usize],
                        if is_negated { -angle } else { angle },
                    );
                    monomial.push((atoms.written(function, &angle), 1));
                    if is_negated && *turns == 1 {
                        return (monomial, -value);
                    }
                }
            }
            (monomial, value.clone())
        });
    Poly::from_terms(terms.collect::<Vec<_>>())
}

/// Twice the sum, by `2 cos A = e^(iA) + e^(−iA)` and `2 sin A = −i e^(iA) + i e^(−iA)`; `None`
/// for a sum without `I`.
fn in_exponentials(
    harmonics: &Harmonics,
    angles: &[[Variable; 2]],
    atoms: &mut Atoms,
) -> Option<Poly> {
    let unit = Kernel::ImaginaryUnit.variable();
    harmonics
        .keys()
        .find(|(_, others)| others.contains(&(unit, 1)))?;
    let mut terms = Vec::new();
    for (((frequencies, turns), others), value) in harmonics {
        for direction in [1, -1] {
            let mut monomial = others.clone();
            let exponent =
                angle(frequencies, angles) * Scalar::imaginary_unit() * Scalar::from(direction);
            monomial.extend((!exponent.is_zero()).then(|| (atoms.written("exp", &exponent), 1)));
            let sign = match (turns, monomial.iter().position(|power| power.0 == unit)) {
                (0, _) => 1,
                (_, Some(place)) => {
                    monomial.remove(place);
                    direction
                }
                (_, None) => {
                    monomial.push((unit, 1));
                    -direction
                }
            };
            terms.push((monomial, value * sign));
        }
    }
    Some(Poly::from_terms(terms))
}
