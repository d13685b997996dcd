//! Products of polynomials known to be irreducible must come apart into exactly those.

use std::sync::LazyLock;

use dashu_int::{IBig, UBig};

use super::{factor, factor_integer};
use crate::budget::{Budget, Stop};
use crate::poly::modular::Random;
use crate::poly::{Monomial, Poly, Traits, Variable};

static VARIABLES: LazyLock<[Variable; 26]> = LazyLock::new(|| {
    std::array::from_fn(|_| Variable::fresh(0, Traits::default(), Default::default()))
});

/// Reads terms such as `3xxy -1z +2`, where each letter is a variable.
fn read(text: &str) -> Poly {
    let term = |term: &str| {
        let (number, letters) = term.split_at(term.find(char::is_alphabetic).unwrap_or(term.len()));
        let variable = |letter: u8| Poly::variable(VARIABLES[usize::from(letter - b'a')]);
        let coefficient = Poly::constant(number.parse::<IBig>().unwrap_or(IBig::ONE));
        letters
            .bytes()
            .fold(coefficient, |all, l| &all * &variable(l))
    };
    text.split(' ').fold(Poly::zero(), |sum, t| &sum + &term(t))
}

fn assert_splits(irreducibles: &[(Poly, u32)]) {
    let mut expected: Vec<(Poly, u32)> = Vec::new();
    let mut product = Poly::constant(-6);
    for (poly, exponent) in irreducibles {
        let poly = poly.clone().into_primitive().1;
        product = &product * &poly.pow(*exponent);
        match expected.iter_mut().find(|(known, _)| *known == poly) {
            Some((_, total)) => *total += exponent,
            None => expected.push((poly, *exponent)),
        }
    }
    let found = factor(&product);
    assert_eq!(found.content, IBig::from(-6));
    assert_eq!(found.factors.len(), expected.len(), "{expected:?}");
    assert!(
        expected.iter().all(|f| found.factors.contains(f)),
        "{expected:?}"
    );
}

fn degrees(poly: &Poly) -> Vec<u32> {
    let factors = factor(poly).factors;
    let product = factors
        .iter()
        .fold(Poly::one(), |all, (f, e)| &all * &f.pow(*e));
    assert_eq!(product, *poly);
    let mut degrees: Vec<u32> = factors.iter().map(|f| f.0.degree(VARIABLES[0])).collect();
    degrees.sort_unstable();
    degrees
}

/// Irreducible by Eisenstein's criterion at 2, in a random variable with an odd leading term.
fn eisenstein(random: &mut Random, variables: usize, terms: u64, bits: usize) -> Poly {
    let main = VARIABLES[random.below(variables as u64) as usize];
    let degree = 1 + random.below(3) as u32;
    let others: Vec<_> = VARIABLES[..variables]
        .iter()
        .filter(|&&v| v != main)
        .collect();
    let term = |random: &mut Random, power: u32, coefficient: IBig| {
        let mut monomial = Monomial::from_slice(&[(main, power)]);
        for &&variable in &others {
            if random.below(others.len() as u64) < 2 {
                monomial.push((variable, random.below(3) as u32));
            }
        }
        monomial.retain(|power| power.1 > 0);
        (monomial, coefficient)
    };
    // The lone constant term of the lowest coefficient rules out a content.
    let mut all = vec![
        (Monomial::new(), IBig::from(2)),
        term(random, degree, IBig::from(3)),
    ];
    for _ in 0..terms {
        let power = 1 + random.below(degree.into()) as u32;
        let coefficient = (IBig::from(random.below(19)) - 9) << (1 + bits);
        all.push(term(random, power, coefficient + 2));
    }
    Poly::from_terms(all)
}

