//! Expressions as LaTeX mathematics.
//!
//! An integral sign reaches to the end of its term, so an integral that is not last in a product is
//! bracketed. Every other operator brackets its argument. Where a line may break is marked here,
//! and where it does is left to TeX, which knows the column.

mod arrays;
mod atoms;
mod calculus;
mod calls;
mod functions;
mod integrals;
mod piece;
mod product;
mod sums;

pub use arrays::Lists;
use piece::{Binding, Piece};

use super::text;
use crate::expr::{Clause, Comparison, Connective, Expr, Node, Operator};
use crate::lang::Notation;
use crate::lang::Settings;

/// Inner sums and lists are never cut shorter than this, whatever `max-terms` says.
const LEAST_INNER_TERMS: usize = 200;
/// The mean width of a term, in characters, past which fewer terms are set. TeX's memory is finite.
const WIDTH_PER_TERM: usize = 100;
/// TeX allows 255 nested groups, and a fraction takes several.
const DEEPEST: usize = 40;

/// How the formulas of one block are written.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub settings: &'a Settings,
    pub notation: Notation,
    pub max_terms: usize,
    pub lists: Lists,
    /// Whether the macros of `macros.tex` may be used. Without them nothing breaks across lines.
    pub has_macros: bool,
}

pub struct Formula {
    pub latex: String,
    /// An estimate, in characters.
    pub width: usize,
    /// The characters of its strings that cannot be set.
    pub unset: Vec<char>,
}

struct Writer<'a> {
    style: Style<'a>,
    /// How many operations enclose the current one, and how many of those are fractions.
    depth: usize,
    fractions: usize,
    /// How many integrals with bounds enclose what is being written.
    bounded: usize,
    in_script: bool,
    /// Names that stand for something else here: variables of integration, and points.
    renamed: Vec<(Expr, Piece)>,
    unset: Vec<char>,
}

/// One line that needs amsmath and nothing else, with no term left out.
pub fn plain_latex(expr: &Expr, settings: &Settings, notation: Notation) -> String {
    Style { settings, notation, max_terms: usize::MAX, lists: Lists::Rows, has_macros: false }
        .formula(expr)
        .latex
}

impl Style<'_> {
    /// f as a series. Only the internal closure is a subring of those; the others map to them by η.
    pub fn image(self, f: &Expr) -> Expr {
        if self.settings.closure == "internal" || f.call_of(Operator::SERIES).is_some() {
            f.clone()
        } else {
            Expr::call("eta", [f.clone()])
        }
    }

    pub fn formula(self, expr: &Expr) -> Formula {
        self.written(|writer| writer.write(expr))
    }

    /// The items with commas between them, and no brackets.
    pub fn items(self, items: &[Expr]) -> Formula {
        self.written(|writer| writer.list(items))
    }

    /// A list as a tensor, if it is a word.
    pub fn word(self, letters: &[Expr]) -> Option<Formula> {
        arrays::is_word(letters)
            .then(|| self.written(|writer| writer.word(&Expr::list(letters.to_vec()))))
    }

    fn written(self, write: impl FnOnce(&mut Writer) -> Piece) -> Formula {
        let (renamed, unset) = Default::default();
        let mut writer = Writer {
            style: self,
            depth: 0,
            fractions: 0,
            bounded: 0,
            in_script: false,
            renamed,
            unset,
        };
        let piece = write(&mut writer);
        Formula { latex: piece.latex, width: piece.width, unset: writer.unset }
    }
}

