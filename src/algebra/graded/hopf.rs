//! Coproducts, counits and antipodes.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::element::{Element, inverse_from_powers};
use super::structure::{Algebra, Law, ProductTable, Shape, koszul};
use crate::algebra::linear::vector::{Ground, Vector, Word};
use crate::scalar::{Error, Result, Scalar};

/// A coproduct, by its value on each letter; on a word it is the product of those. A tensor product
/// stores no values, and uses those of its factors.
#[derive(Clone, Debug, Default)]
pub(in crate::algebra) struct Coproduct {
    /// In the tensor square.
    pub images: Vec<Vector>,
    /// As a vector of its values.
    counit: Option<Vector>,
}

impl Coproduct {
    /// The counit is the unit of the dual algebra.
    pub(super) fn on_basis(images: Vec<Vector>, space: &Algebra) -> Result<Self> {
        let mut coproduct = Self {
            images,
            counit: None,
        };
        coproduct.counit = space.unit_of(&coproduct.transposed(space.ground))?;
        Ok(coproduct)
    }

    /// The counit is taken to be 1 on grouplike generators and 0 on the others.
    pub(super) fn on_generators(images: Vec<Vector>, algebra: &Algebra) -> Self {
        let is_grouplike = |&letter: &usize| {
            let own = algebra.letter(letter);
            !own.is_zero() && own.tensor(images.len(), &own).same_as(&images[letter])
        };
        let ones = (0..images.len())
            .filter(is_grouplike)
            .map(|l| (Word::letter(l), Scalar::one()));
        let counit = Some(Vector::from_terms(algebra.ground, ones));
        Self { images, counit }
    }

    /// The product of the dual of a coalgebra that is given on a basis.
    pub(in crate::algebra) fn transposed(&self, ground: Ground) -> ProductTable {
        let mut table = ProductTable::default();
        for (letter, image) in self.images.iter().enumerate() {
            for (word, value) in image.terms() {
                let [i, j] = word.parted(self.images.len()).map(|side| side.first());
                let product = table.entry((i, j)).or_insert_with(|| Vector::zero(ground));
                product.add_term(Word::letter(letter), value.clone());
            }
        }
        table
    }
}

impl Algebra {
    /// `x ⊗ 1 + 1 ⊗ x`.
    pub(super) fn primitive(&self, letter: usize) -> Result<Vector> {
        let (own, unit, offset) = (self.letter(letter), self.unit()?, self.letters.len());
        Ok(own.tensor(offset, unit).plus(&unit.tensor(offset, &own)))
    }

    fn coproduct(&self) -> Result<&Coproduct> {
        self.coproduct.as_ref().ok_or_else(|| {
            Error::new("this algebra has no coproduct")
                .help("declare it with the word `hopf` or `coalgebra`, or take a dual")
        })
    }

    fn coproduct_of_word(&self, word: &Word) -> Vector {
        let count = self.letters.len();
        if let Shape::Tensor(left, right) = &self.shape {
            let offset = left.letters.len();
            let [a, x] = word.parted(offset);
            let shuffle = |first: &Word, second: &Word| {
                let ([a, b], [x, y]) = (first.parted(offset), second.parted(right.letters.len()));
                let word = a.joined(offset, &x).joined(count, &b.joined(offset, &y));
                self.vector(&word)
                    .scaled(&koszul(left.degree(&b), right.degree(&x)))
            };
            let second = right.coproduct_of_word(&x);
            return left
                .coproduct_of_word(&a)
                .map(|first| second.map(|second| shuffle(first, second)));
        }
        let images = self
            .coproduct
            .iter()
            .flat_map(|c| word.letters().map(|l| c.images[l].clone()));
        let product = images.reduce(|a, b| a.map(|a| b.map(|b| self.product_with(self, a, b))));
        product.unwrap_or_else(|| self.vector(&Word::default()))
    }

