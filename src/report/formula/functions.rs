//! Logarithms, polylogarithms and the other named functions.

use super::Writer;
use super::calls::{head, upright};
use super::integrals::spread;
use super::piece::{Binding, Piece};
use crate::expr::{Expr, Node, Operator};
use crate::lang::builtins;

/// The commands that LaTeX sets as operators, which may go without brackets.
const OPERATOR_NAMES: [&str; 5] = ["\\ln", "\\arc", "\\sin", "\\cos", "\\operatorname"];

/// A function such as ln with its argument, and the natural number that it is raised to.
pub fn named_function(expr: &Expr) -> Option<(Operator, &Expr, Option<&Expr>)> {
    let (call, exponent) = match expr.node() {
        Node::Power(base, exponent) if matches!(exponent.node(), Node::Number(_)) => {
            (base, Some(exponent).filter(|n| !n.is_number("1")))
        }
        _ => (expr, None),
    };
    let Node::Apply(operator, arguments) = call.node() else { return None };
    let latex = builtins::entry(*operator).latex?;
    let is_named = OPERATOR_NAMES.iter().any(|name| latex.starts_with(name))
        && builtins::entry(*operator).role != builtins::Role::Structural;
    match &arguments[..] {
        [argument] if is_named => Some((*operator, argument, exponent)),
        _ => None,
    }
}

/// Whether it starts with the name of a function, which ends the argument of a function before it.
pub fn starts_with_function(expr: &Expr) -> bool {
    match expr.node() {
        Node::Power(base, _) => starts_with_function(base),
        Node::Apply(Operator::LI | Operator::G | Operator::H, _) => true,
        _ => named_function(expr).is_some(),
    }
}

fn is_atom(expr: &Expr) -> bool {
    matches!(expr.node(), Node::Name(_) | Node::Constant(_))
        || matches!(expr.node(), Node::Number(digits) if digits.parse::<u16>().is_ok())
}

impl Writer<'_> {
    /// ln²(1 − x). One symbol needs no brackets, unless what follows could be read as part of it.
    pub(super) fn function(&mut self, expr: &Expr, is_followed: bool) -> Option<Piece> {
        let (operator, argument, exponent) = named_function(expr)?;
        let mut name = head(operator);
        if let Some(exponent) = exponent {
            name = name.with_script('^', self.script(exponent));
        }
        let is_bare = is_atom(argument) && !is_followed && !self.in_script;
        let argument = self.write(argument);
        let piece = match is_bare && argument.binding == Binding::Atom {
            true => name.then(argument).binding(Binding::Product),
            false if exponent.is_some() => self.apply(name, argument).binding(Binding::Power),
            false => self.apply(name, argument),
        };
        Some(Piece { is_spaced: false, ..piece })
    }

    pub(super) fn polylogarithm(&mut self, weight: &Expr, argument: &Expr) -> Piece {
        let (weight, argument) = (self.script(weight), self.write(argument));
        self.apply(upright("Li").with_script('_', weight), argument)
    }

    /// `G(a, b; x)`, from any of the ways to call it.
    pub(super) fn hyperlogarithm(&mut self, operator: Operator, arguments: &[Expr]) -> Piece {
        let x = Expr::name(&self.style.settings.variable);
        let has_variable = |last: &Expr| last.contains(&|part| *part == x);
        match arguments {
            [list, argument] if matches!(list.node(), Node::List(_)) => {
                self.indexed(operator, &list.operands(), argument)
            }
            [indices @ .., last] if has_variable(last) && !matches!(last.node(), Node::List(_)) => {
                self.indexed(operator, indices, last)
            }
            _ => self.indexed(operator, spread(arguments), &x),
        }
    }

    pub(super) fn indexed(
        &mut self,
        operator: Operator,
        indices: &[Expr],
        argument: &Expr,
    ) -> Piece {
        let parts = vec![self.list(indices), self.write(argument)];
        self.apply(Piece::atom(operator.name(), 1), self.join(parts, ";", Binding::Logic))
    }

    /// An index that alternates has a bar, since ζ(−1) would be read as −1/12.
    pub(super) fn zeta(&mut self, arguments: &[Expr]) -> Piece {
        let indices = spread(arguments).iter().map(|index| match index.node() {
            Node::Sum(terms) if let [(true, size)] = &terms[..] => {
                let size = self.write(size);
                Piece { latex: format!("\\overline{{{}}}", size.latex), ..size }
            }
            _ => self.write(index),
        });
        let indices = indices.collect();
        self.apply(head(Operator::ZETA), self.commas(indices))
    }
}
