//! Harmonic sums, and the operators of the ring `sequences`.

use super::Writer;
use super::integrals::spread;
use super::piece::{Binding, Piece};
use crate::expr::{Expr, Node};

const INDICES: [&str; 4] = ["k", "j", "l", "m"];

impl Writer<'_> {
    pub(super) fn is_discrete(&self) -> bool {
        self.style.settings.is_discrete()
    }

    /// S₂,₁(n).
    pub(super) fn harmonic_sum(&mut self, arguments: &[Expr]) -> Piece {
        let (indices, bound) = match arguments {
            [list, bound] if self.may_be_word(list) || matches!(list.node(), Node::List(_)) => {
                (&arguments[..1], bound.clone())
            }
            _ => (arguments, self.variable()),
        };
        let indices = spread(indices)
            .iter()
            .map(|index| self.script(index))
            .reduce(|all, next| all.then(Piece::atom(",", 1)).then(next));
        let bound = self.write(&bound);
        self.apply(
            indices.into_iter().fold(Piece::atom("S", 1), |name, all| name.with_script('_', all)),
            bound,
        )
    }

    /// The sum of f from 1 to n. `tail` is a further sum that f is multiplied by.
    pub(super) fn sum_to_variable(&mut self, f: &Expr, tail: &[Expr]) -> Piece {
        let (variable, index) = (self.variable(), self.dummy(f, &INDICES));
        let (below, above) = (index.clone().then(Piece::atom("=1", 2)), self.script(&variable));
        let sign = Piece::atom("\\sum", 1).with_script('_', below).with_script('^', above).tall();
        let summand = self.renaming(&variable, index, |this| {
            let inner = tail.split_first().map(|(g, rest)| this.sum_to_variable(g, rest));
            let summand = this.product(f, inner);
            this.at_least(summand, Binding::Open)
        });
        sign.then(summand).binding(Binding::Open)
    }
}
