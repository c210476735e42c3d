//! Logarithms of rational numbers, and π.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::ball::Ball;
use super::gaussian::Gaussian;
use super::rational::{self, power_of_two, rough_log2};
use crate::arith::Scalar;
use crate::limits::{self, Limit};

/// Terms are added up exactly to about this length, before they meet a number of full length.
const BLOCK_BITS: usize = 512;

/// The sum of z·(sign·z²)^n/(2n + 1), for |z| ≤ 1/3: artanh z for sign 1, arctan z for sign −1.
pub fn inverse_tangent(z: &Scalar, sign: i8, precision: usize) -> Ball {
    if z.is_zero() {
        return Ball::ZERO;
    }
    let (p, q) = rational::parts(z);
    let bits_per_term = 2 * (q.bit_len() - p.bit_len());
    limits::require_bits(precision as f64);
    let words = (precision as f64 / 64.0) * (1.0 + q.bit_len() as f64 / 64.0);
    limits::require(Limit::Seconds, (precision / bits_per_term) as f64 * words * 1e-9);
    let (numerator, denominator) = (&p * &p * sign, &q * &q);
    let mut power = (p << precision) / q;
    let (mut sum, mut odd, mut blocks) = (IBig::ZERO, 1_usize, 0_usize);
    while !power.is_zero() {
        limits::tick();
        // Over the first of them, some terms add up to total/(odds·below).
        let (mut above, mut below, mut odds, mut total) =
            (IBig::ONE, IBig::ONE, IBig::ONE, IBig::ZERO);
        while below.bit_len() + odds.bit_len() < BLOCK_BITS {
            total = (total * odd + &above * &odds) * &denominator;
            (above, below, odds, odd) =
                (above * &numerator, below * &denominator, odds * odd, odd + 2);
        }
        sum += &power * total / (odds * &below);
        (power, blocks) = (power * above / below, blocks + 1);
    }
    // A power is off by less than 9/8, so a block is off by less than 3, and so is the tail.
    Ball { centre: Gaussian::real(sum), radius: IBig::from(3 * (blocks + 1)) }
}

/// Machin's formula.
pub fn pi(precision: usize) -> Ball {
    let arctan = |n, factor: i64| {
        inverse_tangent(&Scalar::ratio(1, n), -1, precision).scale(&Scalar::from(factor))
    };
    let mut pi = arctan(5, 16);
    pi -= &arctan(239, 4);
    pi
}

/// The principal logarithm of a nonzero number.
pub fn logarithm(x: &Scalar, precision: usize) -> Ball {
    let twos = rough_log2(x);
    let near_one = &rational::abs(x) * &power_of_two(-twos);
    let z = &(&near_one - &Scalar::ONE) / &(&near_one + &Scalar::ONE);
    let mut sum = inverse_tangent(&z, 1, precision).scale(&Scalar::from(2_i64));
    if twos != 0 {
        sum += &inverse_tangent(&Scalar::ratio(1, 3), 1, precision).scale(&Scalar::from(2 * twos));
    }
    if x.is_negative() {
        let pi = pi(precision);
        sum.centre.im = pi.centre.re;
        sum.radius += pi.radius;
    }
    sum
}
