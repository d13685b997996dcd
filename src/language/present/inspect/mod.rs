//! What a front end may ask about the world: its objects, and what can be done with them.

mod actions;
mod algebras;
mod inventory;
mod item;
mod matrix;
mod statements;

pub(crate) use actions::Action;
pub(crate) use item::{Item, Shelf};
pub(in crate::language) use item::{combinations, frame_change};
pub(crate) use matrix::entry_span;
pub(crate) use statements::STATEMENTS;
