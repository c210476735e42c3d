//! The steps from an expression to its value.
//!
//! Operations are carried out from the inside, and each step that the closure reports for one is
//! put back into the whole expression, so that every step equals the result.

use super::builtins::{self, Role};
use super::{Interpreter, Notation, Value};
use crate::closure::Step;
use crate::diagnostic::Result;
use crate::expr::{Expr, Node, Operator};

/// Puts a part back into the whole.
pub(super) type Context<'a> = &'a dyn Fn(Expr) -> Expr;

/// Larger powers are not written out as products.
const MOST_REPEATED_FACTORS: i64 = 4;

/// Whether it is built without any operator of the closure.
fn is_elementary(expr: &Expr) -> bool {
    let is_plain = |operator| builtins::entry(operator).role == Role::Elementary;
    expr.application().is_none_or(|(operator, _)| is_plain(operator))
        && expr.operands().iter().all(is_elementary)
}

pub(super) fn reads_at_a_point(expr: &Expr) -> bool {
    matches!(
        expr.application(),
        Some(
            (Operator::INTEGRAL, [_, _, _, ..])
                | (Operator::EVALUATION | Operator::LIMIT | Operator::SOLUTION, [_, _, ..])
                | (Operator::SERIES | Operator::NESTED_SUM, [_, _, _, _, ..])
        )
    )
}

fn integral_of(integrands: &[Expr]) -> Expr {
    Expr::apply(Operator::NESTED, integrands.iter().cloned())
}

/// f₀·I(f₁, …).
fn times_integral(first: &Expr, rest: &[Expr]) -> Expr {
    if rest.is_empty() {
        first.clone()
    } else {
        Expr::product(vec![first.clone(), integral_of(rest)])
    }
}

impl Interpreter {
    pub(super) fn steps(&mut self, input: &Expr) -> Result<Vec<Step>> {
        let value = self.evaluate(input)?;
        if !matches!(value.plain(), Value::Number(_) | Value::Element(_) | Value::Series(_)) {
            return Ok(Vec::new());
        }
        let expr = self.substitute(input, Notation::Integrals)?;
        let expr = self.resolve(&expr, &[]);
        let mut steps = vec![
            Step { rule: "", expr: input.clone() },
            Step { rule: "definition", expr: expr.clone() },
        ];
        self.rewrite(&expr, &|whole| whole, &mut steps)?;
        steps.push(Step { rule: "normal form", expr: value.expression(self.closure()) });
        steps.iter_mut().for_each(|step| step.expr = self.resolve(&step.expr, &[]));
        steps.dedup_by_key(|step| step.expr.to_string());
        if steps.len() == 1 {
            steps[0].rule = "normal form";
        } else {
            steps.remove(0);
        }
        Ok(steps)
    }

    /// Replaces names by their values and functions by their bodies.
    pub(super) fn substitute(&mut self, expr: &Expr, notation: Notation) -> Result<Expr> {
        let is_closed = match expr.node() {
            Node::Name(name) => self.bound(name).is_none(),
            Node::Call(name, arguments) if let Some(function) = self.function(name) => {
                let locals = self.bind(name, &function, arguments)?;
                return self.with_locals(locals, |this| {
                    this.nested(|this| this.substitute(&function.body, notation))
                });
            }
            Node::Conditional(condition, then, otherwise) => {
                let branch =
                    if self.evaluate_as(condition, Value::truth)? { then } else { otherwise };
                return self.nested(|this| this.substitute(branch, notation));
            }
            // What is read at a point has no value here that could be put in its place.
            _ if reads_at_a_point(&self.resolve(expr, &[])) => return Ok(self.with_arguments(expr)),
            Node::Index(..)
            | Node::Range(..)
            | Node::Comprehension(..)
            | Node::Compare(..)
            | Node::Not(_)
            | Node::Logic(..) => false,
            _ => true,
        };
        if !is_closed {
            let value = self.evaluate(expr)?;
            return Ok(match notation {
                Notation::Functions => self.presented(&value, notation),
                _ => value.expression(self.closure()),
            });
        }
        let operands: Result<_> = expr
            .operands()
            .iter()
            .map(|operand| self.nested(|this| this.substitute(operand, notation)))
            .collect();
        Ok(expr.with_operands(operands?))
    }

    /// `expr` with the values of the arguments and loop variables written in.
    fn with_arguments(&self, expr: &Expr) -> Expr {
        match expr.node() {
            Node::Name(name)
                if let Some(local) = self.locals.iter().rev().find(|local| local.0 == *name) =>
            {
                self.written(&local.1.value)
            }
            _ => expr.map_children(|child| self.with_arguments(child)),
        }
    }

