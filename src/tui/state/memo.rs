//! Results that the screen asks for while drawing, computed in the background and remembered.

use std::collections::HashMap;
use std::hash::Hash;
use std::rc::Rc;
use std::time::Duration;

use crate::language::Diagnostic;
use crate::session::Task;

/// Answers that are no longer on screen are kept up to this number.
const CAPACITY: usize = 256;

/// `None` while the work is under way.
pub(crate) type Answer<V> = Option<Result<Rc<V>, Diagnostic>>;

enum MemoState<V> {
    Running(Task<Result<V, Diagnostic>>),
    Done(Result<Rc<V>, Diagnostic>),
}

/// Answers by key, each running or done. A frame here is one drawing of the screen.
pub(crate) struct Memo<K, V> {
    /// Each with the frame in which it was last asked for.
    entries: HashMap<K, (MemoState<V>, u64)>,
    frame: u64,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self {
            entries: HashMap::new(),
            frame: 0,
        }
    }
}

impl<K: Hash + Eq, V: 'static> Memo<K, V> {
    /// The answer for `key`, calling `start` if it was never asked for. Never blocks.
    pub(in crate::tui) fn get(
        &mut self,
        key: K,
        start: impl FnOnce() -> Task<Result<V, Diagnostic>>,
    ) -> Answer<V> {
        let (state, asked) = self
            .entries
            .entry(key)
            .or_insert_with(|| (MemoState::Running(start()), 0));
        *asked = self.frame;
        if let MemoState::Running(task) = state {
            *state = MemoState::Done(task.poll(Duration::ZERO)?.flatten().map(Rc::new));
        }
        match state {
            MemoState::Done(answer) => Some(answer.clone()),
            MemoState::Running(_) => None,
        }
    }

    /// Ends a frame: cancels the work that it did not ask for, and drops the oldest answers.
    pub(super) fn sweep(&mut self) {
        let mut ages: Vec<u64> = self.entries.values().map(|(_, asked)| *asked).collect();
        ages.sort_unstable();
        let oldest = ages.iter().nth_back(CAPACITY).copied().unwrap_or(0);
        self.entries.retain(|_, (state, asked)| match state {
            MemoState::Running(_) => *asked == self.frame,
            MemoState::Done(_) => *asked >= oldest,
        });
        self.frame += 1;
    }

    pub(in crate::tui) fn running(&self) -> impl Iterator<Item = &Task<Result<V, Diagnostic>>> {
        self.entries.values().filter_map(|(state, _)| match state {
            MemoState::Running(task) => Some(task),
            MemoState::Done(_) => None,
        })
    }

    /// Stops all work, and answers it with `reason`.
    pub(in crate::tui) fn stop(&mut self, reason: &Diagnostic) {
        for (state, _) in self.entries.values_mut() {
            if matches!(state, MemoState::Running(_)) {
                *state = MemoState::Done(Err(reason.clone()));
            }
        }
    }

    pub(super) fn forget_failures(&mut self) {
        self.entries
            .retain(|_, (state, _)| !matches!(state, MemoState::Done(Err(_))));
    }
}
