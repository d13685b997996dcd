//! Values to one layout tree, and that tree to 2D text, linear text, LaTeX and Python.

mod node;

pub(crate) use node::{Constant, IndexPosition, Node, Operator, Relation, TermSign};
