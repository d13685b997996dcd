//! The notes of a step: paragraphs of words, `code` and $formulas$.

use crate::language::quote;
use crate::typeset::Node;

#[derive(Debug, PartialEq)]
pub(crate) enum Piece {
    Words(String),
    Code(String),
    /// Written in the language, and typeset without being evaluated.
    Formula(Node),
}

/// Splits notes into paragraphs of pieces. A blank line ends a paragraph, and a line that starts
/// with `- ` begins one.
pub(crate) fn paragraphs(prose: &str) -> Vec<Vec<Piece>> {
    let lines: Vec<&str> = prose.lines().map(str::trim).collect();
    let continues =
        |line: &&str, next: &&str| !line.is_empty() && !next.is_empty() && !next.starts_with("- ");
    let texts = lines.chunk_by(continues).map(|lines| lines.join(" "));
    texts
        .filter(|text| !text.is_empty())
        .map(|text| pieces(&text))
        .collect()
}

fn pieces(mut text: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut words = String::new();
    while let Some(start) = text.find(['`', '$']) {
        let (mark, rest) = text[start..].split_at(1);
        words.push_str(&text[..start]);
        let marked = rest.split_once(mark).and_then(|(inner, after)| match mark {
            "`" => Some((Piece::Code(inner.to_owned()), after)),
            _ => Some((Piece::Formula(quote(inner)?), after)),
        });
        match marked {
            Some((piece, after)) => {
                pieces.extend([Piece::Words(std::mem::take(&mut words)), piece]);
                text = after;
            }
            None => {
                words.push_str(mark);
                text = rest;
            }
        }
    }
    pieces.push(Piece::Words(words + text));
    pieces
}
