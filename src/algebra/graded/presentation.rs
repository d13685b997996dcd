//! Declared algebras. Relations are evaluated in a free algebra on the declared names, and every
//! axiom is checked when the quotient is made.

use std::sync::Arc;

use super::cohomology::Differential;
use super::element::Element;
use super::hopf::Coproduct;
use super::letter::{Label, Letter};
use super::rewriting::Rewriting;
use super::structure::{Algebra, Grading, Law, ProductTable, Shape, koszul};
use crate::algebra::linear::vector::{Ground, Vector, Word};
use crate::scalar::{Error, Result, Scalar};

/// A word in the declaration of an algebra, which says what its names are or claims an axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Adjective {
    Associative,
    Basis,
    Canonical,
    Coalgebra,
    Commutative,
    Complex,
    Hopf,
    Lie,
    Space,
    Super,
    Unital,
}

impl Adjective {
    pub(crate) const ALL: [(&'static str, Self); 11] = [
        ("associative", Self::Associative),
        ("basis", Self::Basis),
        ("canonical", Self::Canonical),
        ("coalgebra", Self::Coalgebra),
        ("commutative", Self::Commutative),
        ("complex", Self::Complex),
        ("hopf", Self::Hopf),
        ("lie", Self::Lie),
        ("space", Self::Space),
        ("super", Self::Super),
        ("unital", Self::Unital),
    ];
}

/// What the declared names are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Names {
    Generators,
    BasisWithProduct,
    BasisWithBracket,
    BasisAlone,
}

/// An algebra being declared: its generators, and the relations given so far.
pub(crate) struct Presentation {
    /// Where the relations are evaluated.
    pub free: Arc<Algebra>,
    adjectives: Vec<Adjective>,
    names: Names,
    relations: Vec<Vector>,
    table: ProductTable,
    slopes: Vec<Option<Vector>>,
    coproducts: Vec<Option<Vector>>,
}

fn store(slot: &mut Option<Vector>, value: Vector, what: String) -> Result<()> {
    match slot.replace(value.clone()) {
        Some(earlier) if !earlier.same_as(&value) => {
            Err(Error::new(format!("{what} is given two different values"))
                .help("keep one of them"))
        }
        _ => Ok(()),
    }
}

impl Presentation {
    /// Starts a declaration with no relations. Fails if the adjectives contradict one another.
    pub(crate) fn new(
        ground: Ground,
        letters: Vec<Letter>,
        adjectives: Vec<Adjective>,
    ) -> Result<Self> {
        use Adjective::*;
        let any = |wanted: &[Adjective]| wanted.iter().any(|word| adjectives.contains(word));
        let names = if any(&[Lie]) {
            Names::BasisWithBracket
        } else if any(&[Space, Complex, Coalgebra]) {
            Names::BasisAlone
        } else if any(&[Basis]) {
            Names::BasisWithProduct
        } else {
            Names::Generators
        };
        let clashes = match names {
            Names::BasisWithBracket => any(&[
                Associative,
                Canonical,
                Coalgebra,
                Commutative,
                Hopf,
                Space,
                Unital,
            ]),
            Names::BasisAlone => {
                any(&[Canonical, Hopf, Unital])
                    || !any(&[Coalgebra]) && any(&[Associative, Commutative])
            }
            _ => false,
        };
        if clashes {
            return Err(
                Error::new("these words do not describe one kind of algebra")
                    .help("`lie`, `space`, `complex` and `coalgebra` have no ordinary product"),
            );
        }
        if names != Names::BasisWithProduct
            && letters.iter().any(|letter| letter.label == Label::ONE)
        {
            return Err(
                Error::new("1 is listed only in the basis of an algebra with a product")
                    .help("write `algebra A basis: 1, x`, or leave it out"),
            );
        }
        let commutes =
            names == Names::Generators && (!any(&[Associative]) || any(&[Commutative, Canonical]));
        let is_odd = letters
            .iter()
            .map(|letter| letter.degree % 2 != 0)
            .collect();
        let count = letters.len();
        let mut free = Algebra::new(
            ground,
            letters,
            Shape::Quotient(Rewriting::free(ground, is_odd, commutes).into()),
        );
        if any(&[Super]) {
            free.grading = Grading::Parity;
        }
        Ok(Self {
            free: Arc::new(free),
            adjectives,
            names,
            relations: Vec::new(),
            table: ProductTable::default(),
            slopes: vec![None; count],
            coproducts: vec![None; count],
        })
    }

    fn is(&self, adjective: Adjective) -> bool {
        self.adjectives.contains(&adjective)
    }

