//! Linear algebra, graded algebras and multiplicative sequences.

pub(crate) mod classes;
mod graded;
pub(crate) mod lie;
pub(crate) mod linear;

pub(crate) use graded::axioms::Property;
pub(crate) use graded::cohomology::Cohomology;
pub(crate) use graded::element::Element;
pub(crate) use graded::letter::{Label, Letter};
pub(crate) use graded::presentation::{Adjective, Presentation};
pub(crate) use graded::structure::{Algebra, AlgebraOrigin, Grading, Law, UnderlyingSpace};
pub(crate) use linear::vector::{Ground, Vector, Word};
