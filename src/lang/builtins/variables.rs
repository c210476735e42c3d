//! The calls of `Int`, `limit` and `subs` whose variable is not the ring's.

use super::Call;
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Node};
use crate::lang::variables::Multiple;
use crate::lang::{Interpreter, Value};
use crate::numeric::Side;

impl Call<'_> {
    /// The arguments before a side, and that side.
    fn without_side(&mut self) -> Result<(usize, Option<Side>)> {
        let all = self.arguments;
        let side = self.take_side()?;
        Ok((std::mem::replace(&mut self.arguments, all).len(), side))
    }

    /// The names that the second argument lists.
    fn listed_variables(&self) -> Result<Vec<String>> {
        let mut names = Vec::new();
        for item in self.arguments[1].operands() {
            match item.node() {
                Node::Name(name)
                    if !names.contains(name)
                        && !self.interpreter.settings().functions.contains(name) =>
                {
                    names.push(name.clone());
                }
                _ => {
                    let error =
                        Diagnostic::error("expected the name of a variable that is not yet listed");
                    return Err(item.blame(error.hint("as in `Int(f, [u, v], 0, 1)`")));
                }
            }
        }
        Ok(names)
    }

    /// The name in the second argument, if the call may have several variables.
    fn other_variable(&self) -> Option<String> {
        let (Node::Name(name), settings) = (self.arguments[1].node(), self.interpreter.settings())
        else {
            return None;
        };
        Some(name.clone())
            .filter(|name| *name != settings.variable && !settings.functions.contains(name))
    }

    /// A formula in `name` alone can be read with the ring's variable in its place, which allows
    /// more functions and poles of any degree. Any other needs `several`.
    fn in_one_or_several(
        &mut self,
        name: &str,
        one: impl FnOnce(&mut Self) -> Result<Value>,
        several: impl FnOnce(&mut Interpreter) -> Result<Value>,
    ) -> Result<Value> {
        let (formula, all) = (&self.arguments[0], self.arguments);
        let is_parameter = self.interpreter.variable_named(name).is_some();
        let is_inside_operator = formula.contains(&|part: &Expr| {
            self.interpreter.is_about_germs(part, false, &mut Vec::new())
                && part.contains(&|leaf: &Expr| leaf.is_name(name))
        });
        if is_inside_operator || is_parameter && self.interpreter.has_stored_names(formula, name) {
            return several(self.interpreter);
        }
        let first = match one(self) {
            Err(error) if error.cause != Cause::Limit => error,
            outcome => return outcome,
        };
        self.arguments = all;
        // The second way names the variable of a divergence, but never overrules one.
        match (several(self.interpreter), first.cause) {
            (outcome, Cause::SecondVariable) => outcome,
            (Err(error), Cause::Diverges) if error.cause == Cause::Diverges => Err(error),
            (_, Cause::Diverges) | (Err(_), _) => Err(first),
            (value, _) => value,
        }
    }

    /// `Int` with bounds.
    pub(super) fn integral_between_bounds(&mut self) -> Result<Value> {
        if self.interpreter.is_discrete() && !matches!(self.arguments[1].node(), Node::List(_)) {
            return self.integral_beside_sequences();
        }
        let ((4, side), [integrand, listed, from, to, ..]) = (self.without_side()?, self.arguments)
        else {
            return self.definite_integral();
        };
        let over = |variables| Multiple { integrand, variables, bounds: [from, to], side };
        if matches!(listed.node(), Node::List(_)) {
            let integral = over(self.listed_variables()?);
            return self.interpreter.multiple_integral(&integral);
        }
        let Some(name) = self.other_variable() else { return self.definite_integral() };
        let integral = over(vec![name.clone()]);
        self.in_one_or_several(&name, Call::definite_integral, |this| {
            this.multiple_integral(&integral)
        })
    }

    /// In the ring `sequences`, an integral that depends on the index is a Mellin transform.
    fn integral_beside_sequences(&mut self) -> Result<Value> {
        let (all, n) = (self.arguments, self.interpreter.settings().variable.clone());
        let Some(name) =
            self.other_variable().filter(|_| self.without_side().is_ok_and(|own| own.0 == 4))
        else {
            return Err(Diagnostic::error(format!(
                "`{n}` is an index here, and no variable of integration"
            ))
            .hint(format!(
                "write `Sum(f, {n}, a, b)`, or name another variable, as in `Int(x^{n}, x, 0, 1)`"
            )));
        };
        let error = match self.definite_integral() {
            Err(error) if error.cause != Cause::Limit && error.cause != Cause::Diverges => error,
            outcome => return outcome,
        };
        let mut is_bound = |k: usize| {
            self.interpreter.evaluate(&all[k + 2]).and_then(|end| end.integer()) == Ok(k as i64)
        };
        match all.len() == 4 && is_bound(0) && is_bound(1) {
            true => self.interpreter.mellin(&all[0], &name),
            false => Err(error.hint("an integral that depends on the index must run from 0 to 1")),
        }
    }

    pub(super) fn limit(&mut self) -> Result<Value> {
        let formula = &self.arguments[0];
        let one = |call: &mut Self| {
            call.reading().and_then(|at| call.interpreter.limit(formula, at, false))
        };
        let ((3, side), Some(name)) = (self.without_side()?, self.other_variable()) else {
            return one(self);
        };
        let approach = self.get(2, |point| Interpreter::from_origin(point.point()?))?;
        self.in_one_or_several(&name, one, |this| this.limit_in(formula, &name, &approach, side))
    }
}

impl Interpreter {
    /// `subs` for a parameter, if that takes more than the homomorphism of rings.
    pub(super) fn continue_parameter(
        &mut self,
        f: &Value,
        name: &Element,
        value: &Value,
        side: Option<Side>,
    ) -> Option<Result<Value>> {
        let parameter = name.as_scalar()?.as_parameter()?;
        let is_constant = value.element().is_ok_and(|value| value.is_constant());
        (!is_constant || side.is_some())
            .then(|| self.substitute_parameter(f, parameter, value, side))
    }
}
