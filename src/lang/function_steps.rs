//! Derivations in classical functions. There a product of logarithms is no operation to explain, and
//! an integral is found by parts, as by hand.

use super::builtins::{self, Role};
use super::steps::{Context, reads_at_a_point, rule_of};
use super::{Interpreter, Notation, Value};
use crate::closure::{Element, Step};
use crate::diagnostic::Result;
use crate::expr::{Expr, Node, Operator, Term};
use crate::notation::{self, Multiple, Rest};

/// After so many, the remaining integrations by parts are one step.
const MOST_PARTS: usize = 5;

/// Whether it has an operation to carry out, and not only functions and arithmetic.
fn has_operation(expr: &Expr) -> bool {
    expr.contains(&|part| {
        part.application().is_some_and(|(operator, _)| {
            let role = builtins::entry(operator).role;
            !matches!(role, Role::Elementary | Role::Pointwise)
                && ![Operator::G, Operator::H].contains(&operator)
        })
    })
}

/// F and b, if this is [F]₀ᵇ.
fn antiderivative_between(expr: &Expr) -> Option<(&Expr, &Expr)> {
    let Node::Sum(ends) = expr.node() else { return None };
    let [f, end] = ends.first()?.1.call_of(Operator::LIMIT)? else { return None };
    Some((f, end))
}

impl Interpreter {
    pub(super) fn function_steps(&mut self, input: &Expr) -> Result<Vec<Step>> {
        let expr = self.substitute(input, Notation::Functions)?;
        let expr = self.resolve(&expr, &[]);
        let mut steps = vec![Step { rule: "definition", expr: expr.clone() }];
        self.carry_out(&expr, &|whole| whole, &mut steps)?;
        let value = self.evaluate(input)?;
        steps.push(Step {
            rule: "collection of terms",
            expr: self.presented(&value, Notation::Functions),
        });
        steps.iter_mut().for_each(|step| step.expr = self.resolve(&step.expr, &[]));
        Ok(steps)
    }

    /// Logs the steps of the operations in `expr` from the inside out, and returns what is left.
    fn carry_out(&mut self, expr: &Expr, context: Context, log: &mut Vec<Step>) -> Result<Expr> {
        if !has_operation(expr) {
            return Ok(expr.clone());
        }
        let mut operands = expr.operands();
        let has_steps = rule_of(expr).is_some() || matches!(expr.node(), Node::List(_));
        if has_steps
            && !reads_at_a_point(expr)
            && operands.iter().all(|part| self.evaluate(part).is_ok())
        {
            for i in 0..operands.len() {
                let around = |part| {
                    context(
                        expr.with_operands([&operands[..i], &[part], &operands[i + 1..]].concat()),
                    )
                };
                let done = self.nested(|this| this.carry_out(&operands[i], &around, log))?;
                operands[i] = done;
            }
            if expr.application().is_none() {
                return Ok(expr.with_operands(operands));
            }
        }
        let expr = expr.with_operands(operands);
        let value = self.evaluate(&expr)?;
        let (steps, rule) = match expr.application() {
            Some((Operator::INTEGRAL, all)) if reads_at_a_point(&expr) => {
                let steps = self.steps_with_bounds(all, &value)?;
                let rule =
                    if steps.is_empty() { "integration" } else { "reduction of the constants" };
                (steps, rule)
            }
            Some((Operator::INTEGRAL, [_] | [_, _]))
                if let Ok(antiderivative) = value.element() =>
            {
                let is_in_x =
                    expr.operands().get(1).is_none_or(|x| x.is_name(&self.settings().variable));
                (
                    if is_in_x { self.steps_by_parts(&antiderivative, true)? } else { Vec::new() },
                    "integration",
                )
            }
            Some((Operator::SOLUTION, all)) => {
                (self.solving_steps(all, Notation::Functions)?, "integration")
            }
            Some((Operator::DERIVATIVE, _)) => (Vec::new(), "differentiation"),
            Some((Operator::NESTED, _)) => (Vec::new(), "integration"),
            _ => (Vec::new(), rule_of(&expr).unwrap_or("computation")),
        };
        log.extend(steps.into_iter().map(|step| Step { expr: context(step.expr), ..step }));
        let result = self.presented(&value, Notation::Functions);
        log.push(Step { rule, expr: context(result.clone()) });
        Ok(result)
    }

    fn multiples(&mut self, f: &Element) -> Vec<Multiple> {
        notation::multiples(self.closure(), f, Rest::Shortest)
    }

    fn function_terms(&mut self, f: &Element) -> Vec<Term> {
        notation::terms(self.closure(), f, Rest::Shortest)
    }

    /// The sum of Q(r)·M over the terms r·M of the greatest weight in which Q(r) is not 0.
    fn integrated_part(&mut self, integrand: &Element) -> Result<Element> {
        let (mut part, mut least_weight) = (Element::zero(), 1);
        for Multiple { coefficient, functions, weight } in self.multiples(integrand) {
            let Some(base) = coefficient.as_base().filter(|_| weight >= least_weight) else {
                continue;
            };
            let outer = Element::embed(&self.closure().ring.split(&base).quasi_integral);
            if !outer.is_zero() {
                let inner = self.evaluate(&Expr::product(functions))?.element()?;
                (part, least_weight) = (&part + &self.closure().multiply(&outer, &inner)?, weight);
            }
        }
        Ok(part)
    }