    pub(super) fn comultiply(&self, vector: &Vector) -> Vector {
        vector.map(|word| self.coproduct_of_word(word))
    }

    fn counit_of_word(&self, word: &Word) -> Result<Scalar> {
        if let Shape::Tensor(left, right) = &self.shape {
            let [a, x] = word.parted(left.letters.len());
            return Ok(left.counit_of_word(&a)? * right.counit_of_word(&x)?);
        }
        let values = self.coproduct()?.counit.as_ref().ok_or_else(|| {
            Error::new("this coalgebra has no counit").help("its dual algebra has no unit")
        })?;
        self.ground.admit(
            &word
                .letters()
                .map(|l| values.coefficient(&Word::letter(l)))
                .product(),
        )
    }

    fn counit(&self, vector: &Vector) -> Result<Scalar> {
        let terms = vector
            .terms()
            .map(|(word, value)| Ok(self.counit_of_word(word)? * value));
        self.ground.admit(&terms.sum::<Result<Scalar>>()?)
    }

    /// `Σ combine(x′, x″)` over the coproduct of a vector.
    fn over_coproduct(
        &self,
        vector: &Vector,
        mut combine: impl FnMut(&Word, &Word) -> Vector,
    ) -> Vector {
        self.comultiply(vector).map(|word| {
            let [left, right] = word.parted(self.letters.len());
            combine(&left, &right)
        })
    }

    fn check_letters(&self, axiom: &str, holds: impl Fn(&Vector) -> bool) -> Result<()> {
        match (0..self.letters.len()).find(|&letter| !holds(&self.letter(letter))) {
            None => Ok(()),
            Some(letter) => Err(Error::new(format!(
                "the coproduct is not {axiom} on {}",
                self.name(letter)
            ))
            .help("check its terms and their signs")),
        }
    }

    pub(super) fn check_coproduct_degrees(&self) -> Result<()> {
        self.check_letters("of degree 0", |own| {
            let keeps = |a: &Word, b: &Word| {
                own.terms().all(|(word, _)| {
                    self.degree(word) == self.reduced_degree(self.degree(a) + self.degree(b))
                })
            };
            self.comultiply(own).terms().all(|(word, _)| {
                let [a, b] = word.parted(self.letters.len());
                keeps(&a, &b)
            })
        })
    }

    pub(super) fn check_coassociative(&self) -> Result<()> {
        let count = self.letters.len();
        self.check_letters("coassociative", |own| {
            let left = self.over_coproduct(own, |a, b| {
                self.coproduct_of_word(a).tensor(2 * count, &self.vector(b))
            });
            left.same_as(&self.over_coproduct(own, |a, b| {
                self.vector(a).tensor(count, &self.coproduct_of_word(b))
            }))
        })
    }

    pub(super) fn check_cocommutative(&self) -> Result<()> {
        let swap = |a: &Word, b: &Word| {
            let sign = koszul(self.degree(a), self.degree(b));
            self.vector(&b.joined(self.letters.len(), a)).scaled(&sign)
        };
        self.check_letters("cocommutative", |own| {
            self.over_coproduct(own, swap)
                .same_as(&self.comultiply(own))
        })
    }

    /// Checks the axiom of the counit, and that the counit and the coproduct are homomorphisms.
    pub(super) fn check_bialgebra(&self) -> Result<()> {
        let unit = self.unit()?;
        let grouplike = self
            .comultiply(unit)
            .same_as(&unit.tensor(self.letters.len(), unit));
        if !self.counit(unit)?.is_one() || !grouplike {
            return Err(Error::new("the coproduct of the unit is not tensor(1, 1)")
                .help("in a Hopf algebra the coproduct is a homomorphism"));
        }
        let weighted = |kept: &Word, other: &Word| {
            self.vector(kept)
                .scaled(&self.counit_of_word(other).unwrap_or_default())
        };
        self.check_letters("counital", |own| {
            self.over_coproduct(own, weighted).same_as(own)
                && self.over_coproduct(own, |a, b| weighted(b, a)).same_as(own)
        })?;
        for (word, value) in self.defining_equations() {
            if !self
                .coproduct_of_word(&word)
                .same_as(&self.comultiply(&value))
                || !self.counit_of_word(&word)?.same_as(&self.counit(&value)?)
            {
                let message = format!(
                    "the coproduct is not a homomorphism on {}",
                    self.label(&word)
                );
                return Err(Error::new(message)
                    .help("it must respect every relation; an unlisted generator is primitive"));
            }
        }
        Ok(())
    }

