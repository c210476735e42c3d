//! The value of a convergent G(letters; 1), for complex letters that do not lie between 0 and 1.
//!
//! The suffixes of the word are carried from 0 to the middle, and its prefixes back from 1, which
//! is the same with the letters 1 − a. No logarithm arises, since the word converges at both ends.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::ball::Ball;
use super::gaussian::Gaussian;
use super::kernel::Kernel;
use super::rational;
use super::series::Expansion;
use crate::arith::Scalar;
use crate::limits::{self, Limit};

/// Where a letter lies.
#[derive(Clone)]
pub enum Place {
    /// A numerator and a positive denominator.
    Exact(Gaussian, IBig),
    Near(Ball),
}

/// The letters of the G(…; 1) that is (−1)^depth times a zeta value or alternating sum.
pub fn zeta_letters(indices: &[i64]) -> Vec<Scalar> {
    let (mut letters, mut sign) = (Vec::new(), 1);
    for index in indices {
        sign *= index.signum();
        letters.resize(letters.len() + index.unsigned_abs() as usize - 1, Scalar::ZERO);
        letters.push(sign.into());
    }
    letters
}

impl Place {
    /// For a letter in Q(i).
    pub fn exact(letter: &Scalar) -> Option<Place> {
        if letter.is_rational() {
            let (numerator, denominator) = rational::parts(letter);
            return Some(Place::Exact(Gaussian::real(numerator), denominator));
        }
        let parts = [letter.real_part(), letter.imaginary_part()];
        let parts = Some(parts).filter(|parts| parts.iter().all(Scalar::is_rational))?;
        let [(a, b), (c, d)] = parts.each_ref().map(rational::parts);
        Some(Place::Exact(Gaussian { re: a * &d, im: c * &b }, b * d))
    }

    fn is_zero(&self) -> bool {
        matches!(self, Place::Exact(numerator, _) if numerator.is_zero())
    }

    /// 1 − a.
    fn mirrored(&self, precision: usize) -> Place {
        let from = |one: &IBig, a: &Gaussian| Gaussian { re: one - &a.re, im: -&a.im };
        match self {
            Place::Exact(a, denominator) => Place::Exact(from(denominator, a), denominator.clone()),
            Place::Near(Ball { centre, radius }) => Place::Near(Ball {
                centre: from(&(IBig::ONE << precision), centre),
                radius: radius.clone(),
            }),
        }
    }

    /// A lower bound on the distance from a real point, both in fixed point.
    fn distance(&self, point: &IBig, precision: usize) -> IBig {
        match self {
            Place::Exact(a, denominator) => {
                let re = (&a.re << precision) - point * denominator;
                Gaussian { re, im: &a.im << precision }.lower_modulus() / denominator
            }
            Place::Near(Ball { centre, radius }) => {
                Gaussian { re: &centre.re - point, im: centre.im.clone() }.lower_modulus() - radius
            }
        }
    }

    /// The form dx/(x − a) at x = start + length·s.
    fn kernel(&self, start: &IBig, length: &IBig, precision: usize) -> Option<Kernel> {
        match self {
            _ if self.is_zero() && start.is_zero() => Some(Kernel::Singular),
            Place::Exact(a, denominator) => {
                let twos = (start | length).trailing_zeros()?;
                let mut numerator = a.scale(&(IBig::ONE << (precision - twos)));
                numerator.re -= (start >> twos) * denominator;
                Some(Kernel::of_point(&numerator, &((length >> twos) * denominator), precision))
            }
            Place::Near(a) => {
                let mut offset = a.clone();
                offset.centre.re -= start;
                let length = Ball { centre: Gaussian::real(length.clone()), ..Ball::ZERO };
                let ratio = offset.inverse(precision)?.multiply(&length, precision);
                Kernel::of_reciprocal(&ratio, precision)
            }
        }
    }
}

/// The starts and lengths of steps from 0 to `end`, none longer than half the way to a letter.
fn steps(word: &[Place], end: &IBig, precision: usize) -> Option<Vec<(IBig, IBig)>> {
    let (mut steps, mut here) = (Vec::new(), IBig::ZERO);
    while here < *end {
        limits::tick();
        let letters = word.iter().filter(|place| !(place.is_zero() && here.is_zero()));
        let reaches = letters.map(|place| place.distance(&here, precision) >> 1);
        let reach = reaches.fold(end - &here, IBig::min);
        if reach <= IBig::ZERO {
            return None;
        }
        // Few bits keep the recurrences cheap.
        let dropped = if &here + &reach == *end { 0 } else { reach.bit_len().saturating_sub(3) };
        let length = reach >> dropped << dropped;
        steps.push((here.clone(), length.clone()));
        here += length;
    }
    let terms = (steps.len() * word.len()) as f64 * precision as f64;
    limits::require(Limit::Seconds, terms * (2.0 + precision as f64 / 256.0) * 1e-9);
    Some(steps)
}

/// G(word[k..]; end) for each k.
fn suffixes(word: &[Place], end: &IBig, precision: usize) -> Option<Vec<Ball>> {
    let mut values = vec![Ball::ZERO; word.len()];
    for (start, length) in steps(word, end, precision)? {
        let mut expansion = Expansion::one(precision);
        for (place, value) in word.iter().zip(&mut values).rev() {
            expansion = place.kernel(&start, &length, precision)?.integrate(&expansion);
            expansion.levels[0].constant = std::mem::take(value);
            *value = expansion.levels[0].at_one();
        }
    }
    values.push(Ball::one(precision));
    Some(values)
}

/// Nothing if a letter cannot be told from the path at this precision.
pub fn at_one(word: &[Place], precision: usize) -> Option<Ball> {
    let (one, half) = (IBig::ONE << precision, IBig::ONE << (precision - 1));
    if word.iter().all(|a| a.is_zero() || a.distance(&IBig::ZERO, precision) >= &one << 1) {
        return Some(suffixes(word, &one, precision)?.swap_remove(0));
    }
    let mirror: Vec<_> = word.iter().rev().map(|place| place.mirrored(precision)).collect();
    let (inner, outer) = (suffixes(word, &half, precision)?, suffixes(&mirror, &half, precision)?);
    let mut sum = Ball::ZERO;
    for (length, (suffix, prefix)) in inner.iter().zip(outer.iter().rev()).enumerate() {
        let product = suffix.multiply(prefix, precision);
        if length % 2 == 0 { sum += &product } else { sum -= &product }
    }
    Some(sum)
}
