//! Integrals with their differentials, limits, and values at points.

use super::calls::upright;
use super::piece::{Binding, Height, NARROW, Piece};
use super::{Writer, atoms};
use crate::expr::{Expr, Node, Operator};
use crate::lang::builtins::{self, Role};

const DUMMIES: [&str; 5] = ["t", "u", "v", "w", "s"];

/// The arguments without the side of a branch cut, and how that is marked after a point.
pub fn without_side(arguments: &[Expr]) -> (&[Expr], &'static str) {
    match arguments.split_last() {
        Some((last, rest)) if let Node::Text(side) = last.node() => {
            (rest, if side == "above" { "+\\mathrm{i}0" } else { "-\\mathrm{i}0" })
        }
        _ => (arguments, ""),
    }
}

fn mentions(expr: &Expr, name: &Expr) -> bool {
    expr == name || expr.children().iter().any(|child| mentions(child, name))
}

/// Whether the variable occurs only as the whole argument of functions. A point can then stand in
/// its place, with no risk of 0·∞ written out or of two numbers side by side.
fn takes_a_point(f: &Expr, x: &Expr) -> bool {
    let is_plain = |part: &Expr| {
        !part.contains(&|inner| {
            matches!(inner.node(), Node::Name(_) | Node::Call(..) | Node::Apply(..))
        })
    };
    match f.node() {
        Node::Apply(operator, arguments) if builtins::entry(*operator).role == Role::Pointwise => {
            arguments.iter().all(|argument| argument == x || is_plain(argument))
        }
        _ => false,
    }
}

