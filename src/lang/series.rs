//! Arithmetic that mixes series with exact elements.

use super::arithmetic::Factor;
use super::{Interpreter, Value};
use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::Result;
use crate::expr::{Expr, Node, Operator};
use crate::limits::{self, Limit};
use crate::series::Series;

/// How far to look for the first term of an element. Giving up only costs precision.
const MOST_VANISHING_ORDERS: i64 = 256;

impl Interpreter {
    /// Reads c·x^k·ln(x)^n as a series without going through the ring, which may have no x, no 1/x
    /// or other constants. That is what lets a printed series read back in every ring and closure.
    pub(super) fn series_term(&mut self, expr: &Expr) -> Result<Option<Series>> {
        let term = self.series_factor(expr)?;
        Ok(term.map(|(c, power, logarithms)| Series::monomial(c, power, logarithms as u32)))
    }

    fn series_factor(&mut self, expr: &Expr) -> Result<Option<(Scalar, i64, i64)>> {
        let variable = &self.settings.variable;
        let is_x = |expr: &Expr| expr.is_name(variable) && self.bound(variable).is_none();
        if is_x(expr) {
            return Ok(Some((Scalar::ONE, 1, 0)));
        }
        if matches!(expr.call_of(Operator::LN), Some([argument]) if is_x(argument)) {
            return Ok(Some((Scalar::ONE, 0, 1)));
        }
        let powers: Vec<_> = match expr.node() {
            Node::Product(factors) => factors
                .iter()
                .map(|(divides, factor)| (factor, if *divides { -1 } else { 1 }))
                .collect(),
            Node::Power(base, exponent) => match self.evaluate(exponent)?.integer() {
                Ok(exponent) => vec![(base, exponent)],
                Err(_) => return Ok(None),
            },
            _ => return Ok(self.evaluate(expr)?.number().ok().map(|number| (number, 0, 0))),
        };
        let (mut scale, mut power, mut logarithms) = (Scalar::ONE, 0, 0);
        for (base, exponent) in powers {
            let Some((c, k, n)) = self.nested(|this| this.series_factor(base))? else {
                return Ok(None);
            };
            if exponent < 0 && (c.is_zero() || n > 0) {
                return Ok(None);
            }
            limits::require(Limit::Degree, (k.abs().max(n) as f64 * exponent as f64).abs());
            scale =
                &scale * &if exponent < 0 { c.inverse() } else { c }.pow(exponent.unsigned_abs());
            (power, logarithms) = (power + k * exponent, logarithms + n * exponent);
        }
        Ok(Some((scale, power, logarithms)))
    }

    pub(super) fn add_series(&mut self, mut series: Vec<Series>, exact: &Element) -> Result<Value> {
        let precision = series.iter().filter_map(Series::precision).min().unwrap_or(0);
        series.push(match exact.as_scalar() {
            Some(number) => Series::constant(number),
            None => self.closure.series(exact, precision)?,
        });
        Ok(Series::sum(&series).into())
    }

    /// The series of `f` to `orders` orders from its first term.
    fn leading_orders(&mut self, f: &Element, orders: i64) -> Result<Series> {
        let floor = self.closure.series_floor(f)?;
        let mut reach = 1;
        loop {
            let probe = self.closure.series(f, floor + reach)?;
            if !probe.vanishes() || reach >= MOST_VANISHING_ORDERS {
                return self.closure.series(f, probe.valuation().unwrap_or(floor) + orders);
            }
            reach *= 2;
        }
    }

    /// The product of the factors that are not numbers.
    pub(super) fn multiply_series(&mut self, factors: &[Factor]) -> Result<Series> {
        let known_orders = factors.iter().filter_map(|factor| match &factor.0 {
            Value::Series(series) => Some(series.precision()? - series.valuation()?),
            _ => None,
        });
        let orders = known_orders.min().unwrap_or(0).max(1);
        let mut product = Series::constant(Scalar::ONE);
        for (value, exponent, expr) in factors {
            let series = match value {
                Value::Series(series) => series.pow(exponent.unsigned_abs()),
                Value::Element(element) => {
                    self.leading_orders(element, orders)?.pow(exponent.unsigned_abs())
                }
                _ => continue,
            };
            product = if *exponent < 0 {
                product.divide(&series).map_err(|error| expr.blame(error))?
            } else {
                product.multiply(&series)
            };
        }
        // Only a series to the power 0 is exact.
        Ok(if product.precision().is_none() { product.truncate(orders) } else { product })
    }
}
