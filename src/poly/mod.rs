//! Sparse integer polynomials, and the work budget that cancels and caps every computation.

pub(crate) mod budget;
