//! Power series in s and ln s on the unit disc, with proved errors.
//!
//! A series is a polynomial in fixed point and a bound on the sum of the moduli of all coefficients
//! of the difference from the true series. That one number covers rounding and the tail, bounds
//! the error of the value at s = 1, and is submultiplicative.

use dashu_int::IBig;

use super::ball::Ball;
use super::gaussian::{Gaussian, ROUNDING};
use crate::arith::Scalar;
use crate::limits;

#[derive(Clone, Default)]
pub struct Series {
    /// Kept apart, since whether it is exactly zero decides whether a logarithm arises.
    pub constant: Ball,
    /// The coefficients of s, s², ….
    pub rest: Vec<Gaussian>,
    /// The error of `rest`.
    pub error: IBig,
}

impl Series {
    pub fn is_exactly_zero(&self) -> bool {
        self.constant.is_exactly_zero() && self.rest.is_empty() && self.error.is_zero()
    }

    /// The approximate coefficient of s^n, if it is stored.
    #[inline]
    pub fn stored(&self, n: usize) -> Option<&Gaussian> {
        if n == 0 { Some(&self.constant.centre) } else { self.rest.get(n - 1) }
    }

    pub fn coefficient(&self, n: usize) -> Ball {
        if n == 0 {
            return self.constant.clone();
        }
        Ball { centre: self.stored(n).cloned().unwrap_or_default(), radius: self.error.clone() }
    }

    pub fn at_one(&self) -> Ball {
        let mut sum = self.constant.clone();
        self.rest.iter().rev().for_each(|c| sum.centre += c);
        sum.radius += &self.error;
        sum
    }
}

/// The sum of `levels[j]`·L^j/j!, where L is ln s plus a constant. There is at least one level.
#[derive(Clone)]
pub struct Expansion {
    pub levels: Vec<Series>,
}

impl Expansion {
    pub fn one(precision: usize) -> Expansion {
        Expansion { levels: vec![Series { constant: Ball::one(precision), ..Series::default() }] }
    }

    /// The integral against ds/s that has no constant term. With g for the integrand, its levels
    /// solve s·F_j' + F_(j+1) = g_j.
    pub fn integrate(mut self) -> Expansion {
        self.levels.push(Series::default());
        for j in (0..self.levels.len() - 1).rev() {
            limits::tick();
            let (lower, upper) = self.levels.split_at_mut(j + 1);
            let (level, above) = (&mut lower[j], &mut upper[0]);
            above.constant = std::mem::take(&mut level.constant);
            level.rest.resize(level.rest.len().max(above.rest.len()), Gaussian::ZERO);
            level.rest.iter_mut().zip(&above.rest).for_each(|(c, higher)| *c -= higher);
            for (c, n) in level.rest.iter_mut().zip(1_usize..) {
                *c = std::mem::take(c).divide(&n.into());
            }
            level.error += &above.error + ROUNDING * level.rest.len();
            while level.rest.last().is_some_and(Gaussian::is_zero) {
                level.rest.pop();
            }
        }
        while self.levels.len() > 1 && self.levels.last().is_some_and(Series::is_exactly_zero) {
            self.levels.pop();
        }
        self
    }

    /// The value at s = 1, where L is `logarithm`.
    pub fn at_one(&self, logarithm: &Ball, precision: usize) -> Ball {
        self.levels.iter().enumerate().rev().fold(Ball::ZERO, |higher, (j, level)| {
            let mut sum = level.at_one();
            sum += &higher.multiply(logarithm, precision).scale(&Scalar::ratio(1, j as i64 + 1));
            sum
        })
    }
}
