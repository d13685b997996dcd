//! The outcome of each step, reusing every evaluation whose inputs have not changed.
//!
//! The ledger evaluates nothing. It names the next evaluation it needs and is given the result,
//! so that its owner can keep a screen alive meanwhile.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Step;
use crate::language::{Diagnostic, Environment, Evaluation, Severity};
use crate::order::Order;

/// Evaluations that no step uses are kept up to this number, which makes undo instant.
const SPARE_OUTCOMES: usize = 64;

/// Everything defined after some steps.
#[derive(Clone, Default)]
pub(crate) struct World {
    /// Equal for equal sequences of outcomes, so a key for whatever is derived from the world.
    pub id: u64,
    pub env: Environment,
}

pub(crate) struct Outcome {
    pub id: u64,
    /// `Err` where the evaluation itself broke down.
    result: Result<Evaluation, Diagnostic>,
}

impl Outcome {
    pub(crate) fn evaluation(&self) -> Option<&Evaluation> {
        self.result.as_ref().ok()
    }

    pub(crate) fn error(&self) -> Option<&Diagnostic> {
        match &self.result {
            Ok(evaluation) => evaluation.error.as_ref(),
            Err(error) => Some(error),
        }
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.error()
            .is_some_and(|error| error.severity == Severity::Interrupted)
    }
}

#[derive(Clone)]
pub(crate) struct Entry {
    source: String,
    pub outcome: Arc<Outcome>,
    pub before: World,
    pub after: World,
}

#[derive(Default)]
pub(crate) struct Ledger {
    /// One for each leading step that is up to date.
    entries: Vec<Entry>,
    /// The outcomes among `entries`. Two equal declarations must make two objects.
    in_use: FxHashSet<u64>,
    /// By source, each with the world it was evaluated in.
    known: FxHashMap<String, Vec<(u64, Arc<Outcome>)>>,
    recorded: u64,
}

impl Ledger {
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The world after the first `count` steps, or after as many as are up to date.
    pub(crate) fn world(&self, count: usize) -> World {
        let entry = self.entries[..count.min(self.entries.len())].last();
        entry.map(|entry| entry.after.clone()).unwrap_or_default()
    }

    /// Catches up with `steps` as far as known outcomes allow. Returns the world and source of
    /// the next step that must be evaluated.
    pub(crate) fn advance<'a>(&mut self, steps: &'a [Arc<Step>]) -> Option<(World, &'a str)> {
        let pairs = self.entries.iter().zip(steps);
        let unchanged = pairs
            .take_while(|(entry, step)| entry.source == step.live_source())
            .count();
        self.truncate(unchanged);
        for step in &steps[unchanged..] {
            let (before, source) = (self.world(usize::MAX), step.live_source());
            let Some(outcome) = self.reusable(&before, source) else {
                return Some((before, source));
            };
            let mut after = before.clone();
            if let Some(evaluation) = outcome.evaluation() {
                after.env.apply(evaluation);
            }
            after.id = FxBuildHasher.hash_one((before.id, outcome.id));
            self.in_use.insert(outcome.id);
            self.entries.push(Entry {
                source: source.to_owned(),
                outcome,
                before,
                after,
            });
        }
        self.trim();
        None
    }

    fn reusable(&self, world: &World, source: &str) -> Option<Arc<Outcome>> {
        let fits = |(origin, outcome): &&(u64, Arc<Outcome>)| {
            // A stopped step stays stopped, or every edit would start it again.
            let current = || {
                outcome
                    .evaluation()
                    .is_some_and(|done| world.env.is_current(done))
            };
            !self.in_use.contains(&outcome.id)
                && (*origin == world.id || outcome.is_interrupted() || current())
        };
        let candidates = self.known.get(source)?;
        candidates
            .iter()
            .find(fits)
            .map(|(_, outcome)| outcome.clone())
    }

    pub(crate) fn record(
        &mut self,
        world: &World,
        source: &str,
        result: Result<Evaluation, Diagnostic>,
    ) {
        self.recorded += 1;
        let id = self.recorded;
        let outcomes = self.known.entry(source.to_owned()).or_default();
        outcomes.push((world.id, Arc::new(Outcome { id, result })));
    }

    /// Forgets every outcome that ended in an error, so that those steps run again.
    pub(crate) fn retry(&mut self) {
        let failed = self
            .entries
            .iter()
            .position(|entry| entry.outcome.error().is_some());
        self.truncate(failed.unwrap_or(self.entries.len()));
        self.forget(|outcome| outcome.error().is_some());
    }

    fn truncate(&mut self, length: usize) {
        for entry in self.entries.drain(length..) {
            self.in_use.remove(&entry.outcome.id);
        }
    }

    fn trim(&mut self) {
        let all = self.known.values().flatten().map(|(_, outcome)| outcome);
        let spare = all.filter(|outcome| !self.in_use.contains(&outcome.id));
        let (stopped, mut kept): (Vec<_>, Vec<_>) =
            spare.partition(|outcome| outcome.is_interrupted());
        kept.order_by_key(|outcome| std::cmp::Reverse(outcome.id));
        let stale = kept.into_iter().skip(SPARE_OUTCOMES).chain(stopped);
        let stale: FxHashSet<u64> = stale.map(|outcome| outcome.id).collect();
        if !stale.is_empty() {
            self.forget(|outcome| stale.contains(&outcome.id));
        }
    }

    fn forget(&mut self, unwanted: impl Fn(&Outcome) -> bool) {
        self.known.retain(|_, outcomes| {
            outcomes.retain(|(_, outcome)| !unwanted(outcome));
            !outcomes.is_empty()
        });
    }
}