    /// Logs the steps that bring `expr` to its normal form, and returns that.
    fn rewrite(&mut self, expr: &Expr, context: Context, log: &mut Vec<Step>) -> Result<Expr> {
        if is_elementary(expr) {
            return Ok(expr.clone());
        }
        if let Node::List(_) = expr.node() {
            return self.rewrite_operands(expr, context, log);
        }
        let value = self.evaluate(expr)?;
        let normal = value.expression(self.closure());
        if normal.to_string() == expr.to_string() {
            return Ok(normal);
        }
        let mut rule = "computation";
        if let (Value::Series(_), Node::Sum(_)) = (&value, expr.node()) {
            rule = "sum of series";
        } else if let Some(arguments) = expr.call_of(Operator::SOLUTION) {
            let steps = self.solving_steps(arguments, Notation::Integrals)?;
            log.extend(steps.into_iter().map(|step| Step { expr: context(step.expr), ..step }));
            rule = "integration";
        } else if let Some(arguments) = expr.call_of(Operator::NESTED_SUM) {
            let steps = self.summation_steps(arguments, &value)?;
            log.extend(steps.into_iter().map(|step| Step { expr: context(step.expr), ..step }));
            rule = "summation";
        } else if reads_at_a_point(expr) {
            if let Some(arguments) = expr.call_of(Operator::INTEGRAL) {
                let steps = self.steps_between_bounds(arguments)?;
                rule = if steps.is_empty() { "integration" } else { "reduction of the constants" };
                log.extend(steps.into_iter().map(|step| Step { expr: context(step.expr), ..step }));
            }
        } else if expr.operands().iter().any(|operand| self.evaluate(operand).is_err()) {
            // Only a series gives the operands a meaning.
            rule = rule_of(expr).unwrap_or(rule);
        } else if let Some((rule, definition)) = self.definition(expr)? {
            log.push(Step { rule, expr: context(definition.clone()) });
            return self.nested(|this| this.rewrite(&definition, context, log));
        } else if let Some(own) = rule_of(expr) {
            let expr = if self.is_constant_of_product(expr)? {
                expr.clone()
            } else {
                self.rewrite_operands(expr, context, log)?
            };
            let steps = self.operation_steps(&expr)?;
            log.extend(steps.into_iter().map(|step| Step { expr: context(step.expr), ..step }));
            rule = match expr.application() {
                Some((Operator::INTEGRAL, _)) if self.is_discrete() => "summation",
                _ => own,
            };
        }
        log.push(Step { rule, expr: context(normal.clone()) });
        Ok(normal)
    }

    fn rewrite_operands(
        &mut self,
        expr: &Expr,
        context: Context,
        log: &mut Vec<Step>,
    ) -> Result<Expr> {
        let mut operands = expr.operands();
        for i in 0..operands.len() {
            let around = |part| {
                let mut operands = operands.clone();
                operands[i] = part;
                context(expr.with_operands(operands))
            };
            operands[i] = self.nested(|this| this.rewrite(&operands[i], &around, log))?;
        }
        Ok(expr.with_operands(operands))
    }

