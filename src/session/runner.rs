//! Runs a source from top to bottom, one statement at a time.

use std::ops::ControlFlow;

use super::{Output, Report, Source};
use crate::language::syntax::statement_spans;
use crate::language::{Diagnostic, Environment, Severity};
use crate::poly::budget::Budget;

pub(crate) enum Happening<'a> {
    Shown(Output),
    /// A warning, or an assertion that failed. The run goes on.
    Remark(&'a Report),
}

/// Evaluates `source` until `listen` breaks off or a statement fails. An error that `listen`
/// returns is placed at the current statement.
pub(crate) fn run(
    source: &Source,
    budget: &Budget,
    mut listen: impl FnMut(Happening) -> Result<ControlFlow<()>, Diagnostic>,
) -> Result<(), Report> {
    let mut env = Environment::default();
    if !source.is_ron {
        let whole = Passage {
            name: &source.name,
            file: &source.text,
            start: 0,
            text: &source.text,
        };
        return whole.run(&mut env, budget, &mut listen).map(drop);
    }
    let mut searched = 0;
    for (index, step) in source.open()?.0.steps.iter().enumerate() {
        let text = step.live_source();
        let name = format!("{}, step {}", source.name, index + 1);
        // A source written without escapes can be placed in the file itself.
        let (name, file, start) = match source.text[searched..].find(&format!("\"{text}\"")) {
            Some(offset) if !text.is_empty() => {
                searched += offset + 1;
                (source.name.as_str(), source.text.as_str(), searched)
            }
            _ => (name.as_str(), text, 0),
        };
        let passage = Passage {
            name,
            file,
            start,
            text,
        };
        if passage.run(&mut env, budget, &mut listen)?.is_break() {
            break;
        }
    }
    Ok(())
}

/// Statements that begin at byte `start` of a file.
struct Passage<'a> {
    name: &'a str,
    file: &'a str,
    start: usize,
    text: &'a str,
}

impl Passage<'_> {
    fn run(
        &self,
        env: &mut Environment,
        budget: &Budget,
        listen: &mut impl FnMut(Happening) -> Result<ControlFlow<()>, Diagnostic>,
    ) -> Result<ControlFlow<()>, Report> {
        let (mut line, mut counted) = (1, 0);
        for span in statement_spans(self.text) {
            let (statement, offset) = (&self.text[span.start..span.end], self.start + span.start);
            line += self.file[counted..offset].matches('\n').count();
            counted = offset;
            let place = |diagnostic: &Diagnostic| {
                Report::placed(diagnostic.clone(), self.name, self.file, offset)
            };
            let evaluation = super::workers::guarded(budget, || env.evaluate(statement, budget))
                .map_err(|error| place(&error))?;
            env.apply(&evaluation);
            let (failed, fatal) = match &evaluation.error {
                Some(error) if error.severity != Severity::Assertion => (None, Some(error)),
                other => (other.as_ref(), None),
            };
            let remarks: Vec<_> = evaluation
                .warnings
                .iter()
                .chain(failed)
                .map(place)
                .collect();
            let shown = evaluation.shown.iter().map(|shown| {
                Happening::Shown(Output {
                    env: env.clone(),
                    value: shown.value.clone(),
                    statement: statement.to_owned(),
                    line,
                })
            });
            for happening in remarks.iter().map(Happening::Remark).chain(shown) {
                if listen(happening).map_err(|error| place(&error))?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
            if let Some(error) = fatal {
                return Err(place(error));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
