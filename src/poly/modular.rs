//! Arithmetic modulo a prime below 2³¹, on numbers and on polynomials in one variable.

use dashu_int::IBig;

use crate::budget;

/// A polynomial modulo a prime: constant term first, with no leading zero.
pub(crate) type Residues = Vec<u64>;

/// The integers modulo a prime. Its methods take and give values below the prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PrimeField {
    prime: u64,
    /// ⌊2⁶⁴ / prime⌋, for Barrett's reduction.
    reciprocal: u64,
}

/// Work below this many steps is not worth a look at the budget.
const NEGLIGIBLE: usize = 256;

/// Spends `steps` of the budget, unless they are too few to matter.
pub(super) fn charge(steps: usize) {
    if steps > NEGLIGIBLE {
        budget::spend(steps);
    }
}

/// Drops the zero coefficients of the highest powers.
pub(crate) fn trimmed(mut values: Residues) -> Residues {
    while values.last() == Some(&0) {
        values.pop();
    }
    values
}

impl PrimeField {
    const LARGEST: u64 = (1 << 31) - 1;

    fn modulo(prime: u64) -> Self {
        let reciprocal = u64::MAX / prime;
        Self { prime, reciprocal }
    }

    /// `None` unless `prime` is a prime below 2³¹.
    pub(crate) fn new(prime: u64) -> Option<Self> {
        const SMALL: [u64; 7] = [2, 3, 5, 7, 11, 13, 61];
        if prime == Self::LARGEST || SMALL.contains(&prime) {
            return Some(Self::modulo(prime));
        }
        if !(2..Self::LARGEST).contains(&prime) || SMALL.iter().any(|&p| prime.is_multiple_of(p)) {
            return None;
        }
        // These three bases make Miller and Rabin's test exact below 2³².
        let (ring, twos) = (Self::modulo(prime), (prime - 1).trailing_zeros());
        let passes = |base: u64| {
            let first = ring.power(base % prime, (prime - 1) >> twos);
            let squares = std::iter::successors(Some(first), |&x| Some(ring.times(x, x)));
            first == 1 || squares.take(twos as usize).any(|x| x == prime - 1)
        };
        [2, 7, 61].into_iter().all(passes).then_some(ring)
    }

    /// The field of the prime 2³¹ − 1.
    pub(crate) fn largest() -> Self {
        Self::modulo(Self::LARGEST)
    }

    /// The fields of primes above 2³⁰, descending from a random one.
    pub(super) fn random(random: &mut Random) -> impl Iterator<Item = Self> + use<> {
        let start = Self::LARGEST - random.below(1 << 29);
        (2..=start).rev().filter_map(Self::new)
    }

    pub(crate) fn prime(self) -> u64 {
        self.prime
    }

    /// The residue of any 64-bit value, by Barrett's reduction, which needs no division.
    #[inline]
    pub(crate) fn reduce(self, value: u64) -> u64 {
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = value - quotient * self.prime;
        rest.min(rest.wrapping_sub(self.prime))
    }

    /// The residue of an integer of any size and sign.
    pub(crate) fn residue(self, value: &IBig) -> u64 {
        let prime = self.prime as i64;
        let small = i64::try_from(value).unwrap_or_else(|_| value % prime);
        small.rem_euclid(prime) as u64
    }

    #[inline]
    pub(crate) fn times(self, a: u64, b: u64) -> u64 {
        self.reduce(a * b)
    }

    #[inline]
    pub(crate) fn minus(self, a: u64, b: u64) -> u64 {
        self.reduce(a + self.prime - b)
    }

    pub(crate) fn power(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = 1;
        while exponent > 0 {
            if exponent % 2 == 1 {
                result = self.times(result, base);
            }
            base = self.times(base, base);
            exponent /= 2;
        }
        result
    }

    /// `base⁰` to `base^highest`.
    pub(super) fn powers(self, base: u64, highest: u32) -> Vec<u64> {
        let powers = std::iter::successors(Some(1), |&power| Some(self.times(power, base)));
        powers.take(highest as usize + 1).collect()
    }

    /// The inverse of a non-zero value, by the extended Euclidean algorithm.
    pub(crate) fn inverse(self, value: u64) -> u64 {
        let (mut a, mut b, mut s, mut t) = (self.prime as u32, value as u32, 0i64, 1i64);
        while b > 1 {
            (a, b, s, t) = (b, a % b, t, s - i64::from(a / b) * t);
        }
        t.rem_euclid(self.prime as i64) as u64
    }

    pub(super) fn scaled(self, poly: &[u64], scale: u64) -> Residues {
        trimmed(poly.iter().map(|&c| self.times(c, scale)).collect())
    }

    pub(super) fn monic(self, poly: &[u64]) -> Residues {
        self.scaled(poly, poly.last().map_or(0, |&top| self.inverse(top)))
    }

    /// Adds `a · b` to `sum`.
    pub(super) fn add_product(self, sum: &mut Residues, a: &[u64], b: &[u64]) {
        if a.is_empty() || b.is_empty() {
            return;
        }
        charge(a.len() * b.len());
        sum.resize(sum.len().max(a.len() + b.len() - 1), 0);
        for (shift, &scale) in a.iter().enumerate().filter(|&(_, &scale)| scale != 0) {
            for (target, &value) in sum[shift..].iter_mut().zip(b) {
                *target = self.reduce(*target + scale * value);
            }
        }
        *sum = trimmed(std::mem::take(sum));
    }

