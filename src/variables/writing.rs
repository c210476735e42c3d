//! From functions to symbols.
//!
//! A function is a sum of words in the first variable, times their constant terms there, which are
//! functions of the others. The words are then polynomials in Lyndon words, by Radford's theorem.

use rustc_hash::FxHashMap;

use super::alphabet::Letter;
use super::context::{Context, Germ};
use super::fibre::restrict;
use super::numbers::Signed;
use super::reading::roots;
use super::space::{Function, Space, apply};
use super::terms::{Integrand, independent};
use crate::arith::{Component, Scalar, Symbol};
use crate::diagnostic::Result;
use crate::limits::{self, Limit};
use crate::linear::Sum;
use crate::periods::{Piece, decompose};

/// The irreducibles of a word, outermost first.
type Word = Vec<Scalar>;

/// The sum at each key, where the signs are part of the key. Scalars add faster all at once.
fn gather<K: Ord + Clone>(mut terms: Vec<(K, Scalar)>) -> Vec<(K, Scalar)> {
    terms.sort_by(|a, b| a.0.cmp(&b.0));
    let runs = terms.chunk_by(|a, b| a.0 == b.0);
    let sums = runs.map(|run| (run[0].0.clone(), Scalar::sum(run.iter().map(|t| t.1.clone()))));
    sums.filter(|sum| !sum.1.is_zero()).collect()
}

impl Context<'_> {
    /// The integrand with its words in `variable`, which must be the first that occurs in it.
    pub(super) fn write(&mut self, f: &Integrand, variable: Option<usize>) -> Result<Germ> {
        let functions: Vec<_> = f.terms.iter().map(|term| term.1.clone()).collect();
        let expanded = match variable {
            Some(variable) => self.words(&f.space, &functions, variable)?,
            None => self
                .scalars(&f.space, &functions)?
                .into_iter()
                .map(|c| vec![(Vec::new(), c)])
                .collect(),
        };
        let mut terms = Vec::new();
        for ((factor, _), words) in f.terms.iter().zip(expanded) {
            for (word, signed) in words {
                terms.extend(signed.iter().map(|(signs, c)| ((word.clone(), *signs), c * factor)));
            }
        }
        let decide =
            |((word, signs), c)| Ok((self.numbers.decided(&Signed::term(signs, c))?, word));
        Ok(Germ { variable, terms: gather(terms).into_iter().map(decide).collect::<Result<_>>()? })
    }

    fn scalars(&mut self, space: &Space, functions: &[Function]) -> Result<Vec<Signed>> {
        let letters = space.letters().into_iter().map(|letter| self.alphabet.polynomial(letter));
        let occurring: Vec<usize> = letters.flat_map(Scalar::parameters).collect();
        let Some(&variable) = self.alphabet.order.iter().find(|v| occurring.contains(v)) else {
            return Ok(functions.iter().map(|f| self.numbers.scalars(&space.value(f))).collect());
        };
        let (mut known, mut scalars) = (FxHashMap::default(), Vec::new());
        for words in self.words(space, functions, variable)? {
            let mut terms = Vec::new();
            for (word, signed) in words {
                let polynomial = self.polynomial(word, variable, &mut known)?;
                terms.extend(signed.iter().map(|(signs, c)| (*signs, c * &polynomial)));
            }
            scalars.push(gather(terms).into_iter().collect());
        }
        Ok(scalars)
    }

    /// The words of each function in the first variable, with their coefficients.
    fn words(
        &mut self,
        space: &Space,
        functions: &[Function],
        variable: usize,
    ) -> Result<Vec<Vec<(Word, Signed)>>> {
        let mut rest = Space::default();
        let starts = restrict(&mut self.alphabet, space, variable, &mut rest);
        let mut found = Vec::<((usize, Vec<Letter>), Function)>::new();
        let mut pending: Vec<_> =
            functions.iter().cloned().zip(0..).map(|(f, k)| (k, Vec::new(), f)).collect();
        while let Some((index, word, f)) = pending.pop() {
            limits::tick();
            limits::require(Limit::Terms, (found.len() * word.len()) as f64);
            let slopes = space.slopes(&f).into_iter();
            let slopes =
                slopes.filter(|(l, _)| self.alphabet.polynomial(*l).degree_in(variable) > 0);
            pending.extend(slopes.map(|(letter, f)| (index, [&word[..], &[letter]].concat(), f)));
            found.push(((index, word), apply(&starts, &f)));
        }
        let (words, rows) = independent(found);
        let (basis, multiples): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let (rest, basis) = rest.spanned_by(&basis);
        let mut coefficients: Vec<Sum<u128>> = words.iter().map(|_| Sum::default()).collect();
        for (scalar, multiples) in self.scalars(&rest, &basis)?.iter().zip(multiples) {
            multiples.iter().for_each(|(word, c)| coefficients[*word].add(scalar, c));
        }
        let mut expanded = vec![Vec::new(); functions.len()];
        for ((index, word), coefficient) in words.into_iter().zip(coefficients) {
            let word =
                word.iter().map(|&letter| self.alphabet.polynomial(letter).clone()).collect();
            expanded[index]
                .extend(Some((word, coefficient.finish())).filter(|term| !term.1.is_zero()));
        }
        Ok(expanded)
    }

    /// A word as a polynomial in symbols. The variable itself is the least letter, so that no
    /// Lyndon word but its logarithm diverges at 0.
    fn polynomial(
        &mut self,
        word: Word,
        variable: usize,
        known: &mut FxHashMap<Word, Scalar>,
    ) -> Result<Scalar> {
        if let Some(polynomial) = known.get(&word).or(word.is_empty().then_some(&Scalar::ONE)) {
            return Ok(polynomial.clone());
        }
        let (x, mut alphabet) = (Scalar::parameter(variable), word.clone());
        alphabet.sort_by(|p, q| (*p != x, p).cmp(&(*q != x, q)));
        alphabet.dedup();
        let polynomial = decompose(&word, &alphabet, |piece| match piece {
            Piece::Shorter(word) => self.polynomial(word, variable, known),
            Piece::Lyndon(word) => self.lyndon_word(&word, variable),
        })?;
        known.insert(word, polynomial.clone());
        Ok(polynomial)
    }

    fn lyndon_word(&mut self, word: &[Scalar], variable: usize) -> Result<Scalar> {
        if let [p] = word {
            let start = Some(p.split_in(variable).1.coefficient(0)).filter(|c| !c.is_zero());
            return self.logarithm(&start.map_or(p.clone(), |start| p / &start));
        }
        let (x, letters) = (Scalar::parameter(variable), roots(word, variable, self)?);
        let (last, outer) = letters.split_last().expect("a Lyndon word has letters");
        if !outer.iter().all(Scalar::is_zero) {
            return Ok(Scalar::symbol(Symbol::Nested([&[x], &letters[..]].concat())));
        }
        let (weight, argument, component) = (word.len(), &x / last, Component::Real);
        Ok(-&Scalar::symbol(Symbol::Polylogarithm { weight, argument, component }))
    }
}
