//! What sums, products and powers share in reading their operands and wrapping their results.

use std::sync::Arc;

use crate::geometry::{Tensor, TypedProduct};
use crate::language::value::{Aspect, TensorValue};
use crate::language::{Diagnostic, Result, Value};
use crate::scalar::Ball;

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

/// ω and Ω meet a typed matrix as matrices, and anything else as what they are.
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
