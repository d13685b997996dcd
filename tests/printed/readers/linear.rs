//! Parses plain text, with the usual precedence and no implied products.

use super::tree::Tree;

pub fn parse(text: &str) -> Result<Tree, String> {
    let mut parser = Parser { rest: text };
    let tree = parser.sum()?;
    match parser.rest.trim() {
        "" => Ok(tree),
        rest => Err(format!("cannot read `{rest}`")),
    }
}

struct Parser<'a> {
    rest: &'a str,
}

fn operation(left: Tree, operator: char, right: Tree) -> Tree {
    Tree::Operation(left.into(), operator, right.into())
}

impl<'a> Parser<'a> {
    /// Takes the next character if it is one of these.
    fn take(&mut self, choices: &str) -> Option<char> {
        self.rest = self.rest.trim_start_matches(' ');
        let next = self.rest.chars().next()?;
        self.rest = self.rest.strip_prefix(|_| choices.contains(next))?;
        Some(next)
    }

    fn sum(&mut self) -> Result<Tree, String> {
        let mut tree = match self.take("-") {
            Some(minus) => operation(Tree::Number(0.0), minus, self.product()?),
            None => self.product()?,
        };
        while let Some(operator) = self.take("+-") {
            tree = operation(tree, operator, self.product()?);
        }
        Ok(tree)
    }

    fn product(&mut self) -> Result<Tree, String> {
        let mut tree = self.power()?;
        while let Some(operator) = self.take("*/") {
            tree = operation(tree, operator, self.power()?);
        }
        Ok(tree)
    }

    fn power(&mut self) -> Result<Tree, String> {
        let base = self.atom()?;
        Ok(match self.take("^") {
            Some(operator) => operation(base, operator, self.power()?),
            None => base,
        })
    }

    fn atom(&mut self) -> Result<Tree, String> {
        if self.take("(").is_some() {
            return self.rest_of_bracket();
        }
        let word = self.word();
        if word.starts_with(|first: char| first.is_ascii_digit()) {
            let number = word.parse().map_err(|_| format!("bad number {word}"))?;
            Ok(Tree::Number(number))
        } else if word.is_empty() {
            Err(format!("an operand is missing before `{}`", self.rest))
        } else if self.take("(").is_some() {
            Ok(Tree::Call(word.into(), self.rest_of_bracket()?.into()))
        } else {
            Ok(Tree::Name(word.into()))
        }
    }

    /// A name, or a number such as `1.5e-9`.
    fn word(&mut self) -> &'a str {
        let text = self.rest;
        let is_number = text.starts_with(|first: char| first.is_ascii_digit());
        let ends = |&(position, next): &(usize, char)| match next {
            '-' => !(is_number && text[..position].ends_with('e')),
            _ => !(next.is_ascii_alphanumeric() || next == '.'),
        };
        let end = text.char_indices().find(ends);
        let (word, rest) = text.split_at(end.map_or(text.len(), |(position, _)| position));
        self.rest = rest;
        word
    }

    fn rest_of_bracket(&mut self) -> Result<Tree, String> {
        let inner = self.sum()?;
        match self.take(")") {
            Some(_) => Ok(inner),
            None => Err(format!("`)` is missing before `{}`", self.rest)),
        }
    }
}
