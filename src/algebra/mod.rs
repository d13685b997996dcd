//! Linear algebra, graded algebras and multiplicative sequences.

mod axioms;
pub(crate) mod blade;
pub(crate) mod class;
mod clifford;
mod complex;
mod construction;
mod echelon;
mod element;
mod hopf;
pub(crate) mod lie;
pub(crate) mod matrix;
mod presentation;
mod rewriting;
pub(crate) mod sequence;
mod structure;
mod table;
pub(crate) mod topology;
mod vector;

pub(crate) use complex::Cohomology;
pub(crate) use element::Element;
pub(crate) use presentation::{Adjective, Presentation};
pub(crate) use structure::{Algebra, Grading, Label, Law, Letter, Origin};
pub(crate) use vector::{Ground, Word};
