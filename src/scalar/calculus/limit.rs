//! One-sided limits of functions that have a series in a root of the distance.

use crate::scalar::{Kernel, Range, Scalar, Symbol, Variable};

/// A point of the extended real line, with the side from which it is approached.
#[derive(Clone, Copy)]
pub(in crate::scalar) struct Approach<'a> {
    /// `None` is the infinity that can be approached from that side.
    pub point: Option<&'a Scalar>,
    pub from_above: bool,
}

impl Range {
    /// The lower and the upper end, approached from inside.
    pub(in crate::scalar) fn ends(&self) -> [Approach<'_>; 2] {
        [(&self.lower, true), (&self.upper, false)].map(|(bound, from_above)| Approach {
            point: bound.as_ref(),
            from_above,
        })
    }
}

pub(in crate::scalar) enum LimitValue {
    Finite(Scalar),
    Infinite,
}

impl Scalar {
    /// `None` where there is no series to read the limit from.
    pub(in crate::scalar) fn limit(
        &self,
        symbol: Variable,
        approach: Approach,
    ) -> Option<LimitValue> {
        let is_continuous = |kernel: &Variable| !matches!(kernel.kernel(), Kernel::Atan2 { .. });
        if let Some(Ok(value)) = approach.point.map(|point| self.substitute(symbol, point))
            && self.kernels().iter().all(is_continuous)
        {
            return Some(LimitValue::Finite(value));
        }
        let distance = Symbol::auxiliary(Range::positive());
        let has_roots = !self.kernels_of(symbol).is_empty();
        let step = Self::from(distance).power(if has_roots { 2 } else { 1 });
        let step = if approach.from_above { step } else { -step };
        let place = match approach.point {
            Some(point) => point + step,
            None => -step.inverse().ok()?,
        };
        let near = self.substitute(symbol, &place).ok()?;
        Some(
            match near.series(distance, &Self::zero(), 0).ok()?.first() {
                None => LimitValue::Finite(Self::zero()),
                Some((0, value)) => LimitValue::Finite(value.clone()),
                Some(_) => LimitValue::Infinite,
            },
        )
    }
}
