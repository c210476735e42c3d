//! The whole part of an exponent.

use num_traits::ToPrimitive;

use super::Scalar;
use crate::arith::{Poly, Symbol};

/// Floating point is trusted only this far from an integer.
const MARGIN: f64 = 1e-6;
const LARGEST: i64 = 1 << 30;

impl Scalar {
    /// The floor of a real number with a [`Scalar::rough_value`]. Parameters are small, so with them
    /// it is that of the constant term. Either way, adding 1 adds 1.
    pub fn floor(&self) -> Option<i64> {
        let floor = match (self.to_rational(), self.parameters().first()) {
            (Some(number), _) => number.floor().to_integer().to_i64()?,
            _ if !self.is_real() => return None,
            (_, Some(&index)) => return self.constant_term_in(index)?.floor(),
            _ => {
                let value = Some(self.rough_value()?).filter(|v| (v - v.round()).abs() > MARGIN)?;
                value.floor() as i64
            }
        };
        (floor.abs() < LARGEST).then_some(floor)
    }

    fn constant_term_in(&self, index: usize) -> Option<Scalar> {
        if self.symbols().iter().any(|own| own.parameters().any(|own| own == index)) {
            let mut values: Vec<_> = (0..=index).map(Scalar::parameter).collect();
            values[index] = Scalar::ZERO;
            return self.substitute(&values).filter(|_| self.functions().is_empty());
        }
        let [above, below] =
            <[_; 2]>::from(self.as_quotient()).map(|part| part.polynomial_in(index));
        let order = below.coefficients().iter().position(|c| !c.is_zero())?;
        let unit = Poly::new(below.coefficients()[order..].into());
        let inverse = unit.inverse_modulo(&Poly::monomial(Scalar::ONE, order + 1))?;
        Some((&above * &inverse).coefficient(order))
            .filter(|term| !term.parameters().contains(&index))
    }

    /// Of a number made of roots, π, logarithms and exponentials. Parameters count as 0.
    pub fn rough_value(&self) -> Option<f64> {
        if let Some(&index) = self.parameters().first() {
            return self.constant_term_in(index)?.rough_value();
        }
        let mut sum = 0.0;
        for (product, coefficient) in self.terms().iter() {
            let mut term = coefficient.to_rational()?.to_f64()?;
            for (symbol, exponent) in product.powers() {
                let base = match symbol {
                    Symbol::Radicand(base) => base.rough_value().filter(|base| *base > 0.0)?,
                    Symbol::Pi => std::f64::consts::PI,
                    Symbol::Logarithm(argument) => argument.rough_value()?.ln(),
                    Symbol::Exponential(argument) => argument.rough_value()?.exp(),
                    _ => return None,
                };
                term *= base.powf(exponent.to_f64()?);
            }
            sum += Some(term).filter(|term| term.abs() < LARGEST as f64)?;
        }
        self.symbol_denominator().map_or(Some(sum), |below| Some(sum / below.rough_value()?))
    }
}
