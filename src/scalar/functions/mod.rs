mod complex;
pub(super) mod exponential;
mod inverse_trigonometric;
pub(super) mod kernel;
mod quotients;
mod root;
pub(super) mod trigonometric;
