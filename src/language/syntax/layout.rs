//! Splits tokens into statements, by brackets and indentation.

use super::lexer::{Token, TokenKind};
use super::spelling::{is_invisible, is_line_break};
use crate::language::Span;

const TAB_WIDTH: usize = 4;

/// The indentation of the token at `index`, if it is the first of its line.
fn indentation(source: &str, tokens: &[Token], index: usize) -> Option<usize> {
    let gap_start = index.checked_sub(1).map_or(0, |last| tokens[last].span.end);
    let gap = &source[gap_start..tokens[index].span.start];
    let margin = match gap.rsplit_once(is_line_break) {
        Some((_, margin)) => margin,
        None if index == 0 => gap,
        None => return None,
    };
    Some(margin.chars().fold(0, |width, c| match c {
        '\t' => (width / TAB_WIDTH + 1) * TAB_WIDTH,
        _ => width + usize::from(!is_invisible(c)),
    }))
}

fn depth_after(depth: usize, token: &Token) -> usize {
    match token.kind {
        TokenKind::Open(_) => depth + 1,
        TokenKind::Close(_) => depth.saturating_sub(1),
        _ => depth,
    }
}

/// The tokens of each statement; none is empty.
pub(super) fn statements<'a>(
    source: &'a str,
    tokens: &'a [Token],
) -> impl Iterator<Item = &'a [Token]> {
    let (mut next, mut margin) = (0, 0);
    std::iter::from_fn(move || {
        loop {
            let separator = tokens.get(next)?.kind == TokenKind::Semicolon;
            margin = indentation(source, tokens, next).unwrap_or(margin);
            if !separator {
                break;
            }
            next += 1;
        }
        let (start, mut depth) = (next, 0);
        loop {
            depth = depth_after(depth, &tokens[next]);
            next += 1;
            let ended = |token: &Token| {
                token.kind == TokenKind::Semicolon
                    || indentation(source, tokens, next).is_some_and(|width| width <= margin)
            };
            if tokens.get(next).is_none_or(|t| depth == 0 && ended(t)) {
                return Some(&tokens[start..next]);
            }
        }
    })
}

pub(super) fn span_of(statement: &[Token]) -> Span {
    statement[0].span.to(statement[statement.len() - 1].span)
}

/// The innermost bracket that the statement never closes.
pub(super) fn unclosed_bracket(statement: &[Token]) -> Option<Token> {
    let mut open = Vec::new();
    for token in statement {
        match token.kind {
            TokenKind::Open(_) => open.push(*token),
            TokenKind::Close(_) => drop(open.pop()),
            _ => {}
        }
    }
    open.pop()
}

pub(super) fn awaits_more(statement: &[Token]) -> bool {
    use TokenKind::*;
    unclosed_bracket(statement).is_some()
        || matches!(
            statement[statement.len() - 1].kind,
            Sign(_) | Product(_) | Compare(_) | Caret | Arrow | Equals | Comma | Colon
        )
}
