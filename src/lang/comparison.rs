//! Equality, order and assertions.

use std::cmp::Ordering;

use super::expansions::Place;
use super::{Interpreter, Value};
use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Comparison, Expr, Node, Operator};
use crate::maps::{Approach, Point};
use crate::numeric;

/// A real number, and how far the true one may be from it.
fn interval(value: &Value) -> Result<(Scalar, Scalar)> {
    match value.plain() {
        Value::Number(number) if number.is_real() && number.parameters().is_empty() => {
            Some((number.clone(), Scalar::ZERO))
        }
        Value::Decimal(decimal) => decimal.interval(),
        _ => None,
    }
    .ok_or_else(|| value.mismatch("a real number").hint("only `==` and `!=` compare other values"))
}

fn order(left: &Value, right: &Value) -> Result<Ordering> {
    if let (Value::Infinity { .. }, _) | (_, Value::Infinity { .. }) = (left.plain(), right.plain())
    {
        let point =
            |side: &Value| side.point().or_else(|_| interval(side).map(|own| Point::Finite(own.0)));
        return point(left)?.compare(&point(right)?);
    }
    let ((a, a_slack), (b, b_slack)) = (interval(left)?, interval(right)?);
    let (gap, slack) = (&a - &b, &a_slack + &b_slack);
    let [low, high] = [&gap - &slack, &gap + &slack].map(|end| numeric::sign(&end));
    low.filter(|_| low == high).ok_or_else(|| {
        let hint = if slack.is_zero() {
            "the two may be equal by a relation that is not known"
        } else {
            "ask `N` for more digits"
        };
        Diagnostic::error("the digits do not decide this comparison")
            .hint(hint)
            .caused_by(Cause::Undecided)
    })
}

/// Whether all of several pairs are equal. One unequal pair decides that.
fn all_equal(mut answers: impl Iterator<Item = Result<bool>>) -> Result<bool> {
    let mut doubt = None;
    let is_possible =
        answers.all(|answer| answer.map_err(|error| doubt = Some(error)).unwrap_or(true));
    doubt.filter(|_| is_possible).map_or(Ok(is_possible), Err)
}

/// Distinct normal forms are unequal once a coefficient of their difference is known not to be 0.
fn are_equal(a: &Element, b: &Element) -> Result<bool> {
    if a == b {
        return Ok(true);
    }
    all_equal((a - b).iter().map(|(_, coefficient)| match numeric::is_nonzero(coefficient) {
        Some(is_nonzero) => Ok(!is_nonzero),
        None => Err(Diagnostic::error("cannot decide this equality: the normal forms differ in numbers whose digits agree as far as they were computed")
            .hint("they may be equal by a relation that is not known; `N` compares digits")
            .caused_by(Cause::Undecided)),
    }))
}

