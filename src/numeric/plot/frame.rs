//! The vertical range of a figure.

use super::sampler::DIGITS;
use crate::arith::Scalar;
use crate::numeric::decimal;
use crate::numeric::rational::{self, abs, max, min, power_of_ten, round_down, round_up};

/// The width and height of the frame, in the integer coordinates that bends are measured in.
pub const SIDE: i64 = 1 << 24;

/// A range of y.
pub struct Frame {
    pub low: Scalar,
    pub high: Scalar,
    /// Whether a curve is unbounded, and so runs out of the range.
    pub is_clipping: bool,
}

/// `length` in units of `whole`/SIDE, kept within a few frames.
pub fn coordinate(length: &Scalar, whole: &Scalar) -> i64 {
    let ((a, b), (c, d)) = (rational::parts(length), rational::parts(whole));
    let scaled = (a * d * SIDE / (b * c)).clamp((-4 * SIDE).into(), (4 * SIDE).into());
    i64::try_from(scaled).expect("it was clamped")
}

/// Significant digits that show `value` to a multiple of 10^place.
pub fn digits_down_to(value: &Scalar, place: i64) -> usize {
    if value.is_zero() { 1 } else { (decimal::exponent(value) - place + 1).max(1) as usize }
}

impl Frame {
    /// A range with round ends that holds all `extents` with a margin.
    pub fn around(extents: impl Iterator<Item = Frame>) -> Frame {
        let nothing = Frame { low: Scalar::ZERO, high: Scalar::ZERO, is_clipping: false };
        let union = extents.reduce(|a, b| Frame {
            low: min(a.low, b.low),
            high: max(a.high, b.high),
            is_clipping: a.is_clipping || b.is_clipping,
        });
        let Frame { low, high, is_clipping } = union.unwrap_or(nothing);
        // Differences below the accuracy of the samples are noise, not shape.
        let noise = &max(abs(&low), abs(&high)) * &power_of_ten(5 - DIGITS as i64);
        let margin = max(&(&high - &low) * &Scalar::ratio(1, 25), noise);
        let margin = if margin.is_zero() { Scalar::ONE } else { margin };
        let unit = power_of_ten(decimal::exponent(&margin));
        let (low, high) = (&low - &margin, &high + &margin);
        Frame { low: round_down(&low, &unit), high: round_up(&high, &unit), is_clipping }
    }

    pub fn height(&self) -> Scalar {
        &self.high - &self.low
    }

    /// The nearest value that is at most one height outside the frame. TeX overflows on points
    /// that are far outside.
    pub fn confine(&self, y: &Scalar) -> Scalar {
        min(max(y.clone(), &self.low - &self.height()), &self.high + &self.height())
    }

    /// Six significant digits, or more if the frame is narrow.
    pub fn format(&self, y: &Scalar) -> String {
        let needed = digits_down_to(y, decimal::exponent(&self.height()) - 4);
        decimal::short(y, needed.clamp(6, DIGITS - 1))
    }

    pub fn range(&self) -> (String, String) {
        (self.format(&self.low), self.format(&self.high))
    }
}
