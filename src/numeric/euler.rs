//! The constant of Euler and Mascheroni.

use dashu_int::IBig;

use super::ball::Ball;
use super::constants::logarithm;
use super::gaussian::Gaussian;
use crate::arith::Scalar;
use crate::limits;

/// Sweeney's γ = Σ (−1)ᵏ⁺¹·nᵏ/(k·k!) − ln n − E₁(n), where 0 < E₁(n) < e⁻ⁿ is below one unit.
pub fn euler_gamma(precision: usize) -> Ball {
    let n = precision * 7 / 10 + 1;
    // A rounding error grows with the terms, by less than eⁿ in all.
    let guard = 3 * n / 2 + 64;
    limits::require_bits((precision + 2 * guard) as f64);
    let (mut term, mut sum) = (IBig::ONE << (precision + guard), IBig::ZERO);
    for k in 1_usize.. {
        limits::tick();
        term = -term * n / k;
        if term.is_zero() {
            break;
        }
        sum -= &term / k;
    }
    let mut gamma = Ball { centre: Gaussian::real(sum >> guard), radius: IBig::from(4) };
    gamma -= &logarithm(&Scalar::from(n), precision);
    gamma
}
