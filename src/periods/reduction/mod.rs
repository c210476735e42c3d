//! The normal form of G(word; 1) over Q, Q(i) and Q(√−3), after F. Brown, arXiv:1102.1310.
//!
//! Cutting pieces out of a word gives its derivatives in lower weights. They determine a polynomial
//! in the `basis`, which takes new generators from the `candidates` when it lacks one. What is left
//! is a rational multiple of a primitive, the `remainder`.

mod alphabet;
mod basis;
mod bounds;
mod candidates;
mod cuts;
mod monomial;
mod remainder;

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{fields, symbols};
use crate::arith::{Component, Scalar, Symbol};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{self, Limit};
use crate::linear::Sum;
use alphabet::{Alphabet, Letter, ONE, Word, ZERO};
use basis::{Basis, Cuts, Family, Residue};
use monomial::{Monomial, Polynomial};
use remainder::Remainders;

#[derive(Default)]
pub struct Reduction {
    alphabet: Alphabet,
    basis: Basis,
    remainders: Remainders,
    values: FxHashMap<Word, Rc<Polynomial>>,
    /// The number of terms in `values`.
    size: usize,
    /// The logarithms of the differences of letters, where they can be factored.
    logarithms: FxHashMap<[Letter; 2], Option<Rc<Polynomial>>>,
    /// How many of the fixed candidates of a family and weight have been offered.
    progress: FxHashMap<(Family, usize), usize>,
    offered: FxHashSet<Word>,
}

fn cannot_factor() -> Diagnostic {
    Diagnostic::error("this value needs the prime factors of a number that is too large to factor")
}

impl Reduction {
    /// For a word with no letter between 0 and 1. Nothing if it lies in none of the three fields,
    /// or if its primes cannot be found.
    pub fn normal_form(&mut self, letters: &[Scalar]) -> Result<Option<Scalar>> {
        let word = self.alphabet.word(letters);
        if !self.values.contains_key(&word) {
            let Some(primes) = self.alphabet.field(&word).and_then(|_| self.primes(&word)) else {
                return Ok(None);
            };
            bounds::check(letters, primes.len())?;
        }
        let value = self.value(&word)?;
        Ok(Some(self.basis.scalar(&value)))
    }

    fn logarithm(&mut self, number: &Scalar) -> Option<Polynomial> {
        let logarithm = fields::logarithm(number)?;
        let terms = logarithm.terms().into_owned().into_iter().map(|(product, c)| {
            let is_two = product.powers().any(|power| *power.0 == Symbol::Logarithm(2_i64.into()));
            let family = if is_two { Family::Alternating } else { Family::Other };
            let value = Scalar::from_terms([(product, Scalar::ONE)]);
            (Monomial::power(self.basis.primitive(value, 1, family), 1), c)
        });
        Some(terms.collect())
    }

    /// ln(a − b), with ln 0 → 0.
    fn logarithm_of_difference(&mut self, a: Letter, b: Letter) -> Option<Rc<Polynomial>> {
        if let Some(known) = self.logarithms.get(&[a, b]) {
            return known.clone();
        }
        let difference = &self.alphabet[a].value - &self.alphabet[b].value;
        let logarithm = if a == b { Some(Polynomial::zero()) } else { self.logarithm(&difference) };
        self.logarithms.entry([a, b]).or_insert(logarithm.map(Rc::new)).clone()
    }

    /// The primes under the differences of the letters, 0 and 1.
    fn primes(&mut self, word: &[Letter]) -> Option<BTreeSet<Scalar>> {
        let (points, mut primes) = (Alphabet::points(word), BTreeSet::new());
        for (k, &a) in points.iter().enumerate() {
            for &b in &points[..k] {
                for (monomial, _) in self.logarithm_of_difference(a, b)?.iter() {
                    if let [Symbol::Logarithm(prime)] = self.basis.value(monomial).symbols()[..] {
                        primes.insert(prime.clone());
                    }
                }
            }
        }
        Some(primes)
    }

