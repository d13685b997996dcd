//! The work budget: cancellation, a deadline, size limits and a progress report.
//!
//! A budget is installed on a thread by [`Budget::run`]. Long loops call [`poll`], which
//! unwinds to that `run` once the budget is spent. Arithmetic therefore needs no `Result`.
//! Never poll while holding a lock.

use std::cell::RefCell;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;

/// The sizes past which a computation is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    /// Depth of brackets and calls in one statement.
    pub nesting: usize,
    /// Largest power of a variable.
    pub exponent: usize,
    /// Dimension of a manifold, rank of a bundle, generators of a Clifford algebra.
    pub dimension: usize,
    /// Terms of one polynomial, or components of one object.
    pub terms: usize,
    /// Decimal digits of one integer.
    pub digits: usize,
    /// Megabytes held by the whole process.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            nesting: 200,
            exponent: 10_000,
            dimension: 64,
            terms: 5_000_000,
            digits: 100_000,
            memory: 4096,
        }
    }
}

/// Names one field of [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Nesting,
    Exponent,
    Dimension,
    Terms,
    Digits,
    Memory,
}

impl Limit {
    fn of(self, limits: &Limits) -> usize {
        match self {
            Self::Nesting => limits.nesting,
            Self::Exponent => limits.exponent,
            Self::Dimension => limits.dimension,
            Self::Terms => limits.terms,
            Self::Digits => limits.digits,
            Self::Memory => limits.memory,
        }
    }

    /// The word in the flag `--max-…` that raises this limit.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Nesting => "nesting",
            Self::Exponent => "exponent",
            Self::Dimension => "dimension",
            Self::Terms => "terms",
            Self::Digits => "digits",
            Self::Memory => "memory",
        }
    }
}

/// Why a computation was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Cancelled,
    TimedOut(Duration),
    Exceeded(Limit, usize),
    /// The allowance of an [`attempt`] ran out. Never leaves that call.
    GaveUp,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Cancelled => write!(f, "the computation was cancelled"),
            Self::TimedOut(limit) => write!(f, "no result within {} s", limit.as_secs_f64()),
            Self::Exceeded(Limit::Memory, size) => {
                write!(f, "this goes past the memory limit of {size} MB")
            }
            Self::Exceeded(limit, size) => {
                write!(f, "this goes past the {} limit of {size}", limit.name())
            }
            Self::GaveUp => write!(f, "the computation took too many steps"),
        }
    }
}

struct BudgetState {
    /// Set from outside the computation.
    stopped: OnceLock<Stop>,
    deadline: Option<(Instant, Duration)>,
    limits: Limits,
    stage: Mutex<String>,
}

/// A handle on one computation. Clones share it, so another thread can cancel or watch it.
#[derive(Clone)]
pub(crate) struct Budget {
    shared: Arc<BudgetState>,
    /// Steps left to the innermost [`attempt`].
    allowance: Option<Arc<AtomicU64>>,
}

thread_local! {
    static CURRENT: RefCell<Option<Budget>> = const { RefCell::new(None) };
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Limits::default(), None)
    }
}

impl Budget {
    /// The timeout counts from now.
    pub(crate) fn new(limits: Limits, timeout: Option<Duration>) -> Self {
        let deadline = timeout.and_then(|span| Some((Instant::now().checked_add(span)?, span)));
        let shared = BudgetState {
            stopped: OnceLock::new(),
            deadline,
            limits,
            stage: Mutex::default(),
        };
        Self {
            shared: Arc::new(shared),
            allowance: None,
        }
    }

    pub(crate) fn cancel(&self) {
        self.shared.stopped.get_or_init(|| Stop::Cancelled);
    }

    /// Stops the computation if a process of this size is past the memory limit.
    pub(crate) fn observe_memory(&self, megabytes: usize) {
        let most = self.shared.limits.memory;
        if megabytes > most {
            self.shared
                .stopped
                .get_or_init(|| Stop::Exceeded(Limit::Memory, most));
        }
    }

    /// What the computation last reported with [`stage`].
    pub(crate) fn stage(&self) -> String {
        self.shared
            .stage
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    /// Runs `work` under this budget.
    pub(crate) fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, Stop> {
        catch_unwind(AssertUnwindSafe(|| install(Some(self.clone()), work))).map_err(|payload| {
            match payload.downcast::<Stop>() {
                Ok(stop) => *stop,
                Err(panic) => resume_unwind(panic),
            }
        })
    }

    fn spend(&self, steps: u64) -> Result<(), Stop> {
        if let Some(stop) = self.shared.stopped.get() {
            return Err(*stop);
        }
        if let Some((_, span)) = self
            .shared
            .deadline
            .filter(|(end, _)| Instant::now() >= *end)
        {
            return Err(Stop::TimedOut(span));
        }
        if let Some(left) = &self.allowance {
            left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(steps))
                .map_err(|_| Stop::GaveUp)?;
        }
        Ok(())
    }
}

