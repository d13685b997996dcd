pub(crate) mod equation;
pub(super) mod invert;
mod isolate;
pub(super) mod univariate;
