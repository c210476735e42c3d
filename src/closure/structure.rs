//! The structure theorems: Lyndon polynomials, independence, and values for constants.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::constants::ConstantMonomial;
use super::expression::Writer;
use super::{Closure, Element, Key, Kind, by_word, tensors};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Operator, Term};
use crate::linear::{Sparse, Sum};
use crate::rings::{Basis, Quotient, Vector};
use crate::words::{Letter, Pair, Word, lyndon_factors, relation};

/// The summands of r(U, V, W) of `eq:ConstRel`, unreduced: products of constants, in page order.
type Relation = Sparse<(usize, std::cmp::Reverse<Vec<Pair>>)>;

fn unreduced_relation([u, v, w]: [&[Letter]; 3]) -> Relation {
    let mut sum = Sum::default();
    relation(u, v, w, |term| {
        let mut factors: Vec<Pair> =
            term.factor.cloned().into_iter().chain([term.constant]).collect();
        factors.sort();
        sum.push((factors.len(), std::cmp::Reverse(factors)), term.coefficient);
    });
    sum.finish()
}

impl Closure {
    /// The value of r(U, V, W), for nonempty words over `integrands`, and the sum unreduced.
    pub fn relation(
        &mut self,
        integrands: &[Rc<Element>],
        words: [&[Letter]; 3],
    ) -> Result<(Element, Expr)> {
        let written: Vec<_> = integrands.iter().map(|f| self.expression(f)).collect();
        let (mut value, mut terms) = (Sum::default(), Vec::new());
        for ((_, factors), coefficient) in unreduced_relation(words).iter() {
            let (mut product, mut term) = (Element::nested(&[]), self.names.term(coefficient));
            for run in factors.0.chunk_by(|a, b| a == b) {
                let pair =
                    <[_; 2]>::from(run[0].words()).map(|word| word.iter().map(|&l| usize::from(l)));
                let [v, w] =
                    pair.clone().map(|word| Vec::from_iter(word.map(|l| integrands[l].clone())));
                let (f, g) = (self.nested_integral(&v)?, self.nested_integral(&w)?);
                let constant = self.evaluate_product(&f, &g)?;
                product = self.power_product([(&product, 1), (&constant, run.len() as i64)])?;
                let spelled = pair.map(|word| Expr::list(word.map(|l| written[l].clone())));
                term = term.times([Expr::apply(Operator::PAIR, spelled).pow(run.len() as i64)]);
            }
            value.add(&product, coefficient);
            terms.push(term);
        }
        Ok((value.finish(), Expr::sum(terms)))
    }

    /// f as a polynomial in the nested integrals of Lyndon words (`cor:basis`).
    ///
    /// The product over the Lyndon factors of a word has that word as its greatest, so words are
    /// removed greatest first.
    pub fn lyndon_form(&mut self, f: &Element) -> Result<Expr> {
        self.require_rationals("Lyndon polynomials")?;
        let (mut rest, mut terms) = (f.clone(), Vec::new());
        for length in (0..=f.depth()).rev() {
            rest = self.factor_longest_words(&rest, length, &mut terms)?;
        }
        Ok(Expr::sum(terms))
    }

    /// Writes the words of this length as products, and returns the shorter ones that are left.
    /// With a weight, those may have new letters.
    fn factor_longest_words(
        &mut self,
        f: &Element,
        length: usize,
        terms: &mut Vec<Term>,
    ) -> Result<Element> {
        let alphabet = self.alphabet(by_word(f).map(|(word, _)| word));
        let (mut pending, mut shorter) = (BTreeMap::<Word, Sum<Key>>::new(), Sum::default());
        let mut file = |pending: &mut BTreeMap<_, Sum<Key>>, g: &Element| {
            for (key, c) in g.iter() {
                match key.word.len() == length {
                    true => pending
                        .entry(alphabet.ranked(&key.word))
                        .or_default()
                        .push(Key::new(key.basis, key.monomial, &[]), c.clone()),
                    false => shorter.push(key.clone(), c.clone()),
                }
            }
        };
        file(&mut pending, f);
        while let Some((ranks, coefficient)) = pending.pop_last() {
            let coefficient = coefficient.finish();
            if coefficient.is_zero() {
                continue;
            }
            let factors: Vec<Word> =
                lyndon_factors(&ranks).map(|factor| alphabet.spelled(factor)).collect();
            let mut product = Element::nested(&[]);
            for factor in &factors {
                product = self.multiply(&product, &Element::nested(factor))?;
            }
            let word = Element::nested(&alphabet.spelled(&ranks));
            let scale = product.coefficient(&word[0].0).inverse();
            file(&mut pending, &self.multiply(&coefficient, &(&word - &product.scale(&scale)))?);
            let powers = factors.chunk_by(|a, b| a == b).rev();
            let powers =
                powers.map(|run| self.expression(&Element::nested(&run[0])).pow(run.len() as i64));
            let coefficient = coefficient.scale(&scale);
            terms.extend(Writer::new(self, &coefficient).multiple(&coefficient, powers.collect()));
        }
        Ok(shorter.finish())
    }

