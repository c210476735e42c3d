//! Which integers lie in Z/m, and which count.
//!
//! An exponent, an index or a loop variable has to stay the integer that it is. So a number is
//! reduced only as a result or as a side of a comparison, and not even there if it counts.

use super::builtins::{self, Role};
use super::{Interpreter, Value};
use crate::diagnostic::Result;
use crate::expr::{Expr, Node};

fn is_calculus(expr: &Expr) -> bool {
    expr.application()
        .is_some_and(|own| matches!(builtins::entry(own.0).role, Role::Calculus | Role::Binding))
}

impl Interpreter {
    /// Whether `expr` is made from loop variables, arguments and sizes, and from no element.
    pub(super) fn counts(&self, expr: &Expr) -> bool {
        match expr.node() {
            Node::Name(name) => self.locals.iter().any(|local| local.0 == *name),
            Node::Apply(operator, _) if builtins::entry(*operator).role == Role::Size => true,
            _ if is_calculus(expr) => false,
            _ => {
                let operands = expr.operands();
                operands.iter().any(|part| self.counts(part))
                    && operands.iter().all(|part| self.counts(part) || !part.contains(&is_calculus))
            }
        }
    }

    /// The value of `expr` as a result.
    pub(super) fn in_ring(&mut self, value: Value, expr: &Expr) -> Result<Value> {
        match (&value, expr.node()) {
            _ if self.closure().modulus.is_none() || self.counts(expr) => Ok(value),
            (Value::Number(number), _) => self.closure().residue(number).map(Value::Number),
            (Value::List(items), Node::List(written)) => items
                .iter()
                .zip(written)
                .map(|(item, expr)| self.in_ring(item.clone(), expr))
                .collect(),
            _ => Ok(value),
        }
    }

    /// The value of any part of an expression.
    pub(super) fn reduced(&mut self, value: Value) -> Result<Value> {
        let closure = self.closure();
        match &value {
            _ if closure.modulus.is_none() => Ok(value),
            Value::Number(number) => closure.residue(number).map(|_| value),
            Value::Element(f) => closure.residues((**f).clone()).map(Value::from),
            _ => Ok(value),
        }
    }
}
