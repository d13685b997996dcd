//! Exact functions of coordinates and parameters, held in a normal form.

mod calculus;
mod decide;
mod error;
mod functions;
pub(crate) mod integrate;
mod normal;
mod numeric;
pub(crate) mod solve;
mod symbol;
#[cfg(test)]
mod tests;

pub(crate) use calculus::derivative::Derivation;
pub(crate) use calculus::limit::LimitPoint;
pub(crate) use calculus::substitute::Substitution;
pub(crate) use dashu_ratio::RBig as Rational;
pub(crate) use decide::assumptions::Assumptions;
pub(crate) use decide::equality::Truth;
pub(crate) use decide::sign::Sign;
pub(crate) use error::{Error, Result};
pub(crate) use functions::kernel::{InverseTrig, Kernel, Wave};
pub(crate) use normal::factorisation::Factored;
pub(crate) use normal::form::Scalar;
pub(crate) use normal::sum::Sum;
pub(crate) use numeric::ball::Ball;
pub(crate) use numeric::evaluate::{Approximation, Numeric, samples};
pub(crate) use solve::invert::invert;
pub(crate) use symbol::{Function, Owner, Range, Symbol};

pub(crate) use crate::poly::Variable;
