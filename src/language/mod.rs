//! The language: parser, evaluator, diagnostics and the table of built-ins.

mod apply;
pub(crate) mod builtins;
pub(crate) mod catalogue;
mod compare;
mod component;
mod declare;
mod diagnostic;
mod display;
mod elements;
mod environment;
mod evaluate;
mod explain;
mod fields;
mod indices;
pub(crate) mod inspect;
mod operators;
mod plot;
mod quote;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use diagnostic::{Diagnostic, Severity, Span};
pub(crate) use display::View;
pub(crate) use environment::{Environment, Evaluation};
pub(crate) use quote::quote;
pub(crate) use value::Value;

type Result<T> = std::result::Result<T, Diagnostic>;
