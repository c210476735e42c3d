//! Many values of one function at low precision.

use dashu_int::ops::BitTest;

use crate::arith::Scalar;
use crate::numeric::ball::Ball;
use crate::numeric::decimal::bits_for;
use crate::numeric::evaluate::{approximate, sum_of_terms};
use crate::numeric::integrals::Integrals;
use crate::numeric::rational::{self, distance, power_of_ten, power_of_two};
use crate::numeric::{Enclosures, Part, Side, path};

/// The significant digits of a sample.
pub const DIGITS: usize = 12;
/// Leaves room for cancellation, while most numbers still fit in two machine words.
const PRECISION: usize = 100;

fn number(part: Part) -> Scalar {
    let Part::Digits { negative, digits, exponent } = part else { return Scalar::ZERO };
    let size: i64 = digits.parse().expect("a few digits fit in a word");
    &Scalar::from(if negative { -size } else { size }) * &power_of_ten(exponent + 1 - DIGITS as i64)
}

/// The sample of an exact value.
pub fn pointwise(value: &Scalar) -> Option<Scalar> {
    Some(number(Enclosures::default().approximate(&value.real_part(), DIGITS)?.real))
}

pub struct Sampler<'a> {
    integrals: &'a Integrals<'a>,
    /// The values of the integrals at points reached so far, in ascending order of the point. A
    /// short step from one of these is far cheaper than a path from 0.
    visited: Vec<(Scalar, Vec<Ball>)>,
    constants: Enclosures,
}

impl<'a> Sampler<'a> {
    pub fn new(integrals: &'a Integrals<'a>) -> Sampler<'a> {
        let visited = vec![(Scalar::ZERO, integrals.initial_values(PRECISION))];
        Sampler { integrals, visited, constants: Enclosures::default() }
    }

    /// The real part of the value or limit at `x`, if it is finite.
    pub fn value(&mut self, x: &Scalar) -> Option<Scalar> {
        if let Some(value) = self.step_to(x) {
            return Some(value);
        }
        Some(number(approximate(self.integrals, x, DIGITS, Some(Side::Above)).ok()?.real))
    }

    /// The value, unless the point is special or the fixed precision does not suffice.
    fn step_to(&mut self, x: &Scalar) -> Option<Scalar> {
        let integrals = self.integrals;
        if x.is_zero() || integrals.is_singular_at(x) {
            return None;
        }
        // 0 is among the visited points, so neither neighbour lies on its far side.
        let place = self.visited.partition_point(|(point, _)| rational::is_less(point, x));
        let neighbours = self.visited.iter().take(place + 1).skip(place.saturating_sub(1));
        let (start, values) =
            neighbours.min_by(|a, b| distance(&a.0, x).compare(&distance(&b.0, x)))?;
        let mut values = values.clone();
        integrals.continue_along(&path::plan(&integrals.poles, start, x), &mut values, PRECISION);
        let Ball { centre, radius } =
            sum_of_terms(integrals, x, &values, &mut self.constants, PRECISION)?;
        self.visited.insert(place, (x.clone(), values));

        let spare = centre.re.bit_len().checked_sub(radius.bit_len() + bits_for(DIGITS) + 1)?;
        let dropped = radius.bit_len() + spare.saturating_sub(1);
        let unit = power_of_two(dropped as i64 - PRECISION as i64);
        Some(&rational::integer(&(centre.re >> dropped)) * &unit)
    }
}
