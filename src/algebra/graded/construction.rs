//! Direct sums, duals and reduction modulo a prime.

use std::collections::BTreeSet;

use super::cohomology::Differential;
use super::hopf::Coproduct;
use super::letter::{Label, Letter};
use super::structure::{Algebra, AlgebraOrigin, Law, ProductTable};
use crate::algebra::linear::vector::{Ground, Vector, Word};
use crate::scalar::{Error, Result};

impl Algebra {
    /// The direct sum, with every operation that both summands have.
    pub(crate) fn direct_sum(&self, other: &Self) -> Result<Self> {
        self.check_ground(other)?;
        let summands = [self.tabulated()?, other.tabulated()?];
        let (offset, count) = (
            summands[0].letters.len(),
            summands[0].letters.len() + summands[1].letters.len(),
        );
        let mut letters: Vec<Letter> = Vec::new();
        let mut taken = BTreeSet::new();
        for letter in summands.iter().flat_map(|summand| &summand.letters) {
            let mut name = letter.label.flattened();
            while !taken.insert(name.clone()) {
                name.push('\'');
            }
            letters.push(Letter::named(name, letter.degree));
        }
        let (mut table, mut slopes, mut coproducts) =
            (ProductTable::default(), Vec::new(), Vec::new());
        for (summand, start) in summands.iter().zip([0, offset]) {
            let size = summand.letters.len();
            let moved = |vector: &Vector| {
                let place = |letter: usize| start + letter % size + letter / size * count;
                vector.map(|word| summand.vector(&word.letters().map(place).collect()))
            };
            table.extend(
                summand
                    .table()
                    .map(|(&(i, j), v)| ((start + i, start + j), moved(v))),
            );
            slopes.extend((0..size).map(|i| moved(&summand.differentiate(&summand.letter(i)))));
            coproducts.extend(
                summand
                    .coproduct
                    .iter()
                    .flat_map(|c| c.images.iter().map(moved)),
            );
        }
        let mut sum = Self::space(self.ground, letters);
        sum.grading = self.common_grading(other);
        sum.differential = self.common_step(other)?.map(|step| Differential {
            step,
            images: slopes,
        });
        match (self.law, other.law) {
            (Law::NoProduct, _) | (_, Law::NoProduct) => {}
            (a, b) => sum = sum.with_table(if a == b { a } else { Law::Unchecked }, table)?,
        }
        // The sum of two bialgebras is none: its unit is not grouplike.
        if coproducts.len() == count && sum.law == Law::NoProduct {
            sum.coproduct = Some(Coproduct::on_basis(coproducts, &sum)?);
        }
        Ok(sum)
    }

    /// The dual space, with the transposes of all operations. Degrees change sign, except that a
    /// complex keeps them and has the differential `−dᵀ`.
    pub(crate) fn dual(&self) -> Result<Self> {
        let source = self.tabulated()?;
        let count = source.letters.len();
        let letter = |letter: &Letter| {
            let name = letter.label.flattened();
            let name = name
                .strip_suffix('\'')
                .map_or(format!("{name}'"), String::from);
            Letter::named(
                name,
                if self.differential.is_some() {
                    letter.degree
                } else {
                    -letter.degree
                },
            )
        };
        let mut dual = Self::space(self.ground, source.letters.iter().map(letter).collect());
        dual.grading = self.grading;
        if let Some(Differential { step, images }) = &source.differential {
            let mut transposed = vec![self.zero(); count];
            for (from, image) in images.iter().enumerate() {
                image
                    .terms()
                    .for_each(|(to, c)| transposed[to.first()].add_term(Word::letter(from), -c));
            }
            dual.differential = Some(Differential {
                step: -step,
                images: transposed,
            });
        }
        if let Some(coproduct) = &source.coproduct {
            dual = dual
                .with_table(Law::Unchecked, coproduct.transposed(self.ground))?
                .with_law_found();
        }
        if self.law != Law::NoProduct {
            let mut images = vec![self.zero(); count];
            for (&(i, j), product) in source.table() {
                product.terms().for_each(|(k, c)| {
                    images[k.first()].add_term(Word::from_iter([i, count + j]), c.clone())
                });
            }
            dual.coproduct = Some(Coproduct::on_basis(images, &dual)?);
        }
        Ok(dual)
    }

    /// The algebra with the same structure constants in a prime field.
    pub(crate) fn reduced(&self, ground: Ground) -> Result<Self> {
        if self.ground != Ground::Scalars
            || matches!(
                self.origin,
                AlgebraOrigin::Space(_) | AlgebraOrigin::Cohomology(_)
            )
        {
            return Err(
                Error::new("this ring does not determine the one modulo a prime").help(
                    "reduce a complex before taking its cohomology; a space has its ring mod 2",
                ),
            );
        }
        let source = self.tabulated()?;
        let reduce = |vector: &Vector| vector.converted(ground, |value| Ok(value.clone()));
        let all = |images: &[Vector]| images.iter().map(reduce).collect::<Result<Vec<_>>>();
        let name = |letter: &Letter| match letter.label {
            Label::Tensor(_) => Letter::named(letter.label.flattened(), letter.degree),
            _ => letter.clone(),
        };
        let mut result = Self::space(ground, source.letters.iter().map(name).collect());
        result.grading = self.grading;
        if self.law != Law::NoProduct {
            let products = source
                .table()
                .map(|(&pair, product)| Ok((pair, reduce(product)?)));
            result = result.with_table(self.law, products.collect::<Result<_>>()?)?;
        }
        if let Some(Differential { step, images }) = &source.differential {
            result.differential = Some(Differential {
                step: *step,
                images: all(images)?,
            });
        }
        if let Some(coproduct) = &source.coproduct {
            result.coproduct = Some(Coproduct::on_basis(all(&coproduct.images)?, &result)?);
        }
        Ok(result)
    }
}
