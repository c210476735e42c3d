//! How a rational function is written.

use super::{Fractions, PartialFractions, polynomial, polynomial_part};
use crate::arith::{Poly, Scalar};
use crate::expr::{Names, Term};

impl Fractions {
    /// A Laurent polynomial is a sum of powers. Anything else is one fraction with a factored
    /// denominator, after its polynomial part if that is not constant. With parameters the
    /// polynomial part stays inside, since splitting it off would bring new denominators.
    pub fn terms(&self, f: &PartialFractions, names: &Names) -> Vec<Term> {
        let x = Poly::monomial(Scalar::ONE, 1);
        if f.iter().all(|(atom, _)| atom.order == 0 || *self.pole(atom.pole) == x) {
            let (powers, inverse_powers) =
                f.split_at(f.partition_point(|(atom, _)| atom.order == 0));
            let descending = powers.iter().rev().chain(inverse_powers);
            let exponent = |atom: &super::Atom| atom.power as i64 - atom.order as i64;
            return descending
                .map(|(a, c)| names.term(c).with_power(names.x(), exponent(a)))
                .collect();
        }
        let mut whole = polynomial_part(f);
        let has_parameters = f.iter().any(|(atom, c)| {
            !(c.is_rational()
                && self.pole(atom.pole).coefficients().iter().all(Scalar::is_rational))
        });
        if whole.degree() == 0 || has_parameters {
            whole = Poly::zero();
        }
        let rest = if whole.is_zero() {
            self.quotient(f)
        } else {
            self.quotient(&(f - &polynomial(&whole)))
        };
        let mut terms = names.polynomial(&whole, 0);
        terms.push(names.fraction(&rest.numerator, &rest.denominator));
        terms
    }
}
