//! Factoring integers with a bounded effort.

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, Gcd};

use crate::budget;

const TRIAL_BITS: usize = 12;
/// Past this length a number is only tried by small primes and for being a square.
const LONGEST_SEARCHED: usize = 1024;
/// Steps of Pollard's rho on a number of one word; a longer one gets fewer.
const RHO_STEPS: usize = 1 << 19;

/// The prime factors of a positive integer, ascending. A cofactor that resists a bounded effort
/// is returned whole, coprime to the others.
pub(crate) fn factor_integer(number: &UBig) -> Vec<(UBig, u32)> {
    let mut rest = number.clone();
    let mut factors = Vec::new();
    for trial in std::iter::once(2).chain((3..1u64 << TRIAL_BITS).step_by(2)) {
        if rest < UBig::from(trial * trial) {
            break;
        }
        if &rest % trial == 0 {
            budget::spend(rest.bit_len());
            factors.push(remove(&mut rest, trial.into()));
        }
    }
    while rest > UBig::ONE {
        let mut divisor = rest.clone();
        while let Some(smaller) = proper_divisor(&divisor).or_else(|| overlap(&rest, &divisor)) {
            divisor = smaller;
        }
        factors.push(remove(&mut rest, divisor));
    }
    factors.sort();
    factors
}

fn remove(rest: &mut UBig, divisor: UBig) -> (UBig, u32) {
    let count = rest.remove(&divisor).unwrap_or(0);
    (divisor, count as u32)
}

/// What `divisor` shares with the part of `number` that its powers leave.
fn overlap(number: &UBig, divisor: &UBig) -> Option<UBig> {
    let mut rest = number.clone();
    rest.remove(divisor);
    Some(rest.gcd(divisor)).filter(|common| !common.is_one())
}

/// For a number with no factor below the trial bound.
fn proper_divisor(number: &UBig) -> Option<UBig> {
    let bits = number.bit_len();
    let searched = bits <= LONGEST_SEARCHED;
    if bits <= 2 * TRIAL_BITS || searched && is_probable_prime(number) {
        return None;
    }
    let highest_index = if searched { bits / TRIAL_BITS } else { 2 };
    let root = |index| Some(number.nth_root(index)).filter(|root| root.pow(index) == *number);
    let steps = RHO_STEPS / bits.div_ceil(64).pow(2);
    (2..=highest_index)
        .find_map(root)
        .or_else(|| searched.then(|| rho(number, steps))?)
}

/// Miller and Rabin's test; exact below 3·10²⁴.
fn is_probable_prime(number: &UBig) -> bool {
    let ring = ConstDivisor::new(number.clone());
    let below = number - UBig::ONE;
    let twos = below.trailing_zeros().unwrap_or(0);
    let passes = |base: u8| {
        budget::spend(number.bit_len());
        let first = ring.reduce(base).pow(&(&below >> twos));
        let mut squares = std::iter::successors(Some(first.clone()), |x| Some(x.sqr())).take(twos);
        first.residue().is_one() || squares.any(|x| x.residue() == below)
    };
    let bases = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
    bases.into_iter().all(passes)
}

/// Pollard's rho, with one GCD for each batch of steps.
fn rho(number: &UBig, steps: usize) -> Option<UBig> {
    let ring = ConstDivisor::new(number.clone());
    let (mut shift, mut batch) = (ring.reduce(1u8), 32);
    let (mut slow, mut fast) = (ring.reduce(2u8), ring.reduce(2u8));
    for _ in 0..steps / batch {
        budget::spend(4 * batch);
        let mut product = ring.reduce(1u8);
        for _ in 0..batch {
            slow = slow.sqr() + &shift;
            fast = (fast.sqr() + &shift).sqr() + &shift;
            product *= &fast - &slow;
        }
        let common = product.residue().gcd(number);
        if common == *number {
            // Every factor showed in one batch: take another sequence, in smaller steps.
            (shift, batch) = (shift + ring.reduce(1u8), batch.div_ceil(2));
            fast = slow.clone();
        } else if !common.is_one() {
            return Some(common);
        }
    }
    None
}
