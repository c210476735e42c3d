//! Solving order by order in a small parameter.

use super::Problem;
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::equations::{Entry, Order, Solution, System};
use crate::lang::expansions::Place;
use crate::lang::{Interpreter, Value};
use crate::limits::{self, Limit};
use crate::maps::require_base_point;
use crate::series::Series;

/// How many orders later than its own a constant may be fixed. Regularity takes one.
const LAG: i64 = 2;

/// How far the equation is needed for a solution that has no pole and stops before `end`.
pub fn reach(end: i64) -> i64 {
    end.max(1) + 2 * LAG
}

/// An equation whose coefficients are series.
struct Expanded {
    system: System,
    /// How many orders of its left side are known.
    known: i64,
    right: Vec<Series<Element>>,
}

impl Expanded {
    /// The right side at the order `k` of a solution that begins at `start`.
    fn right(&self, start: i64, k: i64) -> Result<Vec<Element>> {
        Series::<Element>::unknown(self.known).coefficient(k - start, 0)?;
        self.right.iter().map(|b| b.coefficient(k, 0)).collect()
    }
}

impl Interpreter {
    fn expand_coefficient(
        &mut self,
        problem: &mut Problem,
        value: &Value,
        (place, precision): (&Place, i64),
    ) -> Result<Series<Element>> {
        let expansion = match value.as_series() {
            Some(series) if series.place == *place => series.clone(),
            _ => {
                let (f, closure) = (value.element()?, self.closure());
                if let Place::Parameter(index, centre) = place {
                    require_base_point(closure.anatomy(&f).factors(), (*index, centre), closure)?;
                }
                self.expand_element(&f, place, precision)?
            }
        };
        if expansion.series.terms().iter().any(|((k, n), _)| *n > 0 || k.integer().is_none()) {
            return Err(Diagnostic::error(
                "the equation holds a logarithm or a root of the parameter",
            )
            .hint("its coefficients must be power series"));
        }
        problem.tail.extend(expansion.tail);
        Ok(expansion.series)
    }

    /// The left side to `count` orders.
    fn expand_rows(
        &mut self,
        problem: &mut Problem,
        (place, count): (&Place, i64),
    ) -> Result<(System, i64)> {
        let Place::Parameter(index, _) = place else { unreachable!("orders are of a parameter") };
        let epsilon = self.settings().parameters[*index].clone();
        let (mut orders, mut known) = (Vec::<Order>::new(), count);
        for (i, row) in problem.equation.rows.clone().into_iter().enumerate() {
            for ((column, derivative), value) in row {
                let series = self.expand_coefficient(problem, &value, (place, count))?;
                known = known.min(series.precision().unwrap_or(count));
                if series.valuation().is_some_and(|order| order < 0) || known < 1 {
                    return Err(Diagnostic::error(format!("solved for its highest derivative, the equation has a pole at {epsilon} = 0"))
                        .hint(format!("rescale the unknowns by powers of `{epsilon}`")));
                }
                for ((k, _), coefficient) in series.truncate(count).terms().iter().cloned() {
                    let k = k.whole;
                    let empty = || (0..problem.size()).map(|_| Vec::new()).collect();
                    orders.resize_with(orders.len().max(k as usize + 1), empty);
                    orders[k as usize][i].push(Entry { column, derivative, coefficient });
                }
            }
        }
        Ok((System::new(orders, &problem.unknown, self.closure())?, known))
    }

    pub(super) fn solve_by_orders(
        &mut self,
        problem: &mut Problem,
        place: &Place,
        end: i64,
    ) -> Result<Value> {
        let right = problem.equation.right.clone().into_iter();
        let right = right.map(|b| self.expand_coefficient(problem, &b, (place, reach(end))));
        let right = right.collect::<Result<Vec<_>>>()?;
        let lowest = right.iter().filter_map(Series::valuation).min().unwrap_or(0);
        let start = self.lowest_given_order(problem, end)?.min(lowest).min(end);
        limits::require(Limit::Degree, (end - start) as f64);
        let (system, known) = self.expand_rows(problem, (place, reach(end - start)))?;
        let equation = Expanded { system, known, right };
        let mut outcome = self.solve_from(problem, &equation, start, end);
        // Conditions that degenerate at 0 give the solution a pole that no value has.
        for lower in (start - LAG..start).rev() {
            if outcome.as_ref().is_err_and(|error| error.cause == Cause::Contradiction) {
                outcome = self.solve_from(problem, &equation, lower, end).or(outcome);
            }
        }
        outcome
    }

    fn solve_from(
        &mut self,
        problem: &Problem,
        equation: &Expanded,
        start: i64,
        end: i64,
    ) -> Result<Value> {
        let (mut y, mut rights) = (Solution::default(), Vec::new());
        let mut advance = |this: &mut Interpreter, y: &mut Solution, right: Vec<Element>| {
            equation.system.extend(y, &right, this.closure())?;
            rights.push(right);
            this.impose(problem, y, start)
        };
        for k in start..end {
            advance(self, &mut y, equation.right(start, k)?)?;
        }
        let shown = y.constants;
        let count_open = |y: &Solution| y.pending.range(..=shown).count();
        for k in end..end + LAG {
            let open = count_open(&y);
            let is_needed = open > 0 && !problem.conditions.is_empty();
            let (true, Ok(right)) = (is_needed, equation.right(start, k)) else { break };
            advance(self, &mut y, right)?;
            if count_open(&y) == open && k >= start + LAG {
                break;
            }
        }
        y.orders.truncate((end - start) as usize);
        y.name_constants(problem.constants_taken());
        equation.system.check(&y, &rights, self.closure())?;
        Ok(problem.value(&y, start))
    }
}
