//! Algebras by generators and relations, as Gröbner bases: rules that rewrite a word into
//! smaller ones. One completion serves free and graded-commutative words.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crate::algebra::linear::vector::{Ground, Vector, Word};
use crate::budget::{self, Limit};
use crate::scalar::{Error, Result, Scalar};

/// The steps allowed for completing relations among free words, which need not end.
const FREE_EFFORT: u64 = 3_000_000;

/// Rules that each replace a word by smaller ones. Once they are complete, every element has one
/// normal form, by Bergman's diamond lemma.
#[derive(Debug)]
pub(in crate::algebra) struct Rewriting {
    ground: Ground,
    /// Whether each letter has an odd degree.
    is_odd: Vec<bool>,
    /// Whether letters commute up to sign; then words ascend.
    pub commutes: bool,
    /// A word and what replaces it.
    pub rules: Vec<(Word, Vector)>,
}

impl Rewriting {
    /// No rules: the free algebra, or the free graded-commutative one.
    pub(in crate::algebra) fn free(ground: Ground, is_odd: Vec<bool>, commutes: bool) -> Self {
        Self {
            ground,
            is_odd,
            commutes,
            rules: Vec::new(),
        }
    }

    /// Whether graded commutativity alone makes a letter's square zero. It does so for an odd
    /// letter, except modulo 2, where `x² = −x²` says nothing.
    fn squares_to_zero(&self, letter: usize) -> bool {
        self.commutes && self.is_odd[letter] && self.ground.characteristic() != 2
    }

    /// The product before any rule is applied, with its sign.
    fn concatenate(&self, parts: [&Word; 3]) -> Option<(i64, Word)> {
        let mut word: Word = parts.into_iter().flat_map(Word::letters).collect();
        budget::check(Limit::Exponent, word.len() / self.is_odd.len().max(1));
        if !self.commutes {
            return Some((1, word));
        }
        let odd: Vec<usize> = word
            .letters()
            .filter(|&l| self.squares_to_zero(l))
            .collect();
        let mut sign = 1;
        for (place, letter) in odd.iter().enumerate() {
            for earlier in &odd[..place] {
                sign *= (*letter as i64 - *earlier as i64).signum();
            }
        }
        word.0.sort();
        (sign != 0).then_some((sign, word))
    }

    fn wrapped(&self, [left, right]: &[Word; 2], middle: &Vector) -> Vector {
        budget::spend(middle.len() * (1 + left.len() + right.len()));
        let terms = middle.terms().filter_map(|(word, value)| {
            let (sign, word) = self.concatenate([left, word, right])?;
            Some((word, value * Scalar::from(sign)))
        });
        Vector::from_terms(self.ground, terms)
    }

    /// What stands left and right of `part` in `word`, if it occurs there.
    fn around(&self, word: &Word, part: &Word) -> Option<[Word; 2]> {
        if self.commutes {
            let mut wanted = part.letters().peekable();
            let rest: Word = word
                .letters()
                .filter(|l| wanted.next_if_eq(l).is_none())
                .collect();
            return wanted.peek().is_none().then(|| [rest, Word::default()]);
        }
        let mut starts = 0..(word.len() + 1).checked_sub(part.len())?;
        let start = starts.find(|&start| word.0[start..].starts_with(&part.0))?;
        Some([&word.0[..start], &word.0[start + part.len()..]].map(|side| Word(side.into())))
    }

    fn relation(&self, rule: usize) -> Vector {
        let (word, replacement) = &self.rules[rule];
        Vector::of(self.ground, word.clone()).minus(replacement)
    }

    pub(super) fn normal_form(&self, mut rest: Vector) -> Vector {
        let mut normal = Vector::zero(self.ground);
        while let Some((word, value)) = rest.leading() {
            let (word, value) = (word.clone(), value.clone());
            budget::spend(self.rules.len() * (1 + word.len() / 8));
            let mut rules = self.rules.iter().enumerate();
            match rules.find_map(|(rule, (part, _))| Some((rule, self.around(&word, part)?))) {
                Some((rule, sides)) => {
                    // The multiple has the coefficient ±1 on this word.
                    let multiple = self.wrapped(&sides, &self.relation(rule));
                    rest.add(&-(value * multiple.coefficient(&word)), &multiple);
                }
                None => {
                    rest.add_term(word.clone(), -&value);
                    normal.add_term(word, value);
                }
            }
        }
        normal
    }

    /// The product of two words, in normal form.
    pub(in crate::algebra) fn product(&self, a: &Word, b: &Word) -> Vector {
        let product = self.concatenate([a, b, &Word::default()]);
        let term = product.map(|(sign, word)| (word, sign.into()));
        self.normal_form(Vector::from_terms(self.ground, term))
    }

    /// The words in which the left sides of two rules meet, as the surroundings of each.
    fn overlaps(&self, a: &Word, b: &Word) -> Vec<[[Word; 2]; 2]> {
        let none = Word::default;
        if self.commutes {
            let missing = |from: &Word, of: &Word| -> Word {
                let mut present = from.letters().peekable();
                let is_missing = |letter: &usize| {
                    while present.next_if(|other| other < letter).is_some() {}
                    present.next_if_eq(letter).is_none()
                };
                of.letters().filter(is_missing).collect()
            };
            let sides = [[missing(a, b), none()], [missing(b, a), none()]];
            return Vec::from_iter(
                (sides[0][0] != *b || self.is_odd.contains(&true)).then_some(sides),
            );
        }
        let shared = (1..a.len().min(b.len())).filter(|&n| a.0.ends_with(&b.0[..n]));
        let sides = |n: usize| {
            [
                [none(), Word(b.0[n..].into())],
                [Word(a.0[..a.len() - n].into()), none()],
            ]
        };
        let inside = self.around(a, b).map(|sides| [[none(), none()], sides]);
        shared.map(sides).chain(inside).collect()
    }

