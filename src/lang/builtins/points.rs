//! The arguments of what is taken at a point: variables, points, bounds and sides.

use super::{Builtin, Call, Role, Spellings, choice};
use crate::arith::{assume, assumed_by};
use crate::closure::Step;
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Node, Operator};
use crate::lang::points::{Bound, Integral, Reading};
use crate::lang::{Interpreter, Value};
use crate::numeric::Side;

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::LIMIT,
        role: Role::Binding,
        arity: 2..=4,
        usage: "`limit(f, a)`, `limit(f, x, a)`",
        summary: "The limit at a real number or at ±`infinity`, from the side of 0; at 0 it is from above. A formula is read at a. A stored germ that has to pass a branch point needs a last argument `\"above\"` or `\"below\"`.",
        example: ("", "limit(Li(2, x) + ln(x)*ln(1 - x), 1) == pi^2/6"),
        run: |call| call.limit(),
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::INFINITY,
        aliases: &["oo", "Infinity"],
        role: Role::Constant,
        usage: "`infinity`",
        summary: "The upper end of the real line, as a bound or a point. It takes a sign, and no other arithmetic.",
        example: ("", "Int(1/(1 + x^2), -infinity, infinity) == pi"),
        latex: Some("\\infty"),
        foreign: Spellings::of(["Infinity", "oo", "", ""]),
        run: |_| Ok(Value::Infinity { is_negative: false }),
        ..Builtin::NEW
    },
];

impl<'a> Call<'a> {
    /// Takes a last argument "above" or "below" off the list.
    pub(super) fn take_side(&mut self) -> Result<Option<Side>> {
        let Some((last, rest)) = self.arguments.split_last() else { return Ok(None) };
        let is_text = match last.node() {
            Node::Name(name) => self
                .interpreter
                .bound(name)
                .is_some_and(|bound| matches!(bound.value, Value::Text(_))),
            node => matches!(node, Node::Text(_)),
        };
        if !is_text || rest.is_empty() {
            return Ok(None);
        }
        let side = self.get(rest.len(), |side| choice(side, &["above", "below"]))?;
        self.arguments = rest;
        Ok(Some([Side::Above, Side::Below][side]))
    }

    /// The variable that the second argument names, if `is_named`, and otherwise the ring's.
    fn bound_variable(&mut self, is_named: bool) -> Result<String> {
        if !is_named {
            return self.require_variable().map(|()| self.interpreter.settings().variable.clone());
        }
        let settings = self.interpreter.settings();
        match self.arguments[1].node() {
            Node::Name(name) if !settings.functions.contains(name) => Ok(name.clone()),
            _ => Err(self.blame(
                1,
                Diagnostic::error("expected the name of a variable")
                    .hint(super::entry(self.operator).usage),
            )),
        }
    }

    /// Where `(f, a)` or `(f, x, a)` is read.
    pub(super) fn reading(&mut self) -> Result<Reading> {
        let side = self.take_side()?;
        let last = self.arguments.len() - 1;
        if !(1..=2).contains(&last) {
            return Err(self.wrong_count());
        }
        let variable = self.bound_variable(last == 2)?;
        let approach = self.get(last, |point| Interpreter::from_origin(point.point()?))?;
        Ok(Reading { variable, approach, side })
    }

    /// The parts of `(f, a, b)` or `(f, x, a, b)`.
    fn range(&mut self) -> Result<(Integral<'a>, [Bound; 2])> {
        let side = self.take_side()?;
        let count = self.arguments.len();
        if !(3..=4).contains(&count) {
            return Err(self.wrong_count());
        }
        let variable = self.bound_variable(count == 4)?;
        let mut bound = |index| {
            let value = self.value(index)?;
            self.interpreter.end_of_range(&value).map_err(|error| self.blame(index, error))
        };
        let bounds = [bound(count - 2)?, bound(count - 1)?];
        Ok((Integral { integrand: &self.arguments[0], variable, side }, bounds))
    }

    pub(super) fn definite_integral(&mut self) -> Result<Value> {
        let (integral, [from, to]) = self.range()?;
        let (value, assumed) =
            assumed_by(|| self.interpreter.definite_integral(&integral, &from, &to));
        // Where the bounds lie is of no account to an integrand that is smooth everywhere.
        let is_finite = [&from, &to].iter().all(|end| end.point().finite().is_some());
        if value.is_err()
            || assumed.is_empty()
            || !is_finite
            || !self.interpreter.is_smooth(&integral)
        {
            assumed.into_iter().for_each(assume);
        }
        value
    }
}

impl Interpreter {
    /// The steps of `Int` with these arguments, which hold its bounds.
    pub(in crate::lang) fn steps_between_bounds(
        &mut self,
        arguments: &[Expr],
    ) -> Result<Vec<Step>> {
        // Several variables and Mellin transforms have no steps.
        if matches!(arguments, [_, variable, _, _, ..] if !variable.is_name(&self.settings().variable))
        {
            return Ok(Vec::new());
        }
        let (integral, [from, to]) =
            Call { interpreter: self, arguments, operator: Operator::INTEGRAL }.range()?;
        let integral =
            Integral { integrand: &arguments[0], variable: integral.variable, side: integral.side };
        self.definite_steps(&integral, &from, &to)
    }
}
