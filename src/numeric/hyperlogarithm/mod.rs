//! The value of a convergent G(letters; 1), for complex letters that do not lie between 0 and 1.
//!
//! The suffixes of the word are carried from 0 to the middle, and its prefixes back from 1, which
//! is the same with the letters 1 − a. No logarithm arises, since the word converges at both ends.
//! Small letters of an imaginary quadratic field take the short way through `rows` of machine
//! words, and those of zeta values and alternating sums also keep their series `shared`.

mod place;
mod rows;
mod shared;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::ball::Ball;
use super::series::Expansion;
use crate::arith::Scalar;
use crate::limits::{self, Limit};
pub use place::Place;
use place::Step;
pub use shared::Shared;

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

/// Steps from 0 to `end`, none longer than half the way to a letter.
fn steps(word: &[Place], end: &IBig, precision: usize) -> Option<Vec<Step>> {
    let (mut steps, mut start) = (Vec::new(), IBig::ZERO);
    while start < *end {
        limits::tick();
        let letters = word.iter().filter(|place| !(place.is_zero() && start.is_zero()));
        let reaches = letters.map(|place| place.distance(&start, precision) >> 1);
        let reach = reaches.fold(end - &start, IBig::min);
        if reach <= IBig::ZERO {
            return None;
        }
        // Few bits keep the recurrences cheap.
        let next = &start + &reach;
        let dropped = if next == *end { 0 } else { reach.bit_len() - 1 };
        let next = next >> dropped << dropped;
        steps.push(Step { length: &next - &start, start: std::mem::replace(&mut start, next) });
    }
    let bits = (steps.len() * word.len()) as f64 * (precision as f64).powi(2);
    limits::require(Limit::Seconds, bits * 1e-11);
    Some(steps)
}

/// G(word[k..]; end) for each k, with series in integers of any size.
fn by_long_series(word: &[Place], steps: &[Step], precision: usize) -> Option<Vec<Ball>> {
    let mut values = vec![Ball::ZERO; word.len()];
    for step in steps {
        let mut expansion = Expansion::one(precision);
        for (place, value) in word.iter().zip(&mut values).rev() {
            expansion = place.kernel(step, precision)?.integrate(&expansion);
            expansion.levels[0].constant = std::mem::take(value);
            *value = expansion.levels[0].at_one();
        }
    }
    Some(values)
}

/// The same in machine words, if the letters and steps are small enough.
fn by_rows(
    word: &[Place],
    steps: &[Step],
    precision: usize,
    shared: &mut Shared,
) -> Option<Vec<Ball>> {
    let ratios = |step| word.iter().rev().map(|place| place.ratio(step, precision)).collect();
    let ratios: Vec<Vec<_>> = steps.iter().map(ratios).collect::<Option<_>>()?;
    let mut radicands = word.iter().filter_map(Place::radicand);
    let mut values = match (radicands.next(), &ratios[..]) {
        (None, [only]) => shared.suffixes(only, precision),
        (None, _) => rows::continued::<1>(&ratios, 1, precision, &mut shared.exponents),
        (Some(d), _) if radicands.all(|other| other == d) => {
            let values = rows::continued::<2>(&ratios, d, precision, &mut shared.exponents);
            values.iter().map(|value| place::with_root(value, d, precision)).collect()
        }
        _ => return None,
    };
    values.reverse();
    Some(values)
}

fn suffixes(
    word: &[Place],
    end: &IBig,
    precision: usize,
    shared: &mut Shared,
) -> Option<Vec<Ball>> {
    let steps = steps(word, end, precision)?;
    let values = by_rows(word, &steps, precision, shared);
    let mut values = values.or_else(|| by_long_series(word, &steps, precision))?;
    values.push(Ball::one(precision));
    Some(values)
}

/// Nothing if a letter cannot be told from the path at this precision.
pub fn at_one(word: &[Place], precision: usize, shared: &mut Shared) -> Option<Ball> {
    let (one, half) = (IBig::ONE << precision, IBig::ONE << (precision - 1));
    if word.iter().all(|a| a.is_zero() || a.distance(&IBig::ZERO, precision) >= &one << 1) {
        return Some(suffixes(word, &one, precision, shared)?.swap_remove(0));
    }
    let mirror: Vec<_> = word.iter().rev().map(|place| place.mirrored(precision)).collect();
    let inner = suffixes(word, &half, precision, shared)?;
    let outer = suffixes(&mirror, &half, precision, shared)?;
    let mut sum = Ball::ZERO;
    for (length, (suffix, prefix)) in inner.iter().zip(outer.iter().rev()).enumerate() {
        let product = suffix.multiply(prefix, precision);
        if length % 2 == 0 { sum += &product } else { sum -= &product }
    }
    Some(sum)
}
