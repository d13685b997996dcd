//! A session with its results, as Markdown or as a LaTeX document.

use std::path::Path;

use crate::budget::Budget;
use crate::language::{Diagnostic, Environment, View};
use crate::session::prose::{Piece, paragraphs};
use crate::session::report::Locator;
use crate::session::{Document, Report, Step, ViewState, save_document, write_safely};
use crate::typeset::picture::Camera;
use crate::typeset::{Charset, Node, latex, latex_display, latex_text, printable};

/// Writes `document` in the format that the extension of `path` names. Nothing is written if a
/// step fails; the error then names it.
pub(crate) fn export(document: &Document, path: &Path, budget: &Budget) -> Result<(), Report> {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    let text = match &*extension.to_lowercase() {
        "holo" | "ron" => return save_document(path, document, &ViewState::default()).map(drop),
        "md" => markdown(&document.title, &pages(document, budget)?),
        "svg" => last_picture(&pages(document, budget)?)?,
        "tex" => latex_document(&document.title, &pages(document, budget)?),
        _ => {
            let message = format!(
                "the name {} does not say which format to write",
                path.display()
            );
            return Err(Diagnostic::error(message)
                .help("end it in .holo, .ron, .md, .tex or .svg")
                .into());
        }
    };
    write_safely(path, &text)
}

/// Whether `path` names a format that holds results and cannot be opened again.
pub(crate) fn is_document(path: &Path) -> bool {
    ["md", "tex", "svg"]
        .iter()
        .any(|extension| super::source::has_extension(path, extension))
}

struct ExportedPage<'a> {
    step: &'a Step,
    results: Vec<Node>,
}

fn pages<'a>(document: &'a Document, budget: &Budget) -> Result<Vec<ExportedPage<'a>>, Report> {
    let mut env = Environment::default();
    let mut pages = Vec::new();
    for (index, step) in document
        .steps
        .iter()
        .enumerate()
        .filter(|(_, step)| !step.disabled)
    {
        let place =
            |error| Locator::new(&format!("step {}", index + 1), &step.source).report(error, 0);
        let evaluation = env.evaluate(&step.source, budget);
        if let Some(error) = evaluation.error {
            return Err(place(error));
        }
        env.apply(&evaluation);
        let typeset = |value| {
            env.typeset(value, &View::for_reading(), budget)
                .map_err(place)
        };
        let results = evaluation.shown.iter().map(|shown| typeset(&shown.value));
        let results = results.collect::<Result<_, _>>()?;
        pages.push(ExportedPage { step, results });
    }
    Ok(pages)
}

fn last_picture(pages: &[ExportedPage]) -> Result<String, Diagnostic> {
    let picture = pages
        .iter()
        .flat_map(|page| &page.results)
        .rev()
        .find_map(Node::picture);
    let missing =
        || Diagnostic::error("there is no picture to write as SVG").help("plot(…) makes one");
    Ok(picture.ok_or_else(missing)?.svg(Camera::default()))
}

fn markdown(title: &str, pages: &[ExportedPage]) -> String {
    let mut blocks = Vec::new();
    if !title.is_empty() {
        blocks.push(format!("# {}", markdown_text(title)));
    }
    for ExportedPage { step, results } in pages {
        if !step.title.is_empty() {
            blocks.push(format!("## {}", markdown_text(&step.title)));
        }
        for paragraph in paragraphs(&step.prose) {
            let piece = |piece: &Piece| match piece {
                Piece::Words(words) => markdown_text(words),
                Piece::Code(code) => format!("`{}`", printable(code)),
                Piece::Formula(node) => format!("${}$", latex(node)),
            };
            blocks.push(paragraph.iter().map(piece).collect());
        }
        if !step.source.is_empty() {
            blocks.push(fenced(step.source.lines()));
        }
        blocks.extend(results.iter().map(|result| {
            match result {
                Node::Drawing { unicode, .. } => fenced(unicode.iter().map(String::as_str)),
                Node::Picture(picture) => fenced(
                    picture
                        .lines(usize::MAX, Charset::Unicode)
                        .iter()
                        .map(String::as_str),
                ),
                _ => format!("$$\n{}\n$$", latex_display(result)),
            }
        }));
        if !step.answer.is_empty() {
            blocks.push(format!("Answer: {}", markdown_text(&step.answer)));
        }
    }
    blocks.join("\n\n") + "\n"
}

fn markdown_text(words: &str) -> String {
    let mut escaped = String::new();
    for letter in printable(words).chars() {
        if "\\`*_[]<>#$&|~".contains(letter) {
            escaped.push('\\');
        }
        escaped.push(letter);
    }
    escaped
}

/// A code block whose fence is longer than any run of backticks within it.
fn fenced<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let body = lines.map(printable).collect::<Vec<_>>().join("\n");
    let longest = body.split(|letter| letter != '`').map(str::len).max();
    let fence = "`".repeat(longest.unwrap_or(0).max(2) + 1);
    format!("{fence}text\n{body}\n{fence}")
}

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[margin=2.5cm]{geometry}
\usepackage{amsmath,amssymb,graphicx,tikz}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
% Displays a result, shrinking it if it is wider than the page.
\newcommand{\result}[1]{\sbox0{$\displaystyle #1$}%
  \[\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi\]}
\begin{document}";

fn latex_document(title: &str, pages: &[ExportedPage]) -> String {
    let mut blocks = vec![PREAMBLE.to_owned()];
    if !title.is_empty() {
        blocks.push(format!(r"\section*{{{}}}", latex_text(title)));
    }
    for ExportedPage { step, results } in pages {
        if !step.title.is_empty() {
            blocks.push(format!(r"\subsection*{{{}}}", latex_text(&step.title)));
        }
        for paragraph in paragraphs(&step.prose) {
            let piece = |piece: &Piece| match piece {
                Piece::Words(words) => latex_text(words),
                Piece::Code(code) => format!(r"\texttt{{{}}}", latex_text(code)),
                Piece::Formula(node) => format!("${}$", latex(node)),
            };
            blocks.push(paragraph.iter().map(piece).collect());
        }
        if !step.source.is_empty() {
            blocks.push(listing(&step.source));
        }
        for result in results {
            // Each line of a block is its own display, so that a page can break between them.
            let lines = match result {
                Node::Lines(lines) => lines.as_slice(),
                other => std::slice::from_ref(other),
            };
            blocks.extend(
                lines
                    .iter()
                    .map(|line| format!(r"\result{{{}}}", latex_display(line))),
            );
        }
        if !step.answer.is_empty() {
            blocks.push(format!(r"Answer: \texttt{{{}}}", latex_text(&step.answer)));
        }
    }
    blocks.join("\n\n") + "\n\n\\end{document}\n"
}

/// Escaped rather than verbatim, since a statement could close a verbatim environment.
fn listing(source: &str) -> String {
    let line = |line: &str| {
        let code = line.trim_start();
        format!(
            r"\mbox{{}}{}{}",
            "~".repeat(line.len() - code.len()),
            latex_text(code)
        )
    };
    let lines: Vec<_> = source.lines().map(line).collect();
    format!(
        "\\begin{{flushleft}}\\ttfamily\\small\n{}\n\\end{{flushleft}}",
        lines.join("\\\\\n")
    )
}
