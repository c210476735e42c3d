//! Taking a scalar apart: its factors, its terms and its square root.

use num_rational::BigRational;

use super::{Scalar, View};
use crate::arith::multi_factor;
use crate::arith::multi_poly::{MultiPoly, Term};

impl Scalar {
    /// The square root that is not negative, if the field has one.
    pub fn sqrt(&self) -> Option<Scalar> {
        match self.view() {
            View::Number(q) => q.sqrt().map(Scalar::from),
            View::Fraction(f) => f.sqrt().map(Scalar::from),
        }
    }

    /// A number, and powers of irreducibles in Z[parameters], whose product this is. The
    /// irreducibles are primitive and not negative, and they ascend in the order of `compare`.
    pub fn factor(&self) -> (BigRational, Vec<(Scalar, i64)>) {
        let f = match self.view() {
            View::Number(q) => return (q.to_big_rational(), Vec::new()),
            View::Fraction(f) => f,
        };
        let above = multi_factor::factor(f.numerator()).into_iter().map(|(p, e)| (p, e.into()));
        let below = f.denominator().iter().map(|(p, e)| (MultiPoly::clone(p), -i64::from(*e)));
        let mut factors: Vec<_> = above.chain(below).collect();
        factors.sort();
        (f.scale().to_big_rational(), factors.into_iter().map(|(p, e)| (p.into(), e)).collect())
    }

    /// The terms of a polynomial in the parameters, in the order in which they are printed: each
    /// a coefficient, and the indices of its parameters with their exponents.
    pub fn monomials(&self) -> Vec<(BigRational, Vec<(usize, u32)>)> {
        let Some(f) = self.fraction() else { return Vec::new() };
        assert!(f.denominator().is_empty(), "callers pass a polynomial");
        let term = |(monomial, c): &Term| {
            (f.scale().multiply(&c.clone().into()).to_big_rational(), monomial.powers().collect())
        };
        f.numerator().terms().iter().map(term).collect()
    }
}
