//! The plain shuffle of words whose integrands need not be letters.

use std::rc::Rc;

use super::{Closure, Element, Key, by_word};
use crate::arith::Scalar;
use crate::diagnostic::Result;
use crate::limits::{self, Limit};
use crate::linear::Sum;

impl Closure {
    /// The sum of the nested integrals of all interleavings of two words.
    pub fn shuffle_words(&mut self, v: &[Rc<Element>], w: &[Rc<Element>]) -> Result<Element> {
        let mut is_letter = |f: &Rc<Element>| {
            f.as_base().is_some_and(|f| self.ring.split(&f).quasi_integral.is_zero())
        };
        if v.iter().chain(w).all(&mut is_letter) || self.is_discrete() {
            let (f, g) = (self.nested_integral(v)?, self.nested_integral(w)?);
            return self.shuffle(&f, &g);
        }
        limits::require(Limit::Depth, (v.len() + w.len()) as f64);
        // `eq:shufflerec`, on the ends of the words: row[j] is the shuffle of v[i..] and w[j..].
        let mut row = vec![Element::zero(); w.len() + 1];
        for i in (0..=v.len()).rev() {
            for j in (0..=w.len()).rev() {
                let mut integrand = Sum::default();
                for (first, rest) in [(v.get(i), j), (w.get(j), j + 1)] {
                    if let Some(first) = first {
                        integrand.add(&self.multiply(first, &row[rest])?, &Scalar::ONE);
                    }
                }
                let are_empty = i == v.len() && j == w.len();
                row[j] = if are_empty {
                    Element::nested(&[])
                } else {
                    self.integrate(&integrand.finish())?
                };
            }
        }
        Ok(row.swap_remove(0))
    }

    /// Shuffles `word` into each word of the normal form of f.
    pub fn shuffle_with_word(&mut self, f: &Element, word: &[Rc<Element>]) -> Result<Element> {
        let mut product = Sum::default();
        for (letters, run) in by_word(f) {
            let own: Vec<_> =
                letters.iter().map(|&l| Element::embed(&self.integrand(l)).into()).collect();
            let factor =
                run.iter().map(|(key, c)| (Key::new(key.basis, key.monomial, &[]), c.clone()));
            let shuffled = self.shuffle_words(&own, word)?;
            product.add(&self.multiply(&factor.collect(), &shuffled)?, &Scalar::ONE);
        }
        Ok(product.finish())
    }
}
