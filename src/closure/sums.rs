//! What the weight −1 changes (`rem:summation`): letters merge in products, E is the value at 0,
//! and words print as sums. Integration is summation by parts, in `calculus` as for integrals.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Closure, Coefficient, Element, Key};
use crate::arith::{Poly, Scalar};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Operator, Term};
use crate::linear::Sum;
use crate::rings::{Basis, Quotient, Summand, Vector, Weight};
use crate::words::{Letter, quasi_shuffle};

/// The weight times the product of two letters, which is again a combination of letters.
pub(super) type Merged = Rc<[(Letter, Scalar)]>;

/// How a letter stands in a sum.
pub(super) struct Summed {
    /// Its index, if it is a letter of the harmonic sums.
    index: Option<Expr>,
    /// The letter is `scale`·`term`, which has no factor in front.
    scale: Scalar,
    term: Term,
}

fn renamed(expr: &Expr, old: &str, new: &Expr) -> Expr {
    if expr.is_name(old) {
        new.clone()
    } else {
        expr.map_children(|child| renamed(child, old, new))
    }
}

impl Closure {
    /// Whether its elements are sequences, and its words nested sums.
    pub fn is_discrete(&self) -> bool {
        self.ring.weight() != Weight::Zero
    }

    /// zⁿ, for a nonzero z.
    pub fn geometric(&mut self, z: &Scalar) -> Result<Element> {
        let power = self.ring.geometric(z).map(|power| Element::embed(&power));
        power.ok_or_else(|| {
            Diagnostic::error("only the ring `sequences` has this power")
                .hint("choose that ring")
                .caused_by(Cause::NotInRing)
        })
    }

    /// The sequence as a rational function, if it is one. Those of functions have `quotient`.
    pub fn rational_function(&self, f: &Element) -> Option<Quotient> {
        match &self.ring.summands(&f.as_base()?)[..] {
            [] => Some(Poly::zero().into()),
            [Summand { coefficient, factors }] if factors.is_empty() => Some(coefficient.clone()),
            _ => None,
        }
    }

    /// The integers at which a coefficient of f has no value.
    pub fn integer_poles(&self, f: &Element) -> BTreeSet<i64> {
        let all: FxHashSet<Basis> = f.iter().map(|(key, _)| key.basis).collect();
        let summands = all.into_iter().flat_map(|basis| self.ring.summands(&Vector::unit(basis)));
        summands.flat_map(|summand| Vec::from_iter(summand.integer_poles())).collect()
    }

    /// Fails if f is a sequence with a pole among these indices.
    pub(super) fn require_values(
        &self,
        f: &Element,
        indices: impl std::ops::RangeBounds<i64>,
    ) -> Result<()> {
        let poles = if self.is_discrete() { self.integer_poles(f) } else { BTreeSet::new() };
        let Some(pole) = poles.range(indices).next() else { return Ok(()) };
        let n = &self.names.variable;
        let (message, hint) = match pole {
            0 => (
                format!("`E` is the value at {n} = 0, where this has a pole"),
                format!("`subs(f, {n}, 1)` is the next value"),
            ),
            _ => (
                format!("the summand has a pole at {n} = {pole}, inside the range"),
                format!("`Sum(f, {n}, {}, {n})` starts beyond it", pole + 1),
            ),
        };
        Err(Diagnostic::error(message).hint(hint).caused_by(Cause::Diverges))
    }

    /// The value at 0 of a basis element times a word. With a pole there it is taken for 0, which
    /// only changes the constant of an `antidifference`.
    pub(super) fn value_at_zero(&self, basis: Basis, word: &[Letter]) -> Scalar {
        let value = || self.ring.summands(&Vector::unit(basis))[0].at_index(0);
        word.is_empty().then(value).flatten().unwrap_or(Scalar::ZERO)
    }

