//! Scalars as the ordered field Q, and as pairs of the integers that the series use.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

use crate::arith::Scalar;

fn from_num(n: &BigInt) -> IBig {
    let magnitude = IBig::from(UBig::from_le_bytes(&n.magnitude().to_bytes_le()));
    if n.sign() == Sign::Minus { -magnitude } else { magnitude }
}

/// The numerator and the positive denominator.
pub fn parts(q: &Scalar) -> (IBig, IBig) {
    if let Some((numerator, denominator)) = q.to_small_ratio() {
        return (numerator.into(), denominator.into());
    }
    let q = q.to_rational().expect("callers rule out parameters");
    (from_num(q.numer()), from_num(q.denom()))
}

pub fn integer(n: &IBig) -> Scalar {
    Scalar::from(BigInt::from_signed_bytes_le(&n.to_le_bytes()))
}

pub fn is_less(a: &Scalar, b: &Scalar) -> bool {
    a.compare(b).is_lt()
}

pub fn min(a: Scalar, b: Scalar) -> Scalar {
    if is_less(&b, &a) { b } else { a }
}

pub fn max(a: Scalar, b: Scalar) -> Scalar {
    if is_less(&a, &b) { b } else { a }
}

pub fn abs(q: &Scalar) -> Scalar {
    if q.is_negative() { -q } else { q.clone() }
}

pub fn distance(a: &Scalar, b: &Scalar) -> Scalar {
    abs(&(a - b))
}

pub fn half(q: &Scalar) -> Scalar {
    q * &Scalar::ratio(1, 2)
}

pub fn midpoint(a: &Scalar, b: &Scalar) -> Scalar {
    half(&(a + b))
}

pub fn power_of_two(exponent: i64) -> Scalar {
    let power = Scalar::from(BigInt::from(1) << exponent.unsigned_abs());
    if exponent < 0 { power.inverse() } else { power }
}

pub fn power_of_ten(exponent: i64) -> Scalar {
    let power = Scalar::from(10_i64).pow(exponent.unsigned_abs());
    if exponent < 0 { power.inverse() } else { power }
}

/// An integer that differs from log2|q| by less than 1, for nonzero q.
pub fn rough_log2(q: &Scalar) -> i64 {
    let (numerator, denominator) = parts(q);
    numerator.bit_len() as i64 - denominator.bit_len() as i64
}

/// The largest multiple of the positive `unit` that is at most `q`.
pub fn round_down(q: &Scalar, unit: &Scalar) -> Scalar {
    let quotient: BigRational = (q / unit).to_rational().expect("callers rule out parameters");
    let floor = num_integer::Integer::div_floor(quotient.numer(), quotient.denom());
    &Scalar::from(floor) * unit
}

/// The smallest multiple of the positive `unit` that is at least `q`.
pub fn round_up(q: &Scalar, unit: &Scalar) -> Scalar {
    -&round_down(&-q, unit)
}
