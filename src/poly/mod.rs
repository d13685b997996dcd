//! Sparse integer polynomials, and the work budget that cancels and caps every computation.

pub(crate) mod budget;
mod divide;
pub(crate) mod factor;
mod layout;
mod multiply;
mod polynomial;
pub(crate) mod probe;
mod storage;
#[cfg(test)]
mod tests;
mod variable;

pub(crate) use layout::Layout;
pub(crate) use multiply::{Product, sum_of_products};
pub(crate) use polynomial::{Monomial, Poly};
pub(crate) use variable::{Traits, Variable};
