//! Series in the variable at a point, and in a parameter.

use super::{Builtin, Call, Role, Spellings, natural};
use crate::arith::Scalar;
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Node, Operator};
use crate::lang::expansions::{Expansion, Place};
use crate::lang::points::Reading;
use crate::lang::variables::Variable;
use crate::lang::{Interpreter, Value};
use crate::maps::Point;
use crate::series::Series;

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::SERIES,
        role: Role::Binding,
        arity: 2..=5,
        usage: "`series(f, n)`, `series(f, x, n)`, `series(f, x, a, n)`",
        summary: "The image of f in C((x))[ln x], up to `O(x^n)`; or its expansion at a, or at `infinity`, from the side of 0. A parameter may stand in place of x. Here f need not be an element: it may divide by a logarithm, or hold `x^epsilon`. Series have `+ - * /`, `D`, `Int` and `E`, and track their precision.",
        example: ("", "series(ln(1 + x)/ln(1 - x), 2) == -1 + x + O(x^2)"),
        rule: Some("expansion at 0"),
        run: |call| {
            let (side, last) = (call.take_side()?, call.arguments.len() - 1);
            if !(1..=3).contains(&last) {
                return Err(call.wrong_count());
            }
            if !matches!(call.variable(1), Some(Variable::Parameter(_))) {
                call.require_variable()?;
            }
            let (place, precision) = (call.place(1..last)?, call.get(last, Value::integer)?);
            let series = match place {
                Place::Variable(approach) if side.is_some() && !call.interpreter.is_discrete() => {
                    let variable = call.interpreter.settings().variable.clone();
                    call.interpreter.expand_at(
                        &call.arguments[0],
                        Reading { variable, approach, side },
                        precision,
                    )?
                }
                _ => call.interpreter.expand(&call.arguments[0], &place, precision)?,
            };
            series.map_entries(&mut |entry| {
                let last_term = entry.as_series().map(|f| f.series.coefficient(precision - 1, 0));
                last_term.transpose().map(|_| entry.clone())
            })
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::ORDER,
        role: Role::Calculus,
        arity: 1..=2,
        usage: "`O(x^n)`, `O((x - a)^n)`, `O(1/x^n, infinity)`, `O(epsilon^n)`",
        summary: "Unknown terms x^k·ln(x)^m with k ≥ n, whatever m is; likewise at another point, or in a parameter.",
        example: ("", "1/(1 - x) + O(x^2) == 1 + x + O(x^2)"),
        latex: Some("O"),
        foreign: Spellings::of(["O", "O", "Order", "Order"]),
        run: order,
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::COEFFICIENT,
        role: Role::Calculus,
        arity: 2..=4,
        usage: "`coeff(f, k, n)`, `coeff(f, k)`, `coeff(f, epsilon, k)`",
        summary: "The coefficient of `x^k*ln(x)^n` in the series of f, where n is 0 if left out; or that of a power of a parameter. In a series at a, it is that of `(x - a)^k*ln|x - a|^n`. One that is not known is an error.",
        example: ("", "coeff(Li(3, x), 10, 0) == 1/1000"),
        run: |call| {
            let first = 1 + usize::from(call.arguments.len() > 2 && call.variable(1).is_some());
            if call.arguments.len() > first + 2 {
                return Err(call.wrong_count());
            }
            let (power, logarithms) =
                (call.get(first, Value::integer)?, call.optional(first + 1, natural)?);
            let logarithms = logarithms.unwrap_or(0).try_into().unwrap_or(u32::MAX);
            let named = (first > 1).then(|| call.place(1..2)).transpose()?;
            let is_named = |f: &Expansion| match (&named, &f.place) {
                (Some(Place::Parameter(asked, _)), Place::Parameter(own, _)) => asked == own,
                (None, _) | (Some(Place::Variable(_)), Place::Variable(_)) => true,
                _ => false,
            };
            // A series keeps its own point, so only what is none is expanded.
            let series = match call.value(0) {
                Ok(value) if value.all_entries(&|f| f.as_series().is_some_and(is_named)) => value,
                _ => call.interpreter.expand(
                    &call.arguments[0],
                    &named.unwrap_or(Place::ORIGIN),
                    power + 1,
                )?,
            };
            series.map_entries(&mut |entry| coefficient(entry, power, logarithms))
        },
        ..Builtin::RESERVED
    },
];

