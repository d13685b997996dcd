//! Expressions that know both their text as input and their floating-point value.
//! Every expected value comes from here.

use std::f64::consts::PI;
use std::fmt;
use std::ops::{Add, Div, Mul, Sub};
use std::rc::Rc;

use crate::points::Point;

/// A point is outside the domain if a divisor or a radicand is nearer to zero than this.
const MARGIN: f64 = 1e-3;

#[derive(Clone)]
pub struct Expression {
    text: String,
    /// Gives NaN outside the domain.
    value: Rc<dyn Fn(&Point) -> f64>,
}

fn expression(text: String, value: impl Fn(&Point) -> f64 + 'static) -> Expression {
    let value = Rc::new(value);
    Expression { text, value }
}

pub fn integer(value: i32) -> Expression {
    let text = match value {
        0.. => value.to_string(),
        _ => format!("({value})"),
    };
    expression(text, move |_| value.into())
}

pub fn pi() -> Expression {
    expression("pi".into(), |_| PI)
}

pub fn symbol(name: &'static str) -> Expression {
    expression(name.into(), move |point| {
        point.coordinate(name).expect("a declared symbol")
    })
}

/// Keeps a divisor that is clearly not zero.
fn divisor(value: f64) -> f64 {
    if value.abs() > MARGIN {
        value
    } else {
        f64::NAN
    }
}

/// Keeps a radicand that is clearly positive.
fn radicand(value: f64) -> f64 {
    if value > MARGIN { value } else { f64::NAN }
}

impl Expression {
    /// The value, if the point is in the domain.
    pub fn at(&self, point: &Point) -> Option<f64> {
        Some((self.value)(point)).filter(|value| value.is_finite())
    }

    /// The same value, written as a name that a script must define.
    pub fn named(&self, name: &str) -> Self {
        let (text, value) = (name.into(), self.value.clone());
        Self { text, value }
    }

    fn map(&self, text: String, function: impl Fn(f64) -> f64 + 'static) -> Self {
        let value = self.value.clone();
        expression(text, move |point| function(value(point)))
    }

    fn combine(self, sign: &str, other: Self, operation: fn(f64, f64) -> f64) -> Self {
        expression(format!("({self}{sign}{other})"), move |point| {
            operation((self.value)(point), (other.value)(point))
        })
    }

    pub fn squared(&self) -> Self {
        self.map(format!("({self}^2)"), |value| value * value)
    }

    pub fn sqrt(&self) -> Self {
        self.map(format!("sqrt({self})"), |value| radicand(value).sqrt())
    }

    pub fn fractional_power(&self, numerator: i32, denominator: i32) -> Self {
        let exponent = f64::from(numerator) / f64::from(denominator);
        let text = format!("({self}^({numerator}/{denominator}))");
        self.map(text, move |value| radicand(value).powf(exponent))
    }

    pub fn sin(&self) -> Self {
        self.map(format!("sin({self})"), f64::sin)
    }

    pub fn cos(&self) -> Self {
        self.map(format!("cos({self})"), f64::cos)
    }

    pub fn abs(&self) -> Self {
        self.map(format!("abs({self})"), f64::abs)
    }

    /// The sign is f/|f|, so the zeros of f are outside its domain.
    pub fn sign(&self) -> Self {
        self.map(format!("sign({self})"), |value| divisor(value).signum())
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

/// Defines an operator whose right side is an expression or an integer.
macro_rules! operator {
    ($name:ident, $method:ident, $sign:literal, $operation:expr) => {
        impl $name for Expression {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                self.combine($sign, other, $operation)
            }
        }

        impl $name<i32> for Expression {
            type Output = Self;
            fn $method(self, other: i32) -> Self {
                self.$method(integer(other))
            }
        }
    };
}

operator!(Add, add, " + ", |left, right| left + right);
operator!(Sub, sub, " - ", |left, right| left - right);
operator!(Mul, mul, "*", |left, right| left * right);
operator!(Div, div, "/", |left, right| left / divisor(right));
