//! A hyperexponential term, as an element of the ring.

use super::elements::polynomial;
use super::operator::Ratio;
use crate::arith::{Poly, Scalar};
use crate::closure::{Closure, Element};
use crate::diagnostic::Result;

/// exp(`exponent`)·∏ pᵉ, up to a constant factor.
pub struct Hyperexponential {
    pub exponent: Ratio,
    pub powers: Vec<(Poly, Scalar)>,
}

impl Hyperexponential {
    /// The term if `sign` is 1, and its reciprocal if that is −1.
    pub fn element(&self, sign: i64, closure: &mut Closure) -> Result<Element> {
        let (Ratio { above, below }, sign) = (&self.exponent, &Scalar::from(sign));
        let [above, below] = [&above.scale(sign), below].map(|p| polynomial(p, closure));
        let exponent = closure.power_product([(&above?, 1), (&below?, -1)])?;
        let powers: Vec<_> = self.powers.iter().map(|(p, e)| (p.clone(), e * sign)).collect();
        closure.hyperexponential(&exponent.as_base().expect("it is rational"), &powers)
    }
}