impl Writer<'_> {
    pub(super) fn variable(&self) -> Expr {
        Expr::name(&self.style.settings.variable)
    }

    /// Writes with `shown` in the place of `name`.
    pub(super) fn renaming(
        &mut self,
        name: &Expr,
        shown: Piece,
        write: impl FnOnce(&mut Self) -> Piece,
    ) -> Piece {
        self.renamed.push((name.clone(), shown));
        let piece = write(self);
        self.renamed.pop();
        piece
    }

    /// A name for the variable of integration that means nothing else here.
    pub(super) fn dummy(&self, integrand: &Expr, usual: &[&str]) -> Piece {
        let numbered = (1..).map(|n| format!("{}{n}", usual[0]));
        let mut names = usual.iter().map(|name| name.to_string()).chain(numbered);
        let free = names.find(|name| {
            !self.style.settings.declares(name)
                && !mentions(integrand, &Expr::name(name))
                && self.renamed.iter().all(|outer| outer.1.latex != atoms::name(name).latex)
        });
        atoms::name(&free.unwrap_or_default())
    }

    /// ∫ f dx, with bounds if it has any. `tail` is a further integral that f is multiplied by.
    pub(super) fn integral(
        &mut self,
        f: &Expr,
        tail: &[Expr],
        variable: &Expr,
        bounds: Option<([&Expr; 2], &str)>,
    ) -> Piece {
        let mut sign = Piece::atom("\\int", 2).tall();
        let mut shown = self.write(variable);
        if let Some(([from, to], side)) = bounds {
            let upper = self.script(to).then(Piece::atom(side, side.len().min(3)));
            let lower = self.script(from);
            sign.width += lower.width.max(upper.width) / 2;
            sign.latex.push_str(&format!("_{{{}}}^{{{}}}", lower.latex, upper.latex));
            shown = match mentions(from, variable) || mentions(to, variable) {
                true => self.dummy(f, &DUMMIES),
                false if let Node::Name(name) = variable.node() => atoms::name(name),
                false => shown,
            };
        }
        let differential = Piece::atom("\\,\\mathrm{d}", 2).then(shown.clone());
        self.bounded += usize::from(bounds.is_some());
        let integrand = self.renaming(variable, shown, |this| {
            let inner = tail.split_first().map(|(g, rest)| this.integral(g, rest, variable, None));
            let integrand = this.product(f, inner);
            this.at_least(integrand, Binding::Open)
        });
        // A row of signs can fill a narrow column.
        if self.bounded > 2 && !integrand.latex.starts_with("\\int") && self.may_break(usize::MAX) {
            sign.push("\\idrinner");
        }
        self.bounded -= usize::from(bounds.is_some());
        sign.then(integrand).then(differential).binding(Binding::Open)
    }

    /// `Int` with more than its integrand.
    pub(super) fn definite(&mut self, arguments: &[Expr]) -> Option<Piece> {
        let (arguments, side) = without_side(arguments);
        Some(match arguments {
            [f, variable] => self.integral(f, &[], variable, None),
            [f, a, b] => self.integral(f, &[], &self.variable(), Some(([a, b], side))),
            [f, all, a, b] if let Node::List(variables) = all.node() => {
                let (outermost, inner) = variables.split_last()?;
                let bounds = |k: usize| {
                    [a, b].map(|bound| match bound.node() {
                        Node::List(each) if each.len() == variables.len() => each[k].clone(),
                        _ => bound.clone(),
                    })
                };
                let [from, to] = bounds(inner.len());
                let inner = inner.iter().enumerate().fold(f.clone(), |f, (k, variable)| {
                    let [from, to] = bounds(k);
                    Expr::apply(Operator::INTEGRAL, [f, variable.clone(), from, to])
                });
                self.integral(&inner, &[], outermost, Some(([&from, &to], side)))
            }
            [f, variable, a, b] => self.integral(f, &[], variable, Some(([a, b], side))),
            _ => return None,
        })
    }

    /// The function, the variable and the point of a limit.
    fn approach<'e>(&self, arguments: &'e [Expr]) -> Option<(&'e Expr, Expr, &'e Expr)> {
        match arguments {
            [f, point] => Some((f, self.variable(), point)),
            [f, variable, point] => Some((f, variable.clone(), point)),
            _ => None,
        }
    }

    /// A limit is taken from the side of 0.
    pub(super) fn limit(&mut self, arguments: &[Expr]) -> Option<Piece> {
        let (arguments, side) = without_side(arguments);
        let (f, variable, point) = self.approach(arguments)?;
        let is_number = |expr: &Expr| matches!(expr.node(), Node::Number(_));
        let direction = match point.node() {
            _ if !side.is_empty() => side,
            Node::Number(_) if point.is_number("0") => "^{+}",
            Node::Number(_) => "^{-}",
            Node::Sum(terms) if matches!(&terms[..], [(true, size)] if is_number(size)) => "^{+}",
            _ => "",
        };
        let below = self.script(&variable).then(Piece::atom("\\to", 2)).then(self.script(point));
        let sign = Piece::atom("\\lim", 3).with_script('_', below.then(Piece::atom(direction, 1)));
        Some(sign.then(self.operand(f, Binding::Open)).binding(Binding::Open))
    }

    /// [F]ₐᵇ, for the limits of one function at b and at a.
    pub(super) fn between(&mut self, upper: &Expr, lower: &Expr) -> Option<Piece> {
        let (f, variable, b) = self.approach(without_side(upper.call_of(Operator::LIMIT)?).0)?;
        let (g, other, a) = self.approach(without_side(lower.call_of(Operator::LIMIT)?).0)?;
        if f != g || variable != other {
            return None;
        }
        let mut ends = [(a, lower), (b, upper)].map(|(end, limit)| {
            self.script(end).then(Piece::atom(without_side(&limit.operands()).1, 0))
        });
        if variable != self.variable() {
            ends[0] = self.script(&variable).then(Piece::atom("=", 1)).then(ends[0].clone());
        }
        // Its terms are the terms of the line, and are broken like those.
        self.depth -= 1;
        let inner = self.write(f);
        self.depth += 1;
        let inner = Piece {
            height: inner.height.max(Height::Brackets),
            width: inner.width.max(7),
            ..inner
        };
        let [a, b] = ends;
        Some(
            self.enclose(inner, "[", "]")
                .with_script('_', a)
                .with_script('^', b)
                .binding(Binding::Power),
        )
    }

    /// Eₐ(f).
    pub(super) fn evaluation_at(&mut self, f: &Expr, point: &Expr, side: &str) -> Piece {
        let (point, f) = (self.script(point).then(Piece::atom(side, 0)), self.write(f));
        self.apply(upright("E").with_script('_', point), f)
    }

    /// f at `name` = `value`: Li₃(1), or else with a bar, if that fits a subscript.
    pub(super) fn restricted(
        &mut self,
        f: &Expr,
        name: &Expr,
        value: &Expr,
        side: &str,
    ) -> Option<Piece> {
        let side = Piece::atom(side, side.len().min(3));
        if *name == self.variable() && takes_a_point(f, name) {
            let mut point = self.write(value);
            if !side.latex.is_empty() {
                point = point.then(side).binding(Binding::Sum);
            }
            return Some(self.renaming(name, point, |this| this.write(f)));
        }
        let place = self.script(name).then(Piece::atom("=", 1)).then(self.script(value)).then(side);
        if place.width > 2 * NARROW {
            return None;
        }
        let f = self.operand(f, Binding::Power);
        let bar = if f.height == Height::Fraction { "\\bigg|" } else { "\\big|" };
        Some(f.then(Piece::atom(bar, 1).with_script('_', place)).binding(Binding::Sum))
    }

    /// Whether it is plain to see that `expr` is a number, or that it depends on the variable.
    fn varies(&self, expr: &Expr) -> Option<bool> {
        let x = self.variable();
        let any = |parts: &[Expr]| {
            let all: Vec<_> = parts.iter().map(|part| self.varies(part)).collect();
            if all.contains(&Some(true)) {
                Some(true)
            } else {
                all.iter().all(Option::is_some).then_some(false)
            }
        };
        match expr.node() {
            Node::Name(_) => (*expr == x).then_some(true),
            Node::Call(..) => None,
            Node::Apply(operator, all) => match (*operator, without_side(all).0) {
                (Operator::INTEGRAL, [_, a, b]) => any(&[a.clone(), b.clone()]),
                (Operator::INTEGRAL | Operator::NESTED_SUM, [f, bound, a, b]) => {
                    let is_left = *bound != x && !mentions(bound, &x) && mentions(f, &x);
                    if is_left { Some(true) } else { any(&[a.clone(), b.clone()]) }
                }
                (Operator::LIMIT | Operator::EVALUATION, [_] | [_, _]) => Some(false),
                (Operator::LIMIT | Operator::SUBSTITUTION, [_, name, point]) if *name == x => {
                    self.varies(point)
                }
                (Operator::G | Operator::H | Operator::HARMONIC_SUM, [list, point])
                    if matches!(list.node(), Node::List(_)) =>
                {
                    self.varies(point)
                }
                (
                    Operator::G
                    | Operator::H
                    | Operator::HARMONIC_SUM
                    | Operator::NESTED
                    | Operator::INTEGRAL,
                    _,
                ) => Some(true),
                (_, all) => any(all),
            },
            _ => any(&expr.children()),
        }
    }

    /// What `N` approximates.
    pub(super) fn approximated(&mut self, arguments: &[Expr]) -> Option<Piece> {
        match without_side(arguments) {
            ([number], _) => Some(self.write(number)),
            ([number, _], _) if self.varies(number) == Some(false) => Some(self.write(number)),
            ([f, _], _) if self.varies(f).is_none() => None,
            ([f, point] | [f, point, _], side) => self.restricted(f, &self.variable(), point, side),
            _ => None,
        }
    }
}
