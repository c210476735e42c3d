//! Contents and irreducible factors.

use std::cmp::Ordering;

use dashu_int::IBig;

use super::Poly;
use crate::arith::extension::Flattening;
use crate::arith::fraction::Fraction;
use crate::arith::rational::Rational;
use crate::arith::{Scalar, factor, multi_factor};

impl Poly {
    /// The content and the primitive part, whose product this is. The primitive part has coprime
    /// coefficients in Z[parameters], and its leading one is not negative. Zero has content 1.
    pub fn primitive(&self) -> (Scalar, Poly) {
        if self.is_zero() {
            return (Scalar::ONE, Poly::zero());
        }
        if let Some((numerator, denominator)) = self.to_integers() {
            let (content, rest) = numerator.primitive();
            let content = Rational::new(content, denominator).into();
            return (content, Poly::from_integers(&rest, &IBig::ONE));
        }
        if self.0[..self.degree()].iter().all(Scalar::is_zero) {
            return (self.leading(), Poly::monomial(Scalar::ONE, self.degree()));
        }
        if self.has_symbols() {
            return self.primitive_with_symbols();
        }
        let (unit, numerators) = self.to_polynomials();
        let common = multi_factor::gcd(&numerators);
        let sign = if self.leading().is_negative() { IBig::NEG_ONE } else { IBig::ONE };
        let common = common.scale(&sign);
        let rest = numerators.iter().map(|f| f.exact_quotient(&common).expect("a common divisor"));
        let rest = Poly::from_polynomials(rest);
        (unit.multiply(&Fraction::polynomial(common)).into(), rest)
    }

    pub fn has_symbols(&self) -> bool {
        self.0.iter().any(Scalar::has_symbols)
    }

    /// Symbols go into the content only if none is left without them.
    fn primitive_with_symbols(&self) -> (Scalar, Poly) {
        let leading = self.leading();
        let shape = |c: &Scalar| c.terms().iter().map(|term| term.0.clone()).collect::<Vec<_>>();
        let scale = leading.terms()[0].1.inverse();
        let ratio = |c: &Scalar| c.terms().first().map_or(Scalar::ZERO, |term| &term.1 * &scale);
        let is_multiple = |c: &Scalar| shape(c) == shape(&leading) && &ratio(c) * &leading == *c;
        if self.0.iter().all(|c| c.is_zero() || is_multiple(c)) {
            let (content, rest) = Poly::new(self.0.iter().map(ratio).collect()).primitive();
            return (&content * &leading, rest);
        }
        let (content, _) = Poly::new(
            self.0.iter().map(|c| if c.is_zero() { Scalar::ZERO } else { c.content() }).collect(),
        )
        .primitive();
        (content.clone(), self.scale(&content.inverse()))
    }

    /// The monic irreducible factors of a nonzero polynomial with their multiplicities, by degree
    /// and then by coefficients. It has no roots as coefficients: see [`Poly::conjugates`].
    pub fn factor(&self) -> Vec<(Poly, usize)> {
        assert!(!self.is_zero(), "callers rule out division by zero");
        let mut factors: Vec<_> = match self.degree() {
            0 => Vec::new(),
            1 => vec![(self.monic(), 1)],
            _ if self.has_symbols() => {
                let flat = Flattening::new(&self.0);
                let factors = flat.flatten_polynomial(self).factor().into_iter();
                factors
                    .map(|(p, multiplicity)| (flat.restore_polynomial(&p), multiplicity))
                    .collect()
            }
            _ => match self.to_integers() {
                Some((numerator, _)) => factor::factor(&numerator.primitive().1)
                    .iter()
                    .map(|(f, multiplicity)| (Poly::from_integers(f, f.leading()), *multiplicity))
                    .collect(),
                None => self.factor_with_parameters(),
            },
        };
        factors.sort_by(|(p, _), (q, _)| p.factor_order(q));
        factors
    }

    /// By Gauss's lemma, these are the factors in Z[parameters, x] in which x occurs.
    fn factor_with_parameters(&self) -> Vec<(Poly, usize)> {
        let (_, f, x) = self.to_multi_poly();
        let factors = multi_factor::factor(&f).into_iter();
        factors
            .map(|(p, e)| (Poly::from_polynomials(p.coefficients_in(x)), e as usize))
            .filter(|(p, _)| p.degree() > 0)
            .map(|(p, multiplicity)| (p.monic(), multiplicity))
            .collect()
    }

    fn factor_order(&self, other: &Poly) -> Ordering {
        let by_degree = self.degree().cmp(&other.degree());
        let pairs = self.0.iter().zip(&other.0).rev();
        pairs.fold(by_degree, |order, (a, b)| order.then_with(|| a.compare(b)))
    }
}
