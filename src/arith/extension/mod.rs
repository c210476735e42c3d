//! Scalars that hold symbols: algebraic numbers, π, and other periods.
//!
//! Canonical form: a sum of products of symbols with coefficients in Q(a, b, …), over a denominator
//! that is usually absent. A denominator has only whole exponents, no symbol divides it, its first
//! coefficient is 1, and it has no factor in common with the numerator.

mod arbitrary;
mod exponentials;
mod flattening;
mod functions;
mod parts;
mod phases;
mod product;
mod roots;
mod special;
mod symbol;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

pub use arbitrary::Arbitrary;
pub use flattening::Flattening;
pub use product::{Exponent, Product, Terms};
pub use special::{Definite, Integrand, Special};
pub use symbol::{Component, Integral, Symbol};

use super::{Poly, Scalar};
use crate::limits::{self, Limit};
use product::{collect, multiply};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Extended {
    denominator: Option<Terms>,
    numerator: Terms,
}

fn polynomial(mut terms: Terms) -> Scalar {
    match &terms[..] {
        [] => Scalar::ZERO,
        [(product, _)] if product.is_one() => terms.remove(0).1,
        _ => Extended { numerator: terms, denominator: None }.into(),
    }
}

/// Cancels a quotient whose denominator has only whole exponents.
fn quotient(numerator: Terms, denominator: Terms) -> Scalar {
    let (above, below) = (polynomial(numerator.clone()), polynomial(denominator));
    let flat = Flattening::new([&above, &below]);
    let reciprocal = flat.flatten(&below).inverse();
    let parts: Vec<_> = parts::by_radical(&numerator)
        .map(|(radical, part)| (radical, &flat.flatten(&polynomial(part)) * &reciprocal))
        .collect();
    let common = flat.common_denominator(parts.iter().map(|part| &part.1));
    let cleared = parts.iter().flat_map(|(radical, part)| {
        multiply(&vec![(radical.clone(), Scalar::ONE)], &flat.restore(&(part * &common)).terms())
    });
    let (numerator, denominator) = (collect(cleared), flat.restore(&common).terms().into_owned());
    let scale = denominator[0].1.inverse();
    match denominator.len() {
        1 => polynomial(scaled(&numerator, &scale)),
        _ => Scalar::from(Extended {
            numerator: scaled(&numerator, &scale),
            denominator: Some(scaled(&denominator, &scale)),
        }),
    }
}

fn scaled(terms: &Terms, factor: &Scalar) -> Terms {
    terms.iter().map(|(product, c)| (product.clone(), c * factor)).collect()
}

impl Extended {
    pub(super) fn is_negative(&self) -> bool {
        let first = self.numerator.iter().find(|term| !term.0.is_imaginary());
        first.unwrap_or(&self.numerator[0]).1.is_negative()
    }

    pub(super) fn bits(&self) -> u64 {
        let terms = self.numerator.iter().chain(self.denominator.iter().flatten());
        terms.map(|term| term.1.bits() + 64).sum()
    }

    /// Times a nonzero scalar without symbols.
    pub(super) fn scale(&self, factor: &Scalar) -> Scalar {
        let numerator = scaled(&self.numerator, factor);
        Extended { numerator, denominator: self.denominator.clone() }.into()
    }

    pub(super) fn inverse(&self) -> Scalar {
        let below = self.denominator.clone().unwrap_or_else(product::one);
        if let [(product, coefficient)] = &self.numerator[..] {
            let reciprocal = product.map_exponents(coefficient.inverse(), |_, exponent| -exponent);
            return polynomial(multiply(&below, &vec![reciprocal])).with_roots_reduced();
        }
        let conjugates = Poly::new(vec![polynomial(self.numerator.clone())]).conjugates();
        let conjugates = conjugates.map_or(Scalar::ONE, |conjugates| conjugates.leading());
        let (sum, below) = (polynomial(self.numerator.clone()), polynomial(below));
        let norm = &sum * &conjugates;
        // By a relation that the normal form lacks, one of the conjugates may be 0.
        if norm.is_zero() {
            if conjugates.is_zero() {
                limits::exceed(Limit::Degree);
            }
            return &below / &(&sum + &conjugates);
        } else if let Some(sum) = norm.vanishes_by_half_turn().then(|| sum.in_one_phase()).flatten()
        {
            return &below / &sum;
        }
        quotient((&below * &conjugates).terms().into_owned(), norm.terms().into_owned())
            .with_roots_reduced()
    }
}

impl Scalar {
    pub fn symbol(symbol: Symbol) -> Scalar {
        Scalar::symbol_power(symbol, 1.into())
    }

    pub fn symbol_power(symbol: Symbol, exponent: Exponent) -> Scalar {
        polynomial(vec![Product::power(symbol, exponent)])
    }

    pub fn i() -> Scalar {
        Scalar::symbol_power(Symbol::Radicand((-1_i64).into()), product::half())
    }

    pub fn pi() -> Scalar {
        Scalar::symbol(Symbol::Pi)
    }

    /// The sum of products with coefficients that hold no symbols.
    pub fn from_terms(terms: impl IntoIterator<Item = (Product, Scalar)>) -> Scalar {
        polynomial(collect(terms))
    }

    /// The terms above [`Scalar::symbol_denominator`].
    pub fn terms(&self) -> Cow<'_, Terms> {
        match self.extended() {
            Some(extended) => Cow::Borrowed(&extended.numerator),
            None => Cow::Owned(collect([(Product::default(), self.clone())])),
        }
    }

    /// The sum of products that it is divided by, if there is one.
    pub fn symbol_denominator(&self) -> Option<Scalar> {
        self.below().cloned().map(polynomial)
    }

    fn below(&self) -> Option<&Terms> {
        self.extended()?.denominator.as_ref()
    }

    /// The sum of many scalars, collected once.
    pub fn sum(summands: impl IntoIterator<Item = Scalar>) -> Scalar {
        let (mut terms, mut rest) = (Terms::new(), Scalar::ZERO);
        for summand in summands {
            match summand.extended() {
                Some(Extended { numerator, denominator: None }) => {
                    terms.extend_from_slice(numerator)
                }
                _ => rest += &summand,
            }
        }
        &Scalar::from_terms(terms) + &rest
    }

    pub(super) fn add_extended(&self, other: &Scalar) -> Scalar {
        let sum = |a: &Terms, b: &Terms| collect(a.iter().chain(b).cloned());
        let (a, b, one) = (self.terms(), other.terms(), product::one());
        match (self.below(), other.below()) {
            (None, None) => polynomial(sum(&a, &b)),
            (Some(c), Some(d)) if c == d => quotient(sum(&a, &b), c.clone()),
            (c, d) => {
                let (c, d) = (c.unwrap_or(&one), d.unwrap_or(&one));
                quotient(sum(&multiply(&a, d), &multiply(&b, c)), multiply(c, d))
            }
        }
    }

    pub(super) fn multiply_extended(&self, other: &Scalar) -> Scalar {
        let above = multiply(&self.terms(), &other.terms());
        match (self.below(), other.below()) {
            (None, None) => polynomial(above),
            (Some(c), Some(d)) => quotient(above, multiply(c, d)),
            (Some(c), None) | (None, Some(c)) => quotient(above, c.clone()),
        }
        .with_roots_reduced()
    }
}
