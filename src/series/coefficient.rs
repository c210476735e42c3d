//! What a series needs of its coefficients.

use crate::arith::Scalar;
use crate::diagnostic::Result;

/// A vector over the constant field.
pub trait Coefficient: Clone + PartialEq + From<Scalar> {
    fn is_zero(&self) -> bool;
    fn accumulate(&mut self, other: &Self);
    fn scale(&self, factor: &Scalar) -> Self;
    /// Its size in terms, as the limit counts them.
    fn load(&self) -> u64;
}

/// The ring that coefficients multiply in.
pub trait Ring<C> {
    fn product(&mut self, a: &C, b: &C) -> Result<C>;
    /// The inverse of a nonzero coefficient, or why it has none.
    fn reciprocal(&mut self, a: &C) -> Result<C>;
}

/// The constant field.
pub struct Scalars;

impl Coefficient for Scalar {
    fn is_zero(&self) -> bool {
        Scalar::is_zero(self)
    }

    fn accumulate(&mut self, other: &Scalar) {
        *self += other;
    }

    fn scale(&self, factor: &Scalar) -> Scalar {
        self * factor
    }

    fn load(&self) -> u64 {
        1 + self.bits() / 512
    }
}

impl Ring<Scalar> for Scalars {
    fn product(&mut self, a: &Scalar, b: &Scalar) -> Result<Scalar> {
        Ok(a * b)
    }

    fn reciprocal(&mut self, a: &Scalar) -> Result<Scalar> {
        Ok(a.inverse())
    }
}
