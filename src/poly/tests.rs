//! The packed fast paths against schoolbook arithmetic on exponent vectors.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use dashu_int::IBig;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::probe::Probe;
use super::{Monomial, Poly, Traits, Variable};
use crate::budget::{Budget, Limit, Stop};

type Schoolbook = BTreeMap<Vec<u32>, IBig>;

const COUNT: usize = 60;
static VARIABLES: LazyLock<Vec<Variable>> = LazyLock::new(|| {
    (0..COUNT)
        .map(|_| Variable::fresh(0, Traits::default(), Default::default()))
        .collect()
});

fn collect(terms: impl IntoIterator<Item = (Vec<u32>, IBig)>) -> Schoolbook {
    let mut sum = Schoolbook::new();
    for (exponents, coefficient) in terms {
        *sum.entry(exponents).or_default() += coefficient;
    }
    sum.retain(|_, coefficient| !coefficient.is_zero());
    sum
}

fn pack(terms: &Schoolbook) -> Poly {
    Poly::from_terms(terms.iter().map(|(exponents, coefficient)| {
        let powers = VARIABLES.iter().copied().zip(exponents.iter().copied());
        (
            powers.filter(|power| power.1 > 0).collect::<Monomial>(),
            coefficient.clone(),
        )
    }))
}

/// Also checks the invariant.
fn unpack(poly: &Poly) -> Schoolbook {
    assert!(poly.monomials().is_sorted_by(|a, b| a > b));
    assert!(poly.packed.iter().all(|word| word & poly.layout.guard == 0));
    let terms = collect(poly.terms().map(|(monomial, coefficient)| {
        let exponent = |v: &Variable| monomial.iter().find(|p| p.0 == *v).map_or(0, |p| p.1);
        (VARIABLES.iter().map(exponent).collect(), coefficient)
    }));
    assert_eq!(terms.len(), poly.len());
    terms
}

/// Polynomials that reach every width of monomial and of coefficient.
fn polynomials() -> impl Strategy<Value = Schoolbook> {
    let shape = (
        prop::sample::select(vec![1, 2, 3, 12, 20, 40, COUNT]),
        prop::sample::select(vec![2u32, 4, 16, 300]),
        prop::sample::select(vec![0usize, 0, 25, 55, 58, 130]),
    );
    shape.prop_flat_map(|(variables, degree, shift)| {
        let term = (
            prop::collection::vec(0..degree, variables),
            -32i64..32,
            -1i64..2,
        )
            .prop_map(move |(mut exponents, high, low)| {
                exponents.resize(COUNT, 0);
                (exponents, (IBig::from(high) << shift) + low)
            });
        prop::collection::vec(term, 0..18).prop_map(collect)
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7), cases: 150, failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn sums_and_products_match_schoolbook(a in polynomials(), b in polynomials()) {
        let difference = a.clone().into_iter().chain(b.iter().map(|(e, c)| (e.clone(), -c)));
        prop_assert_eq!(unpack(&(&pack(&a) - &pack(&b))), collect(difference));
        let product = a.iter().flat_map(|(e, c)| {
            b.iter().map(move |(f, d)| (e.iter().zip(f).map(|(x, y)| x + y).collect(), c * d))
        });
        prop_assert_eq!(unpack(&(&pack(&a) * &pack(&b))), collect(product));
    }

    #[test]
    fn division_undoes_multiplication(a in polynomials(), b in polynomials()) {
        let divisor = pack(&b);
        prop_assume!(!divisor.is_constant());
        let product = &pack(&a) * &divisor;
        prop_assert_eq!(product.divide_exact(&divisor).map(|q| unpack(&q)), Some(a));
        prop_assert!((&product + &Poly::one()).divide_exact(&divisor).is_none());
        let variable = divisor.variables()[0];
        let image = Probe::new(&divisor).image(variable).monic();
        prop_assert!(Probe::new(&product).image(variable).multiplicity_bound(&image) >= 1);
    }

    #[test]
    fn derivative_and_content_match_schoolbook(a in polynomials()) {
        let slope = a.iter().filter(|(e, _)| e[0] > 0).map(|(e, c)| {
            ([&[e[0] - 1], &e[1..]].concat(), c * e[0])
        });
        prop_assert_eq!(unpack(&pack(&a).derivative(VARIABLES[0])), collect(slope));
        let (content, primitive) = pack(&a).into_primitive();
        prop_assert!(primitive.leading_coefficient() >= IBig::ZERO);
        prop_assert_eq!(unpack(&primitive.scaled(&content)), a);
    }
}

#[test]
fn a_huge_power_is_refused() {
    let base = &Poly::variable(VARIABLES[0]) + &Poly::one();
    let outcome = Budget::default().run(|| base.pow(100_000));
    assert_eq!(outcome.err(), Some(Stop::Exceeded(Limit::Exponent, 10_000)));
}
