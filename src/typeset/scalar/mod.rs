//! Scalars as a textbook prints them: factored, and in the shortest of several spellings.

mod atom;
mod fourier;
mod hyperbolic;
mod product;
mod respell;
mod sum;

use dashu_int::ops::Abs;

use super::{Node, Operator, TermSign};
use crate::budget;
use crate::order::OrderBy;
use crate::scalar::{Factored, Rational, Scalar, Variable};
use atom::Atoms;

/// How far to factor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// Factors, with pairs such as `(x − y)(x + y)` multiplied back where that is shorter.
    #[default]
    Short,
    Factored,
    /// The numerator multiplied out, over a factored denominator.
    Expanded,
}

pub(crate) fn scalar(value: &Scalar, spelling: Spelling) -> Node {
    sum_of(vec![signed(value, spelling)])
}

/// A scalar with its leading minus apart, for use as a term.
pub(crate) fn signed(value: &Scalar, spelling: Spelling) -> (TermSign, Node) {
    /// Past this many terms, other spellings are not tried.
    const LARGEST_RESPELLED: usize = 3_000;
    if let Some(rational) = value.as_rational() {
        return rational_term(rational);
    }
    if spelling == Spelling::Short
        && let Some(parts) = shorter_parts(value)
    {
        let terms = parts.iter().flat_map(|part| match signed(part, spelling) {
            (TermSign::Plus, Node::Sum(terms)) => terms,
            term => vec![term],
        });
        return (TermSign::Plus, Node::Sum(terms.collect()));
    }
    let mut atoms = Atoms::default();
    let respells = value.size() <= LARGEST_RESPELLED;
    let coarse = Some(value).filter(|_| respells).map(Scalar::coarsened);
    let value = coarse
        .as_ref()
        .filter(|coarse| coarse.size() <= value.size())
        .unwrap_or(value);
    let mut factored: Factored = value.factored();
    product::collect_roots(&mut factored);
    if respells {
        respell::shorten(&mut factored, &mut atoms, spelling);
    }
    if spelling == Spelling::Expanded {
        respell::expand_numerator(&mut factored);
    }
    product::of_factors(factored, &mut atoms)
}

/// Splits a long fraction by the powers of one parameter, if much cancels in the parts. That
/// keeps a cosmological constant apart from the curvature of a mass.
fn shorter_parts(value: &Scalar) -> Option<Vec<Scalar>> {
    const SHORTEST_SPLIT: usize = 16;
    let denominator = value.denominator_factors();
    if value.numerator_size() < SHORTEST_SPLIT
        || denominator.iter().all(|(factor, _)| factor.len() == 1)
    {
        return None;
    }
    let is_parameter = |variable: &Variable| {
        variable
            .symbol()
            .is_some_and(|symbol| symbol.owner.is_none())
    };
    let parameters = value.variables().into_iter().filter(is_parameter).collect();
    let splits = budget::parallel_map(parameters, |parameter| {
        let mut parts = value
            .parts_by_power(parameter)
            .filter(|parts| (2..=4).contains(&parts.len()))?;
        parts.order_by_key(Scalar::numerator_size);
        let (size, whole) = (
            parts.iter().map(Scalar::numerator_size).sum::<usize>(),
            value.numerator_size(),
        );
        let frees_a_term = parts[0].numerator_size() == 1 && size + SHORTEST_SPLIT / 4 <= whole;
        (frees_a_term || 2 * size <= whole).then_some((size, parts))
    });
    splits
        .into_iter()
        .flatten()
        .min_by_key(|(size, _)| *size)
        .map(|(_, parts)| parts)
}

/// `coefficient · basis` as a term of a form, tensor or algebra element.
pub(crate) fn term(coefficient: &Scalar, basis: Node, spelling: Spelling) -> (TermSign, Node) {
    let (sign, node) = signed(coefficient, spelling);
    let mut factors = match node {
        Node::Number(digits) if digits == "1" => return (sign, basis),
        Node::Product(Operator::Times, factors) => factors,
        other => vec![other],
    };
    factors.push(basis);
    (sign, Node::Product(Operator::Times, factors))
}

/// The sum of signed terms: `0` if there are none, and no sum at all for a single positive one.
pub(crate) fn sum_of(mut terms: Vec<(TermSign, Node)>) -> Node {
    match &terms[..] {
        [] => Node::number(0),
        [(TermSign::Plus, _)] => terms.remove(0).1,
        _ => Node::Sum(terms),
    }
}

fn rational_term(value: &Rational) -> (TermSign, Node) {
    let above = Node::number(value.numerator().abs());
    let node = match value.denominator() {
        one if one.is_one() => above,
        below => Node::Fraction(Box::new(above), Box::new(Node::number(below))),
    };
    (TermSign::minus_if(*value < Rational::ZERO), node)
}
