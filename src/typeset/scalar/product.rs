//! A product of powers as one fraction.

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::atom::{Atoms, Rank};
use super::sum::Terms;
use crate::order::OrderBy;
use crate::scalar::{Factored, Kernel, Rational, Scalar, Variable};
use crate::typeset::{Node, TermSign, plain};

pub(super) fn of_factors(factored: Factored, atoms: &mut Atoms) -> (TermSign, Node) {
    let Factored {
        mut coefficient,
        pieces,
    } = factored;
    let (mut powers, mut sums) = (Vec::new(), Vec::new());
    for (piece, exponent) in pieces {
        if piece.len() == 1 {
            let (monomial, _) = piece.terms().next().expect("there is one term");
            powers.extend(
                monomial
                    .iter()
                    .map(|&(variable, own)| (variable, own as i32 * exponent)),
            );
            continue;
        }
        let (terms, flipped) = Terms::new(&piece, atoms);
        if flipped && exponent % 2 != 0 {
            coefficient = -coefficient;
        }
        sums.push((terms, exponent));
    }
    super::roots::join(&mut powers, atoms);
    let is_alone = powers.is_empty() && sums.len() == 1 && sums[0].1 == 1;
    if coefficient < Rational::ZERO {
        let takers = sums
            .iter_mut()
            .filter(|(terms, e)| *e == 1 && terms.can_take_a_minus(is_alone));
        // Only a unique choice is the same in every run.
        if let [(terms, _)] = &mut takers.collect::<Vec<_>>()[..]
            && (is_alone || terms.len() == 2)
        {
            terms.negate();
            coefficient = -coefficient;
        }
    }
    let mut sums: Vec<_> = sums
        .into_iter()
        .map(|(t, e)| (t.len(), t.node(atoms), e))
        .collect();
    sums.order_by_key(|&(len, _, _)| len);
    for equally_long in sums.chunk_by_mut(|a, b| a.0 == b.0) {
        // No key is computed for a sum that stands alone.
        equally_long.order_by_cached_key(|(_, node, _)| {
            let text = plain(node).replace('-', " ");
            (text.len(), text)
        });
    }
    assemble(
        coefficient,
        powers,
        sums.into_iter().map(|(_, node, e)| (node, e)).collect(),
        atoms,
    )
}

/// The factors of a fraction, each with its place in the order of writing.
#[derive(Default)]
struct Fraction {
    above: Vec<(Rank, Node)>,
    below: Vec<(Rank, Node)>,
}

impl Fraction {
    fn push(&mut self, rank: Rank, exponent: i32, node: impl FnOnce(u32) -> Node) {
        let side = if exponent < 0 {
            &mut self.below
        } else {
            &mut self.above
        };
        side.push((rank, node(exponent.unsigned_abs())));
    }
}

pub(super) fn assemble(
    coefficient: Rational,
    mut powers: Vec<(Variable, i32)>,
    sums: Vec<(Node, i32)>,
    atoms: &mut Atoms,
) -> (TermSign, Node) {
    powers
        .iter()
        .for_each(|&(variable, _)| _ = atoms.get(variable));
    powers.order_by(|a, b| atoms.known(a.0).order.cmp(&atoms.known(b.0).order));
    let mut fraction = Fraction::default();
    take_exponentials(&mut powers, &mut fraction, atoms);
    take_tangents(&mut powers, &mut fraction, atoms);
    take_constant_roots(&mut powers, &mut fraction, atoms);
    for (variable, exponent) in powers {
        let atom = atoms.known(variable);
        fraction.push(atom.order.0, exponent, |exponent| match &atom.node {
            Node::Root(radicand, index) if exponent % index == 0 => {
                Node::raised(Node::clone(radicand), exponent / index)
            }
            Node::Root(radicand, index) if index % exponent == 0 => {
                Node::Root(radicand.clone(), index / exponent)
            }
            Node::Root(radicand, index) if exponent > 1 => {
                let power = Scalar::ratio(exponent.into(), (*index).into());
                Node::Power(radicand.clone(), Box::new(atoms.scalar(&power)))
            }
            node => Node::raised(node.clone(), exponent),
        });
    }
    for (node, exponent) in sums {
        fraction.push(Rank::Sum, exponent, |exponent| Node::raised(node, exponent));
    }
    let side = |number: UBig, mut factors: Vec<(Rank, Node)>| {
        factors.order_by_key(|(rank, _)| *rank);
        let number = (!number.is_one()).then(|| Node::number(number));
        number
            .into_iter()
            .chain(factors.into_iter().map(|(_, node)| node))
            .collect::<Vec<_>>()
    };
    let above = Node::product(side(coefficient.numerator().unsigned_abs(), fraction.above));
    let below = side(coefficient.denominator().clone(), fraction.below);
    let node = if below.is_empty() {
        above
    } else {
        Node::Fraction(Box::new(above), Box::new(Node::product(below)))
    };
    (TermSign::minus_if(coefficient < Rational::ZERO), node)
}

