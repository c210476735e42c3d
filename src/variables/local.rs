//! The series of an integrand in its first variable.

use super::context::Context;
use super::expansion::{Expansion, Order};
use super::fibre::restrict;
use super::space::{Space, apply};
use super::terms::Integrand;
use crate::arith::{Poly, Scalar};
use crate::diagnostic::Result;
use crate::limits::{self, Limit};
use crate::series::Series;

/// The order of a nonzero polynomial at 0, and the rest with the constant term 1.
fn valuation_and_unit(f: &Poly) -> (i64, Poly) {
    let order = f.coefficients().iter().take_while(|c| c.is_zero()).count();
    let rest = Poly::new(f.coefficients()[order..].to_vec());
    (order as i64, rest.scale(&f.coefficient(order).inverse()))
}

/// The series of a rational function, below the order `precision`.
fn laurent(f: &Scalar, variable: usize, precision: i64) -> Result<Series> {
    let (unit, numerator) = f.split_in(variable);
    let x = Scalar::parameter(variable);
    let mut poles = f.denominator_factors();
    poles.retain(|(p, _)| p.degree_in(variable) > 0);
    let order = poles.iter().find(|pole| pole.0 == x).map_or(0, |pole| i64::from(pole.1));
    limits::require(Limit::Degree, (precision + order) as f64);
    let mut series = Series::polynomial(&numerator).truncate(precision + order);
    for (p, exponent) in poles.iter().filter(|pole| pole.0 != x) {
        let divisor = Series::polynomial(&p.split_in(variable).1);
        series = (0..*exponent).try_fold(series, |series, _| series.divide(&divisor))?;
    }
    Ok(series.scale(&unit).shift(-order))
}

impl Context<'_> {
    /// The coefficients that are not 0, below the order `precision`.
    pub(super) fn series(
        &mut self,
        f: &Integrand,
        precision: i64,
    ) -> Result<Vec<(Order, Integrand)>> {
        let variable = self.alphabet.order[0];
        let letters = f.space.letters().into_iter().map(|letter| {
            let (valuation, unit) =
                valuation_and_unit(&self.alphabet.polynomial(letter).split_in(variable).1);
            (letter, valuation, unit)
        });
        let mut expansion = Expansion::new(&f.space, letters);
        for (coefficient, function) in &f.terms {
            for ((power, _), c) in laurent(coefficient, variable, precision)?.terms() {
                expansion.add(c, power.whole, function, precision - 1);
            }
        }
        let mut target = Space::default();
        let starts = restrict(&mut self.alphabet, &f.space, variable, &mut target);
        let orders = expansion.orders.into_iter().map(|(order, terms)| {
            let terms = terms.into_iter().map(|(c, f)| (c, apply(&starts, &f)));
            (order, Integrand::new(&target, terms.collect()))
        });
        Ok(orders.filter(|(_, coefficient)| !coefficient.terms.is_empty()).collect())
    }
}
