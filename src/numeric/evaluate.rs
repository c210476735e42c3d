//! The value at a point: which branch, whether it is finite, and how much precision it takes.

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::ball::Ball;
use super::enclosure::Enclosures;
use super::goal::Goal;
use super::integrals::Integrals;
use super::laurent::{exact_limit, polar_part};
use super::rational::{self, abs, half};
use super::roots::first_root;
use super::taylor::Point;
use super::{Approximation, Failure, Function, Part, Side, Term, number, path};
use crate::arith::{Poly, Scalar};
use crate::limits::{self, Limit};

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
        let limit = exact_limit(integrals, point)?;
        return number::approximate(&limit, digits).ok_or(Failure::Undecided);
    }
    let end = end_of_path(integrals, point);
    let is_real = match first_root(integrals.branching_poles(&end), &end) {
        Some(root) if side.is_none() => {
            return Err(Failure::NeedsSide {
                pole: root.pole.monic.clone(),
                near: root.describe(),
            });
        }
        root => root.is_none() && integrals.terms().all(Term::is_real),
    };
    let path = path::plan(&integrals.poles, &Scalar::ZERO, &end);
    let mut goal = Goal::new(digits, input_digits(integrals, point));
    let mut constants = Enclosures::default();
    loop {
        let attempt = enclose(integrals, point, &path, side, &mut constants, goal.precision);
        let Some((Ball { centre, radius }, divergent)) = attempt else {
            if goal.double() {
                continue;
            }
            return Err(Failure::Undecided);
        };
        if divergent.iter().any(Ball::excludes_zero) {
            return Err(Failure::Diverges);
        }
        let real = goal.read(&centre.re, &radius);
        let imaginary = if is_real { Ok(Part::Zero) } else { goal.read(&centre.im, &radius) };
        let unsettled = divergent.iter().filter_map(|c| goal.bound(&c.upper_modulus()).err()).max();
        match (real, imaginary, unsettled) {
            (Ok(real), Ok(imaginary), None) => return Ok(Approximation { real, imaginary }),
            (real, imaginary, unsettled) => {
                goal.raise(real.err().max(imaginary.err()).max(unsettled).unwrap_or(0));
            }
        }
    }
}

/// The constant term at `point` and the coefficients of the unbounded terms, by a `path` to its
/// [`end_of_path`]. Nothing if a constant cannot be enclosed at this precision.
pub fn enclose(
    integrals: &Integrals,
    point: &Scalar,
    path: &[Point],
    side: Option<Side>,
    constants: &mut Enclosures,
    precision: usize,
) -> Option<(Ball, Vec<Ball>)> {
    let mut values = integrals.initial_values(precision);
    integrals.continue_along(path, &mut values, precision);
    if side == Some(Side::Below) {
        // The path passes above, and the letters are real.
        values.iter_mut().for_each(|value| *value = value.conjugate());
    }
    match &path[path.len() - 1].re {
        end if end == point => {
            Some((sum_of_terms(integrals, point, &values, constants, precision)?, Vec::new()))
        }
        end => limit(integrals, point, end, &values, constants, precision),
    }
}

/// The point itself, unless it is singular: then a point before it, within reach of its expansion.
pub fn end_of_path(integrals: &Integrals, point: &Scalar) -> Scalar {
    if !integrals.is_singular_at(point) {
        return point.clone();
    }
    let reach = path::reach(&integrals.poles, &Point::real(point.clone()));
    let gap = reach.into_iter().fold(half(&abs(point)), rational::min);
    if point.is_negative() { point + &gap } else { point - &gap }
}

/// The value at a regular point, from the `values` of the integrals there.
pub fn sum_of_terms(
    integrals: &Integrals,
    point: &Scalar,
    values: &[Ball],
    constants: &mut Enclosures,
    precision: usize,
) -> Option<Ball> {
    let mut sum = Ball::ZERO;
    for (node, value) in integrals.nodes.iter().zip(values) {
        for term in &node.terms {
            sum += &constants.times(value, &polar_part(term, point, &Scalar::ONE)[0], precision)?;
        }
    }
    Some(sum)
}

/// The constant term of the expansion at `point`, and the coefficients of its unbounded terms.
fn limit(
    integrals: &Integrals,
    point: &Scalar,
    nearby: &Scalar,
    values: &[Ball],
    constants: &mut Enclosures,
    precision: usize,
) -> Option<(Ball, Vec<Ball>)> {
    let (step, mut is_complete) = (nearby - point, true);
    let mut sums: FxHashMap<(usize, usize), Ball> = FxHashMap::default();
    integrals.expand_at(point, nearby, values, precision, |node, expansion| {
        for term in &node.terms {
            let polar = polar_part(term, point, &step);
            for (j, level) in expansion.levels.iter().enumerate() {
                for n in 0..polar.len() {
                    limits::tick();
                    let c = level.coefficient(n);
                    for (k, factor) in polar[n..].iter().enumerate() {
                        match constants.times(&c, factor, precision) {
                            Some(product) => *sums.entry((k, j)).or_default() += &product,
                            None => is_complete = false,
                        }
                    }
                }
            }
        }
    });
    is_complete.then(|| (sums.remove(&(0, 0)).unwrap_or_default(), sums.into_values().collect()))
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
