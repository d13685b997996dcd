//! Steps as `.holo` text, in which all notes are comments.
//!
//! `## Title` starts a step, and the comment lines before its first statement are its prose.
//! Until the first `##`, each statement is a step. Lines that start with `#:` set options,
//! and a disabled step keeps its statements behind `#|`.

use std::sync::Arc;

use crate::language::syntax::statement_spans;
use crate::session::report::Locator;
use crate::session::{Document, Step};

/// Cuts a script into steps. This never fails: mistakes show when a step is evaluated.
pub(crate) fn parse(text: &str) -> Document {
    let mut document = Document::default();
    let lines: Vec<&str> = text.lines().collect();
    for section in lines.chunk_by(|_, next| heading(next).is_none()) {
        match heading(section[0]) {
            Some(title) => add_step(&mut document, title, &section[1..]),
            None => {
                for lines in by_statement(section) {
                    add_step(&mut document, "", lines);
                }
            }
        }
    }
    document
}

fn heading(line: &str) -> Option<&str> {
    let title = line.strip_prefix("##")?;
    (title.is_empty() || title.starts_with([' ', '\t'])).then(|| title.trim())
}

/// Cuts after each line on which a statement ends and no other goes on.
fn by_statement<'a>(lines: &'a [&'a str]) -> Vec<&'a [&'a str]> {
    let text = lines.join("\n");
    let locator = Locator::new("", &text);
    let line_of = |offset| locator.line(offset) - 1;
    let spans = statement_spans(&text);
    let mut pieces = Vec::new();
    let mut start = 0;
    for (index, span) in spans.iter().enumerate() {
        let last = line_of(span.end);
        if spans
            .get(index + 1)
            .is_none_or(|next| line_of(next.start) > last)
        {
            pieces.push(&lines[start..=last]);
            start = last + 1;
        }
    }
    pieces.push(&lines[start..]);
    pieces
}

fn add_step(document: &mut Document, title: &str, lines: &[&str]) {
    let is_note = |line: &&&str| line.trim().is_empty() || line.trim_start().starts_with('#');
    let (notes, code) = lines.split_at(lines.iter().take_while(is_note).count());
    let mut step = Step {
        title: title.to_owned(),
        ..Step::default()
    };
    let (mut prose, mut shelved) = (Vec::new(), Vec::new());
    for note in notes.iter().map(|note| note.trim_start()) {
        let option = note.strip_prefix("#:").map(str::trim);
        match option.map(|option| option.split_once(' ').unwrap_or((option, ""))) {
            Some(("title", title)) => document.title = title.trim().to_owned(),
            Some(("answer", answer)) => step.answer = answer.trim().to_owned(),
            Some(("hidden", "")) => step.hidden = true,
            _ => match note.strip_prefix("#|") {
                Some(line) => shelved.push(unpadded(line)),
                None => prose.push(unpadded(note.strip_prefix('#').unwrap_or(note))),
            },
        }
    }
    step.prose = prose.join("\n").trim().to_owned();
    if !shelved.is_empty() {
        step.disabled = true;
        step.source = shelved.join("\n");
        if !code.is_empty() {
            document.steps.push(Arc::new(std::mem::take(&mut step)));
        }
    }
    if !code.is_empty() {
        step.source = code.join("\n").trim_end().to_owned();
    }
    if step != Step::default() {
        document.steps.push(Arc::new(step));
    }
}

fn unpadded(line: &str) -> &str {
    line.strip_prefix(' ').unwrap_or(line)
}

/// The script that [`parse`] reads back as the same steps.
pub(crate) fn write(document: &Document) -> String {
    let mut text = String::new();
    if !document.title.is_empty() {
        text.push_str(&format!("#: title {}\n\n", one_line(&document.title)));
    }
    let mut headed = false;
    for (index, step) in document.steps.iter().enumerate() {
        headed |=
            !step.title.is_empty() || step.disabled || statement_spans(&step.source).len() != 1;
        if index > 0 && (headed || !step.prose.is_empty()) {
            text.push('\n');
        }
        if headed {
            text.push_str(format!("## {}", one_line(&step.title)).trim_end());
            text.push('\n');
        }
        comment(&mut text, "#", &step.prose);
        if !step.answer.is_empty() {
            text.push_str(&format!("#: answer {}\n", one_line(&step.answer)));
        }
        if step.hidden {
            text.push_str("#: hidden\n");
        }
        if step.disabled {
            comment(&mut text, "#|", &step.source);
        } else if !step.source.is_empty() {
            text.push_str(&step.source);
            text.push('\n');
        }
    }
    text
}

fn one_line(text: &str) -> String {
    text.replace('\n', " ")
}

fn comment(text: &mut String, mark: &str, lines: &str) {
    for line in lines.lines() {
        let gap = if line.is_empty() { "" } else { " " };
        text.extend([mark, gap, line, "\n"]);
    }
}