    fn are_letters(&mut self, integrands: &[Expr]) -> Result<bool> {
        for integrand in integrands {
            let base = self.evaluate(integrand)?.element().ok().and_then(|f| f.as_base());
            if !base.is_some_and(|f| self.closure().ring.split(&f).quasi_integral.is_zero()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The two nested integrals of `c(V, W)`.
    fn integrals_of_constant(&self, expr: &Expr) -> Option<[Expr; 2]> {
        let [v, w] = expr.call_of(Operator::PAIR)? else { return None };
        Some([v, w].map(|word| Expr::apply(Operator::NESTED, [word.clone()])))
    }

    fn is_constant_of_product(&mut self, expr: &Expr) -> Result<bool> {
        match expr.call_of(Operator::PAIR) {
            Some([v, w]) => {
                Ok(self.are_letters(&v.operands())? && self.are_letters(&w.operands())?)
            }
            _ => Ok(false),
        }
    }

    /// What an abbreviation stands for, where writing that out explains something.
    fn definition(&mut self, expr: &Expr) -> Result<Option<(&'static str, Expr)>> {
        let is_list = |expr: &Expr| matches!(expr.node(), Node::List(_));
        let word = |items: &[Expr]| match items {
            [only] if is_list(only) => only.operands(),
            _ => items.to_vec(),
        };
        let definition = match expr.node() {
            Node::Apply(operator, items) => match (*operator, &word(items)[..]) {
                (Operator::NESTED, all @ [first, rest @ ..])
                    if !self.are_letters(all)? && self.evaluate(first)?.element().is_ok() =>
                {
                    Expr::apply(Operator::INTEGRAL, [times_integral(first, rest)])
                }
                (Operator::EPSILON, [first, rest @ ..])
                    if self.evaluate(first)?.element().is_ok() =>
                {
                    Expr::apply(Operator::EVALUATION, [times_integral(first, rest)])
                }
                (Operator::PAIR, [v, w])
                    if is_list(v) && is_list(w) && !self.is_constant_of_product(expr)? =>
                {
                    Expr::apply(
                        Operator::EVALUATION,
                        [Expr::product(vec![
                            integral_of(&v.operands()),
                            integral_of(&w.operands()),
                        ])],
                    )
                }
                (Operator::PAIR, [m, n])
                    if let (Ok(m), Ok(n)) =
                        (self.evaluate(m)?.integer(), self.evaluate(n)?.integer()) =>
                {
                    let letter = self.only_letter()?.expression(self.closure());
                    Expr::apply(
                        Operator::PAIR,
                        [m, n].map(|length| Expr::list(vec![letter.clone(); length as usize])),
                    )
                }
                (Operator::DERIVATIVE, [f, .., n])
                    if !is_elementary(f)
                        && let Ok(n @ 2..=MOST_REPEATED_FACTORS) = self.evaluate(n)?.integer() =>
                {
                    (0..n).fold(f.clone(), |inner, _| Expr::apply(Operator::DERIVATIVE, [inner]))
                }
                _ => return Ok(None),
            },
            Node::Power(base, exponent) => {
                match (self.evaluate(base)?.element(), self.evaluate(exponent)?.integer()) {
                    (Ok(f), Ok(n @ 2..=MOST_REPEATED_FACTORS)) if f.depth() > 0 => {
                        Expr::product(vec![base.clone(); n as usize])
                    }
                    _ => return Ok(None),
                }
            }
            _ => return Ok(None),
        };
        Ok(Some(("definition", definition)))
    }

    /// The steps of the outermost operation, whose operands are in normal form.
    fn operation_steps(&mut self, expr: &Expr) -> Result<Vec<Step>> {
        let operands = self.integrals_of_constant(expr).map_or_else(|| expr.operands(), Vec::from);
        let values: Vec<_> =
            operands.iter().map(|operand| self.evaluate(operand)).collect::<Result<_>>()?;
        let Ok(elements) = values.iter().map(Value::element).collect::<Result<Vec<_>>>() else {
            return Ok(Vec::new());
        };
        match (expr.node(), &elements[..]) {
            (Node::Apply(Operator::INTEGRAL, _), [f] | [f, _]) => {
                self.closure().integration_steps(f)
            }
            (Node::Apply(Operator::EVALUATION, _), [f]) => self.closure().evaluation_steps(f),
            (Node::Apply(Operator::DERIVATIVE, _), [f]) => Ok(self.closure().derivative_steps(f)),
            (Node::Apply(Operator::PAIR, _), [f, g])
                if f.is_combination_of_integrals() && g.is_combination_of_integrals() =>
            {
                self.closure().constant_steps(f, g)
            }
            (Node::Product(factors), _) => {
                let (mut integrals, others): (Vec<_>, Vec<_>) =
                    (0..factors.len()).partition(|&i| elements[i].depth() > 0);
                let (mut steps, mut product) = (Vec::new(), None);
                while !integrals.is_empty() {
                    let next = &elements[integrals.remove(0)];
                    let Some(so_far) = product.replace((**next).clone()) else { continue };
                    for step in self.closure().product_steps(&so_far, next)? {
                        let waiting = integrals.iter().chain(&others).map(|&i| factors[i].clone());
                        let all: Vec<_> =
                            std::iter::once((false, step.expr.clone())).chain(waiting).collect();
                        steps.push(if all.len() == 1 {
                            step
                        } else {
                            Step { expr: Node::Product(all).into(), ..step }
                        });
                    }
                    product = Some(self.closure().multiply(&so_far, next)?);
                }
                Ok(steps)
            }
            _ => Ok(Vec::new()),
        }
    }
}

/// What the last step of an operation is called, for the operations whose operands get steps.
pub(super) fn rule_of(expr: &Expr) -> Option<&'static str> {
    match expr.application() {
        Some((operator, _)) => builtins::entry(operator).rule,
        None => Some("collection of terms"),
    }
}
