//! Division of integer polynomials by a nonzero one.

use dashu_int::IBig;

use super::IntPoly;
use super::product::add_multiple;
use crate::arith::integer::{self, balanced_residue, common_divisor, exact_quotient};
use crate::limits;

/// scale·dividend = quotient·divisor + remainder.
pub struct PseudoDivision {
    pub scale: IBig,
    pub quotient: IntPoly,
    pub remainder: IntPoly,
}

impl IntPoly {
    /// Long division, in which `digit` turns the top coefficient into one of the quotient.
    fn long_division(
        &self,
        divisor: &IntPoly,
        digit: impl Fn(&IBig) -> Option<IBig>,
    ) -> Option<(IntPoly, IntPoly)> {
        let degree = divisor.degree();
        let mut rest = self.0.clone();
        for top in (degree..rest.len()).rev() {
            rest[top] = digit(&rest[top])?;
            let factor = -&rest[top];
            add_multiple(&mut rest[top - degree..], &factor, &divisor.0[..degree]);
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        Some((IntPoly::new(quotient), IntPoly::new(rest)))
    }

    /// The quotient, if it is an integer polynomial.
    pub fn exact_quotient(&self, divisor: &IntPoly) -> Option<IntPoly> {
        // Mignotte's bound on a factor stops a failing division before its numbers explode.
        let bound = self.bits() + 2 * self.0.len();
        let (quotient, remainder) = self.long_division(divisor, |top| {
            exact_quotient(top, divisor.leading()).filter(|digit| integer::bits(digit) <= bound)
        })?;
        remainder.is_zero().then_some(quotient)
    }

    /// Quotient and remainder by a monic polynomial, modulo a number.
    pub fn div_rem_modulo(&self, divisor: &IntPoly, modulus: &IBig) -> (IntPoly, IntPoly) {
        let (quotient, remainder) = self
            .long_division(divisor, |top| Some(balanced_residue(top, modulus)))
            .expect("every digit exists");
        (quotient, remainder.modulo(modulus))
    }

    /// Division that scales the dividend no more than it must.
    pub fn pseudo_divide(&self, divisor: &IntPoly) -> PseudoDivision {
        let (degree, leading) = (divisor.degree(), divisor.leading());
        let mut scale = IBig::ONE;
        let mut rest = self.0.clone();
        for top in (degree..rest.len()).rev() {
            let common = common_divisor(&rest[top], leading) * leading.sign();
            let (digit, missing) = (&rest[top] / &common, leading / common);
            if !missing.is_one() {
                limits::tick();
                rest.iter_mut().chain([&mut scale]).for_each(|c| *c *= &missing);
            }
            limits::require_bits(integer::bits(&digit) as f64 - 1.0);
            add_multiple(&mut rest[top - degree..], &-&digit, &divisor.0[..degree]);
            rest[top] = digit;
        }
        let quotient = IntPoly::new(rest.split_off(degree.min(rest.len())));
        PseudoDivision { scale, quotient, remainder: IntPoly::new(rest) }
    }
}
