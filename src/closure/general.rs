//! A general solution is written by its constants of integration: C(1)·y₁ + C(2)·y₂ + y₀.

use std::collections::BTreeMap;

use super::{Element, Key};
use crate::arith::{Arbitrary, Scalar};
use crate::expr::{Expr, Node, Operator, Term};

/// The terms that multiply each constant, and then the others.
type Parts = (BTreeMap<Arbitrary, Vec<(Key, Scalar)>>, Vec<(Key, Scalar)>);

impl Element {
    /// Nothing if it has no such constant, or is not linear in them.
    fn by_arbitrary_constants(&self) -> Option<Parts> {
        self.iter().find(|term| !term.1.arbitrary_constants().is_empty())?;
        let mut parts = Parts::default();
        for (key, coefficient) in self.iter() {
            for (powers, factor) in coefficient.by_constants(|_| true)? {
                match powers[..] {
                    [] => &mut parts.1,
                    [(constant, 1)] => parts.0.entry(constant).or_default(),
                    _ => return None,
                }
                .push((key.clone(), factor));
            }
        }
        Some(parts)
    }

    /// Its terms, from a way to `write` those of an element without constants of integration.
    pub fn general_terms(&self, mut write: impl FnMut(&Element) -> Vec<Term>) -> Vec<Term> {
        let Some((multiples, rest)) = self.by_arbitrary_constants() else { return write(self) };
        let multiple = |(constant, part): (Arbitrary, Vec<_>)| {
            let mut term = Term::bracket(write(&part.into_iter().collect()));
            let numbers = term.numerator.iter().take_while(|f| matches!(f.node(), Node::Number(_)));
            let name = Expr::apply(Operator::ARBITRARY, [Expr::number(constant.number())]);
            term.numerator.insert(numbers.count(), name);
            term
        };
        let mut terms: Vec<_> = multiples.into_iter().map(multiple).collect();
        terms.extend(write(&rest.into_iter().collect()));
        terms
    }
}
