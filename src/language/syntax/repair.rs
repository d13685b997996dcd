//! Messages for the slips of pasted formulas, with the corrected line.

use super::lexer::{Bracket, Token, TokenKind};
use super::parser::{Parser, mistake};
use super::spelling::is_line_break;
use super::statement::{CONNECTIVES, KEYWORDS};
use crate::language::Diagnostic;

/// Functions that print sets without brackets, as in `sin x`.
const BRACKETLESS: [&str; 21] = [
    "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "asin", "acos",
    "atan", "arcsin", "arccos", "arctan", "exp", "log", "ln", "sqrt", "det",
];

const LONGEST_QUOTE: usize = 240;

/// `text` made fit to quote: short, and free of control characters.
pub(super) fn excerpt(text: &str) -> String {
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    let mut quoted: String = text.chars().take(LONGEST_QUOTE).map(visible).collect();
    if text.chars().nth(LONGEST_QUOTE).is_some() {
        quoted.push('…');
    }
    quoted
}

/// The report on a character or string that no statement can hold.
pub(super) fn bad_token(parser: &Parser) -> Option<Box<Diagnostic>> {
    let token = parser.ahead(0);
    if token.kind == TokenKind::UnclosedText {
        let help = "end it with `\"` on the same line";
        return Some(mistake(token.span, "this string is never closed", help));
    }
    let stray = token.text(parser.source).chars().next();
    let stray = stray.filter(|_| token.kind == TokenKind::Stray)?;
    let help = match stray {
        '{' | '}' => "group with round brackets, as in x^(a + b)",
        '\\' => "write names without LaTeX's backslash; the wedge is /\\",
        '|' => "an absolute value is written abs(x)",
        '&' => "join conditions with `and`",
        '!' => "`!=` means not equal",
        '%' => "a comment starts with #",
        '.' => "a product is written with `*`, and an operation as a call: ricci(g)",
        '\'' | '′' | '’' => "a prime belongs to a name, as in x'; a derivative is diff(f, x)",
        '≈' => "a numerical result does not read back; type the digits you want",
        '\u{fffd}' => "the text was damaged by a change of encoding; type the character again",
        _ => "remove it, or start a comment with #",
    };
    let message = if stray.is_ascii_graphic() {
        format!("`{stray}` has no meaning here")
    } else {
        let shown = stray.escape_debug();
        format!("`{shown}` (U+{:04X}) has no meaning here", stray as u32)
    };
    Some(mistake(token.span, message, help))
}

/// Whether the token at `index` is a comma set tight between two whole numbers.
fn is_decimal_comma(parser: &Parser, index: usize) -> bool {
    let around = index
        .checked_sub(1)
        .and_then(|i| parser.tokens.get(i..i + 3));
    let Some([before, comma, after]) = around else {
        return false;
    };
    [before.kind, comma.kind, after.kind]
        == [TokenKind::Number, TokenKind::Comma, TokenKind::Number]
        && after.span.start - before.span.end == 1
        && !(before.span.start..after.span.end).any(|i| parser.source.as_bytes()[i] == b'.')
}

pub(super) fn decimal_comma(parser: &Parser) -> Option<Box<Diagnostic>> {
    let comma = [parser.position, parser.position.saturating_sub(1)]
        .into_iter()
        .find(|&index| is_decimal_comma(parser, index))?;
    Some(mistake(
        parser.tokens[comma].span,
        "a decimal is written with a point, not a comma",
        Correction::of(parser, comma),
    ))
}

/// The report on two operands side by side, the second at the cursor.
pub(super) fn juxtaposition(parser: &Parser) -> Box<Diagnostic> {
    if let Some(unclosed) = parser.unclosed_bracket() {
        return unclosed;
    }
    if parser.at_line_start() {
        return parser.unexpected("an operator");
    }
    let (left, right) = (parser.tokens[parser.position - 1], parser.ahead(0));
    let [before, after] = [left, right].map(|token| excerpt(token.text(parser.source)));
    let function = (parser.position.saturating_sub(3)..parser.position)
        .find(|&index| bare_argument(parser, index) == Some(parser.position));
    if let Some(index) = function {
        let name = parser.tokens[index].text(parser.source);
        return mistake(
            parser.tokens[index].span.to(right.span),
            format!("`{name}` needs its argument in brackets, right after its name"),
            Correction::of(parser, index),
        );
    }
    let word = left.kind == TokenKind::Name && before.chars().count() > 2;
    let mut help = Correction::of(parser, parser.position - 1);
    if word && right.kind == TokenKind::Name {
        let near = |keyword: &&str| strsim::osa_distance(&before.to_lowercase(), keyword) <= 1;
        let mut keywords = KEYWORDS.iter().map(|(keyword, _)| *keyword);
        if let Some(keyword) = keywords.find(near).filter(|_| parser.position == 1) {
            let message = format!("no statement starts with `{before}`");
            return mistake(left.span, message, format!("did you mean `{keyword}`?"));
        }
        help += &format!(", or {before}({after}) for a call");
    }
    let message = format!("an operator is missing between `{before}` and `{after}`");
    mistake(left.span.to(right.span), message, help)
}

