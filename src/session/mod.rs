//! Sessions: steps, undo, recomputation and files.
//!
//! A session stores what the user typed, never results. Its state is a function of its steps.

mod document;
pub(crate) mod files;
mod format;
mod history;
mod ledger;
pub(crate) mod prose;
mod report;
mod runner;
mod system;
#[cfg(test)]
mod tests;
mod workers;

pub(crate) use document::{Document, Notation, Step, ViewState};
pub(crate) use files::ron_file::parse_ron;
pub(crate) use files::source::{Binding, Source, save_document};
pub(crate) use files::state_folder::{Orphan, StateFolder};
pub(crate) use files::storage::{DEFAULT_FILE_LIMIT, normalise, read_text, write_safely};
pub use format::Format;
pub(crate) use format::Output;
pub(crate) use history::History;
pub(crate) use ledger::{Entry, Ledger, World};
pub(crate) use report::Report;
pub(crate) use runner::{Happening, run};
pub(crate) use system::safe_memory;
pub(crate) use workers::{Task, WATCH_INTERVAL, Workers, spawn_with_big_stack};
