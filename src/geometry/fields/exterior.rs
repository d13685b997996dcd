//! The exterior algebra of a frame, behind both forms and multivectors.

use std::collections::BTreeMap;

use crate::algebra::linear::blade::Blade;
use crate::algebra::linear::matrix::Matrix;
use crate::budget::{self, Limit};
use crate::scalar::{Result, Scalar, Sum};

/// The non-zero coefficients of an element of mixed degree.
pub(crate) type Exterior = BTreeMap<Blade, Scalar>;

/// The element of degree 0 with this value.
pub(crate) fn constant(value: Scalar) -> Exterior {
    Some((Blade::ONE, value))
        .filter(|(_, value)| !value.is_zero())
        .into_iter()
        .collect()
}

/// The element of degree 1 with these coefficients.
pub(crate) fn linear<'a>(coefficients: impl IntoIterator<Item = &'a Scalar>) -> Exterior {
    let terms = coefficients
        .into_iter()
        .enumerate()
        .filter(|(_, value)| !value.is_zero());
    terms
        .map(|(index, value)| (Blade::generator(index), value.clone()))
        .collect()
}

/// Changes every coefficient, and drops those that become zero.
pub(crate) fn try_map(
    element: &Exterior,
    change: &mut dyn FnMut(&Scalar) -> Result<Scalar>,
) -> Result<Exterior> {
    let terms = element
        .iter()
        .map(|(&blade, value)| Ok((blade, change(value)?)));
    let mut terms = terms.collect::<Result<Exterior>>()?;
    terms.retain(|_, value| !value.is_zero());
    Ok(terms)
}

pub(crate) fn scaled(element: &Exterior, scale: &Scalar) -> Exterior {
    let mut sum = ExteriorSum::default();
    sum.add_scaled(1, scale, element);
    sum.finish()
}

pub(crate) fn wedge(left: &Exterior, right: &Exterior) -> Exterior {
    let mut sum = ExteriorSum::default();
    sum.add_wedge(1, left, right);
    sum.finish()
}

/// Removes one generator from the front of each term that has it.
pub(crate) fn contract(element: &Exterior, index: usize) -> Exterior {
    let contracted = element.iter().filter_map(|(blade, value)| {
        let (sign, rest) = blade.contract(index)?;
        Some((rest, value.scaled(&sign.into())))
    });
    contracted.collect()
}

/// Replaces generator `i` by the element of degree 1 in row `i` of the matrix.
pub(crate) fn transform(element: &Exterior, rows: &Matrix) -> Exterior {
    let images: Vec<Exterior> = (0..rows.rows()).map(|row| linear(rows.row(row))).collect();
    let mut products = BTreeMap::from([(Blade::ONE, constant(Scalar::one()))]);
    let mut sum = ExteriorSum::default();
    for (blade, value) in element {
        let mut prefix = Blade::ONE;
        for index in blade.indices() {
            let longer = Blade(prefix.0 | Blade::generator(index).0);
            if !products.contains_key(&longer) {
                products.insert(longer, wedge(&products[&prefix], &images[index]));
            }
            prefix = longer;
        }
        sum.add_scaled(1, value, &products[blade]);
    }
    sum.finish()
}

/// An element under construction, each coefficient to be cancelled once.
#[derive(Default)]
pub(crate) struct ExteriorSum {
    sums: BTreeMap<Blade, Sum>,
    /// Terms before this blade are not wanted.
    first: Blade,
}

impl ExteriorSum {
    /// A sum that ignores the blades before `first`, for a caller that knows them by symmetry.
    pub(crate) fn starting_at(first: Blade) -> Self {
        Self {
            first,
            ..Self::default()
        }
    }

    /// The sum for one coefficient, if it is wanted.
    pub(crate) fn at(&mut self, blade: Blade) -> Option<&mut Sum> {
        (blade >= self.first).then(|| self.sums.entry(blade).or_default())
    }

    pub(crate) fn add(&mut self, multiple: i64, element: &Exterior) {
        for (&blade, value) in element {
            if let Some(sum) = self.at(blade) {
                sum.add(multiple, value);
            }
        }
    }

    /// Adds `multiple · scale · element`.
    pub(crate) fn add_scaled(&mut self, multiple: i64, scale: &Scalar, element: &Exterior) {
        self.add_term_times(multiple, Blade::ONE, scale, element);
    }

    /// Adds `multiple · scale · blade ∧ element`.
    pub(crate) fn add_term_times(
        &mut self,
        multiple: i64,
        blade: Blade,
        scale: &Scalar,
        element: &Exterior,
    ) {
        if scale.is_zero() {
            return;
        }
        for (&other, value) in element {
            if let Some((sign, product)) = blade.wedge(other)
                && let Some(sum) = self.at(product)
            {
                sum.add_product(multiple * sign, scale, value);
            }
        }
    }

    /// Adds `multiple · left ∧ right`.
    pub(crate) fn add_wedge(&mut self, multiple: i64, left: &Exterior, right: &Exterior) {
        for (&blade, value) in left {
            budget::spend(right.len());
            self.add_term_times(multiple, blade, value, right);
        }
        budget::check(Limit::Terms, self.sums.len());
    }

    pub(crate) fn finish(self) -> Exterior {
        Sum::finish_map(self.sums)
    }

    /// Finishes several elements as one parallel job.
    pub(crate) fn finish_all(elements: Vec<Self>) -> Vec<Exterior> {
        let mut finished = vec![Exterior::new(); elements.len()];
        let sums = elements
            .into_iter()
            .enumerate()
            .flat_map(|(place, element)| {
                element
                    .sums
                    .into_iter()
                    .map(move |(blade, sum)| ((place, blade), sum))
            });
        for ((place, blade), value) in Sum::finish_map(sums.collect()) {
            finished[place].insert(blade, value);
        }
        finished
    }
}
