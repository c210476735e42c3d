//! Rounding fractions to decimal digits.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use super::{Part, rational};
use crate::arith::Scalar;

/// At least the number of bits that hold as much as `digits` decimal digits.
pub fn bits_for(digits: usize) -> usize {
    (digits as u64 * 3322).div_ceil(1000) as usize
}

/// The fraction times 10^exponent.
fn shifted(numerator: &IBig, denominator: &IBig, exponent: i64) -> (IBig, IBig) {
    let power = IBig::from(10).pow(exponent.unsigned_abs() as usize);
    if exponent < 0 {
        (numerator.clone(), denominator * power)
    } else {
        (numerator * power, denominator.clone())
    }
}

/// The floor of log10 of a positive fraction.
fn leading_exponent(numerator: &IBig, denominator: &IBig) -> i64 {
    let reaches = |exponent: i64| {
        let (numerator, denominator) = shifted(numerator, denominator, -exponent);
        numerator >= denominator
    };
    let bits = numerator.bit_len() as i64 - denominator.bit_len() as i64;
    let mut exponent = bits * 30_103 / 100_000;
    while !reaches(exponent) {
        exponent -= 1;
    }
    while reaches(exponent + 1) {
        exponent += 1;
    }
    exponent
}

/// The floor of log10|q|, for nonzero q.
pub fn exponent(q: &Scalar) -> i64 {
    let (numerator, denominator) = rational::parts(q);
    leading_exponent(&numerator.abs(), &denominator)
}

/// The nearest number of `count` significant digits; a tie goes away from zero.
pub fn round(numerator: &IBig, denominator: &IBig, count: usize) -> Part {
    if numerator.is_zero() {
        return Part::Zero;
    }
    let size = numerator.abs();
    let mut exponent = leading_exponent(&size, denominator);
    let (top, bottom) = shifted(&size, denominator, count as i64 - 1 - exponent);
    let mut digits = (((top << 1) + &bottom) / (bottom << 1)).to_string();
    if digits.len() > count {
        digits.pop();
        exponent += 1;
    }
    Part::Digits { negative: *numerator < IBig::ZERO, digits, exponent }
}

pub fn round_scalar(q: &Scalar, count: usize) -> Part {
    let (numerator, denominator) = rational::parts(q);
    round(&numerator, &denominator, count)
}

/// At most `count` significant digits, without trailing zeros: `-0.25`, `1200`, `1.5e-30`.
pub fn short(q: &Scalar, count: usize) -> String {
    let Part::Digits { negative, digits, exponent } = round_scalar(q, count) else {
        return "0".into();
    };
    let digits = digits.trim_end_matches('0');
    let with_point = |whole: usize| match digits.split_at_checked(whole) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
        _ => format!("{digits:0<whole$}"),
    };
    let unsigned = match exponent {
        -4..0 => format!("0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
        0..7 => with_point(exponent as usize + 1),
        _ => format!("{}e{exponent}", with_point(1)),
    };
    if negative { format!("-{unsigned}") } else { unsigned }
}
