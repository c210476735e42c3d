//! Complex discs in fixed point.
//!
//! Both fields count units of 2^-precision, where the caller keeps the precision. The true value
//! lies within `radius` of `centre`. An exact zero stays exact under multiplication.

use std::ops::{AddAssign, SubAssign};

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::gaussian::{Gaussian, ROUNDING};
use super::rational;
use crate::arith::Scalar;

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
