//! Values to one layout tree, and that tree to 2D text, linear text, LaTeX and Python.

mod node;
mod render;

pub(crate) use node::{Constant, IndexPosition, Node, Operator, Relation, TermSign};
pub(crate) use render::{
    Charset, greek_letters, inline, latex, latex_text, plain, pretty, printable, python,
};
