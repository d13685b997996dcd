//! Equations.
//!
//! `equation.rs` finds the real roots of a rational equation in one symbol: in closed form from the
//! factors of a [`univariate::Univariate`], or else isolated in intervals by `isolate.rs`. `invert.rs`
//! inverts a change of variables, and checks every choice of branch against the forward map.
//!
//! Start with `equation.rs`.

pub(crate) mod equation;
pub(super) mod invert;
mod isolate;
pub(super) mod univariate;
