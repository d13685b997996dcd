//! Sums of products. Addition and multiplication are both cases of this one routine.

use std::ops::{Add, Mul, Sub};

use dashu_int::IBig;

use super::polynomial::check_exponent;
use super::storage::{Key, Number, bit_length, with_key};
use super::{Layout, Poly, Variable};
use crate::budget::{self, Limit};

/// One term of a [`sum_of_products`]: `scale · left · right`, where an absent `right` is 1.
#[derive(Clone)]
pub(crate) struct Product<'a> {
    pub scale: IBig,
    pub left: &'a Poly,
    pub right: Option<&'a Poly>,
}

impl<'a> Product<'a> {
    pub(crate) fn of(left: &'a Poly, right: &'a Poly) -> Self {
        Self {
            scale: IBig::ONE,
            left,
            right: Some(right),
        }
    }

    pub(crate) fn scaled(scale: impl Into<IBig>, left: &'a Poly) -> Self {
        Self {
            scale: scale.into(),
            left,
            right: None,
        }
    }

    fn operands(&self) -> impl Iterator<Item = &'a Poly> + Clone + use<'a> {
        std::iter::once(self.left).chain(self.right)
    }

    /// The operand with fewer terms, if there are two, and the other.
    fn short_and_long(&self) -> (Option<&'a Poly>, &'a Poly) {
        match self.right {
            Some(right) if right.len() > self.left.len() => (Some(self.left), right),
            right => (right, self.left),
        }
    }

    /// How many multiples of the long operand make up the product.
    fn rows(&self) -> usize {
        self.short_and_long().0.map_or(1, Poly::len)
    }

    /// A bound on the length of one product of coefficients.
    fn bits(&self) -> usize {
        bit_length(&self.scale)
            + self
                .operands()
                .map(|poly| poly.coefficients.bits())
                .sum::<usize>()
    }
}

/// Adds up products, in the narrowest integer type that a bound on the result allows.
pub(crate) fn sum_of_products(products: &[Product]) -> Poly {
    let layout = Poly::common_layout(products.iter().flat_map(Product::operands));
    let rows: usize = products.iter().map(Product::rows).sum();
    let bits = products.iter().map(Product::bits).max().unwrap_or(0);
    let sum = match bits + (usize::BITS - rows.leading_zeros()) as usize {
        ..64 => with_key!(layout.words, accumulate::<i64>(products, layout, 1)),
        64..128 => with_key!(layout.words, accumulate::<i128>(products, layout, 2)),
        bits => {
            budget::check(Limit::Digits, bits * 3 / 10);
            with_key!(
                layout.words,
                accumulate::<IBig>(products, layout, 4 + bits / 64)
            )
        }
    };
    sum.widened_if_full()
}

/// Terms in order of first appearance, found through an open-addressed table of their positions.
struct TermTable<K, N> {
    terms: Vec<(K, N)>,
    positions: Vec<u32>,
}

const VACANT: u32 = u32::MAX;

impl<K: Key, N: Number> TermTable<K, N> {
    /// Makes room for `more` new terms, keeping the table at most half full.
    fn reserve(&mut self, more: usize) {
        let needed = 2 * (self.terms.len() + more);
        if needed <= self.positions.len() {
            return;
        }
        self.terms.reserve(more);
        self.positions = vec![VACANT; (2 * needed).next_power_of_two()];
        let (shift, mask) = self.shift_and_mask();
        for (position, (key, _)) in self.terms.iter().enumerate() {
            let mut slot = (key.scatter() >> shift) as usize;
            while self.positions[slot] != VACANT {
                slot = (slot + 1) & mask;
            }
            self.positions[slot] = position as u32;
        }
    }

    fn shift_and_mask(&self) -> (u32, usize) {
        (
            u64::BITS - self.positions.len().trailing_zeros(),
            self.positions.len() - 1,
        )
    }

