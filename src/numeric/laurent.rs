//! What digits cannot decide: the polar parts of terms at a point, and exact limits at 0.

use super::integrals::Integrals;
use super::taylor::rational_root;
use super::{Failure, Term, number};
use crate::arith::{Poly, Scalar};
use crate::limits;
use crate::series::Series;

/// p(point + step·s) + O(s^order).
fn substitute(p: &Poly, point: &Scalar, step: &Scalar, order: i64) -> Series {
    let line = Series::polynomial(&Poly::new(vec![point.clone(), step.clone()]));
    p.coefficients().iter().rev().fold(Series::unknown(order), |series, c| {
        limits::tick();
        Series::sum([&series.multiply(&line).truncate(order), &Series::constant(c.clone())])
    })
}

fn quotient(series: &Series, divisor: &Series) -> Series {
    limits::tick();
    series.divide(divisor).expect("a truncated series divides by a polynomial")
}

/// How often the denominator of `term` vanishes at `point`.
pub fn pole_order(term: &Term, point: &Scalar) -> usize {
    let vanishes = |factor: &Poly| rational_root(factor).as_ref() == Some(point);
    term.denominator.iter().filter(|(factor, _)| vanishes(factor)).map(|(_, power)| power).sum()
}

/// The rational factor of `term` at x = point + step·s, up to O(s).
fn expansion(term: &Term, point: &Scalar, step: &Scalar) -> Series {
    let order = pole_order(term, point) as i64 + 1;
    let numerator = substitute(&term.numerator, point, step, order);
    term.denominator.iter().fold(numerator, |series, (factor, power)| {
        let divisor = substitute(factor, point, step, order + 1);
        (0..*power).fold(series, |series, _| quotient(&series, &divisor))
    })
}

/// The coefficients of 1, 1/s, 1/s², … in the rational factor of `term` at x = point + step·s.
pub fn polar_part(term: &Term, point: &Scalar, step: &Scalar) -> Vec<Scalar> {
    let series = expansion(term, point, step);
    let known = |k: i64| series.coefficient(-k, 0).expect("the expansion has its constant term");
    (0..=pole_order(term, point) as i64).map(known).collect()
}

/// The limit at `point`, which is 0 unless the function is rational.
pub fn exact_limit(integrals: &Integrals, point: &Scalar) -> Result<Scalar, Failure> {
    let order = integrals.terms().map(|term| pole_order(term, point)).max().unwrap_or(0) as i64;
    let mut products = Vec::new();
    let mut add_terms = |index: usize, integral: &Series| {
        let terms = integrals.nodes[index].terms.iter();
        products.extend(terms.map(|term| expansion(term, point, &Scalar::ONE).multiply(integral)));
    };
    let one = Series::constant(Scalar::ONE).truncate(order + 1);
    add_terms(0, &one);
    integrals.traverse(one, |index, inner| {
        let letter = integrals.nodes[index].letter;
        let numerator = inner.shift(integrals.letters[letter].0 as i64);
        let pole = Series::polynomial(&integrals.pole_of(letter).monic);
        let integral = quotient(&numerator, &pole).integrate().truncate(order + 1);
        add_terms(index, &integral);
        integral
    });
    let sum = Series::sum(&products).truncate(1);
    let mut unbounded =
        sum.terms().iter().filter(|((k, logarithms), _)| *k != 0 || *logarithms > 0);
    if unbounded.any(|(_, c)| number::is_nonzero(c) == Some(true)) {
        return Err(Failure::Diverges);
    }
    Ok(sum.coefficient(0, 0).expect("every product has its constant term"))
}