impl Writer<'_> {
    fn write(&mut self, expr: &Expr) -> Piece {
        if self.depth > DEEPEST {
            return Piece::atom("[\\text{nested too deeply}]", 16);
        }
        self.depth += 1;
        let piece = self.node(expr);
        self.depth -= 1;
        piece
    }

    fn node(&mut self, expr: &Expr) -> Piece {
        if let Some(function) = self.function(expr, false) {
            return function;
        }
        match expr.node() {
            Node::Number(text) => self.number(text),
            Node::Approximation(text) => self.approximation(text),
            Node::Name(name) => match self.renamed.iter().rfind(|own| own.0 == *expr) {
                Some((_, shown)) => shown.clone(),
                None => atoms::name(name),
            },
            Node::Bool(truth) => Piece::word(&truth.to_string()),
            Node::Text(string) => self.string(string),
            Node::Sum(summands) => self.sum(summands),
            Node::Product(_) => self.product(expr, None),
            Node::Power(base, exponent) => self.power(base, exponent),
            Node::Call(name, arguments) => self.call(atoms::name(name), arguments),
            Node::Apply(operator, arguments) => self.builtin(*operator, arguments),
            Node::Constant(operator) => calls::head(*operator),
            Node::Qualified(builtin) => self.qualified(builtin),
            Node::List(items) => self.bracketed_list(items),
            Node::Index(list, index) => self.entry(list, index),
            Node::Range(low, high) => {
                let ends = vec![self.write(low), Piece::atom("\\dots", 2), self.write(high)];
                self.enclose(self.commas(ends), "[", "]")
            }
            Node::Comprehension(item, clauses) => {
                let parts = vec![self.write(item), self.clauses(clauses)];
                self.enclose(self.join(parts, "\\mid", Binding::Relation), "[", "]")
            }
            Node::Compare(comparison, left, right) => {
                let is_numerical = [left, right]
                    .iter()
                    .any(|side| side.call_of(Operator::APPROXIMATION).is_some());
                let symbol = match comparison {
                    Comparison::Equal if is_numerical => "\\approx",
                    Comparison::Equal => "=",
                    Comparison::Unequal => "\\neq",
                    Comparison::AtMost => "\\leq",
                    Comparison::AtLeast => "\\geq",
                    strict => strict.symbol(),
                };
                // The sides of a claim are set as if each stood alone.
                self.depth -= 1;
                let sides =
                    vec![self.operand(left, Binding::Sum), self.operand(right, Binding::Sum)];
                let claim = self.join(sides, symbol, Binding::Relation);
                self.depth += 1;
                claim
            }
            Node::Conditional(..) => self.cases(expr),
            Node::Not(inner) => Piece::atom("\\text{not }", 4)
                .then(self.operand(inner, Binding::Sum))
                .binding(Binding::Logic),
            Node::Logic(connective, operands) => {
                let operands = operands
                    .iter()
                    .map(|operand| self.operand(operand, Binding::Relation))
                    .collect();
                self.join(
                    operands,
                    if *connective == Connective::And { "\\text{ and }" } else { "\\text{ or }" },
                    Binding::Logic,
                )
            }
        }
    }

    /// Writes `expr`, in brackets if it binds less tightly than `least`.
    fn operand(&mut self, expr: &Expr, least: Binding) -> Piece {
        let piece = self.write(expr);
        self.at_least(piece, least)
    }

    fn script(&mut self, expr: &Expr) -> Piece {
        let outer = std::mem::replace(&mut self.in_script, true);
        let piece = self.write(expr);
        self.in_script = outer;
        piece
    }

    /// Writes as many of `items` as the limits allow, and says how many are left.
    fn leading<T>(
        &mut self,
        items: &[T],
        write: impl Fn(&mut Self, &T) -> Piece,
    ) -> (Vec<Piece>, Option<Piece>) {
        let generous = self.style.max_terms.max(LEAST_INNER_TERMS);
        let most = if self.depth == 1 { self.style.max_terms } else { generous };
        let (mut pieces, mut width) = (Vec::new(), 0);
        while pieces.len() < items.len().min(most)
            && width <= generous.saturating_mul(WIDTH_PER_TERM)
        {
            pieces.push(write(self, &items[pieces.len()]));
            width += pieces[pieces.len() - 1].width;
        }
        let left = items.len() - pieces.len();
        (pieces, (left > 0).then(|| Piece::atom(format!("\\dots\\text{{ and {left} more}}"), 15)))
    }

    fn sum(&mut self, summands: &[(bool, Expr)]) -> Piece {
        // `a + (-b)` is `a - b`.
        let signed = |(minus, term): &(bool, Expr)| match term.node() {
            Node::Sum(inner) if inner.len() == 1 && !minus => inner[0].clone(),
            _ => (*minus, term.clone()),
        };
        // The order of a series is never cut.
        let order = summands
            .last()
            .filter(|last| summands.len() > 1 && last.1.call_of(Operator::ORDER).is_some());
        let summands = &summands[..summands.len() - usize::from(order.is_some())];
        let order = order.map(|order| (order.0, self.operand(&order.1, Binding::Open)));
        let mut groups: Vec<(usize, Option<Piece>)> = Vec::new();
        for (i, (minus, term)) in summands.iter().enumerate() {
            let is_paired = groups.last().is_some_and(|last| last.0 + 1 == i && last.1.is_some());
            let lower = summands.get(i + 1).filter(|next| next.0 != *minus && !is_paired);
            let pair = lower.and_then(|lower| self.between(term, &lower.1));
            groups.extend((!is_paired).then_some((i, pair)));
        }
        let (terms, rest) = self.leading(&groups, |this, (i, pair)| {
            let (term, next) = (signed(&summands[*i]).1, summands.get(i + 1));
            match (pair, next) {
                (Some(pair), _) => pair.clone(),
                (None, Some(next)) if this.dangles(&term, &next.1) => this.closed_product(&term),
                _ => this.operand(&term, Binding::Open),
            }
        });
        let signs =
            groups[..terms.len()].iter().map(|(i, _)| signed(&summands[*i]).0).chain([false]);
        let mut terms = signs.zip(terms.into_iter().chain(rest)).chain(order);
        let Some((is_negative, first)) = terms.next() else { return Piece::atom("0", 1) };
        if groups.len() == 1 && summands.len() == 2 && !is_negative && terms.size_hint().0 == 0 {
            return first;
        }
        let first = if is_negative { Piece::atom("-", 1).then(first) } else { first };
        self.chain(
            first,
            terms.map(|(minus, term)| (if minus { "-" } else { "+" }, term)).collect(),
            Binding::Sum,
        )
    }

    fn list(&mut self, items: &[Expr]) -> Piece {
        let (mut pieces, rest) = self.leading(items, |this, item| this.write(item));
        pieces.extend(rest);
        self.commas(pieces)
    }

    fn clauses(&mut self, clauses: &[Clause]) -> Piece {
        let pieces = clauses.iter().map(|clause| match clause {
            Clause::For(name, list) => {
                atoms::name(name).then(Piece::atom(" \\in ", 2)).then(self.write(list))
            }
            Clause::If(condition) => self.write(condition),
        });
        let pieces = pieces.collect();
        self.commas(pieces)
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Piece {
        if exponent.is_number("1") {
            return self.write(base);
        }
        let (base, exponent) = (self.operand(base, Binding::Atom), self.script(exponent));
        base.with_script('^', exponent).binding(Binding::Power)
    }

    fn string(&mut self, string: &str) -> Piece {
        let words = text::words_in_math(string, &mut self.unset)
            .into_iter()
            .map(|(latex, width)| Piece::atom(latex, width));
        let words = words.collect();
        self.join(words, "\\ ", Binding::Product)
    }
}
