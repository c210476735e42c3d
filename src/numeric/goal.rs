//! How much precision some digits take.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use super::Part;
use super::decimal::{self, bits_for};

/// The error stays this many bits below the last digit, so rounding is almost always to nearest.
const ROUNDING_BITS: usize = 20;
/// Bits set aside for the errors that build up along a path.
const GUARD_BITS: usize = 32;
/// The fewest decimal places searched before a number counts as indistinguishable from 0.
const LEAST_DEPTH: usize = 100;

/// What an attempt has to achieve. An `Err` holds the number of bits to add for the next one.
pub struct Goal {
    digits: usize,
    /// What is smaller than 10^-depth may be reported as a bound.
    depth: usize,
    pub precision: usize,
}

impl Goal {
    /// The first attempt, for an input that takes `input_digits` to write.
    pub fn new(digits: usize, input_digits: usize) -> Goal {
        let depth = (2 * digits).max(LEAST_DEPTH) + 2 * input_digits;
        Goal { digits, depth, precision: bits_for(digits) + ROUNDING_BITS + GUARD_BITS }
    }

    pub fn raise(&mut self, missing: usize) {
        self.precision += missing + GUARD_BITS;
    }

    /// After an attempt that could not tell a divisor from 0. False once that is hopeless.
    pub fn double(&mut self) -> bool {
        self.precision *= 2;
        self.precision < 8 * bits_for(self.depth)
    }

    pub fn read(&self, centre: &IBig, radius: &IBig) -> Result<Part, usize> {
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
    pub fn bound(&self, size: &IBig) -> Result<Part, usize> {
        let wanted = size.bit_len() + bits_for(self.depth);
        if size.is_zero() || wanted <= self.precision {
            return Ok(Part::Below { exponent: -(self.depth as i64) });
        }
        // Doubling finds a small value long before the full depth would.
        Err((wanted - self.precision).min(self.precision.max(size.bit_len())))
    }
}
