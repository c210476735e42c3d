//! Elements as the coefficients of series.

use super::{Closure, Element};
use crate::arith::Scalar;
use crate::diagnostic::Result;
use crate::series::{Coefficient, Ring};

impl Coefficient for Element {
    fn is_zero(&self) -> bool {
        self.is_empty()
    }

    fn accumulate(&mut self, other: &Element) {
        *self = match (self.as_scalar(), other.as_scalar()) {
            (Some(a), Some(b)) => (&a + &b).into(),
            _ => &*self + other,
        };
    }

    fn scale(&self, factor: &Scalar) -> Element {
        Element::scale(self, factor)
    }

    fn load(&self) -> u64 {
        self.iter().map(|term| term.1.load()).sum()
    }
}

impl Ring<Element> for Closure {
    fn product(&mut self, a: &Element, b: &Element) -> Result<Element> {
        match (a.as_scalar(), b.as_scalar()) {
            (Some(a), Some(b)) => Ok((&a * &b).into()),
            _ => self.multiply(a, b),
        }
    }

    fn reciprocal(&mut self, a: &Element) -> Result<Element> {
        self.power_product([(a, -1)])
    }
}
