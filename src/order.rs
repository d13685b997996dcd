//! Stable sorting that is cheap to compile.
//!
//! The standard library generates a whole sorting routine, some 2,000 lines of LLVM code, for each
//! closure that it is given. Here one routine sorts positions, and the items then follow. Use the
//! standard sorts only where a profile shows that the sort itself takes time.

use std::cmp::Ordering;

/// The stable sorts of a slice, with the same results as `sort_by` and its relatives.
pub(crate) trait OrderBy<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    /// Computes each key once, first to last, and none if there is nothing to compare.
    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> OrderBy<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let swaps = swaps_to_sort(self.len(), &|a, b| compare(&self[a], &self[b]));
        apply(self, swaps);
    }

    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let keys: Vec<K> = self.iter().map(key).collect();
            apply(
                self,
                swaps_to_sort(keys.len(), &|a, b| keys[a].cmp(&keys[b])),
            );
        }
    }
}

fn apply<T>(items: &mut [T], swaps: Vec<usize>) {
    for (position, &other) in swaps.iter().enumerate() {
        items.swap(position, other);
    }
}

/// For each position in turn, the position to swap it with. `compare` is given the positions that
/// two items have before any swap.
fn swaps_to_sort(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if length < 2 {
        return Vec::new();
    }
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    for position in 0..length {
        // An item that stood before this position has been swapped away: follow it.
        while sources[position] < position {
            sources[position] = sources[sources[position]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        for length in (0..40).chain([1000]) {
            for modulus in [1, 2, 7, 1009] {
                let items: Vec<_> = (0..length)
                    .map(|n| ((n * n * 31 + n) % modulus, n))
                    .collect();
                let [mut expected, mut plain, mut cached] = [(); 3].map(|()| items.clone());
                expected.sort_by_key(|item| item.0);
                plain.order_by_key(|item| item.0);
                cached.order_by_cached_key(|item| item.0);
                assert_eq!([&plain, &cached], [&expected; 2]);
            }
        }
    }
}
