//! The elementary functions that are quotients of others, and so need no kernel of their own.

use crate::scalar::{Error, Result, Scalar, Truth};

/// A quotient whose denominator is zero at a pole of the function.
fn quotient(above: Scalar, below: Scalar) -> Result<Scalar> {
    above
        .divide(&below)
        .map_err(|_| Error::new("the function has a pole at this argument"))
}

impl Scalar {
    pub(crate) fn tan(&self) -> Result<Self> {
        quotient(self.sin(), self.cos())
    }

    pub(crate) fn cot(&self) -> Result<Self> {
        quotient(self.cos(), self.sin())
    }

    pub(crate) fn sec(&self) -> Result<Self> {
        quotient(Self::one(), self.cos())
    }

    pub(crate) fn csc(&self) -> Result<Self> {
        quotient(Self::one(), self.sin())
    }

    pub(crate) fn tanh(&self) -> Result<Self> {
        quotient(self.sinh(), self.cosh())
    }

    pub(crate) fn coth(&self) -> Result<Self> {
        quotient(self.cosh(), self.sinh())
    }

    pub(crate) fn sech(&self) -> Result<Self> {
        quotient(Self::one(), self.cosh())
    }

    pub(crate) fn csch(&self) -> Result<Self> {
        quotient(Self::one(), self.sinh())
    }

    /// `x/|x|`, and 0 for 0.
    pub(crate) fn signum(&self) -> Result<Self> {
        if self.vanishes() == Truth::True {
            Ok(Self::zero())
        } else {
            self.divide(&self.abs())
        }
    }
}
