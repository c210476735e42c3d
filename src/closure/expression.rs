//! Elements as expressions, in an order that depends on the value alone.
//!
//! Terms are collected by nested integral, longest first and then by letters. Within one, the part
//! in R comes first, then the monomials in ε and c.

use std::cmp::{Ordering, Reverse};

use rustc_hash::FxHashSet;

use super::constants::{ConstantMonomial, Generator};
use super::{Alphabet, Closure, Element, Tensor, Terms, by_word, tensors};
use crate::arith::Scalar;
use crate::expr::{Expr, Operator, Term};
use crate::limits;
use crate::rings::{Basis, Vector};
use crate::words::{Letter, Pair, Word};

/// A generator with its letters replaced by their ranks.
#[derive(Clone)]
enum Ranked {
    Evaluation(Basis, Word),
    Product(Pair),
}

/// Writes the parts of one element, and shares the expression of each letter between them.
pub(super) struct Writer<'a> {
    closure: &'a Closure,
    pub alphabet: Alphabet,
    letters: Vec<Expr>,
}

impl<'a> Writer<'a> {
    /// A writer for the words and constants that occur in `f`.
    pub fn new(closure: &'a Closure, f: &Terms) -> Writer<'a> {
        let generators = f.iter().flat_map(|(key, _)| closure.constants.factors(key.monomial));
        let inner = generators.flat_map(|(generator, _)| match generator {
            Generator::Evaluation(_, word) => [&word[..], &[]],
            Generator::Product(pair) => pair.words().into(),
        });
        let alphabet = closure.alphabet(by_word(f).map(|(word, _)| word).chain(inner));
        let letters = alphabet
            .letters
            .iter()
            .map(|&letter| closure.basis_expression(closure.letters[letter.into()]));
        Writer { closure, letters: letters.collect(), alphabet }
    }

    fn spell(&self, ranks: &[Letter]) -> impl Iterator<Item = Expr> {
        ranks.iter().map(|&rank| self.letters[usize::from(rank)].clone())
    }

    /// `I(…)`, or nothing for the empty word.
    pub fn nested(&self, word: &[Letter]) -> Option<Expr> {
        (!word.is_empty())
            .then(|| Expr::apply(Operator::NESTED, self.spell(&self.alphabet.ranked(word))))
    }

    fn compare(&self, a: &Ranked, b: &Ranked) -> Ordering {
        match (a, b) {
            (Ranked::Evaluation(f, v), Ranked::Evaluation(g, w)) => (Reverse(v.len()), v)
                .cmp(&(Reverse(w.len()), w))
                .then_with(|| self.closure.ring.compare(*f, *g)),
            (Ranked::Evaluation(..), Ranked::Product(_)) => Ordering::Less,
            (Ranked::Product(_), Ranked::Evaluation(..)) => Ordering::Greater,
            (Ranked::Product(p), Ranked::Product(q)) => p.cmp(q),
        }
    }

    fn rank(&self, generator: &Generator) -> Ranked {
        match generator {
            Generator::Evaluation(basis, word) => {
                Ranked::Evaluation(*basis, self.alphabet.ranked(word))
            }
            Generator::Product(pair) => Ranked::Product(self.alphabet.ranked_pair(pair)),
        }
    }

    fn ranked(&self, monomial: ConstantMonomial) -> Vec<(Ranked, u32)> {
        let mut factors: Vec<_> =
            self.closure.constants.factors(monomial).map(|(g, n)| (self.rank(g), n)).collect();
        factors.sort_by(|a, b| self.compare(&a.0, &b.0));
        factors
    }

    fn compare_monomials(&self, a: &[(Ranked, u32)], b: &[(Ranked, u32)]) -> Ordering {
        let degree =
            |factors: &[(Ranked, u32)]| factors.iter().map(|f| u64::from(f.1)).sum::<u64>();
        degree(a).cmp(&degree(b)).then_with(|| {
            let mut orders =
                a.iter().zip(b).map(|(s, t)| self.compare(&s.0, &t.0).then(t.1.cmp(&s.1)));
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        })
    }

    fn factor(&self, (generator, exponent): &(Ranked, u32)) -> Expr {
        let base = match generator {
            Ranked::Evaluation(basis, word) => {
                let first = self.closure.basis_expression(*basis);
                Expr::apply(Operator::EPSILON, std::iter::once(first).chain(self.spell(word)))
            }
            Ranked::Product(pair) => Expr::apply(
                Operator::PAIR,
                <[_; 2]>::from(pair.words()).map(|word| Expr::list(self.spell(word))),
            ),
        };
        base.pow((*exponent).into())
    }

    pub fn monomial(&self, monomial: ConstantMonomial) -> Vec<Expr> {
        self.ranked(monomial).iter().map(|factor| self.factor(factor)).collect()
    }

    /// The coefficient of a run of terms that share their word, times `factors`.
    pub fn multiple(&self, run: &Terms, factors: Vec<Expr>) -> Vec<Term> {
        let mut parts: Vec<_> = tensors(run).map(|t| (self.ranked(t.monomial), t.factor)).collect();
        parts.sort_by(|a, b| self.compare_monomials(&a.0, &b.0));
        let mut terms = Vec::new();
        for (monomial, factor) in parts {
            limits::tick();
            let base = match factor.multiple_of(&Basis::ONE) {
                Some(scalar) => vec![self.closure.names.term(&scalar)],
                None => self.closure.ring.terms(&factor),
            };
            match monomial.is_empty() {
                true => terms.extend(base),
                false => {
                    terms.push(Term::bracket(base).times(monomial.iter().map(|f| self.factor(f))))
                }
            }
        }
        if factors.is_empty() { terms } else { vec![Term::bracket(terms).times(factors)] }
    }

    /// The generators that occur in `f`, in the order of the page.
    pub fn generators(&self, f: &Terms) -> Vec<Generator> {
        let factors = f.iter().flat_map(|(key, _)| self.closure.constants.factors(key.monomial));
        let distinct: FxHashSet<_> = factors.map(|factor| factor.0).collect();
        let mut ranked: Vec<_> = distinct.into_iter().map(|g| (self.rank(g), g)).collect();
        ranked.sort_by(|a, b| self.compare(&a.0, &b.0));
        ranked.into_iter().map(|(_, generator)| generator.clone()).collect()
    }

    /// Puts summands in the order of the page.
    pub fn sort(&self, tensors: &mut [Tensor]) {
        tensors.sort_by_cached_key(|tensor| self.place(tensor.word));
        for run in tensors.chunk_by_mut(|a, b| a.word == b.word) {
            run.sort_by(|a, b| {
                self.compare_monomials(&self.ranked(a.monomial), &self.ranked(b.monomial))
            });
        }
    }

    /// The order of words on the page.
    pub fn place(&self, word: &[Letter]) -> (Reverse<usize>, Word) {
        (Reverse(word.len()), self.alphabet.ranked(word))
    }
}

impl Closure {
    pub fn base_expression(&self, f: &Vector) -> Expr {
        Expr::sum(self.ring.terms(f))
    }

