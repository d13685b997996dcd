//! The machine types behind monomials and coefficients, over which the inner loops are generic.

use std::borrow::Cow;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};

/// A packed monomial.
pub(super) trait Key: Clone + Ord + Send {
    fn read(words: &[u64]) -> Self;
    fn words(&self) -> &[u64];
    /// Applies `operation` word by word.
    fn combine(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self;

    /// The monomials of a polynomial with `words` words each.
    fn view(packed: &[u64], words: usize) -> Cow<'_, [Self]> {
        packed.chunks_exact(words).map(Self::read).collect()
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self.combine(other, u64::wrapping_add)
    }

    /// Whether any of the `guard` bits is set, as after an overflow or a borrow.
    #[inline]
    fn touches(&self, guard: u64) -> bool {
        self.words().iter().any(|word| word & guard != 0)
    }

    /// A hash whose high bits are well mixed.
    #[inline]
    fn scatter(&self) -> u64 {
        let mix = |hash: u64, word: &u64| {
            (hash.rotate_left(29) ^ word ^ (word >> 31)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        self.words().iter().fold(0, mix)
    }
}

impl<const WORDS: usize> Key for [u64; WORDS] {
    #[inline]
    fn read(words: &[u64]) -> Self {
        std::array::from_fn(|index| words[index])
    }

    #[inline]
    fn words(&self) -> &[u64] {
        self
    }

    #[inline]
    fn combine(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        std::array::from_fn(|index| operation(self[index], other[index]))
    }

    fn view(packed: &[u64], _: usize) -> Cow<'_, [Self]> {
        Cow::Borrowed(packed.as_chunks().0)
    }
}

pub(super) type WideKey = smallvec::SmallVec<[u64; 8]>;

impl Key for WideKey {
    fn read(words: &[u64]) -> Self {
        Self::from_slice(words)
    }

    fn words(&self) -> &[u64] {
        self
    }

    fn combine(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        let mut words = Self::from_slice(self);
        words
            .iter_mut()
            .zip(other)
            .for_each(|(own, &other)| *own = operation(*own, other));
        words
    }
}

/// Calls `function::<Key, Number>(…)` with the key type for monomials of so many words.
macro_rules! with_key {
    ($words:expr, $function:ident::<$number:ty>($($argument:expr),*)) => {
        match $words {
            1 => $function::<[u64; 1], $number>($($argument),*),
            2 => $function::<[u64; 2], $number>($($argument),*),
            4 => $function::<[u64; 4], $number>($($argument),*),
            _ => $function::<$crate::poly::storage::WideKey, $number>($($argument),*),
        }
    };
}
pub(super) use with_key;

/// The coefficients of a polynomial: `Small` whenever all fit, `i64::MIN` excepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Coefficients {
    Small(Vec<i64>),
    Big(Vec<IBig>),
}

impl Coefficients {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Small(values) => values.len(),
            Self::Big(values) => values.len(),
        }
    }

    pub(super) fn get(&self, index: usize) -> IBig {
        match self {
            Self::Small(values) => values[index].into(),
            Self::Big(values) => values[index].clone(),
        }
    }

    /// The coefficients at these positions.
    pub(super) fn select(&self, indices: &[usize]) -> Self {
        match self {
            Self::Small(values) => Self::Small(indices.iter().map(|&i| values[i]).collect()),
            Self::Big(values) => IBig::store(indices.iter().map(|&i| values[i].clone()).collect()),
        }
    }

    /// The length in bits of the largest magnitude.
    pub(super) fn bits(&self) -> usize {
        match self {
            Self::Small(values) => {
                let all = values
                    .iter()
                    .fold(0, |all, value| all | value.unsigned_abs());
                (u64::BITS - all.leading_zeros()) as usize
            }
            Self::Big(values) => values.iter().map(bit_length).max().unwrap_or(0),
        }
    }
}

pub(super) fn bit_length(value: &IBig) -> usize {
    match i64::try_from(value) {
        Ok(small) => (u64::BITS - small.unsigned_abs().leading_zeros()) as usize,
        Err(_) => value.unsigned_abs().bit_len(),
    }
}

