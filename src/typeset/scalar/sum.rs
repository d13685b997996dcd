//! A polynomial as a sum of terms in reading order.

use std::cmp::Reverse;

use dashu_int::IBig;

use super::atom::{Atoms, Rank};
use super::product;
use super::respell::{SHORT, merge_a_pair};
use crate::budget;
use crate::order::OrderBy;
use crate::poly::{Monomial, Poly};
use crate::scalar::{Factored, Rational, Scalar, Variable};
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

    /// The sum, collected by the powers of the user's names if its coefficients then factor into
    /// something shorter: `(r² + a²)² − a²Δ sin²θ`.
    pub(super) fn node(self, atoms: &mut Atoms) -> Node {
        let collected = self.collected_by_names(atoms);
        let flat = self.term_by_term(atoms);
        collected
            .filter(|collected| collected.weight() < flat.weight())
            .unwrap_or(flat)
    }

    fn collected_by_names(&self, atoms: &mut Atoms) -> Option<Node> {
        if !(3..=SHORT).contains(&self.len()) || atoms.spelling.names.is_empty() {
            return None;
        }
        let mut groups: Vec<(Monomial, Vec<(Monomial, IBig)>)> = Vec::new();
        for term in &self.terms {
            let mut names = term.0.clone();
            names.retain(|power| atoms.known(power.0).order.0 == Rank::Abbreviation);
            match groups.iter_mut().find(|group| group.0 == names) {
                Some(group) => group.1.push(term.clone()),
                None => groups.push((names, vec![term.clone()])),
            }
        }
        if groups.len() < 2 || groups.len() == self.len() {
            return None;
        }
        let mut terms = Vec::new();
        for (_, group) in groups {
            let mut factored = Factored {
                coefficient: Rational::ONE,
                pieces: Vec::new(),
            };
            factored.push_factors(Poly::from_terms(group), 1);
            while merge_a_pair(&mut factored, |_| true) {}
            match product::of_factors(factored, atoms) {
                (TermSign::Plus, Node::Sum(inner)) => terms.extend(inner),
                term => terms.push(term),
            }
        }
        if let Some(first) = terms.iter().position(|term| term.0 == TermSign::Plus) {
            terms[..=first].rotate_right(1);
        }
        Some(Node::Sum(terms))
    }

    fn term_by_term(mut self, atoms: &mut Atoms) -> Node {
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
