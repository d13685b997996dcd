//! A formula that was read, and its value.
//!
//! Roots are principal, so a real formula may pass through complex numbers. What is only rounding
//! error becomes an exact zero, so that a 0/0 cannot pass for a number.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::points::Point;

/// The relative size below which a result is taken for rounding error.
const ROUNDING: f64 = 1e-13;

pub enum Tree {
    Number(f64),
    Name(String),
    Call(String, Box<Tree>),
    Operation(Box<Tree>, char, Box<Tree>),
}

impl Tree {
    /// Each definition may use those before it.
    pub fn value(&self, point: &Point, names: &[(String, Tree)]) -> Result<Complex64, String> {
        match self {
            Self::Number(number) => Ok(number.into()),
            Self::Name(name) if name == "pi" => Ok(PI.into()),
            Self::Name(name) if name == "I" => Ok(Complex64::I),
            Self::Name(name) => match names.iter().position(|(defined, _)| defined == name) {
                Some(line) => names[line].1.value(point, &names[..line]),
                None => (point.coordinate(name).map(Complex64::from))
                    .ok_or_else(|| format!("nothing defines {name}")),
            },
            Self::Call(function, argument) => call(function, argument.value(point, names)?),
            Self::Operation(left, operator, right) => {
                let (left, right) = (left.value(point, names)?, right.value(point, names)?);
                match operator {
                    '+' => Ok(rounded(left + right, left.norm())),
                    '-' => Ok(rounded(left - right, left.norm())),
                    '*' => Ok(left * right),
                    '/' => quotient(left, right),
                    _ => power(left, right.re),
                }
            }
        }
    }
}

/// Drops a real or imaginary part that is negligible beside `scale`.
fn rounded(value: Complex64, scale: f64) -> Complex64 {
    let part = |part: f64| {
        if part.abs() <= ROUNDING * scale {
            0.0
        } else {
            part
        }
    };
    Complex64::new(part(value.re), part(value.im))
}

fn quotient(numerator: Complex64, denominator: Complex64) -> Result<Complex64, String> {
    if denominator == Complex64::ZERO {
        return Err(format!("it divides {numerator} by zero"));
    }
    Ok(numerator / denominator)
}

fn power(base: Complex64, exponent: f64) -> Result<Complex64, String> {
    if exponent < 0.0 {
        quotient(Complex64::ONE, power(base, -exponent)?)
    } else if exponent.fract() == 0.0 {
        Ok(base.powi(exponent as i32))
    } else {
        // Rounding must not carry a negative base across the branch cut.
        Ok(rounded(base, base.norm()).powf(exponent))
    }
}

fn call(function: &str, argument: Complex64) -> Result<Complex64, String> {
    let (sine, cosine) = (rounded(argument.sin(), 1.0), rounded(argument.cos(), 1.0));
    match function {
        "sqrt" => power(argument, 0.5),
        "abs" => Ok(argument.norm().into()),
        "sign" => quotient(argument, argument.norm().into()),
        "sin" => Ok(sine),
        "cos" => Ok(cosine),
        "tan" => quotient(sine, cosine),
        "cot" => quotient(cosine, sine),
        "sec" => quotient(Complex64::ONE, cosine),
        "csc" => quotient(Complex64::ONE, sine),
        _ => Err(format!("unknown function {function}")),
    }
}
