//! A polynomial unpacked for repeated evaluation, seen in its variable of least degree.

use dashu_int::IBig;

use crate::budget;
use crate::poly::modular::{PrimeField, Random, Residues, trimmed};
use crate::poly::{Dense, Poly, Variable};

/// The exponents of a polynomial by variable. The main variable is the one of least degree; the
/// others are named by their index in `variables`.
pub(super) struct UnpackedPoly {
    pub variables: Vec<Variable>,
    pub degrees: Vec<u32>,
    /// The index of the main variable.
    pub main: usize,
    /// For each variable, the terms that hold it and its exponent there.
    pub columns: Vec<Vec<(u32, u32)>>,
    /// For each term, the exponent of the main variable.
    pub main_exponents: Vec<u32>,
    coefficients: Vec<IBig>,
}

impl UnpackedPoly {
    /// `variables` are those that occur in `poly`.
    pub(super) fn new(poly: &Poly, variables: Vec<Variable>) -> Self {
        let column = |&variable: &Variable| -> Vec<(u32, u32)> {
            budget::spend(poly.len());
            let exponents = (0..).zip(poly.exponents(variable));
            exponents.filter(|&(_, exponent)| exponent > 0).collect()
        };
        let columns: Vec<_> = variables.iter().map(column).collect();
        let degree = |column: &Vec<(u32, u32)>| column.iter().fold(0, |d, entry| d.max(entry.1));
        let degrees: Vec<u32> = columns.iter().map(degree).collect();
        let main = (0..variables.len()).min_by_key(|&v| (degrees[v], columns[v].len()));
        let main = main.expect("the polynomial is not constant");
        Self {
            main_exponents: poly.exponents(variables[main]).collect(),
            coefficients: (0..poly.len()).map(|i| poly.coefficients.get(i)).collect(),
            variables,
            degrees,
            main,
            columns,
        }
    }

    pub(super) fn main_variable(&self) -> Variable {
        self.variables[self.main]
    }

    pub(super) fn main_degree(&self) -> usize {
        self.degrees[self.main] as usize
    }

    /// The indices of the variables other than the main one.
    pub(super) fn others(&self) -> impl Iterator<Item = usize> {
        (0..self.variables.len()).filter(|&variable| variable != self.main)
    }

    /// The image in the main variable when the others take their values in `point`, below 2³².
    pub(super) fn at(&self, point: &[u64]) -> Dense {
        // Each term gathers a machine word of factors before it meets its coefficient.
        let mut values = self.coefficients.clone();
        let mut words = vec![1u64; values.len()];
        for variable in self.others() {
            budget::spend(self.columns[variable].len() * self.degrees[variable] as usize);
            for &(term, exponent) in &self.columns[variable] {
                let word = &mut words[term as usize];
                for _ in 0..exponent {
                    *word = word.checked_mul(point[variable]).unwrap_or_else(|| {
                        values[term as usize] *= *word;
                        point[variable]
                    });
                }
            }
        }
        let mut sums = vec![IBig::ZERO; self.main_degree() + 1];
        for ((value, word), &exponent) in values.into_iter().zip(words).zip(&self.main_exponents) {
            sums[exponent as usize] += value * word;
        }
        sums.into_iter().collect()
    }

    /// Multiplies the value of each term by `base` to its exponent of `variable`.
    pub(super) fn scale(&self, field: PrimeField, values: &mut [u64], variable: usize, base: u64) {
        let powers = field.powers(base, self.degrees[variable]);
        for &(term, exponent) in &self.columns[variable] {
            let value = &mut values[term as usize];
            *value = field.times(*value, powers[exponent as usize]);
        }
    }

    /// The value of each term, with 1 for the main variable and `point` for the others.
    pub(super) fn term_values(&self, field: PrimeField, point: &[u64]) -> Vec<u64> {
        let mut values: Vec<u64> = self.coefficients.iter().map(|c| field.residue(c)).collect();
        for variable in self.others() {
            budget::spend(self.columns[variable].len());
            self.scale(field, &mut values, variable, point[variable]);
        }
        values
    }

    /// Sums the values of the terms by their exponent of `variable`.
    pub(super) fn image(&self, field: PrimeField, values: &[u64], variable: usize) -> Residues {
        let mut sums = vec![0; self.degrees[variable] as usize + 1];
        sums[0] = values.iter().sum();
        for &(term, exponent) in &self.columns[variable] {
            sums[0] -= values[term as usize];
            sums[exponent as usize] += values[term as usize];
        }
        trimmed(sums.into_iter().map(|sum| field.reduce(sum)).collect())
    }

    /// Where to look for factors that are free of the main variable. Each divides every
    /// coefficient, so this is the power whose coefficient is shortest. `None` if images modulo a
    /// prime prove that there are none.
    pub(super) fn coefficient_holding_content(&self) -> Option<u32> {
        let mut counts = vec![0usize; self.main_degree() + 1];
        for &exponent in &self.main_exponents {
            counts[exponent as usize] += 1;
        }
        let present = (0..).zip(counts).filter(|&(_, count)| count > 0);
        let (shortest, count) = present.min_by_key(|&(_, count)| count)?;
        if count == 1 {
            return None;
        }
        let field = PrimeField::largest();
        let mut random = Random::default();
        let point: Vec<u64> = self.degrees.iter().map(|_| random.unit(field)).collect();
        let mut whole = self.term_values(field, &point);
        self.scale(field, &mut whole, self.main, point[self.main]);
        let chosen = |term: usize| self.main_exponents[term] == shortest;
        let part: Vec<u64> = (0..whole.len())
            .map(|term| if chosen(term) { whole[term] } else { 0 })
            .collect();
        // A common factor shows in the images, provided the coefficient keeps its degree there.
        let may_share = |variable: usize| {
            let entries = self.columns[variable].iter();
            let exponents = entries.filter(|entry| chosen(entry.0 as usize));
            exponents.map(|entry| entry.1).max().is_some_and(|degree| {
                let image = self.image(field, &part, variable);
                image.len() <= degree as usize
                    || field.gcd(self.image(field, &whole, variable), image).len() > 1
            })
        };
        self.others().any(may_share).then_some(shortest)
    }
}
