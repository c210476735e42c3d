//! Equality, order and assertions.

use super::approximation::compare_intervals;
use super::{Interpreter, Value};
use crate::arith::Scalar;
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Comparison, Expr, Node};

fn interval(value: &Value) -> Result<(Scalar, Scalar)> {
    match value.plain() {
        Value::Number(number) if number.is_rational() => Some((number.clone(), Scalar::ZERO)),
        Value::Decimal(decimal) => decimal.interval(),
        _ => None,
    }
    .ok_or_else(|| value.mismatch("a real number").hint("only `==` and `!=` compare other values"))
}

impl Value {
    /// Equality of normal forms. An approximation equals the decimal that it prints as.
    pub fn equals(&self, other: &Value) -> Result<bool> {
        let is_exact = |value: &Value| {
            matches!(value, Value::Number(_) | Value::Element(_) | Value::Series(_))
        };
        Ok(match (self.plain(), other.plain()) {
            (Value::Number(a), Value::Number(b)) => a == b,
            (Value::Element(a), Value::Element(b)) => a == b,
            (Value::Series(a), Value::Series(b)) => a == b,
            (Value::Bool(a), Value::Bool(b)) => a == b,
            (Value::Text(a), Value::Text(b)) => a == b,
            (Value::Decimal(a), Value::Decimal(b)) => a == b,
            (Value::Decimal(a), Value::Number(b)) | (Value::Number(b), Value::Decimal(a)) => {
                a.interval().is_some_and(|(printed, _)| printed == *b)
            }
            (Value::List(a), Value::List(b)) => {
                a.len() == b.len()
                    && a.iter().zip(b.iter()).all(|(a, b)| a.equals(b).unwrap_or(false))
            }
            (Value::Table(a), Value::Table(b)) => {
                a.headers.equals(&b.headers)? && a.rows.equals(&b.rows)?
            }
            (Value::Figure(a), Value::Figure(b)) => {
                a.functions.equals(&b.functions)? && (&a.from, &a.to) == (&b.from, &b.to)
            }
            (a, b) if is_exact(a) && is_exact(b) => false,
            (a, b) => {
                return Err(Diagnostic::error(format!(
                    "{} cannot be compared with {}",
                    a.kind(),
                    b.kind()
                ))
                .hint("both sides must be values of one kind"));
            }
        })
    }
}

impl Interpreter {
    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        left: &Value,
        right: &Value,
    ) -> Result<bool> {
        let order = || {
            compare_intervals(interval(left)?, interval(right)?).ok_or_else(|| {
                Diagnostic::error("the digits do not decide this comparison")
                    .hint("ask `N` for more digits")
            })
        };
        Ok(match comparison {
            Comparison::Equal => left.equals(right)?,
            Comparison::Unequal => !left.equals(right)?,
            Comparison::Less => order()?.is_lt(),
            Comparison::AtMost => order()?.is_le(),
            Comparison::Greater => order()?.is_gt(),
            Comparison::AtLeast => order()?.is_ge(),
        })
    }

    pub fn text(&self, value: &Value) -> String {
        self.written(value).to_string()
    }

    /// `left` − `right`, item by item in lists and tables, where that makes sense.
    pub fn difference(&mut self, left: &Value, right: &Value) -> Option<Value> {
        let printed = |value: &Value| {
            interval(value).map_or_else(|_| value.clone(), |(n, _)| Value::Number(n))
        };
        match (left.plain(), right.plain()) {
            (Value::List(a), Value::List(b)) if a.len() == b.len() => {
                a.iter().zip(b.iter()).map(|(a, b)| self.difference(a, b)).collect()
            }
            (Value::Table(a), Value::Table(b)) => self.difference(&a.rows, &b.rows),
            (Value::Text(a), Value::Text(b)) if a == b => Some(0.into()),
            _ => self.add(&[(false, printed(left)), (true, printed(right))]).ok(),
        }
    }

    pub(super) fn assert(&mut self, claim: &Expr) -> Result<()> {
        let failure = Diagnostic::failure("assertion failed")
            .hint("correct the claim, or check the ring and the closure that it needs");
        let Node::Compare(comparison, left, right) = claim.node() else {
            let value = self.evaluate(claim)?;
            return match (value.truth()?, value) {
                (true, _) => Ok(()),
                (false, Value::Dependent(sum, integral)) => {
                    Err(failure.detail("dependency", format!("{sum} == D({integral})")))
                }
                (false, _) => Err(failure.detail("value", "false")),
            };
        };
        let (left, right) = self.sides(left, right)?;
        if self.compare(*comparison, &left, &right)? {
            return Ok(());
        }
        let failure = failure.detail("left", self.text(&left)).detail("right", self.text(&right));
        Err(match self.difference(&left, &right) {
            Some(Value::Series(rest))
                if rest.series.vanishes() && *comparison == Comparison::Equal =>
            {
                let order = self.text(&Value::Series(rest));
                failure
                    .hint(format!(
                        "they agree as far as both are known: add `{order}` to each side"
                    ))
                    .detail("difference", order)
            }
            Some(difference) => failure.detail("difference", self.text(&difference)),
            None => failure,
        })
    }
}
