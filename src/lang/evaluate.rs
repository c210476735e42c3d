//! Expressions to values.

use std::rc::Rc;

use super::approximation::exact_value;
use super::builtins::{Builtin, wrong_count};
use super::scope::{Bound, Function};
use super::value::List;
use super::{Interpreter, Settings, Value, builtins};
use crate::arith::{Scalar, assumed_by};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Clause, Connective, Expr, Node};
use crate::limits::{self, Limit};

impl Interpreter {
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Result<Value> {
        self.nested(|this| this.evaluate_node(expr).and_then(|value| this.reduced(value)))
            .map_err(|error| expr.blame(error))
    }

    /// Evaluates, then converts, with an error in either placed at `expr`.
    pub(super) fn evaluate_as<T>(
        &mut self,
        expr: &Expr,
        convert: impl FnOnce(&Value) -> Result<T>,
    ) -> Result<T> {
        convert(&self.evaluate(expr)?).map_err(|error| expr.blame(error))
    }

    fn evaluate_node(&mut self, expr: &Expr) -> Result<Value> {
        if self.context.reading.is_some() && self.is_about_germs(expr, false, &mut Vec::new()) {
            return self.evaluate_as_germ(expr);
        }
        match expr.node() {
            Node::Number(text) => Ok(Value::Number(exact_value(text))),
            Node::Approximation(_) => Err(Diagnostic::error("an approximation has no exact value")),
            Node::Name(name) => match (self.lookup(name)?, builtins::constant(name)) {
                (Some(value), _) => Ok(value),
                (None, Some(constant)) => self.apply(constant, &[]),
                (None, None) => Err(self.unknown_name(name)),
            },
            Node::Constant(operator) => self.apply(builtins::entry(*operator), &[]),
            Node::Apply(operator, arguments) => self.apply(builtins::entry(*operator), arguments),
            Node::Qualified(builtin) => self.evaluate_node(builtin),
            Node::Text(text) => Ok(Value::Text(text.as_str().into())),
            Node::Bool(truth) => Ok(Value::Bool(*truth)),
            Node::Sum(summands) => self.sum(summands),
            Node::Product(_) | Node::Power(..) => self.product(expr),
            Node::Call(name, arguments) => self.call(name, arguments),
            Node::List(items) => items.iter().map(|item| self.evaluate(item)).collect(),
            Node::Index(list, index) => self.index(list, index),
            Node::Range(low, high) => self.range(low, high),
            Node::Comprehension(item, clauses) => {
                let mut list = List::default();
                self.comprehend(item, clauses, &mut list, 1.0)?;
                Ok(Value::List(list.into()))
            }
            Node::Compare(comparison, left, right) => {
                let (left, right) = self.sides(left, right)?;
                self.compare(*comparison, &left, &right).map(Value::Bool)
            }
            Node::Conditional(condition, then, otherwise) => {
                let branch =
                    if self.evaluate_as(condition, Value::truth)? { then } else { otherwise };
                self.evaluate(branch)
            }
            Node::Not(inner) => Ok(Value::Bool(!self.evaluate_as(inner, Value::truth)?)),
            Node::Logic(connective, operands) => {
                let decisive = *connective == Connective::Or;
                for operand in operands {
                    if self.evaluate_as(operand, Value::truth)? == decisive {
                        return Ok(Value::Bool(decisive));
                    }
                }
                Ok(Value::Bool(!decisive))
            }
        }
    }

    fn index(&mut self, list: &Expr, index: &Expr) -> Result<Value> {
        let list = self.evaluate_as(list, Value::list)?;
        let position = usize::try_from(self.evaluate_as(index, Value::integer)? - 1).ok();
        position.and_then(|position| list.get(position)).cloned().ok_or_else(|| {
            let error =
                Diagnostic::error(format!("this index is outside a list of {} items", list.len()));
            index.blame(
                error.hint("the first item is `list[1]`, and the last is `list[count(list)]`"),
            )
        })
    }

    fn range(&mut self, low: &Expr, high: &Expr) -> Result<Value> {
        let mut end =
            |expr| self.evaluate_as(expr, |value| value.integer().and_then(|_| value.number()));
        let (low, high) = (end(low)?, end(high)?);
        let steps = Value::Number(&high - &low).integer()?;
        limits::check(Limit::List, steps as f64 + 1.0)?;
        Ok((0..=steps).map(|step| Value::Number(&low + &Scalar::from(step))).collect())
    }

