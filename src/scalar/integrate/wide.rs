//! Complex floating-point numbers with an exponent that cannot overflow. The normal form spreads
//! `exp(−(x − 30)²)` over three factors, each out of the range of a machine number.

use std::f64::consts::LN_2;

use num_complex::Complex64;

use crate::scalar::numeric::evaluate::Approximation;
use crate::scalar::{InverseTrig, Wave};

/// `mantissa · 2^exponent`, for a whole exponent. Anything undefined is NaN.
#[derive(Clone, Copy)]
pub(super) struct Wide {
    mantissa: Complex64,
    exponent: f64,
}

impl Wide {
    fn new(mantissa: Complex64, exponent: f64) -> Self {
        let size = mantissa.l1_norm();
        if size == 0.0 || (1e-100..1e100).contains(&size) {
            return Self { mantissa, exponent };
        }
        let shift = size.log2().round().clamp(-1000.0, 1000.0);
        Self {
            mantissa: mantissa * (-shift).exp2(),
            exponent: exponent + shift,
        }
    }

    pub(super) fn narrowed(self) -> Complex64 {
        self.in_units_of(0.0)
    }

    fn in_units_of(self, exponent: f64) -> Complex64 {
        match self.mantissa {
            Complex64::ZERO => Complex64::ZERO,
            mantissa => mantissa * (self.exponent - exponent).exp2(),
        }
    }

    fn exp(value: Complex64) -> Self {
        let exponent = (value.re / LN_2).floor();
        let rest = (value.re - exponent * LN_2).clamp(-1.0, 1.0);
        Self::new(Complex64::from_polar(rest.exp(), value.im), exponent)
    }
}

impl Approximation for Wide {
    fn nearest(value: f64) -> Self {
        Self::new(value.into(), 0.0)
    }

    fn imaginary_unit() -> Self {
        Self::new(Complex64::I, 0.0)
    }

    fn plus(self, other: Self) -> Self {
        let exponent = match (self.mantissa, other.mantissa) {
            (Complex64::ZERO, _) => return other,
            (_, Complex64::ZERO) => return self,
            _ => self.exponent.max(other.exponent),
        };
        Self::new(
            self.in_units_of(exponent) + other.in_units_of(exponent),
            exponent,
        )
    }

    fn times(self, other: Self) -> Self {
        Self::new(
            self.mantissa * other.mantissa,
            self.exponent + other.exponent,
        )
    }

    fn reciprocal(self) -> Self {
        Self::new(self.mantissa.inv(), -self.exponent)
    }

    fn wave(self, function: Wave) -> Self {
        match function {
            Wave::Exp => Self::exp(self.narrowed()),
            Wave::Cos => Self::new(self.narrowed().cos(), 0.0),
            Wave::Sin => Self::new(self.narrowed().sin(), 0.0),
        }
    }

    fn log(self, is_real: bool) -> Self {
        if is_real && self.mantissa.re < 0.0 {
            return Self::nearest(f64::NAN);
        }
        Self::new(self.mantissa.ln() + self.exponent * LN_2, 0.0)
    }

    fn root(self, index: u32, is_real: bool) -> Self {
        match self.mantissa {
            Complex64::ZERO => self,
            _ => Self::exp(self.log(is_real).narrowed() / f64::from(index)),
        }
    }

    fn abs(self) -> Self {
        Self::new(self.mantissa.norm().into(), self.exponent)
    }

    fn inverse_trig(self, function: InverseTrig) -> Self {
        Self::nearest(self.narrowed().re.inverse_trig(function))
    }

    fn atan2(self, x: Self) -> Self {
        Self::nearest(x.plus(self.times(Self::imaginary_unit())).mantissa.arg())
    }
}
