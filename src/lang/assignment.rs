//! Giving a value to a parameter or to a new constant.

use super::{Interpreter, Value, parse_expression};
use crate::arith::Scalar;
use crate::closure::{Element, Kind};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Node};

fn is_root(expr: &Expr) -> bool {
    expr.call_of("sqrt").is_some()
        || matches!(expr.node(), Node::Power(_, exponent) if matches!(exponent.node(), Node::Product(_)))
}

impl Interpreter {
    pub(super) fn assign(
        &mut self,
        f: &Value,
        constant: &Element,
        value: &Scalar,
    ) -> Result<Value> {
        let parameters = &self.closure.names.parameters;
        let parameter =
            (0..parameters.len()).find(|&i| constant.as_scalar() == Some(Scalar::parameter(i)));
        match (f.plain(), parameter.map(|index| parameters[index].clone())) {
            (Value::List(items), _) => {
                items.iter().map(|item| self.assign(item, constant, value)).collect()
            }
            (Value::Number(_) | Value::Element(_) | Value::Series(_), Some(name)) => {
                self.specialise(f.plain(), &name, value)
            }
            (_, _) => {
                self.closure.assign_constant(&*f.element()?, constant, value).map(Value::from)
            }
        }
    }

    /// Letters may split or merge, so the value is written out and evaluated again.
    fn specialise(&mut self, f: &Value, name: &str, value: &Scalar) -> Result<Value> {
        let expr = f.expression(&self.closure);
        let radicand = self
            .settings
            .radicand
            .as_deref()
            .map(|radicand| parse_expression(radicand, 0))
            .transpose()?;
        if radicand.is_some_and(|radicand| radicand.contains(&|part| part.is_name(name)))
            && (expr.contains(&is_root) || matches!(f, Value::Series(_)))
        {
            return Err(Diagnostic::error(format!(
                "`{name}` is in the radicand, which a ring cannot change"
            ))
            .hint("put this value into the `radicand` of another block, and compute there"));
        }
        let special = |this: &mut Interpreter, expr: &Expr| {
            this.with_locals(vec![(name.into(), Value::Number(value.clone()))], |this| {
                this.evaluate(expr)
            })
        };
        let result = special(self, &expr)
            .and_then(|result| self.require_base_point(&expr, &special).map(|()| result));
        result.map_err(|error| {
            let place = format!("{name} = {}", self.closure.names.scalar(value));
            let reason = if error.message == "division by zero" {
                "a denominator vanishes"
            } else {
                &error.message
            };
            Diagnostic::error(format!("the generic value does not hold at {place}: {reason}"))
                .hint("put this value into the input, and compute from there")
        })
    }

    /// In the internal closure, integrals start at 0. If a pole moves there, the integral of the
    /// special letter is not the limit of the generic one.
    fn require_base_point(
        &mut self,
        expr: &Expr,
        special: &impl Fn(&mut Interpreter, &Expr) -> Result<Value>,
    ) -> Result<()> {
        if self.closure.kind != Kind::Internal {
            return Ok(());
        }
        let Some(letters) = expr.call_of("I") else {
            return expr
                .operands()
                .iter()
                .try_for_each(|operand| self.require_base_point(operand, special));
        };
        for letter in letters {
            let (before, after) = (
                self.with_locals(Vec::new(), |this| this.evaluate(letter))?,
                special(self, letter)?,
            );
            if self.closure.series_floor(&*after.element()?)?
                < self.closure.series_floor(&*before.element()?)?
            {
                return Err(Diagnostic::error(format!(
                    "a pole of `{letter}` moves to 0, where the integrals start"
                )));
            }
        }
        Ok(())
    }
}