    /// `passes` is how often the enclosing loops are expected to come here.
    fn comprehend(
        &mut self,
        item: &Expr,
        clauses: &[Clause],
        list: &mut List,
        passes: f64,
    ) -> Result<()> {
        match clauses.split_first() {
            None => list.push(self.evaluate(item)?),
            Some((Clause::If(condition), rest)) => {
                if self.evaluate_as(condition, Value::truth)? {
                    self.nested(|this| this.comprehend(item, rest, list, 1.0))?;
                }
            }
            Some((Clause::For(name, source), rest)) => {
                let (traced, assumptions) =
                    assumed_by(|| self.traced(|this| this.evaluate_as(source, Value::list)));
                let (source, breaks) = traced?;
                let passes = passes * source.len() as f64;
                // Inner lists may shrink and conditions may filter, so only a gross excess is certain.
                limits::check(Limit::List, passes / 100.0)?;
                for value in source.iter() {
                    self.locals.push((
                        name.clone(),
                        Bound {
                            breaks: breaks.clone(),
                            assumptions: assumptions.clone(),
                            ..self.bind_value(value.clone())
                        },
                    ));
                    self.nested(|this| this.comprehend(item, rest, list, passes))?;
                    self.locals.pop();
                }
            }
        }
        Ok(())
    }

    fn call(&mut self, name: &str, arguments: &[Expr]) -> Result<Value> {
        if let Some(function) = self.function(name) {
            let locals = self.bind(name, &function, arguments)?;
            return self.with_locals(locals, |this| this.evaluate(&function.body));
        }
        match builtins::find(name) {
            Some(builtin) => self.apply(builtin, arguments),
            None => Err(self
                .not_callable(name, arguments)
                .unwrap_or_else(|| self.unknown_function(name))),
        }
    }

    fn apply(&mut self, builtin: &Builtin, arguments: &[Expr]) -> Result<Value> {
        if builtin.arity.contains(&arguments.len()) {
            return builtin.call(self, arguments);
        }
        let misread = self.not_callable(builtin.name(), arguments);
        Err(misread.unwrap_or_else(|| wrong_count(builtin.name(), arguments, builtin.usage)))
    }

    /// The error for a call that is a product with its star missing.
    fn not_callable(&mut self, name: &str, arguments: &[Expr]) -> Option<Diagnostic> {
        let ([argument], true) = (arguments, self.has_value(name)) else { return None };
        let product = Expr::product(vec![Expr::name(name), argument.clone()]);
        let error =
            Diagnostic::error(format!("`{name}` is a value, not a function of one argument"));
        Some(error.hint(format!("a product needs its `*`: `{product}`")))
    }

    pub(super) fn bind(
        &mut self,
        name: &str,
        function: &Rc<Function>,
        arguments: &[Expr],
    ) -> Result<Vec<(String, Bound)>> {
        if arguments.len() != function.parameters.len() {
            return Err(wrong_count(
                name,
                arguments,
                &format!("`{name}({})`", function.parameters.join(", ")),
            ));
        }
        function
            .parameters
            .iter()
            .zip(arguments)
            .map(|(p, a)| Ok((p.clone(), self.evaluate_bound(a)?)))
            .collect()
    }

    /// Explains a name that blocks with other settings have.
    fn foreign_name(&self, name: &str) -> Option<String> {
        self.owner(name).filter(|&owner| owner != self.context.scope).map(|_| {
            format!("`{name}` is defined under other settings, and only blocks with equal settings share their names; `map(…)` brings a value over")
        })
    }

    fn unknown_function(&self, name: &str) -> Diagnostic {
        let error = Diagnostic::error(format!("unknown function `{name}`"));
        if let Some(hint) = self.foreign_name(name) {
            return error.hint(hint);
        }
        let usual = match name {
            "log" => "ln",
            "diff" | "d" | "derivative" => "D",
            "integrate" | "integral" => "Int",
            "len" | "length" => "count",
            "polylog" => "Li",
            _ => name,
        };
        let known = builtins::all()
            .map(|builtin| builtin.name())
            .chain(self.defined().into_iter().filter(|name| self.function(name).is_some()));
        error
            .hint(format!("define it first, as in `{name}(u) = …`"))
            .suggest(usual, known.collect::<Vec<_>>())
    }

    fn unknown_name(&self, name: &str) -> Diagnostic {
        let error = Diagnostic::error(format!("unknown name `{name}`"));
        if let Some(hint) = self.foreign_name(name) {
            return error.hint(hint);
        }
        let Settings { ring, variable, functions, parameters, .. } = self.settings();
        if name == variable {
            return error.hint(format!(
                "the ring `{ring}` has no variable; `Int(1)` is the nearest thing to it"
            ));
        }
        if builtins::find(name).is_some() || self.function(name).is_some() {
            return error
                .hint(format!("`{name}` is a function: give it its arguments, as in `{name}(…)`"));
        }
        let declared = functions
            .iter()
            .chain(parameters)
            .chain([variable])
            .chain(self.locals.iter().map(|l| &l.0));
        let known: Vec<_> =
            self.defined().into_iter().chain(declared.map(String::as_str)).collect();
        match crate::diagnostic::nearest(name, &known) {
            Some(nearest) => error.hint(format!("did you mean `{nearest}`?")),
            None => {
                let hint = format!("define it with `{name} = …`, or declare it under `parameters`");
                error.hint(hint).caused_by(crate::diagnostic::Cause::UnknownName)
            }
        }
    }
}
