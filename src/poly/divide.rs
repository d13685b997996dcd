//! Exact division, by merging the dividend with one stream of products per divisor term.
//!
//! This is the heap division of Johnson ("Sparse polynomial arithmetic", 1974), with the heap over
//! the divisor's terms as in Monagan and Pearce. It runs in `i64` first, and starts again in a
//! wider type on overflow.

use std::collections::BinaryHeap;

use dashu_int::IBig;

use super::storage::{Key, Number, with_key};
use super::{Layout, Poly};
use crate::budget;

enum DivisionFailure {
    Inexact,
    Overflow,
}

impl Poly {
    /// The quotient, if `divisor` divides this polynomial over the integers.
    pub(crate) fn divide_exact(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        let layout = Self::common_layout([self, divisor].into_iter());
        let bits = self.coefficients.bits().max(divisor.coefficients.bits());
        let mut outcome = Err(DivisionFailure::Overflow);
        if bits < 63 {
            outcome = with_key!(layout.words, divide::<i64>(self, divisor, layout));
        }
        if bits < 127 && matches!(outcome, Err(DivisionFailure::Overflow)) {
            outcome = with_key!(layout.words, divide::<i128>(self, divisor, layout));
        }
        if matches!(outcome, Err(DivisionFailure::Overflow)) {
            outcome = with_key!(layout.words, divide::<IBig>(self, divisor, layout));
        }
        outcome.ok()
    }
}

/// The next monomial of each stream that has one, by the index of its divisor term.
enum Fronts<K> {
    /// Scanning a few streams is quicker than keeping a heap.
    Few(Vec<Option<K>>),
    Many(BinaryHeap<(K, usize)>),
}

impl<K: Key> Fronts<K> {
    fn new(streams: usize) -> Self {
        if streams <= 12 {
            Self::Few(vec![None; streams])
        } else {
            Self::Many(BinaryHeap::new())
        }
    }

    #[inline]
    fn highest(&self) -> Option<&K> {
        match self {
            Self::Few(fronts) => fronts.iter().flatten().max(),
            Self::Many(heap) => heap.peek().map(|(key, _)| key),
        }
    }

    #[inline]
    fn push(&mut self, stream: usize, key: K) {
        match self {
            Self::Few(fronts) => fronts[stream] = Some(key),
            Self::Many(heap) => heap.push((key, stream)),
        }
    }

    /// Removes the fronts equal to `key`, listing their streams.
    #[inline]
    fn take(&mut self, key: &K, streams: &mut Vec<usize>) {
        match self {
            Self::Few(fronts) => {
                for (stream, front) in fronts.iter_mut().enumerate() {
                    if front.take_if(|front| front == key).is_some() {
                        streams.push(stream);
                    }
                }
            }
            Self::Many(heap) => {
                while heap.peek().is_some_and(|(front, _)| front == key) {
                    streams.extend(heap.pop().map(|(_, stream)| stream));
                }
            }
        }
    }
}

fn divide<K: Key, N: Number>(
    dividend: &Poly,
    divisor: &Poly,
    layout: &'static Layout,
) -> Result<Poly, DivisionFailure> {
    let (packed, divisor_packed) = (dividend.packed_in(layout), divisor.packed_in(layout));
    let (keys, values) = (
        K::view(&packed, layout.words),
        N::view(&dividend.coefficients),
    );
    let divisor_keys = K::view(&divisor_packed, layout.words);
    let divisor_values = N::view(&divisor.coefficients);
    let mut quotient_keys: Vec<K> = Vec::with_capacity(keys.len());
    let mut quotient_values: Vec<N> = Vec::with_capacity(keys.len());
    let mut fronts = Fronts::<K>::new(divisor.len());
    // The quotient term that each stream multiplies next.
    let mut cursors = vec![0; divisor.len()];
    // Streams with no front: just consumed, or waiting for the next quotient term.
    let mut consumed = Vec::new();
    let mut waiting: Vec<usize> = (1..divisor.len()).collect();
    let (mut next, mut work) = (0, 0);
    while let Some(key) = keys.get(next).max(fronts.highest()).cloned() {
        let mut value = N::default();
        if keys.get(next) == Some(&key) {
            value = values[next].clone();
            next += 1;
        }
        fronts.take(&key, &mut consumed);
        work += 1 + consumed.len();
        for stream in consumed.drain(..) {
            value = value
                .minus_product(&quotient_values[cursors[stream]], &divisor_values[stream])
                .ok_or(DivisionFailure::Overflow)?;
            cursors[stream] += 1;
            match quotient_keys.get(cursors[stream]) {
                Some(term) => fronts.push(stream, term.times(&divisor_keys[stream])),
                None => waiting.push(stream),
            }
        }
        if work >= 1 << 14 {
            budget::spend(std::mem::take(&mut work));
        }
        if value.vanishes() {
            continue;
        }
        // An exact quotient times a divisor term stays within the dividend's degrees.
        let term = key.combine(&divisor_keys[0], u64::wrapping_sub);
        let (coefficient, rest) = value
            .divide(&divisor_values[0])
            .ok_or(DivisionFailure::Overflow)?;
        if key.touches(layout.guard) || term.touches(layout.guard) || !rest.vanishes() {
            return Err(DivisionFailure::Inexact);
        }
        for stream in waiting.drain(..) {
            fronts.push(stream, term.times(&divisor_keys[stream]));
        }
        quotient_keys.push(term);
        quotient_values.push(coefficient);
    }
    budget::spend(work);
    let packed = quotient_keys.iter().flat_map(K::words).copied().collect();
    Ok(Poly {
        layout,
        packed,
        coefficients: N::store(quotient_values),
    })
}
