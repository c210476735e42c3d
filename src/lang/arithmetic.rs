//! Sums, products and powers of values.

use std::rc::Rc;

use super::{Interpreter, Value};
use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Node, Operator};
use crate::linear::Sum;
use crate::rings::Vector;

/// A value, its exponent, and where it came from.
pub(super) type Factor<'a> = (Value, i64, &'a Expr);

fn operand(value: &Value) -> Result<Value> {
    match value.plain() {
        plain @ (Value::Number(_) | Value::Element(_) | Value::Series(_)) => Ok(plain.clone()),
        _ => Err(value.mismatch("an element of the ring")),
    }
}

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
        let has_order = summands.iter().any(|summand| summand.1.call_of(Operator::ORDER).is_some());
        let mut values = Vec::with_capacity(summands.len());
        for (subtracted, summand) in summands {
            let written = if has_order { self.series_term(summand)? } else { None };
            let value = match written {
                Some(series) => Value::Series(series.into()),
                None => self.evaluate_as(summand, operand)?,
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
                Value::Series(s) => series.push(s.scale(&sign)),
                _ => element.add(&value.element()?, &sign),
            }
        }
        if element.terms().is_empty() && series.is_empty() {
            return Ok(Value::Number(number));
        }
        element.add(&Element::scalar(number), &Scalar::ONE);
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
            factors.push((this.evaluate_as(expr, operand)?, exponent, expr));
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
                    let radicand = self.settings.radicand.as_ref();
                    let name =
                        radicand.map_or("of the ring `radical`".into(), |p| format!("`{p}`"));
                    let hint = format!("only the radicand {name} also has half-integer powers");
                    exponent.blame(Diagnostic::error("an exponent must be an integer").hint(hint))
                })?;
                let radicand = self.evaluate(base)?;
                factors.push((self.square_root(&radicand)?, times(halves), base));
                Ok(())
            }
            _ => inner(self, expr, outer),
        }
    }

    fn multiply(&mut self, factors: &[Factor]) -> Result<Value> {
        let (mut number, mut base, mut nested) =
            (Scalar::ONE, Vec::<(Vector, i64)>::new(), Vec::new());
        let is_series = factors.iter().any(|factor| matches!(factor.0, Value::Series(_)));
        for (value, exponent, expr) in factors {
            match value {
                Value::Number(n) if n.is_zero() && *exponent < 0 => {
                    return Err(expr.blame(Diagnostic::division_by_zero()));
                }
                Value::Number(n) if *exponent < 0 => {
                    number = &number / &n.pow(exponent.unsigned_abs())
                }
                Value::Number(n) => number = &number * &n.pow(exponent.unsigned_abs()),
                Value::Element(element) if !is_series => match element.as_base() {
                    Some(vector) => base.push((vector, *exponent)),
                    None if *exponent < 0 => {
                        return Err(expr.blame(Diagnostic::error("only elements of the base ring can divide, and this has an integral or a new constant")
                            .hint("multiply the other side by it instead")));
                    }
                    None if *exponent == 1 => nested.push(element.clone()),
                    None => {
                        nested.push(self.closure.power(element, exponent.unsigned_abs())?.into())
                    }
                },
                _ => {}
            }
        }
        if is_series {
            return Ok(self.multiply_series(factors)?.scale(&number).into());
        }
        match &base[..] {
            [] => {}
            [(only, 1)] => nested.push(Element::embed(only).into()),
            _ => nested.push(Element::embed(&self.closure.ring.power_product(&base)?).into()),
        }
        let mut nested = nested.into_iter();
        let Some(first) = nested.next() else { return Ok(Value::Number(number)) };
        let product = nested
            .try_fold(first, |product, next| self.closure.multiply(&product, &next).map(Rc::new))?;
        Ok(if number.is_one() { Rc::unwrap_or_clone(product) } else { product.scale(&number) }
            .into())
    }

    pub(super) fn exponential(&mut self, g: &Value) -> Result<Value> {
        if matches!(g.plain(), Value::Number(n) if n.is_zero()) {
            return Ok(Value::Number(Scalar::ONE));
        }
        Ok(self.closure.exponential(&super::builtins::in_base_ring(g)?)?.into())
    }

    pub(super) fn square_root(&mut self, f: &Value) -> Result<Value> {
        match f.plain() {
            Value::Number(n) if n.is_zero() => Ok(f.clone()),
            Value::Number(n) if let Some(root) = n.fractional_power((1, 2).into()) => {
                Ok(Value::Number(root))
            }
            _ => Ok(self.closure.square_root(&super::builtins::in_base_ring(f)?)?.into()),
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
