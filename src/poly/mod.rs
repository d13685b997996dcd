//! Sparse integer polynomials, and the work budget that cancels and caps every computation.

mod dense;
mod divide;
pub(crate) mod factor;
mod layout;
pub(crate) mod modular;
mod multiply;
mod polynomial;
pub(crate) mod probe;
mod storage;
#[cfg(test)]
mod tests;
mod variable;

pub(crate) use dense::Dense;
pub(crate) use layout::Layout;
pub(crate) use multiply::{Product, sum_of_products};
pub(crate) use polynomial::{Monomial, Poly};
pub(crate) use variable::{Traits, Variable};
