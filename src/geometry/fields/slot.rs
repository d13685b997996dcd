//! The slots of a tensor: each is upper or lower, and is written in a frame of some bundle.

use crate::geometry::Frame;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variance {
    /// Contravariant, as a vector or section.
    Upper,
    /// Covariant, as a 1-form.
    Lower,
}

impl Variance {
    pub(crate) fn opposite(self) -> Self {
        if self == Self::Upper {
            Self::Lower
        } else {
            Self::Upper
        }
    }
}

/// One index of a tensor: the frame that it runs over, and whether it is upper or lower.
#[derive(Clone, PartialEq)]
pub(crate) struct Slot {
    pub frame: Frame,
    pub variance: Variance,
}

impl Slot {
    pub(crate) fn new(frame: &Frame, variance: Variance) -> Self {
        Self {
            frame: frame.clone(),
            variance,
        }
    }

    pub(crate) fn upper(frame: &Frame) -> Self {
        Self::new(frame, Variance::Upper)
    }

    pub(crate) fn lower(frame: &Frame) -> Self {
        Self::new(frame, Variance::Lower)
    }

    /// For messages: what a tensor with only this slot is, such as "1-form".
    pub(crate) fn describe(&self) -> String {
        match (self.frame.is_tangent(), self.variance) {
            (true, Variance::Upper) => "vector".into(),
            (true, Variance::Lower) => "1-form".into(),
            (false, Variance::Upper) => format!("section of {}", self.frame.bundle().name()),
            (false, Variance::Lower) => format!("section of dual({})", self.frame.bundle().name()),
        }
    }
}
