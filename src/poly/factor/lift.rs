//! Sparse Hensel lifting, after Chen and Monagan.
//!
//! Variables come back one at a time. The monomials found so far are assumed to be all there
//! are in the earlier variables, so a few lifts in two variables at the powers of one random
//! point determine their new coefficients. Any bad luck gives `None`, and the caller starts over.

use std::collections::BTreeMap;

use dashu_int::IBig;

use super::bivariate::{self, TruncatedSeries};
use super::table::UnpackedPoly;
use crate::budget::{self, Limit};
use crate::poly::dense::balanced;
use crate::poly::modular::{PrimeField, Random, Residues, charge, trimmed};
use crate::poly::{Dense, Monomial, Poly};

/// A simple factor that needs more lifts per variable than this is left to exact division.
const WIDE: usize = 3;

type ResidueTerms = Vec<(Monomial, u64)>;

struct LiftedTerm {
    /// The powers of the variables recovered so far, without the main one.
    monomial: Monomial,
    coefficient: u64,
    /// The value of the monomial at the random point.
    node: u64,
}

/// A factor so far: the terms that multiply each power of the main variable.
struct Partial {
    rows: Vec<Vec<LiftedTerm>>,
    multiplicity: u32,
}

impl Partial {
    fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The images at the successive powers of the random point, from the first on.
    fn images(&self, field: PrimeField, count: usize) -> Vec<Residues> {
        let mut images = vec![vec![0; self.rows.len()]; count];
        for (power, row) in self.rows.iter().enumerate() {
            charge(row.len() * count);
            for term in row {
                let mut value = term.coefficient;
                for image in &mut images {
                    value = field.times(value, term.node);
                    image[power] = field.reduce(image[power] + value);
                }
            }
        }
        images
    }
}

struct Lifting<'a> {
    field: PrimeField,
    table: &'a UnpackedPoly,
    point: &'a [u64],
    factors: Vec<Partial>,
    /// Whether one simple factor is missing from `factors`.
    with_cofactor: bool,
    /// For each term of the polynomial, its value in the variables still fixed.
    values: Vec<u64>,
    /// For each term, the value of its monomial in the recovered variables at the random point.
    nodes: Vec<u64>,
}

/// The factors of `poly` whose images at `point` are `parts`, if there are such.
pub(super) fn lift(
    poly: &Poly,
    table: &UnpackedPoly,
    point: &[u64],
    parts: &[(Dense, u32)],
    random: &mut Random,
) -> Option<Vec<(Poly, u32)>> {
    // Gelfond's bound on the coefficients of a factor scaled to the leading coefficient of `poly`.
    let degrees = table.degrees.iter().sum::<u32>() as usize;
    let most_bits = 2 * poly.coefficients.bits() + poly.len().ilog2() as usize + degrees + 2;
    let mut known: Vec<(BTreeMap<Monomial, IBig>, u32)> = Vec::new();
    let mut modulus = IBig::ONE;
    for field in PrimeField::random(random).take(most_bits / 30 + 1) {
        let leading = field.residue(&poly.leading_coefficient());
        let images = Lifting::start(field, table, point, parts).finish(leading, random)?;
        known.resize(images.len(), Default::default());
        let inverse = field.inverse(field.residue(&modulus));
        let next_modulus = &modulus * field.prime();
        let mut settled = true;
        for ((terms, multiplicity), (image, count)) in known.iter_mut().zip(images) {
            *multiplicity = count;
            for (monomial, residue) in image {
                let value = terms.entry(monomial).or_default();
                let step = field.times(field.minus(residue, field.residue(value)), inverse);
                *value = balanced(&(&*value + &modulus * step), &next_modulus);
                settled &= step == 0;
            }
        }
        modulus = next_modulus;
        let candidate = |(terms, multiplicity): &(BTreeMap<Monomial, IBig>, u32)| {
            let factor = Poly::from_terms(terms.clone()).into_primitive().1;
            (factor, *multiplicity)
        };
        let confirmed = confirm(poly, known.iter().map(candidate).collect(), parts.len());
        if confirmed.is_some() || settled {
            return confirmed;
        }
    }
    None
}