/// Joins the exponentials into one, apart from those that are powers: `exp(b·log a)` is `a^b`.
fn take_exponentials(
    powers: &mut Vec<(Variable, i32)>,
    fraction: &mut Fraction,
    atoms: &mut Atoms,
) {
    let is_exponential =
        |power: &mut (Variable, i32)| atoms.known(power.0).order.0 == Rank::Exponential;
    let exponentials: Vec<_> = powers.extract_if(.., is_exponential).collect();
    if let Some(node) = atoms.exponentials.get(&exponentials) {
        return fraction.above.push((Rank::Exponential, node.clone()));
    }
    let mut rest = Vec::new();
    let mut bases: Vec<(&Scalar, Scalar)> = Vec::new();
    for &(variable, times) in &exponentials {
        let Some((_, argument)) = variable.wave() else {
            continue;
        };
        let argument = argument * Scalar::from(i64::from(times));
        let as_power = argument.variables().into_iter().find_map(|inner| {
            let Kernel::Log(base) = inner.kernel() else {
                return None;
            };
            let parts = argument.coefficients_in(inner)?;
            (parts.len() == 2 && parts[0].is_zero()).then(|| (&**base, parts[1].clone()))
        });
        match as_power {
            None => rest.push(argument),
            Some((base, exponent)) => match bases.iter_mut().find(|(known, _)| known.same_as(base))
            {
                Some((_, known)) => *known = &*known + exponent,
                None => bases.push((base, exponent)),
            },
        }
    }
    let has_powers = !bases.is_empty();
    for (base, mut exponent) in bases {
        if let Some(place) = powers
            .iter()
            .position(|power| Some(power.0) == base.as_variable())
        {
            exponent = exponent + Scalar::from(i64::from(powers.remove(place).1));
        }
        let [base, exponent] = [base, &exponent].map(|side| Box::new(atoms.scalar(side)));
        fraction
            .above
            .push((Rank::Exponential, Node::Power(base, exponent)));
    }
    if !rest.is_empty() {
        let node = atoms.call("exp", &rest.into_iter().sum());
        if !has_powers {
            atoms.exponentials.insert(exponentials, node.clone());
        }
        fraction.above.push((Rank::Exponential, node));
    }
}

/// `sin/cos` is `tan`, and `sinh/cosh` is `tanh`.
fn take_tangents(powers: &mut Vec<(Variable, i32)>, fraction: &mut Fraction, atoms: &Atoms) {
    for (sine, exponent) in powers
        .clone()
        .into_iter()
        .filter(|&(_, exponent)| exponent > 0)
    {
        let Node::Call(function, argument) = &atoms.known(sine).node else {
            continue;
        };
        let Some(suffix) = function.strip_prefix("sin") else {
            continue;
        };
        let cosine = Node::Call(format!("cos{suffix}"), argument.clone());
        let partner =
            |power: &(Variable, i32)| power.1 == -exponent && atoms.known(power.0).node == cosine;
        if let Some(place) = powers.iter().position(partner) {
            powers.remove(place);
            powers.retain(|power| power.0 != sine);
            let tangent = Node::Call(format!("tan{suffix}"), argument.clone());
            fraction.push(Rank::Call, exponent, |exponent| {
                Node::raised(tangent, exponent)
            });
        }
    }
}

/// `√2·√3` is `√6`.
fn take_constant_roots(powers: &mut Vec<(Variable, i32)>, fraction: &mut Fraction, atoms: &Atoms) {
    let mut radicands: Vec<(u32, IBig)> = Vec::new();
    powers.retain(|&(variable, exponent)| {
        let Some(Kernel::Root { radicand, index }) = atoms.known(variable).kernel else {
            return true;
        };
        let (Some(prime), Ok(exponent)) = (radicand.as_integer(), u32::try_from(exponent)) else {
            return true;
        };
        let common = index.gcd(exponent);
        let (index, power) = (index / common, prime.pow((exponent / common) as usize));
        if index > 12 {
            return true;
        }
        match radicands.iter_mut().find(|(known, _)| *known == index) {
            Some((_, known)) => *known *= power,
            None => radicands.push((index, power)),
        }
        false
    });
    for (index, radicand) in radicands {
        fraction.above.push((
            Rank::ConstantRoot,
            Node::Root(Box::new(Node::number(radicand)), index),
        ));
    }
}
