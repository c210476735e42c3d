//! The steps of a sum from 1 to n, which are those of `Int`.

use crate::closure::Step;
use crate::diagnostic::Result;
use crate::expr::{Expr, Node, Operator};
use crate::lang::{Interpreter, Value};
use crate::sums::Line;

impl Interpreter {
    /// The steps before `value`, if it is what summation by parts gives. For an infinite sum, they
    /// stand under a limit.
    pub(in crate::lang) fn summation_steps(
        &mut self,
        arguments: &[Expr],
        value: &Value,
    ) -> Result<Vec<Step>> {
        let [summand, index, from, to] = arguments else { return Ok(Vec::new()) };
        let (Node::Name(index), true) = (index.node(), self.is_discrete() && from.is_number("1"))
        else {
            return Ok(Vec::new());
        };
        let is_infinite = self.evaluate(to)?.point().is_ok();
        let whole = |expr: Expr| {
            if is_infinite { Expr::apply(Operator::LIMIT, [expr, to.clone()]) } else { expr }
        };
        let read = self
            .read_summand(summand, index)
            .and_then(|(f, inner, _)| self.at_line(inner, &*f.element()?, Line::INDEX));
        let Ok(f) = read else { return Ok(Vec::new()) };
        let sum = Expr::apply(Operator::INTEGRAL, [self.closure().expression(&f)]);
        let first = Step { rule: "normal form of the summand", expr: whole(sum) };
        if !self.evaluate(&first.expr).and_then(|own| own.equals(value)).unwrap_or(false) {
            return Ok(Vec::new());
        }
        let steps = self.closure().integration_steps(&f)?.into_iter();
        Ok([first]
            .into_iter()
            .chain(steps.map(|step| Step { expr: whole(step.expr), ..step }))
            .collect())
    }
}
