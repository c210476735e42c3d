//! The value at a point: which branch, whether it is finite, and how much precision it takes.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};
use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::ball::Ball;
use super::decimal::{self, bits_for};
use super::integrals::Integrals;
use super::laurent::{exact_limit, polar_part};
use super::rational::{self, abs, half};
use super::roots::first_root;
use super::taylor::Point;
use super::{Approximation, Failure, Function, Part, Side, Term, path};
use crate::arith::{Poly, Scalar};
use crate::limits::{self, Limit};

/// The error stays this many bits below the last digit, so rounding is almost always to nearest.
const ROUNDING_BITS: usize = 20;
/// Bits set aside for the errors that build up along a path.
const GUARD_BITS: usize = 32;
/// The fewest decimal places searched before a number counts as indistinguishable from 0.
const LEAST_DEPTH: usize = 100;

/// The value of `f` at `point`, or its limit from the side of 0, to `digits` significant digits.
pub fn evaluate(
    f: &Function,
    point: &BigRational,
    digits: usize,
    side: Option<Side>,
) -> Result<Approximation, Failure> {
    limits::require(Limit::Digits, digits as f64);
    approximate(&Integrals::new(f), &Scalar::from(point.clone()), digits.max(1), side)
}

pub fn approximate(
    integrals: &Integrals,
    point: &Scalar,
    digits: usize,
    side: Option<Side>,
) -> Result<Approximation, Failure> {
    if point.is_zero() || integrals.poles.is_empty() {
        let real = decimal::round_scalar(&exact_limit(integrals, point)?, digits);
        return Ok(Approximation { real, imaginary: Part::Zero });
    }
    let end = end_of_path(integrals, point);
    let is_real = match first_root(integrals.branching_poles(&end), &end) {
        Some(root) if side.is_none() => {
            return Err(Failure::NeedsSide {
                pole: root.pole.monic.clone(),
                near: root.describe(),
            });
        }
        root => root.is_none(),
    };
    let path = path::plan(&integrals.poles, &Scalar::ZERO, &end);
    let depth = (2 * digits).max(LEAST_DEPTH) + 2 * input_digits(integrals, point);
    let mut precision = bits_for(digits) + ROUNDING_BITS + GUARD_BITS;
    loop {
        let mut values = integrals.initial_values(precision);
        integrals.continue_along(&path, &mut values, precision);
        let (value, divergent) = if end == *point {
            (sum_of_terms(integrals, point, &values), Vec::new())
        } else {
            limit(integrals, point, &end, &values, precision)
        };
        if divergent.iter().any(Ball::excludes_zero) {
            return Err(Failure::Diverges);
        }
        // The path passes above; the coefficients are real, so below gives the conjugate.
        let Ball { centre, radius } = value;
        let im = if side == Some(Side::Below) { -centre.im } else { centre.im };
        let goal = Goal { digits, depth, precision };
        let real = goal.read(&centre.re, &radius);
        let imaginary = if is_real { Ok(Part::Zero) } else { goal.read(&im, &radius) };
        let unsettled = divergent.iter().filter_map(|c| goal.bound(&c.upper_modulus()).err()).max();
        precision = match (real, imaginary, unsettled) {
            (Ok(real), Ok(imaginary), None) => return Ok(Approximation { real, imaginary }),
            (real, imaginary, unsettled) => {
                let missing = real.err().max(imaginary.err()).max(unsettled).unwrap_or(0);
                precision + missing + GUARD_BITS
            }
        };
    }
}

/// What an attempt has to achieve. An `Err` holds the number of bits to add for the next one.
struct Goal {
    digits: usize,
    /// What is smaller than 10^-depth may be reported as a bound.
    depth: usize,
    precision: usize,
}