/// Checks candidate factors by exact division, and adds what is left as one more. They are accepted
/// if there are `count`, as many as the image has: a further split would show in the image, so each
/// is then irreducible.
fn confirm(poly: &Poly, mut factors: Vec<(Poly, u32)>, count: usize) -> Option<Vec<(Poly, u32)>> {
    let mut rest = poly.clone();
    for (factor, multiplicity) in &factors {
        if factor.is_constant()
            || super::divide_out(&mut rest, factor, *multiplicity) < *multiplicity
        {
            return None;
        }
    }
    factors.extend((!rest.is_constant()).then_some((rest, 1)));
    (factors.len() == count).then_some(factors)
}

impl<'a> Lifting<'a> {
    fn start(
        field: PrimeField,
        table: &'a UnpackedPoly,
        point: &'a [u64],
        parts: &[(Dense, u32)],
    ) -> Self {
        let row = |value: &IBig| {
            let term = LiftedTerm {
                monomial: Monomial::new(),
                coefficient: field.residue(value),
                node: 1,
            };
            Vec::from_iter((!value.is_zero()).then_some(term))
        };
        let partial = |(part, multiplicity): &(Dense, u32)| Partial {
            rows: part.coefficients().iter().map(row).collect(),
            multiplicity: *multiplicity,
        };
        let values = table.term_values(field, point);
        Self {
            factors: parts.iter().map(partial).collect(),
            with_cofactor: false,
            nodes: vec![1; values.len()],
            values,
            field,
            table,
            point,
        }
    }

    /// The terms of each factor, scaled to the `leading` coefficient, and its multiplicity.
    fn finish(mut self, leading: u64, random: &mut Random) -> Option<Vec<(ResidueTerms, u32)>> {
        let (field, table) = (self.field, self.table);
        let mut generic = self.values.clone();
        table.scale(field, &mut generic, table.main, random.unit(field));
        for variable in table.others() {
            self.drop_widest();
            let image = table.image(field, &generic, variable);
            let radical_degree = image.len().checked_sub(field.repeated_part(&image).len())?;
            self.recover(variable, radical_degree, random)?;
        }
        let complete = |factor: Partial| {
            let mut terms = Vec::new();
            for (power, row) in (0..).zip(factor.rows) {
                for mut term in row {
                    let main = (power > 0).then_some((table.main_variable(), power));
                    term.monomial.extend(main);
                    term.monomial.sort_unstable();
                    terms.push((term.monomial, term.coefficient));
                }
            }
            let rank = |monomial: &Monomial| -> Vec<_> {
                let powers = monomial.iter();
                powers.map(|&(v, e)| (std::cmp::Reverse(v), e)).collect()
            };
            let top = terms.iter().max_by_key(|term| rank(&term.0))?.1;
            let scale = field.times(leading, field.inverse(top));
            terms.iter_mut().for_each(|t| t.1 = field.times(t.1, scale));
            Some((terms, factor.multiplicity))
        };
        self.factors.into_iter().map(complete).collect()
    }

    /// Stops lifting the simple factor with the most terms, if it is costly. Division finds it at
    /// the end.
    fn drop_widest(&mut self) {
        let simple = (0..self.factors.len()).filter(|&i| self.factors[i].multiplicity == 1);
        let widest = simple.max_by_key(|&index| self.factors[index].width());
        if let Some(index) =
            widest.filter(|&i| !self.with_cofactor && self.factors[i].width() > WIDE)
        {
            self.factors.remove(index);
            self.with_cofactor = true;
        }
    }

