//! The polynomials f·g′/g for factors g of f. They add when the g multiply, and have small
//! coefficients when g is a factor over the integers.

use super::hensel::Lifted;
use crate::arith::int_poly::IntPoly;
use crate::arith::integer;
use crate::limits;

/// f·g′/g for each lifted factor g, modulo the same number.
pub fn of_factors(f: &IntPoly, lifted: &Lifted) -> Vec<IntPoly> {
    let of_factor = |g: &IntPoly| {
        limits::tick();
        let (cofactor, _) = f.div_rem_modulo(g, &lifted.modulus);
        (&g.derivative() * &cofactor).modulo(&lifted.modulus)
    };
    lifted.factors.iter().map(of_factor).collect()
}

/// For each j below deg(f) − 1, a b such that the coefficient of x^j in f·g′/g is below 2^b in
/// size for every integer factor g. The top coefficient is lc(f)·deg(g), which tells nothing.
///
/// It is the sum, over the roots α of g, of that coefficient of f/(x − α). This equals both
/// Σ fₖ·α^(k−j−1) over k > j and minus that sum over k ≤ j. Whatever the radius ρ, one of the two
/// is at most Σ |fₖ|·ρ^(k−j−1) over all k: the first if |α| ≤ ρ, and otherwise the second.
pub fn coefficient_bits(f: &IntPoly) -> Vec<usize> {
    let terms = (0..).zip(f.coefficients()).filter(|(_, c)| !c.is_zero());
    let terms: Vec<(i64, i64)> = terms.map(|(k, c)| (k, integer::bits(c) as i64)).collect();
    let count_bits = (f.degree() as u64 * terms.len() as u64).ilog2() as usize + 1;
    // The best radius is near the size of the root of rank j, so it only grows.
    let mut log_radius = -(f.bits() as i64);
    let bound = |j: i64| {
        limits::tick();
        let largest_term = |log_radius: i64| {
            terms.iter().map(|(k, bits)| bits + log_radius * (k - j - 1)).fold(0, i64::max)
        };
        while largest_term(log_radius + 1) < largest_term(log_radius) {
            log_radius += 1;
            if log_radius % 64 == 0 {
                limits::tick();
            }
        }
        largest_term(log_radius) as usize + count_bits
    };
    (0..f.degree() as i64 - 1).map(bound).collect()
}
