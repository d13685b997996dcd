//! Values to one layout tree, and that tree to 2D text, linear text, LaTeX and Python.

pub(crate) mod algebra;
pub(crate) mod declaration;
pub(crate) mod field;
mod node;
pub(crate) mod picture;
mod render;
mod scalar;

pub(crate) use node::{Constant, IndexPosition, Node, Operator, Relation, TermSign};
pub(crate) use render::{
    Charset, greek_letters, inline, is_symbol, latex, latex_display, latex_text, plain, pretty,
    printable, python,
};
pub(crate) use scalar::{Spelling, scalar, signed, sum_of, term};