    fn basis_expression(&self, basis: Basis) -> Expr {
        let write = || self.base_expression(&Vector::unit(basis));
        self.written.borrow_mut().entry(basis).or_insert_with(write).clone()
    }

    pub fn terms(&self, f: &Element) -> Vec<Term> {
        f.general_terms(|part| self.terms_by_word(part))
    }

    fn terms_by_word(&self, f: &Element) -> Vec<Term> {
        let writer = Writer::new(self, f);
        let mut runs: Vec<_> = by_word(f).collect();
        runs.sort_by_cached_key(|(word, _)| writer.place(word));
        if self.is_discrete() {
            let letters: Vec<_> =
                writer.alphabet.letters.iter().map(|&letter| self.summed(letter)).collect();
            let terms = runs.into_iter().flat_map(|(word, run)| {
                let word: Vec<_> = writer
                    .alphabet
                    .ranked(word)
                    .iter()
                    .map(|&rank| &letters[usize::from(rank)])
                    .collect();
                let (scale, sum) = (!word.is_empty()).then(|| self.nested_sum(&word)).unzip();
                let run =
                    Element::from_iter(run.iter().cloned()).scale(&scale.unwrap_or(Scalar::ONE));
                writer.multiple(&run, Vec::from_iter(sum))
            });
            return terms.collect();
        }
        runs.into_iter()
            .flat_map(|(word, run)| writer.multiple(run, Vec::from_iter(writer.nested(word))))
            .collect()
    }

    pub fn expression(&self, f: &Element) -> Expr {
        Expr::sum(self.terms(f))
    }
}
