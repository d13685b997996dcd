//! Operands that do not go together, and the words for it.

use crate::language::{Diagnostic, Value};

#[derive(Clone, Copy)]
pub(super) enum Operation {
    Add,
    /// The subtraction by which two values are compared.
    Compare,
    Multiply,
    Divide,
    Wedge,
}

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
