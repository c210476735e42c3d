//! The constant of Euler and Mascheroni.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::Enclosures;
use super::ball::Ball;
use super::gaussian::Gaussian;
use crate::limits;

/// Covers the roundings of any number of terms that can be added up.
const GUARD_BITS: usize = 64;

impl Enclosures {
    /// By Brent and McMillan, Σ bₖ·Hₖ / Σ bₖ for bₖ = (nᵏ/k!)² exceeds γ + ln n by less than
    /// π·exp(−4n).
    pub(super) fn euler_gamma(&mut self, precision: usize) -> Ball {
        let (least, working) = (precision * 7 / 40 + 2, precision + GUARD_BITS);
        // Few digits make its logarithm cheap.
        let n = least.next_multiple_of(1 << least.ilog2().saturating_sub(3));
        limits::require_bits((working + 3 * n) as f64);
        let (mut term, mut weighted) = (IBig::ONE << working, IBig::ZERO);
        let (mut above, mut below) = (IBig::ZERO, term.clone());
        for k in 1_usize.. {
            limits::tick();
            term = term * (n * n) / (k * k);
            weighted = (weighted * (n * n) + &term * k) / (k * k);
            (above, below) = (above + &weighted, below + &term);
            // From here on each term is less than half of the one before.
            if k > 2 * n && weighted.bit_len() + working < below.bit_len() {
                break;
            }
        }
        let centre = Gaussian::real((above << precision) / below);
        let mut gamma = Ball { centre, radius: IBig::from(3) };
        gamma -= &self.rational_logarithm(&n.into(), precision);
        gamma
    }
}
