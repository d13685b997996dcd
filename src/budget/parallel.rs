//! Sharing work among the threads of the pool, each under the budget of the caller.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::control::install;
use super::current;

/// The items of [`parallel_map`] that are waiting or running, in the whole process.
static UNFINISHED: AtomicUsize = AtomicUsize::new(0);

/// About how many other threads have nothing to do, so that splitting a task would pay.
pub(crate) fn idle_threads() -> usize {
    rayon::current_num_threads().saturating_sub(UNFINISHED.load(Relaxed).max(1))
}

/// Maps over `items` on the rayon pool, under the caller's budget. Results keep their order.
pub(crate) fn parallel_map<T: Send, U: Send>(
    items: Vec<T>,
    work: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    map_erased(items, &work)
}

/// The part of [`parallel_map`] that is compiled once for each type of item and result.
fn map_erased<T: Send, U: Send>(items: Vec<T>, work: &(dyn Fn(T) -> U + Sync)) -> Vec<U> {
    let mut results = Vec::with_capacity(items.len());
    if items.len() < 2 || rayon::current_num_threads() == 1 {
        for item in items {
            results.push(work(item));
        }
        return results;
    }
    // Each slot is visited by one thread, which trades its item for a result.
    let mut slots = Vec::with_capacity(items.len());
    for item in items {
        slots.push(Mutex::new((Some(item), None)));
    }
    for_each_index(slots.len(), &|index| {
        let slot = || slots[index].lock().unwrap_or_else(PoisonError::into_inner);
        let item = slot().0.take();
        let result = item.map(work);
        slot().1 = result;
    });
    for slot in slots {
        let (_, result) = slot.into_inner().unwrap_or_else(PoisonError::into_inner);
        results.push(result.expect("every index was visited"));
    }
    results
}

/// Calls `work` on the pool for each index below `count`. This is the crate's only parallel
/// iterator, because rayon generates thousands of lines of code for each.
fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    struct Unfinished;
    impl Drop for Unfinished {
        fn drop(&mut self) {
            UNFINISHED.fetch_sub(1, Relaxed);
        }
    }
    UNFINISHED.fetch_add(count, Relaxed);
    let indices: Vec<_> = (0..count).map(|index| (index, Unfinished)).collect();
    let budget = current();
    let run = |(index, _unfinished)| install(budget.clone(), &mut || work(index));
    indices.into_par_iter().with_max_len(1).for_each(run);
}

/// How many items [`parallel_runs`] gives to a thread at a time.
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