    /// Adds one term times a polynomial.
    fn add_row(&mut self, key: &K, scale: &N, keys: &[K], values: &[N]) {
        self.reserve(keys.len());
        let (shift, mask) = self.shift_and_mask();
        for (other, value) in keys.iter().zip(values) {
            let (key, value) = (key.times(other), scale.times(value));
            let mut slot = (key.scatter() >> shift) as usize;
            loop {
                match self.terms.get_mut(self.positions[slot] as usize) {
                    Some(term) if term.0 == key => break term.1.increase(value),
                    Some(_) => slot = (slot + 1) & mask,
                    None => {
                        self.positions[slot] = self.terms.len() as u32;
                        break self.terms.push((key, value));
                    }
                }
            }
        }
    }
}

/// [`sum_of_products`] for one type of monomial and of coefficient. `weight` is the cost of one
/// multiplication of coefficients, for the budget.
fn accumulate<K: Key, N: Number>(
    products: &[Product],
    layout: &'static Layout,
    weight: usize,
) -> Poly {
    /// Term products past which the long operands are cut into one share per thread.
    const WORTH_SHARING: usize = 1 << 17;
    /// Past this many, a share is worth leaving for a thread that is still busy.
    const WORTH_WAITING: usize = 1 << 21;
    let work: usize = products
        .iter()
        .map(|p| p.operands().map(Poly::len).product::<usize>())
        .sum();
    let shares = match work * weight {
        ..WORTH_SHARING => 1,
        WORTH_SHARING..WORTH_WAITING => budget::idle_threads() + 1,
        _ => (budget::idle_threads() + 1).max(rayon::current_num_threads().min(2)),
    };
    let terms = if shares == 1 {
        sorted_terms::<K, N>(products, layout, weight, (0, 1))
    } else {
        let share = |index| sorted_terms::<K, N>(products, layout, weight, (index, shares));
        budget::parallel_map((0..shares).collect(), share)
            .into_iter()
            .reduce(merge)
            .unwrap_or_default()
    };
    let mut packed = Vec::with_capacity(terms.len() * layout.words);
    let mut values = Vec::with_capacity(terms.len());
    for (key, value) in terms {
        packed.extend_from_slice(key.words());
        values.push(value);
    }
    Poly {
        layout,
        packed,
        coefficients: N::store(values),
    }
}

/// The sum of two descending lists of terms.
fn merge<K: Key, N: Number>(first: Vec<(K, N)>, second: Vec<(K, N)>) -> Vec<(K, N)> {
    let mut sum = Vec::with_capacity(first.len() + second.len());
    let mut second = second.into_iter().peekable();
    for (key, mut value) in first {
        sum.extend(std::iter::from_fn(|| {
            second.next_if(|(other, _)| *other > key)
        }));
        if let Some((_, other)) = second.next_if(|(other, _)| *other == key) {
            value.increase(other);
        }
        if !value.vanishes() {
            sum.push((key, value));
        }
    }
    sum.extend(second);
    sum
}

/// The sum of the products, in descending order. Each long operand is cut into `shares` runs of
/// terms, and only the run numbered `share` is taken.
fn sorted_terms<K: Key, N: Number>(
    products: &[Product],
    layout: &'static Layout,
    weight: usize,
    (share, shares): (usize, usize),
) -> Vec<(K, N)> {
    /// Term products between two looks at the budget.
    const POLL_INTERVAL: usize = 1 << 14;
    /// Up to so many rows are merged one by one; more go through a table.
    const MOST_MERGED: usize = 3;
    let mut table = TermTable::<K, N> {
        terms: Vec::new(),
        positions: Vec::new(),
    };
    let merges = products.iter().map(Product::rows).sum::<usize>() <= MOST_MERGED;
    let mut work = 0;
    for product in products {
        let (short, long) = product.short_and_long();
        let range = match shares {
            1 => 0..long.len(),
            _ => long.len() * share / shares..long.len() * (share + 1) / shares,
        };
        if range.is_empty() || product.scale.is_zero() {
            continue;
        }
        let packed = long.packed_in(layout);
        let (keys, values) = (K::view(&packed, layout.words), N::view(&long.coefficients));
        let (keys, values) = (&keys[range.clone()], &values[range]);
        let mut add_row = |key: &K, scale: &N| {
            if merges {
                let row = keys
                    .iter()
                    .zip(values)
                    .map(|(k, value)| (key.times(k), scale.times(value)))
                    .collect();
                table.terms = if table.terms.is_empty() {
                    row
                } else {
                    merge(std::mem::take(&mut table.terms), row)
                };
            } else {
                table.add_row(key, scale, keys, values);
            }
            work += keys.len() * weight;
            if work >= POLL_INTERVAL {
                budget::spend(std::mem::take(&mut work));
                budget::check(Limit::Terms, table.terms.len() * weight.div_ceil(8));
            }
        };
        let scale = N::from_big(&product.scale);
        let Some(short) = short else {
            add_row(&keys[0].combine(&keys[0], |_, _| 0), &scale);
            continue;
        };
        let packed = short.packed_in(layout);
        for (key, value) in packed
            .chunks_exact(layout.words)
            .zip(&*N::view(&short.coefficients))
        {
            add_row(&K::read(key), &scale.times(value));
        }
    }
    budget::spend(work);
    let mut terms = table.terms;
    if !merges {
        terms.retain(|(_, value)| !value.vanishes());
        // Each row left a descending run, which the stable sort merges.
        terms.sort_by(|a, b| b.0.cmp(&a.0));
    }
    terms
}

