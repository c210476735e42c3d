//! Nested sums.

use super::{ANY, Builtin, Call, Role, Spellings};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Node, Operator};
use crate::lang::Value;
use crate::lang::sums::Summation;
use crate::limits::{self, Limit};
use crate::maps::Point;

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::HARMONIC_SUM,
        role: Role::Binding,
        arity: 1..=ANY,
        usage: "`S(m1, …, mk)`, `S(list, bound)`",
        summary: "The [harmonic sum](sums.md) of ∏ sign(mᵢ)^jᵢ / jᵢ^|mᵢ| over n ≥ j₁ ≥ … ≥ j_k ≥ 1. A bound stands in place of n, as in `Sum`.",
        example: ("--ring sequences", "S(1)^2 == 2*S(1, 1) - S(2) and S([1], 4) == 25/12"),
        latex: Some("S"),
        foreign: Spellings::of(["HarmonicNumber", "harmonic", "", "S"]),
        run: harmonic_sum,
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::NESTED_SUM,
        role: Role::Binding,
        arity: 4..=4,
        usage: "`Sum(f, k, a, b)`",
        summary: "The [sum](sums.md) over k from a to b. A bound is an integer or `infinity`, and in the ring `sequences` also a positive multiple of n plus an integer.",
        example: ("--closure internal", "Sum(x^k/k^2, k, 1, infinity) == Li(2, x)"),
        run: sum,
        ..Builtin::NEW
    },
];

fn index(value: &Value) -> Result<i64> {
    let index = value.integer()?;
    limits::require(Limit::Degree, index.abs() as f64);
    Some(index).filter(|&index| index != 0).ok_or_else(|| {
        Diagnostic::error("an index of a harmonic sum is not 0").hint("`Sum` takes other summands")
    })
}

fn harmonic_sum(call: &mut Call) -> Result<Value> {
    if call.arguments.len() == 2
        && let Value::List(items) = call.value(0)?
    {
        let indices = items
            .iter()
            .map(index)
            .collect::<Result<Vec<_>>>()
            .map_err(|error| call.blame(0, error))?;
        let bound = call.value(1)?;
        return call
            .interpreter
            .harmonic_sum(&indices, &bound)
            .map_err(|error| call.blame(1, error));
    }
    let indices = call.spread(0, |value| {
        index(value).map_err(|error| error.hint("with a bound, write `S([2, 1], n)`"))
    })?;
    if call.interpreter.is_inner() || !call.interpreter.is_discrete() {
        return Err(Diagnostic::error("this harmonic sum needs a bound")
            .hint("write `S([2, 1], k)`; without one it is a sequence of the ring `sequences`")
            .caused_by(Cause::SecondVariable));
    }
    let name = call.interpreter.settings().variable.clone();
    let bound = call.interpreter.lookup(&name)?.expect("a ring of sequences has its variable");
    call.interpreter.harmonic_sum(&indices, &bound)
}

fn sum(call: &mut Call) -> Result<Value> {
    let Node::Name(index) = call.arguments[1].node() else {
        let error = Diagnostic::error("expected the name of the index");
        return Err(call.blame(1, error.hint("as in `Sum(1/k^2, k, 1, infinity)`")));
    };
    let (from, to) = (call.value(2)?, call.value(3)?);
    let from = call.interpreter.line(&from).map_err(|error| call.blame(2, error))?;
    let is_finite = to.point() != Ok(Point::Infinity { is_negative: false });
    let to = is_finite
        .then(|| call.interpreter.line(&to))
        .transpose()
        .map_err(|error| call.blame(3, error))?;
    call.interpreter.summation(&call.arguments[0], &Summation { index, from, to })
}
