//! Dense polynomials in one variable over the integers.
//!
//! Canonical form: coefficients ascend by degree and the last one is nonzero.

mod division;
mod gcd;
mod product;

use std::ops::{Add, Sub};

use dashu_int::IBig;
pub use gcd::chinese_remainder;

use super::integer::{self, balanced_residue, tick_if_long};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct IntPoly(Vec<IBig>);

impl IntPoly {
    pub fn new(mut coefficients: Vec<IBig>) -> IntPoly {
        while coefficients.last().is_some_and(IBig::is_zero) {
            coefficients.pop();
        }
        IntPoly(coefficients)
    }

    pub fn constant(value: IBig) -> IntPoly {
        IntPoly::new(vec![value])
    }

    pub fn from_residues(residues: &[u32]) -> IntPoly {
        residues.iter().map(|&c| IBig::from(c)).collect()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree, taken as 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn coefficients(&self) -> &[IBig] {
        &self.0
    }

    /// The leading coefficient of a nonzero polynomial.
    pub fn leading(&self) -> &IBig {
        &self.0[self.degree()]
    }

    /// The length of the longest coefficient.
    pub fn bits(&self) -> usize {
        self.0.iter().map(integer::bits).max().unwrap_or(0)
    }

    pub fn map(&self, change: impl Fn(&IBig) -> IBig) -> IntPoly {
        self.0.iter().inspect(|c| tick_if_long(c)).map(change).collect()
    }

    pub fn scale(&self, factor: &IBig) -> IntPoly {
        self.map(|c| c * factor)
    }

    /// With each coefficient replaced by its residue of least absolute value.
    pub fn modulo(&self, modulus: &IBig) -> IntPoly {
        self.map(|c| balanced_residue(c, modulus))
    }

    pub fn derivative(&self) -> IntPoly {
        self.0.iter().enumerate().skip(1).map(|(k, c)| c * k).collect()
    }

    /// The content of a nonzero polynomial, and the rest, whose leading coefficient is positive.
    pub fn primitive(self) -> (IBig, IntPoly) {
        let content = integer::content(self.0.iter().rev()) * self.leading().sign();
        let rest = if content.is_one() { self } else { self.map(|c| c / &content) };
        (content, rest)
    }

    fn combine(&self, other: &IntPoly, operation: impl Fn(&IBig, &IBig) -> IBig) -> IntPoly {
        let zero = IBig::ZERO;
        (0..self.0.len().max(other.0.len()))
            .map(|k| operation(self.0.get(k).unwrap_or(&zero), other.0.get(k).unwrap_or(&zero)))
            .collect()
    }
}

impl FromIterator<IBig> for IntPoly {
    fn from_iter<I: IntoIterator<Item = IBig>>(coefficients: I) -> IntPoly {
        IntPoly::new(coefficients.into_iter().collect())
    }
}

impl Add for &IntPoly {
    type Output = IntPoly;
    fn add(self, other: &IntPoly) -> IntPoly {
        self.combine(other, |a, b| a + b)
    }
}

impl Sub for &IntPoly {
    type Output = IntPoly;
    fn sub(self, other: &IntPoly) -> IntPoly {
        self.combine(other, |a, b| a - b)
    }
}
