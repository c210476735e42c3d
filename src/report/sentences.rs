//! Claims that mathematics states in words.

use super::displays::Setter;
use super::formula::Formula;
use crate::expr::{Comparison, Expr, Node, Operator};
use crate::lang::{Form, Value};
use crate::worksheet::Evaluated;

/// Words that a line may end between.
fn words(text: &str) -> Formula {
    let words: Vec<_> = text.split_inclusive(' ').map(|word| format!("\\text{{{word}}}")).collect();
    Formula { latex: words.join("\\idrbreak1 "), width: text.len(), unset: Vec::new() }
}

fn joined(parts: impl IntoIterator<Item = Formula>) -> Option<Formula> {
    parts.into_iter().reduce(|all, next| Formula {
        latex: all.latex + &next.latex,
        width: all.width + next.width,
        ..all
    })
}

impl Setter<'_> {
    /// What `independent` found, or what `verify` is asserted to have found.
    pub(super) fn sentence(&mut self, shown: &Evaluated) -> Option<Formula> {
        let (claim, is_denied) = match shown.input.node() {
            Node::Not(claim) if shown.statement.form == Form::Assertion => (claim, true),
            _ => (&shown.input, false),
        };
        match claim.application()? {
            (Operator::INDEPENDENT, [list]) => {
                let fails = shown.value().is_some_and(|(value, _)| value.truth() == Ok(false));
                let (subject, verb) = match list.node() {
                    Node::List(items) if items.len() > 1 => (self.style.items(items), "are"),
                    _ => (self.formula(list), "is"),
                };
                let state = if fails || is_denied { "dependent" } else { "independent" };
                let end = if fails { ", " } else { "" };
                joined([
                    subject,
                    words(&format!(" {verb} linearly {state} modulo derivatives{end}")),
                ])
            }
            (Operator::VERIFY, [rank, weight, method @ ..])
                if shown.statement.form == Form::Assertion =>
            {
                let is_any = rank.is_name("any") || matches!(rank.node(), Node::Text(_));
                let letters = match rank {
                    _ if is_any => vec![words("any number of letters ")],
                    _ if rank.is_number("1") => vec![words("one letter ")],
                    _ => vec![self.formula(rank), words(" letters ")],
                };
                let end = match method.first().map(Expr::node) {
                    None => " at a random point",
                    Some(Node::Text(method)) if method == "modular" => " at a random point",
                    Some(_) => "",
                };
                let rest = [words("holds up to weight "), self.formula(weight), words(end)];
                joined([words("Every relation over ")].into_iter().chain(letters).chain(rest))
            }
            _ => None,
        }
    }

    /// Why integrands are dependent.
    pub(super) fn reason(&mut self, value: &Value) -> Option<Formula> {
        let Value::Dependent(sum, integral) = value else { return None };
        let derivative = Expr::apply(Operator::DERIVATIVE, [integral.clone()]);
        Some(self.formula(&Node::Compare(Comparison::Equal, sum.clone(), derivative).into()))
    }
}
