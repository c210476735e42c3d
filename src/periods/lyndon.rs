//! A word as a sum of Lyndon words and of products of shorter ones, by Radford's theorem.

use std::collections::BTreeMap;

use crate::arith::Scalar;
use crate::diagnostic::Result;
use crate::limits::{self, Limit};
use crate::words::{Letter, Word, lyndon_factors, shuffle};

/// What a word is made of.
pub enum Piece<T> {
    /// A Lyndon word with the same letters.
    Lyndon(Vec<T>),
    Shorter(Vec<T>),
}

/// The value of a nonempty `word` from those of its pieces. `alphabet` has its letters in order.
pub fn decompose<T: Clone + PartialEq>(
    word: &[T],
    alphabet: &[T],
    mut value: impl FnMut(Piece<T>) -> Result<Scalar>,
) -> Result<Scalar> {
    let rank = |letter| alphabet.iter().take_while(|other| *other != letter).count() as Letter;
    let spelled = |word: &[Letter]| word.iter().map(|&k| alphabet[k as usize].clone()).collect();
    let mut pending = BTreeMap::from([(word.iter().map(rank).collect::<Word>(), Scalar::ONE)]);
    let mut terms = Vec::new();
    while let Some((word, coefficient)) = pending.pop_last() {
        limits::tick();
        limits::require(Limit::Terms, ((pending.len() + terms.len()) * word.len()) as f64);
        let (first, rest) = word.split_at(lyndon_factors(&word).next().map_or(0, <[_]>::len));
        if coefficient.is_zero() {
            continue;
        } else if rest.is_empty() {
            terms.push(&value(Piece::Lyndon(spelled(first)))? * &coefficient);
            continue;
        }
        let mut shuffles = Vec::new();
        shuffle(first, rest, |word, count| shuffles.push((Word::from(word), count.clone())));
        let (_, count) = shuffles.pop().expect("the word itself is the last shuffle");
        let share = &coefficient / &count;
        for (smaller, count) in shuffles {
            *pending.entry(smaller).or_insert(Scalar::ZERO) -= &(&share * &count);
        }
        let first = value(Piece::Shorter(spelled(first)))?;
        if !first.is_zero() {
            terms.push(&(&first * &share) * &value(Piece::Shorter(spelled(rest)))?);
        }
    }
    Ok(Scalar::sum(terms))
}
