//! Complex discs in fixed point.
//!
//! Both fields count units of 2^-precision, where the caller keeps the precision. The true value
//! lies within `radius` of `centre`. An exact zero stays exact under multiplication.

use std::ops::{AddAssign, SubAssign};

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use super::gaussian::{Gaussian, ROUNDING};
use super::rational;
use crate::arith::{Component, Scalar};
use crate::limits;

#[derive(Clone, Debug, Default)]
pub struct Ball {
    pub centre: Gaussian,
    pub radius: IBig,
}

impl Ball {
    pub const ZERO: Ball = Ball { centre: Gaussian::ZERO, radius: IBig::ZERO };

    pub fn one(precision: usize) -> Ball {
        Ball { centre: Gaussian::real(IBig::ONE << precision), radius: IBig::ZERO }
    }

    pub fn is_exactly_zero(&self) -> bool {
        self.centre.is_zero() && self.radius.is_zero()
    }

    pub fn excludes_zero(&self) -> bool {
        self.centre.lower_modulus() > self.radius
    }

    /// An upper bound on the modulus of the true value.
    pub fn upper_modulus(&self) -> IBig {
        self.centre.upper_modulus() + &self.radius
    }

    pub fn scale(&self, factor: &Scalar) -> Ball {
        if factor.is_zero() || self.is_exactly_zero() {
            return Ball::ZERO;
        }
        let (numerator, denominator) = rational::parts(factor);
        Ball {
            centre: self.centre.scale(&numerator).divide(&denominator),
            radius: &self.radius * numerator.abs() / denominator + (1 + ROUNDING),
        }
    }

    pub fn multiply(&self, other: &Ball, precision: usize) -> Ball {
        if self.is_exactly_zero() || other.is_exactly_zero() {
            return Ball::ZERO;
        }
        let spread =
            self.upper_modulus() * &other.radius + other.centre.upper_modulus() * &self.radius;
        Ball {
            centre: (&self.centre * &other.centre).shift_right(precision),
            radius: (spread >> precision) + (1 + ROUNDING),
        }
    }

    pub fn pow(&self, exponent: u64, precision: usize) -> Ball {
        let growth = self.upper_modulus().bit_len().saturating_sub(precision + 1);
        limits::require_bits(growth as f64 * exponent as f64);
        let Some(top) = exponent.checked_ilog2() else { return Ball::one(precision) };
        (0..top).rev().fold(self.clone(), |power, bit| {
            limits::tick();
            let square = power.multiply(&power, precision);
            if exponent >> bit & 1 == 1 { square.multiply(self, precision) } else { square }
        })
    }

    /// The reciprocal, unless the disc comes close to 0.
    pub fn inverse(&self, precision: usize) -> Option<Ball> {
        let least = self.centre.lower_modulus() - &self.radius;
        if least <= self.radius {
            return None;
        }
        let unit = IBig::ONE << (2 * precision);
        let norm = (&self.centre * &self.centre.conjugate()).re;
        Some(Ball {
            centre: self.centre.conjugate().scale(&unit).divide(&norm),
            radius: &self.radius * unit / (&least * &least) + (1 + ROUNDING),
        })
    }

    /// The root of a positive number, unless the disc reaches 0.
    pub fn root(&self, index: usize, precision: usize) -> Option<Ball> {
        limits::require_bits(precision as f64 * index as f64);
        let root = |x: IBig| (x << (precision * (index - 1))).nth_root(index);
        let least = Some(&self.centre.re - &self.radius).filter(|least| *least > IBig::ZERO)?;
        let (low, high) = (root(least), root(&self.centre.re + &self.radius));
        Some(Ball { radius: high - &low + IBig::ONE, centre: Gaussian::real(low) })
    }

    /// The same disc at a precision that is lower by `bits`.
    pub fn rounded(self, bits: usize) -> Ball {
        Ball {
            centre: self.centre.shift_right(bits),
            radius: (self.radius >> bits) + (1 + ROUNDING),
        }
    }

    /// The real part cut to so many significant bits, if those are known.
    pub fn leading_digits(&self, bits: usize, precision: usize) -> Option<Scalar> {
        let dropped =
            self.centre.re.bit_len().checked_sub(bits).filter(|&n| n > self.radius.bit_len())?;
        let unit = rational::power_of_two(dropped as i64 - precision as i64);
        Some(&rational::integer(&(&self.centre.re >> dropped)) * &unit)
    }

    pub fn conjugate(&self) -> Ball {
        Ball { centre: self.centre.conjugate(), radius: self.radius.clone() }
    }

    pub fn component(&self, component: Component) -> Ball {
        let part = if component == Component::Real { &self.centre.re } else { &self.centre.im };
        Ball { centre: Gaussian::real(part.clone()), radius: self.radius.clone() }
    }
}

impl AddAssign<&Ball> for Ball {
    fn add_assign(&mut self, other: &Ball) {
        self.centre += &other.centre;
        self.radius += &other.radius;
    }
}

impl SubAssign<&Ball> for Ball {
    fn sub_assign(&mut self, other: &Ball) {
        self.centre -= &other.centre;
        self.radius += &other.radius;
    }
}
