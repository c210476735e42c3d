//! Names that were never declared.

use crate::diagnostic::{Cause, Diagnostic};
use crate::expr::{Clause, Expr, Node, Operator};
use crate::lang::builtins::{self, Role};
use crate::lang::{Interpreter, Statement};

fn binds(expr: &Expr) -> bool {
    expr.application().is_some_and(|(operator, _)| builtins::entry(operator).role == Role::Binding)
}

fn anywhere(expr: &Expr, test: &impl Fn(&Expr) -> bool) -> bool {
    test(expr) || expr.children().iter().any(|child| anywhere(child, test))
}

impl Interpreter {
    fn collect_unknown(&mut self, expr: &Expr, bound: &mut Vec<String>, unknown: &mut Vec<String>) {
        let outer = bound.len();
        let name = |expr: &Expr| {
            if let Node::Name(name) = expr.node() { Some(name.clone()) } else { None }
        };
        match expr.node() {
            Node::Name(name)
                if !(bound.contains(name) || unknown.contains(name) || self.has_value(name)) =>
            {
                unknown.push(name.clone())
            }
            Node::Comprehension(_, clauses) => {
                bound.extend(clauses.iter().filter_map(Clause::variable).map(String::from))
            }
            Node::Apply(Operator::SOLUTION, all) => bound.extend(all.get(1).and_then(name)),
            Node::Apply(Operator::LIMIT, all) if all.len() > 2 => bound.extend(name(&all[1])),
            Node::Apply(_, arguments)
                if let [_, variables, _, _, ..] = &arguments[..]
                    && binds(expr) =>
            {
                bound.extend(
                    name(variables).into_iter().chain(variables.operands().iter().filter_map(name)),
                )
            }
            _ => {}
        }
        expr.children().iter().for_each(|child| self.collect_unknown(child, bound, unknown));
        bound.truncate(outer);
    }

    /// Calculus in one unknown name, and without the variable, is meant in that name.
    pub(super) fn with_declaration_hint(
        &mut self,
        error: Diagnostic,
        statement: &Statement,
    ) -> Diagnostic {
        let (input, mut unknown) = (self.input(statement), Vec::new());
        self.collect_unknown(&input, &mut Vec::new(), &mut unknown);
        let settings = self.settings();
        let is_calculus = |expr: &Expr| {
            let role = expr.application().map(|(operator, _)| builtins::entry(operator).role);
            matches!(role, Some(Role::Calculus | Role::Binding))
        };
        let has_variable = anywhere(&input, &|part| part.is_name(&settings.variable));
        let named = |part: &Expr| {
            let variable = part.operands().get(1).cloned().filter(|_| is_calculus(part))?;
            unknown.iter().find(|name| variable.is_name(name))
        };
        let is_named = anywhere(&input, &|part| named(part).is_some());
        match &unknown[..] {
            [] => error,
            _ if error.cause != Cause::UnknownName && !is_named => error,
            [first, ..] if !has_variable && anywhere(&input, &is_calculus) => {
                let is_variable =
                    |name: &&String| anywhere(&input, &|part| named(part) == Some(name));
                let (old, new) =
                    (&settings.variable, unknown.iter().find(is_variable).unwrap_or(first));
                error.hint(format!(
                    "the variable is `{old}`; to work in `{new}`, give the flag `--variable {new}` or the line `#| variable: {new}`"
                ))
            }
            [first, ..] => {
                let all = [&settings.parameters[..], &unknown].concat();
                error.hint(format!(
                    "define it with `{first} = …`, or keep it a symbol with the flag `--parameters {}` or the line `#| parameters: {}`",
                    all.join(","),
                    all.join(", ")
                ))
            }
        }
    }
}
