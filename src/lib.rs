//! Exact differential geometry and characteristic classes.

mod language;
mod poly;
mod scalar;
mod typeset;
