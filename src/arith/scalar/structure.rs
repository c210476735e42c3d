//! Taking a scalar apart: its factors, its terms and its square root.

use num_rational::BigRational;

use super::{Scalar, View};
use crate::arith::multi_poly::{MultiPoly, Term};
use crate::arith::{Poly, multi_factor};

impl Scalar {
    /// The square root that is not negative, if Q(a, b, …) has one.
    pub fn sqrt(&self) -> Option<Scalar> {
        match self.view() {
            View::Number(q) => q.sqrt().map(Scalar::from),
            View::Fraction(f) => f.sqrt().map(Scalar::from),
            View::Extended(_) => None,
        }
    }

    /// The irreducibles in Z[parameters] that divide a scalar without symbols, with their exponents.
    pub fn denominator_factors(&self) -> Vec<(Scalar, u32)> {
        let View::Fraction(f) = self.view() else { return Vec::new() };
        f.denominator().iter().map(|(p, e)| (MultiPoly::clone(p).into(), *e)).collect()
    }

    /// The greatest common divisor of the coefficients of its terms, with its sign.
    pub fn content(&self) -> Scalar {
        let coefficients = self.terms().iter().map(|term| term.1.clone()).collect();
        let (content, _) = Poly::new(coefficients).primitive();
        if content.is_negative() == self.is_negative() { content } else { -&content }
    }

    /// For a scalar without symbols: a number, and powers of irreducibles in Z[parameters], whose
    /// product this is. The irreducibles are primitive and not negative, and they ascend.
    pub fn factor(&self) -> (BigRational, Vec<(Scalar, i64)>) {
        let Some(f) = self.fraction() else { return Default::default() };
        if f.is_constant() {
            return (f.scale().to_big_rational(), Vec::new());
        }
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
