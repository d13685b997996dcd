//! Factoring in one variable (Zassenhaus): split modulo a small prime, lift, recombine.

use dashu_int::IBig;
use dashu_int::ops::{SquareRootRem, UnsignedAbs};

use super::finite;
use crate::budget;
use crate::poly::Dense;
use crate::poly::dense::balanced;
use crate::poly::modular::{PrimeField, Residues};

/// The irreducible factors of a polynomial of positive degree, with their multiplicities.
pub(super) fn factor(poly: &Dense) -> Vec<(Dense, u32)> {
    let mut factors = Vec::new();
    for (part, multiplicity) in poly.primitive().square_free_parts() {
        factors.extend(square_free(part).into_iter().map(|f| (f, multiplicity)));
    }
    factors
}

/// The irreducible factors of a primitive square-free polynomial.
pub(super) fn square_free(poly: Dense) -> Vec<Dense> {
    match poly.coefficients() {
        [_, _] => vec![poly],
        [c, b, a] => {
            let discriminant: IBig = b * b - 4 * a * c;
            let (root, rest) = (&discriminant).unsigned_abs().sqrt_rem();
            if discriminant < IBig::ZERO || !rest.is_zero() {
                return vec![poly];
            }
            let linear = |constant| Dense::from_iter([constant, 2 * a]).primitive();
            vec![linear(b - &root), linear(b + &root)]
        }
        [constant, rest @ ..] if constant.is_zero() => {
            let mut factors = square_free(rest.iter().cloned().collect());
            factors.push(Dense::from_residues(&[0, 1]));
            factors
        }
        _ => zassenhaus(poly),
    }
}

/// Factors modulo the best of a few small primes, lifts by Hensel's lemma until the modulus bounds
/// the coefficients, and tries products of the lifted factors.
fn zassenhaus(poly: Dense) -> Vec<Dense> {
    let degree = poly.degree();
    // The degrees that a true factor may have, by the splittings seen so far.
    let mut possible = vec![true; degree + 1];
    let mut fewest: Option<(usize, PrimeField, Vec<_>)> = None;
    let fields = (3..)
        .filter_map(PrimeField::new)
        .inspect(|_| budget::poll());
    let images = fields.filter_map(|field| Some((field, poly.square_free_image(field)?)));
    for (tried, (field, image)) in images.enumerate() {
        let products = finite::by_degree(field, image);
        let mut sums = vec![false; degree + 1];
        sums[0] = true;
        let mut count = 0;
        for (product, step) in &products {
            for _ in 0..(product.len() - 1) / step {
                count += 1;
                (*step..=degree)
                    .rev()
                    .for_each(|d| sums[d] |= sums[d - step]);
            }
        }
        possible.iter_mut().zip(sums).for_each(|(p, sum)| *p &= sum);
        if !possible[1..degree].contains(&true) {
            return vec![poly];
        }
        if fewest.as_ref().is_none_or(|best| count < best.0) {
            fewest = Some((count, field, products));
        }
        // Recombination is exponential in the count, so a high one is worth more primes.
        if fewest
            .as_ref()
            .is_some_and(|best| tried >= best.0.clamp(3, 24))
        {
            break;
        }
    }
    let (_, field, products) = fewest.expect("almost every prime keeps it square-free");
    let split = |(product, degree)| finite::of_equal_degree(field, product, degree);
    let images: Vec<Residues> = products.into_iter().flat_map(split).collect();

    // Mignotte's bound on a factor scaled to the leading coefficient of `poly`, with its sign.
    let bits = poly.bits() + degree + degree.ilog2() as usize + 2;
    let mut exponents = vec![bits.div_ceil(field.prime().ilog2() as usize)];
    while let Some(&exponent @ 2..) = exponents.last() {
        exponents.push(exponent.div_ceil(2));
    }
    let power = |&exponent: &usize| IBig::from(field.prime()).pow(exponent);
    let moduli: Vec<IBig> = exponents.iter().rev().map(power).collect();
    let mut inverse = IBig::from(field.inverse(field.residue(poly.leading())));
    for modulus in &moduli {
        inverse = &inverse * (2 - &inverse * poly.leading()) % modulus;
    }
    let modulus = &moduli[moduli.len() - 1];
    let mut lifted = Vec::new();
    let monic = poly.scaled(&inverse).balanced(modulus);
    lift(field, monic, &images, &moduli, &mut lifted);
    recombine(poly, lifted, modulus, &possible)
}

/// Lifts the factors of a monic polynomial through `moduli`, each dividing the square of the last.
fn lift(
    field: PrimeField,
    poly: Dense,
    images: &[Residues],
    moduli: &[IBig],
    out: &mut Vec<Dense>,
) {
    if images.len() == 1 {
        return out.push(poly);
    }
    let (first, second) = images.split_at(images.len() / 2);
    let [left, right] =
        [first, second].map(|half| half.iter().fold(vec![1], |all, f| field.product(&all, f)));
    let inverse = field.inverse_modulo(&left, &right);
    let mut inverse = Dense::from_residues(&inverse.expect("the image is square-free"));
    let [mut left, mut right] = [left, right].map(|half| Dense::from_residues(&half));
    for (step, modulus) in moduli.iter().enumerate().skip(1) {
        let divide = |dividend: &Dense, divisor: &Dense| {
            let digit = |top: &IBig| Some(top % modulus);
            let (quotient, rest) = dividend.divide_by(divisor, digit).expect("no digit fails");
            (quotient, rest.balanced(modulus))
        };
        let error = divide(&poly, &right).1;
        right = right.plus(&divide(&error.times(&inverse), &right).1);
        left = divide(&poly, &right).0;
        if step + 1 < moduli.len() {
            let unit = divide(&left.times(&inverse), &right).1;
            let correction = Dense::from_residues(&[2]).minus(&unit);
            inverse = divide(&inverse.times(&correction), &right).1;
        }
    }
    lift(field, left, first, moduli, out);
    lift(field, right, second, moduli, out);
}

/// Finds the subsets of the `lifted` factors that give true ones, smallest first.
fn recombine(
    mut poly: Dense,
    mut lifted: Vec<Dense>,
    modulus: &IBig,
    possible: &[bool],
) -> Vec<Dense> {
    let mut factors = Vec::new();
    let mut subset = vec![0];
    while 2 * subset.len() <= lifted.len() {
        budget::spend(8 * subset.len());
        let chosen = || subset.iter().map(|&index| &lifted[index]);
        let constant_fits = || {
            let start = poly.leading().clone();
            let constant = chosen().fold(start, |all, f| all * &f.coefficients()[0] % modulus);
            let constant = balanced(&constant, modulus);
            !constant.is_zero() && (poly.leading() * &poly.coefficients()[0] % constant).is_zero()
        };
        if possible[chosen().map(Dense::degree).sum::<usize>()] && constant_fits() {
            let start = Dense::from_iter([poly.leading().clone()]);
            let product = chosen().fold(start, |all, f| all.times(f).balanced(modulus));
            let candidate = product.primitive();
            if let Some(quotient) = poly.divide_exact(&candidate) {
                poly = quotient;
                factors.push(candidate);
                subset.iter().rev().for_each(|&i| drop(lifted.remove(i)));
                subset = (0..subset.len()).collect();
                continue;
            }
        }
        let size = subset.len();
        match (0..size).rfind(|&place| subset[place] + size - place < lifted.len()) {
            Some(place) => {
                let next = subset[place] + 1;
                subset.splice(place.., next..next + size - place);
            }
            None => subset = (0..=size).collect(),
        }
    }
    factors.push(poly);
    factors
}
