//! Runs a source from top to bottom, one statement at a time.

use std::ops::ControlFlow;

use super::report::Locator;
use super::{Output, Report, Source};
use crate::budget::Budget;
use crate::language::syntax::statement_spans;
use crate::language::{Diagnostic, Environment, Severity};

/// What a run tells its listener.
pub(crate) enum Happening<'a> {
    Shown(&'a Output),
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
    let file = Locator::new(&source.name, &source.text);
    if !source.is_ron {
        let whole = Passage {
            file: &file,
            start: 0,
            text: &source.text,
        };
        return whole.run(&mut env, budget, &mut listen).map(drop);
    }
    let mut searched = 0;
    for (index, step) in source
        .open()?
        .0
        .steps
        .iter()
        .enumerate()
        .filter(|(_, step)| !step.live_source().is_empty())
    {
        let (name, text) = (
            format!("{}, step {}", source.name, index + 1),
            step.source.as_str(),
        );
        // A source written without escapes can be placed in the file itself.
        let passage = match source.text[searched..].find(&format!("\"{text}\"")) {
            Some(offset) => {
                searched += offset + 1;
                Passage {
                    file: &file,
                    start: searched,
                    text,
                }
            }
            None => Passage {
                file: &Locator::new(&name, text),
                start: 0,
                text,
            },
        };
        if passage.run(&mut env, budget, &mut listen)?.is_break() {
            break;
        }
    }
    Ok(())
}

/// Statements that begin at byte `start` of a file.
struct Passage<'a> {
    file: &'a Locator<'a>,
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
        for span in statement_spans(self.text) {
            let (statement, offset) = (&self.text[span.start..span.end], self.start + span.start);
            let place = |diagnostic: &Diagnostic| self.file.report(diagnostic.clone(), offset);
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
            let output = |value| Output {
                env: env.clone(),
                value,
                statement: statement.to_owned(),
                line: self.file.line(offset),
            };
            let outputs: Vec<_> = evaluation
                .shown
                .iter()
                .map(|shown| output(shown.value.clone()))
                .collect();
            for happening in remarks
                .iter()
                .map(Happening::Remark)
                .chain(outputs.iter().map(Happening::Shown))
            {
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
