//! Hensel lifting in two variables modulo a prime, with no knowledge of leading coefficients:
//! monic factors are lifted as power series in `y`, and Padé approximation clears denominators.

use crate::budget::{self, Limit};
use crate::poly::modular::{PrimeField, Residues, trimmed};

/// A truncated power series in `y` whose coefficients are polynomials in `x`.
pub(super) type TruncatedSeries = Vec<Residues>;

/// The coefficient of `y^order` in a product.
fn convolution(field: PrimeField, a: &[Residues], b: &[Residues], order: usize) -> Residues {
    let mut sum = Vec::new();
    for (index, left) in a.iter().enumerate().take(order + 1) {
        field.add_product(&mut sum, left, &b[order - index]);
    }
    sum
}

/// `series` divided by its coefficient of the highest power of `x`, which is that of `series[0]`.
fn monic(field: PrimeField, series: &[Residues]) -> TruncatedSeries {
    let degree = series[0].len() - 1;
    let inverse = field.inverse(series[0][degree]);
    let mut quotient: TruncatedSeries = Vec::with_capacity(series.len());
    for term in series {
        let mut rest = term.clone();
        for (earlier, divisor) in quotient.iter().rev().zip(&series[1..]) {
            if let Some(&leading) = divisor.get(degree) {
                field.add_product(&mut rest, &[field.minus(0, leading)], earlier);
            }
        }
        quotient.push(field.scaled(&rest, inverse));
    }
    quotient
}

/// Lifts coprime factors of `series[0]`, given with their multiplicities, to monic series.
pub(super) fn lift(
    field: PrimeField,
    series: &[Residues],
    factors: &[(Residues, u32)],
) -> Option<Vec<TruncatedSeries>> {
    let target = monic(field, series);
    let starts: Vec<Residues> = factors.iter().map(|(f, _)| field.monic(f)).collect();
    let radical = starts.iter().fold(vec![1], |all, f| field.product(&all, f));
    let repeated = field.exact_quotient(target[0].clone(), &radical)?;
    // To first order, changing the factors by δᵢ changes their product by
    // repeated · Σ multiplicityᵢ · δᵢ · radical / factorᵢ.
    let mut solvers = Vec::new();
    for (start, (_, multiplicity)) in starts.iter().zip(factors) {
        let others = field.divide(radical.clone(), start).0;
        let slope = field.scaled(&others, (*multiplicity).into());
        solvers.push(field.inverse_modulo(&slope, start)?);
    }
    let repeat = |(index, factor): (usize, &(Residues, u32))| vec![index; factor.1 as usize];
    let chain: Vec<usize> = factors.iter().enumerate().flat_map(repeat).collect();
    budget::check(
        Limit::Terms,
        chain.len() * series.len() * target[0].len() / 16,
    );

    let mut lifted: Vec<TruncatedSeries> = starts.iter().map(|start| vec![start.clone()]).collect();
    let mut partial_products = vec![vec![Vec::new(); series.len()]; chain.len()];
    let mut multiply = |lifted: &[TruncatedSeries], order: usize| {
        partial_products[0][order] = lifted[chain[0]][order].clone();
        for (link, &factor) in chain.iter().enumerate().skip(1) {
            let before = &partial_products[link - 1];
            partial_products[link][order] = convolution(field, &lifted[factor], before, order);
        }
        field.difference(&target[order], &partial_products[chain.len() - 1][order])
    };
    if !multiply(&lifted, 0).is_empty() {
        return None;
    }
    for order in 1..series.len() {
        budget::spend(chain.len() * order);
        lifted.iter_mut().for_each(|series| series.push(Vec::new()));
        let error = field.exact_quotient(multiply(&lifted, order), &repeated)?;
        if error.is_empty() {
            continue;
        }
        for ((series, solver), start) in lifted.iter_mut().zip(&solvers).zip(&starts) {
            series[order] = field.product_modulo(&error, solver, start);
        }
        multiply(&lifted, order);
    }
    Some(lifted)
}

/// The polynomial multiple of a monic series that agrees with it at `y = 0`, if there is one of
/// at most this degree in `y`. `sample` is a random value of `x`.
pub(super) fn polynomial(
    field: PrimeField,
    series: &[Residues],
    degree: usize,
    sample: u64,
) -> Option<TruncatedSeries> {
    let values = trimmed(series.iter().map(|c| field.value(c, sample)).collect());
    let mut modulus = vec![0; series.len()];
    modulus.push(1);
    let [_, denominator] = field.fraction(&values, &modulus, degree);
    let constant = *denominator.first().filter(|&&constant| constant != 0)?;
    let denominator = field.scaled(&denominator, field.inverse(constant));
    let scales: TruncatedSeries = denominator.iter().map(|&c| trimmed(vec![c])).collect();
    let mut product: TruncatedSeries = (0..series.len())
        .map(|order| convolution(field, &scales, series, order))
        .collect();
    while product.last().is_some_and(Vec::is_empty) {
        product.pop();
    }
    (product.len() <= degree + 1).then_some(product)
}
