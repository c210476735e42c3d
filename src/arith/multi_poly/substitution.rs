//! Singling out a variable, and substituting for variables.

use dashu_int::IBig;

use super::{MultiPoly, Term};
use crate::arith::int_poly::IntPoly;
use crate::arith::integer::tick_if_long;

/// The value of a term at a point, leaving out the variable `skipped`.
fn value((monomial, coefficient): &Term, point: &[i64], skipped: Option<usize>) -> IBig {
    let powers = monomial.powers().filter(|&(v, _)| Some(v) != skipped);
    let value = powers.map(|(v, e)| IBig::from(point[v]).pow(e as usize)).product::<IBig>();
    tick_if_long(&value);
    value * coefficient
}

impl MultiPoly {
    /// The coefficients of the powers of a variable, in ascending order.
    pub fn coefficients_in(&self, variable: usize) -> Vec<MultiPoly> {
        let length = self.degrees().exponent(variable) as usize + 1;
        let mut coefficients = vec![MultiPoly::default(); length];
        for (monomial, c) in &self.0 {
            let term = (monomial.with_exponent(variable, 0), c.clone());
            coefficients[monomial.exponent(variable) as usize].0.push(term);
        }
        coefficients
    }

    pub fn from_coefficients(coefficients: &[MultiPoly], variable: usize) -> MultiPoly {
        MultiPoly::from_terms(coefficients.iter().zip(0..).flat_map(|(coefficient, k)| {
            coefficient.0.iter().map(move |(m, c)| (m.with_exponent(variable, k), c.clone()))
        }))
    }

    pub fn derivative(&self, variable: usize) -> MultiPoly {
        let terms = self.0.iter().filter_map(|(monomial, c)| {
            let exponent = monomial.exponent(variable);
            Some((monomial.with_exponent(variable, exponent.checked_sub(1)?), c * exponent))
        });
        MultiPoly(terms.collect())
    }

    pub fn evaluate(&self, point: &[i64]) -> IBig {
        self.0.iter().map(|term| value(term, point, None)).sum()
    }

    /// The polynomial in one variable that is left when the others take their values at a point.
    pub fn image(&self, variable: usize, point: &[i64]) -> IntPoly {
        let mut image = vec![IBig::ZERO; self.degrees().exponent(variable) as usize + 1];
        for term in &self.0 {
            image[term.0.exponent(variable) as usize] += value(term, point, Some(variable));
        }
        IntPoly::new(image)
    }
}
