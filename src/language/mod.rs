//! The language: parser, evaluator, diagnostics and the table of built-ins.

mod apply;
pub(crate) mod builtins;
mod compare;
mod component;
mod declare;
mod diagnostic;
mod display;
mod elements;
mod environment;
mod evaluate;
mod fields;
mod indices;
mod operators;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use diagnostic::{Diagnostic, Severity, Span};
pub(crate) use display::View;
pub(crate) use environment::{Environment, Evaluation, Shown};
pub(crate) use value::Value;

type Result<T> = std::result::Result<T, Diagnostic>;
