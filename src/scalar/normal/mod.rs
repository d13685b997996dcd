//! The normal form of a scalar, and its arithmetic.
//!
//! A scalar is `coefficient · numerator · ∏ factor^exponent`, where a **factor** is an interned irreducible
//! polynomial in kernels. [`form::Scalar`] states the invariant, by which zero has one spelling.
//!
//! Start with `form.rs` and `sum.rs`.

mod arithmetic;
pub(super) mod factorisation;
mod families;
pub(super) mod form;
pub(super) mod irreducible;
mod parts;
pub(super) mod sum;