    /// In a connected algebra, `S(x) = ε(x) − Σ S(x′)·x″` over the `x″` of positive degree.
    fn antipode_by_degree(&self, word: &Word, known: &mut FxHashMap<Word, Vector>) -> Vector {
        if self.degree(word) == 0 {
            return self.vector(word);
        }
        if !known.contains_key(word) {
            let sum = self.over_coproduct(&self.vector(word), |a, b| match self.degree(b) {
                0 => self.zero(),
                _ => self.multiply(&self.antipode_by_degree(a, known), &self.vector(b)),
            });
            known.insert(word.clone(), self.zero().minus(&sum));
        }
        known[word].clone()
    }

    /// The inverse of the identity under convolution. A map is held as `Σ word ⊗ image`.
    fn antipode_by_convolution(&self, unit: &Vector, vector: &Vector) -> Result<Vector> {
        let (basis, count) = (self.basis(None)?, self.letters.len());
        let image = |map: &Vector, of: &Word| {
            map.map(|pair| match pair.parted(count) {
                [from, to] if from == *of => self.vector(&to),
                _ => self.zero(),
            })
        };
        let tabulate = |value: &dyn Fn(&Word) -> Vector| {
            let pairs = basis
                .iter()
                .map(|word| self.vector(word).tensor(count, &value(word)));
            pairs.fold(self.zero(), |sum, pair| sum.plus(&pair))
        };
        let neutral = tabulate(&|word| unit.scaled(&self.counit_of_word(word).unwrap_or_default()));
        let step = |map: &Vector| {
            tabulate(&|word| {
                self.over_coproduct(&self.vector(word), |a, b| {
                    self.multiply(&image(map, a), &self.vector(b))
                })
            })
        };
        let antipode = inverse_from_powers(self, neutral, step, usize::MAX)?.ok_or_else(|| {
            Error::new("this bialgebra has no antipode")
                .help("a grouplike element has no inverse in it, for instance")
        })?;
        Ok(vector.map(|word| image(&antipode, word)))
    }
}

impl Element {
    /// `Δ(self)`, in the tensor square of the algebra.
    pub(crate) fn coproduct(&self) -> Result<Self> {
        self.algebra.coproduct()?;
        let square = Arc::new(self.algebra.tensor(&self.algebra)?);
        Ok(square.element(self.algebra.comultiply(&self.vector)))
    }

    pub(crate) fn counit(&self) -> Result<Scalar> {
        self.algebra.coproduct()?;
        self.algebra.counit(&self.vector)
    }

    /// `S(self)`: by recursion on the degree in a connected algebra, and else as the inverse of the
    /// identity under convolution, which needs finite dimension.
    pub(crate) fn antipode(&self) -> Result<Self> {
        let algebra = &self.algebra;
        let unit = algebra.unit()?;
        algebra.counit(unit)?;
        if algebra.law != Law::Associative {
            return Err(Error::new("an antipode needs an associative algebra")
                .help("declare it with the word `associative`"));
        }
        if algebra.check_connected().is_err() {
            return Ok(self.with(algebra.antipode_by_convolution(unit, &self.vector)?));
        }
        let mut known = FxHashMap::default();
        Ok(self.with(
            self.vector
                .map(|word| algebra.antipode_by_degree(word, &mut known)),
        ))
    }
}
