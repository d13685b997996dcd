//! A polynomial as a sum of terms in reading order.

use std::cmp::Reverse;

use dashu_int::IBig;

use super::atom::{Atoms, Rank};
use super::product;
use crate::budget;
use crate::order::OrderBy;
use crate::poly::{Monomial, Poly};
use crate::scalar::{Rational, Scalar, Variable};
use crate::typeset::{Node, TermSign};

/// The terms of a polynomial, in the order they are printed.
pub(super) struct Terms {
    terms: Vec<(Monomial, IBig)>,
    /// Whether the ranges have settled the overall sign.
    is_positive: bool,
}

impl Terms {
    /// Highest in the coordinates first, then in the functions, then in the parameters.
    /// Also tells whether the sign was flipped, to make the sum or its first term positive.
    pub(super) fn new(poly: &Poly, atoms: &mut Atoms) -> (Self, bool) {
        let mut variables = poly.variables();
        let significance = |rank| match rank {
            Rank::Coordinate => 0,
            Rank::Parameter => 2,
            Rank::Pi | Rank::ConstantRoot | Rank::ImaginaryUnit => 3,
            _ => 1,
        };
        variables.order_by_cached_key(|&variable| {
            let order = atoms.get(variable).order.clone();
            (significance(order.0), order)
        });
        let groups: Vec<usize> = variables
            .iter()
            .map(|&v| significance(atoms.get(v).order.0))
            .collect();
        let key = |monomial: &Monomial| {
            let mut key = vec![0i64; variables.len() + 4];
            for &(variable, exponent) in monomial {
                let place = variables
                    .iter()
                    .position(|&v| v == variable)
                    .expect("it occurs");
                let group = groups[place];
                let exponent = i64::from(exponent) * if group == 3 { -1 } else { 1 };
                key[place + group + 1] = exponent;
                key[groups.partition_point(|&other| other < group) + group] += exponent;
            }
            Reverse(key)
        };
        budget::spend(poly.len());
        let mut terms: Vec<_> = poly.terms().collect();
        terms.order_by_cached_key(|(monomial, _)| key(monomial));
        let sign = proven_sign(poly, &variables, atoms);
        let flipped = sign.unwrap_or(terms[0].1 < IBig::ZERO);
        let mut terms = Self {
            terms,
            is_positive: sign.is_some(),
        };
        if flipped {
            terms.negate();
        }
        (terms, flipped)
    }

    pub(super) fn negate(&mut self) {
        self.terms
            .iter_mut()
            .for_each(|(_, coefficient)| *coefficient = -&*coefficient);
    }

    /// Whether the sum reads as well with its signs reversed.
    pub(super) fn can_take_a_minus(&self, is_alone: bool) -> bool {
        (is_alone || !self.is_positive) && self.terms.iter().any(|(_, value)| *value < IBig::ZERO)
    }

    pub(super) fn len(&self) -> usize {
        self.terms.len()
    }

    pub(super) fn node(mut self, atoms: &mut Atoms) -> Node {
        if let Some(first) = self.terms.iter().position(|(_, value)| *value > IBig::ZERO) {
            self.terms[..=first].rotate_right(1);
        }
        // A short sum is not worth a copy of the atoms.
        Node::Sum(if self.terms.len() <= budget::ITEMS_PER_RUN {
            nodes(&self.terms, atoms)
        } else {
            budget::parallel_runs(&self.terms, |_, run| nodes(run, &mut atoms.clone()))
        })
    }
}

fn nodes(terms: &[(Monomial, IBig)], atoms: &mut Atoms) -> Vec<(TermSign, Node)> {
    let term = |(monomial, coefficient): &(Monomial, IBig)| {
        budget::poll();
        let powers = monomial
            .iter()
            .map(|&(variable, exponent)| (variable, exponent as i32));
        let coefficient = Rational::from(coefficient.clone());
        product::assemble(coefficient, powers.collect(), Vec::new(), atoms)
    };
    terms.iter().map(term).collect()
}

/// `Some(is_negative)` for a short sum whose sign follows from the ranges.
fn proven_sign(poly: &Poly, variables: &[Variable], atoms: &Atoms) -> Option<bool> {
    if poly.len() > 4 || variables.iter().any(|&variable| atoms.is_written(variable)) {
        return None;
    }
    let sign = Scalar::from(poly.clone()).sign();
    sign.is_definite().then(|| !sign.is_non_negative())
}
