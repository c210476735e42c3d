//! Conditions on a solution. Each is evaluated as it is written, with the unknown standing for the
//! general solution, and so becomes linear equations in the constants.

use super::Problem;
use super::reading::{Locals, mentions};
use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::equations::{Solution, fix_constants};
use crate::expr::{Comparison, Connective, Expr, Node, Operator};
use crate::lang::scope::Bound;
use crate::lang::{Interpreter, Value};

pub struct Condition {
    written: Expr,
    locals: Locals,
    demand: Demand,
}

enum Demand {
    Zero(Expr),
    /// The arguments of `regular`.
    Regular(Vec<Expr>),
    /// The arguments of a `limit` in another condition, which has to exist.
    Limit(Vec<Expr>),
}

impl Interpreter {
    /// Adds the conditions in `expr`, which may be a list or a conjunction of them.
    pub(super) fn read_conditions(
        &mut self,
        expr: &Expr,
        unknown: &str,
        found: &mut Vec<Condition>,
    ) -> Result<()> {
        let items = match expr.node() {
            Node::Logic(Connective::And, all) => self.written_items(&Expr::list(all.clone()))?,
            _ => self.written_items(expr)?,
        };
        if let Some(items) = items {
            return items.into_iter().try_for_each(|(item, locals)| {
                self.with_locals(locals, |this| this.read_conditions(&item, unknown, found))
            });
        }
        let mut demands = Vec::new();
        match (expr.node(), self.built_in(expr)) {
            _ if !mentions(expr, unknown) => {}
            (_, Some((Operator::REGULAR, all @ [_, _, ..]))) => {
                demands.push(Demand::Regular(all.to_vec()))
            }
            (Node::Compare(Comparison::Equal, left, right), _) => {
                // A plain 0 may stand for a vector.
                let sides = [(false, left.clone()), (true, right.clone())].into_iter();
                let difference = Node::Sum(sides.filter(|side| !side.1.is_number("0")).collect());
                let difference = Expr::new(difference, expr.span());
                self.demand_limits(&difference, &mut demands);
                demands.push(Demand::Zero(difference));
            }
            _ => {}
        }
        if demands.is_empty() {
            let hint = format!("as in `E({unknown}, 1) == 0` or `regular({unknown}, 1)`");
            let error = Diagnostic::error(format!("expected a condition on `{unknown}`"));
            return Err(expr.blame(error.hint(hint)));
        }
        let condition =
            |demand| Condition { written: expr.clone(), locals: self.locals.clone(), demand };
        found.extend(demands.into_iter().map(condition));
        Ok(())
    }

    fn demand_limits(&self, expr: &Expr, demands: &mut Vec<Demand>) {
        match (expr.node(), self.built_in(expr)) {
            (_, Some((Operator::LIMIT, all @ [_, _, ..]))) => {
                demands.push(Demand::Limit(all.to_vec()))
            }
            (Node::Sum(_) | Node::Product(_) | Node::List(_), _) => {
                expr.operands().iter().for_each(|operand| self.demand_limits(operand, demands))
            }
            _ => {}
        }
    }

    /// What a condition asks to be 0, where the unknown is `y`, and with a parameter up to this
    /// order.
    fn residual(
        &mut self,
        problem: &Problem,
        condition: &Condition,
        (y, precision): (&Value, i64),
    ) -> Result<Value> {
        let y = Bound { breaks: problem.breaks.clone(), ..self.bind_value(y.clone()) };
        let mut locals = condition.locals.clone();
        locals.push((problem.unknown.to_string(), y));
        let evaluate = |this: &mut Interpreter| match (&condition.demand, &problem.expansion) {
            (Demand::Zero(expr), Some((place, _))) => this.expand(expr, place, precision),
            (Demand::Zero(expr), None) => this.evaluate(expr),
            (Demand::Regular(arguments), _) => this.divergent_parts(arguments),
            // The limit itself says what is wrong with it.
            (Demand::Limit(arguments), _) => match this.divergent_parts(arguments) {
                Err(error) if error.cause != Cause::Limit => Ok(0.into()),
                parts => parts,
            },
        };
        let residual = self.with_locals(locals, |this| this.traced(evaluate));
        Ok(residual.map_err(|error| condition.written.blame(error))?.0)
    }

