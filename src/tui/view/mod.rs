//! Drawing the `App` into a buffer. Start at [`panes::draw`], which draws one whole frame.
//!
//! | File | Holds |
//! |---|---|
//! | `layout` | The rectangle of each pane |
//! | [`panes`] | The contents of each pane, and the two bottom rows |
//! | [`dialogs`] | What opens over the panes |
//! | `page` | The rows that the Results pane shows for a step or an object |
//! | [`rows`] | `Row`, a line of styled text, and `Sheet`, typeset results that yield rows |
//! | `canvas` | `Canvas`, which puts rows into the buffer |
//! | [`theme`] | The style of each `Role` |
//!
//! # Invariants
//!
//! - Drawing never waits. It asks the engine for what it needs typeset, and shows `…` until that
//!   comes. It takes the `App` mutably for this, and to record sizes for scrolling.
//! - Text has a role and never a colour, so that any theme applies.

mod canvas;
pub(super) mod dialogs;
mod layout;
mod page;
pub(super) mod panes;
pub(super) mod rows;
pub(super) mod theme;
