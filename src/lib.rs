//! Exact differential geometry and characteristic classes.

mod algebra;
mod geometry;
mod language;
mod poly;
mod scalar;
mod typeset;