    /// The lowest power of the parameter in the values that the conditions give.
    pub(super) fn lowest_given_order(&mut self, problem: &Problem, end: i64) -> Result<i64> {
        let (zero, mut lowest) = (problem.shaped(vec![0.into(); problem.size()]), 0);
        for condition in &problem.conditions {
            let Demand::Zero(_) = condition.demand else { continue };
            let given = self.residual(problem, condition, (&zero, end))?;
            let known = given.map_entries(&mut |entry| {
                let Some(series) = entry.as_series().map(|f| &f.series) else {
                    return Ok(0.into());
                };
                lowest = series.terms().first().map_or(lowest, |term| lowest.min(term.0.0.whole));
                series.coefficient(end - 1, 0).map(|_| 0.into())
            });
            known.map_err(|error| condition.written.blame(error))?;
        }
        Ok(lowest)
    }

    /// The number that a constant is for the function.
    fn number_in_condition(&mut self, constant: &Element, condition: &Condition) -> Result<Scalar> {
        if let Some(number) = constant.as_scalar() {
            return Ok(number);
        } else if !constant.is_constant() {
            let x = &self.settings().variable;
            return Err(Diagnostic::error(format!("this condition depends on `{x}`")).hint(
                "only the first item is an equation; a condition is on values such as `E(y, 1)`",
            ));
        }
        let number = self.with_function(&constant.clone().into(), |_, value| value.number())?;
        let closure = self.closure().kind.name();
        let warning = condition.written.blame(
            Diagnostic::warning(format!("this condition holds for the function, but not for the new constants of the closure `{closure}`"))
                .hint("write `E(y, 0)` for the value at 0, or choose the closure `internal`"),
        );
        if self.warnings.iter().all(|known| known.span != warning.span) {
            self.warnings.push(warning);
        }
        Ok(number)
    }

    fn impose_one(
        &mut self,
        problem: &Problem,
        condition: &Condition,
        (y, start): (&mut Solution, i64),
    ) -> Result<()> {
        let value = (&problem.value(y, start), start + y.orders.len() as i64);
        let mut equations = Vec::new();
        let read = self.residual(problem, condition, value)?.map_elements(&mut |constant| {
            equations.push(self.number_in_condition(constant, condition)?);
            Ok(Element::zero())
        });
        let values = read.and_then(|_| fix_constants(&equations));
        let values = values.map_err(|error| condition.written.blame(error))?;
        y.substitute(&values);
        // Behind the first term of an exponential there may be another.
        match condition.demand {
            Demand::Regular(_) | Demand::Limit(_)
                if !values.is_empty() && problem.expansion.is_none() =>
            {
                self.impose_one(problem, condition, (y, start))
            }
            _ => Ok(()),
        }
    }

    /// Fixes what constants the conditions fix. `start` is the first order of the solution.
    pub(super) fn impose(&mut self, problem: &Problem, y: &mut Solution, start: i64) -> Result<()> {
        let mut divergent = Vec::new();
        for condition in &problem.conditions {
            match self.impose_one(problem, condition, (y, start)) {
                Err(error) if error.cause == Cause::Diverges => divergent.push(condition),
                outcome => outcome?,
            }
        }
        for condition in divergent {
            match self.impose_one(problem, condition, (y, start)) {
                Err(error) if error.cause == Cause::Diverges && problem.expansion.is_none() => {
                    *y = self.without_divergence(problem, condition, y)?.ok_or(error)?
                }
                outcome => outcome?,
            }
        }
        Ok(())
    }

    /// If a condition diverges, but not without the terms of one constant, then that constant is 0.
    fn without_divergence(
        &mut self,
        problem: &Problem,
        condition: &Condition,
        y: &Solution,
    ) -> Result<Option<Solution>> {
        for &constant in &y.pending {
            let mut tamed = y.clone();
            tamed.substitute(&[(constant, Scalar::ZERO)].into());
            match self.impose_one(problem, condition, (&mut tamed, 0)) {
                Err(error) if error.cause == Cause::Diverges => {}
                outcome => return outcome.map(|()| Some(tamed)),
            }
        }
        Ok(None)
    }
}