    fn unit_letter(&self) -> Option<usize> {
        self.free
            .letters
            .iter()
            .position(|letter| letter.label == Label::ONE)
    }

    /// Declares that an element of the free algebra is zero.
    pub(crate) fn relate(&mut self, relation: &Element) -> Result<()> {
        let relation = self.free.adopt(relation)?;
        if let [first, .., last] = relation.degrees()[..] {
            let message = format!("this relation mixes the degrees {first} and {last}");
            let help = "change the degrees, leave them all out, or keep only their parity with the word `super`";
            return Err(Error::new(message).help(help));
        }
        match self.names {
            Names::Generators => self.relations.push(relation.vector),
            Names::BasisAlone => {
                return Err(
                    Error::new("a space has no product, and its basis no relations")
                        .help("after `where` it takes d(a) == … and coproduct(a) == …"),
                );
            }
            _ => self.set_product(&relation.vector)?,
        }
        Ok(())
    }

    /// Reads `a*b == linear` or `bracket(a, b) == linear`.
    fn set_product(&mut self, relation: &Vector) -> Result<()> {
        let (free, is_lie) = (self.free.clone(), self.names == Names::BasisWithBracket);
        let malformed = || {
            let example = if is_lie {
                "[a, b] == 2*c"
            } else {
                "a*b == 2*c"
            };
            Error::new("a relation among basis elements gives one product as a sum of them")
                .help(format!("write it as {example}"))
        };
        if relation.is_zero() {
            return Ok(());
        }
        let (word, _) = relation
            .leading()
            .filter(|(word, _)| word.len() == 2)
            .ok_or_else(malformed)?;
        let [i, j] = [word.first(), word.0[1] as usize];
        let [a, b] = [i, j].map(|letter| free.element(free.letter(letter)));
        let product = if is_lie { a.bracket(&b)? } else { a.times(&b)? }.vector;
        let scale = product.coefficient(word) * free.ground.inverse(&relation.coefficient(word))?;
        let mut value = product.minus(&relation.scaled(&scale));
        let constant = value.coefficient(&Word::default());
        if let Some(unit) = self.unit_letter() {
            value.add_term(Word::default(), -&constant);
            value.add_term(Word::letter(unit), constant);
        } else if !constant.is_zero() && !is_lie {
            return Err(
                Error::new("a product is a number, but 1 is not in the basis")
                    .help("list it first, as in `algebra C basis: 1, i where i*i == -1`"),
            );
        }
        if scale.is_zero() || value.terms().any(|(word, _)| word.len() != 1) {
            return Err(malformed());
        }
        let mut slot = self.table.remove(&(i, j));
        store(
            &mut slot,
            value,
            format!("the product of {} and {}", free.name(i), free.name(j)),
        )?;
        self.table.extend(slot.map(|value| ((i, j), value)));
        Ok(())
    }

    /// Declares `d` of a letter, as an element of the free algebra.
    pub(crate) fn set_differential(&mut self, letter: usize, value: &Element) -> Result<()> {
        let what = format!("d({})", self.free.name(letter));
        store(
            &mut self.slopes[letter],
            self.free.adopt(value)?.vector,
            what,
        )
    }

    /// Declares the coproduct of a letter, in the tensor square of the free algebra.
    pub(crate) fn set_coproduct(&mut self, letter: usize, value: &Element) -> Result<()> {
        let what = format!("coproduct({})", self.free.name(letter));
        let square = self.free.tensor(&self.free)?;
        if !value.vector.is_zero() && !value.algebra.is(&square) {
            return Err(
                Error::new(format!("{what} must be a sum of tensor products"))
                    .help("write it as tensor(x, 1) + tensor(1, x)"),
            );
        }
        store(&mut self.coproducts[letter], value.vector.clone(), what)
    }

    /// The listed products, with those that the unit and the symmetry give.
    fn full_table(&self) -> ProductTable {
        let free = &self.free;
        let mut table = self.table.clone();
        let is_lie = self.names == Names::BasisWithBracket;
        if is_lie || self.is(Adjective::Commutative) || self.is(Adjective::Canonical) {
            for (&(i, j), value) in &self.table {
                let sign = koszul(free.letters[i].degree, free.letters[j].degree)
                    * Scalar::from(if is_lie { -1 } else { 1 });
                table.entry((j, i)).or_insert_with(|| value.scaled(&sign));
            }
        }
        for (unit, other) in self
            .unit_letter()
            .into_iter()
            .flat_map(|u| (0..free.letters.len()).map(move |l| (u, l)))
        {
            table.extend([(unit, other), (other, unit)].map(|pair| (pair, free.letter(other))));
        }
        table
    }

