//! The language: parser, evaluator, diagnostics and the table of built-ins.

pub(crate) mod builtins;
pub(crate) mod catalogue;
mod declare;
mod diagnostic;
mod eval;
pub(crate) mod present;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use diagnostic::{Diagnostic, Severity, Span};
pub(crate) use eval::environment::{Environment, Evaluation};
pub(crate) use present::display::View;
pub(crate) use present::quote::quote;
pub(crate) use value::{Kind, Value};

type Result<T> = std::result::Result<T, Diagnostic>;

impl Default for Environment {
    /// The world before any statement, with the built-ins.
    fn default() -> Self {
        Self::new(&builtins::StandardLibrary)
    }
}