impl Poly {
    pub(crate) fn scaled(&self, scale: &IBig) -> Self {
        sum_of_products(&[Product::scaled(scale.clone(), self)])
    }

    /// Stops at the terms limit, before any multiplying, if this power is sure to pass it. Terms
    /// that each bring a new variable are independent, so the number of their products is a lower
    /// bound on the terms of the power.
    pub(crate) fn check_power(&self, exponent: u32) {
        if exponent < 4 {
            return;
        }
        let (mut seen, mut independent, mut count) = (Vec::new(), 0.0, 1.0);
        let terms: Vec<_> = self.terms().collect();
        for (index, (monomial, _)) in terms.into_iter().rev().enumerate() {
            let before = seen.len();
            for (variable, _) in monomial {
                seen.extend((!seen.contains(&variable)).then_some(variable));
            }
            if index > 0 && seen.len() > before {
                independent += 1.0;
                count *= 1.0 + f64::from(exponent) / independent;
            }
        }
        budget::check(Limit::Terms, count as usize);
    }

    pub(crate) fn pow(&self, exponent: u32) -> Self {
        if exponent < 2 {
            return if exponent == 0 {
                Self::one()
            } else {
                self.clone()
            };
        }
        for variable in self.variables() {
            check_exponent(u64::from(self.degree(variable)) * u64::from(exponent));
        }
        self.check_power(exponent);
        if self.len() > 2 {
            // Multiplying by a short polynomial beats squaring a long one.
            return (1..exponent).fold(self.clone(), |power, _| &power * self);
        }
        let half = self.pow(exponent / 2);
        let square = &half * &half;
        if exponent % 2 == 1 {
            &square * self
        } else {
            square
        }
    }

    /// Replaces `variable^step` by `value`, leaving the lower powers of the variable.
    pub(crate) fn replace_power(&self, variable: Variable, step: u32, value: &Self) -> Self {
        let mut parts = self.split_by_power(variable, step);
        let Some((mut power, mut sum)) = parts.pop() else {
            return Self::zero();
        };
        for (lower, part) in parts.into_iter().rev() {
            let gap = value.pow(power - lower);
            sum = sum_of_products(&[Product::of(&sum, &gap), Product::scaled(1, &part)]);
            power = lower;
        }
        if power == 0 {
            sum
        } else {
            &sum * &value.pow(power)
        }
    }

    pub(crate) fn substitute(&self, variable: Variable, value: &Self) -> Self {
        self.replace_power(variable, 1, value)
    }
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: Self) -> Poly {
        sum_of_products(&[Product::scaled(1, self), Product::scaled(1, other)])
    }
}

impl Sub for &Poly {
    type Output = Poly;

    fn sub(self, other: Self) -> Poly {
        sum_of_products(&[Product::scaled(1, self), Product::scaled(-1, other)])
    }
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: Self) -> Poly {
        sum_of_products(&[Product::of(self, other)])
    }
}