/// Where the argument starts, if the token at `index` begins `sin x`, `sin²(x)` or `sin^2 x`.
fn bare_argument(parser: &Parser, index: usize) -> Option<usize> {
    let kind = |offset: usize| parser.tokens.get(index + offset).map(|token| token.kind);
    if !BRACKETLESS.contains(&parser.tokens[index].text(parser.source)) {
        return None;
    }
    let offset = match kind(1)? {
        TokenKind::Superscript => 2,
        TokenKind::Caret if kind(2)? == TokenKind::Number => 3,
        TokenKind::Open(_) => return None,
        _ => 1,
    };
    kind(offset)?.starts_operand().then_some(index + offset)
}

/// A line being rewritten, token by token.
struct Correction<'a> {
    parser: &'a Parser<'a>,
    line: String,
    next: usize,
    /// One past the last token of the line.
    end: usize,
}

impl<'a> Correction<'a> {
    /// The advice to write the line with every slip mended from the token at `first` on.
    fn of(parser: &'a Parser<'a>, first: usize) -> String {
        let (source, tokens) = (parser.source, parser.tokens);
        let same_line = |index: &usize| {
            !source[tokens[index - 1].span.end..tokens[*index].span.start].contains(is_line_break)
        };
        let before = (1..=first).rev().take(60).take_while(same_line).count();
        let after = (first + 1..tokens.len())
            .take(LONGEST_QUOTE)
            .take_while(same_line);
        let mut correction = Self {
            parser,
            line: source[tokens[first - before].span.start..tokens[first].span.start].into(),
            next: first,
            end: first + 1 + after.count(),
        };
        correction.piece();
        while correction.next < correction.end {
            correction.joint();
            correction.piece();
        }
        format!("write `{}`", excerpt(&correction.line))
    }

    fn token(&self) -> Option<Token> {
        (self.next < self.end).then(|| self.parser.tokens[self.next])
    }

    /// Copies the space before the next token, or puts a missing `*` in its place.
    fn joint(&mut self) {
        let (source, tokens) = (self.parser.source, self.parser.tokens);
        let (left, right) = (tokens[self.next - 1], tokens[self.next]);
        let connective = |token: Token| CONNECTIVES.contains(&token.text(source));
        let call = matches!(right.kind, TokenKind::Open(_))
            && matches!(left.kind, TokenKind::Name | TokenKind::Close(_));
        let adjacent = left.kind.ends_operand() && right.kind.starts_operand();
        if adjacent && !call && !connective(left) && !connective(right) {
            self.line.push('*');
        } else {
            self.line += &source[left.span.end..right.span.start];
        }
    }

    /// Copies the next token, or the whole of a function with a bare argument.
    fn piece(&mut self) {
        let (source, tokens) = (self.parser.source, self.parser.tokens);
        let index = self.next;
        self.next += 1;
        // Further on, a comma in brackets more likely separates two arguments.
        if is_decimal_comma(self.parser, index)
            && (index <= self.parser.position || self.outside_brackets())
        {
            return self.line.push('.');
        }
        self.line += tokens[index].text(source);
        let Some(start) = bare_argument(self.parser, index).filter(|&start| start < self.end)
        else {
            return;
        };
        self.next = start;
        if tokens[start].kind == TokenKind::Open(Bracket::Round) {
            self.bracketed();
        } else {
            self.line.push('(');
            self.tight_product();
            self.line.push(')');
        }
        self.line
            .extend(tokens[index + 1..start].iter().map(|t| t.text(source)));
    }

    fn outside_brackets(&self) -> bool {
        self.line.matches(['(', '[']).count() == self.line.matches([')', ']']).count()
    }

    /// Copies a bracket and what it holds.
    fn bracketed(&mut self) {
        self.piece();
        while let Some(token) = self.token() {
            self.joint();
            match token.kind {
                TokenKind::Open(_) => self.bracketed(),
                TokenKind::Close(_) => return self.piece(),
                _ => self.piece(),
            }
        }
    }

    /// Copies operands and powers that no space separates, as in `2x²`.
    fn tight_product(&mut self) {
        self.piece();
        while let Some(token) = self.token() {
            let tight = self.parser.tokens[self.next - 1].span.end == token.span.start;
            let joins = token.kind.starts_operand()
                || matches!(token.kind, TokenKind::Caret | TokenKind::Superscript);
            if !tight || !joins {
                return;
            }
            self.joint();
            match token.kind {
                TokenKind::Open(_) => self.bracketed(),
                _ => self.piece(),
            }
        }
    }
}