    /// Each step is what is integrated so far, and an integral of lower weight. Between bounds a
    /// constant does not matter, and otherwise it makes the step vanish at 0.
    fn steps_by_parts(
        &mut self,
        antiderivative: &Element,
        needs_constant: bool,
    ) -> Result<Vec<Step>> {
        let (mut done, mut steps) = (Element::zero(), Vec::new());
        let mut integrand = self.closure().derive(antiderivative);
        while steps.len() < MOST_PARTS {
            let part = self.integrated_part(&integrand)?;
            if part.is_zero() {
                break;
            }
            integrand = &integrand - &self.closure().derive(&part);
            done = &done + &part;
            if needs_constant {
                done = &done - &self.closure().evaluate(&part)?;
            }
            let mut terms = self.function_terms(&done);
            if !integrand.is_zero() {
                let rest = Term::bracket(self.function_terms(&integrand));
                let integral = Expr::apply(
                    Operator::INTEGRAL,
                    [Expr::sum([Term { negative: false, ..rest.clone() }])],
                );
                terms.push(Term { negative: rest.negative, ..Term::of(integral) });
            }
            steps.push(Step { rule: "integration by parts", expr: Expr::sum(terms) });
        }
        Ok(steps)
    }

    /// The steps of a definite integral with this value, before the last.
    fn steps_with_bounds(&mut self, arguments: &[Expr], value: &Value) -> Result<Vec<Step>> {
        let formal = self.steps_between_bounds(arguments)?;
        let found = formal
            .iter()
            .enumerate()
            .find_map(|(i, step)| Some((i, antiderivative_between(&step.expr)?)));
        let Some((place, (antiderivative, end))) = found else { return Ok(Vec::new()) };
        let Ok(antiderivative) = self.evaluate(antiderivative).and_then(|f| f.element()) else {
            return Ok(formal);
        };
        let mut steps = formal[..place].to_vec();
        for moved in &mut steps {
            let integrand = self.closure().derive(&antiderivative);
            let integrand = Expr::sum(self.function_terms(&integrand));
            moved.expr = Expr::apply(Operator::INTEGRAL, [integrand, Expr::number(0), end.clone()]);
        }
        let whole =
            Step { rule: "antiderivative", expr: Expr::sum(self.function_terms(&antiderivative)) };
        for step in self.steps_by_parts(&antiderivative, false)?.into_iter().chain([whole]) {
            let [upper, lower] = [end.clone(), Expr::number(0)]
                .map(|end| Term::of(Expr::apply(Operator::LIMIT, [step.expr.clone(), end])));
            steps.push(Step { expr: Expr::sum([upper, lower.negated()]), ..step });
        }
        let ends = self.values_at(&antiderivative, end);
        let is_equal = |own: Value| own.equals(value) == Ok(true);
        steps.extend(
            ends.filter(|ends| self.evaluate(ends).is_ok_and(is_equal))
                .map(|expr| Step { rule: "values at the ends", expr }),
        );
        Ok(steps)
    }

    /// The limit of each term, with a function such as Li₂(1) left standing where it is finite.
    fn values_at(&mut self, f: &Element, end: &Expr) -> Option<Expr> {
        let mut terms = Vec::new();
        for multiple in self.multiples(f) {
            let term = Expr::sum(multiple.terms(self.closure()));
            let limit = self.limit_at(&term, end)?;
            let coefficient = self.closure().expression(&multiple.coefficient);
            let functions: Option<Vec<_>> =
                multiple.functions.iter().map(|f| self.function_at(f, end)).collect();
            terms.extend((!limit.is_zero()).then(|| {
                match (self.limit_at(&coefficient, end), functions) {
                    (Some(coefficient), Some(functions)) => {
                        self.closure().names.term(&coefficient).times(functions)
                    }
                    _ => self.closure().names.term(&limit),
                }
            }));
        }
        Some(Expr::sum(terms))
    }

    fn limit_at(&mut self, f: &Expr, end: &Expr) -> Option<crate::arith::Scalar> {
        let context = self.context.clone();
        let limit = self.evaluate(&Expr::apply(Operator::LIMIT, [f.clone(), end.clone()]));
        self.context = context;
        limit.ok()?.number().ok()
    }

    fn function_at(&mut self, function: &Expr, end: &Expr) -> Option<Expr> {
        let mut operands = function.operands();
        if matches!(function.node(), Node::Power(..)) {
            operands[0] = self.function_at(&operands[0], end)?;
        } else if has_operation(function) {
            return None;
        } else {
            let point = self.limit_at(operands.last()?, end)?;
            *operands.last_mut()? = self.closure().names.scalar(&point);
        }
        Some(function.with_operands(operands)).filter(|value| self.evaluate(value).is_ok())
    }
}