impl Value {
    /// Equal normal forms are equal. An approximation equals the decimal that it prints as.
    pub fn equals(&self, other: &Value) -> Result<bool> {
        let is_exact = |value: &Value| value.operand().is_ok() || value.point().is_ok();
        Ok(match (self.plain(), other.plain()) {
            (Value::Number(a), Value::Number(b)) if !a.has_symbols() && !b.has_symbols() => a == b,
            (Value::Number(_) | Value::Element(_), Value::Number(_) | Value::Element(_)) => {
                are_equal(&*self.element()?, &*other.element()?)?
            }
            (Value::Series(a), Value::Series(b))
                if (&a.place, a.series.precision()) == (&b.place, b.series.precision()) =>
            {
                let difference =
                    crate::series::Series::sum([&a.series, &b.series.scale(&-&Scalar::ONE)]);
                all_equal(
                    difference.terms().iter().map(|term| are_equal(&term.1, &Element::zero())),
                )?
            }
            (Value::Infinity { is_negative: a }, Value::Infinity { is_negative: b }) => a == b,
            (Value::Bool(a), Value::Bool(b)) => a == b,
            (Value::Text(a), Value::Text(b)) => a == b,
            (Value::Decimal(a), Value::Decimal(b)) => a == b,
            (Value::Decimal(a), Value::Number(b)) | (Value::Number(b), Value::Decimal(a)) => {
                a.printed() == *b
            }
            (Value::List(a), Value::List(b)) => {
                let of_one_kind = |error: Diagnostic| {
                    if error.cause == Cause::Undecided { Err(error) } else { Ok(false) }
                };
                a.len() == b.len()
                    && all_equal(
                        a.iter().zip(b.iter()).map(|(a, b)| a.equals(b).or_else(of_one_kind)),
                    )?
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
    fn are_equal(&mut self, left: &Value, right: &Value) -> Result<bool> {
        if left.equals(right)? {
            return Ok(true);
        } else if matches!((left, right), (Value::Number(_), Value::Number(_))) {
            return Ok(false);
        }
        let rest =
            self.difference(left, right).and_then(|rest| rest.elements().ok()).unwrap_or_default();
        let closure = &*self.closure();
        match rest.iter().all(|f| closure.anatomy(f).has_distinct_terms()) {
            true => Ok(false),
            false => Err(Diagnostic::error("cannot decide this equality: the normal forms differ in poles or exponents whose digits agree as far as they were computed")
                .hint("write equal numbers in the same way")
                .caused_by(Cause::Undecided)),
        }
    }

    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        left: &Value,
        right: &Value,
    ) -> Result<bool> {
        let outcome = match comparison {
            Comparison::Equal => self.are_equal(left, right),
            Comparison::Unequal => self.are_equal(left, right).map(|is_equal| !is_equal),
            Comparison::Less => order(left, right).map(Ordering::is_lt),
            Comparison::AtMost => order(left, right).map(Ordering::is_le),
            Comparison::Greater => order(left, right).map(Ordering::is_gt),
            Comparison::AtLeast => order(left, right).map(Ordering::is_ge),
        };
        outcome.map_err(|error| match error.cause {
            Cause::Undecided if let Some(rest) = self.difference(left, right) => {
                error.detail("difference", self.text(&rest))
            }
            _ => error,
        })
    }

    /// The values of the two sides of a comparison. Beside a series at infinity, `O(1/x^n)` is
    /// taken there too.
    pub(super) fn sides(&mut self, left: &Expr, right: &Expr) -> Result<(Value, Value)> {
        let mut a = self.evaluate(left)?;
        let b =
            self.evaluate(&self.with_orders_like(right, &a).unwrap_or_else(|| right.clone()))?;
        if let Some(left) = self.with_orders_like(left, &b) {
            a = self.evaluate(&left)?;
        }
        if self.closure().modulus.is_none() || self.counts(left) || self.counts(right) {
            return Ok((a, b));
        }
        Ok((self.in_ring(a, left)?, self.in_ring(b, right)?))
    }

    fn with_orders_like(&self, sum: &Expr, other: &Value) -> Option<Expr> {
        let Place::Variable(Approach { point: point @ Point::Infinity { .. }, .. }) =
            &other.as_series()?.place
        else {
            return None;
        };
        let moved = |term: &Expr| match term.call_of(Operator::ORDER) {
            Some([power]) => {
                term.with_operands(vec![power.clone(), self.written(&point.clone().into())])
            }
            _ => term.clone(),
        };
        Some(if matches!(sum.node(), Node::Sum(_)) { sum.map_children(moved) } else { moved(sum) })
    }

    pub fn text(&self, value: &Value) -> String {
        self.written(value).to_string()
    }

    /// `left` − `right`, item by item in lists and tables, where that makes sense.
    pub fn difference(&mut self, left: &Value, right: &Value) -> Option<Value> {
        let printed = |value: &Value| match value.plain() {
            Value::Decimal(decimal) => Value::Number(decimal.printed()),
            _ => value.clone(),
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
