//! Contents and irreducible factors.

use std::cmp::Ordering;

use dashu_int::IBig;

use super::Poly;
use crate::arith::int_poly::IntPoly;
use crate::arith::integer::common_divisor;
use crate::arith::rational::Rational;
use crate::arith::{Scalar, factor};

impl Poly {
    /// Integer coefficients over their least common denominator.
    pub(super) fn to_integers(&self) -> (IntPoly, IBig) {
        let mut denominator = IBig::ONE;
        for c in &self.0 {
            let c = c.big();
            denominator *= c.denominator() / common_divisor(&denominator, c.denominator());
        }
        let scaled = |c: &Scalar| c.big().numerator() * (&denominator / c.big().denominator());
        (self.0.iter().map(scaled).collect(), denominator)
    }

    pub(super) fn from_integers(numerator: &IntPoly, denominator: &IBig) -> Poly {
        let divide = |c: &IBig| Scalar::from(Rational::new(c.clone(), denominator.clone()));
        Poly(numerator.coefficients().iter().map(divide).collect())
    }

    /// The content and the primitive part, whose product this is. The primitive part has coprime
    /// coefficients in Z[parameters], and its leading one is not negative. Zero has content 1.
    pub fn primitive(&self) -> (Scalar, Poly) {
        if self.is_zero() {
            return (Scalar::ONE, Poly::zero());
        }
        let (numerator, denominator) = self.to_integers();
        let (content, rest) = numerator.primitive();
        (Rational::new(content, denominator).into(), Poly::from_integers(&rest, &IBig::ONE))
    }

    /// The monic irreducible factors of a nonzero polynomial with their multiplicities, by degree
    /// and then by coefficients.
    pub fn factor(&self) -> Vec<(Poly, usize)> {
        assert!(!self.is_zero(), "callers rule out division by zero");
        if self.degree() == 1 {
            return vec![(self.monic(), 1)];
        }
        let mut factors: Vec<_> = factor::factor(&self.to_integers().0.primitive().1)
            .iter()
            .map(|(f, multiplicity)| (Poly::from_integers(f, f.leading()), *multiplicity))
            .collect();
        factors.sort_by(|(p, _), (q, _)| p.factor_order(q));
        factors
    }

    fn factor_order(&self, other: &Poly) -> Ordering {
        let by_degree = self.degree().cmp(&other.degree());
        let pairs = self.0.iter().zip(&other.0).rev();
        pairs.fold(by_degree, |order, (a, b)| order.then_with(|| a.compare(b)))
    }
}