    /// Brings back `variable`, in which no factor has a degree above `most`.
    fn recover(&mut self, variable: usize, most: usize, random: &mut Random) -> Option<()> {
        let (field, table) = (self.field, self.table);
        let (offset, degree) = (self.point[variable], table.degrees[variable] as usize);
        table.scale(field, &mut self.values, variable, field.inverse(offset));
        let height = table.main_degree() + 1;
        budget::check(Limit::Terms, height * (degree + 1) / 16);
        let row_start = |&exponent: &u32| exponent as usize * (degree + 1);
        let mut cells: Vec<usize> = table.main_exponents.iter().map(row_start).collect();
        for &(term, exponent) in &table.columns[variable] {
            cells[term as usize] += exponent as usize;
        }
        let leading_degree = cells.iter().max()? % (degree + 1);

        let count = self.factors.iter().map(Partial::width).max()?;
        let starts: Vec<_> = self
            .factors
            .iter()
            .map(|f| f.images(field, count))
            .collect();
        let mut degrees = vec![most; self.factors.len()];
        let mut precision = most + most.min(leading_degree) + 2;
        let mut samples: Vec<Vec<TruncatedSeries>> = vec![Vec::new(); self.factors.len()];
        let mut values = self.values.clone();
        for probe in 0..count {
            budget::spend(values.len());
            let mut grid = vec![0; height * (degree + 1)];
            for ((value, &node), &cell) in values.iter_mut().zip(&self.nodes).zip(&cells) {
                *value = field.times(*value, node);
                grid[cell] += *value;
            }
            let mut series: TruncatedSeries = vec![Vec::with_capacity(height); precision];
            for row in grid.chunks(degree + 1) {
                let row = trimmed(row.iter().map(|&sum| field.reduce(sum)).collect());
                for (term, value) in series.iter_mut().zip(field.shifted(row, offset, precision)) {
                    term.push(value);
                }
            }
            let series: TruncatedSeries = series.into_iter().map(trimmed).collect();
            let images: Vec<&Residues> = starts.iter().map(|images| &images[probe]).collect();
            let lifted = self.lift_images(&series, &images)?;
            for (index, (image, lifted)) in images.iter().zip(lifted).enumerate() {
                let monic =
                    bivariate::polynomial(field, &lifted, degrees[index], random.unit(field))?;
                if probe == 0 {
                    degrees[index] = monic.len() - 1;
                }
                let scaled = |term: &Residues| field.scaled(term, image[image.len() - 1]);
                samples[index].push(monic.iter().map(scaled).collect());
            }
            let highest = *degrees.iter().max()?;
            precision = highest + highest.min(leading_degree) + 1;
        }

        let node = random.unit(field);
        table.scale(field, &mut self.nodes, variable, node);
        for index in 0..self.factors.len() {
            for power in 0..self.factors[index].rows.len() {
                let old = std::mem::take(&mut self.factors[index].rows[power]);
                let solved = interpolate(field, &old, &samples[index], power, degrees[index])?;
                for (term, shifted) in old.iter().zip(solved) {
                    let plain = field.shifted(shifted, field.minus(0, offset), degrees[index] + 1);
                    for (exponent, coefficient) in (0..).zip(plain).filter(|term| term.1 != 0) {
                        let mut monomial = term.monomial.clone();
                        monomial.extend(
                            (exponent > 0).then_some((table.variables[variable], exponent)),
                        );
                        self.factors[index].rows[power].push(LiftedTerm {
                            monomial,
                            coefficient,
                            node: field.times(term.node, field.power(node, exponent.into())),
                        });
                    }
                }
            }
        }
        Some(())
    }

    /// The monic series that continue the `images` of the factors in `series`.
    fn lift_images(
        &self,
        series: &TruncatedSeries,
        images: &[&Residues],
    ) -> Option<Vec<TruncatedSeries>> {
        let degree_kept = series[0].len() == self.table.main_degree() + 1;
        if !degree_kept || images.iter().any(|image| image.last() == Some(&0)) {
            return None;
        }
        let pair = |(&image, factor): (&&Residues, &Partial)| (image.clone(), factor.multiplicity);
        let mut factors: Vec<_> = images.iter().zip(&self.factors).map(pair).collect();
        if self.with_cofactor {
            let mut cofactor = series[0].clone();
            for (image, multiplicity) in &factors {
                for _ in 0..*multiplicity {
                    cofactor = self.field.exact_quotient(cofactor, image)?;
                }
            }
            factors.push((cofactor, 1));
        }
        bivariate::lift(self.field, series, &factors)
    }
}

/// Solves the transposed Vandermonde systems for one power of the main variable: for each term,
/// its coefficient as a polynomial of this `degree` in the new variable.
fn interpolate(
    field: PrimeField,
    terms: &[LiftedTerm],
    samples: &[TruncatedSeries],
    power: usize,
    degree: usize,
) -> Option<Vec<Vec<u64>>> {
    let root = |term: &LiftedTerm| [field.minus(0, term.node), 1];
    let master = terms
        .iter()
        .fold(vec![1], |all, t| field.product(&root(t), &all));
    let solve = |term: &LiftedTerm| {
        charge(terms.len() * (degree + 1));
        let weights = field.divide(master.clone(), &root(term)).0;
        let norm = field.times(field.value(&weights, term.node), term.node);
        let mut sums = vec![0; degree + 1];
        for (&weight, sample) in weights.iter().zip(samples) {
            for (sum, row) in sums.iter_mut().zip(sample) {
                *sum = field.reduce(*sum + weight * row.get(power).unwrap_or(&0));
            }
        }
        (norm != 0).then(|| field.scaled(&sums, field.inverse(norm)))
    };
    terms.iter().map(solve).collect()
}