    /// What the newest rule implies together with each earlier one and itself.
    fn consequences(&self) -> Vec<Vector> {
        let newest = self.rules.len() - 1;
        let (word, relation) = (&self.rules[newest].0, self.relation(newest));
        let odd = word
            .letters()
            .filter(|&letter| self.squares_to_zero(letter));
        let mut found: Vec<Vector> = odd
            .map(|l| self.wrapped(&[Word::letter(l), Word::default()], &relation))
            .collect();
        for other in 0..=newest {
            let orders = [[other, newest], [newest, other]];
            for pair in &orders[..if self.commutes || other == newest {
                1
            } else {
                2
            }] {
                for sides in self.overlaps(&self.rules[pair[0]].0, &self.rules[pair[1]].0) {
                    let [a, b] = [0, 1].map(|i| self.wrapped(&sides[i], &self.relation(pair[i])));
                    let [x, y] = [&a, &b]
                        .map(|v| v.leading().map(|lead| lead.1.clone()).unwrap_or_default());
                    found.push(a.scaled(&y).minus(&b.scaled(&x)));
                }
            }
        }
        found
    }

    /// Buchberger's algorithm, smallest words first.
    fn complete(&mut self, mut pending: Vec<Vector>) -> Result<()> {
        let mut queue = BinaryHeap::new();
        let mut queued = 0;
        loop {
            let fresh = pending.iter().enumerate().skip(queued);
            queue.extend(fresh.filter_map(|(i, v)| Some(Reverse((v.leading()?.0.clone(), i)))));
            queued = pending.len();
            budget::check(Limit::Terms, queued);
            let Some(Reverse((_, next))) = queue.pop() else {
                return Ok(());
            };
            let relation = self.normal_form(std::mem::replace(
                &mut pending[next],
                Vector::zero(self.ground),
            ));
            if let Some((word, value)) = relation.leading() {
                let monic = relation.scaled(&self.ground.inverse(value)?);
                self.rules.push((
                    word.clone(),
                    Vector::of(self.ground, word.clone()).minus(&monic),
                ));
                pending.extend(self.consequences());
            }
        }
    }

    /// The quotient by these relations.
    pub(super) fn divided_by(&self, relations: Vec<Vector>) -> Result<Self> {
        let mut quotient = Self::free(self.ground, self.is_odd.clone(), self.commutes);
        let effort = if self.commutes { u64::MAX } else { FREE_EFFORT };
        budget::attempt(effort, || quotient.complete(relations)).unwrap_or_else(|| {
            Err(
                Error::new("no finite set of rewriting rules was found for these relations")
                    .help("list the generators in another order, or give the algebra by a basis"),
            )
        })?;
        if quotient.rules.iter().any(|(word, _)| word.len() == 0) {
            return Err(Error::new("the relations imply 1 = 0").help("check them for a wrong sign"));
        }
        Ok(quotient)
    }

    /// The normal words that are one letter longer.
    fn extensions<'a>(&'a self, word: &'a Word) -> impl Iterator<Item = Word> + 'a {
        let last = word.letters().next_back().filter(|_| self.commutes);
        let first = last.map_or(0, |last| last + usize::from(self.squares_to_zero(last)));
        budget::spend(self.is_odd.len() * (1 + self.rules.len()) * (1 + word.len() / 8));
        let longer =
            (first..self.is_odd.len()).map(|letter| word.letters().chain([letter]).collect());
        longer.filter(|word| {
            self.rules
                .iter()
                .all(|(part, _)| self.around(word, part).is_none())
        })
    }

    /// The normal words all of whose beginnings are `wanted`; there must be finitely many.
    pub(super) fn normal_words(&self, wanted: impl Fn(&Word) -> bool) -> Vec<Word> {
        let mut words = vec![Word::default()];
        let mut done = 0;
        while let Some(word) = words.get(done).cloned() {
            words.extend(self.extensions(&word).filter(&wanted));
            budget::check(Limit::Terms, words.len());
            budget::check(Limit::Exponent, word.len() / self.is_odd.len().max(1));
            done += 1;
        }
        words
    }

    pub(super) fn is_finite(&self) -> bool {
        let has_power = |letter: usize| {
            let mut words = self.rules.iter().map(|(word, _)| word);
            self.squares_to_zero(letter) || words.any(|word| word.letters().all(|l| l == letter))
        };
        if self.commutes || !(0..self.is_odd.len()).all(has_power) {
            return (0..self.is_odd.len()).all(has_power);
        }
        // An endless normal word is an endless walk among the words just shorter than the rules.
        let length = self
            .rules
            .iter()
            .map(|rule| rule.0.len() - 1)
            .max()
            .unwrap_or(0);
        let mut windows: BTreeSet<Word> = self
            .normal_words(|word| word.len() <= length)
            .into_iter()
            .collect();
        windows.retain(|word| word.len() == length);
        loop {
            let before = windows.clone();
            let slides = |next: Word| before.contains(&next.letters().skip(1).collect());
            windows.retain(|word| self.extensions(word).any(slides));
            if windows.len() == before.len() {
                return windows.is_empty();
            }
        }
    }
}
