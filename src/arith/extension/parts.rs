//! Taking extended scalars apart: their symbols, their real parts, and their conjugates.

use std::collections::BTreeMap;

use num_integer::Integer;

use super::{Component, Product, Symbol, Terms, collect};
use crate::arith::{Poly, Scalar};
use crate::limits::{self, Limit};

/// The fractional parts of the products that occur, each with the terms that multiply it.
pub(super) fn by_radical(terms: &Terms) -> impl Iterator<Item = (Product, Terms)> {
    let mut parts = BTreeMap::<Product, Terms>::new();
    for (product, coefficient) in terms {
        let (radical, _) = product.map_exponents(Scalar::ONE, |_, e| e - e.floor());
        let whole = product.map_exponents(coefficient.clone(), |_, e| e.floor());
        parts.entry(radical).or_default().push(whole);
    }
    parts.into_iter().map(|(radical, part)| (radical, collect(part)))
}

impl Scalar {
    /// The symbols that occur, in order.
    pub fn symbols(&self) -> Vec<&Symbol> {
        let Some(extended) = self.extended() else { return Vec::new() };
        let terms = extended.numerator.iter().chain(extended.denominator.iter().flatten());
        let mut symbols: Vec<_> = terms.flat_map(|t| t.0.powers().map(|power| power.0)).collect();
        symbols.sort();
        symbols.dedup();
        symbols
    }

    /// Whether it lies in a field of radicals over Q(a, b, …), where a normal form that is not 0
    /// is not zero.
    pub fn is_algebraic(&self) -> bool {
        self.symbols().iter().all(|symbol| matches!(symbol, Symbol::Radicand(_)))
    }

    /// The sum of those terms whose product passes `test`.
    fn select(&self, test: impl Fn(&Product) -> bool) -> Scalar {
        if !self.has_symbols() {
            return if test(&Product::default()) { self.clone() } else { Scalar::ZERO };
        }
        let kept = Scalar::from_terms(self.terms().iter().filter(|term| test(&term.0)).cloned());
        self.symbol_denominator().map_or(kept.clone(), |below| &kept / &below)
    }

    /// For real parameters, as are the next four.
    pub fn is_real(&self) -> bool {
        if self.has_phases() {
            return *self == self.conjugate();
        }
        self.extended().is_none_or(|own| own.numerator.iter().all(|term| !term.0.is_imaginary()))
    }

    pub fn real_part(&self) -> Scalar {
        if self.has_phases() {
            return &(self + &self.conjugate()) * &Scalar::ratio(1, 2);
        }
        self.select(|product| !product.is_imaginary())
    }

    pub fn imaginary_part(&self) -> Scalar {
        if !self.has_symbols() {
            return Scalar::ZERO;
        }
        &(self - &self.real_part()) * &-&Scalar::i()
    }

    pub fn component(&self, component: Component) -> Scalar {
        if component == Component::Real { self.real_part() } else { self.imaginary_part() }
    }

    pub fn conjugate(&self) -> Scalar {
        if self.has_phases() {
            return self.conjugate_with_phases();
        }
        &self.real_part() - &self.select(Product::is_imaginary)
    }
}

/// How many roots of sums stand inside each other.
fn nesting(symbol: &Symbol) -> usize {
    let inner = |sum: &Scalar| sum.symbols().into_iter().map(nesting).max().unwrap_or(0);
    symbol.radicand().map_or(0, |sum| 1 + inner(sum))
}

impl Poly {
    /// A symbol with a fractional exponent, and the common denominator of its exponents.
    fn root_in_use(&self) -> Option<(Symbol, i64)> {
        let terms: Vec<_> = self.coefficients().iter().filter_map(Scalar::extended).collect();
        let products = || terms.iter().flat_map(|own| &own.numerator).map(|term| &term.0);
        // A root of a sum has no conjugates of its own once the roots inside it have moved.
        let roots = products().flat_map(Product::powers).filter(|p| !p.1.is_integer());
        let (symbol, _) = roots.min_by_key(|root| std::cmp::Reverse(nesting(root.0)))?;
        let index = products().fold(1, |n, product| n.lcm(product.exponent(symbol).denom()));
        Some((symbol.clone(), index))
    }

    /// Whether a coefficient holds a root, such as √2 or i.
    pub fn has_roots(&self) -> bool {
        self.root_in_use().is_some()
    }

    /// The product of its conjugates, by which it multiplies to a polynomial without roots. Nothing
    /// if it has none already.
    ///
    /// A root of prime order goes at a time. The method of Faddeev and LeVerrier gets the product
    /// from traces, which need no roots of unity.
    pub fn conjugates(&self) -> Option<Poly> {
        self.root_in_use()?;
        let (mut norm, mut conjugates) = (self.clone(), Poly::one());
        while let Some((symbol, index)) = norm.root_in_use() {
            limits::require(Limit::Degree, index as f64);
            let order = (2..=index).find(|prime| index % prime == 0).unwrap_or(index);
            let is_fixed = |p: &Product| (p.exponent(&symbol) * (index / order)).is_integer();
            let mut cofactor = Poly::one();
            for k in 1..order {
                limits::tick();
                let next = &norm * &cofactor;
                let fixed = next.coefficients().iter().map(|c| c.select(is_fixed)).collect();
                cofactor = &next - &Poly::new(fixed).scale(&Scalar::ratio(order, k));
            }
            (norm, conjugates) = (&norm * &cofactor, &conjugates * &cofactor);
        }
        Some(conjugates)
    }
}
