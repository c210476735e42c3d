//! Products and fractions.

use super::Writer;
use super::functions::starts_with_function;
use super::piece::{Binding, Height, Piece};
use crate::expr::{Expr, Node};

/// TeX cannot measure much more than this many characters.
const WIDEST_MEASURED: usize = 400;
/// Each level of measured fractions triples TeX's work.
const MOST_MEASURED_LEVELS: usize = 3;

/// The factors of `expr`, each with whether it divides. Brackets that the author put around a plain
/// product stay, since they may be the point, as in a claim of associativity.
fn flatten(expr: &Expr, divides: bool, is_outermost: bool, factors: &mut Vec<(bool, Expr)>) {
    let Node::Product(inner) = expr.node() else { return factors.push((divides, expr.clone())) };
    let has_divisor = inner.iter().any(|factor| factor.0);
    let is_grouping = expr.span().end > 0
        && !has_divisor
        && inner.iter().all(|factor| {
            matches!(factor.1.node(), Node::Name(_) | Node::Call(..) | Node::Apply(..))
        });
    if !is_outermost && if divides { has_divisor } else { is_grouping } {
        return factors.push((divides, expr.clone()));
    }
    inner.iter().for_each(|(over, factor)| flatten(factor, divides || *over, false, factors));
}

fn is_fraction(piece: &Piece) -> bool {
    piece.latex.starts_with("\\frac") || piece.latex.starts_with("\\idrfrac")
}

