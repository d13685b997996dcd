//! The real terminal.
//!
//! Start at `Screen` in [`screen`], which takes the terminal over, turns its input and the
//! process's signals into `Message`s, and shows finished frames. [`colours`] reduces a theme to the
//! colours that the terminal has.
//!
//! The terminal is given back on every way out that the process can see: a quit, a signal, a
//! suspension or a panic. It may be gone by then, so restoring it ignores errors.

pub(super) mod colours;
pub(super) mod screen;
