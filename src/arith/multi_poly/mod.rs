//! Sparse polynomials in any number of variables over the integers.
//!
//! Canonical form: the monomials strictly descend and no coefficient is zero. "Primitive" means
//! that the coefficients are coprime and the first is positive.

mod arithmetic;
mod division;
mod monomial;
mod product;
mod substitution;

use std::cmp::{Ordering, Reverse};

use dashu_int::IBig;
pub use monomial::Monomial;

use super::integer;

pub type Term = (Monomial, IBig);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct MultiPoly(Vec<Term>);

impl MultiPoly {
    /// From nonzero terms with distinct monomials, in any order.
    pub fn from_terms(terms: impl IntoIterator<Item = Term>) -> MultiPoly {
        let mut terms: Vec<Term> = terms.into_iter().collect();
        terms.sort_by(|s, t| t.0.cmp(&s.0));
        MultiPoly(terms)
    }

    pub fn term(monomial: Monomial, coefficient: IBig) -> MultiPoly {
        MultiPoly(if coefficient.is_zero() { Vec::new() } else { vec![(monomial, coefficient)] })
    }

    pub fn constant(value: IBig) -> MultiPoly {
        MultiPoly::term(Monomial::default(), value)
    }

    pub fn one() -> MultiPoly {
        MultiPoly::constant(IBig::ONE)
    }

    pub fn variable(index: usize) -> MultiPoly {
        MultiPoly::term(Monomial::power(index, 1), IBig::ONE)
    }

    pub fn terms(&self) -> &[Term] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.degree() == 0
    }

    /// The total degree, taken as 0 for the zero polynomial.
    pub fn degree(&self) -> u32 {
        self.0.first().map_or(0, |(monomial, _)| monomial.degree())
    }

    /// The degree in each variable, up to the last that occurs.
    pub fn degrees(&self) -> Monomial {
        Monomial::lcm(self.0.iter().map(|term| &term.0))
    }

    /// The greatest monomial that divides a nonzero polynomial.
    pub fn common_monomial(&self) -> Monomial {
        let mut common = self.0[self.0.len() - 1].0.clone();
        for (monomial, _) in &self.0 {
            if !common.divides(monomial) {
                common = common.gcd(monomial);
            }
        }
        common
    }

    /// The length of each coefficient.
    pub fn coefficient_bits(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|(_, c)| integer::bits(c))
    }

    /// The integer content of a nonzero polynomial, and the primitive rest.
    pub fn primitive(mut self) -> (IBig, MultiPoly) {
        let content = integer::content(self.0.iter().map(|(_, c)| c)) * self.0[0].1.sign();
        if !content.is_one() {
            self.0.iter_mut().for_each(|(_, c)| *c /= &content);
        }
        (content, self)
    }
}

/// Simple polynomials first: by degree, by length, and then a before b.
impl Ord for MultiPoly {
    fn cmp(&self, other: &MultiPoly) -> Ordering {
        fn key((monomial, coefficient): &Term) -> (Reverse<&Monomial>, &IBig) {
            (Reverse(monomial), coefficient)
        }
        let by_size = (self.degree(), self.0.len()).cmp(&(other.degree(), other.0.len()));
        by_size.then_with(|| self.0.iter().map(key).cmp(other.0.iter().map(key)))
    }
}

impl PartialOrd for MultiPoly {
    fn partial_cmp(&self, other: &MultiPoly) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
