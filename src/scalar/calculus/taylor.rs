//! Series in the shapes that other floors want them.

use super::series::Terms;
use crate::scalar::{Range, Result, Scalar, Symbol, Variable};

impl Scalar {
    /// The terms of [`Self::series`], each multiplied by its power of the distance from the point.
    pub(crate) fn series_terms(
        &self,
        symbol: Variable,
        point: &Self,
        order: i64,
    ) -> Result<Vec<Self>> {
        let distance = Self::from(symbol) - point;
        let terms = self.series(symbol, point, order)?.into_iter();
        terms
            .map(|(power, coefficient)| Ok(coefficient * distance.pow(power)?))
            .collect()
    }

    /// The series of `function(self + h)` in a small real `h`, up to the power `order`.
    pub(crate) fn series_of(
        &self,
        function: &dyn Fn(&Self) -> Result<Self>,
        order: usize,
    ) -> Result<Terms> {
        let step = Symbol::auxiliary(Range::default());
        function(&(self + Self::from(step)))?.series(step, &Self::zero(), order as i64)
    }
}
