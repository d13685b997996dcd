//! Exact functions of coordinates and parameters, held in a normal form.

mod angle;
mod arithmetic;
mod assume;
mod ball;
mod complex;
mod derivative;
mod equality;
mod error;
mod exponential;
mod factor;
mod factored;
mod identities;
pub(crate) mod integrate;
mod invert;
mod isolate;
mod kernel;
mod limit;
mod normal;
mod numeric;
mod positivity;
mod refine;
mod root;
mod series;
mod sign;
pub(crate) mod solve;
mod substitute;
mod sum;
mod symbol;
#[cfg(test)]
mod tests;
mod trigonometric;
mod univariate;

pub(crate) use assume::Assumptions;
pub(crate) use ball::Ball;
pub(crate) use dashu_ratio::RBig as Rational;
pub(crate) use derivative::Derivation;
pub(crate) use equality::Truth;
pub(crate) use error::{Error, Result};
pub(crate) use factored::Factored;
pub(crate) use invert::invert;
pub(crate) use kernel::{InverseTrig, Kernel, Wave};
pub(crate) use normal::Scalar;
pub(crate) use numeric::{Approximation, Numeric, samples};
pub(crate) use sign::Sign;
pub(crate) use substitute::Substitution;
pub(crate) use sum::Sum;
pub(crate) use symbol::{Function, Owner, Range, Symbol};

pub(crate) use crate::poly::Variable;
