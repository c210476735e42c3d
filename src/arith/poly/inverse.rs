//! Inverses modulo a polynomial.

use super::Poly;

impl Poly {
    /// The inverse of lower degree than the nonzero modulus, unless the two share a factor.
    pub fn inverse_modulo(&self, modulus: &Poly) -> Option<Poly> {
        if modulus.degree() == 0 {
            return Some(Poly::zero());
        }
        let (_, residue) = self.div_rem(modulus);
        if residue.degree() == 0 {
            return residue.0.first().map(|c| Poly(vec![c.inverse()]));
        }
        let (numerator, denominator) = residue.to_integers();
        let (inverse, scale) = numerator.inverse_modulo(&modulus.to_integers().0)?;
        Some(Poly::from_integers(&inverse.scale(&denominator), &scale))
    }
}