fn install<T>(budget: Option<Budget>, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Budget>);
    impl Drop for Restore {
        fn drop(&mut self) {
            CURRENT.set(self.0.take());
        }
    }
    let _restore = Restore(CURRENT.replace(budget));
    work()
}

pub(crate) fn current() -> Option<Budget> {
    CURRENT.with_borrow(Clone::clone)
}

fn halt(stop: Stop) -> ! {
    resume_unwind(Box::new(stop))
}

/// Accounts for `steps` elementary operations, and unwinds if the budget is spent.
pub(crate) fn spend(steps: usize) {
    let verdict = CURRENT.with_borrow(|budget| budget.as_ref().map(|b| b.spend(steps as u64)));
    if let Some(Err(stop)) = verdict {
        halt(stop);
    }
}

/// Unwinds if the budget is spent.
pub(crate) fn poll() {
    spend(1);
}

/// The limits in force on this thread.
pub(crate) fn limits() -> Limits {
    CURRENT.with_borrow(|budget| budget.as_ref().map(|b| b.shared.limits).unwrap_or_default())
}

/// Unwinds if `size` is past the limit.
pub(crate) fn check(limit: Limit, size: usize) {
    let most = limit.of(&limits());
    if size > most {
        halt(Stop::Exceeded(limit, most));
    }
}

/// Reports what is being computed, for the status line.
pub(crate) fn stage(description: impl Into<String>) {
    if let Some(budget) = current() {
        *budget
            .shared
            .stage
            .lock()
            .unwrap_or_else(PoisonError::into_inner) = description.into();
    }
}

/// Runs optional work, giving up after about `steps` elementary operations or at a size limit.
/// Steps are counted, not timed, so the outcome is the same on every machine.
pub(crate) fn attempt<T>(steps: u64, work: impl FnOnce() -> T) -> Option<T> {
    let outer = current().unwrap_or_default();
    let left = Arc::new(AtomicU64::new(steps));
    let outcome = Budget {
        allowance: Some(left.clone()),
        ..outer
    }
    .run(work);
    spend((steps - left.load(Relaxed)) as usize);
    match outcome {
        Ok(value) => Some(value),
        Err(Stop::GaveUp | Stop::Exceeded(..)) => None,
        Err(stop) => halt(stop),
    }
}

/// The items of [`parallel_map`] that are waiting or running, in the whole process.
static UNFINISHED: AtomicUsize = AtomicUsize::new(0);

/// About how many other threads have nothing to do, so that splitting a task would pay.
pub(crate) fn idle_threads() -> usize {
    rayon::current_num_threads().saturating_sub(UNFINISHED.load(Relaxed).max(1))
}

/// Maps over `items` on the rayon pool, under the caller's budget.
pub(crate) fn parallel_map<T: Send, U: Send>(
    items: Vec<T>,
    work: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    struct Unfinished;
    impl Drop for Unfinished {
        fn drop(&mut self) {
            UNFINISHED.fetch_sub(1, Relaxed);
        }
    }
    if items.len() < 2 || rayon::current_num_threads() == 1 {
        return items.into_iter().map(work).collect();
    }
    UNFINISHED.fetch_add(items.len(), Relaxed);
    let items: Vec<_> = items.into_iter().map(|item| (item, Unfinished)).collect();
    let budget = current();
    let run = |(item, _unfinished)| install(budget.clone(), || work(item));
    items.into_par_iter().with_max_len(1).map(run).collect()
}

pub(crate) const ITEMS_PER_RUN: usize = 512;

/// Joins the results of `work` on runs of many small items. It is told where each run starts.
pub(crate) fn parallel_runs<T: Sync, U: Send>(
    items: &[T],
    work: impl Fn(usize, &[T]) -> Vec<U> + Sync,
) -> Vec<U> {
    if items.len() <= ITEMS_PER_RUN {
        return work(0, items);
    }
    let runs = items.chunks(ITEMS_PER_RUN).enumerate().collect();
    let results = parallel_map(runs, |(number, run)| work(number * ITEMS_PER_RUN, run));
    results.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_keep_their_order_and_know_their_start() {
        for length in [0, 1, ITEMS_PER_RUN, 3 * ITEMS_PER_RUN + 1] {
            let items: Vec<usize> = (0..length).collect();
            let positions =
                parallel_runs(&items, |start, run| (start..start + run.len()).collect());
            assert_eq!(positions, items);
        }
    }

    #[test]
    fn cancelling_reaches_parallel_workers() {
        let budget = Budget::default();
        budget.cancel();
        assert_eq!(
            budget.run(|| parallel_map(vec![1, 2, 3], |_| poll())),
            Err(Stop::Cancelled)
        );
    }

    #[test]
    fn an_attempt_gives_up_without_stopping_its_caller() {
        let outcome = Budget::default().run(|| (attempt(5, || spend(6)), attempt(5, || spend(5))));
        assert_eq!(outcome, Ok((None, Some(()))));
    }

    #[test]
    fn a_limit_is_named() {
        let outcome = Budget::default().run(|| check(Limit::Dimension, 65));
        assert_eq!(outcome, Err(Stop::Exceeded(Limit::Dimension, 64)));
    }
}
