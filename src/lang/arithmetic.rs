//! Sums, products and powers of values.

use super::value::Factor;
use super::{Interpreter, Value};
use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::{Cause, Result};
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

fn is_list(value: &Value) -> bool {
    matches!(value.plain(), Value::List(_))
}

fn operand(value: &Value) -> Result<Value> {
    if is_list(value) { Ok(value.plain().clone()) } else { value.operand() }
}

impl Interpreter {
    pub(super) fn sum(&mut self, summands: &[(bool, Expr)]) -> Result<Value> {
        let order = summands.iter().find(|summand| summand.1.call_of(Operator::ORDER).is_some());
        let order = order.map(|order| self.evaluate(&order.1)).transpose()?;
        let mut values = Vec::with_capacity(summands.len());
        for (subtracted, summand) in summands {
            let value = match order.as_ref().and_then(Value::as_series) {
                Some(order) => self.beside_order(summand, order)?,
                None if summands.len() == 1 => self.evaluate_as(summand, |value| {
                    value.point().map(Value::from).or_else(|_| operand(value))
                })?,
                None => self.evaluate_as(summand, operand)?,
            };
            values.push((*subtracted, value));
        }
        self.add(&values)
    }

    /// The sum of values, each with whether it is subtracted.
    pub fn add(&mut self, summands: &[(bool, Value)]) -> Result<Value> {
        if let [(subtracted, Value::Infinity { is_negative })] = summands {
            return Ok(Value::Infinity { is_negative: subtracted != is_negative });
        } else if summands.iter().any(|summand| is_list(&summand.1)) {
            return self.add_lists(summands);
        }
        let (mut number, mut element, mut series) = (Scalar::ZERO, Sum::default(), Vec::new());
        let mut numbers = Vec::new();
        for (subtracted, value) in summands {
            let sign = Scalar::from(if *subtracted { -1_i64 } else { 1 });
            match value.plain() {
                Value::Number(n) if n.has_symbols() => numbers.push(n * &sign),
                Value::Number(n) => number += &(n * &sign),
                Value::Series(s) => series.push(s.with(s.series.scale(&sign)).into()),
                _ => element.add(&value.element()?, &sign),
            }
        }
        number += &Scalar::sum(numbers);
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
                let start = factors.len();
                this.nested(|this| this.gather(expr, exponent, factors))
                    .map_err(|error| expr.blame(error))?;
                // Matrices do not commute, so a power of their product is taken as a whole.
                if exponent == 1
                    || factors[start..].iter().filter(|factor| is_list(&factor.value)).count() < 2
                {
                    return Ok(());
                }
                factors.truncate(start);
            }
            let value = this.evaluate_as(expr, operand)?;
            factors.push(Factor { value, exponent, expr: Some(expr) });
            Ok(())
        };
        match expr.node() {
            Node::Product(items) => items.iter().try_for_each(|(divides, item)| {
                inner(self, item, if *divides { -outer } else { outer })
            }),
            Node::Power(base, exponent) => {
                let power = self.evaluate_as(exponent, Value::operand)?;
                if let (Ok(n), Ok(exact)) = (power.integer(), power.number()) {
                    let times = same_parity(n, &exact).saturating_mul(outer);
                    return inner(self, base, times.clamp(-i64::MAX, i64::MAX));
                }
                let value = self.evaluate_as(base, Value::operand)?;
                let is_root = power.number().is_ok_and(|n| (&n + &n).to_i64().is_some());
                let value = self
                    .power(&value, &power)
                    .map_err(|error| if is_root { error } else { exponent.blame(error) })?;
                factors.push(Factor { value, exponent: outer, expr: Some(base) });
                Ok(())
            }
            _ => inner(self, expr, outer),
        }
    }

    pub(super) fn times(&mut self, a: &Value, b: &Value) -> Result<Value> {
        self.multiply(&[Factor::new(a, 1), Factor::new(b, 1)])
    }

    pub(super) fn multiply(&mut self, factors: &[Factor]) -> Result<Value> {
        if factors.iter().any(|factor| is_list(&factor.value)) {
            return self.multiply_lists(factors);
        } else if factors.iter().any(|factor| factor.value.as_series().is_some()) {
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
}

/// A clamped exponent keeps its parity, for the sake of −1.
fn same_parity(clamped: i64, exponent: &Scalar) -> i64 {
    if exponent.to_i64() == Some(clamped) {
        return clamped;
    }
    let is_odd = exponent.to_rational().is_some_and(|n| n.numer().bit(0));
    (clamped & !1) + i64::from(is_odd)
}
