//! Whether two expressions differ in more than the places of their signs, terms and factors.

use crate::expr::{Expr, Node, Operator};

pub fn is_rearrangement(a: &Expr, b: &Expr) -> bool {
    signed(a) == signed(b)
}

/// A text that all rearrangements of the expression or of its negative share, and which it is.
fn signed(expr: &Expr) -> (bool, String) {
    let (mut is_negative, mut parts) = (false, Vec::new());
    match expr.node() {
        Node::Sum(_) => {
            let mut terms = Vec::new();
            summands(expr, false, &mut terms);
            terms.sort_by(|a, b| (&a.1, a.0).cmp(&(&b.1, b.0)));
            if let [only] = &terms[..] {
                return only.clone();
            }
            is_negative = terms.first().is_some_and(|first| first.0);
            parts.extend(terms.iter().map(|(minus, term)| {
                format!("{}{term}", if *minus == is_negative { '+' } else { '-' })
            }));
        }
        Node::Product(_) => {
            is_negative = factors(expr, false, &mut parts);
            parts.sort();
            if let [only] = &parts[..]
                && let Some(factor) = only.strip_prefix('*')
            {
                return (is_negative, factor.into());
            }
        }
        Node::Apply(
            operator @ (Operator::INTEGRAL
            | Operator::NESTED
            | Operator::EVALUATION
            | Operator::EPSILON
            | Operator::DERIVATIVE),
            arguments,
        ) => {
            let is_word = matches!(*operator, Operator::NESTED | Operator::EPSILON);
            parts.push(
                if *operator == Operator::NESTED && arguments.len() == 1 {
                    Operator::INTEGRAL
                } else {
                    *operator
                }
                .to_string(),
            );
            for (i, argument) in arguments.iter().enumerate() {
                let (minus, text) = signed(argument);
                is_negative ^= minus && (i == 0 || is_word);
                parts.push(format!("{}{text}", if minus && i > 0 && !is_word { "-" } else { "" }));
            }
        }
        _ => {
            let inner = |child: &Expr| {
                let (minus, text) = signed(child);
                Expr::name(&format!("({}{text})", if minus { "-" } else { "" }))
            };
            return (false, expr.map_children(inner).to_string());
        }
    }
    (is_negative, format!("({})", parts.join(" ")))
}

fn summands(expr: &Expr, is_subtracted: bool, terms: &mut Vec<(bool, String)>) {
    match expr.node() {
        Node::Sum(all) => {
            all.iter().for_each(|(minus, term)| summands(term, is_subtracted ^ minus, terms))
        }
        _ => {
            let (minus, text) = signed(expr);
            terms.push((minus ^ is_subtracted, text));
        }
    }
}

/// Says whether the product of the signs is negative.
fn factors(expr: &Expr, divides: bool, all: &mut Vec<String>) -> bool {
    match expr.node() {
        Node::Product(inner) => inner
            .iter()
            .fold(false, |sign, (over, factor)| sign ^ factors(factor, divides ^ over, all)),
        Node::Sum(terms) if let [(minus, only)] = &terms[..] => minus ^ factors(only, divides, all),
        _ if expr.is_number("1") => false,
        _ => {
            let (minus, text) = signed(expr);
            all.push(format!("{}{text}", if divides { '/' } else { '*' }));
            minus
        }
    }
}