impl Writer<'_> {
    /// The product `expr`, or any other expression as a single factor, and then `tail`.
    pub(super) fn product(&mut self, expr: &Expr, tail: Option<Piece>) -> Piece {
        let factors = self.factors(expr, tail.is_some());
        self.juxtapose(factors, tail)
    }

    /// A product with brackets around the integral that it ends in.
    pub(super) fn closed_product(&mut self, expr: &Expr) -> Piece {
        let factors = self.factors(expr, false).into_iter();
        self.juxtapose(
            factors.map(|factor| self.at_least(factor, Binding::Product)).collect(),
            None,
        )
    }

    fn factors(&mut self, expr: &Expr, has_tail: bool) -> Vec<Piece> {
        let mut factors = Vec::new();
        flatten(expr, false, true, &mut factors);
        if self.in_script {
            factors.sort_by_key(|factor| factor.0);
        }
        let mut pieces = Vec::new();
        for group in factors.chunk_by(|a, b| !a.0 || b.0) {
            let is_divided = group.iter().any(|factor| factor.0);
            self.fractions += usize::from(is_divided);
            let (mut above, mut below, mut after) = (Vec::new(), Vec::new(), Vec::new());
            for (i, (divides, factor)) in group.iter().enumerate().filter(|f| !f.1.1.is_number("1"))
            {
                let is_followed = match group.get(i + 1).filter(|next| next.0 == *divides) {
                    Some(next) => !starts_with_function(&next.1),
                    None => has_tail && !is_divided,
                };
                let function = is_followed.then(|| self.function(factor, true)).flatten();
                let mut piece = function.unwrap_or_else(|| self.write(factor));
                if matches!(factor.node(), Node::Product(_)) && !divides {
                    piece = self.bracket(piece);
                }
                match (
                    divides,
                    is_divided
                        && piece.height == Height::Fraction
                        && !matches!(factor.node(), Node::Sum(_) if piece.width < 8),
                ) {
                    (true, _) => below.push(piece),
                    (false, true) => after.push(piece),
                    (false, false) => above.push(piece),
                }
            }
            self.fractions -= usize::from(is_divided);
            if below.is_empty() {
                pieces.extend(above)
            } else {
                pieces.push(self.fraction(above, below))
            }
            pieces.extend(after);
        }
        if pieces.is_empty() {
            pieces.push(Piece::atom("1", 1));
        }
        pieces
    }

    fn fraction(&self, above: Vec<Piece>, below: Vec<Piece>) -> Piece {
        let (top, bottom) = (self.juxtapose(above, None), self.juxtapose(below, None));
        if self.in_script {
            let (top, bottom) =
                (self.at_least(top, Binding::Product), self.at_least(bottom, Binding::Power));
            return top.then(Piece::atom("/", 1)).then(bottom).binding(Binding::Product);
        }
        let width = top.width.max(bottom.width) + 1;
        let command = match self.may_break(width) {
            false => "frac",
            true if width <= WIDEST_MEASURED && self.fractions < MOST_MEASURED_LEVELS => "idrfrac",
            true if !self.may_break(bottom.width) => {
                let reciprocal =
                    Piece::atom(format!("\\frac{{1}}{{{}}}", bottom.latex), bottom.width + 1)
                        .tall()
                        .binding(Binding::Product);
                return self.juxtapose(vec![reciprocal, self.bracket(top)], None);
            }
            true => {
                let inverse = self.bracket(bottom).with_script('^', Piece::atom("-1", 2));
                let top = (top.latex != "1").then_some(top);
                return self
                    .juxtapose(top.into_iter().chain([inverse]).collect(), None)
                    .binding(Binding::Product);
            }
        };
        Piece::atom(format!("\\{command}{{{}}}{{{}}}", top.latex, bottom.latex), width)
            .tall()
            .binding(Binding::Product)
            .spaced()
    }

    /// Sets factors side by side. `tail` is an integral that the product ends in.
    pub(super) fn juxtapose(&self, mut factors: Vec<Piece>, tail: Option<Piece>) -> Piece {
        if factors.len() <= 1 && tail.is_none() {
            return factors.pop().unwrap_or_else(|| Piece::atom("1", 1));
        }
        let is_open = |piece: &Piece| piece.binding == Binding::Open;
        // Of several integrals even the last is bracketed, so that they look alike.
        let last = factors.pop_if(|last| is_open(last) && tail.is_none());
        let (last, has_tail) = match last {
            Some(last) if factors.iter().any(is_open) => (Some(self.bracket(last)), false),
            Some(last) => (Some(last), false),
            None => (tail, true),
        };
        let binding =
            if last.as_ref().is_some_and(is_open) { Binding::Open } else { Binding::Product };
        let closed = factors.len();
        let factors: Vec<_> = factors
            .into_iter()
            .map(|factor| self.at_least(factor, Binding::Product))
            .chain(last)
            .collect();
        let breaks = self.may_break(factors.iter().map(|factor| factor.width).sum());
        let mut product = Piece::atom("", 0);
        let mut before: Option<(bool, bool, usize)> = None;
        for (i, factor) in factors.into_iter().enumerate() {
            if let Some((was_spaced, was_function_name, width)) = before {
                let starts_with_digit =
                    factor.latex.starts_with(|c: char| c.is_ascii_digit() || c == '.');
                let starts_with_bracket =
                    ["(", "\\left", "\\idrl", "\\bigl"].iter().any(|b| factor.latex.starts_with(b));
                let is_thin =
                    (was_spaced || factor.is_spaced || was_function_name && starts_with_bracket)
                        && !is_open(&factor);
                if breaks && product.width > 4 && width + factor.width > 4 {
                    product.push(if has_tail && i == closed {
                        "\\idrinner "
                    } else if starts_with_digit || is_fraction(&factor) {
                        "\\idrbreak3 "
                    } else {
                        "\\idrtimes "
                    });
                }
                product.push(if starts_with_digit || is_fraction(&factor) {
                    " \\cdot "
                } else if is_thin {
                    "\\,"
                } else {
                    ""
                });
            }
            let is_name = factor.binding == Binding::Atom
                && factor.height == Height::Line
                && !factor.latex.starts_with(|c: char| c.is_ascii_digit());
            before = Some((
                factor.is_spaced,
                is_name && factor.latex != self.style.settings.variable,
                factor.width,
            ));
            product = product.then(factor);
        }
        product.binding(binding)
    }
}
