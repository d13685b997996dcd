mod apply;
mod compare;
mod component;
pub(super) mod elements;
pub(super) mod environment;
pub(super) mod evaluate;
mod fields;
pub(super) mod indices;
mod operators;
