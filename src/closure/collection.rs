//! An element collected by its words, for code that writes those in another way.

use super::anatomy::Shape;
use super::expression::Writer;
use super::{Closure, Element, Key, by_word};
use crate::expr::Term;
use crate::words::Word;

pub struct Collection {
    /// In the ring's order, each also as it is written.
    pub letters: Vec<(Shape, Term)>,
    /// Each word in places of `letters`, with what multiplies it, in the order of the page.
    pub parts: Vec<(Word, Element)>,
}

impl Closure {
    pub fn collection(&self, f: &Element) -> Collection {
        let writer = Writer::new(self, f);
        let letters = writer.alphabet.letters.iter().map(|&letter| {
            let integrand = self.integrand(letter);
            (self.ring.summands(&integrand), Term::bracket(self.ring.terms(&integrand)))
        });
        let mut runs: Vec<_> = by_word(f).collect();
        runs.sort_by_cached_key(|(word, _)| writer.place(word));
        let parts = runs.into_iter().map(|(word, run)| {
            let outer =
                run.iter().map(|(key, c)| (Key::new(key.basis, key.monomial, &[]), c.clone()));
            (writer.alphabet.ranked(word), outer.collect())
        });
        Collection { letters: letters.collect(), parts: parts.collect() }
    }
}
