//! Sparse polynomials in many variables over the integers.
//!
//! A [`Poly`] is a list of terms. The exponents of a monomial are packed into machine words as its
//! [`Layout`] says, so comparing and multiplying monomials are operations on words. A [`Variable`]
//! means nothing here; `scalar` says what it stands for.
//!
//! | File | Holds |
//! |---|---|
//! | `polynomial` | [`Poly`]: building one and taking it apart. Start here |
//! | `variable`, `layout` | Variables, and the packing of their exponents |
//! | `storage` | The machine types of monomials and coefficients in the inner loops |
//! | `multiply` | [`sum_of_products`], through which all adding and multiplying goes |
//! | `divide` | Exact division |
//! | `probe` | Images modulo a prime, which rule out most divisors without dividing |
//! | `dense`, `modular` | Polynomials in one variable: [`Dense`] over the integers, and modulo a prime |
//! | [`factor`] | Factoring of polynomials and integers |
//!
//! # Invariants
//!
//! - Terms descend strictly in lexicographic order, the oldest variable counting most, and no
//!   coefficient is zero.
//! - A layout may list variables that do not occur. Equality and hashing ignore the layout.
//! - Variables and layouts live as long as the process, so threads share them as plain pointers.
//! - Coefficients are exact. Machine integers serve only under a bound, or with overflow checked.
//! - Long loops spend the [budget](crate::budget), and so may unwind.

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
pub(crate) use variable::{OrderKey, Traits, Variable};
