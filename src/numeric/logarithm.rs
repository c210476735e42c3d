//! Logarithms, which share the work of those of small primes.

use dashu_int::IBig;

use super::ball::Ball;
use super::constants::{self, inverse_tangent};
use super::enclosure::Enclosures;
use super::rational::{self, power_of_two};
use crate::arith::{Scalar, Symbol, prime_factors};

/// A larger prime would need those of too many others.
const LARGEST_PRIME: i64 = 1 << 8;

impl Enclosures {
    /// Of a number above 1, where the logarithm shrinks every error.
    pub(super) fn logarithm(&mut self, argument: &Scalar, precision: usize) -> Option<Ball> {
        if let Some([(p, 1)]) = small_primes(argument).as_deref() {
            return Some(self.logarithm_of_prime(p.to_i64()?, precision));
        } else if argument.is_rational() {
            return Some(self.rational_logarithm(argument, precision));
        }
        let Ball { centre, radius } = self.scalar(argument, precision)?;
        let centre = rational::integer(&centre.re.max(IBig::ONE << precision));
        let centre = &centre * &power_of_two(-(precision as i64));
        let mut logarithm = constants::logarithm(&centre, precision);
        logarithm.radius += radius;
        Some(logarithm)
    }

    /// The principal one of a nonzero rational number.
    pub(super) fn rational_logarithm(&mut self, x: &Scalar, precision: usize) -> Ball {
        let Some(primes) = small_primes(x) else { return constants::logarithm(x, precision) };
        let mut sum = Ball::ZERO;
        for (p, multiplicity) in primes {
            let logarithm = self.symbol(&Symbol::Logarithm(p), precision);
            sum += &logarithm.expect("a prime has a logarithm").scale(&multiplicity.into());
        }
        sum
    }

    /// ln p is the mean of its neighbours' logarithms, plus artanh(1/(2p² − 1)).
    fn logarithm_of_prime(&mut self, p: i64, precision: usize) -> Ball {
        let artanh = |n| inverse_tangent(&Scalar::ratio(1, n), 1, precision);
        if p == 2 {
            return artanh(3).scale(&2_i64.into());
        }
        let mut sum = artanh(2 * p * p - 1);
        sum += &self.rational_logarithm(&(p * p - 1).into(), precision).scale(&Scalar::ratio(1, 2));
        sum
    }
}

fn small_primes(x: &Scalar) -> Option<Vec<(Scalar, i64)>> {
    x.to_small_ratio().filter(|(p, q)| (1..1 << 24).contains(p) && *q < 1 << 24)?;
    prime_factors(x).filter(|primes| primes.iter().all(|own| own.0 < LARGEST_PRIME.into()))
}
