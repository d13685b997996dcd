//! Linear algebra, graded algebras and multiplicative sequences.

pub(crate) mod blade;
pub(crate) mod class;
pub(crate) mod matrix;
