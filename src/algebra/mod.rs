//! Linear algebra, graded algebras and multiplicative sequences.

pub(crate) mod classes;
pub(crate) mod graded;
pub(crate) mod lie;
pub(crate) mod linear;

pub(crate) use graded::cohomology::Cohomology;
pub(crate) use graded::element::Element;
pub(crate) use graded::presentation::{Adjective, Presentation};
pub(crate) use graded::structure::{Algebra, Grading, Label, Law, Letter, Origin};
pub(crate) use linear::vector::{Ground, Word};
