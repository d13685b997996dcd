//! The `assert` statement.

use crate::language::eval::environment::Evaluator;
use crate::language::syntax::Comparison;
use crate::language::{Diagnostic, Result, Severity, Value};
use crate::scalar::Truth;

impl Evaluator<'_> {
    /// Fails unless the claim is proved. For an equation, the help shows how the sides differ.
    pub(super) fn assert(&mut self, claim: &Value) -> Result<()> {
        let verdict = self.decide(claim)?;
        if verdict == Truth::True {
            return Ok(());
        }
        let sides = match claim {
            Value::Relation(relation) if let [(Comparison::Equal, right)] = &relation.1[..] => {
                Some((&relation.0, right))
            }
            _ => None,
        };
        let difference = sides.and_then(|(left, right)| self.difference(left, right).ok());
        let gap = difference
            .as_ref()
            .and_then(|difference| self.excerpt(difference))
            .map(|text| format!("left − right = {text}"));
        let (message, advice) = match (verdict, &difference) {
            (Truth::False, _) => ("the assertion is false", None),
            (_, Some(Value::Numerical(_))) => (
                "the assertion is undecided: a numerical value proves no equality",
                Some("assert a bound, as in abs(x - 2) < 1e-6"),
            ),
            _ => (
                "the assertion is undecided",
                Some("ranges that fix the signs inside roots and logarithms may decide it"),
            ),
        };
        let help: Vec<String> = gap.into_iter().chain(advice.map(String::from)).collect();
        Err(Diagnostic {
            help: (!help.is_empty()).then(|| help.join("; ")),
            ..Diagnostic::new(Severity::Assertion, message)
        })
    }
}
