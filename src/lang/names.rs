//! Tells built-in names from the user's own, so that the two never meet on the page.

use super::builtins::{self, Builtin};
use super::{Form, Interpreter, Statement};
use crate::expr::{Clause, Expr, Node, Operator};

impl Interpreter {
    /// Whether the user has given a value to this name. `bound` are arguments and loop variables.
    fn is_own_value(&self, name: &str, bound: &[&str]) -> bool {
        bound.contains(&name) || self.bound(name).is_some() || self.settings().declares(name)
    }

    /// The built-in function that `expr` calls, with the arguments.
    pub(super) fn built_in<'a>(&self, expr: &'a Expr) -> Option<(Operator, &'a [Expr])> {
        match expr.node() {
            Node::Call(name, arguments) if self.function(name).is_none() => {
                Some((builtins::find(name)?.operator, arguments))
            }
            Node::Qualified(inner) if let Node::Call(name, arguments) = inner.node() => {
                Some((builtins::find(name)?.operator, arguments))
            }
            _ => expr.application(),
        }
    }

    fn mark(&self, builtin: &Builtin, node: Node, bound: &[&str]) -> Node {
        let is_taken = match node {
            Node::Constant(_) => self.is_own_value(builtin.name(), bound),
            _ => self.function(builtin.name()).is_some(),
        };
        if is_taken { Node::Qualified(node.into()) } else { node }
    }

    /// `expr` with each name that means a built-in replaced by its operator, and qualified where
    /// the user has taken that name.
    pub fn resolve(&self, expr: &Expr, bound: &[&str]) -> Expr {
        let mut bound = bound.to_vec();
        if let Node::Comprehension(_, clauses) = expr.node() {
            bound.extend(clauses.iter().filter_map(Clause::variable));
        }
        // The variable of a sum, an integral or a limit.
        let binders = [Operator::NESTED_SUM, Operator::INTEGRAL, Operator::LIMIT];
        if let Some((operator, all @ [_, name, _, ..])) = self.built_in(expr)
            && let Node::Name(name) = name.node()
            && binders.contains(&operator)
            && (all.len() > 3 || operator == Operator::LIMIT)
        {
            bound.push(name);
        }
        let inner = |expr: &Expr| expr.map_children(|child| self.resolve(child, &bound));
        let (builtin, arguments) = match expr.node() {
            Node::Name(name) if !self.is_own_value(name, &bound) => {
                (builtins::constant(name), None)
            }
            Node::Call(name, _) if self.function(name).is_none() => {
                (builtins::find(name), Some(inner(expr).operands()))
            }
            Node::Constant(operator) => (Some(builtins::entry(*operator)), None),
            Node::Apply(operator, _) => {
                (Some(builtins::entry(*operator)), Some(inner(expr).operands()))
            }
            Node::Qualified(builtin) => return self.resolve(builtin, &bound),
            _ => return inner(expr),
        };
        let node = match (builtin, arguments) {
            (Some(builtin), None) => self.mark(builtin, Node::Constant(builtin.operator), &bound),
            (Some(builtin), Some(all)) => {
                self.mark(builtin, Node::Apply(builtin.operator, all), &bound)
            }
            (None, None) => return expr.clone(),
            (None, Some(arguments)) => return expr.with_operands(arguments),
        };
        Expr::new(node, expr.span())
    }

    /// The expression of a statement that is about to run, resolved.
    pub fn input(&mut self, statement: &Statement) -> Expr {
        self.recover();
        match &statement.form {
            // The body may call the function itself.
            Form::Function(name, _) if builtins::find(name).is_some() => statement.expr.clone(),
            Form::Function(_, parameters) => self
                .resolve(&statement.expr, &Vec::from_iter(parameters.iter().map(String::as_str))),
            _ => self.resolve(&statement.expr, &[]),
        }
    }

    /// A value that is written out, such that it reads back here.
    pub(super) fn qualified(&self, written: Expr) -> Expr {
        let is_taken = |builtin: &Builtin| {
            self.is_own_value(builtin.name(), &[]) && builtins::constant(builtin.name()).is_some()
                || self.function(builtin.name()).is_some()
        };
        if builtins::all().any(is_taken) { self.resolve(&written, &[]) } else { written }
    }
}
