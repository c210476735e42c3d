//! Euclid's algorithm for integer polynomials.

use dashu_int::IBig;

use super::IntPoly;
use crate::arith::integer::{self, balanced_residue, common_divisor};
use crate::arith::mod_poly::PrimeField;
use crate::limits;

impl IntPoly {
    /// The primitive gcd of a primitive polynomial and another, then the two cofactors.
    ///
    /// Brown's modular algorithm. No image has too low a degree, so a candidate that divides both
    /// is the gcd.
    pub fn gcd_and_cofactors(&self, other: &IntPoly) -> (IntPoly, IntPoly, IntPoly) {
        if other.is_zero() {
            return (self.clone(), IntPoly::constant(IBig::ONE), IntPoly::default());
        }
        let leading = common_divisor(self.leading(), other.leading());
        let (mut known, mut modulus) = (Vec::new(), IBig::ONE);
        for field in PrimeField::descending().filter(|field| field.residue(&leading) != 0) {
            let image = field.gcd(&field.reduce(self), &field.reduce(other));
            if image.len() == 1 {
                return (IntPoly::constant(IBig::ONE), self.clone(), other.clone());
            }
            if known.is_empty() || image.len() < known.len() {
                (known, modulus) = (vec![IBig::ZERO; image.len()], IBig::ONE);
            } else if image.len() > known.len() {
                continue;
            }
            let image = field.scale(&image, field.residue(&leading));
            chinese_remainder(&mut known, &mut modulus, &image, field);
            // Coefficients that are well short of the modulus have probably stopped changing.
            if known.iter().all(|c| integer::bits(c) + 8 < integer::bits(&modulus)) {
                let (_, gcd) = IntPoly::new(known.clone()).primitive();
                if let Some(left) = self.exact_quotient(&gcd)
                    && let Some(right) = other.exact_quotient(&gcd)
                {
                    return (gcd, left, right);
                }
            }
            limits::tick();
        }
        limits::exceed(limits::Limit::Digits)
    }

    /// An s of lower degree than the modulus and a number d ≠ 0 with s·self ≡ d, if they exist.
    pub fn inverse_modulo(&self, modulus: &IntPoly) -> Option<(IntPoly, IBig)> {
        // In each pair (r, s), r ≡ s·self.
        let mut previous = (modulus.clone(), IntPoly::default());
        let mut current = (self.clone(), IntPoly::constant(IBig::ONE));
        while current.0.degree() > 0 {
            let division = previous.0.pseudo_divide(&current.0);
            let r = division.remainder;
            let s = &previous.1.scale(&division.scale) - &(&division.quotient * &current.1);
            let common = integer::content(r.0.iter().chain(&s.0));
            previous = current;
            current = (r.map(|c| c / &common), s.map(|c| c / &common));
        }
        let (mut r, s) = current;
        Some((s, r.0.pop()?))
    }
}

/// Extends balanced residues modulo `modulus` by their images in one more field.
pub fn chinese_remainder(known: &mut [IBig], modulus: &mut IBig, image: &[u32], field: PrimeField) {
    let reciprocal = field.reciprocal(field.residue(modulus));
    let prime = IBig::from(field.order());
    for (c, &residue) in known.iter_mut().zip(image) {
        let digit = field.product(field.difference(residue, field.residue(c)), reciprocal);
        *c += &*modulus * balanced_residue(&digit.into(), &prime);
    }
    *modulus *= prime;
}
