//! Rational numbers from their digits.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivRemEuclid};

use super::ball::Ball;
use super::decimal::bits_for;
use super::rational;
use crate::arith::Scalar;
use crate::limits;

/// The digits by which a disc is narrower than it takes to single out a fraction.
const SPARE_DIGITS: usize = 50;

/// The fraction p/q in a real disc whose radius is below 10⁻⁵⁰/q², if there is one. By Legendre's
/// theorem it is a convergent of the centre.
pub fn recognise(ball: &Ball, precision: usize) -> Option<Scalar> {
    let radius = &ball.radius + IBig::ONE;
    let room = precision.checked_sub(radius.bit_len() + bits_for(SPARE_DIGITS))?;
    // `rest` is q times the distance of the convergent p/q from the centre, in fixed point.
    let (mut before, mut rest) = (ball.centre.re.clone(), IBig::ONE << precision);
    let (mut p, mut q) = ([IBig::ZERO, IBig::ONE], [IBig::ONE, IBig::ZERO]);
    loop {
        limits::tick();
        let (whole, next) = before.div_rem_euclid(&rest);
        (before, rest) = (rest, next.into());
        for pair in [&mut p, &mut q] {
            pair.swap(0, 1);
            pair[1] += &whole * &pair[0];
        }
        if 2 * q[1].bit_len() > room {
            return None;
        } else if (&rest).abs() <= &radius * &q[1] {
            return Some(&rational::integer(&p[1]) / &rational::integer(&q[1]));
        }
    }
}

#[test]
fn a_fraction_needs_fifty_spare_digits() {
    let fraction = Scalar::ratio(-1_234_567, 9_876_543_211);
    let at = |precision| recognise(&Ball::one(precision).scale(&fraction), precision);
    assert_eq!(at(bits_for(50 + 23)), Some(fraction.clone()));
    assert_eq!(at(bits_for(50 + 19)), None);
    assert_eq!(recognise(&super::constants::pi(1000), 1000), None);
}
