//! `dsolve`: from a written equation and its conditions to the solution.

mod conditions;
mod constants;
mod orders;
mod reading;
mod steps;

use std::rc::Rc;

use conditions::Condition;
use reading::Equation;

use super::expansions::{Expansion, Place};
use super::points::Break;
use super::scope::Context;
use super::{Interpreter, Value};
use crate::closure::{Anatomy, Element};
use crate::diagnostic::{Diagnostic, Result};
use crate::equations::{Entry, Order, Solution, System};
use crate::expr::{Expr, Node};
use crate::series::Series;

pub(super) struct Problem {
    unknown: String,
    equation: Equation,
    conditions: Vec<Condition>,
    /// The small parameter, and the order before which the solution stops.
    expansion: Option<(Place, i64)>,
    /// Those of the coefficients.
    breaks: Vec<Break>,
    /// What the unseen orders of the coefficients are made from.
    tail: Vec<Rc<Anatomy>>,
}

impl Problem {
    fn size(&self) -> usize {
        self.equation.rows.len()
    }

    /// A vector for a system, and otherwise its only entry.
    fn shaped(&self, mut entries: Vec<Value>) -> Value {
        if self.equation.is_system { entries.into_iter().collect() } else { entries.remove(0) }
    }

    fn value(&self, y: &Solution, start: i64) -> Value {
        let entry = |i: usize| {
            let Some((place, _)) = &self.expansion else { return y.orders[0][i].clone().into() };
            let terms = (start..)
                .zip(&y.orders)
                .map(|(k, order): (i64, _)| ((k.into(), 0), order[i].clone()));
            let series = Series::new(terms, Some(start + y.orders.len() as i64));
            Expansion::new(place.clone(), series, self.tail.iter().cloned()).into()
        };
        self.shaped((0..self.size()).map(entry).collect())
    }

    /// The greatest k of a `C(k)` in the equation.
    fn constants_taken(&self) -> usize {
        let Equation { rows, right, .. } = &self.equation;
        let values = rows.iter().flat_map(|row| row.values()).chain(right);
        values.map(constants::greatest_number).max().unwrap_or(0)
    }
}

impl Interpreter {
    /// `given` is an equation, or a list of one and its conditions.
    pub(super) fn read_problem(
        &mut self,
        [given, unknown]: [&Expr; 2],
        expansion: Option<(Place, i64)>,
    ) -> Result<Problem> {
        self.closure().require_rationals("differential equations")?;
        self.require_functions(
            "differential equations",
            "a recurrence is not solved; write its solution with `Sum`",
        )?;
        let unknown = match unknown.node() {
            Node::Name(name) if !self.settings().declares(name) => name.clone(),
            _ => {
                let error = Diagnostic::error("expected a name for the unknown function");
                let hint = "as in `dsolve(D(y) == y, y)`; it cannot be the variable or a parameter";
                return Err(unknown.blame(error.hint(hint)));
            }
        };
        let items = match given.node() {
            Node::List(items) if !items.is_empty() => &items[..],
            _ => std::slice::from_ref(given),
        };
        let orders = expansion.clone().map(|(place, end)| (place, orders::reach(end)));
        let context = Context { expansion: orders, ..self.context.clone() };
        let (equation, breaks) = self.traced(|this| {
            this.with_context(context, |this| this.read_equation(&items[0], &unknown))
        })?;
        self.note_breaks(breaks.iter().cloned());
        let mut conditions = Vec::new();
        self.read_conditions(&Expr::list(items[1..].to_vec()), &unknown, &mut conditions)?;
        Ok(Problem { unknown, equation, conditions, expansion, breaks, tail: Vec::new() })
    }

    pub(super) fn solve(&mut self, mut problem: Problem) -> Result<Value> {
        match problem.expansion.clone() {
            Some((place, end)) => self.solve_by_orders(&mut problem, &place, end),
            None => Ok(problem.value(&self.solve_exactly(&problem)?.1, 0)),
        }
    }

    fn solve_exactly(&mut self, problem: &Problem) -> Result<(System, Solution)> {
        let exact = |value: &Value| {
            let hint = "to solve order by order in a parameter, write `dsolve(…, y, epsilon, n)`";
            Ok(Element::clone(&*value.element().map_err(|error| error.hint(hint))?))
        };
        let entry = |(&(column, derivative), value)| {
            Ok(Entry { column, derivative, coefficient: exact(value)? })
        };
        let Equation { rows, right, .. } = &problem.equation;
        let rows =
            rows.iter().map(|row| row.iter().map(entry).collect()).collect::<Result<Order>>();
        let right = right.iter().map(exact).collect::<Result<Vec<_>>>()?;
        let system = System::new(vec![rows?], &problem.unknown, self.closure())?;
        let mut y = Solution::default();
        system.extend(&mut y, &right, self.closure())?;
        self.impose(problem, &mut y, 0)?;
        y.name_constants(problem.constants_taken());
        // With no constant left to fix, this only checks.
        self.impose(problem, &mut y, 0)?;
        system.check(&y, &[right], self.closure())?;
        Ok((system, y))
    }
}
