//! The language: parser, evaluator, diagnostics and the table of built-ins.

mod diagnostic;
pub(crate) mod syntax;

pub(crate) use diagnostic::{Diagnostic, Severity, Span};
