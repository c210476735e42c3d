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
        let (Some((numerator, denominator)), Some((modulus, _))) =
            (residue.to_integers(), modulus.to_integers())
        else {
            return residue.inverse_by_monic_remainders(modulus);
        };
        let (inverse, scale) = numerator.inverse_modulo(&modulus)?;
        Some(Poly::from_integers(&inverse.scale(&denominator), &scale))
    }

    /// Euclid's algorithm. Kept monic, the remainders are quotients of subresultants and so do
    /// not swell.
    fn inverse_by_monic_remainders(self, modulus: &Poly) -> Option<Poly> {
        // In each pair (r, s), r ≡ s·self.
        let mut previous = (modulus.clone(), Poly::zero());
        let (mut r, mut s) = (self, Poly::one());
        while !r.is_zero() {
            let scale = r.leading().inverse();
            let current = (r.scale(&scale), s.scale(&scale));
            if r.degree() == 0 {
                return Some(current.1);
            }
            let (quotient, remainder) = previous.0.div_rem(&current.0);
            (r, s) = (remainder, &previous.1 - &(&quotient * &current.1));
            previous = current;
        }
        None
    }
}