#[test]
fn the_denominators_of_geometry_come_apart() {
    let irreducibles = [
        "rr aacc",
        "x -1y",
        "x y",
        "1 xx yy zz",
        "rr -2mr aa",
        "1 -1pq",
        "r",
        "1 -1c",
        "xx -2yy",
        "xxxx 1",
        "xxyy xx yy",
        "ax by cz",
    ]
    .map(read);
    let mut random = Random::default();
    for _ in 0..150 {
        let mut pick = |_| {
            let poly = irreducibles[random.below(12) as usize].clone();
            (poly, 1 + random.below(3) as u32)
        };
        assert_splits(&[0, 1, 2].map(&mut pick));
    }
    assert_splits(&[(read("x 3y"), 150)]);
}

#[test]
fn random_products_come_apart() {
    let mut random = Random::default();
    for case in 0..400 {
        let variables = [1, 2, 3, 5, 9, 26][case % 6];
        let bits = [0, 0, 0, 20, 70][case % 5];
        let factors: Vec<_> = (0..1 + case % 4)
            .map(|index| {
                let terms = random.below(6);
                let exponent = 1 + random.below(3 - index.min(2) as u64) as u32;
                (eisenstein(&mut random, variables, terms, bits), exponent)
            })
            .collect();
        assert_splits(&factors);
    }
}

#[test]
fn a_small_factor_is_found_beside_a_large_one() {
    let mut random = Random::default();
    let large = eisenstein(&mut random, 12, 3000, 0);
    let small = read("1 aa bb cc dd ee ff gg hh ii jj kk ll");
    assert_splits(&[(large, 1), (small, 1)]);
}

#[test]
fn binomials_follow_capelli_and_the_cyclotomic_polynomials() {
    let power = |n| Poly::variable(VARIABLES[0]).pow(n);
    let totients = [1, 2, 4, 6, 8, 12, 24, 48];
    assert_eq!(degrees(&(&power(105) - &read("b").pow(105))), totients);
    assert_eq!(degrees(&(&power(12) + &read("4096"))), [4, 8]);
    assert_eq!(degrees(&read("aaaa 4bbbb")), [2, 2]);
    assert_eq!(degrees(&read("4aaaa 1")), [2, 2]);
    assert_eq!(degrees(&read("aaaaaa -8")), [2, 4]);
    assert_eq!(degrees(&(&power(5000) + &read("2"))), [5000]);
}

#[test]
fn what_splits_modulo_every_prime_may_be_irreducible() {
    // The minimal polynomial of √2 + √3 + √5, and the same for roots of three variables.
    assert_eq!(degrees(&read("aaaaaaaa -40aaaaaa 352aaaa -960aa 576")), [8]);
    assert_eq!(degrees(&read("aaaa -2aab -2aac bb -2bc cc")), [4]);
    // The determinant of a circulant matrix has one factor for each divisor of its size.
    assert_eq!(degrees(&read("aaa bbb ccc -3abc")), [1, 2]);
}

#[test]
fn factoring_can_be_cancelled() {
    let poly = &read("1 x y z").pow(6) * &read("2 xy z").pow(5);
    let budget = Budget::default();
    budget.cancel();
    assert_eq!(budget.run(|| factor(&poly)).err(), Some(Stop::Cancelled));
}

#[test]
fn integers_split_into_primes() {
    let check = |expected: &[(u128, u32)]| {
        let expected: Vec<_> = expected.iter().map(|&(p, e)| (UBig::from(p), e)).collect();
        let number = expected.iter().map(|(p, e)| p.pow(*e as usize)).product();
        assert_eq!(factor_integer(&number), expected);
    };
    check(&[]);
    check(&[(2, 10), (3, 3), (5, 1), (7, 1)]);
    check(&[(4093, 1), (4099, 2), (4111, 1)]);
    // The sixth Fermat number, a strong pseudoprime to the first nine bases, and Mersenne primes.
    check(&[(274_177, 1), (67_280_421_310_721, 1)]);
    check(&[(149_491, 1), (747_451, 1), (34_233_211, 1)]);
    check(&[(8191, 1), ((1 << 89) - 1, 3)]);
}
