//! Functions on integers of any size.

use dashu_int::UBig;
use dashu_int::ops::Gcd;
use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::limits;

/// The non-negative greatest common divisor.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (small, large) = if a.bits() <= b.bits() { (a, b) } else { (b, a) };
    if small.is_zero() {
        return large.abs();
    }
    if let Some(word) = small.magnitude().to_u64() {
        let rest = (large.magnitude() % word).to_u64().unwrap_or(0);
        return num_integer::gcd(word, rest).into();
    }
    // num-bigint's binary gcd is far slower than dashu's Lehmer gcd, even with the copying.
    let convert = |n: &BigInt| UBig::from_le_bytes(&n.magnitude().to_bytes_le());
    BigInt::from_bytes_le(Sign::Plus, &convert(a).gcd(convert(b)).to_le_bytes())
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
