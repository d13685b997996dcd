//! Tab completion of names, keywords and `\theta`, and the signature of the call being typed.

use super::editor::Editor;
use crate::language::builtins::{self, Builtin};
use crate::language::{Environment, syntax};
use crate::order::OrderBy;
use crate::typeset::declaration::is_name_letter;
use crate::typeset::greek_letters;

const SYMBOLS: [(&str, char); 5] = [
    ("wedge", '∧'),
    ("otimes", '⊗'),
    ("partial", '∂'),
    ("sqrt", '√'),
    ("cdot", '·'),
];

pub(crate) struct Candidate {
    pub text: String,
    pub detail: String,
}

/// Candidates that Tab goes through.
pub(crate) struct Menu {
    pub candidates: Vec<Candidate>,
    pub chosen: Option<usize>,
    /// The characters before the cursor that the next candidate replaces.
    inserted: usize,
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_name_letter).len()..]
}

/// The word being completed, and what it could become.
fn candidates<'a>(before: &'a str, env: &Environment) -> (&'a str, Vec<Candidate>) {
    let word = last_word(before);
    let lead = &before[..before.len() - word.len()];
    let candidate = |text: String, detail: &str| Candidate {
        text,
        detail: detail.to_owned(),
    };
    if lead.ends_with('\\') && !lead.ends_with("/\\") {
        let mut symbols: Vec<_> = greek_letters()
            .chain(SYMBOLS)
            .filter(|(name, _)| name.starts_with(word))
            .collect();
        if let Some(&exact) = symbols.iter().find(|(name, _)| *name == word) {
            symbols = vec![exact];
        }
        let symbols = symbols
            .into_iter()
            .map(|(name, symbol)| candidate(symbol.into(), name));
        return (&before[lead.len() - 1..], symbols.collect());
    }
    let keywords = syntax::KEYWORDS.iter().filter(|_| lead.trim().is_empty());
    let keywords = keywords.map(|(keyword, example)| candidate(format!("{keyword} "), example));
    let names = env
        .all_names()
        .filter_map(|name| Some(candidate(name.to_owned(), env.get(name)?.kind().name())));
    let functions = builtins::all().map(|builtin| {
        let open = if builtin.signature.starts_with(&format!("{}(", builtin.name)) {
            "("
        } else {
            ""
        };
        candidate(format!("{}{open}", builtin.name), builtin.signature)
    });
    let mut found: Vec<_> = names
        .chain(keywords)
        .chain(functions)
        .filter(|it| it.text.starts_with(word))
        .collect();
    found.order_by(|a, b| a.text.cmp(&b.text));
    (word, found)
}

fn common_prefix(candidates: &[Candidate]) -> String {
    let (Some(first), Some(last)) = (candidates.first(), candidates.last()) else {
        return String::new();
    };
    let pairs = first.text.chars().zip(last.text.chars());
    pairs
        .take_while(|(a, b)| a == b)
        .map(|(letter, _)| letter)
        .collect()
}

impl Editor {
    fn replace_before_cursor(&mut self, count: usize, text: &str) -> usize {
        for _ in 0..count {
            self.area.delete_char();
        }
        self.area.insert_str(text);
        text.chars().count()
    }

    /// Completes as far as is certain, then offers the candidates in turn.
    pub(in crate::tui) fn complete(&mut self, env: &Environment, backwards: bool) {
        if let Some(mut menu) = self.menu.take() {
            let count = menu.candidates.len();
            let chosen = match (menu.chosen, backwards) {
                (None, false) => 0,
                (Some(chosen), false) => (chosen + 1) % count,
                (chosen, true) => (chosen.unwrap_or(0) + count - 1) % count,
            };
            menu.inserted =
                self.replace_before_cursor(menu.inserted, &menu.candidates[chosen].text);
            menu.chosen = Some(chosen);
            return self.menu = Some(menu);
        }
        let before = self.before_cursor();
        if before.trim().is_empty() && self.area.cursor().0 > 0 {
            return self.paste("    ");
        }
        let (word, candidates) = candidates(&before, env);
        let certain = Some(common_prefix(&candidates)).filter(|prefix| !prefix.is_empty());
        let inserted =
            self.replace_before_cursor(word.chars().count(), certain.as_deref().unwrap_or(word));
        self.menu = (candidates.len() > 1).then_some(Menu {
            candidates,
            chosen: None,
            inserted,
        });
    }

    /// The innermost built-in whose brackets are open at the cursor.
    pub(in crate::tui) fn open_call(&self) -> Option<&'static Builtin> {
        let before = self.before_cursor();
        let mut depth = 0_usize;
        before
            .rmatch_indices(['(', ')'])
            .find_map(|(offset, bracket)| {
                let is_open = bracket == "(" && depth == 0;
                depth = if bracket == ")" {
                    depth + 1
                } else {
                    depth.saturating_sub(1)
                };
                let name = is_open.then(|| last_word(&before[..offset]))?;
                builtins::all().find(|builtin| builtin.name == name)
            })
    }
}
