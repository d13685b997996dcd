//! What the workbench knows.
//!
//! | File | Holds |
//! |---|---|
//! | [`app`] | `App`, which owns all the rest. Start here |
//! | [`editor`], [`completion`] | The text being typed, and what Tab offers |
//! | [`positions`] | Scrolling, search and selection within a pane |
//! | [`engine`] | `Engine`, which evaluates and typesets in the background |
//! | [`memo`] | The engine's store of what the screen has asked for |
//!
//! The document lives in `App::history` and changes only through it. Results are derived: after any
//! event, `App::tick` brings the ledger and the shown world up to date, as far as finished work
//! allows.

pub(super) mod app;
pub(super) mod completion;
pub(super) mod editor;
pub(super) mod engine;
pub(super) mod memo;
pub(super) mod positions;
