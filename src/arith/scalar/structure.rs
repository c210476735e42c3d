//! Taking a scalar apart: its factors, its terms and its square root.

use num_rational::BigRational;

use super::Scalar;

impl Scalar {
    /// The square root that is not negative, if the field has one.
    pub fn sqrt(&self) -> Option<Scalar> {
        self.big().sqrt().map(Scalar::from)
    }

    /// A number, and powers of irreducible polynomials in the parameters, whose product this is.
    pub fn factor(&self) -> (BigRational, Vec<(Scalar, i64)>) {
        (self.big().to_big_rational(), Vec::new())
    }

    /// The terms of a polynomial in the parameters, in the order in which they are printed.
    pub fn monomials(&self) -> Vec<(BigRational, Vec<(usize, u32)>)> {
        if self.is_zero() { Vec::new() } else { vec![(self.big().to_big_rational(), Vec::new())] }
    }
}
