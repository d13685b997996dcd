//! Where the user has got to within the Results and Connection forms panes.

use std::sync::Arc;

use crate::tui::actions::navigation::moved;
use crate::typeset::picture::{Camera, Picture};
use crate::typeset::{Charset, Node, inline};

/// The place reached in the Results pane.
#[derive(Default)]
pub(crate) struct Reader {
    pub row: usize,
    /// Until the user scrolls, the pane keeps the start of the results in view.
    pub has_scrolled: bool,
    pub column: usize,
    /// Whether the pane shows how the result was reached.
    pub working: bool,
    pub camera: Camera,
    /// Whether the arrows turn the picture even in a lecture.
    pub turning: bool,
    /// The picture of the selected step or object, as last drawn.
    pub picture: Option<Arc<Picture>>,
    pub search: Option<String>,
    /// The row of the current match.
    pub found: Option<usize>,
    /// The size of the pane and the furthest it can scroll, as last drawn.
    pub width: usize,
    pub height: usize,
    pub last_row: usize,
}

impl Reader {
    /// Goes back to the top, keeping only the search and the size of the pane.
    pub(crate) fn rewind(&mut self) {
        *self = Self {
            search: self.search.take(),
            width: self.width,
            height: self.height,
            ..Self::default()
        };
    }

    /// Makes `row` the current match, and scrolls it to the middle.
    pub(crate) fn show_found(&mut self, row: Option<usize>) {
        (self.found, self.has_scrolled) = (row, true);
        self.row = row.unwrap_or(0).saturating_sub(self.height / 2);
    }

    /// The text searched for, as typed and as a name of that spelling is drawn.
    pub(crate) fn needles(&self, charset: Charset) -> Vec<String> {
        let spellings = |text: &String| [text.clone(), inline(&Node::name(text), charset)];
        self.search
            .iter()
            .flat_map(spellings)
            .filter(|needle| !needle.is_empty())
            .collect()
    }
}

/// The selected entry of the Connection forms pane, and whether it shows ω or Ω.
#[derive(Default)]
pub(crate) struct GridCursor {
    pub row: usize,
    pub column: usize,
    /// The rank of the matrix last drawn.
    pub rank: usize,
    /// The rows scrolled past in the selected entry, which is set in full below the matrix.
    pub scroll: usize,
    pub curvature: bool,
}

impl GridCursor {
    /// Moves the selection, stopping at the edges.
    pub(crate) fn shift(&mut self, down: isize, right: isize) {
        (self.row, self.column) = (
            moved(self.row, down, self.rank),
            moved(self.column, right, self.rank),
        );
        self.scroll = 0;
    }
}
