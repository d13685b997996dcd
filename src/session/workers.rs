//! Threads for the engine, with deep stacks, a memory watch and a net for panics.

use std::any::Any;
use std::io;
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread::{Builder, JoinHandle};
use std::time::{Duration, Instant};

use crate::budget::Budget;
use crate::language::{Diagnostic, Severity};

const LARGEST_STACK: usize = 256 << 20;
const SMALLEST_STACK: usize = 16 << 20;

/// How often the owner of a task should poll it, so that the memory limit is checked.
pub(crate) const WATCH_INTERVAL: Duration = Duration::from_millis(50);

/// Where address space is capped, the stacks of a pool may take only this much of it.
fn stack_space() -> usize {
    super::system::address_space().map_or(usize::MAX, |bytes| bytes / 16)
}

fn stack_size(threads: usize) -> usize {
    (stack_space() / threads).clamp(SMALLEST_STACK, LARGEST_STACK)
}

/// Starts a thread that can lay out the deepest formula.
pub(crate) fn spawn_with_big_stack<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> io::Result<JoinHandle<T>> {
    Builder::new().stack_size(stack_size(1)).spawn(work)
}

/// A pool of threads that run tasks.
pub(crate) struct Workers(rayon::ThreadPool);

impl Workers {
    /// A pool of so many threads; zero asks for one per core. A task runs on one of them and shares
    /// its work with the others, so that with one thread nothing else is started.
    pub(crate) fn new(threads: usize) -> Result<Self, Diagnostic> {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if threads == 0 { cores() } else { threads }
            .min(stack_space() / SMALLEST_STACK)
            .max(1);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(stack_size(threads))
            .build();
        pool.map(Self).map_err(|cause| {
            Diagnostic::error(format!("cannot start the engine's threads: {cause}"))
                .help("try --threads 1")
        })
    }

    /// Starts `work` under `budget`, and calls `wake` once its result can be polled.
    pub(crate) fn spawn<T: Send + 'static>(
        &self,
        budget: Budget,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
        wake: impl FnOnce() + Send + 'static,
    ) -> Task<T> {
        let work = Box::new(move |budget: &Budget| -> AnyValue { Box::new(work(budget)) });
        Task {
            result: self.spawn_erased(budget.clone(), work, Box::new(wake)),
            budget,
            started: Instant::now(),
            value: PhantomData,
        }
    }

    /// The part of [`Self::spawn`] that is compiled once for all callers.
    fn spawn_erased(
        &self,
        budget: Budget,
        work: Box<dyn FnOnce(&Budget) -> AnyValue + Send>,
        wake: Box<dyn FnOnce() + Send>,
    ) -> Receiver<Result<AnyValue, Diagnostic>> {
        let (sender, result) = channel();
        self.0.spawn(move || {
            if sender.send(guarded(&budget, || work(&budget))).is_ok() {
                wake();
            }
        });
        result
    }
}

/// The value of any task. One type of channel carries them all, since each type costs build time.
type AnyValue = Box<dyn Any + Send>;

/// Runs `work` under `budget`, turning a stop or a panic into an error.
pub(super) fn guarded<T>(budget: &Budget, work: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    match catch_unwind(AssertUnwindSafe(|| budget.run(work))) {
        Ok(finished) => finished.map_err(Diagnostic::from),
        Err(panic) => Err(internal_error(&*panic)),
    }
}

fn internal_error(panic: &(dyn Any + Send)) -> Diagnostic {
    let cause = panic.downcast_ref::<String>().map(String::as_str);
    let cause = cause
        .or(panic.downcast_ref::<&str>().copied())
        .unwrap_or("no message");
    Diagnostic::new(Severity::Error, format!("internal error: {cause}"))
        .help("this is a fault in Holonomy; please report it with the statement that caused it")
}

/// Work in progress. Dropping it cancels the work.
pub(crate) struct Task<T> {
    pub budget: Budget,
    pub started: Instant,
    result: Receiver<Result<AnyValue, Diagnostic>>,
    value: PhantomData<T>,
}

impl<T: 'static> Task<T> {
    /// The result if it comes within `patience`. Otherwise checks the memory limit.
    pub(crate) fn poll(&self, patience: Duration) -> Option<Result<T, Diagnostic>> {
        match self.result.recv_timeout(patience) {
            Ok(outcome) => {
                Some(outcome.map(|value| *value.downcast().expect("the type is that of the work")))
            }
            Err(RecvTimeoutError::Disconnected) => Some(Err(internal_error(&"a worker has gone"))),
            Err(RecvTimeoutError::Timeout) => {
                if self.started.elapsed() >= WATCH_INTERVAL
                    && let Some(usage) = memory_stats::memory_stats()
                {
                    self.budget.observe_memory(usage.physical_mem >> 20);
                }
                None
            }
        }
    }

    /// Blocks until the result comes, checking the memory limit meanwhile.
    pub(crate) fn wait(self) -> Result<T, Diagnostic> {
        loop {
            if let Some(outcome) = self.poll(WATCH_INTERVAL) {
                return outcome;
            }
        }
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.budget.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget;
    use crate::budget::Limits;

    #[test]
    fn a_panic_becomes_an_error_and_the_workers_carry_on() {
        let workers = Workers::new(1).unwrap();
        let failed = workers.spawn::<()>(Budget::default(), |_| panic!("lost a term"), || ());
        assert_eq!(
            failed.wait().unwrap_err().message,
            "internal error: lost a term"
        );
        assert_eq!(workers.spawn(Budget::default(), |_| 7, || ()).wait(), Ok(7));
    }

    #[test]
    fn work_past_the_memory_limit_is_stopped() {
        let limits = Limits {
            memory: 0,
            ..Limits::default()
        };
        let endless = |_: &Budget| loop {
            budget::poll();
        };
        let workers = Workers::new(1).unwrap();
        let task = workers.spawn::<()>(Budget::new(limits, None), endless, || ());
        assert!(task.wait().unwrap_err().message.contains("memory limit"));
    }
}
