//! The page of built-ins is generated from their table, with the result of every example.

use std::fmt::Write;

use crate::budget::Budget;
use crate::language::{Environment, builtins, syntax};
use crate::typeset;

const HEADING: &str = "# Built-ins

Generated from the table in `src/language/builtins/`; `UPDATE_DOCS=1 cargo test` rewrites this page.
A `?` marks an optional argument. Each example shows its last statement, and the result if it is short;
the workbench's help has the whole script. `ln`, `arctan`, `End`, `grad` and similar spellings work too.
";

fn example_cell(builtin: &builtins::Builtin) -> String {
    let mut environment = Environment::default();
    let evaluation = environment.evaluate(builtin.example, &Budget::default());
    assert_eq!(
        evaluation.error, None,
        "the example of {}",
        builtin.signature
    );
    environment.apply(&evaluation);
    let last = syntax::statement_spans(builtin.example)
        .pop()
        .expect("an example has a statement");
    let statement = builtin.example[last.start..last.end].replace('\n', " ");
    let result = evaluation.shown.last().map(|shown| {
        let node = environment.typeset(&shown.value, &Default::default(), &Budget::default());
        typeset::plain(&node.expect("the result can be typeset"))
    });
    match result.filter(|result| result.len() <= 60 && !result.contains('\n')) {
        Some(result) => format!("`{statement}` → `{result}`"),
        None => format!("`{statement}`"),
    }
}

#[test]
fn every_example_runs_and_the_page_is_current() {
    let (mut page, mut subject) = (HEADING.to_string(), "");
    for builtin in builtins::all() {
        assert!(
            builtin.example.contains(builtin.name),
            "the example of {} does not use it",
            builtin.name
        );
        if builtin.subject != subject {
            subject = builtin.subject;
            write!(
                page,
                "\n## {subject}\n\n| Call | Gives | Example |\n|---|---|---|\n"
            )
            .unwrap();
        }
        let cells = [
            format!("`{}`", builtin.signature),
            builtin.doc.into(),
            example_cell(builtin),
        ];
        writeln!(
            page,
            "| {} |",
            cells.map(|cell| cell.replace('|', "\\|")).join(" | ")
        )
        .unwrap();
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    let is_current = std::fs::read_to_string(path).is_ok_and(|stored| stored == page);
    assert!(
        is_current,
        "docs/reference.md is out of date: run UPDATE_DOCS=1 cargo test"
    );
}
