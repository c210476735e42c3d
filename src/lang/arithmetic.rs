//! Sums, products and powers of values.

use super::value::Factor;
use super::{Interpreter, Value};
use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Node, Operator};
use crate::linear::Sum;

/// Whether `expr` can be zero only through a factor, and never fails to exist, so that dividing by
/// it is dividing by each of its factors.
fn is_plain_product(expr: &Expr) -> bool {
    match expr.node() {
        Node::Product(factors) => factors.iter().all(|factor| !factor.0),
        Node::Power(_, exponent) => {
            matches!(exponent.node(), Node::Number(n) if n.parse::<u32>().is_ok_and(|n| n > 0))
        }
        _ => false,
    }
}

impl Interpreter {
    pub(super) fn sum(&mut self, summands: &[(bool, Expr)]) -> Result<Value> {
        let order = summands.iter().find(|summand| summand.1.call_of(Operator::ORDER).is_some());
        let order = order.map(|order| self.evaluate(&order.1)).transpose()?;
        let mut values = Vec::with_capacity(summands.len());
        for (subtracted, summand) in summands {
            let value = match order.as_ref().and_then(Value::as_series) {
                Some(order) => self.beside_order(summand, order)?,
                None => self.evaluate_as(summand, Value::operand)?,
            };
            values.push((*subtracted, value));
        }
        self.add(&values)
    }

    /// The sum of values, each with whether it is subtracted.
    pub fn add(&mut self, summands: &[(bool, Value)]) -> Result<Value> {
        let (mut number, mut element, mut series) = (Scalar::ZERO, Sum::default(), Vec::new());
        for (subtracted, value) in summands {
            let sign = Scalar::from(if *subtracted { -1_i64 } else { 1 });
            match value.plain() {
                Value::Number(n) => number += &(n * &sign),
                Value::Series(s) => series.push(s.with(s.series.scale(&sign)).into()),
                _ => element.add(&value.element()?, &sign),
            }
        }
        if element.terms().is_empty() && series.is_empty() {
            return Ok(Value::Number(number));
        }
        element.add(&Element::from(number), &Scalar::ONE);
        if series.is_empty() {
            Ok(element.finish().into())
        } else {
            self.add_series(series, &element.finish())
        }
    }

    pub(super) fn product(&mut self, expr: &Expr) -> Result<Value> {
        let mut factors = Vec::new();
        self.gather(expr, 1, &mut factors)?;
        self.multiply(&factors)
    }

    /// Keeps the factors of a denominator apart, so that they are not multiplied out only to be
    /// factored again.
    fn gather<'a>(
        &mut self,
        expr: &'a Expr,
        outer: i64,
        factors: &mut Vec<Factor<'a>>,
    ) -> Result<()> {
        let mut inner = |this: &mut Interpreter, expr: &'a Expr, exponent: i64| {
            if exponent != 0 && is_plain_product(expr) {
                return this
                    .nested(|this| this.gather(expr, exponent, factors))
                    .map_err(|error| expr.blame(error));
            }
            let value = this.evaluate_as(expr, Value::operand)?;
            factors.push(Factor { value, exponent, expr: Some(expr) });
            Ok(())
        };
        match expr.node() {
            Node::Product(items) => items.iter().try_for_each(|(divides, item)| {
                inner(self, item, if *divides { -outer } else { outer })
            }),
            Node::Power(base, exponent) => {
                let power = self.evaluate_as(exponent, |value| {
                    value.number().map_err(|error| {
                        error.hint("an exponent is an integer; for e^x, write `exp(x)`")
                    })
                })?;
                let times = |n: i64| n.saturating_mul(outer).clamp(-i64::MAX, i64::MAX);
                if let Ok(n) = Value::Number(power.clone()).integer() {
                    return inner(self, base, times(same_parity(n, &power)));
                }
                let halves = Value::Number(&power + &power).integer().map_err(|_| {
                    let radicand = self.settings().radicand.as_ref();
                    let name =
                        radicand.map_or("of the ring `radical`".into(), |p| format!("`{p}`"));
                    let hint = format!("only the radicand {name} also has half-integer powers");
                    exponent.blame(Diagnostic::error("an exponent must be an integer").hint(hint))
                })?;
                let radicand = self.evaluate(base)?;
                let value = self.square_root(&radicand)?;
                factors.push(Factor { value, exponent: times(halves), expr: Some(base) });
                Ok(())
            }
            _ => inner(self, expr, outer),
        }
    }

    pub(super) fn times(&mut self, a: &Value, b: &Value) -> Result<Value> {
        self.multiply(&[Factor::new(a, 1), Factor::new(b, 1)])
    }

    pub(super) fn multiply(&mut self, factors: &[Factor]) -> Result<Value> {
        if factors.iter().any(|factor| factor.value.as_series().is_some()) {
            return self.multiply_series(factors);
        }
        match self.multiply_elements(factors) {
            Err(error) if error.cause == Cause::NoInverse && self.context.expansion.is_some() => {
                self.multiply_series(factors)
            }
            product => product,
        }
    }

    fn multiply_elements(&mut self, factors: &[Factor]) -> Result<Value> {
        let mut elements = Vec::with_capacity(factors.len());
        for factor in factors {
            let element = factor.value.element()?;
            self.closure()
                .require_divisor(&element, factor.exponent)
                .map_err(|error| factor.blame(error))?;
            elements.push((element, factor.exponent));
        }
        self.closure()
            .power_product(elements.iter().map(|(f, exponent)| (&**f, *exponent)))
            .map(Value::from)
    }

    pub(super) fn exponential(&mut self, g: &Value) -> Result<Value> {
        if matches!(g.plain(), Value::Number(n) if n.is_zero()) {
            return Ok(Value::Number(Scalar::ONE));
        }
        Ok(self.closure().exponential(&super::builtins::in_base_ring(g)?)?.into())
    }

    pub(super) fn square_root(&mut self, f: &Value) -> Result<Value> {
        match f.plain() {
            Value::Number(n) if n.is_zero() => Ok(f.clone()),
            Value::Number(n) if let Some(root) = n.fractional_power((1, 2).into()) => {
                Ok(Value::Number(root))
            }
            _ => Ok(self.closure().square_root(&super::builtins::in_base_ring(f)?)?.into()),
        }
    }
}

/// A clamped exponent keeps its parity, for the sake of −1.
fn same_parity(clamped: i64, exponent: &Scalar) -> i64 {
    if exponent.to_i64() == Some(clamped) {
        return clamped;
    }
    let is_odd = exponent.to_rational().is_some_and(|n| n.numer().bit(0));
    (clamped & !1) + i64::from(is_odd)
}
