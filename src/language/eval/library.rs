//! All that the evaluator knows of the built-ins, which themselves call the evaluator.

use super::environment::Evaluator;
use crate::algebra::classes::class::Class;
use crate::language::syntax::{Expr, Name};
use crate::language::{Result, Span, Value};

/// The evaluated arguments of a call.
#[derive(Clone, Copy)]
pub(in crate::language) struct Arguments<'a> {
    pub values: &'a [Value],
    /// Where each of `values` was typed; empty if the call was not typed.
    pub spans: &'a [Span],
    pub named: &'a [(Name, Value)],
}

/// The functions that need no declaration. Every environment is handed one when it is made.
pub(in crate::language) trait Library: Sync {
    /// The standard name of the built-in that is spelt so: `log` for `ln`.
    fn resolve(&self, spelling: &str) -> Option<&'static str>;

    /// Every standard name.
    fn names(&self) -> Vec<&'static str>;

    /// One line of help for each meaning of a name.
    fn help(&self, name: &str) -> Vec<String>;

    /// Calls a built-in by a name that [`Self::resolve`] knows.
    fn call(&self, evaluator: &mut Evaluator, name: &str, arguments: Arguments) -> Result<Value>;

    /// Calls a built-in that takes its one argument unevaluated; `None` for any other.
    fn call_unevaluated(
        &self,
        evaluator: &mut Evaluator,
        name: &str,
        argument: &Expr,
    ) -> Option<Result<Value>>;

    /// Applies a class that the user made, as the named classes are applied.
    fn apply_class(
        &self,
        evaluator: &mut Evaluator,
        class: &Class,
        arguments: Arguments,
    ) -> Result<Value>;
}