    /// What multiplies the derivative of the other factor in Leibniz's rule: f, plus the weight
    /// times ∂f. For a sequence that is its value one step back.
    pub(super) fn lagged<'a>(&mut self, f: &'a Vector) -> Cow<'a, Vector> {
        if self.is_discrete() { Cow::Owned(f - &self.ring.derive(f)) } else { Cow::Borrowed(f) }
    }

    /// Some F whose difference is f, whatever poles f has.
    pub fn antidifference(&mut self, f: &Element) -> Result<Element> {
        self.integrate_by_levels(f, None)
    }

    /// Adds `coefficient` times the quasi-shuffle of two words.
    pub(super) fn add_quasi_shuffles(
        &mut self,
        sum: &mut Sum<Key>,
        coefficient: &Coefficient,
        u: &[Letter],
        v: &[Letter],
    ) -> Result<()> {
        let pairs = u.iter().flat_map(|&a| v.iter().map(move |&b| (a, b)));
        let merged = pairs.map(|(a, b)| self.merged(a, b)).collect::<Result<Vec<_>>>()?;
        quasi_shuffle(
            u,
            v,
            |i, j| &merged[i * v.len() + j],
            |word, count| {
                for ((monomial, basis), c) in coefficient.iter() {
                    sum.push(Key::new(*basis, *monomial, word), c * count);
                }
            },
        );
        Ok(())
    }

    fn merged(&mut self, a: Letter, b: Letter) -> Result<Merged> {
        if let Some(known) = self.merged_letters.get(&(a, b)) {
            return Ok(known.clone());
        }
        let product = self.ring.multiply(&self.integrand(a), &self.integrand(b));
        let letters = product.iter().map(|(basis, c)| Ok((self.letter(*basis)?, -c)));
        let merged: Merged = letters.collect::<Result<_>>()?;
        self.merged_letters.insert((a, b), merged.clone());
        Ok(merged)
    }

    pub(super) fn summed(&self, letter: Letter) -> Summed {
        let integrand = self.integrand(letter);
        let summand = self.ring.summands(&integrand).remove(0);
        let ((pole, order), ratio) = (&summand.coefficient.denominator[0], summand.ratio());
        let sign =
            ratio.to_i64().filter(|z| z.abs() == 1 && *pole == Poly::monomial(Scalar::ONE, 1));
        let scale = pole.primitive().0.power(-(*order as i64));
        let term = Term::bracket(self.ring.terms(&integrand.scale(&scale.inverse())));
        Summed { index: sign.map(|sign| Expr::integer(sign * *order as i64)), scale, term }
    }

    /// The name of the index of a sum within so many others.
    pub fn index_name(&self, depth: usize) -> Expr {
        let numbered = (1..).map(|number| format!("k{number}"));
        let names = ["k", "j", "l", "m"].map(String::from).into_iter().chain(numbered);
        let mut free = names
            .filter(|name| *name != self.names.variable && !self.names.parameters.contains(name));
        Expr::name(&free.nth(depth).unwrap_or_default())
    }

    /// The nested sum of a nonempty word, as a number times an expression.
    pub(super) fn nested_sum(&self, word: &[&Summed]) -> (Scalar, Expr) {
        let sums =
            word.iter().rposition(|letter| letter.index.is_none()).map_or(0, |last| last + 1);
        let indices = word[sums..].iter().filter_map(|letter| letter.index.clone());
        let bound = |depth: usize| {
            depth.checked_sub(1).map_or(self.names.x(), |outer| self.index_name(outer))
        };
        let mut inner = match sums {
            0 => return (Scalar::ONE, Expr::apply(Operator::HARMONIC_SUM, indices)),
            _ if sums == word.len() => None,
            _ => Some(Expr::apply(Operator::HARMONIC_SUM, [Expr::list(indices), bound(sums)])),
        };
        for (depth, letter) in word[..sums].iter().enumerate().rev() {
            let (index, mut term) = (self.index_name(depth), letter.term.clone());
            for factor in term.numerator.iter_mut().chain(&mut term.denominator) {
                *factor = renamed(factor, &self.names.variable, &index);
            }
            let summand = Expr::sum([term.times(inner)]);
            inner = Some(Expr::apply(
                Operator::NESTED_SUM,
                [summand, index, Expr::number(1), bound(depth)],
            ));
        }
        let scale = word.iter().fold(Scalar::ONE, |scale, letter| &scale * &letter.scale);
        (scale, inner.expect("the word has a letter"))
    }
}
