//! Roots and absolute values in a printed product.

use super::atom::Atoms;
use crate::poly::Poly;
use crate::scalar::{Factored, Kernel, Scalar, Variable};
use crate::typeset::Node;

/// Moves powers of a radicand into its root: `√x/x` is `1/√x`, and `x√x` is `x^(3/2)`.
pub(super) fn collect(factored: &mut Factored) {
    let lone = factored.pieces.iter().filter(|(piece, _)| piece.len() == 1);
    let mut lone: Vec<Variable> = lone.map(|(piece, _)| piece.variables()[0]).collect();
    // The radicand of `√|x|` may be present only as its square.
    let inner = lone.iter().filter_map(|variable| match variable.kernel() {
        Kernel::Root { radicand, .. } => radicand.as_variable(),
        _ => None,
    });
    lone.extend(inner.collect::<Vec<_>>());
    lone.retain(|variable| matches!(variable.kernel(), Kernel::Root { .. } | Kernel::Abs(_)));
    if lone.is_empty() {
        return;
    }
    lone.sort_unstable();
    lone.dedup();
    let present: Vec<Variable> = factored
        .pieces
        .iter()
        .flat_map(|(piece, _)| piece.variables())
        .collect();
    for variable in lone {
        let (radicand, index) = match variable.kernel() {
            Kernel::Root { radicand, index } if radicand.as_rational().is_none() => {
                (Scalar::clone(radicand), *index as i32)
            }
            Kernel::Abs(argument) => (argument.squared(), 2),
            _ => continue,
        };
        let radicand = radicand.refined_beside(&present).factored();
        let counts = radicand
            .pieces
            .iter()
            .map(|(piece, own)| factored.exponent_of(piece) / own);
        let (lowest, highest) = (counts.clone().min().unwrap_or(0), counts.max().unwrap_or(0));
        let is_root = matches!(variable.kernel(), Kernel::Root { .. });
        let count = if highest < 0 {
            highest
        } else if is_root {
            lowest.max(0)
        } else {
            0
        };
        for (piece, own) in radicand.pieces {
            factored.push(piece, -own * count);
        }
        let scale = Scalar::from(radicand.coefficient)
            .pow((-count).into())
            .unwrap_or_default();
        factored.coefficient *= scale.coefficient();
        factored.push(Poly::variable(variable), index * count);
    }
}

/// `√(r − a)·√(r + a)` is `√(r² − a²)`, and so for absolute values, where no term is gained.
pub(super) fn join(powers: &mut Vec<(Variable, i32)>, atoms: &mut Atoms) {
    // The index of a root, or 1 for an absolute value; the exponent; the radicand; its variables.
    let mut groups: Vec<(u32, i32, Scalar, Vec<Variable>)> = Vec::new();
    for &(variable, exponent) in powers.iter() {
        match atoms.get(variable).kernel {
            Some(Kernel::Root { radicand, index })
                if radicand.numerator_size() > 1 && radicand.sign().is_non_negative() =>
            {
                groups.push((*index, exponent, Scalar::clone(radicand), vec![variable]));
            }
            Some(Kernel::Abs(argument)) => {
                groups.push((1, exponent, Scalar::clone(argument), vec![variable]))
            }
            _ => {}
        }
    }
    let terms = |value: &Scalar| value.as_fraction().0.len();
    loop {
        let mut pairs = (0..groups.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        let Some((i, j)) = pairs.find(|&(i, j)| {
            let (a, b) = (&groups[i], &groups[j]);
            (a.0, a.1) == (b.0, b.1) && terms(&(&a.2 * &b.2)) <= terms(&a.2).max(terms(&b.2))
        }) else {
            break;
        };
        let (_, _, radicand, variables) = groups.remove(i);
        groups[j].2 = &groups[j].2 * radicand;
        groups[j].3.extend(variables);
    }
    for (index, exponent, radicand, variables) in
        groups.into_iter().filter(|group| group.3.len() > 1)
    {
        let node = match index {
            1 => Node::Abs(Box::new(super::signed(&radicand, atoms.spelling).1)),
            _ => Node::Root(Box::new(atoms.scalar(&radicand)), index),
        };
        powers.retain(|(variable, _)| !variables.contains(variable));
        powers.push((atoms.written_root(node), exponent));
    }
}
