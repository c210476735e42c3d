//! Products of integer polynomials.

use std::ops::Mul;

use dashu_int::IBig;

use super::IntPoly;
use crate::arith::integer::tick_if_long;
use crate::limits;

impl Mul for &IntPoly {
    type Output = IntPoly;
    fn mul(self, other: &IntPoly) -> IntPoly {
        let length = self.0.len().saturating_add(other.degree());
        let mut product = vec![IBig::ZERO; length];
        for (k, c) in self.0.iter().enumerate() {
            add_multiple(&mut product[k..], c, &other.0);
        }
        IntPoly::new(product)
    }
}

/// Adds factor·row to the start of `sum`.
pub(super) fn add_multiple(sum: &mut [IBig], factor: &IBig, row: &[IBig]) {
    if factor.is_zero() {
        return;
    }
    if row.len() > 32 {
        limits::tick();
    }
    tick_if_long(factor);
    for (s, c) in sum.iter_mut().zip(row).filter(|(_, c)| !c.is_zero()) {
        *s += factor * c;
    }
}
