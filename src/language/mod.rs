//! The language: parser, evaluator, diagnostics and the table of built-ins.

mod diagnostic;

pub(crate) use diagnostic::{Diagnostic, Severity, Span};
