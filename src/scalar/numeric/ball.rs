//! Complex floating-point numbers that carry a bound on their error.

use num_complex::Complex64;

use super::evaluate::Approximation;
use crate::scalar::{InverseTrig, Sign, Wave};

/// The relative error allowed for one operation: a few units in the last place.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The true value lies within `radius` of `middle`. An undefined value has a radius of NaN.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ball {
    pub middle: Complex64,
    pub radius: f64,
}

impl Ball {
    fn rounded(middle: Complex64, radius: f64) -> Self {
        let radius = radius * (1.0 + ROUNDING) + middle.l1_norm() * ROUNDING + f64::MIN_POSITIVE;
        Self { middle, radius }
    }

    fn undefined() -> Self {
        Self {
            middle: f64::NAN.into(),
            radius: f64::NAN,
        }
    }

    pub(crate) fn is_defined(&self) -> bool {
        self.middle.is_finite() && self.radius.is_finite()
    }

    pub(crate) fn excludes_zero(&self) -> bool {
        self.is_defined() && self.middle.norm() > 2.0 * self.radius
    }

    /// The middle, unless the value is certainly not real.
    pub(crate) fn real(&self) -> Option<f64> {
        (self.is_defined() && self.middle.im.abs() <= self.radius).then_some(self.middle.re)
    }

    /// The sign of a value that is known to be real, if the error leaves no doubt.
    pub(crate) fn sign(&self) -> Option<Sign> {
        self.real()
            .filter(|value| value.abs() > 2.0 * self.radius)
            .map(|value| Sign::of(&value))
    }

    /// Applies a function with a cut along the negative reals, given its slope at a distance from 0.
    fn off_the_cut(
        self,
        is_real: bool,
        value: impl Fn(Complex64) -> Complex64,
        slope: impl Fn(f64) -> f64,
    ) -> Self {
        let clear = self.middle.re > 0.0 || !is_real && self.middle.im.abs() > self.radius;
        if !self.excludes_zero() || !clear {
            return Self::undefined();
        }
        Self::rounded(
            value(self.middle),
            self.radius * slope(self.middle.norm() - self.radius),
        )
    }
}

impl Approximation for Ball {
    fn nearest(value: f64) -> Self {
        Self::rounded(value.into(), 0.0)
    }

    fn imaginary_unit() -> Self {
        Self {
            middle: Complex64::I,
            radius: 0.0,
        }
    }

    fn plus(self, other: Self) -> Self {
        Self::rounded(self.middle + other.middle, self.radius + other.radius)
    }

    fn times(self, other: Self) -> Self {
        let spread =
            self.radius * (other.middle.norm() + other.radius) + other.radius * self.middle.norm();
        Self::rounded(self.middle * other.middle, spread)
    }

    fn reciprocal(self) -> Self {
        if !self.excludes_zero() {
            return Self::undefined();
        }
        let norm = self.middle.norm();
        Self::rounded(
            self.middle.conj() / norm / norm,
            self.radius / norm / (norm - self.radius),
        )
    }

    fn wave(self, function: Wave) -> Self {
        let (value, growth) = match function {
            Wave::Exp => (self.middle.exp(), self.middle.re),
            Wave::Cos => (self.middle.cos(), self.middle.im.abs()),
            Wave::Sin => (self.middle.sin(), self.middle.im.abs()),
        };
        Self::rounded(
            value,
            (self.radius + ROUNDING) * (growth + self.radius).exp(),
        )
    }

    fn log(self, is_real: bool) -> Self {
        let logarithm = self.off_the_cut(is_real, |z| z.ln(), f64::recip);
        Self::rounded(logarithm.middle, logarithm.radius + ROUNDING)
    }

    fn root(self, index: u32, is_real: bool) -> Self {
        let power = f64::from(index).recip();
        let root = self.off_the_cut(is_real, |z| z.powf(power), |near| near.powf(power - 1.0));
        let exponent_error = ROUNDING * self.middle.norm().ln().abs();
        Self::rounded(
            root.middle,
            root.radius + root.middle.norm() * exponent_error,
        )
    }

    fn abs(self) -> Self {
        Self::rounded(self.middle.norm().into(), self.radius)
    }

    fn inverse_trig(self, function: InverseTrig) -> Self {
        let farthest = self.middle.re.abs() + self.radius;
        let slope = match function {
            InverseTrig::Atan => 1.0,
            _ => (1.0 - farthest * farthest).sqrt().recip(),
        };
        Self::rounded(
            self.middle.re.inverse_trig(function).into(),
            self.radius * slope,
        )
    }

    fn atan2(self, x: Self) -> Self {
        let angle = x.plus(self.times(Self::imaginary_unit())).log(false);
        Self {
            middle: angle.middle.im.into(),
            radius: angle.radius,
        }
    }
}
