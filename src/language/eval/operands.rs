//! What sums, products and powers share: reading operands, refusing them, and wrapping results.

use std::sync::Arc;

use crate::geometry::{Tensor, TypedProduct};
use crate::language::value::{Aspect, TensorValue};
use crate::language::{Diagnostic, Result, Value};
use crate::scalar::Ball;

/// What an error says could not be done.
#[derive(Clone, Copy)]
pub(super) enum Operation {
    Add,
    /// The subtraction by which two values are compared.
    Compare,
    Multiply,
    Divide,
    Wedge,
}

/// Why two operands do not go together.
pub(super) enum Mismatch<'a> {
    /// The operation is not defined for these kinds of value.
    Kinds(&'a Value, &'a Value),
    /// Two lists have these different lengths.
    Lengths(usize, usize),
}

impl Operation {
    pub(super) fn refuse(self, mismatch: Mismatch) -> Diagnostic {
        let verb = match self {
            Self::Add => "add",
            Self::Compare => "compare",
            Self::Multiply => "multiply",
            Self::Divide => "divide",
            Self::Wedge => "wedge",
        };
        match mismatch {
            Mismatch::Lengths(left, right) => {
                Diagnostic::error(format!("cannot {verb} lists of lengths {left} and {right}"))
            }
            Mismatch::Kinds(left, right) => {
                let error = Diagnostic::error(format!(
                    "cannot {verb} {} and {}",
                    left.a_kind(),
                    right.a_kind()
                ));
                let ((Value::Builtin(name), _) | (_, Value::Builtin(name))) = (left, right) else {
                    return error;
                };
                error.help(format!("{name} is a built-in function: call it as {name}(…), or declare the name to use it yourself"))
            }
        }
    }
}

/// A numerical result as a value, unless it has become undefined.
pub(super) fn finite(value: Ball) -> Result<Value> {
    let error = || {
        Diagnostic::error("the numerical value is too uncertain for this, or outside its domain")
    };
    if value.is_defined() {
        Ok(value.into())
    } else {
        Err(error())
    }
}

/// An operand, as it combines with `others`. ω and Ω become lists of rows beside a list or ω;
/// Christoffel symbols always become a tensor.
pub(super) fn beside(value: &Value, others: &[&Value]) -> Result<Value> {
    let meets_list = || {
        others.iter().any(|other| {
            matches!(
                other,
                Value::List(_) | Value::OfConnection(_, Aspect::Forms)
            )
        })
    };
    Ok(match value {
        Value::OfConnection(connection, Aspect::Coefficients) => connection.coefficients()?.into(),
        Value::OfConnection(..) if meets_list() => value.as_matrix()?,
        _ => value.clone(),
    })
}

/// A tensor that keeps the terms it was typed in, if there are any, for a metric to use.
pub(super) fn line_element(tensor: Tensor, products: Option<Vec<TypedProduct>>) -> Value {
    match products {
        Some(_) => Value::Tensor(Arc::new(TensorValue {
            tensor,
            label: "T".into(),
            products,
        })),
        None => tensor.into(),
    }
}
