//! How the symbols in a scalar are written.

use super::{Expr, Names, Node, Operator, Term};
use crate::arith::{Exponent, Product, Scalar, Symbol};

impl Names {
    fn symbol(&self, symbol: &Symbol) -> Expr {
        match symbol {
            Symbol::Radicand(base) => self.scalar(base),
            Symbol::Pi => Expr::constant(Operator::PI),
        }
    }

    /// `base` to a positive power.
    fn raised(&self, base: Expr, exponent: Exponent) -> Expr {
        match (*exponent.numer(), *exponent.denom()) {
            (whole, 1) => base.pow(whole),
            (1, 2) => Expr::apply(Operator::SQRT, [base]),
            (p, q) => Node::Power(base, self.scalar(&Scalar::ratio(p, q))).into(),
        }
    }

    /// Roots of one order share their sign, as in `sqrt(6)`.
    fn symbol_term(&self, product: &Product, coefficient: &Scalar) -> Term {
        let mut term = self.term(coefficient);
        term.numerator
            .extend(product.is_imaginary().then(|| Expr::constant(Operator::IMAGINARY_UNIT)));
        let (mut roots, mut others) = (Vec::<(Scalar, Exponent)>::new(), Vec::new());
        for (symbol, exponent) in product.powers().skip(product.is_imaginary().into()) {
            match (symbol, roots.iter_mut().find(|root| root.1 == exponent)) {
                (Symbol::Radicand(base), Some(root)) => root.0 = &root.0 * base,
                (Symbol::Radicand(base), None) => roots.push((base.clone(), exponent)),
                _ => others.push((self.symbol(symbol), exponent)),
            }
        }
        let roots = roots.iter().map(|(base, exponent)| (self.scalar(base), *exponent));
        for (base, exponent) in roots.chain(others) {
            match exponent > 0.into() {
                true => term.numerator.push(self.raised(base, exponent)),
                false => term.denominator.push(self.raised(base, -exponent)),
            }
        }
        term
    }

    /// A nonzero scalar with symbols. The real terms come first.
    pub(super) fn extended_term(&self, scalar: &Scalar) -> Term {
        let sum = |scalar: &Scalar, scale: &Scalar| {
            let mut terms = scalar.terms().into_owned();
            terms.sort_by_key(|term| term.0.is_imaginary());
            Term::bracket(terms.iter().map(|(p, c)| self.symbol_term(p, &(c * scale))).collect())
        };
        let Some(below) = scalar.symbol_denominator() else { return sum(scalar, &Scalar::ONE) };
        let scale = below.content().inverse();
        let (mut term, divisor) = (sum(scalar, &scale), sum(&below, &scale));
        term.negative ^= divisor.negative;
        term.denominator.extend(divisor.numerator);
        term
    }
}
