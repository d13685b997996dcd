//! Undo and redo, as a line of earlier and later documents.

use super::Document;

struct HistoryEntry {
    /// What the edit that leads to the later of the two documents did.
    description: String,
    document: Document,
}

/// The current document, with those that undo and redo lead to.
#[derive(Default)]
pub(crate) struct History {
    current: Document,
    earlier: Vec<HistoryEntry>,
    later: Vec<HistoryEntry>,
}

impl History {
    pub(crate) fn new(current: Document) -> Self {
        Self {
            current,
            ..Self::default()
        }
    }

    pub(crate) fn document(&self) -> &Document {
        &self.current
    }

    /// How many edits can be undone.
    pub(crate) fn depth(&self) -> usize {
        self.earlier.len()
    }

    /// Applies `change` as one edit. Returns whether it changed anything.
    pub(crate) fn edit(&mut self, description: String, change: impl FnOnce(&mut Document)) -> bool {
        let document = self.current.clone();
        change(&mut self.current);
        let changed = self.current != document;
        if changed {
            self.later.clear();
            self.earlier.push(HistoryEntry {
                description,
                document,
            });
        }
        changed
    }

    /// Takes back the last edit, and describes it.
    pub(crate) fn undo(&mut self) -> Option<&str> {
        travel(&mut self.current, &mut self.earlier, &mut self.later)
    }

    /// Makes the last undone edit again, and describes it.
    pub(crate) fn redo(&mut self) -> Option<&str> {
        travel(&mut self.current, &mut self.later, &mut self.earlier)
    }

    /// Takes back the last edit as if it had never been made.
    pub(crate) fn withdraw(&mut self) {
        if let Some(revision) = self.earlier.pop() {
            self.current = revision.document;
        }
    }
}

fn travel<'a>(
    current: &mut Document,
    from: &mut Vec<HistoryEntry>,
    to: &'a mut Vec<HistoryEntry>,
) -> Option<&'a str> {
    let mut revision = from.pop()?;
    std::mem::swap(current, &mut revision.document);
    to.push(revision);
    to.last().map(|revision| revision.description.as_str())
}
