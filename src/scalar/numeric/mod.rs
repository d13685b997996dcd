//! Floating-point values of scalars.
//!
//! [`evaluate::Numeric`] compiles scalars once, to evaluate them at many points in any
//! [`evaluate::Approximation`]: plain `f64` for pictures and paths, or [`ball::Ball`], whose radius bounds
//! its error. Only a ball may take part in a verdict. The sample points of a domain are a fixed sequence, so
//! a verdict is the same in every run.
//!
//! Start with `evaluate.rs`.

pub(super) mod ball;
pub(super) mod evaluate;
