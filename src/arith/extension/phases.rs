//! Scalars that hold exponentials of imaginary numbers.

use std::collections::BTreeMap;

use num_integer::lcm;

use super::{Symbol, polynomial, quotient};
use crate::arith::Scalar;

fn half_turn() -> Symbol {
    Symbol::Exponential(&Scalar::i() * &Scalar::pi())
}

impl Scalar {
    /// Whether it is a sum that vanishes once exp(iπ) is known to be −1.
    pub(super) fn vanishes_by_half_turn(&self) -> bool {
        if !self.has_phases() {
            return false;
        }
        let half_turn = half_turn();
        let terms = self.terms().into_owned().into_iter().map(|(product, c)| {
            let c = if product.exponent(&half_turn).to_integer() % 2 == 0 { c } else { -&c };
            product.map_exponents(c, |symbol, e| if *symbol == half_turn { 0.into() } else { e })
        });
        Scalar::from_terms(terms).is_zero()
    }

    /// A sum with its roots of exp(iπ) as whole powers of one phase, unless it has none.
    pub(super) fn in_one_phase(&self) -> Option<Scalar> {
        let (half_turn, terms) = (half_turn(), self.terms());
        let index = terms.iter().fold(1, |n, term| lcm(n, *term.0.exponent(&half_turn).denom()));
        let phase = Symbol::Exponential(&half_turn.arguments()[0] / &index.into());
        let terms =
            terms.iter().map(|(product, c)| {
                let rest = product.map_exponents(c.clone(), |symbol, e| {
                    if *symbol == half_turn { 0.into() } else { e }
                });
                &Scalar::from_terms([rest])
                    * &Scalar::symbol_power(phase.clone(), product.exponent(&half_turn) * index)
            });
        (index > 1).then(|| Scalar::sum(terms))
    }

    pub fn has_phases(&self) -> bool {
        let terms = self
            .extended()
            .into_iter()
            .flat_map(|own| own.numerator.iter().chain(own.denominator.iter().flatten()));
        terms.flat_map(|term| term.0.powers()).any(|power| power.0.is_phase())
    }

    pub(super) fn conjugate_with_phases(&self) -> Scalar {
        let conjugate = |sum: &Scalar| {
            let terms = sum.terms().into_owned().into_iter().map(|(product, c)| {
                let c = if product.is_imaginary() { -&c } else { c };
                product.map_exponents(c, |symbol, e| if symbol.is_phase() { -e } else { e })
            });
            super::collect(terms)
        };
        match self.symbol_denominator() {
            None => polynomial(conjugate(self)),
            Some(below) => quotient(conjugate(self), conjugate(&below)),
        }
    }

    /// Its terms as Σ (a·cos θ + b·sin θ): each angle, which is not negative, with its a and b.
    pub fn waves(&self) -> BTreeMap<Scalar, [Scalar; 2]> {
        if !self.has_phases() {
            return BTreeMap::from([(Scalar::ZERO, [self.clone(), Scalar::ZERO])]);
        }
        let mut waves = BTreeMap::<Scalar, [Scalar; 2]>::new();
        for (product, coefficient) in self.terms().iter() {
            let angle = product.exponent_of_e().imaginary_part();
            let rest = product.map_exponents(coefficient.clone(), |symbol, e| {
                if symbol.is_phase() { 0.into() } else { e }
            });
            let (rest, is_negative) = (Scalar::from_terms([rest]), angle.has_minus());
            let wave = waves
                .entry(if is_negative { -&angle } else { angle })
                .or_insert([Scalar::ZERO, Scalar::ZERO]);
            wave[0] += &rest;
            wave[1] += &(&rest * &if is_negative { -&Scalar::i() } else { Scalar::i() });
        }
        waves
    }
}