    pub(super) fn product(self, a: &[u64], b: &[u64]) -> Residues {
        let mut product = Vec::new();
        self.add_product(&mut product, a, b);
        product
    }

    pub(super) fn difference(self, a: &[u64], b: &[u64]) -> Residues {
        let mut difference = a.to_vec();
        self.add_product(&mut difference, &[self.prime - 1], b);
        difference
    }

    /// Quotient and remainder by a non-zero divisor.
    pub(super) fn divide(self, mut rest: Residues, divisor: &[u64]) -> (Residues, Residues) {
        let degree = divisor.len() - 1;
        if rest.len() <= degree {
            return (Vec::new(), rest);
        }
        charge((rest.len() - degree) * divisor.len());
        let inverse = self.inverse(divisor[degree]);
        for top in (degree..rest.len()).rev() {
            if rest[top] != 0 {
                rest[top] = self.times(rest[top], inverse);
                let negated = self.prime - rest[top];
                for (target, &value) in rest[top - degree..top].iter_mut().zip(divisor) {
                    *target = self.reduce(*target + negated * value);
                }
            }
        }
        (rest.split_off(degree), trimmed(rest))
    }

    /// The quotient, if the division leaves no remainder.
    pub(super) fn exact_quotient(self, dividend: Residues, divisor: &[u64]) -> Option<Residues> {
        let (quotient, rest) = self.divide(dividend, divisor);
        rest.is_empty().then_some(quotient)
    }

    pub(super) fn product_modulo(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Residues {
        self.divide(self.product(a, b), modulus).1
    }

    pub(super) fn power_modulo(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Residues {
        (0..u64::BITS - exponent.leading_zeros())
            .rev()
            .fold(vec![1], |power, bit| {
                let square = self.product_modulo(&power, &power, modulus);
                match exponent >> bit & 1 {
                    0 => square,
                    _ => self.product_modulo(base, &square, modulus),
                }
            })
    }

    /// The monic greatest common divisor.
    pub(super) fn gcd(self, mut a: Residues, mut b: Residues) -> Residues {
        while !b.is_empty() {
            a = self.divide(a, &b).1;
            std::mem::swap(&mut a, &mut b);
        }
        self.monic(&a)
    }

    /// Writes `value` as a fraction `[r, q]` modulo `modulus`: `r ≡ q · value`, with `deg r ≤
    /// degree`. This is rational reconstruction, the extended Euclidean algorithm stopped early.
    pub(super) fn fraction(self, value: &[u64], modulus: &[u64], degree: usize) -> [Residues; 2] {
        let mut older = [modulus.to_vec(), Vec::new()];
        let mut newer = [self.divide(value.to_vec(), modulus).1, vec![1]];
        while newer[0].len() > degree + 1 {
            let [rest, mut cofactor] = older;
            let (quotient, rest) = self.divide(rest, &newer[0]);
            let negated = self.scaled(&quotient, self.prime - 1);
            self.add_product(&mut cofactor, &negated, &newer[1]);
            older = std::mem::replace(&mut newer, [rest, cofactor]);
        }
        newer
    }

    /// The inverse of one polynomial modulo another, if they are coprime.
    pub(super) fn inverse_modulo(self, value: &[u64], modulus: &[u64]) -> Option<Residues> {
        let [rest, cofactor] = self.fraction(value, modulus, 0);
        Some(self.scaled(&cofactor, self.inverse(*rest.first()?)))
    }

    /// The greatest common divisor of `poly` and its derivative.
    pub(super) fn repeated_part(self, poly: &[u64]) -> Residues {
        let terms = (1..).zip(poly.iter().skip(1));
        let derivative = terms.map(|(exponent, &value)| self.times(exponent, value));
        self.gcd(poly.to_vec(), trimmed(derivative.collect()))
    }

    /// The value of `poly` at `point`.
    pub(super) fn value(self, poly: &[u64], point: u64) -> u64 {
        let horner = |sum, &coefficient| self.reduce(sum * point + coefficient);
        poly.iter().rev().fold(0, horner)
    }

    /// The first `count` coefficients of `poly(t + offset)`, zeros included.
    pub(super) fn shifted(self, mut poly: Vec<u64>, offset: u64, count: usize) -> Vec<u64> {
        charge(poly.len() * count);
        for done in 0..count.min(poly.len()) {
            for index in (done..poly.len() - 1).rev() {
                poly[index] = self.reduce(poly[index] + offset * poly[index + 1]);
            }
        }
        poly.resize(count, 0);
        poly
    }
}

/// A fixed pseudo-random sequence (SplitMix64), so that every run does the same work.
#[derive(Default)]
pub(crate) struct Random(u64);

impl Random {
    /// The next number, in `0..bound`.
    pub(crate) fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ (mixed >> 31)) % bound
    }

    /// The next number, as a non-zero element of the field.
    pub(super) fn unit(&mut self, field: PrimeField) -> u64 {
        1 + self.below(field.prime - 1)
    }
}
