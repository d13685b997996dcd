//! Exact differential geometry and characteristic classes.

mod algebra;
mod language;
mod poly;
mod scalar;
mod typeset;