    /// The regularised value of a word with no letter on the path.
    fn value(&mut self, word: &[Letter]) -> Result<Rc<Polynomial>> {
        if let Some(known) = self.values.get(word) {
            return Ok(known.clone());
        }
        limits::tick();
        let value = match *word {
            [] => Polynomial::unit(Monomial::default()),
            [.., ZERO] => self.without_trailing_zero(word)?,
            [ONE, ..] => self.without_leading_one(word)?,
            [letter] => {
                let number = &Scalar::ONE - &self.alphabet[letter].value.inverse();
                self.logarithm(&number).ok_or_else(cannot_factor)?
            }
            _ => match self.values.get(&self.alphabet.dual(word)) {
                Some(dual) if word.len().is_multiple_of(2) => Polynomial::clone(dual),
                Some(dual) => -&**dual,
                None => self.convergent(word)?,
            },
        };
        self.size += value.len() + 1;
        limits::require(Limit::Terms, self.size as f64 / 4.0);
        Ok(self.values.entry(word.into()).or_insert(Rc::new(value)).clone())
    }

    /// The shuffle of `letter` with `shorter` is 0. In it, the word occurs `count` times, and the
    /// others have the letter at `places`.
    fn by_shuffle(
        &mut self,
        letter: Letter,
        shorter: &[Letter],
        places: std::ops::Range<usize>,
        count: usize,
    ) -> Result<Polynomial> {
        let (mut sum, factor) = (Sum::default(), Scalar::ratio(-1, count as i64));
        for place in places {
            let mut other = Word::from_slice(shorter);
            other.insert(place, letter);
            sum.add(&self.value(&other)?, &factor);
        }
        Ok(sum.finish())
    }

    fn without_trailing_zero(&mut self, word: &[Letter]) -> Result<Polynomial> {
        let count = word.iter().rev().take_while(|&&letter| letter == ZERO).count();
        self.by_shuffle(ZERO, &word[..word.len() - 1], 0..word.len() - count, count)
    }

    fn without_leading_one(&mut self, word: &[Letter]) -> Result<Polynomial> {
        let count = word.iter().take_while(|&&letter| letter == ONE).count();
        self.by_shuffle(ONE, &word[1..], count..word.len(), count)
    }

    fn convergent(&mut self, word: &[Letter]) -> Result<Polynomial> {
        let cuts = self.cuts(word)?;
        let residue = self.span(word, &cuts)?;
        let known = self.basis.integrate(&cuts, &residue);
        let field = self.alphabet.field(word).expect("pieces stay in the field of their word");
        let letters = self.alphabet.values(word);
        Ok(&known + &self.remainders.find(&mut self.basis, &letters, field, &known)?)
    }

    /// Adds generators until they account for the cobracket of a word. An obstacle within a family
    /// with a fixed basis is removed by that basis alone, so no other generator ever stands for one
    /// of its numbers.
    fn span(&mut self, word: &[Letter], cuts: &Cuts) -> Result<Residue> {
        let (mut residue, mut arguments) = (Residue::of(cuts), None);
        loop {
            self.basis.reduce(&mut residue);
            let Some(obstacle) = residue.obstacle() else { return Ok(residue) };
            if obstacle.family != Family::Other {
                self.offer_next(obstacle.family, word.len())?;
                continue;
            }
            let classical = (!obstacle.is_deep).then(|| {
                arguments.get_or_insert_with(|| {
                    let primes = self.primes(word).unwrap_or_default();
                    let points = self.alphabet.values(&Alphabet::points(word));
                    candidates::arguments(&points, &primes).into_iter()
                })
            });
            match classical.and_then(Iterator::next) {
                Some(x) => self.offer(&candidates::polylogarithm(word.len(), &x), Family::Other)?,
                None => {
                    let (letters, part) = (self.alphabet.values(word), obstacle.component());
                    let value = || symbols::of_word(&letters, part);
                    self.basis.offer(value, word.len(), cuts.component(part), Family::Other);
                }
            }
        }
    }

    fn offer_next(&mut self, family: Family, weight: usize) -> Result<()> {
        let done = self.progress.get(&(family, weight)).copied().unwrap_or(0);
        let letters = candidates::fixed(family, weight).nth(done);
        self.offer(&letters.expect("the candidates span their family"), family)?;
        self.progress.insert((family, weight), done + 1);
        Ok(())
    }

    fn offer(&mut self, letters: &[Scalar], family: Family) -> Result<()> {
        let word = self.alphabet.word(letters);
        if family == Family::Other && (self.offered.contains(&word) || self.primes(&word).is_none())
        {
            return Ok(());
        }
        let cuts = self.cuts(&word)?;
        for part in [Component::Real, Component::Imaginary] {
            let value = || symbols::of_word(letters, part);
            self.basis.offer(value, word.len(), cuts.component(part), family);
        }
        self.offered.insert(word);
        Ok(())
    }
}
