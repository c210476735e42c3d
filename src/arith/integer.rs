//! Functions on integers of any size.
//!
//! The interface speaks `BigInt`. Inside this folder integers are dashu's `IBig`, which keeps two
//! words inline and has a far faster gcd.

use dashu_int::ops::{DivRem, Gcd, RemEuclid, SquareRootRem};
use dashu_int::{IBig, Sign};
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

use crate::limits;

pub(super) fn to_ibig(n: &BigInt) -> IBig {
    n.to_i128().map_or_else(|| IBig::from_le_bytes(&n.to_signed_bytes_le()), IBig::from)
}

pub(super) fn to_bigint(n: &IBig) -> BigInt {
    i128::try_from(n).map_or_else(|_| BigInt::from_signed_bytes_le(&n.to_le_bytes()), BigInt::from)
}

/// The value of a string of decimal digits.
pub fn parse_integer(digits: &str) -> BigInt {
    to_bigint(&digits.parse().expect("the caller passes digits"))
}

/// The non-negative greatest common divisor.
pub(super) fn common_divisor(a: &IBig, b: &IBig) -> IBig {
    if a.is_one() || b.is_one() {
        IBig::ONE
    } else if a.is_zero() && b.is_zero() {
        IBig::ZERO
    } else {
        a.gcd(b).into()
    }
}

/// The non-negative greatest common divisor of them all.
pub(super) fn content<'a>(numbers: impl IntoIterator<Item = &'a IBig>) -> IBig {
    let mut common = IBig::ZERO;
    for n in numbers {
        tick_if_long(n);
        common = common_divisor(&common, n);
        if common.is_one() {
            break;
        }
    }
    common
}

/// Reading the clock costs more than an operation on a short number does.
pub(super) fn tick_if_long(n: &IBig) {
    if n.as_sign_words().1.len() > 4 {
        limits::tick();
    }
}

pub(super) fn is_negative(n: &IBig) -> bool {
    n.sign() == Sign::Negative
}

/// The value, if its absolute value fits a signed word.
#[inline]
pub(super) fn small(n: &IBig) -> Option<i64> {
    match n.as_sign_words() {
        (_, []) => Some(0),
        (Sign::Positive, &[word]) => i64::try_from(word).ok(),
        (Sign::Negative, &[word]) => i64::try_from(word).ok().map(|n| -n),
        _ => None,
    }
}

/// The product, with a short cut for single words.
#[inline]
pub(super) fn product(a: &IBig, b: &IBig) -> IBig {
    match (small(a), small(b)) {
        (Some(a), Some(b)) => (i128::from(a) * i128::from(b)).into(),
        _ => a * b,
    }
}

/// The length of the absolute value.
pub(super) fn bits(n: &IBig) -> usize {
    let words = n.as_sign_words().1;
    words.last().map_or(0, |top| size_of_val(words) * 8 - top.leading_zeros() as usize)
}

/// log2 of the absolute value of a nonzero integer.
pub(super) fn log2(n: &IBig) -> f64 {
    let shift = bits(n).saturating_sub(64);
    (n >> shift).to_f64().value().abs().log2() + shift as f64
}

pub(super) fn exact_quotient(dividend: &IBig, divisor: &IBig) -> Option<IBig> {
    if divisor.is_one() {
        return Some(dividend.clone());
    }
    let (quotient, rest) = dividend.div_rem(divisor);
    rest.is_zero().then_some(quotient)
}

pub(super) fn exact_sqrt(n: &IBig) -> Option<IBig> {
    let (root, rest) = n.as_ubig()?.sqrt_rem();
    rest.is_zero().then(|| root.into())
}

/// The residue of least absolute value.
pub(super) fn balanced_residue(n: &IBig, modulus: &IBig) -> IBig {
    let residue = IBig::from(n.rem_euclid(modulus));
    if &residue << 1 > *modulus { residue - modulus } else { residue }
}

/// The product of the integers from `low` to `high`, in a balanced tree.
fn range_product(low: u64, high: u64) -> BigInt {
    if high.saturating_sub(low) < 16 {
        return (low..=high).fold(BigInt::one(), |product, n| product * n);
    }
    limits::tick();
    let middle = low + (high - low) / 2;
    range_product(low, middle) * range_product(middle + 1, high)
}

/// Stirling's estimate of log2(n!).
fn log2_factorial(n: f64) -> f64 {
    if n < 2.0 {
        return 0.0;
    }
    n * (n / std::f64::consts::E).log2() + (std::f64::consts::TAU * n).log2() / 2.0
}

/// An estimate of log2 of the binomial coefficient, for 0 ≤ k ≤ n.
pub fn log2_binomial(n: f64, k: f64) -> f64 {
    let k = k.min(n - k);
    if k < n * 1e-6 {
        return k * n.log2() - log2_factorial(k);
    }
    log2_factorial(n) - log2_factorial(k) - log2_factorial(n - k)
}

/// A lower bound on the binomial coefficient. The factor absorbs the error of Stirling's formula.
pub fn least_binomial(n: f64, k: f64) -> f64 {
    0.85 * log2_binomial(n, k).exp2()
}

pub fn factorial(n: u64) -> BigInt {
    limits::require_bits(log2_factorial(n as f64));
    range_product(1, n)
}

pub fn binomial(n: u64, k: u64) -> BigInt {
    if k > n {
        return BigInt::zero();
    }
    let k = k.min(n - k);
    if k == 0 {
        return BigInt::one();
    }
    limits::require_bits(log2_binomial(n as f64, k as f64));
    range_product(n - k + 1, n) / factorial(k)
}
