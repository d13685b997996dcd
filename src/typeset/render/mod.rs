//! The layout tree as 2D text, linear text, LaTeX and Python.

mod block;
mod flow;
mod grid;
mod latex;
mod linear;
mod names;
mod precedence;
mod pretty;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use latex::{latex, latex_display, latex_text};
pub(crate) use linear::{plain, python};
pub(crate) use names::{greek_letters, is_symbol};
pub(crate) use pretty::{inline, pretty};
pub(crate) use text::{Charset, printable};
