//! Kernels: what the variables of a scalar stand for, and the functions that make them.
//!
//! A **kernel** is a symbol, a constant such as π, or a function at given arguments. Equal kernels are
//! interned as one variable. A **wave** is `exp`, `cos` or `sin`; its argument is a rational multiple of an
//! **atom**.
//!
//! Start with `kernel.rs`.

mod complex;
pub(super) mod exponential;
mod inverse_trigonometric;
pub(super) mod kernel;
mod quotients;
mod root;
pub(super) mod trigonometric;
