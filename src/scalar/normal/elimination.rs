//! Uses the rules of long roots backwards, to write a polynomial in the roots instead of symbols.
//!
//! With `r₁² = x² + (z − b)²` and `r₂² = x² + (z + b)²`, the difference gives `z`, and then the first
//! gives `x²`. What is left is a polynomial in which `r₁` and `r₂` are free variables, so that a
//! factor in them divides it visibly if it divides at all. The relations are made triangular by
//! pseudo-division, as in Wu's method.

use std::cmp::Reverse;

use crate::poly::Poly;
use crate::scalar::Variable;

/// `lead · symbol^degree = rest`, where the lead is a polynomial in symbols.
struct Pivot {
    symbol: Variable,
    degree: u32,
    lead: Poly,
    rest: Poly,
}

impl Pivot {
    fn of(relation: &Poly, symbol: Variable) -> Option<Self> {
        let (degree, lead) = relation.coefficients_in(symbol).pop()?;
        let rest = &(&lead * &Poly::monomial(&[(symbol, degree)])) - relation;
        let is_plain = lead
            .variables()
            .iter()
            .all(|variable| variable.symbol().is_some());
        is_plain.then_some(Self {
            symbol,
            degree,
            lead,
            rest,
        })
    }

    /// The pseudo-remainder of `poly`, and the power of the lead that `poly` was multiplied by.
    fn reduce(&self, mut poly: Poly) -> (Poly, Poly) {
        let mut scale = Poly::one();
        while poly.degree(self.symbol) >= self.degree {
            let mut parts = poly.split_by_power(self.symbol, self.degree);
            let (mut power, mut sum) = parts.pop().expect("the polynomial has terms");
            let mut weight = Poly::one();
            for (lower, part) in parts.into_iter().rev() {
                weight = &weight * &self.lead.pow(power - lower);
                sum = &(&sum * &self.rest.pow(power - lower)) + &(&part * &weight);
                power = lower;
            }
            poly = &sum * &self.rest.pow(power);
            scale = &(&scale * &weight) * &self.lead.pow(power);
        }
        (poly, scale)
    }
}

/// A polynomial that equals `poly · scale` under the rules of `roots`, and that scale. No symbol of
/// `kept` is eliminated. `None` if no symbol can be.
pub(super) fn eliminate_symbols(
    poly: &Poly,
    roots: &[Variable],
    kept: &[Variable],
) -> Option<(Poly, Poly)> {
    let mut roots = roots.to_vec();
    roots.sort_unstable();
    roots.dedup();
    let relation = |&root: &Variable| {
        root.rule()
            .map(|rule| &Poly::monomial(&[(root, rule.degree)]) - &rule.value)
    };
    let mut relations: Vec<Poly> = roots.iter().filter_map(relation).collect();
    let (first, others) = relations.split_first_mut()?;
    for other in others {
        let difference = &*other - &*first;
        if difference.len() <= other.len() + 2 {
            *other = difference;
        }
    }
    let (mut pivots, mut kept) = (Vec::new(), kept.to_vec());
    while let Some((place, pivot)) = best_pivot(&relations, &kept) {
        relations.remove(place);
        for relation in &mut relations {
            *relation = pivot.reduce(relation.clone()).0;
        }
        kept.push(pivot.symbol);
        pivots.push(pivot);
    }
    // A later pivot may raise the degree in an earlier symbol again, hence the second round.
    let rounds = pivots.iter().chain(&pivots);
    let (poly, scale) = rounds.fold((poly.clone(), Poly::one()), |(poly, scale), pivot| {
        let (poly, more) = pivot.reduce(poly);
        (poly, &scale * &more)
    });
    (!pivots.is_empty()).then_some((poly, scale))
}

/// Low degrees and short leads come first, then the newest symbols, which are the coordinates.
fn best_pivot(relations: &[Poly], kept: &[Variable]) -> Option<(usize, Pivot)> {
    let pivots = relations.iter().enumerate().flat_map(|(place, relation)| {
        let symbols = relation
            .variables()
            .into_iter()
            .filter(|v| v.symbol().is_some() && !kept.contains(v));
        symbols.filter_map(move |symbol| Some((place, Pivot::of(relation, symbol)?)))
    });
    pivots.min_by_key(|(_, pivot)| {
        (
            pivot.degree,
            !pivot.lead.is_constant(),
            pivot.lead.len(),
            Reverse(pivot.symbol),
        )
    })
}