impl Goal {
    fn read(&self, centre: &IBig, radius: &IBig) -> Result<Part, usize> {
        let size = centre.abs();
        if !radius.is_zero() {
            if size <= radius << 1 {
                return self.bound(&(size + radius));
            }
            let wanted = radius.bit_len() + bits_for(self.digits) + ROUNDING_BITS;
            if wanted > size.bit_len() {
                return Err(wanted - size.bit_len());
            }
        }
        Ok(decimal::round(centre, &(IBig::ONE << self.precision), self.digits))
    }

    /// For a number that may be 0 and is at most `size`.
    fn bound(&self, size: &IBig) -> Result<Part, usize> {
        let wanted = size.bit_len() + bits_for(self.depth);
        if size.is_zero() || wanted <= self.precision {
            return Ok(Part::Below { exponent: -(self.depth as i64) });
        }
        // Doubling finds a small value long before the full depth would.
        Err((wanted - self.precision).min(self.precision.max(size.bit_len())))
    }
}

/// The point itself, unless it is singular: then a point before it, within reach of its expansion.
fn end_of_path(integrals: &Integrals, point: &Scalar) -> Scalar {
    if !integrals.is_singular_at(point) {
        return point.clone();
    }
    let reach = path::reach(&integrals.poles, &Point::real(point.clone()));
    let gap = reach.into_iter().fold(half(&abs(point)), rational::min);
    if point.is_negative() { point + &gap } else { point - &gap }
}

/// The value at a regular point, from the `values` of the integrals there.
pub fn sum_of_terms(integrals: &Integrals, point: &Scalar, values: &[Ball]) -> Ball {
    let mut sum = Ball::ZERO;
    for (node, value) in integrals.nodes.iter().zip(values) {
        for term in &node.terms {
            sum += &value.scale(&polar_part(term, point, &Scalar::ONE)[0]);
        }
    }
    sum
}

/// The constant term of the expansion at `point`, and the coefficients of its unbounded terms.
fn limit(
    integrals: &Integrals,
    point: &Scalar,
    nearby: &Scalar,
    values: &[Ball],
    precision: usize,
) -> (Ball, Vec<Ball>) {
    let step = nearby - point;
    let mut sums: FxHashMap<(usize, usize), Ball> = FxHashMap::default();
    integrals.expand_at(point, nearby, values, precision, |node, expansion| {
        for term in &node.terms {
            let polar = polar_part(term, point, &step);
            for (j, level) in expansion.levels.iter().enumerate() {
                for n in 0..polar.len() {
                    limits::tick();
                    let c = level.coefficient(n);
                    for (k, factor) in polar[n..].iter().enumerate() {
                        *sums.entry((k, j)).or_default() += &c.scale(factor);
                    }
                }
            }
        }
    });
    (sums.remove(&(0, 0)).unwrap_or_default(), sums.into_values().collect())
}

/// About the digits it takes to write the largest term at `point`. An input can be made small, or
/// tuned to cancel, to a depth in proportion to this.
fn input_digits(integrals: &Integrals, point: &Scalar) -> usize {
    let poly_bits = |p: &Poly| {
        let height = p.coefficients().iter().map(Scalar::bits).max().unwrap_or(0);
        height + p.degree() as u64 * point.bits()
    };
    let coefficient_bits = |term: &Term| {
        let factors = term.denominator.iter().map(|(p, power)| poly_bits(p) * *power as u64);
        poly_bits(&term.numerator) + factors.sum::<u64>()
    };
    let mut word_bits = vec![0; integrals.nodes.len()];
    let mut largest = 0;
    for (index, node) in integrals.nodes.iter().enumerate() {
        if index > 0 {
            word_bits[index] =
                word_bits[node.inner] + poly_bits(&integrals.pole_of(node.letter).monic);
        }
        for term in &node.terms {
            let length = term.word.len() as u64;
            let factorial_bits = length * u64::from(length.max(1).ilog2());
            largest = largest.max(coefficient_bits(term) + word_bits[index] + factorial_bits);
        }
    }
    (largest * 3 / 10) as usize
}
