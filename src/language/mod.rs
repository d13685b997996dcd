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
pub(crate) use value::Value;

type Result<T> = std::result::Result<T, Diagnostic>;