/// An integer type to compute in. The caller of `from_big` and `view` has checked that values fit.
pub(super) trait Number: Clone + Default + PartialEq + Send {
    fn from_big(value: &IBig) -> Self;
    fn view(coefficients: &Coefficients) -> Cow<'_, [Self]>;
    /// Stores results as `Small` if all fit.
    fn store(values: Vec<Self>) -> Coefficients;
    /// The caller has ruled out overflow.
    fn times(&self, other: &Self) -> Self;
    /// The caller has ruled out overflow.
    fn increase(&mut self, amount: Self);
    /// `self − a·b`, or `None` on overflow.
    fn minus_product(self, a: &Self, b: &Self) -> Option<Self>;
    /// Quotient and remainder, or `None` on overflow.
    fn divide(&self, divisor: &Self) -> Option<(Self, Self)>;

    fn vanishes(&self) -> bool {
        *self == Self::default()
    }
}

fn narrowed<N>(values: &[N], narrow: impl Fn(&N) -> Option<i64>) -> Option<Coefficients> {
    let mut small = Vec::with_capacity(values.len());
    for value in values {
        small.push(narrow(value).filter(|&value| value != i64::MIN)?);
    }
    Some(Coefficients::Small(small))
}

fn widened<N: Into<IBig>>(values: Vec<N>) -> Coefficients {
    Coefficients::Big(values.into_iter().map(Into::into).collect())
}

fn converted<N: Number + From<i64>>(coefficients: &Coefficients) -> Cow<'_, [N]> {
    match coefficients {
        Coefficients::Small(values) => values.iter().map(|&value| value.into()).collect(),
        Coefficients::Big(values) => values.iter().map(N::from_big).collect(),
    }
}

macro_rules! machine_arithmetic {
    () => {
        fn from_big(value: &IBig) -> Self {
            value.try_into().expect("the caller checked the size")
        }

        #[inline]
        fn times(&self, other: &Self) -> Self {
            self * other
        }

        #[inline]
        fn increase(&mut self, amount: Self) {
            *self += amount;
        }

        #[inline]
        fn minus_product(self, a: &Self, b: &Self) -> Option<Self> {
            self.checked_sub(a.checked_mul(*b)?)
        }

        #[inline]
        fn divide(&self, divisor: &Self) -> Option<(Self, Self)> {
            if *divisor == 1 {
                return Some((*self, 0));
            }
            Some((self.checked_div(*divisor)?, self % divisor))
        }
    };
}

impl Number for i64 {
    machine_arithmetic!();

    fn view(coefficients: &Coefficients) -> Cow<'_, [Self]> {
        match coefficients {
            Coefficients::Small(values) => Cow::Borrowed(values),
            Coefficients::Big(_) => converted(coefficients),
        }
    }

    fn store(values: Vec<Self>) -> Coefficients {
        if values.contains(&i64::MIN) {
            widened(values)
        } else {
            Coefficients::Small(values)
        }
    }
}

impl Number for i128 {
    machine_arithmetic!();

    fn view(coefficients: &Coefficients) -> Cow<'_, [Self]> {
        converted(coefficients)
    }

    fn store(values: Vec<Self>) -> Coefficients {
        narrowed(&values, |&value| value.try_into().ok()).unwrap_or_else(|| widened(values))
    }
}

impl Number for IBig {
    fn from_big(value: &IBig) -> Self {
        value.clone()
    }

    fn view(coefficients: &Coefficients) -> Cow<'_, [Self]> {
        match coefficients {
            Coefficients::Small(_) => converted(coefficients),
            Coefficients::Big(values) => Cow::Borrowed(values),
        }
    }

    fn store(values: Vec<Self>) -> Coefficients {
        narrowed(&values, |value| value.try_into().ok()).unwrap_or(Coefficients::Big(values))
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn increase(&mut self, amount: Self) {
        *self += amount;
    }

    fn minus_product(self, a: &Self, b: &Self) -> Option<Self> {
        Some(self - a * b)
    }

    fn divide(&self, divisor: &Self) -> Option<(Self, Self)> {
        Some(self.div_rem(divisor))
    }
}
