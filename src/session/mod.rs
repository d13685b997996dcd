//! Sessions: steps, undo, recomputation and files.
//!
//! A session stores what the user typed, never results. Its state is a function of its steps.

pub(crate) mod bundled;
mod document;
pub(crate) mod export;
mod file;
mod format;
mod history;
mod ledger;
pub(crate) mod prose;
mod report;
mod ron_file;
mod runner;
pub(crate) mod script;
mod state;
mod storage;
mod system;
#[cfg(test)]
mod tests;
mod workers;

pub(crate) use document::{Document, Notation, Step, ViewState};
pub(crate) use file::{Binding, Source, save_document};
pub use format::Format;
pub(crate) use format::Output;
pub(crate) use history::History;
pub(crate) use ledger::{Entry, Ledger, World};
pub(crate) use report::Report;
pub(crate) use ron_file::parse_ron;
pub(crate) use runner::{Happening, run};
pub(crate) use state::{Orphan, StateFolder};
pub(crate) use storage::{DEFAULT_FILE_LIMIT, normalise, read_text, write_safely};
pub(crate) use system::safe_memory;
pub(crate) use workers::{Task, WATCH_INTERVAL, Workers, spawn_with_big_stack};