    fn with_product(&self) -> Result<Algebra> {
        let mut algebra = Algebra::space(self.free.ground, self.free.letters.clone());
        algebra.grading = self.free.grading;
        match (self.names, &self.free.shape) {
            (Names::Generators, Shape::Quotient(free)) => Ok(Algebra {
                shape: Shape::Quotient(free.divided_by(self.relations.clone())?.into()),
                ..Algebra::clone(&self.free)
            }),
            (Names::BasisWithBracket, _) => {
                let algebra = algebra.with_table(Law::Lie, self.full_table())?;
                algebra.check_lie().map(|()| algebra)
            }
            (Names::BasisWithProduct, _) => {
                let mut algebra = algebra.with_table(Law::Associative, self.full_table())?;
                let promised = self.is(Adjective::Associative) || self.is(Adjective::Canonical);
                match algebra.check_associative() {
                    Err(failure) if promised => return Err(failure),
                    Err(_) => algebra.law = Law::Unchecked,
                    Ok(()) => {}
                }
                algebra.check_degrees().map(|()| algebra)
            }
            _ => Ok(algebra),
        }
    }

    /// Makes the quotient, and checks every axiom that the adjectives and operations claim.
    pub(crate) fn finish(self) -> Result<Algebra> {
        use Adjective::*;
        let mut algebra = self.with_product()?;
        let count = algebra.letters.len();
        if self.is(Complex) || self.slopes.iter().any(Option::is_some) {
            let image = |slope: &Option<Vector>| {
                slope
                    .as_ref()
                    .map_or(Ok(algebra.zero()), |v| algebra.evaluate(v))
            };
            let images: Vec<Vector> = self.slopes.iter().map(image).collect::<Result<_>>()?;
            let lowers = |(letter, image): (&Letter, &Vector)| {
                Some(algebra.degree(image.leading()?.0) < letter.degree)
            };
            let lowers = algebra.letters.iter().zip(&images).find_map(lowers) == Some(true);
            let step = if lowers && algebra.grading == Grading::Integer {
                -1
            } else {
                1
            };
            algebra.differential = Some(Differential { step, images });
            algebra.check_differential()?;
        }
        if self.is(Hopf) || self.is(Coalgebra) || self.coproducts.iter().any(Option::is_some) {
            let image = |letter: usize| match &self.coproducts[letter] {
                Some(given) => given
                    .terms()
                    .try_fold(algebra.zero(), |sum, (word, value)| {
                        let [a, b] = word
                            .parted(count)
                            .map(|side| algebra.evaluate(&algebra.vector(&side)));
                        Ok(sum.plus(&a?.tensor(count, &b?).scaled(value)))
                    }),
                None if algebra.law == Law::NoProduct => Ok(algebra.zero()),
                None if Some(letter) == self.unit_letter() => Ok(algebra
                    .letter(letter)
                    .tensor(count, &algebra.letter(letter))),
                None => algebra.primitive(letter),
            };
            let images = (0..count).map(image).collect::<Result<_>>()?;
            algebra.coproduct = Some(match self.names {
                Names::Generators => Coproduct::on_generators(images, &algebra),
                _ => Coproduct::on_basis(images, &algebra)?,
            });
            algebra.check_coproduct_degrees()?;
            if algebra.law != Law::NoProduct {
                algebra.check_bialgebra()?;
            }
            if algebra.law != Law::NoProduct || self.is(Associative) {
                algebra.check_coassociative()?;
            }
        }
        match algebra.law {
            Law::NoProduct if self.is(Commutative) => algebra.check_cocommutative()?,
            _ if self.is(Commutative) || self.is(Canonical) => algebra.check_commutative()?,
            _ => {}
        }
        if self.is(Unital) {
            algebra.unit()?;
        }
        if self.is(Canonical) {
            algebra.check_connected()?;
        }
        Ok(algebra)
    }
}

impl Algebra {
    /// The value of an element of the free algebra on the same letters.
    fn evaluate(&self, vector: &Vector) -> Result<Vector> {
        let mut sum = self.zero();
        for (word, value) in vector.terms() {
            if word.len() > 1 && matches!(self.law, Law::NoProduct | Law::Lie) {
                return Err(
                    Error::new(format!("{} is no element here", self.label(word)))
                        .help("write the value as a sum of basis elements"),
                );
            }
            let product = word
                .letters()
                .map(|letter| self.letter(letter))
                .reduce(|a, b| self.multiply(&a, &b));
            sum.add(value, &product.map_or_else(|| self.unit().cloned(), Ok)?);
        }
        Ok(sum)
    }
}
