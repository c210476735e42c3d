//! The exponential of a disc.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::ball::Ball;
use super::gaussian::Gaussian;
use crate::arith::Scalar;
use crate::limits;

impl Ball {
    /// Halves the argument until it is small, sums Taylor's series, and squares back.
    pub fn exponential(&self, precision: usize) -> Ball {
        let size = self.upper_modulus().bit_len().saturating_sub(precision);
        // The value is below e to the real part.
        let growth = (self.centre.re.clone().max(IBig::ZERO) + &self.radius) >> precision;
        limits::require_bits(growth.to_f64().value() * 1.45);
        let halvings = size + precision.isqrt() / 2 + 1;
        // Read with more bits, the same integers are the argument divided by 2^halvings.
        let (guard, working) = (halvings + 32, precision + 2 * halvings + 32);
        let Gaussian { re, im } = &self.centre;
        let small = Ball {
            centre: Gaussian { re: re << guard, im: im << guard },
            radius: &self.radius << guard,
        };
        let (mut sum, mut term) = (Ball::one(working), Ball::one(working));
        for k in 1.. {
            limits::tick();
            term = term.multiply(&small, working).scale(&Scalar::ratio(1, k));
            sum += &term;
            if term.upper_modulus().bit_len() <= 8 {
                break;
            }
        }
        // Each further term is at most half the one before.
        sum.radius += term.upper_modulus();
        let value = (0..halvings).fold(sum, |value, _| value.multiply(&value, working));
        value.rounded(working - precision)
    }
}
