//! Scalars as functions of the parameters. Of the symbols, only roots and exponentials vary here.

use super::{Scalar, View};
use crate::arith::Poly;
use crate::arith::multi_poly::MultiPoly;

/// By Horner's rule in the last parameter that changes, among those that `values` has.
fn value(f: &MultiPoly, values: &[Scalar]) -> Scalar {
    let changes =
        |&(v, _): &(usize, u32)| values.get(v).is_some_and(|new| *new != Scalar::parameter(v));
    let Some((last, _)) = f.degrees().powers().filter(changes).last() else {
        return f.clone().into();
    };
    let coefficients = f.coefficients_in(last);
    let mut present =
        coefficients.iter().enumerate().filter(|(k, c)| *k == 0 || !c.is_zero()).rev();
    let first = present.next().map_or((0, Scalar::ZERO), |(k, c)| (k, value(c, values)));
    let step = |(above, sum): (usize, Scalar), (k, c): (usize, &MultiPoly)| {
        (k, &(&sum * &values[last].pow((above - k) as u64)) + &value(c, values))
    };
    present.fold(first, step).1
}

impl Scalar {
    /// The indices of the parameters that occur, also inside symbols, in ascending order.
    pub fn parameters(&self) -> Vec<usize> {
        let mut indices: Vec<usize> = match self.view() {
            View::Number(_) => return Vec::new(),
            View::Fraction(f) => {
                let parts = f.denominator().iter().map(|(p, _)| &**p).chain([f.numerator()]);
                parts.flat_map(|p| p.degrees().powers().map(|v| v.0).collect::<Vec<_>>()).collect()
            }
            View::Extended(_) => {
                let (terms, below) = (self.terms(), self.symbol_denominator());
                let inner = self.symbols().into_iter().flat_map(|symbol| symbol.arguments());
                let parts = terms.iter().map(|term| &term.1).chain(&below).chain(inner);
                parts.flat_map(Scalar::parameters).collect()
            }
        };
        indices.sort_unstable();
        indices.dedup();
        indices
    }

    /// With the first parameters replaced by `values`, unless a denominator vanishes.
    pub fn substitute(&self, values: &[Scalar]) -> Option<Scalar> {
        let over = |above: Scalar, below: Scalar, exponent: u32| {
            (!below.is_zero()).then(|| &above * &below.power(-i64::from(exponent)))
        };
        match self.view() {
            View::Number(_) => Some(self.clone()),
            View::Fraction(f) => {
                let above = &value(f.numerator(), values) * &f.scale().clone().into();
                let mut below = f.denominator().iter();
                below.try_fold(above, |above, (p, n)| over(above, value(p, values), *n))
            }
            View::Extended(_) => {
                // A denominator is scaled by its first coefficient, which may vanish harmlessly.
                let below = self.symbol_denominator().unwrap_or(Scalar::ONE);
                let scale = below.denominator_of_coefficients();
                let image = |sum: &Scalar| {
                    let terms = sum.terms().into_owned().into_iter().map(|(product, c)| {
                        let product = product.substitute(values)?;
                        Some(&product * &(&c * &scale).substitute(values)?)
                    });
                    Some(Scalar::sum(terms.collect::<Option<Vec<_>>>()?))
                };
                over(image(self)?, image(&below)?, 1)
            }
        }
    }

    /// The least polynomial in the parameters that clears the coefficients of its terms.
    fn denominator_of_coefficients(&self) -> Scalar {
        self.terms().iter().fold(Scalar::ONE, |common, (_, coefficient)| {
            let missing = (coefficient * &common).denominator_factors();
            missing.iter().fold(common, |common, (p, n)| &common * &p.pow((*n).into()))
        })
    }

    /// A numerator and a denominator that are polynomials in the parameters.
    pub fn as_quotient(&self) -> (Scalar, Scalar) {
        let below = self.symbol_denominator().unwrap_or(Scalar::ONE);
        let below = &below * &below.denominator_of_coefficients();
        let below = &below * &(self * &below).denominator_of_coefficients();
        (self * &below, below)
    }

    /// The factors of its denominator that hold a parameter.
    pub fn divisors(&self) -> Vec<Scalar> {
        let mut divisors: Vec<_> = match self.view() {
            View::Number(_) => return Vec::new(),
            View::Fraction(_) => self.denominator_factors().into_iter().map(|f| f.0).collect(),
            View::Extended(_) => vec![self.as_quotient().1],
        };
        divisors.retain(|divisor| !divisor.parameters().is_empty());
        divisors
    }

    /// A polynomial in the parameters, as one in this parameter.
    pub fn polynomial_in(&self, index: usize) -> Poly {
        let mut coefficients = Vec::new();
        for (product, coefficient) in self.terms().iter() {
            let Some(f) = coefficient.fraction() else { continue };
            for (k, part) in f.numerator().coefficients_in(index).into_iter().enumerate() {
                coefficients.resize(coefficients.len().max(k + 1), Vec::new());
                coefficients[k]
                    .push((product.clone(), &Scalar::from(part) * &f.scale().clone().into()));
            }
        }
        Poly::new(coefficients.into_iter().map(Scalar::from_terms).collect())
    }

    /// The derivative by a parameter.
    pub fn derivative(&self, index: usize) -> Scalar {
        match self.view() {
            View::Number(_) => Scalar::ZERO,
            View::Fraction(f) => {
                let above = Scalar::from(f.numerator().clone());
                let slope = |p: &MultiPoly| Scalar::from(p.derivative(index));
                let rates = f.denominator().iter().map(|(p, n)| {
                    &(&slope(p) * &Scalar::from(i64::from(*n))) / &MultiPoly::clone(p).into()
                });
                let below = self.denominator_factors().into_iter();
                let unit = below.fold(f.scale().clone().into(), |unit: Scalar, (p, n)| {
                    &unit * &p.power(-i64::from(n))
                });
                &(&slope(f.numerator()) - &(&above * &Scalar::sum(rates))) * &unit
            }
            View::Extended(_) => {
                let terms = self.terms().into_owned().into_iter();
                let slope = Scalar::sum(terms.map(|(product, c)| {
                    let rate = &c.derivative(index) + &(&c * &product.rate(index));
                    &rate * &Scalar::from_terms([(product, Scalar::ONE)])
                }));
                self.symbol_denominator().map_or(slope.clone(), |below| {
                    &(&slope - &(self * &below.derivative(index))) / &below
                })
            }
        }
    }
}
