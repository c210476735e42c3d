//! Reading an expression as a series.

use super::arithmetic::MOST_VANISHING_ORDERS;
use super::{Expansion, Place};
use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Node, Operator};
use crate::lang::points::Reading;
use crate::lang::scope::Context;
use crate::lang::{Interpreter, Value};
use crate::limits::{self, Limit};
use crate::series::Series;

impl Interpreter {
    /// The series of each entry of `expr`, up to `precision` as far as that is known. What is no
    /// element, such as a quotient of logarithms, is computed in series, to more and more orders.
    pub(in crate::lang) fn expand(
        &mut self,
        expr: &Expr,
        place: &Place,
        precision: i64,
    ) -> Result<Value> {
        limits::require(Limit::Degree, precision.unsigned_abs() as f64);
        if let Place::Variable(approach) = place
            && *place != Place::ORIGIN
            && !self.is_discrete()
        {
            let variable = self.settings().variable.clone();
            return self.expand_at(
                expr,
                Reading { variable, approach: approach.clone(), side: None },
                precision,
            );
        }
        let (mut orders, mut best) = (precision.max(1), None);
        loop {
            let context =
                Context { expansion: Some((place.clone(), orders)), ..self.context.clone() };
            let value = match self.with_context(context, |this| this.evaluate(expr)) {
                Err(error) if error.cause == Cause::LowOrder && orders < MOST_VANISHING_ORDERS => {
                    orders *= 2;
                    continue;
                }
                value => value?,
            };
            let mut reached = precision;
            let series = value.map_entries(&mut |entry| {
                let expansion = match entry.as_series() {
                    Some(series) if series.place == *place => series.clone(),
                    Some(_) => {
                        return Err(Diagnostic::error(
                            "this is a series in another variable, or at another point",
                        )
                        .hint("expand the element that it came from"));
                    }
                    None => self.expand_element(&*entry.element()?, place, precision)?,
                };
                reached = reached.min(expansion.series.precision().unwrap_or(precision));
                Ok(expansion.with(expansion.series.truncate(precision)).into())
            });
            if reached == precision || best >= Some(reached) || series.is_err() {
                return series;
            }
            (orders, best) = (orders + precision - reached, Some(reached));
        }
    }

    /// A summand beside `order`. At 0, c·x^k·ln(x)^n does not go through the ring, which may have no
    /// x, no 1/x or other constants. So a printed series reads back in every ring and closure.
    pub(in crate::lang) fn beside_order(
        &mut self,
        expr: &Expr,
        order: &Expansion,
    ) -> Result<Value> {
        if order.place == Place::ORIGIN
            && self.context.reading.is_none()
            && let Some((c, power, logarithms)) = self.monomial(expr)?
        {
            return Ok(order
                .with(Series::monomial(Element::from(c), power, logarithms as u32))
                .into());
        }
        self.expand(expr, &order.place, order.series.precision().unwrap_or(0))
    }

    /// The c, k and n of c·x^k·ln(x)^n.
    pub(in crate::lang) fn monomial(&mut self, expr: &Expr) -> Result<Option<(Scalar, i64, i64)>> {
        let variable = &self.settings().variable;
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
                Err(_) => return self.as_constant(expr),
            },
            _ => return self.as_constant(expr),
        };
        let (mut scale, mut power, mut logarithms) = (Scalar::ONE, 0, 0);
        for (base, exponent) in powers {
            let Some((c, k, n)) = self.nested(|this| this.monomial(base))? else {
                return Ok(None);
            };
            if exponent < 0 && (c.is_zero() || n > 0) {
                return Ok(None);
            }
            limits::require(Limit::Degree, (k.abs().max(n) as f64 * exponent as f64).abs());
            scale = &scale * &c.power(exponent);
            (power, logarithms) = (power + k * exponent, logarithms + n * exponent);
        }
        Ok(Some((scale, power, logarithms)))
    }

    /// An error is left to `expand`, for which the expression may make sense.
    fn as_constant(&mut self, expr: &Expr) -> Result<Option<(Scalar, i64, i64)>> {
        Ok(self.evaluate(expr).and_then(|value| value.number()).ok().map(|number| (number, 0, 0)))
    }
}
