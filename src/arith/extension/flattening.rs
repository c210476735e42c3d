//! Symbols as further parameters, so that one factoriser serves both.

use std::collections::BTreeMap;

use super::Symbol;
use crate::arith::{Poly, Scalar};

pub struct Flattening {
    /// The number of true parameters.
    offset: usize,
    symbols: Vec<Symbol>,
}

impl Flattening {
    pub fn new<'a>(scalars: impl IntoIterator<Item = &'a Scalar>) -> Flattening {
        let (mut offset, mut symbols) = (0, Vec::new());
        for scalar in scalars {
            offset = offset.max(scalar.parameters().last().map_or(0, |last| last + 1));
            symbols.extend(scalar.symbols().into_iter().cloned());
        }
        symbols.sort();
        symbols.dedup();
        Flattening { offset, symbols }
    }

    /// One of the scalars given, or one made from them, whose exponents are whole.
    pub fn flatten(&self, scalar: &Scalar) -> Scalar {
        let terms = scalar.terms();
        let above = Scalar::sum(terms.iter().map(|(product, coefficient)| {
            product.powers().fold(coefficient.clone(), |term, (symbol, exponent)| {
                let index = self.symbols.binary_search(symbol).expect("the symbol was given");
                &term * &Scalar::parameter(self.offset + index).power(exponent.to_integer())
            })
        }));
        scalar.symbol_denominator().map_or(above.clone(), |below| &above / &self.flatten(&below))
    }

    pub fn restore(&self, flat: &Scalar) -> Scalar {
        let parameters = (0..self.offset).map(Scalar::parameter);
        let values: Vec<_> =
            parameters.chain(self.symbols.iter().cloned().map(Scalar::symbol)).collect();
        flat.substitute(&values).expect("independent values make no denominator vanish")
    }

    pub fn flatten_polynomial(&self, f: &Poly) -> Poly {
        Poly::new(f.coefficients().iter().map(|c| self.flatten(c)).collect())
    }

    pub fn restore_polynomial(&self, f: &Poly) -> Poly {
        Poly::new(f.coefficients().iter().map(|c| self.restore(c)).collect())
    }

    /// The least common multiple of those denominators that are sums and hold a symbol.
    pub(super) fn common_denominator<'a>(&self, flat: impl Iterator<Item = &'a Scalar>) -> Scalar {
        let mut exponents = BTreeMap::new();
        for (factor, exponent) in flat.flat_map(Scalar::denominator_factors) {
            let has_symbol = factor.parameters().last().is_some_and(|&last| last >= self.offset);
            if has_symbol && factor.monomials().len() > 1 {
                let highest = exponents.entry(factor).or_insert(0);
                *highest = exponent.max(*highest);
            }
        }
        exponents.iter().fold(Scalar::ONE, |common, (factor, n)| &common * &factor.pow((*n).into()))
    }
}
