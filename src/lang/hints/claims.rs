//! Claims that fail only for want of the values of integration constants.

use crate::closure::Kind;
use crate::diagnostic::{Diagnostic, located};
use crate::expr::{Comparison, Node};
use crate::lang::scope::Context;
use crate::lang::{Form, Interpreter, Statement};

impl Interpreter {
    pub(super) fn with_closure_hint(
        &mut self,
        failure: Diagnostic,
        statement: &Statement,
    ) -> Diagnostic {
        let is_equation = matches!(statement.expr.node(), Node::Compare(Comparison::Equal, ..));
        if statement.form != Form::Assertion
            || !is_equation
            || self.closure().kind == Kind::Internal
        {
            return failure;
        }
        let holds = located(statement.span, || {
            let context = Context { algebra: self.internal_twin()?, ..self.context.clone() };
            self.with_context(context, |this| this.assert(&statement.expr))
        });
        match holds {
            Ok(()) => failure.hint(
                "the sides differ only by integration constants, and the claim holds in the closure `internal`: `#| closure: internal`",
            ),
            Err(_) => failure,
        }
    }
}