    /// A linear combination of `integrands` that is a derivative in R, with its antiderivative.
    /// There is none exactly when they meet the criterion of `thm:independence`.
    pub fn dependency(&mut self, integrands: &[Vector]) -> Option<(Expr, Expr)> {
        let mut echelon: Vec<(Vector, Sparse<usize>)> = Vec::new();
        for (i, f) in integrands.iter().enumerate() {
            let (mut row, mut weights) = (self.ring.split(f).remainder, Sparse::unit(i));
            crate::limits::tick();
            for (pivot_row, pivot_weights) in &echelon {
                let (pivot, leading) = &pivot_row[0];
                let ratio = &row.coefficient(pivot) / leading;
                if ratio.is_zero() {
                    continue;
                }
                row = &row - &pivot_row.scale(&ratio);
                weights = &weights - &pivot_weights.scale(&ratio);
            }
            if row.is_zero() {
                let mut combination = Sum::default();
                weights.iter().for_each(|(j, c)| combination.add(&integrands[*j], c));
                let antiderivative = self.ring.split(&combination.finish()).quasi_integral;
                let summands = weights.iter().rev().map(|(j, c)| {
                    let Term { negative, .. } = self.names.term(c);
                    let factors = [
                        self.names.scalar(&if negative { -c } else { c.clone() }),
                        self.base_expression(&integrands[*j]),
                    ];
                    (
                        negative,
                        Expr::product(
                            factors.into_iter().skip(usize::from((c * c).is_one())).collect(),
                        ),
                    )
                });
                let combination = crate::expr::Node::Sum(summands.collect()).into();
                return Some((combination, self.base_expression(&antiderivative)));
            }
            echelon.push((row, weights));
        }
        None
    }

    /// Gives `constant`, a multiple of one generator, a constant value (`lem:FactorConst`).
    pub fn assign_constant(
        &mut self,
        f: &Element,
        constant: &Element,
        value: &Element,
    ) -> Result<Element> {
        if self.kind == Kind::Multiplicative {
            return Err(Diagnostic::error(
                "in the closure `multiplicative` the constants are tied by products, so one alone cannot take a value",
            )
            .hint("substitute in the closure `free`, where they are independent"));
        }
        if let [(key, scale)] = &constant[..]
            && key.basis == Basis::ONE
            && key.word.is_empty()
            && let [(generator, 1)] = self.constants.factors(key.monomial).collect::<Vec<_>>()[..]
        {
            return Ok(self.substitute(
                f,
                &generator.clone(),
                &value.scale(&scale.inverse()).map_keys(|key| key.monomial),
            ));
        }
        Err(Diagnostic::error(format!(
            "`{}` is neither a parameter nor a multiple of one new constant",
            self.expression(constant)
        ))
        .hint(
            "give an `eps(…)` or a `c(…)` as it appears in the value; `free` and `quasi` have them",
        ))
    }

    /// Each word of f as its letters, with its coefficient, if all are rational functions.
    pub fn rational_terms(&self, f: &Element) -> Option<Vec<(Quotient, Vec<Quotient>)>> {
        let mut parts: Vec<_> = tensors(f).collect();
        let writer = Writer::new(self, f);
        parts.sort_by_cached_key(|tensor| writer.place(tensor.word));
        let terms = parts.iter().map(|tensor| {
            let letters =
                tensor.word.iter().map(|&letter| self.ring.quotient(&self.integrand(letter)));
            let factor = self
                .ring
                .quotient(&tensor.factor)
                .filter(|_| tensor.monomial == ConstantMonomial::ONE)?;
            Some((factor, letters.collect::<Option<_>>()?))
        });
        terms.collect()
    }
}