fn coefficient(series: &Value, power: i64, logarithms: u32) -> Result<Value> {
    let Some(Expansion { place, series, .. }) = series.as_series() else { return Ok(0.into()) };
    let power = place.orient(power);
    Ok(series.coefficient(power, logarithms)?.scale(&place.sign((power.into(), logarithms))).into())
}

impl Call<'_> {
    pub(super) fn variable(&self, index: usize) -> Option<Variable> {
        let Node::Name(name) = self.arguments.get(index)?.node() else { return None };
        self.interpreter.variable_named(name)
    }

    /// The place that the arguments in `range` give: none, a variable, or a variable and a point.
    fn place(&mut self, range: std::ops::Range<usize>) -> Result<Place> {
        let centre = (range.len() > 1).then_some(range.start + 1);
        match self.variable(range.start) {
            _ if range.is_empty() => Ok(Place::ORIGIN),
            Some(Variable::Main) => {
                let approach =
                    centre.map(|at| self.get(at, |point| Interpreter::from_origin(point.point()?)));
                Ok(approach.transpose()?.map_or(Place::ORIGIN, Place::Variable))
            }
            Some(Variable::Parameter(index)) => {
                let centre = centre.map(|at| self.get(at, Value::number)).transpose()?;
                Ok(Place::Parameter(index, centre.unwrap_or(Scalar::ZERO)))
            }
            None => {
                let error = Diagnostic::error("expected the variable or a parameter");
                Err(self.blame(
                    range.start,
                    error.hint(
                        "as in `series(f, x, 1, 5)`; declare any other name under `parameters`",
                    ),
                ))
            }
        }
    }

    /// The base and the exponent of a power, which may be written as a reciprocal.
    fn power(&mut self, expr: &Expr) -> Result<(Expr, i64)> {
        match expr.node() {
            Node::Power(base, exponent) => {
                Ok((base.clone(), self.interpreter.evaluate_as(exponent, Value::integer)?))
            }
            Node::Product(factors)
                if let [(false, one), (true, below)] = &factors[..]
                    && one.is_number("1") =>
            {
                self.power(below).map(|(base, exponent)| (base, -exponent))
            }
            _ => Ok((expr.clone(), 1)),
        }
    }
}

fn order(call: &mut Call) -> Result<Value> {
    let unknown = |place: Place, exponent| {
        let series = Series::unknown(place.orient(exponent));
        Ok(Expansion::new(place, series, []).into())
    };
    let (base, exponent) = call.power(&call.arguments[0].clone())?;
    let base = call.interpreter.evaluate(&base).and_then(|base| base.element());
    let line = base.as_ref().ok().and_then(|base| call.closure().rational_function(base));
    let line = line.filter(|line| line.denominator.is_empty() && line.numerator.degree() == 1);
    let root = line.map(|line| -&(&line.numerator.coefficient(0) / &line.numerator.leading()));
    let point = call.optional(1, Value::point)?;
    match (root, point) {
        (Some(root), None) if !root.is_zero() => {
            return unknown(
                Place::Variable(Interpreter::from_origin(Point::Finite(root))?),
                exponent,
            );
        }
        (Some(_), Some(point @ Point::Infinity { .. })) => {
            return unknown(Place::Variable(Interpreter::from_origin(point)?), exponent);
        }
        (_, Some(_)) => return Err(call.wrong_count()),
        _ => {}
    }
    if let Some(base) = base.ok().and_then(|base| base.as_scalar())
        && let Some(&index) =
            base.parameters().iter().find(|&&index| base.derivative(index).is_one())
    {
        return unknown(Place::Parameter(index, &Scalar::parameter(index) - &base), exponent);
    }
    match call.interpreter.monomial(&call.arguments[0])? {
        Some((c, power, 0)) if !c.is_zero() => unknown(Place::ORIGIN, power),
        _ => {
            let error = Diagnostic::error("the argument of `O` must be a power of the variable");
            Err(call.blame(0, error.hint("as in `O(x^5)`")))
        }
    }
}
